//! A test card, drawn on a grid of 16 by 12 square cells whose origin is the middle of the screen.

use std::f32::consts::TAU;

use tvcosim_model::internal::PictureFormat;

use super::lines::{self, mix};
use crate::media::colour::Rgb;

const HALF_WIDTH: f32 = 8.0;
const HALF_HEIGHT: f32 = 6.0;
const BORDER: f32 = 0.35;
const RADIUS: f32 = 2.8;
/// Half the thickness of a line: over a row in each field, so that it does not flicker.
const STROKE: f32 = 0.032;
/// The distance over which an edge rises: two pixels of BT.601.
const SOFTNESS: f32 = 0.045;
/// The name and its edges lie within this distance above and below the middle.
const NAME_REACH: f32 = 0.5;

const BLACK: Rgb = [0.0; 3];
const WHITE: Rgb = [1.0; 3];
const GROUND: Rgb = [0.33; 3];

/// `encode` gives a row's bytes.
pub(super) fn render(format: PictureFormat, encode: impl Fn(Vec<Rgb>) -> Vec<u8>) -> Vec<u8> {
    let width = format.width as usize;
    let [bars, multiburst, ramp] =
        [lines::bars(width, 0.75), lines::multiburst(width), lines::ramp(width, format.pixels)].map(&encode);
    let place = |index: usize, count: u32, half: f32| ((2 * index + 1) as f32 / count as f32 - 1.0) * half;
    let columns = Vec::from_iter((0..width).map(|x| Coordinate::new(place(x, format.width, HALF_WIDTH))));
    let row = |y: usize| match place(y, format.height, HALF_HEIGHT) {
        -5.0..-3.0 => bars.clone(),
        3.0..4.0 => multiburst.clone(),
        4.0..5.0 => ramp.clone(),
        down => {
            let row = Coordinate::new(down);
            encode(columns.iter().map(|&column| pixel(column, row)).collect())
        }
    };
    (0..format.height as usize).map(row).collect::<Vec<_>>().concat()
}

/// A place along one axis, with what is slow to work out for each pixel.
#[derive(Clone, Copy)]
struct Coordinate {
    at: f32,
    cell: i32,
    to_grid: f32,
}

impl Coordinate {
    fn new(at: f32) -> Self {
        Self { at, cell: at.floor() as i32, to_grid: (at - at.round()).abs() }
    }
}

/// Paints `colour` over `under` where `outside`, the distance beyond a shape's edge, is negative.
fn paint(under: Rgb, colour: Rgb, outside: f32) -> Rgb {
    if outside > SOFTNESS {
        return under;
    }
    mix(under, colour, (0.5 - outside / SOFTNESS).clamp(0.0, 1.0))
}

fn outside_box(x: f32, y: f32, half_width: f32, half_height: f32) -> f32 {
    (x.abs() - half_width).max(y.abs() - half_height)
}

fn pixel(column: Coordinate, row: Coordinate) -> Rgb {
    let (x, y) = (column.at, row.at);
    let mut colour = paint(GROUND, WHITE, column.to_grid.min(row.to_grid) - STROKE);

    // Five steps of grey on each side: from black upwards on the left, from white downwards on the right.
    let step = f32::from(((y + 2.0).clamp(0.0, 3.99) * 1.25) as u8);
    let grey = if x < 0.0 { step / 9.0 } else { 1.0 - step / 9.0 };
    colour = paint(colour, [grey; 3], outside_box(x.abs() - 5.0, y, 1.0, 2.0) + STROKE);

    let castellation = if (column.cell + row.cell) % 2 == 0 { WHITE } else { BLACK };
    colour = paint(colour, castellation, -outside_box(x, y, HALF_WIDTH - BORDER, HALF_HEIGHT - BORDER));

    let radius = (x * x + y * y).sqrt();
    if radius > RADIUS + SOFTNESS {
        return colour;
    }
    colour = paint(colour, WHITE, radius - RADIUS);
    // The disc in the middle hides the rest of the hues.
    if radius > 2.0 - SOFTNESS {
        colour = paint(colour, hue(libm::atan2f(-y, x) / TAU), radius - (RADIUS - 3.0 * STROKE));
    }
    colour = paint(colour, WHITE, radius - (2.0 + 2.0 * STROKE));
    colour = paint(colour, BLACK, radius - 2.0);
    let cross = outside_box(x, y.abs() - 1.4, STROKE, 0.6).min(outside_box(x.abs() - 1.85, y, 0.15, STROKE));
    let name = if y.abs() < NAME_REACH { outside_name(x, y) - 1.3 * STROKE } else { f32::MAX };
    paint(colour, WHITE, cross.min(name))
}

/// 75 % colours, each in about the direction that it has on a vectorscope.
fn hue(turns: f32) -> Rgb {
    [103.5, 240.7, 347.1].map(|degrees| (0.375 + 0.6 * libm::cosf(TAU * (turns - degrees / 360.0))).clamp(0.0, 0.75))
}

/// The distance from the strokes of "TVCOSIM".
fn outside_name(x: f32, y: f32) -> f32 {
    const UNIT: f32 = 0.075;
    const PITCH: f32 = 6.0;
    /// A path for each letter, on a grid 4 wide and 8 high.
    const LETTERS: [&[[u8; 2]]; 7] = [
        &[[0, 0], [4, 0], [2, 0], [2, 8]],
        &[[0, 0], [2, 8], [4, 0]],
        &[[4, 1], [3, 0], [1, 0], [0, 1], [0, 7], [1, 8], [3, 8], [4, 7]],
        &[[4, 1], [3, 0], [1, 0], [0, 1], [0, 7], [1, 8], [3, 8], [4, 7], [4, 1]],
        &[[4, 1], [3, 0], [1, 0], [0, 1], [0, 3], [4, 5], [4, 7], [3, 8], [1, 8], [0, 7]],
        &[[1, 0], [3, 0], [2, 0], [2, 8], [1, 8], [3, 8]],
        &[[0, 8], [0, 0], [2, 5], [4, 0], [4, 8]],
    ];
    let along = x / UNIT + PITCH * LETTERS.len() as f32 / 2.0;
    let letter = ((along / PITCH) as usize).min(LETTERS.len() - 1);
    let point = [along - PITCH * letter as f32 - 1.0, y / UNIT + 4.0];
    let to_stroke = |ends: &[[u8; 2]]| {
        let [from, to] = [ends[0], ends[1]].map(|end| end.map(f32::from));
        let ([dx, dy], [px, py]) = ([to[0] - from[0], to[1] - from[1]], [point[0] - from[0], point[1] - from[1]]);
        let share = ((px * dx + py * dy) / (dx * dx + dy * dy)).clamp(0.0, 1.0);
        libm::hypotf(px - share * dx, py - share * dy)
    };
    UNIT * LETTERS[letter].windows(2).map(to_stroke).fold(f32::MAX, f32::min)
}
