//! The control pins, the commands on VSYNC, and the registers that override both.

use super::rig::{Rig, hertz, lit, white};
use crate::chips::ait1168::pins::{
    ADC_PHASE, BLANK, CHROMA, COMPOSITE, CVID_ON, CVIDEN, FIL, LUMA, PHASE, PLL_SETUP, POSD, POSR, PWRDN, SVID_ON,
    SVIDEN, TVSTD0, VSCOM,
};

const MODE: &str = "ntsc-640-over";
/// The encoder control register with nothing asked for.
const PLAIN: u8 = 0x28;

fn press_fil(rig: &mut Rig) -> u8 {
    // Datasheet, "Operating Conditions": 50 ns.
    rig.hold(FIL, 1).run(2);
    rig.hold(FIL, 0).run(8);
    rig.chip.register(0x09) >> 3 & 3
}

#[test]
fn fil_steps_through_the_filters_and_bars_unless_vscom_is_high() {
    let mut rig = Rig::locked(MODE, white());
    assert_eq!(press_fil(&mut rig), 0);
    rig.hold(VSCOM, 0).run(4);
    let steps = [(); 4].map(|()| (press_fil(&mut rig), rig.shows()));
    assert_eq!(steps, [(1, "white"), (2, "white"), (3, "bars"), (0, "white")]);
}

#[test]
fn thirteen_lines_of_vsync_blank_the_screen_and_keep_the_mode() {
    let mut rig = Rig::locked("pal-640-over", white());
    // 8 is no command.
    for (width, shown) in [(13, "blue"), (8, "blue"), (4, "white"), (8, "white")] {
        rig.option("vsync_lines", width).seek(100);
        assert_eq!((rig.seek(200).shows(), rig.divider()), (shown, 864), "{width}");
    }
    assert_eq!(rig.option("vsync_lines", 13).hold(VSCOM, 0).seek(1).seek(1).shows(), "white");
}

#[test]
fn a_written_register_overrides_its_pins_until_reset() {
    let mut rig = Rig::locked(MODE, white());
    assert_eq!(rig.hold(BLANK, 1).shows(), "blue");
    assert_eq!(rig.write(0x08, PLAIN).shows(), "white");
    assert_eq!(rig.hold(BLANK, 0).write(0x08, PLAIN | 0x40).shows(), "blue");
    assert_eq!(rig.write(0x08, PLAIN | 0x80).shows(), "bars");
    assert_eq!(rig.write(0x08, PLAIN).write(0x09, 0x02).shows(), "bars");
    assert_eq!(rig.write(0x09, 0x04).shows(), "nothing");
    assert_eq!(rig.hold(PWRDN, 0).write(0x09, 0x08).hold(VSCOM, 0).shows(), "white");
    assert_eq!(press_fil(&mut rig), 1);
    rig.reset();
    assert_eq!(rig.hold(BLANK, 1).lock().shows(), "nothing");
    assert_eq!(rig.hold(PWRDN, 1).shows(), "blue");
}

#[test]
fn the_input_register_fixes_the_mode() {
    let mut rig = Rig::locked("pal-640-under", white());
    for (code, clocks) in (0..).zip([800, 800, 784, 880, 864, 944, 944, 1000]) {
        rig.write(0x09, code << 5).run(1_300_000);
        assert_eq!(rig.divider(), clocks, "mode {code}");
    }
}

#[test]
fn ntsc_j_comes_from_the_pin_or_from_the_later_of_two_registers() {
    let black = |rig: &mut Rig| LUMA.get(rig.seek(150).line()[800]);
    let mut rig = Rig::locked(MODE, Box::new(|_, _| [0; 3]));
    // 7.5 IRE is 42 codes.
    assert_eq!([black(&mut rig), black(rig.hold(TVSTD0, 0))], [282, 240]);
    assert_eq!([black(rig.write(0x0D, 0x16)), black(rig.write(0x08, PLAIN | 0x10))], [282, 240]);
    assert_eq!([black(rig.write(0x08, PLAIN)), black(rig.hold(TVSTD0, 1).write(0x0D, 0x14))], [282, 240]);
    assert_eq!(black(Rig::locked("pal-640-over", Box::new(|_, _| [0; 3])).hold(TVSTD0, 0)), 251);
}

/// Pixels right and lines down that `change` moves a small picture.
fn moved(rig: &mut Rig, change: impl FnOnce(&mut Rig)) -> [i32; 2] {
    let before = lit(&rig.seek(1).frame());
    change(rig);
    let after = lit(&rig.seek(200).seek(1).frame());
    [(after[0].1 - before[0].1) / 2.0, after[1].1 - before[1].1].map(|shift| shift.round() as i32)
}

fn patch() -> Rig {
    Rig::locked(
        MODE,
        Box::new(|row, column| [255 * u8::from((150..330).contains(&row) && (200..440).contains(&column)); 3]),
    )
}

