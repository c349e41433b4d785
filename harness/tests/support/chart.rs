//! A grey test picture with a border, a circle and a stamp on every row, and what of it a decoded picture shows.
//!
//! The stamps are a block down the middle. Each half of it holds three phases of a sine wave that runs down the rows: a
//! short wave, and one longer than any picture. Gains and symmetric filters leave their phases alone.

use std::f64::consts::TAU;
use std::path::Path;

use image::{GrayImage, Luma};

/// The waves' lengths in rows.
const WAVES: [f64; 2] = [32.0, 1024.0];
/// The stamps' share of the width, and the circle's radius as a share of each side.
const BLOCK: f64 = 0.36;
const RADIUS: [f64; 2] = [0.3, 0.4];
/// The thickness of lines, as a share of the height.
const STROKE: f64 = 0.02;
/// Levels: above black, and bright.
const LIT: f64 = 35.0;
const BRIGHT: f64 = 150.0;

pub fn save(path: &Path, [width, height]: [u32; 2]) {
    let pixel = |column: u32, row: u32| {
        let [x, y] = [(column, width), (row, height)].map(|(at, count)| (f64::from(at) + 0.5) / f64::from(count) - 0.5);
        let level = if x.abs() < BLOCK / 2.0 {
            let strip = (6.0 * (x / BLOCK + 0.5)) as usize;
            140.0 + 60.0 * (TAU * (f64::from(row) / WAVES[strip / 3] - strip as f64 / 3.0)).cos()
        } else {
            let on_border = x.abs() > 0.5 - 0.75 * STROKE || y.abs() > 0.5 - STROKE;
            let on_circle = ((x / RADIUS[0]).hypot(y / RADIUS[1]) - 1.0).abs() * RADIUS[1] < STROKE / 2.0;
            if on_border || on_circle { 255.0 } else { 0.0 }
        };
        Luma([level.round() as u8])
    };
    GrayImage::from_fn(width, height, pixel).save(path).unwrap();
}

#[derive(Debug)]
pub struct Seen {
    /// The picture's centre from the screen's, in decoded pixels and rows.
    pub offset: [f64; 2],
    /// Its size in those, with what is off the screen.
    pub size: [f64; 2],
    /// The most that a row's stamp is from an even progression, in decoded rows. Swapped fields make it 1.
    pub disorder: f64,
    /// The rows of the screen that should have stamps and do not.
    pub missing_rows: usize,
    /// The parts of the border and of the circle that lie on the screen and do not show.
    pub missing: Vec<&'static str>,
}

/// Reads the chart of this height in a decoded picture. Each of its lines fills `repeat` rows.
pub fn read(path: &Path, height: u32, repeat: usize) -> Seen {
    let picture = image::open(path).unwrap().to_luma8();
    let (columns, rows) = (f64::from(picture.width()), f64::from(picture.height()));
    let level = |x: f64, y: f64| f64::from(picture.get_pixel(x as u32, y as u32).0[0]);

    // The block is the longest lit stretch of the middle row.
    let middle: Vec<_> = (0..picture.width()).map(f64::from).collect();
    let is_lit = |x: &f64| level(*x, rows / 2.0) > LIT;
    let block = middle.split(|x| !is_lit(x)).max_by_key(|stretch| stretch.len()).unwrap();
    assert!(block.len() > 100, "{} has no stamps", path.display());
    let (left, wide) = (block[0], block.len() as f64);

    let stamp = |y: f64| {
        let strip =
            |index: usize| (-2..=2).map(|x| level(left + wide * (index as f64 + 0.5) / 6.0 + f64::from(x), y)).sum();
        let levels: [f64; 6] = std::array::from_fn(strip);
        let [short, long] = [0, 1].map(|wave| {
            let [a, b, c] = [0, 1, 2].map(|phase| levels[3 * wave + phase]);
            (3_f64.sqrt() * (b - c)).atan2(2.0 * a - b - c) / TAU * WAVES[wave]
        });
        let long = (long + 100.0).rem_euclid(WAVES[1]) - 100.0;
        (levels.iter().sum::<f64>() / 30.0 > 2.0 * LIT)
            .then_some(short + WAVES[0] * ((long - short) / WAVES[0]).round())
    };
    let lines = (0..picture.height()).step_by(repeat).map(|y| f64::from(y) + repeat as f64 / 2.0);
    let stamps: Vec<_> = lines.clone().filter_map(|y| Some((y, stamp(y)?))).collect();
    // The flicker filter's tails, and half lines, are left out.
    let inner = &stamps[4..stamps.len() - 4];
    let mean = |of: &dyn Fn(&(f64, f64)) -> f64| inner.iter().map(of).sum::<f64>() / inner.len() as f64;
    let (mid_y, mid_row) = (mean(&|at| at.0), mean(&|at| at.1));
    let step = mean(&|at| (at.0 - mid_y) * (at.1 - mid_row)) / mean(&|at| (at.0 - mid_y).powi(2));
    let disorder = inner.iter().map(|(y, row)| ((row - mid_row) / step - (y - mid_y)).abs()).fold(0.0, f64::max);

    let centre = [left + wide / 2.0, mid_y + (f64::from(height - 1) / 2.0 - mid_row) / step];
    let size = [wide / BLOCK, f64::from(height) / step];
    let is_due = |y: &f64| (y - centre[1]).abs() < size[1] / 2.0 - 1.5 && (2.0..rows - 2.0).contains(y);
    let (edge, diagonal) = ([0.5 - 0.375 * STROKE, 0.5 - STROKE / 2.0], RADIUS.map(|radius| radius * 0.5_f64.sqrt()));
    let parts = [
        ("left border", -edge[0], 0.0),
        ("right border", edge[0], 0.0),
        ("top border", -0.3, -edge[1]),
        ("bottom border", 0.3, edge[1]),
        ("left of circle", -RADIUS[0], 0.0),
        ("right of circle", RADIUS[0], 0.0),
        ("upper right of circle", diagonal[0], -diagonal[1]),
        ("lower left of circle", -diagonal[0], diagonal[1]),
    ];
    let is_missing = |&&(_, x, y): &&(&str, f64, f64)| {
        let (x, y) = (centre[0] + x * size[0], centre[1] + y * size[1]);
        // Blanking may cover the outer 12 pixels.
        let on_screen = (12.0..columns - 12.0).contains(&x) && (2.0..rows - 2.0).contains(&y);
        on_screen && (-2..=2).all(|near| level(x + f64::from(near), y) < BRIGHT)
    };
    Seen {
        offset: [centre[0] - columns / 2.0, centre[1] - rows / 2.0],
        size,
        disorder,
        missing_rows: lines.filter(is_due).filter(|&y| stamp(y).is_none()).count(),
        missing: parts.iter().filter(is_missing).map(|part| part.0).collect(),
    }
}
