//! The script byte by byte, and what the register map alone shows to be wrong with it.

use std::collections::BTreeSet;
use std::iter::successors;

use tvcosim_base::error::Place;
use tvcosim_engine::bench::Exchange;
use tvcosim_inputs::lookup::mask;
use tvcosim_model::internal::{Access, Chip, Field, Isa};

use super::Warning;

/// A register's value on the bus.
pub(crate) struct Byte {
    pub place: Place,
    pub read: bool,
    /// `None` for a read that names no register.
    pub register: Option<u8>,
    pub name: Option<&'static str>,
    /// Of a read, what the model gives.
    pub value: u8,
}

/// The part of a field that lies in one register.
pub(crate) struct Piece {
    pub field: &'static Field,
    /// The field's highest and lowest bit in it.
    pub bits: [u32; 2],
    pub value: u8,
}

impl std::fmt::Display for Piece {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        let (name, value) = (self.field.name, self.value);
        match self.bits {
            _ if self.field.parts.len() == 1 => write!(f, "{name}={value}"),
            [high, low] if high == low => write!(f, "{name}[{low}]={value}"),
            [high, low] => write!(f, "{name}[{high}:{low}]={value}"),
        }
    }
}

/// What `value` means in `register`, from its highest bit down.
pub(crate) fn pieces(chip: &Chip, register: u8, value: u8) -> Vec<Piece> {
    let parts = chip.fields.iter().flat_map(|field| field.placed_parts().map(move |(part, at)| (field, part, at)));
    let mut parts: Vec<_> = parts.filter(|(_, part, _)| part.address == register).collect();
    parts.sort_by_key(|(_, part, _)| std::cmp::Reverse(part.lsb));
    (parts.into_iter())
        .map(|(field, part, at)| Piece {
            field,
            bits: [at + u32::from(part.width) - 1, at],
            value: (value & part.mask()) >> part.lsb,
        })
        .collect()
}

pub(super) fn bytes(chip: &Chip, exchanges: &[Exchange]) -> Vec<Byte> {
    let mut bytes = Vec::new();
    for Exchange { transfer, place, read, .. } in exchanges.iter().filter(|exchange| exchange.transfer.is_taken(0)) {
        let taken = (0..).take_while(|index| *index <= transfer.write.len() && transfer.is_taken(*index)).count();
        let written = transfer.write[..taken - 1].iter().skip(1).map(|value| (false, value));
        // A capture may show that the address of the read was refused.
        let read = if transfer.refused.is_empty() { &read[..] } else { &[] };
        for (index, (read, &value)) in written.chain(read.iter().map(|value| (true, value))).enumerate() {
            let first = transfer.write.first().filter(|_| !read || chip.bus.addressed_reads);
            let register = first.map(|first| first.wrapping_add(chip.bus.stride.wrapping_mul(index as u8)));
            let name = chip.registers.iter().find(|known| Some(known.address) == register).map(|known| known.name);
            bytes.push(Byte { place: place.clone(), read, register, name, value });
        }
    }
    bytes
}

/// Each register that the script reads and knows all the bits of, with that value.
pub(super) fn expected_reads(chip: &Chip, exchanges: &[Exchange]) -> Vec<(u8, u8)> {
    let mut reads = Vec::new();
    for Exchange { transfer, .. } in exchanges {
        let registers = successors(transfer.write.first().copied(), |last| Some(last.wrapping_add(chip.bus.stride)));
        let whole = registers.zip(&transfer.read).filter(|(_, expected)| expected.mask == 0xff);
        reads.extend(whole.map(|(register, expected)| (register, expected.value)));
    }
    reads
}

pub(super) fn warnings(chip: &Chip, exchanges: &[Exchange], bytes: &[Byte]) -> Vec<Warning> {
    let wrong = |exchange: &Exchange| {
        Some(Warning::new("wrong_answer", &exchange.place, format!("in the model, {}", exchange.wrong.as_ref()?)))
    };
    let mut warnings: Vec<_> = exchanges.iter().filter_map(wrong).collect();
    let fresh = (chip.model)(Isa::best());
    // Each register is named once, at its first fault.
    let (mut named, mut unknown, mut first_unknown) = (BTreeSet::new(), BTreeSet::new(), None);
    for byte in bytes.iter().filter(|byte| !byte.read) {
        let Some(register) = byte.register else { continue };
        let Some(name) = byte.name else {
            unknown.insert(register);
            first_unknown.get_or_insert(&byte.place);
            continue;
        };
        let used = mask(chip, register, |_| true);
        let reserved = (byte.value ^ fresh.register(register)) & !used;
        let (code, text) = if used != 0 && mask(chip, register, |field| field.access != Access::ReadOnly) == 0 {
            ("read_only", format!("{name} ({register:#04x}) is read-only, so the write has no effect"))
        } else if reserved != 0 {
            let bits: Vec<_> = (0..8).rev().filter(|bit| reserved >> bit & 1 != 0).map(|bit| bit.to_string()).collect();
            let (plural, bits) = (if bits.len() > 1 { "s" } else { "" }, bits.join(", "));
            let write = format!("{name} ({register:#04x}) = {:#04x}", byte.value);
            ("reserved_bits", format!("{write} changes reserved bit{plural} {bits}, which the model ignores"))
        } else {
            continue;
        };
        if named.insert(register) {
            warnings.push(Warning::new(code, &byte.place, text));
        }
    }
    warnings.extend(first_unknown.map(|place| {
        let list = runs(&Vec::from_iter(unknown), chip.bus.stride);
        let text = format!("the datasheet has no register at {list}; the model ignores writes to reserved addresses");
        Warning::new("unknown_register", place, text)
    }));
    warnings
}

/// Addresses in rising order, with those that follow one another as a range.
fn runs(addresses: &[u8], stride: u8) -> String {
    let text = |run: &[u8]| match run {
        [first, .., last] => format!("{first:#04x} to {last:#04x}"),
        _ => format!("{:#04x}", run[0]),
    };
    addresses.chunk_by(|a, b| b - a == stride).map(text).collect::<Vec<_>>().join(", ")
}
