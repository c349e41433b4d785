//! The size, place and filtering of the picture.

use std::f64::consts::TAU;

use super::rig::{MODES, Rig, hertz, lit, modeline, rows, white};
use crate::chips::ait1168::pins::{CHROMA, COMPOSITE, CSYNC, LUMA};

#[test]
fn the_picture_is_centred_and_has_the_scale_of_table_1() {
    // The table prints 0.87 across for 800x600 NTSC, which its own clocks contradict.
    let ratios = [(0.975, 1.0), (0.87, 0.875), (0.91, 0.83), (0.83, 0.83), (0.79, 0.89), (1.04, 1.04), (0.82, 0.87)];
    for (mode, (across, down)) in MODES.into_iter().zip(ratios) {
        let (width, height) = (modeline(mode).horizontal[0], modeline(mode).vertical[0]);
        // The middle half, since blanking crops the whole in one mode.
        let inside = move |at: u32, size: u32| (size / 4..size * 3 / 4).contains(&at);
        let mut rig = Rig::locked(
            mode,
            Box::new(move |row, column| [255 * u8::from(inside(row, height) && inside(column, width)); 3]),
        );
        let ([(clocks, middle), (lines, centre)], us) = (lit(&rig.frame()), hertz(rig.board.clock(0)) / 1e6);
        // The screen in square pixels, and the middle of the active line and of the active rows.
        let (screen, due) =
            if mode.starts_with("pal") { ([52.07, 576.0], [36.45, 331.5]) } else { ([52.15, 480.0], [35.65, 281.5]) };
        assert!((2.0 * clocks / us / screen[0] - across).abs() < 0.005, "{mode}: {clocks} clocks");
        assert!((2.0 * lines / screen[1] - down).abs() < 0.005, "{mode}: {lines} lines");
        assert!((middle / us - due[0]).abs() < 0.1 && (centre - due[1]).abs() < 0.6, "{mode}: {middle}, {centre}");
    }
}

#[test]
fn the_rows_of_both_fields_are_evenly_spaced() {
    for mode in MODES {
        // A sawtooth of eight codes to a row, so that a tenth of a row shows.
        let frame = Rig::locked(mode, Box::new(|row, _| [(row % 32 * 8) as u8; 3])).frame();
        let (pitch, rows) = (f64::from(modeline(mode).vertical[3]) / frame.len() as f64, rows(&frame));
        let source: Vec<f64> = rows[200..400].iter().map(|row| row[row.len() / 2] * 255.0 / 8.0).collect();
        let ramps = source.windows(5).filter(|five| five.is_sorted() && five[0] > 1.0 && five[4] < 30.0);
        let errors: Vec<f64> = ramps.map(|five| (five[2] - five[1] - pitch).abs()).collect();
        assert!(errors.len() > 100 && errors.iter().all(|&error| error < 0.2), "{mode}: {errors:?}");
    }
}

#[test]
fn the_flicker_filter_spreads_a_line_over_three_two_or_one() {
    for (width, weights) in [(2, &[25, 50, 25][..]), (4, &[50, 50]), (5, &[100])] {
        let mut rig = Rig::new("ntsc-640-over", Box::new(|row, _| [255 * u8::from(row == 200); 3]));
        let rows = rows(&rig.option("vsync_lines", width).lock().frame());
        let spread = rows.iter().map(|row| (100.0 * row[800]).round() as i32).filter(|&weight| weight > 0);
        assert_eq!(spread.collect::<Vec<_>>(), weights);
    }
}

#[test]
fn chroma_keeps_within_the_bandwidth_of_the_standards() {
    for mode in MODES {
        let (pal, pixel_mhz) = (mode.starts_with("pal"), hertz(modeline(mode).clock) / 2e6);
        let tones = [0.1, 1.3, if pal { 4.0 } else { 3.6 }, 4.6];
        // Bands of 50 rows. Red goes up as blue goes down.
        let paint = move |row: u32, column: u32| {
            let swing = 120.0 * (TAU * tones[row as usize / 50 % 4] * f64::from(column) / pixel_mhz).sin();
            [(128.0 + swing) as u8, 128, (128.0 - swing) as u8]
        };
        let frame = Rig::locked(mode, Box::new(paint)).frame();
        // The picture's middle row is near line 141 or 166.
        let line_of = |row: f64| {
            let [height, .., total] = modeline(mode).vertical.map(f64::from);
            (if pal { 166.0 } else { 141.0 } + (row - height / 2.0) * frame.len() as f64 / total / 2.0) as usize
        };
        // In dB: the tone's upper sideband, and all that the chroma DAC carries.
        let levels = [0, 1, 2, 3].map(|band| {
            let (line, len) = (&frame[line_of(225.0 + 50.0 * band as f64)], 60.0 * pixel_mhz);
            let step = TAU * (tones[band] + if pal { 4.433_619 } else { 3.579_545 }) / (2.0 * pixel_mhz);
            let codes = || line[line.len() / 3..][..len as usize].iter().map(|&word| CHROMA.get(word) as f64 - 512.0);
            let window = |at: f64| 1.0 - (TAU * at / len).cos();
            let part = |phase: f64| -> f64 {
                codes().zip(0..).map(|(code, at)| code * window(at.into()) * (step * f64::from(at) + phase).cos()).sum()
            };
            [part(0.0).powi(2) + part(TAU / 4.0).powi(2), codes().map(|code| code * code).sum()]
                .map(|power| 10.0 * power.log10())
        });
        let [_, edge, stop, far] = levels.map(|level| [0, 1].map(|kind| levels[0][kind] - level[kind]));
        assert!(edge[0] < 2.0 && stop[0].min(far[0]) > 20.0, "{mode}: {edge:?} {stop:?} {far:?}");
        assert!(stop[1].min(far[1]) > 16.0, "{mode}: aliases {stop:?} {far:?}");
    }
}

#[test]
fn full_colours_fit_the_dacs_and_composite_is_luma_plus_chroma() {
    for mode in ["ntsc-640-over", "pal-640-over"] {
        let corner = |row: u32, _| [1, 2, 4].map(|bit| 255 * u8::from((row / 20) & bit != 0));
        for &word in Rig::locked(mode, Box::new(corner)).frame().iter().flatten() {
            assert!((10..1023).contains(&COMPOSITE.get(word)), "{mode}");
            assert!((LUMA.get(word) + CHROMA.get(word) - 512).abs_diff(COMPOSITE.get(word)) <= 1, "{mode}");
        }
    }
}

#[test]
fn csync_follows_the_sync_on_the_dacs_to_a_clock() {
    for mode in MODES {
        let frame = Rig::locked(mode, white()).frame();
        assert!(frame.iter().all(|line| CSYNC.get(line[0]) == 0 && CSYNC.get(line[line.len() - 1]) == 1), "{mode}");
        for three in frame.concat().windows(3) {
            assert!(three.iter().any(|&word| (LUMA.get(word) > 130) == (CSYNC.get(three[1]) == 1)), "{mode}");
        }
    }
}