#[test]
fn the_position_pins_move_four_a_frame_and_come_round_after_64() {
    let mut rig = patch();
    let press = |pin, frames: usize| {
        move |rig: &mut Rig| {
            rig.seek(100).hold(pin, 1).run(frames * 800 * 525);
            rig.hold(pin, 0);
        }
    };
    assert_eq!(moved(&mut rig, press(POSR, 7)), [28, 0]);
    assert_eq!(moved(&mut rig, press(POSR, 1)), [-60, 0]);
    assert_eq!(moved(&mut rig, press(POSD, 3)), [0, 12]);
    assert_eq!(moved(&mut rig, press(POSD, 16)), [0, 0]);
    rig.write(0x06, 0x84).write(0x07, 0x74).seek(1);
    assert_eq!([moved(&mut rig, press(POSR, 2)), moved(&mut rig, press(POSD, 2))], [[0, 0]; 2]);
}

#[test]
fn adding_to_a_position_register_moves_the_picture_left_or_up() {
    let mut rig = patch();
    assert_eq!(moved(&mut rig, |rig| _ = rig.write(0x06, 0x84 + 5)), [-10, 0]);
    assert_eq!(moved(&mut rig, |rig| _ = rig.write(0x06, 0x84 - 10)), [30, 0]);
    assert_eq!(moved(&mut rig, |rig| _ = rig.write(0x07, 0x74 + 15)), [0, -15]);
    assert_eq!(moved(&mut rig, |rig| _ = rig.write(0x07, 0x74 - 6)), [0, 21]);
}

#[test]
fn each_enable_powers_its_own_dacs() {
    let mut rig = Rig::locked(MODE, white());
    for enables in 0..4 {
        let [composite, s_video] = [enables & 1, enables >> 1];
        let word = rig.hold(CVIDEN, composite).hold(SVIDEN, s_video).seek(150).line()[800];
        let found = [COMPOSITE, CVID_ON, LUMA, CHROMA, SVID_ON].map(|pin| pin.get(word));
        assert_eq!(found, [800 * composite, composite, 800 * s_video, 512 * s_video, s_video]);
    }
}

#[test]
fn uv_sel_swaps_the_colour_differences() {
    let peak =
        |rig: &mut Rig| rig.seek(150).line()[600..1000].iter().map(|&word| CHROMA.get(word)).max().unwrap() - 512;
    let mut rig = Rig::locked(MODE, Box::new(|_, _| [0, 0, 255]));
    // Blue's Cb of 0.5 and Cr of -0.081 give 0.447 of the 518 codes to white, and 0.619 when swapped.
    for (register, value, due) in [(0x08, PLAIN, 232), (0x08, 0x20, 321), (0x0D, 0x16, 232), (0x0D, 0x12, 321)] {
        assert!(peak(rig.write(register, value)).abs_diff(due) < 4, "{register:#x} {value:#x}");
    }
}

#[test]
fn the_subcarrier_is_the_word_times_the_crystal() {
    // Datasheet, "Fsc Freq. Control Registers". The defaults are not written.
    let cases = [
        ("ntsc-800-under", 27_000_000, 0x21_F07B),
        ("pal-640-over", 27_000_810, 0x2A_098A),
        ("ntsc-640-under", 14_318_182, 0x3F_FFFF),
        ("pal-800-under", 14_318_182, 0x4F_4531_u32),
    ];
    for (mode, crystal, word) in cases {
        let mut rig = Rig::new(mode, white());
        rig.option("crystal_hz", crystal).write(0x08, PLAIN | 0x04);
        if crystal < 20_000_000 {
            (3..).zip(&word.to_be_bytes()[1..]).for_each(|(register, &byte)| _ = rig.write(register, byte));
        }
        let codes: Vec<f64> = rig.lock().run(4_000_000).iter().map(|&word| CHROMA.get(word) as f64 - 511.5).collect();
        let rising = codes.windows(2).zip(0..).filter(|(pair, _)| pair[0] < 0.0 && pair[1] > 0.0);
        let times: Vec<f64> = rising.map(|(pair, at)| f64::from(at) + pair[0] / (pair[0] - pair[1])).collect();
        let found = (times.len() - 1) as f64 / (times[times.len() - 1] - times[0]) * hertz(rig.board.clock(0));
        assert!((found - f64::from(word) * crystal as f64 / 16_777_216.0).abs() < 2.0, "{mode}: {found}");
    }
}

#[test]
fn the_pll_and_phase_settings_reach_the_analog_side() {
    let mut rig = Rig::new(MODE, white());
    assert_eq!([0, 1].map(|level| ADC_PHASE.get(rig.hold(PHASE, level).run(4)[3])), [0, 1]);
    let word = rig.write(0x0D, 0x16).write(0x0B, 0b1010_1111).write(0x0C, 0x58).run(1)[0];
    assert_eq!((ADC_PHASE.get(word), PLL_SETUP.get(word), rig.divider()), (0, 0b10_1011, 858));
    assert_eq!(hertz(rig.board.clock(0)), 27e6);
}
