//! Input formats, the filters, gamma, coring and attenuation.

use std::f64::consts::TAU;

use super::probe::*;
use crate::chips::bt868::pins::{P, P_FALL};

/// In auto-configuration 0.
const BLACK: f64 = 288.0;
const RANGE: f64 = 529.4;
const COMPONENTS: Fields = &[("OUT_MODE", 2)];

/// DAC A carries V, B luma and C U.
fn components(changes: &[Fields], paint: Paint) -> [Line; 3] {
    let rig = glimpse("ntsc", &[&[HIGH, COMPONENTS], changes].concat(), paint, 29);
    [DAC_B, DAC_C, DAC_A].map(|dac| line(&rig, dac, 28))
}

/// The share of white, and the chroma's codes from zero, in the middle of a line.
fn flat(changes: &[Fields], paint: Paint) -> [f64; 3] {
    let [y, u, v] = components(changes, paint).map(|line| line.0[1000]);
    [(y - BLACK) / RANGE, u - 512.0, v - 512.0]
}

#[test]
fn pins_carry_the_bits_of_tables_1_2_and_1_3() {
    // The rising and the falling half of R = 0x96, G = 0x5D, B = 0xC3, typed from the tables; and what the chip makes of them.
    let formats = [
        (0, 0b1111_1000_1011, 0b1001_0010_1100, [0x96, 0x5D, 0xC3]),
        (1, 0b1111_1000_0000, 0b1001_0010_0000, [0x94, 0x5D, 0xC6]),
        (2, 0b0111_1000_0000, 0b1001_0001_0000, [0x94, 0x5A, 0xC6]),
        (3, 0xC3_5D96, 0, [0x96, 0x5D, 0xC3]),
    ];
    for (in_mode, rising, falling, due) in formats {
        let mut rig = set_up(rig(|_, _, _| [0x96, 0x5D, 0xC3]), "vga", &[&[("IN_MODE", in_mode), ("MY", 64)]]);
        rig.capture(60);
        let at = 50 * 858 + 400;
        assert_eq!([P.get(rig.inputs[at]), P_FALL.get(rig.inputs[at])], [rising, falling], "{in_mode}");
        assert_eq!([DAC_A, DAC_B, DAC_C].map(|dac| dac.get(rig.outputs[at]) - 256), due, "{in_mode}");
    }
    // Y = 0x78, Cr = 0x92 and Cb = 0xA4 are the same colour.
    for (in_mode, rising, falling) in [(4, [0x92A; 2], 0x784), (5, [0xA40, 0x920], 0x780), (7, [0xA4_9278; 2], 0)] {
        let rig = glimpse("ntsc", &[HIGH, &[("IN_MODE", in_mode)]], |_, _, _| [0x96, 0x5D, 0xC3], 29);
        let words = &rig.inputs[rig.inputs.len() - 2000..];
        let first = words.windows(2).position(|pair| P.get(pair[0]) == 0 && P.get(pair[1]) != 0).unwrap() + 1;
        assert_eq!([P.get(words[first]), P.get(words[first + 1])], rising, "{in_mode}");
        assert_eq!(P_FALL.get(words[first + 1]), falling, "{in_mode}");
    }
}

#[test]
fn every_format_and_order_of_halves_gives_the_same_picture() {
    let reference = components(&[], noise);
    for fields in [&[("IN_MODE", 3)][..], &[("DATDLY", 1)], &[("DATSWP", 1)], &[("DATDLY", 1), ("DATSWP", 1)]] {
        assert!(components(&[fields], noise) == reference, "{fields:?}");
    }
    let reference = components(&[], bars);
    for in_mode in [1, 2, 4, 5, 6, 7] {
        let gains: Fields = if in_mode < 4 { &[] } else { &[("MY", 154), ("MCR", 192), ("MCB", 137)] };
        for (line, due) in components(&[&[("IN_MODE", in_mode)], gains], bars).iter().zip(&reference) {
            (0..8).for_each(|index| near(line.level(bar(index)), due.level(bar(index)), 5.5));
        }
    }
}

