//! A video that stamps each row with its number, to find which rows reach the TV and in what order. A row is white from
//! a fixed place for as many pixels as its number, and more in earlier frames.

use std::path::Path;

/// Pixels: where the white starts, its length on row 0 of the last frame, and the length of its edges.
const START: f64 = 64.0;
const SHORTEST: f64 = 40.0;
const EDGE: f64 = 12.0;

/// A Y4M file of two frames.
pub fn video(width: u64, height: u64) -> Vec<u8> {
    let mut file = format!("YUV4MPEG2 W{width} H{height} Cmono\n").into_bytes();
    let edge = |distance: f64| (0.5 + distance / EDGE).clamp(0.0, 1.0);
    for extra in [8.0, 0.0] {
        file.extend(b"FRAME\n");
        for row in 0..height {
            let end = START + SHORTEST + extra + row as f64;
            file.extend((0..width).map(|x| (16.5 + 219.0 * edge(x as f64 - START) * edge(end - x as f64)) as u8));
        }
    }
    file
}

/// The source row that each lit row of a decoded picture shows, from the top. Pixels left the chip at `pixel_hz`.
pub fn rows(picture: &Path, pixel_hz: f64) -> Vec<f64> {
    let picture = image::open(picture).unwrap().to_luma8();
    let stamp = |row: &[u8]| {
        let half = f64::from(*row.iter().max().filter(|&&peak| peak > 50)?) / 2.0;
        let cross = |x: usize| x as f64 + (half - f64::from(row[x])) / (f64::from(row[x + 1]) - f64::from(row[x]));
        let is_white = |level: &u8| f64::from(*level) > half;
        let (rise, fall) = (row.iter().position(is_white)?, row.iter().rposition(is_white)?);
        Some((cross(fall) - cross(rise - 1)) * pixel_hz / 13.5e6 - SHORTEST)
    };
    picture.chunks(picture.width() as usize).filter_map(stamp).collect()
}

/// Whether each row is `step` source rows below the one before. A filter's tails at the top and bottom are left out.
pub fn in_order(rows: &[f64], step: f64) -> bool {
    rows.len() > 100 && rows[3..rows.len() - 3].windows(2).all(|pair| (pair[1] - pair[0] - step).abs() < 0.4)
}

/// How many of a picture's rows are missing at the top, and at the bottom.
pub fn lost(rows: &[f64], height: u64) -> [f64; 2] {
    let last = height as f64 - 1.0;
    rows.iter().fold([last; 2], |[top, bottom], row| [top.min(row.max(0.0)), bottom.min((last - row).max(0.0))])
}
