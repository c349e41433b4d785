//! Scenarios that go through the functional coverage's bins one by one.

use std::ops::RangeInclusive;

use tvcosim_base::error::Result;
use tvcosim_model::internal::i2c::{Controller, Timing};
use tvcosim_model::internal::{Chip, Field, Mode, Role, Scan};

use super::bus::{EASY, Plan};
use super::{Registers, Script, heading, largest, writable};
use crate::regress::cross::{Cross, NARROW_BITS};

/// In a mode's sweep, the line of a field by which every mode shows picture, and how long that then goes on.
const SWEEP_LINE: u32 = 70;
const SWEEP_US: f64 = 10_000.0;

/// Each value of each narrow field, and the ends and two bit patterns of each wide one. Each is read back.
pub(crate) fn field_values(chip: &'static Chip) -> Result<String> {
    let mode = (chip.modes)().swap_remove(0);
    let (registers, mut script) = (Registers::of(chip, &mode.name)?, Script::new(chip, chip.bus.addresses[0]));
    for field in writable(chip) {
        let (most, usual) = (largest(field), registers.get(field));
        let values = match field.width() <= NARROW_BITS {
            true => (0..=most).filter(|value| *value != usual).collect(),
            false => vec![0, 0x5555_5555 & most, 0xaaaa_aaaa & most, most],
        };
        script.paragraph(field.name);
        for value in values {
            script.set(field, value);
            script.wait_lines(1);
        }
        let read = if chip.bus.addressed_reads { field.parts } else { &field.parts[..1] };
        read.iter().for_each(|part| script.read(part.address, 1));
        script.set(field, usual);
    }
    if chip.bus.addressed_reads {
        script.paragraph("Ones in every bit that no field can write");
        let parts = |address| writable(chip).flat_map(|field| field.parts).filter(move |part| part.address == address);
        let byte = |address| registers.at(address) | parts(address).fold(0xff, |free, part| free & !part.mask());
        script.write(&[0].into_iter().chain((0..=u8::MAX).map(byte)).collect::<Vec<_>>());
    }
    script.paragraph("Every address");
    script.read(0, if chip.bus.addressed_reads { 256 } else { 2 });
    Ok(heading(chip, "Every field's values", &mode.name, "noise", 1) + &script.take_block(1, SWEEP_LINE, ""))
}

/// The mode as it is, and then with each input format and each kind of output.
pub(crate) fn mode(chip: &'static Chip, mode: &Mode, cross: &Cross) -> Result<String> {
    let (registers, mut script) = (Registers::of(chip, &mode.name)?, Script::new(chip, chip.bus.addresses[0]));
    let usual: Vec<_> = cross.fields().map(|field| registers.get(field)).collect();
    let (per_frame, line) = if mode.scan == Scan::Progressive { (1, 2 * SWEEP_LINE) } else { (2, SWEEP_LINE) };
    let (mut blocks, mut field, mut held) = (String::new(), 0, usual.clone());
    let mut change = |script: &mut Script, values: &[u32]| {
        for ((field, value), held) in cross.fields().zip(values).zip(&mut held) {
            if std::mem::replace(held, *value) != *value {
                script.set(field, *value);
            }
        }
    };
    let combinations = cross.combinations();
    for (index, values) in combinations.iter().enumerate() {
        script.paragraph(cross.name(values));
        change(&mut script, values);
        script.wait_lines(2);
        if script.microseconds > SWEEP_US || index + 1 == combinations.len() {
            script.paragraph("As the mode has them");
            change(&mut script, &usual);
            (field, script.microseconds) = (field + 1, 0.0);
            blocks += &script.take_block(field, line, "");
        }
    }
    let about = "The mode, with each input format and each kind of output";
    Ok(heading(chip, about, &mode.name, "noise", field.div_ceil(per_frame)) + &blocks)
}

/// A register that any value may be written to with no lasting harm: the lowest byte of the widest field.
pub(super) fn harmless_register(chip: &Chip) -> u8 {
    writable(chip).max_by_key(|field: &&Field| field.width()).map_or(0, |field| field.parts[0].address)
}

fn reset(bus: &mut Controller) -> &mut Controller {
    bus.drive(Role::Reset, false, 8).drive(Role::Reset, true, 100)
}

/// The times that are tried on the bus, in clocks.
pub(super) struct Ranges {
    spike: RangeInclusive<u32>,
    /// For which SCL stays high after a START.
    condition: RangeInclusive<u32>,
}

impl Ranges {
    /// Any chip's filter and hold time end somewhere in these.
    const WIDE: Self = Self { spike: 1..=8, condition: 1..=40 };

    /// Only either side of where they end on this chip.
    pub(super) fn near_limits(chip: &Chip) -> Self {
        let hold = u32::from(chip.bus.hold);
        Self { spike: 2..=4, condition: hold - 1..=hold + 2 }
    }
}

pub(crate) fn bus_corners(chip: &'static Chip) -> String {
    let mut script = Script::new(chip, chip.bus.addresses[0]);
    add_short_resets(&mut script);
    add_bus_corners(&mut script, &Ranges::WIDE);
    let mode = (chip.modes)().swap_remove(0);
    heading(chip, "Every corner of the bus", &mode.name, "noise", 1) + &script.take_block(1, 30, "")
}

