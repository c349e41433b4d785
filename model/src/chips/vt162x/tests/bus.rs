//! The serial bus, the register map, and load sensing.

use super::probe::{NTSC, VT1621, VT1622, board, noise};

#[test]
fn reset_gives_table_3s_values_and_the_version() {
    for (chip, set) in [(VT1622, &[(0x1B, 3)][..]), (VT1621, &[(0x13, 5), (0x14, 0x21), (0x15, 4), (0x1B, 2)])] {
        let mut due = vec![0; 0x70];
        set.iter().for_each(|&(address, value)| due[address] = value);
        assert_eq!(board(chip, &[], noise).transfer(&[0], 0x70).unwrap(), due);
    }
}

#[test]
#[rustfmt::skip]
fn reserved_and_read_only_bits_ignore_writes() {
    let vt1622 = [
        (0x01, 0x7F), (0x05, 0x5F), (0x0E, 0xDF), (0x0F, 0), (0x13, 0x3F), (0x15, 0x7F), (0x1B, 3), (0x1C, 0x0F),
        (0x24, 0x3F), (0x30, 0), (0x4D, 7), (0x52, 0x37), (0x54, 7), (0x58, 0x37), (0x5D, 0x5F), (0x60, 0x7F),
        (0x62, 3), (0x64, 0x0F), (0x67, 0xFF), (0x6C, 0),
    ];
    let vt1621 = [
        (0x01, 0x7F), (0x02, 0x3B), (0x03, 3), (0x04, 0x5B), (0x05, 0x5F), (0x0E, 0x0B), (0x0F, 0), (0x11, 0xE8),
        (0x12, 0x0F), (0x15, 0x3F), (0x1A, 0), (0x1B, 2), (0x1C, 0x0E), (0x24, 0x3F), (0x25, 0), (0x50, 7), (0x62, 0),
    ];
    for (chip, masks) in [(VT1622, &vt1622[..]), (VT1621, &vt1621)] {
        for &(address, mask) in masks {
            let mut rig = board(chip, &[], noise);
            rig.half_period = 400;
            rig.transfer(&[address, 0xFF], 0).unwrap();
            assert_eq!(rig.transfer(&[address], 1).unwrap(), [mask], "{} {address:#x}", chip.name);
        }
    }
}

#[test]
fn the_address_is_40h_or_with_the_vt1622s_pin_42h() {
    for (chip, pin, due) in [(VT1621, false, 0x20), (VT1622, false, 0x20), (VT1622, true, 0x21)] {
        let mut rig = board(chip, &[], noise);
        if pin {
            rig.select(true);
        }
        let answers = |address: &u8| {
            rig.address = *address;
            rig.transfer(&[0x1B], 0).is_some()
        };
        assert_eq!((0..0x80).filter(answers).collect::<Vec<_>>(), [due]);
    }
}

#[test]
fn a_pulse_of_sense_finds_the_dacs_that_have_a_load() {
    // What drivers take for nothing, composite, S-video, both, component and RGB.
    let vt1622 = [(0, 0xF), (0b1000, 7), (0b0110, 9), (0b1110, 1), (0b0111, 8), (0b1111, 0)];
    for (chip, cases) in [(VT1622, &vt1622[..]), (VT1621, &[(0, 7), (0b001, 6), (0b110, 1)])] {
        for &(loads, status) in cases {
            let mut rig = board(chip, &[("loads", loads)], noise).with(&[("SENSE", 1)]);
            assert_eq!(rig.transfer(&[0x0F], 1).unwrap(), [0]);
            assert_eq!(rig.with(&[("SENSE", 0)]).transfer(&[0x0F], 1).unwrap(), [status]);
        }
    }
}

#[test]
fn autosense_looks_once_a_frame_and_a_dac_that_is_off_finds_nothing() {
    let mut rig = board(VT1622, &[("loads", 0b1110)], noise).mode(NTSC);
    rig.capture(0);
    rig.run(20 * 1680);
    let mut rig = rig.with(&[("PWRA", 1), ("AUTOSENSE", 1)]);
    rig.run(400 * 1680);
    assert_eq!(rig.transfer(&[0x0F], 1).unwrap(), [0]);
    rig.run(125 * 1680);
    assert_eq!(rig.transfer(&[0x0F], 1).unwrap(), [0b1001]);
}