#[test]
fn flicker_filters_flatten_one_line_stripes() {
    // The mean difference between the two fields, as a share of the stripes' own contrast.
    let flicker = |mode, fields: Fields| {
        let rig = glimpse(mode, &[PLAIN, fields], |_, row, _| [255 * (row % 2) as u8; 3], 440);
        let (other, range) = if mode == "pal" { (313, 557.0) } else { (263, RANGE) };
        (60..116).map(|n| (line(&rig, DAC_B, n).0[1000] - line(&rig, DAC_B, n + other).0[1000]).abs()).sum::<f64>()
            / 56.0
            / range
    };
    for (mode, unfiltered, two_lines) in [("pal", 1.0, 0.0), ("ntsc", 0.86, 0.49)] {
        near(flicker(mode, &[]), unfiltered, 0.02);
        for (select, due) in [(1, two_lines), (2, 0.0), (3, 0.0), (0, 0.0), (4, 0.0)] {
            near(flicker(mode, &[("DIS_FFILT", 0), ("F_SELY", select)]), due, 0.03);
        }
    }
}

#[test]
fn each_filter_spreads_a_line_over_as_many_as_its_name_says() {
    for (select, lines) in [(1, 2), (2, 3), (3, 4), (0, 5), (7, 5)] {
        // One red line on grey. Luma and chroma each have their own setting.
        let paint: Paint = |_, row, _| if row == 20 { [255, 128, 128] } else { [128; 3] };
        for (name, dac) in [("F_SELY", DAC_B), ("F_SELC", DAC_A)] {
            let fields = [("DIS_FFILT", 0), ("F_SELY", 1), ("F_SELC", 1), (name, select)];
            let rig = glimpse("pal", &[PLAIN, COMPONENTS, &fields], paint, 380);
            let excess = |number| line(&rig, dac, number).0[1000] - line(&rig, dac, 65).0[1000];
            let taps: Vec<f64> =
                (52..62).flat_map(|n| [excess(n), excess(n + 313)]).filter(|tap| *tap != 0.0).collect();
            assert_eq!(taps.len(), lines, "{name} {select}: {taps:?}");
            assert!(taps.iter().eq(taps.iter().rev()), "{taps:?}");
        }
    }
}

#[test]
fn scaled_fields_interleave_in_order_and_keep_the_whole_picture() {
    for (mode, first, lines, other, ratio) in
        [("ntsc", 37, 212, 263, 600.0 / 525.0), ("pal-800x600", 41, 252, 313, 1.2)]
    {
        let ramp: Paint = |_, row, _| [(row % 64 * 4) as u8; 3];
        let rig = glimpse(mode, &[PLAIN, &[("DIS_FFILT", 0), ("OUT_MUXB", 1), ("MY", 192)]], ramp, 2 * other - 1);
        let level = |number| line(&rig, DAC_B, number).0[1000];
        // From each line of the frame to the one below, away from the ramp's steps; 12 codes make a row.
        for number in first + 3..first + 22 {
            near((level(number + other) - level(number)) / 12.0, ratio, 0.2);
            near((level(number + 1) - level(number + other)) / 12.0, ratio, 0.2);
        }
        let rig = glimpse(
            mode,
            &[PLAIN, &[("DIS_FFILT", 0), ("OUT_MUXB", 1), ("SETUP", 0), ("MY", 128)]],
            white,
            2 * other - 1,
        );
        let lit = |number| (line(&rig, DAC_B, number).0[1000] - line(&rig, DAC_B, 15).0[1000]) / 509.5;
        let rows: f64 = (first..first + lines).map(|number| lit(number) + lit(number + other)).sum::<f64>() * ratio;
        near(rows, if mode == "ntsc" { 480.0 } else { 600.0 }, 0.7);
    }
}

/// A tone of `PERIOD` tenths of a pixel in grey, or in blue against yellow.
fn tone<const PERIOD: usize, const COLOUR: bool>(_: u64, _: usize, column: usize) -> [u8; 3] {
    let swing = 100.0 * (TAU * (10 * column) as f64 / PERIOD as f64).sin();
    let others = if COLOUR { -swing * 0.114 / 0.886 } else { swing };
    [others, others, swing].map(|part| (128.5 + part) as u8)
}

/// The loss of a tone in decibels.
fn loss<const PERIOD: usize, const COLOUR: bool>(fields: Fields) -> f64 {
    let lines = components(&[PLAIN, fields], tone::<PERIOD, COLOUR>);
    let size = lines[usize::from(COLOUR)].phasor(5.0 / PERIOD as f64, 500..1500).0;
    -20.0 * (size / 100.0 * 64.0 / if COLOUR { 68.0 } else { 133.0 }).log10()
}

