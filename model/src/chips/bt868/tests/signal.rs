//! Sync, burst, levels and colour.

use super::probe::*;

/// NTSC's subcarrier in auto-configuration 0, in cycles a clock.
const NTSC: f64 = 227.5 / 1792.0;

#[test]
fn line_timing_and_levels_meet_tables_1_8_and_a_1() {
    // Sync and white in mV; the burst's start and end, and the picture's centre, in us; the sync edge in ns.
    let (ntsc, pal) = ([286.0, 714.0, 5.3, 7.82, 35.667, 140.0], [300.0, 700.0, 5.6, 7.85, 36.407, 240.0]);
    for (mode, due) in [("ntsc", ntsc), ("pal", pal), ("ntsc-800x600", ntsc), ("pal-800x600", pal)] {
        let rig = glimpse(mode, &[&[("OUT_MUXB", 1), ("OUT_MUXC", 2)]], white, 61);
        let (luma, chroma, us) = (line(&rig, DAC_B, 60), line(&rig, DAC_C, 60), microsecond(&rig));
        let (tip, blank, peak) = (luma.0[50], luma.0[270], luma.0[1000]);
        near((blank - tip) * MILLIVOLTS, due[0], 1.0);
        near((peak - blank) * MILLIVOLTS, due[1], 3.5);
        let end = f64::from(rig.chip.output().line_clocks);
        near(luma.pass((tip + blank) / 2.0, end), end, 0.1);
        near(luma.pass((tip + blank) / 2.0, 100.0) / us, 4.7, 0.03);
        near(luma.rise(tip, blank, 100.0) / us * 1e3, due[5], 12.0);
        let picture = luma.passes((blank + peak) / 2.0);
        near((picture[0] + picture[1]) / 2.0 / us, due[4], 0.04);
        let burst = chroma.passes(512.0 + 40.0);
        near(burst[0] / us, due[2], 0.25);
        near(burst[burst.len() - 1] / us, due[3], 0.25);
    }
}

#[test]
fn edges_and_sch_hold_at_every_clock() {
    for h_clko in (1576..2560).step_by(82) {
        let msc = (227.5 / f64::from(h_clko) * 2_f64.powi(32)).round() as u32;
        let rig = glimpse("ntsc", &[&[("H_CLKO", h_clko), ("MSC", msc)]], white, 11);
        let (luma, ns) = (line(&rig, DAC_B, 10), 63_555.6 / f64::from(h_clko));
        near(luma.rise(16.0, 245.0, 132.0) * ns, 143.0, 12.0);
        // SMPTE 170M: on line 10 of field 1, the extended burst rises through zero at 0H.
        let (frequency, zero_h) = (227.5 / f64::from(h_clko), luma.pass(130.5, h_clko.into()) - f64::from(h_clko));
        near(line(&rig, DAC_C, 10).phasor(frequency, 164..212).1 + 360.0 * frequency * zero_h, 0.0, 3.0);
    }
}

#[test]
fn every_half_line_has_the_standards_pulse() {
    // The half lines, from the start of line 1, at which each field's broad pulses start; and the pulses in a group.
    let rasters = [
        ("ntsc-slave", [6, 531], 6),
        ("pal-slave", [0, 625], 5),
        ("pal-n", [0, 625], 6),
        ("ntsc-ni", [6, 530], 6),
        ("pal-ni", [0, 624], 5),
    ];
    for (mode, starts, group) in rasters {
        let field = starts[1] - starts[0];
        let rig = captured(mode, &[&[("V_BLANKO", 1), ("V_ACTIVEO", 400), ("ECBAR", 1)]], white, field as usize);
        let half_clocks = rig.chip.output().line_clocks as usize / 2;
        for (half, words) in (0_i32..).zip(rig.outputs.chunks(half_clocks)) {
            let width = words[1..].iter().take_while(|&&word| DAC_B.get(word) < 131).count() as f64 + 0.5;
            let since = (half - starts[0]).rem_euclid(field);
            let due = match since {
                _ if since < group => half_clocks as f64 / microsecond(&rig) - 4.7,
                _ if since < 2 * group || since >= field - group => 2.35,
                _ => 4.7 * f64::from(1 - half % 2),
            };
            near(width / microsecond(&rig), due, 0.05);
            let in_sync = since < 2 * group || since >= field - group;
            assert!(
                !in_sync || words.iter().all(|&word| DAC_B.get(word) <= 256),
                "{mode}: picture in half line {half}"
            );
        }
    }
}

