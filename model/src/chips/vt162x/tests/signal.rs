//! The subcarrier, the DACs' configurations, the sync pins, power-down and the test registers.

use std::f64::consts::TAU;

use super::probe::{LEFT, NTSC, PAL, Screen, Settings, VT1621, VT1622, board, frame, noise, output, plain};
use crate::description::Chip;

/// The size and the angle in degrees of a stretch of `NTSC`'s chroma, against a subcarrier that starts at 0H.
fn phasor(chroma: &[i32], from: usize, clocks: usize) -> (f64, f64) {
    let part = |wave: fn(f64) -> f64| {
        (from..from + clocks).map(|t| f64::from(chroma[t]) * wave(TAU * 227.5 / 1680.0 * t as f64)).sum::<f64>()
    };
    let (u, v) = (part(f64::sin), part(f64::cos));
    (2.0 * u.hypot(v) / clocks as f64, v.atan2(u).to_degrees().rem_euclid(360.0))
}

/// The burst's phasor and the picture's, for a red picture.
fn red(chip: &'static Chip, settings: Settings) -> [(f64, f64); 2] {
    let chroma = Screen::of(chip, &mut plain(chip, |_, _| [191, 0, 0]).with(settings), 61).chroma(61);
    [phasor(&chroma, 150, 48), phasor(&chroma, LEFT + 100, 960)]
}

#[test]
fn hue_turns_the_picture_and_sc_phase_the_burst_too() {
    for chip in [VT1621, VT1622] {
        // SMPTE 170M has the burst at 180 degrees and red at 103.5. A step is a 2048th of a cycle.
        for (settings, due) in
            [(&[][..], [180.0, 103.5]), (&[("HUE_ADJ", 1280)], [180.0, 328.5]), (&[("SC_PHASE", 256)], [225.0, 148.5])]
        {
            let found = red(chip, settings).map(|(_, angle)| angle);
            assert!((0..2).all(|part| (found[part] - due[part]).abs() < 1.5), "{settings:?}: {found:?}");
        }
    }
}

#[test]
fn the_amplitudes_scale_the_burst_and_each_axis() {
    for chip in [VT1621, VT1622] {
        let [burst, v] = red(chip, &[("BURST_AMP", 60), ("CB_GAIN", 0), ("CR_GAIN", 120)]);
        let [half_burst, half_v] = red(chip, &[("BURST_AMP", 30), ("CB_GAIN", 0), ("CR_GAIN", 60)]);
        assert!((burst.0 / half_burst.0 - 2.0).abs() < 0.06 && (v.0 / half_v.0 - 2.0).abs() < 0.03);
        assert!((v.1 - 90.0).abs() < 1.0 && (red(chip, &[("CR_GAIN", 0)])[1].1 - 180.0).abs() < 1.0);
    }
}

#[test]
fn the_vt1622s_chroma_filters_have_their_own_gains() {
    let size = |cbw| red(VT1622, &[("FIL_PASS", 0), ("CBW", cbw)])[1].0;
    for (cbw, due) in [(0, 131.0), (1, 138.0), (2, 128.0)] {
        assert!((128.0 * size(cbw) / size(7) - due).abs() < 0.7, "{cbw}");
    }
}

#[test]
fn in_pal_the_vt1621s_cr_gain_scales_both_axes() {
    let blue = |settings: Settings| {
        let mut rig = board(VT1621, &[], |_, _| [0, 0, 191]).mode(PAL).with(settings);
        Screen::of(VT1621, &mut rig, 100).chroma(100)[600..1200].iter().copied().max().unwrap()
    };
    assert_eq!(blue(&[("CB_GAIN", 255)]), blue(&[("CB_GAIN", 0)]));
    assert!((blue(&[("CR_GAIN", 160)]) - 2 * blue(&[("CR_GAIN", 80)])).abs() <= 2 && blue(&[]) > 80);
}

