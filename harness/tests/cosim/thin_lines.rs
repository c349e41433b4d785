//! Rows and columns one pixel thick, as in a spreadsheet, keep their light through every chip that scales.

use image::{GrayImage, Luma, imageops};
use serde_json::Value;

use crate::support::{Sandbox, each, text};

const CHIPS: [&str; 4] = ["bt868", "vt1621", "vt1622", "ait1168"];
/// The least that a line may give of the light of any other.
const EVENNESS: f64 = 0.75;
/// The picture has this many strips side by side. Strip `k` lights the rows that leave `k` when divided by this.
const STRIPS: u32 = 24;

/// Every row has one dash. The strips fill the middle three quarters, which every mode shows.
fn dashes([width, height]: [u32; 2], ground: u8) -> GrayImage {
    let strip = |column: u32| (column * (STRIPS * 4 / 3) / width).wrapping_sub(STRIPS / 6);
    let level = |strip: u32, row: u32| ground * u8::from(strip < STRIPS) + 200 * u8::from(strip == row % STRIPS);
    GrayImage::from_fn(width, height, |column, row| Luma([level(strip(column), row)]))
}

/// The light of each dash in a strip, given that of each row. The outer ones are left out, as blanking may cut them.
fn lights(rows: &[f64]) -> Vec<f64> {
    let mut middle = rows[rows.len() / 4..rows.len() * 3 / 4].to_vec();
    middle.sort_by(f64::total_cmp);
    let rows: Vec<_> = rows.iter().map(|level| level - middle[middle.len() / 2]).collect();
    let bright = rows.iter().copied().fold(0.0, f64::max) / 4.0;
    let starts: Vec<_> = (1..rows.len()).filter(|&y| rows[y] > bright && rows[y - 1] <= bright).collect();
    let Some(pitch) = starts.windows(2).map(|pair| pair[1] - pair[0]).min().filter(|_| starts.len() >= 6) else {
        return vec![0.0];
    };
    let light = |near: &[usize]| {
        let is_next_lost = near[2] - near[1] > pitch * 3 / 2;
        if is_next_lost { 0.0 } else { rows[near[1] - pitch / 3..near[2] - pitch / 3].iter().sum() }
    };
    starts.windows(3).map(light).collect()
}

/// The light of the dimmest dash in a picture of `dashes`, over that of the brightest.
fn evenness(picture: &GrayImage) -> f64 {
    let level = |x: u32, y: u32| f64::from(picture.get_pixel(x, y).0[0]);
    let sums: Vec<f64> = (0..picture.width()).map(|x| (0..picture.height()).map(|y| level(x, y)).sum()).collect();
    let is_lit = |sum: &f64| *sum > sums.iter().sum::<f64>() / sums.len() as f64 / 2.0;
    let [left, right] = [sums.iter().position(is_lit), sums.iter().rposition(is_lit)].map(|x| x.unwrap() as f64);
    let strip = |index: u32| {
        let [from, to] =
            [0.3, 0.7].map(|part| left + (f64::from(index) + part) * (right + 1.0 - left) / f64::from(STRIPS));
        let columns = from as u32..to.ceil() as u32;
        let mean = |y| columns.clone().map(|x| level(x, y)).sum::<f64>() / columns.len() as f64;
        lights(&(0..picture.height()).map(mean).collect::<Vec<_>>())
    };
    let all: Vec<_> = (0..STRIPS).flat_map(strip).collect();
    all.iter().copied().fold(f64::INFINITY, f64::min) / all.iter().copied().fold(0.0, f64::max)
}

/// The evenness of the rows and of the columns on the decoded picture, for a mode as `list` gives it.
fn measure(sandbox: &Sandbox, chip: &str, mode: &Value, options: &str) -> [f64; 2] {
    let [width, height] = ["width", "height"].map(|side| mode[side].as_u64().unwrap() as u32);
    let shown = |source: GrayImage| {
        source.save(sandbox.path("in.png")).unwrap();
        let run = format!("run --chip {chip} --mode {} {options} --model-only --frames 1", mode["name"]);
        sandbox.json(&format!("{run} --input in.png --picture tv.png"));
        image::open(sandbox.path("tv.png")).unwrap().to_luma8()
    };
    // A column rings, and on black the decoded picture would cut off more or less of that by where its own pixels fall.
    let columns = imageops::rotate270(&shown(imageops::rotate90(&dashes([height, width], 40))));
    [evenness(&shown(dashes([width, height], 0))), evenness(&columns)]
}

/// Gives the number of modes that were wanted.
fn check(chip: &str, is_wanted: impl Fn(&str) -> bool) -> usize {
    let sandbox = Sandbox::new();
    let modes = sandbox.json(&format!("list {chip}"))["modes"].take();
    let wanted = each(&modes).filter(|mode| is_wanted(text(&mode["name"])));
    let found: Vec<_> = wanted.map(|mode| (text(&mode["name"]), measure(&sandbox, chip, mode, ""))).collect();
    found.iter().for_each(|(mode, [rows, columns])| println!("{chip} {mode}: rows {rows:.2}, columns {columns:.2}"));
    let uneven: Vec<_> = found.iter().filter(|(_, both)| !both.iter().all(|&each| each >= EVENNESS)).collect();
    assert!(uneven.is_empty(), "{chip}: {uneven:.2?}");
    found.len()
}

#[test]
fn the_modes_that_shrink_most_keep_every_row_and_column() {
    let samples: [&[&str]; 4] = [
        &["ntsc-800x600"],
        &["ntsc-800x600-1064x750"],
        &["ntsc-1024x768-1144x1050", "ntsc-640x480-784x524"],
        &["ntsc-800-under"],
    ];
    for (chip, sample) in CHIPS.into_iter().zip(samples) {
        assert_eq!(check(chip, |name| sample.contains(&name)), sample.len());
    }
}

#[test]
#[ignore = "takes a minute"]
fn every_mode_keeps_every_row_and_column() {
    assert!(CHIPS.iter().all(|chip| check(chip, |_| true) >= 10));
}

#[test]
fn lost_and_dim_lines_are_noticed() {
    // Without its flicker filter, a raster of 262 lines shows every second row.
    let mode = serde_json::json!({"name": "ntsc-640x480-784x524", "width": 640, "height": 480});
    assert!(measure(&Sandbox::new(), "vt1622", &mode, "--set FY=0")[0] < 0.1);

    for (level, due) in [(200, 1.0), (140, 0.7), (0, 0.0)] {
        let mut picture = dashes([640, 480], 0);
        picture.chunks_mut(640).nth(200).unwrap().iter_mut().for_each(|pixel| *pixel = level.min(*pixel));
        assert!((evenness(&picture) - due).abs() < 0.01, "{level}");
    }
}
