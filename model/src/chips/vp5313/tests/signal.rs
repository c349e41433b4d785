//! Levels, timing, field structure, colour and filters.

use std::f64::consts::TAU;

use super::probe::{US, near, near_angle};
use super::rig::{Rig, bars, captured, white};
use crate::chips::vp5313::CHIP;
use crate::chips::vp5313::pins::{BLUE_CVBS2, CLAMP, COMPSYNC, CVBS1, GREEN_Y, RED_C};

/// A window in the middle of a colour bar.
fn bar(index: usize) -> std::ops::Range<f64> {
    let centre = 9.4 + (index as f64 + 0.5) * 90.0 / 13.5;
    centre - 1.8..centre + 1.8
}

#[test]
fn levels_are_the_datasheets_currents() {
    // "DC characteristics DACs", in mA: sync tip, then blanking, black and white, each above the one before, then burst.
    let ntsc = [0.40, 7.61, 1.40, 17.63, 7.61];
    let pal = [0.0, 8.01, 0.0, 18.70, 8.01];
    for (mode, currents) in [("ntsc", ntsc), ("ntsc-j", [0.40, 7.61, 0.0, 19.03, 7.61]), ("pal", pal), ("pal-nc", pal)]
    {
        let rig = captured(mode, &[], bars, 40);
        let wave = rig.wave(CVBS1, 40);
        let [tip, blank, black, white] = [2.0, 8.8, 59.0, 13.0].map(|time| wave.at(time));
        for (codes, current) in
            [tip, blank - tip, black - blank, white - black, rig.burst(40).0].into_iter().zip(currents)
        {
            near(codes, current / 0.06683, 0.9);
        }
        assert_eq!(rig.wave(CVBS1, 22).at(30.0), blank, "{mode}: a pedestal before line 23");
    }
}

#[test]
fn rgb_bars_span_the_datasheets_currents() {
    let rig = captured("pal", &[], bars, 40);
    let (black, peak) = (1.337 / 0.06683, 19.98 / 0.06683);
    for (pin, lit) in [(RED_C, [1, 4, 5]), (GREEN_Y, [1, 2, 3]), (BLUE_CVBS2, [2, 4, 6])] {
        let wave = rig.wave(pin, 40);
        near(wave.at(2.0), black, 0.5);
        near(wave.mean(bar(0)), peak, 0.5);
        for index in 1..8 {
            near(wave.mean(bar(index)), black + if lit.contains(&index) { 0.75 * (peak - black) } else { 0.0 }, 1.6);
        }
    }
}

#[test]
fn colour_bars_follow_the_encoding_equations() {
    // Yellow to blue: hue, then luma and chroma for NTSC-M in IRE (SMPTE 170M annex A) and for PAL in mV.
    let expected = [
        (167.1, [69.0, 62.1], [465.1, 470.5]),
        (283.5, [56.1, 87.7], [368.0, 663.8]),
        (240.7, [48.2, 81.9], [308.2, 620.1]),
        (60.7, [36.2, 81.9], [216.8, 620.1]),
        (103.5, [28.2, 87.7], [157.0, 663.8]),
        (347.1, [15.4, 62.1], [59.9, 470.5]),
    ];
    for (mode, line, sense) in [("ntsc", 40, 1.0), ("pal", 39, 1.0), ("pal", 40, -1.0), ("pal-nc", 39, 1.0)] {
        let rig = captured(mode, &[], bars, 40);
        for (index, (hue, ntsc, pal)) in expected.into_iter().enumerate() {
            let [luma, chroma] = if mode == "ntsc" { ntsc.map(|ire| ire * 2.85) } else { pal.map(|mv| mv * 0.4) };
            let (size, angle) = rig.chroma(CVBS1, line, bar(index + 1));
            near(rig.wave(CVBS1, line).mean(bar(index + 1)) - 120.0, luma, 1.0);
            near(size, chroma, 0.01 * chroma);
            near_angle(angle, sense * hue, 0.7);
        }
    }
}

#[test]
fn composite_is_the_sum_of_y_and_c() {
    for word in captured("ntsc-yc", &[], bars, 30).outputs {
        assert_eq!(CVBS1.get(word), BLUE_CVBS2.get(word));
        assert!((CVBS1.get(word) + 256).abs_diff(GREEN_Y.get(word) + RED_C.get(word)) <= 1);
    }
}