#[test]
fn luma_reaches_6_mhz_and_each_low_pass_takes_more() {
    // At 14.1 M pixels a second, 2.35 pixels are a period of 6 MHz, and 4 of 3.5 MHz.
    near(loss::<23, false>(&[]), 0.0, 1.2);
    assert!(loss::<24, false>(&[("DIS_YFLPF", 0), ("YLPF", 3)]) < 3.0);
    let settings = [("YLPF", 0), ("YLPF", 3), ("DIS_YFLPF", 0), ("YLPF", 2), ("YLPF", 1)];
    let losses = settings.map(|field| loss::<40, false>(&[field]));
    assert!(losses.windows(2).all(|pair| pair[1] > pair[0] + 0.15) && losses[0].abs() < 0.1, "{losses:?}");
}

#[test]
fn chroma_bandwidth_meets_smpte_170m_from_25_to_40_mhz() {
    // 1.3 MHz at the slowest clock is 9.6 pixels, and 3.6 MHz at the fastest is 5.5.
    assert!(loss::<96, true>(&[]) < 2.0 && loss::<55, true>(&[]) > 20.0);
    let losses = [0, 1, 3, 2].map(|clpf| loss::<120, true>(&[("CLPF", clpf)]));
    assert!(losses[0] == losses[1] && losses[2] > losses[1] + 1.0 && losses[3] > losses[2] + 1.0, "{losses:?}");
}

#[test]
fn luma_and_chroma_change_together_in_every_filter_setting() {
    let settings: [Fields; 8] = [
        &[],
        PLAIN,
        &[("YLPF", 1)],
        &[("YLPF", 2)],
        &[("CLPF", 2)],
        &[("CLPF", 3)],
        &[("IN_MODE", 4)],
        &[("ECBAR", 1)],
    ];
    for fields in settings {
        // Green to magenta, in the middle of the picture. Gamma would bend luma's edge.
        for line in components(&[&PLAIN[3..], fields], bars) {
            near(line.pass((line.level(bar(3)) + line.level(bar(4))) / 2.0, 1006.0), 1006.0, 0.15);
        }
    }
}

#[test]
fn gamma_steps_cancel_on_flat_colour_and_brighten_a_blend() {
    let colour: Paint = |_, _, _| [160, 90, 30];
    let plain = flat(&[PLAIN], colour);
    flat(&[], colour)
        .iter()
        .zip(plain)
        .zip([0.003, 1.0, 1.0])
        .for_each(|((&value, due), within)| near(value, due, within));
    let removed = flat(&[PLAIN, &[("DIS_GMSHY", 0), ("DIS_GMSHC", 0)]], colour);
    let restored = flat(&[PLAIN, &[("DIS_GMUSHY", 0), ("DIS_GMUSHC", 0)]], colour);
    assert!((0..3).all(|part| removed[part] / plain[part] < 0.7 && restored[part] / plain[part] > 1.3));
    let stripes: Paint = |_, row, _| [255 * (row % 2) as u8; 3];
    near(flat(&[PLAIN, &[("DIS_FFILT", 0)]], stripes)[0], 0.5, 0.01);
    near(flat(&[], stripes)[0], 0.5_f64.powf(1.0 / 2.2), 0.05);
}

#[test]
fn attenuation_and_coring_follow_table_2_4() {
    let colour: Paint = |_, _, _| [255, 200, 0];
    let full = flat(&[PLAIN], colour);
    for (code, gain) in (0..).zip([1.0, 15.0 / 16.0, 7.0 / 8.0, 0.75, 0.5, 0.25, 0.125, 0.0]) {
        let [y, u, _] = flat(&[PLAIN, &[("YATTENUATE", code), ("CATTENUATE", code)]], colour);
        near(y, gain * full[0], 0.003);
        near(u, gain * full[1], 1.0);
    }
    // Eight steps of luma, or of B-Y, that about double in size.
    let steps: Paint = |_, _, column| [1 << (column / 80); 3];
    let hues: Paint = |_, _, column| [200, 200 - [1, 2, 6, 10, 20, 40, 80, 160][column / 80], 200];
    for (code, cored) in (0..).zip([0, 1, 2, 3, 4, 5, 6, 0]) {
        let luma = &components(&[PLAIN, &[("YCORING", code)]], steps)[0];
        assert_eq!((0..8).filter(|&index| luma.0[bar(index).end] == BLACK).count(), cored, "{code}");
        let u = &components(&[PLAIN, &[("CCORING", code), ("MCB", 255)]], hues)[1];
        assert_eq!((0..8).filter(|&index| u.0[bar(index).end] == 512.0).count(), cored, "{code}");
    }
}
