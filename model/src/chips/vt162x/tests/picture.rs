//! Position, the scalers, the flicker filters and what is done to luma's detail.

use super::probe::{LEFT, NTSC, Screen, Settings, VT1621, VT1622, board, frame, grey, lit, noise, plain};
use crate::description::Chip;

/// What a chip makes of a few pixels among others of `ground`, and of two more on each side.
fn detail(chip: &'static Chip, ground: i32, pixels: &'static [i32], settings: Settings) -> Vec<i32> {
    let paint = move |_, column: u32| *pixels.get((column as usize).wrapping_sub(100)).unwrap_or(&ground);
    Screen::of(chip, &mut grey(chip, paint).with(settings), 60).pixels(60)[98..102 + pixels.len()].to_vec()
}

#[test]
fn hp_moves_the_picture_by_pixels_and_vp_by_lines_of_a_field() {
    for chip in [VT1621, VT1622] {
        let place = |across: u32, up: u32| {
            let mut rig = grey(chip, |row, column| 200 * i32::from((row, column) == (200, 300)));
            let settings = [("HP", rig.get("HP") + across), ("VP", rig.get("VP") + up)];
            let screen = frame(chip, rig, &settings);
            let dot = |(row, line)| Some((screen.pixels(line).iter().position(|&level| level == 200)?, row));
            Screen::woven().enumerate().find_map(dot).unwrap()
        };
        let (column, row) = place(0, 0);
        assert!(column == 300 && row.abs_diff(240) <= 2, "{row}");
        assert_eq!(place(7, 5), (307, row - 10));
    }
}

#[test]
fn vertical_scaling_spaces_rows_as_the_tables_ratios_say() {
    let modes = [("ntsc-640x400-840x420", 5, 4), ("ntsc-640x480-784x600", 7, 8), ("ntsc-800x600-1064x750", 7, 10)];
    let both = modes.into_iter().flat_map(|mode| [(VT1621, mode), (VT1622, mode)]);
    for (chip, (mode, above, below)) in both.chain([(VT1622, ("ntsc-1024x768-1144x1050", 1, 2))]) {
        let band = |row: u32, _| [255 * u8::from((60..340).contains(&row)); 3];
        let screen = frame(chip, board(chip, &[], band).mode(mode), &[("BLACK", 0)]);
        let column = screen.column(screen.lines[0].len() / 2);
        let rows = f64::from(column.iter().sum::<i32>()) / f64::from(*column.iter().max().unwrap());
        assert!((rows - f64::from(280 * above / below)).abs() < 0.5, "{} {mode}: {rows}", chip.name);
    }
}

#[test]
fn the_horizontal_scaler_covers_half_to_one_and_a_half() {
    // HSCALE_FAC is the step less 1, in signed 1024ths.
    for (factor, step) in [(1023, 2.0), (256, 1.25), (2048 - 341, 2.0 / 3.0)] {
        let ramp = grey(VT1622, |_, column| column.min(200) as i32);
        let pixels = Screen::of(VT1622, &mut ramp.with(&[("HSCALE_FAC", factor)]), 60).pixels(60);
        assert!((0..100).all(|x| (f64::from(pixels[x]) - step * x as f64).abs() < 0.7), "{factor}");
    }
}

#[test]
fn the_flicker_filters_spread_a_line_as_their_names_say() {
    for chip in [VT1621, VT1622] {
        for (kind, due) in [(0, &[180][..]), (1, &[60; 3]), (2, &[45, 90, 45])] {
            let screen = frame(chip, grey(chip, |row, _| 180 * i32::from(row == 100)), &[("FY", kind)]);
            assert_eq!(lit(&screen.column(LEFT + 600)), due);
        }
    }
    for (kind, due) in [(0, &[12][..]), (1, &[4; 3]), (2, &[3, 6, 3])] {
        let paint = |row, _| [100, 128, if row == 100 { 224 } else { 128 }];
        let screen = frame(VT1621, plain(VT1621, paint), &[("IDF", 9), ("FC", kind), ("YUV_EN", 0), ("CR_GAIN", 129)]);
        let peak = |line| (screen.chroma(line)[LEFT + 100..LEFT + 300].iter().max().unwrap() + 4) / 8;
        assert_eq!(lit(&Screen::woven().map(peak).collect::<Vec<_>>()), due);
    }
}

#[test]
fn the_adaptive_filter_softens_only_edges_that_are_long_and_strong() {
    let is_filtered = |length: u32, level: i32, detection: u32| {
        let dash = move |row, column: u32| level * i32::from(row == 100 && column.abs_diff(300) <= length / 2);
        let screen = frame(VT1622, grey(VT1622, dash), &[("FY", 2), ("DFK_THD", 50), ("DFKDT_LENGTH", detection)]);
        lit(&screen.column(LEFT + 600)).len() == 3
    };
    // Most of the 7, 9 or 11 pixels must differ from the next line by more than the threshold.
    assert!(is_filtered(1, 40, 0) && is_filtered(5, 60, 1) && is_filtered(5, 60, 2) && is_filtered(7, 60, 3));
    assert!(!is_filtered(3, 200, 1) && !is_filtered(5, 200, 3) && !is_filtered(41, 50, 1));
}