/// Resets of one clock, after which the bus goes on as if there had been none.
fn add_short_resets(script: &mut Script) {
    let (chip, address) = (script.chip, script.address);
    let (register, hold) = (harmless_register(chip), u32::from(chip.bus.hold));
    let mut corner = |title: String, before: Plan, clocks: u32, bytes: &[u8]| {
        script.paragraph(title);
        script.upset_bus(EASY, &|bus| {
            before(bus).drive(Role::Reset, false, 1).drive(Role::Reset, true, clocks).send(bytes)
        });
    };
    // The chip finds SDA low, and takes that for a START if SCL stays high for long enough.
    for clocks in hold..hold + 12 {
        let title = format!("SCL stays high for {clocks} clocks after a reset with SDA low");
        corner(title, &|bus| bus.drive(Role::Sda, false, EASY.rest), clocks, &[address << 1, register]);
    }
    let places: [(&str, Plan); 4] = [
        ("an address", &|bus| bus.start()),
        ("a sub-address", &|bus| bus.start().address(false)),
        ("a written byte", &|bus| bus.start().address(false).send(&[register])),
        ("a read byte", &|bus| bus.start().address(true)),
    ];
    for (name, place) in places {
        for bits in [0, 8] {
            let before: Plan = &|bus| place(bus).bits(address << 1, bits).drive(Role::Scl, false, EASY.low);
            corner(format!("A reset after {bits} bits of {name}"), before, EASY.low, &[address << 1, 0xff]);
        }
    }
    script.paragraph("The sub-address after a reset");
    script.drive_bus(EASY, &|bus| reset(bus.transfer(&[register], 0)).transfer(&[], 2));
}

/// Each corner of the bus, and after each a transfer that must work.
pub(super) fn add_bus_corners(script: &mut Script, ranges: &Ranges) {
    let chip = script.chip;
    let ([address, other], register) = (chip.bus.addresses, harmless_register(chip));
    let mut value = 0_u8;
    let mut corner = |title: &str, timing, plan: Plan| {
        script.paragraph(title);
        script.upset_bus(timing, plan);
        value = value.wrapping_add(0x35);
        script.write(&[register, value]);
    };
    for (stop, name) in [(false, "START"), (true, "STOP")] {
        for bits in 0..9 {
            let title = |byte| format!("{name} in bit {} of {byte}", bits + 1);
            corner(&title("the address"), EASY, &|bus| bus.start().bits(address << 1, bits).condition(stop));
            corner(&title("a written byte"), EASY, &|bus| {
                bus.start().address(false).send(&[register]).bits(0x96, bits).condition(stop)
            });
            corner(&title("a read byte"), EASY, &|bus| bus.start().address(true).bits(0xff, bits).condition(stop));
        }
    }
    for hold in [-1, 0, 1, EASY.low as i32 - 1, EASY.low as i32] {
        let title = format!("SDA moves {hold} clocks after SCL falls");
        corner(&title, Timing { hold, ..EASY }, &|bus| bus.transfer(&[register, 0x5a], 0));
    }
    for clocks in ranges.spike.clone() {
        for role in [Role::Scl, Role::Sda] {
            corner(&format!("A spike of {clocks} clocks"), EASY, &|bus| {
                bus.start().address(false).send(&[register]).bit(clocks % 2 == 0).spike(role, clocks).send(&[0x33]);
                bus.condition(true)
            });
        }
    }
    // The chip may then see SCL rise before it sees its own acknowledge.
    for low in 1..=12 {
        let title = format!("SCL is low for {low} clocks");
        corner(&title, Timing { low, hold: 0, ..EASY }, &|bus| bus.transfer(&[register, 0xa5], 0).transfer(&[], 1));
    }
    for condition in ranges.condition.clone() {
        let title = format!("SCL stays high for {condition} clocks after a START");
        corner(&title, Timing { setup: condition, rest: condition, ..EASY }, &|bus| {
            bus.transfer(&[register, condition as u8], 0)
        });
    }
    for foreign in (0..7).map(|bit| address ^ 1 << bit).chain([0]) {
        let bytes = [foreign << 1, register, 0xc3];
        corner(&format!("Address {foreign:#04x}"), EASY, &|bus| bus.start().send(&bytes).condition(true));
    }
    let last = 0_u8.wrapping_sub(chip.bus.stride);
    corner("An address alone", EASY, &|bus| bus.transfer(&[], 0));
    corner("A sub-address alone, and reads", EASY, &|bus| {
        bus.transfer(&[register], 0).transfer(&[], 1).transfer(&[], 3)
    });
    corner("A repeated START", EASY, &|bus| {
        bus.start().address(false).send(&[register]).condition(false).transfer(&[], 2)
    });
    corner("Several bytes", EASY, &|bus| bus.transfer(&[register, 0x12, 0x34], 0));
    corner("The sub-address wraps", EASY, &|bus| bus.transfer(&[last, 0, 0], 0));
    corner("Reset in a transfer", EASY, &|bus| reset(bus.start().address(false).bits(register, 4)).condition(true));
    for (scl, sda) in [(true, false), (false, false), (false, true)] {
        let title = format!("Reset ends with SCL at {} and SDA at {}", u8::from(scl), u8::from(sda));
        corner(&title, EASY, &|bus| {
            bus.drive(Role::Scl, false, EASY.low).drive(Role::Sda, sda, EASY.low).drive(Role::Scl, scl, EASY.high);
            reset(bus).send(&[address << 1, register]).condition(true)
        });
    }
    script.paragraph("The other address");
    script.address = other;
    script.write(&[register, 0x69]);
}