#[test]
fn line_timing_meets_the_standards() {
    // Picture start, burst start and cycles, and the datasheet's edge time.
    for (mode, picture, burst, cycles, edge) in
        [("ntsc-yc", 9.25, 5.31, 9.0, 0.145), ("pal-yc", 10.4, 5.6, 10.0, 0.245), ("pal-nc-yc", 10.4, 5.6, 9.0, 0.245)]
    {
        let rig = captured(mode, &[], white, 40);
        let (luma, zero_h) = (rig.wave(GREEN_Y, 40), rig.zero_h() / US);
        let (tip, top, line) = (luma.at(2.0), luma.at(30.0), luma.0.len() as f64 / US);
        near(zero_h, 0.0, 0.5 / US);
        near(luma.crossing((tip + 120.0) / 2.0, 4.7) - zero_h, 4.7, 0.02);
        near(luma.crossing((top + 120.0) / 2.0, 10.0) - zero_h, picture, 0.03);
        near(line + zero_h - luma.crossing((top + 120.0) / 2.0, 62.0), 1.52, 0.02);
        for (low, high, time) in [(tip, 120.0, 4.7), (120.0, top, 10.0), (120.0, top, 62.0)] {
            near(luma.edge(low, high, time), edge, 0.008);
        }

        let frequency = rig.cycles() / luma.0.len() as f64;
        let (envelope, peak) = (rig.wave(RED_C, 40).envelope(256.0, frequency), rig.burst(40).0 / 2.0);
        let [start, end] = [5.0, 8.5].map(|time| envelope.crossing(peak / 2.0, time));
        near(start - zero_h, burst, 0.04);
        near((end - start) * US * frequency, cycles, 0.25);
        near(envelope.edge(0.0, peak, start), 0.3, 0.05);

        let clamp = rig.wave(CLAMP, 40).crossings(0.5);
        near(clamp[0], start, 0.06);
        near(clamp[1], end, 0.06);
    }
}

/// The length of the sync pulse that starts each half line, as the DAC and as COMPSYNC have it.
fn pulses(rig: &Rig) -> impl Iterator<Item = [f64; 2]> {
    rig.outputs.chunks(rig.chip.output().line_clocks as usize / 2).map(|half| {
        let low = |test: fn(u64) -> bool| half.iter().filter(|&&word| test(word)).count() as f64 / US;
        [low(|word| GREEN_Y.get(word) < 62), low(|word| COMPSYNC.get(word) == 0)]
    })
}

#[test]
fn every_half_line_has_the_standards_pulse_and_picture() {
    // Where each field's first equalising pulse starts, the lines in a group, the two widths, and the picture's lines.
    let ntsc = ("ntsc-yc", 525, [1.0, 263.5], 3.0, [2.3, 27.1], [23.0..263.0, 286.0..526.0]);
    let pal = ("pal-yc", 625, [623.5, 311.0], 2.5, [2.35, 27.3], [23.5..311.0, 336.0..623.5]);
    for (mode, lines, starts, group, [equalising, broad], picture) in [ntsc, pal] {
        let rig = captured(mode, &[], white, lines);
        for (half, widths) in pulses(&rig).enumerate() {
            let line = 1.0 + half as f64 / 2.0;
            let groups = starts.map(|start: f64| ((line - start).rem_euclid(lines as f64) / group) as u32);
            let expected = match groups[0].min(groups[1]) {
                0 | 2 => equalising,
                1 => broad,
                _ => 4.7 * (1.0 - 2.0 * line.fract()),
            };
            widths.iter().for_each(|&width| near(width, expected, 0.05));
            let lit = rig.wave(GREEN_Y, line as usize).at(20.0 + 64.0 * line.fract()) > 300.0;
            assert_eq!(lit, picture.iter().any(|lines| lines.contains(&line)), "{mode} line {line}");
        }
    }
}

#[test]
fn pal_burst_swings_and_is_blanked_as_bt470_says_for_nine_fields() {
    for mode in ["pal", "pal-nc"] {
        let rig = captured(mode, &[], white, 2813);
        for index in 0..2813 {
            let (frame, line) = (index / 625, index % 625 + 1);
            let blanked = match frame % 2 {
                0 => matches!(line, 1..=6 | 310..=318 | 622..),
                _ => matches!(line, 1..=5 | 311..=319 | 623..),
            };
            let (size, angle) = rig.burst(index + 1);
            near(size, if blanked { 0.0 } else { 120.0 }, 1.5);
            if !blanked {
                near_angle(angle, if index % 2 == 0 { 135.0 } else { -135.0 }, 1.0);
            }
            let clamped = rig.wave(CLAMP, index + 1).at(6.5) == 1.0;
            assert_eq!(clamped, matches!(line, 6..=310 | 319..=623), "CLAMP on line {line}");
        }
    }
}

