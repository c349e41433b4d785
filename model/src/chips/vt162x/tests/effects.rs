//! Every field that can be written changes something that a board can see.

use super::probe::{BT656, NTSC, PAL, Settings, VT1621, VT1622, board, noise};
use crate::chips::vt162x::pins::{CONFIG_DATA, SBD_PULL};
use crate::description::{Access, Chip, Hertz};

#[derive(PartialEq)]
struct Seen {
    /// Digests of the configuration port, and of every other output but the bus.
    port: u64,
    pins: u64,
    status: u8,
    clocks: [Hertz; 2],
}

/// What follows if these bits of a register are flipped. The source is not told, so that only the chip can change.
fn flip(chip: &'static Chip, (mode, settings): (&str, Settings), address: u8, bits: u8) -> Seen {
    let mut rig = board(chip, &[("testmode", 1), ("loads", 5)], noise).mode(mode).with(settings);
    rig.capture(0);
    rig.condition(false);
    for byte in [rig.address << 1, address, rig.chip.register(address) ^ bits] {
        rig.send(byte).unwrap();
    }
    rig.condition(true);
    let (mut port, mut pins) = (0_u64, 0_u64);
    // The picture shows most things at once. The rest need a new frame.
    for _ in 0..if mode == NTSC { 8 } else { 60 } {
        rig.forget();
        rig.run(20_000);
        for word in &rig.outputs {
            port = port.wrapping_mul(31).wrapping_add(CONFIG_DATA.get(*word));
            pins = pins.wrapping_mul(31).rotate_left(1).wrapping_add(word & !CONFIG_DATA.mask() & !SBD_PULL.mask());
        }
    }
    // This ends a pulse of SENSE.
    rig.transfer(&[0x0E, 0], 0);
    Seen { port, pins, status: rig.chip.register(0x0F), clocks: [0, 1].map(|index| rig.board.clock(index)) }
}

/// The fields that reach only the configuration port, and those that do nothing, in any of the contexts.
fn idle_fields(chip: &'static Chip, contexts: &[(&str, Settings)]) -> [Vec<&'static str>; 2] {
    let untouched: Vec<_> = contexts.iter().map(|&context| flip(chip, context, 0x1B, 0)).collect();
    let mut idle = [Vec::new(), Vec::new()];
    for field in chip.fields.iter().filter(|field| field.access != Access::ReadOnly) {
        let bit = |value| field.split(value).find(|(_, bits)| *bits != 0).unwrap();
        let mut tries = vec![bit(1 << (field.width() - 1)), bit(1)];
        tries.dedup_by_key(|(part, bits)| (part.address, *bits));
        let mut on_port = false;
        let acts = contexts.iter().zip(&untouched).any(|(&context, before)| {
            tries.iter().any(|(part, bits)| {
                let after = flip(chip, context, part.address, *bits);
                on_port |= after.port != before.port;
                Seen { port: before.port, ..after } != *before
            })
        });
        if !acts {
            idle[usize::from(!on_port)].push(field.name);
        }
    }
    idle
}

const ENHANCED: [(&str, u32); 4] = [("COR_EN", 1), ("COR_TH", 10), ("IN_APR_TH", 20), ("IN_APR_DLT", 64)];

#[test]
fn each_vt1622_field_moves_a_pin_or_goes_to_the_analog_parts_but_for_macrovisions() {
    let adaptive = [&ENHANCED[..], &[("DFKDT_LENGTH", 1), ("DFK_THD", 40)]].concat();
    let master = [("DACSEL", 2), ("HSYO", 1), ("VSYO", 1), ("FSCI_ADJ_EN", 1), ("N", 56)];
    let [port, nothing] = idle_fields(VT1622, &[(NTSC, &adaptive), (PAL, &master), (BT656, &[])]);
    let analog = ["PCLKP", "PCM", "DPA", "RESERVED_11", "R", "K0", "PAR_READ", "PAR_WRITE", "TEST1", "RESERVED_1F"];
    assert_eq!(port, analog);
    assert_eq!(nothing, ["RESERVED_25", "RESERVED_29", "RESERVED_2D"]);
}

#[test]
fn each_vt1621_field_moves_a_pin_or_goes_to_the_analog_parts() {
    let text = [&ENHANCED[..], &[("APR_HI", 180), ("APR_LO", 60), ("APR_DLT", 10), ("TEST_PAD", 1)]].concat();
    let [port, nothing] = idle_fields(VT1621, &[(NTSC, &text), (PAL, &[("FSCI_ADJ_EN", 1), ("N", 56)]), (BT656, &[])]);
    assert_eq!(port, ["PCLKP", "PCM", "DPA", "R", "TEST_TV", "TEST_CLK", "TEST_PAD", "TEST_I2C"]);
    assert_eq!(nothing, [""; 0]);
}