#[test]
fn the_adaptive_filter_is_1_2_1_unless_fy_asks_for_1_1_1() {
    for (fy, due) in [(0, [45, 90, 45]), (1, [60; 3]), (2, [45, 90, 45])] {
        let rig = grey(VT1622, |row, column| 180 * i32::from(row == 100 && (column == 100 || column > 200)));
        let screen = frame(VT1622, rig, &[("FY", fy), ("DFK_THD", 0), ("DFKDT_LENGTH", 1)]);
        assert_eq!((lit(&screen.column(LEFT + 600)), lit(&screen.column(LEFT + 200))), (&due[..], &[180][..]));
    }
}

#[test]
fn halving_the_picture_takes_the_mean_of_what_each_sample_spans() {
    let halved = [("HSCALE_FAC", 1023), ("TH_ACTIVE", 319)];
    for (column, due) in [(10, &[80][..]), (11, &[40, 40])] {
        let mut rig = grey(VT1622, move |_, x| 160 * i32::from(x == column)).with(&halved);
        let pixels = Screen::of(VT1622, &mut rig, 60).pixels(60);
        // The step is a 1024th short of 2.
        assert!(
            lit(&pixels).len() == due.len() && lit(&pixels).iter().zip(due).all(|(a, b)| (a - b).abs() <= 5),
            "{pixels:?}"
        );
    }
}

#[test]
fn coring_smooths_small_detail_and_leaves_large() {
    for chip in [VT1621, VT1622] {
        let settings = [("COR_EN", 1), ("COR_TH", 5)];
        assert_eq!(detail(chip, 100, &[108], &settings), [100, 102, 104, 102, 100]);
        assert_eq!(detail(chip, 100, &[140], &settings), [100, 100, 140, 100, 100]);
    }
}

#[test]
fn aperture_sharpens_only_above_its_threshold_and_mildly_at_drivers_values() {
    for chip in [VT1621, VT1622] {
        assert_eq!(detail(chip, 100, &[140], &[("IN_APR_TH", 30), ("IN_APR_DLT", 80)]), [100, 90, 150, 90, 100]);
        let drivers = [("IN_APR_TH", 0xE4), ("IN_APR_DLT", 0x69)];
        assert_eq!(detail(chip, 0, &[219; 2], &drivers), [0, 0, 219, 219, 0, 0]);
        assert_eq!(detail(chip, 0, &[200], &drivers), [0, 0, 213, 0, 0]);
    }
    assert_eq!(detail(VT1622, 100, &[180], &[("INBLUR_E", 1)]), [100, 110, 160, 110, 100]);
}

#[test]
fn text_enhancement_brightens_light_strokes_and_darkens_dark_ones() {
    let settings = [("APR_HI", 170), ("APR_LO", 80), ("APR_DLT", 12)];
    assert_eq!(detail(VT1621, 100, &[180, 100, 40], &settings), [100, 100, 192, 100, 28, 100, 100]);
    let inverse = [&settings[..], &[("APR_INV", 1)]].concat();
    assert_eq!(detail(VT1621, 100, &[180, 100, 40], &inverse), [100, 100, 168, 100, 52, 100, 100]);
}

#[test]
fn the_underflow_check_lifts_what_is_below_black() {
    for chip in [VT1621, VT1622] {
        assert_eq!([0, 1].map(|check| detail(chip, 0, &[-12], &[("UF_CHK", check)])[2]), [-12, 0]);
    }
}

#[test]
fn the_vt1621s_taps_are_its_impulse_response() {
    let taps = [("YC0", 2), ("YC5", 256 - 8), ("YC7", 30), ("YC8", 64)];
    let due = [2, 0, 0, 0, 0, -8, 0, 30, 64, 30, 0, -8, 0, 0, 0, 0, 2];
    assert_eq!(detail(VT1621, 0, &[0, 0, 0, 0, 0, 0, 127, 0, 0, 0, 0, 0, 0], &taps), due);
}

#[test]
fn the_vt1622s_luma_filter_has_table_5s_corner_on_the_pins() {
    // YBW 1 is 3 dB down at 2.28 MHz of 26, which is 5.7 pixels.
    let swing = |period: f64| {
        let wave = move |_, x: u32| 100 + (80.0 * (std::f64::consts::TAU * f64::from(x) / period).sin()) as i32;
        let screen = Screen::of(VT1622, &mut grey(VT1622, wave).with(&[("FIL_PASS", 0), ("YBW", 1)]), 60);
        let pixels = &screen.pixels(60)[50..600];
        f64::from(pixels.iter().max().unwrap() - pixels.iter().min().unwrap())
    };
    let decibels = 20.0 * (swing(13.0 / 2.28) / swing(100.0)).log10();
    assert!((decibels + 3.0).abs() < 0.4, "{decibels}");
}

#[test]
fn each_delay_moves_its_own_component_by_clocks() {
    let line = |settings: Settings| {
        let rig = board(VT1622, &[], noise).mode(NTSC).with(&[("DACSEL", 3)]);
        let screen = Screen::of(VT1622, &mut rig.with(settings), 60);
        [2, 3, 1].map(|dac| screen.dac(dac, 60))
    };
    let (before, after) = (line(&[]), line(&[("Y_DELAY", 1), ("U_DELAY", 4), ("V_DELAY", 7)]));
    for (index, delay) in [1, 4, 7].into_iter().enumerate() {
        assert_eq!(before[index][500..1000], after[index][500 + delay..1000 + delay]);
        assert_ne!(before[index][500..1000], after[index][500..1000]);
    }
}