#[test]
fn the_subcarrier_restarts_every_two_lines_every_eight_fields_or_with_each_frame() {
    for (mode, crawl, period) in [(NTSC, 0, 2), (NTSC, 1, 525), (PAL, 0, 2500), (PAL, 1, 625)] {
        // A step that never comes round by itself.
        let settings = [("FSCI", 0x2345_6789), ("DOT_CRAWL", crawl)];
        let screen = Screen::of(VT1622, &mut board(VT1622, &[], noise).mode(mode).with(&settings), 2 * period + 120);
        // PAL's switch takes two frames to come round.
        let again = if period == 625 { 2 * period } else { period };
        let burst = |line: usize| screen.chroma(line)[150..190].to_vec();
        assert_eq!(burst(101), burst(101 + again), "{mode} {crawl}");
        assert!((1..again.min(16)).all(|lines| burst(101) != burst(101 + lines)), "{mode} {crawl}");
        assert!(again < 2500 || burst(101) != burst(101 + 1250));
    }
}

#[test]
fn auto_adjust_turns_a_step_for_the_crystal_into_one_for_the_tv_clock() {
    // The datasheet's formula gives 2^32 / 4 for the crystal, and 2^32 x 455 / (2 x 1680) for this line.
    for settings in [&[][..], &[("FSCI_FINE_TUNE", 1), ("N", 97)]] {
        let mut rig = plain(VT1622, noise).with(&[("FSCI", 1 << 30), ("FSCI_ADJ_EN", 1)]).with(settings);
        rig.run(8000);
        assert_eq!(rig.get("A_FSCI"), 0x22AA_AAAA);
    }
    assert_eq!(plain(VT1622, noise).get("A_FSCI"), 0);
    let [_, (_, angle)] = red(VT1621, &[("FSCI", 1 << 30), ("FSCI_ADJ_EN", 1)]);
    assert!((angle - 103.5).abs() < 1.5);
}

#[test]
fn dacsel_gives_the_datasheets_four_configurations() {
    let dacs = |select| {
        let rig = board(VT1622, &[], |_, _| [255, 128, 0]).mode("ntsc-640x480-784x600-rgb");
        let screen = Screen::of(VT1622, &mut rig.with(&[("DACSEL", select), ("BLACK", 0)]), 60);
        [0, 1, 2, 3].map(|dac| screen.dac(dac, 60))
    };
    let ([cvbs, c, y, second], rgb, component) = (dacs(0), dacs(2), dacs(3));
    assert!(cvbs == second && (0..cvbs.len()).all(|t| (cvbs[t] - y[t] - c[t] + 512).abs() <= 1));
    assert!(dacs(1) == [y.clone(), c.clone(), y, c] && rgb[0] == cvbs && component[0] == cvbs);
    // 700 mV is 562 codes.
    let level = |dac: &Vec<i32>| dac[700] - dac[200];
    assert!(rgb[1..].iter().map(level).zip([562, 282, 0]).all(|(found, due)| (found - due).abs() < 8));
    assert!(level(&component[1]) > 100 && component[1][200] == 512 && level(&component[3]) < -100);
}

#[test]
fn each_component_carries_sync_if_it_is_asked_to() {
    for (dac, field) in [(1, "SYNC_R_PR"), (2, "SYNC_G"), (3, "SYNC_B_PB")] {
        let screen = Screen::of(VT1622, &mut plain(VT1622, noise).with(&[("DACSEL", 2), (field, 1)]), 20);
        // 286 mV is 230 codes.
        let depths = [1, 2, 3].map(|index| screen.dac(index, 20)[200] - screen.dac(index, 20)[60]);
        assert_eq!(depths, [1, 2, 3].map(|index| if index == dac { 230 } else { 0 }));
    }
}

