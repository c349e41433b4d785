//! The serial interface, status, resets, auto-configuration, the clock and sleep.

use super::probe::*;
use crate::chips::bt868::CHIP;
use crate::chips::bt868::pins::{BY_PLL, CLKO_OE, EN_ASYNC, EN_XCLK, ENABLES, MODE2X, PLL, SLEEP};
use crate::description::{BoardConfig, Hertz, Modeline, Standard};

fn field(rig: &Rig, name: &str) -> u32 {
    CHIP.fields.iter().find(|field| field.name == name).unwrap().get(|address| rig.chip.register(address))
}

fn with_options(options: &[(&str, i64)]) -> Rig {
    fitted(white, options, BoardConfig::default())
}

#[test]
fn answers_at_either_address_with_its_id() {
    let mut rig = rig(white);
    // Datasheet 3.7.1: the controller's acknowledge is ignored, so SDA stays high after one byte.
    assert_eq!(rig.transfer(&[], 2), Some(vec![0x01, 0xFF]));
    rig.select(true);
    assert_eq!(rig.transfer(&[], 1), None);
    rig.address = 0x45;
    assert_eq!([status(&mut rig, 0), status(&mut rig, 3)], [0x01, 0]);
    assert_eq!(status(&mut with_options(&[("bt869", 1)]), 0), 0x21);
}

#[test]
fn writes_step_by_two_and_unknown_ones_are_ignored() {
    let mut rig = rig(white);
    rig.transfer(&[0xA4, 1, 2, 3], 0).unwrap();
    assert_eq!(["SYNC_AMP", "BST_AMP", "MCR"].map(|name| field(&rig, name)), [1, 2, 3]);
    let all = |rig: &Rig| (0..=255).map(|address| rig.chip.register(address)).collect::<Vec<_>>();
    let before = all(&rig);
    for address in [0x00, 0x6C, 0xA5, 0xD8, 0xFE] {
        rig.transfer(&[address, 0x7F], 0).unwrap();
    }
    assert_eq!(all(&rig), before);
}

#[test]
fn each_auto_configuration_is_a_whole_raster_at_its_printed_clock() {
    // Tables 1-5 and 1-6: CLKO, and the picture's size.
    let printed = [(28.195_793, 640, 480), (29.500_008, 640, 480), (38.769_241, 800, 600), (36.0, 800, 600)];
    let mut rig = rig(white);
    for config in (0..8).rev() {
        rig.transfer(&[0xB8, config as u8], 0).unwrap();
        let (megahertz, width, height) = printed[config % 4];
        let (lines, subcarrier) = if config % 2 == 0 { (525, 3.579_545_45) } else { (625, 4.433_618_75) };
        let get = |name| field(&rig, name);
        near(microsecond(&rig), megahertz, 1e-6);
        near(f64::from(get("MSC")) / 2_f64.powi(32) * megahertz, subcarrier, 2e-6);
        assert_eq!([get("H_ACTIVE"), get("V_ACTIVEI")], [width, height]);
        assert_eq!(2 * get("H_CLKI") * get("V_LINESI"), get("H_CLKO") * lines);
        near(f64::from(get("V_SCALE")), 4096.0 * (f64::from(2 * get("V_LINESI")) / f64::from(lines) - 1.0), 0.5);
    }
}

#[test]
fn busy_lasts_512_clocks_and_refuses_writes() {
    let mut rig = rig(white).with(&[("ESTATUS", 2)]);
    rig.half_period = 16;
    // The next byte of a transfer lands 288 clocks later, and a status read after a repeated START 400.
    rig.transfer(&[0xB8, 1, 0x10], 0).unwrap();
    assert_eq!(field(&rig, "DACOFF"), 0);
    rig.run(512);
    let read = [rig.transfer(&[0xB8, 1], 1), rig.transfer(&[], 1)];
    assert_eq!(read.map(|bytes| bytes.unwrap()[0] & 1), [1, 0]);
}

#[test]
fn resets_load_mode_0_or_by_the_pal_pin_or_config() {
    for (pal, config, h_clko) in [(0, 0, 1792), (1, 0, 1888), (1, 2, 2464)] {
        let mut rig = with_options(&[("pal", pal)]);
        assert_eq!(field(&rig, "H_CLKO"), [1792, 1888][pal as usize]);
        assert_eq!(status(&mut rig, 2), 0x10 | (pal as u8) << 1);
        let rig = rig.with(&[("CONFIG", config), ("EN_OUT", 1), ("HSYNWIDTH", 9), ("H_CLKO", 5), ("SRESET", 1)]);
        assert_eq!(["H_CLKO", "EN_OUT", "HSYNWIDTH", "SRESET"].map(|name| field(&rig, name)), [h_clko, 0, 2, 0]);
    }
    assert_eq!(with_options(&[("pal", 1)]).with(&[("CONFIG", 0)]).chip.output().standard, Standard::PalM);
}