#[test]
fn pal_burst_swings_and_is_blanked_as_bt470_says_for_nine_fields() {
    let rig = captured("pal-slave", &[], white, 2813);
    for index in 0..2812 {
        let (number, frame) = (index % 625 + 1, index / 625);
        let (size, degrees) = line(&rig, DAC_C, index + 1).phasor(283.7516 / 1888.0, 176..222);
        let blanked = if frame % 2 == 0 { [1..=6, 310..=318, 622..=625] } else { [1..=5, 311..=319, 623..=625] };
        if blanked.iter().any(|lines| lines.contains(&number)) {
            assert_eq!(size, 0.0, "line {number}");
        } else {
            // The DAC loses 3.7% at the subcarrier.
            near(2.0 * size * MILLIVOLTS * 0.9633, 300.0, 3.0);
            let swing = if (number + frame) % 2 == 1 { 135.0 } else { -135.0 };
            near(wrapped(degrees - 360.0 * 283.7516 * index as f64 - swing), 0.0, 1.0);
        }
    }
}

#[test]
fn bars_follow_the_encoding_equations_from_the_pins_and_from_within() {
    for (inside, paint) in [(0, bars as Paint), (1, noise)] {
        let rig = glimpse("ntsc", &[HIGH, &[("ECBAR", inside)]], paint, 31);
        let composite = line(&rig, DAC_A, 30);
        for index in 0..8 {
            let [y, u, v] = differences(bars(0, 0, 80 * index));
            let (u, v) = (0.492_111 * u, 0.877_283 * v);
            near((composite.level(bar(index)) - 245.0) * MILLIVOLTS, 53.6 + 660.7 * y, 3.0);
            let (size, degrees) = composite.phasor(NTSC, bar(index));
            near(size * MILLIVOLTS * 0.9737, 660.7 * u.hypot(v), 3.5);
            // The subcarrier is inverted on line 30.
            near(
                if (1..7).contains(&index) { wrapped(degrees - 180.0 - v.atan2(u).to_degrees()) } else { 0.0 },
                0.0,
                0.7,
            );
        }
    }
}

#[test]
fn phase_off_turns_the_subcarrier_and_dis_screset_lets_it_drift() {
    let burst = |rig: &Rig, number| line(rig, DAC_C, number).phasor(NTSC, 164..212).1;
    near(burst(&glimpse("ntsc", &[&[("PHASE_OFF", 48)]], white, 11), 10), 67.5, 0.5);
    for (disabled, drift) in [(0, 0.0), (1, 90.0)] {
        // A quarter of a cycle too many in four fields.
        let fields = [("MSC", 0x2080_0000 + (1 << 30) / (1050 * 1792)), ("DIS_SCRESET", disabled)];
        let rig = glimpse("ntsc", &[&fields], white, 1061);
        near(burst(&rig, 1060) - burst(&rig, 10), drift, 0.5);
    }
}

#[test]
fn sync_and_burst_override_a_picture_that_is_too_wide() {
    let rig = glimpse("ntsc", &[HIGH, &[("H_BLANKO", 60), ("H_ACTIVE", 1000), ("ECBAR", 1)]], white, 31);
    let (luma, blank) = (line(&rig, DAC_B, 30), line(&rig, DAC_B, 15));
    assert_eq!(luma.0[..224 + 8], blank.0[..224 + 8]);
    assert!(luma.0[260] > 800.0);
    near((1792.0 - luma.pass((245.0 + luma.0[1700]) / 2.0, 1750.0)) / microsecond(&rig), 1.5, 0.05);
}