#[test]
fn ntsc_burst_keeps_sch_at_zero_for_five_fields() {
    let rig = captured("ntsc", &[], white, 1313);
    for index in 0..1313 {
        let blanked = matches!(index % 525 + 1, 1..=9 | 264..=272);
        let (size, angle) = rig.burst(index + 1);
        near(size, if blanked { 0.0 } else { 114.0 }, 1.5);
        if !blanked {
            near_angle(angle, 180.0, 1.0);
        }
    }
}

/// Each pair of rows has a sine 50 kHz higher than the pair above.
fn sweep(row: usize, column: usize) -> u8 {
    (128.5 + 80.0 * (TAU * (row / 2) as f64 * 0.05 * column as f64 / 13.5).sin()) as u8
}

/// The loss in dB, from `size`, of `sweep`'s tone at `mhz`, measured `shift` cycles a clock higher.
fn loss(rig: &Rig, pin: crate::description::Pin, mhz: f64, shift: f64, size: f64) -> f64 {
    20.0 * (size / rig.wave(pin, 23 + (mhz * 20.0).round() as usize).tone(mhz / US + shift, 15.0..58.0).0).log10()
}

#[test]
fn luma_is_flat_to_5_5_mhz() {
    let rig = captured("pal", &[], |_, row, column| [sweep(row, column), 128, 128], 140);
    for mhz in [0.5, 1.0, 2.0, 3.0, 4.0, 4.8, 5.5] {
        near(loss(&rig, CVBS1, mhz, 0.0, 160.0 * 280.0 / 219.0), 0.0, 0.15);
        assert!(loss(&rig, CVBS1, mhz, (13.5 - 2.0 * mhz) / US, 160.0 * 280.0 / 219.0) > 37.0, "image of {mhz} MHz");
    }
}

#[test]
fn chroma_has_both_bandwidths() {
    let [narrow, wide] = [0, 1]
        .map(|wide| captured("ntsc-yc", &[("CHRBW", wide)], |_, row, column| [128, sweep(row, column), 128], 100));
    // Each sideband has half of U.
    let (carrier, size) = (227.5 / 1716.0, 80.0 * 264.0 * 0.492111 * 1.772 / 224.0);
    near(loss(&narrow, RED_C, 0.65, carrier, size), 3.0, 0.3);
    assert!((0.0..2.0).contains(&loss(&wide, RED_C, 1.3, carrier, size)));
    assert!(loss(&wide, RED_C, 3.6, carrier, size) > 20.0);
}

#[test]
fn luma_chroma_and_rgb_edges_coincide() {
    // Pixel 360 is midway through an edge in both luma and Cb.
    let paint = |_, _, column: usize| [[60, 128, 128], [120, 168, 128], [180, 208, 128]][column.clamp(359, 361) - 359];
    for (wide, delay) in [(0, 0), (1, 0), (1, 1)] {
        let rig = captured("pal-yc", &[("CHRBW", wide), ("YCDELAY", delay)], paint, 42);
        let place = (264.0 + 720.0) / US;
        let luma = rig.wave(GREEN_Y, 40);
        near(luma.crossing((luma.at(30.0) + luma.at(45.0)) / 2.0, place), place + f64::from(delay) / US, 0.003);
        // Successive lines are a quarter cycle apart, so two give the envelope.
        let [a, b] = [40, 41].map(|line| rig.wave(RED_C, line).0);
        let size = super::probe::Wave(a.iter().zip(b).map(|(a, b)| f64::hypot(a - 256.0, b - 256.0)).collect());
        near(size.crossing(size.mean(40.0..50.0) / 2.0, place), place, 0.01);
    }
    let blue = captured("pal", &[], paint, 40).wave(BLUE_CVBS2, 40);
    near(blue.crossing((blue.at(30.0) + blue.at(45.0)) / 2.0, 36.0), (264.0 + 720.0) / US, 0.003);
}

#[test]
fn every_mode_gives_its_standard_and_locks_within_a_frame() {
    for mode in (CHIP.modes)() {
        let mut rig = Rig::new(white).mode(&mode.name);
        let (locking, output) = (rig.capture(24), rig.chip.output());
        assert_eq!(output.standard, mode.standard);
        assert!(locking < (output.line_clocks * output.frame_lines) as usize, "{}: {locking}", mode.name);
        near_angle(rig.burst(11).1, if mode.height == 480 { 180.0 } else { 135.0 }, 1.5);
    }
}