#[test]
fn pins_choose_the_configuration_only_while_they_carry_no_pixels() {
    let mut rig = with_options(&[("config_pins", 3)]).with(&[("EN_PINCFG", 1)]);
    rig.run(600);
    assert_eq!([field(&rig, "CONFIG"), field(&rig, "H_CLKO")], [3, 2304]);
    let mut rig = rig.with(&[("IN_MODE", 3)]);
    rig.run(600);
    assert_eq!(field(&rig, "CONFIG"), 3);
}

#[test]
fn loads_are_checked_at_reset_and_on_request_with_a_pulse_of_two_clocks() {
    let mut rig = with_options(&[("load_a", 0)]);
    assert_eq!(status(&mut rig, 1) >> 5, 0b011);
    rig.board.reconfigure(&BoardConfig { options: vec![1, 0, 0], ..BoardConfig::default() });
    assert_eq!(status(&mut rig, 1) >> 5, 0b011);
    let start = rig.outputs.len();
    rig.set("CHECK_STAT", 1);
    assert_eq!(status(&mut rig, 1) >> 5, 0b100);
    let pulse = rig.outputs[start..].iter().filter(|&&word| DAC_B.get(word) > 600).collect::<Vec<_>>();
    assert_eq!(pulse.len(), 2);
    near(DAC_B.get(*pulse[0]) as f64 * MILLIVOLTS, 1235.0 * 2.0 / 3.0, 1.0);
}

#[test]
fn status_counts_the_fields_of_the_colour_sequence() {
    for (mode, lines, sequence) in [("ntsc", 525, 4), ("pal", 625, 8)] {
        let mut rig = rig(white).mode(mode);
        for count in 0..9 {
            assert_eq!(status(&mut rig, 1) & 7, count % sequence);
            rig.forget();
            rig.run(lines * rig.chip.output().line_clocks as usize / 2);
        }
    }
}

#[test]
fn clock_switch_follows_its_bits() {
    let modeline =
        Modeline { clock: Hertz::new(25_000_000, 1), horizontal: [640, 656, 658, 784], vertical: [480, 520, 525, 600] };
    let mut rig = fitted(white, &[], BoardConfig { modeline: Some(modeline), ..BoardConfig::default() });
    rig.set("EN_OUT", 1);
    // A field, its value and pin, and then the clock and whether CLKO is driven.
    let steps = [
        ("PLL_FRACT", 0, None, 27.0, 1),
        ("PLL_INT", 32, None, 72.0, 1),
        ("MODE2X", 1, Some(MODE2X), 36.0, 1),
        ("EN_ASYNC", 1, Some(EN_ASYNC), 36.0, 1),
        ("EN_XCLK", 1, Some(EN_XCLK), 25.0, 0),
        ("MODE2X", 0, Some(MODE2X), 25.0, 0),
        ("BY_PLL", 1, Some(BY_PLL), 13.5, 1),
    ];
    for (name, value, pin, megahertz, driven) in steps {
        rig.set(name, value);
        let word = *rig.outputs.last().unwrap();
        assert_eq!((microsecond(&rig), CLKO_OE.get(word)), (megahertz, driven), "{name}");
        assert!(pin.is_none_or(|pin| pin.get(word) == u64::from(value)), "{name}");
    }
    assert_eq!(PLL.get(*rig.outputs.last().unwrap()), 32 << 16);
    assert_eq!(status(&mut rig.with(&[("PLL_INT", 0)]), 2) & 0x10, 0);
}

#[test]
fn sleep_stops_the_outputs_and_the_bus_but_keeps_the_registers() {
    let mut rig = rig(white).mode("pal-800x600");
    rig.hold(SLEEP, true, 4);
    let start = rig.outputs.len();
    assert_eq!(rig.transfer(&[0xAC, 0], 0), None);
    assert!(rig.outputs[start..].iter().all(|word| word & (DAC_A.mask() | DAC_C.mask() | ENABLES) == 0));
    rig.hold(SLEEP, false, 3000);
    assert_eq!([field(&rig, "MY"), status(&mut rig, 0).into()], [140, 1]);
    assert_eq!(rig.outputs.last().unwrap() & ENABLES, ENABLES);
}