#[test]
fn the_sync_pins_follow_the_sync_on_the_dacs() {
    let cases: [(_, _, Settings, _); 3] =
        [(VT1621, "csync", &[], 0), (VT1622, "cso", &[], 0), (VT1622, "cso", &[("CSO_HSOP", 1)], 1)];
    for (chip, name, settings, active) in cases {
        let screen = frame(chip, plain(chip, |_, _| [0; 3]), settings);
        let half = screen.dac(0, 20)[1000] / 2;
        for line in 1..=525 {
            let (pin, codes) = (screen.pin(output(chip, name), line), screen.dac(0, line));
            // They may differ on the clock of an edge, and the burst dips below half.
            let agree =
                |t: usize| (pin[t] == active) == (codes[t] < half) || pin[t] != pin[t - 1] || (130..220).contains(&t);
            assert!((1..1680).all(agree), "{name} on line {line}");
        }
    }
    let screen = frame(VT1622, plain(VT1622, noise), &[("CSO_HSO", 0), ("VSOP", 1)]);
    let high = |name, line| screen.pin(output(VT1622, name), line).iter().sum::<i32>();
    // HSO is 4.7 us on every line, and VSO spans the broad pulses.
    assert!((1..=525).all(|line| high("cso", line) == 1680 - 124));
    assert_eq!([3, 4, 6, 7, 266, 267, 269, 270].map(|line| high("vso", line)), [0, 1680, 1680, 0, 840, 1680, 840, 0]);
}

#[test]
fn pins_that_can_be_inputs_are_let_go() {
    for (chip, pin, field) in
        [(VT1621, "bco_oe", "DSEN"), (VT1621, "csync_oe", "CSYNC_DIR"), (VT1622, "cso_oe", "CSO_EN")]
    {
        let driven =
            |value| Screen::of(chip, &mut plain(chip, noise).with(&[(field, value)]), 1).pin(output(chip, pin), 1)[0];
        assert_eq!([0, 1].map(driven), [1, 0]);
    }
}

#[test]
fn power_down_stills_its_own_dacs_and_keeps_the_registers() {
    let vt1622 = [("PWRA", 1), ("PWRB", 2), ("PWRC", 4), ("PWRD", 8), ("PWRPLL", 15), ("RESET_N", 15)];
    for (chip, dacs, cases) in
        [(VT1622, 4, &vt1622[..]), (VT1621, 3, &[("PD_SVIDEO", 3), ("PD_CVBS", 4), ("RESET_N", 7)])]
    {
        for &(field, due) in cases {
            let mut rig = plain(chip, noise);
            let (usual, registers) = (rig.get(field), rig.transfer(&[0], 0x62));
            for (value, due) in [(1 - usual, due), (usual, 0)] {
                rig.set(field, value);
                rig.run(8000);
                rig.forget();
                rig.run(8000);
                let is_off = |dac: &usize| rig.outputs.iter().all(|&word| chip.outputs[*dac].get(word) == 0);
                assert_eq!((0..dacs).filter(is_off).map(|dac| 1 << dac).sum::<i32>(), due, "{field}");
            }
            assert_eq!(rig.transfer(&[0], 0x62), registers);
        }
    }
}

#[test]
fn the_vt1621s_dac_tests_give_ramps() {
    let screen = Screen::of(VT1621, &mut plain(VT1621, noise).with(&[("Y_DAC", 1), ("C_DAC", 2), ("CVBS_DAC", 3)]), 1);
    assert!((0..1600).all(|t| [0, 1, 2].map(|dac| screen.dac(dac, 1)[t] as usize) == [0, t % 512, 511 - t % 512]));
}

#[test]
fn the_vt1621s_test_port_works_only_in_test_mode() {
    for testmode in [0, 1] {
        let rig = || board(VT1621, &[("testmode", testmode)], noise).mode(NTSC).with(&[("PD_DIR", 7)]);
        let [pd, enables] = ["pd", "pd_oe"].map(|name| output(VT1621, name));
        let screen = Screen::of(VT1621, &mut rig().with(&[("ENC_TEST", 2)]), 60);
        assert_eq!(screen.pin(enables, 60)[0], 7 * testmode as i32);
        assert_eq!([screen.pin(pd, 60), screen.dac(1, 60)].map(|pin| pin == screen.dac(0, 60)), [testmode == 1; 2]);

        let mut rig = rig().with(&[("PAR_READ", 1), ("PAR_WRITE", 1)]);
        rig.transfer(&[0x1B], 0).unwrap();
        rig.run(4000);
        assert_eq!(pd.get(*rig.outputs.last().unwrap()), 2 * testmode as u64);
    }
}
