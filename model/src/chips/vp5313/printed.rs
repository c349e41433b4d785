//! Notices a script that was written from the datasheet's table 1, whose rows below 0x40 are one out.

use super::registers::*;
use super::settings::{PHASE_BITS, Settings};
use crate::description::{Amount, Review, Setup};

pub(super) fn review(setup: &Setup, review: &mut Review) {
    let last = address_of(&RAMPEN);
    let as_printed = |address| if (1..0x20).contains(&address) { last.min(address - 1) } else { address };
    if faults(setup, as_printed) < faults(setup, |address| address) {
        let text = "the script makes more sense with the addresses that the datasheet's table 1 prints, which we take to be \
            one too high from 0x01 to 0x13; subtract 1 from those, so that MODE is 0x04";
        review.warn("printed_addresses", &[], text);
    }
}

/// How many things make no sense, if the script's addresses stand for those that `register` gives.
fn faults(setup: &Setup, register: impl Fn(u8) -> u8) -> usize {
    let (mut file, mut faults) = (RegisterFile::default(), 0);
    for &(address, value) in setup.writes {
        file.write(register(address), value);
        faults += usize::from(value & !writable_bits(register(address)) != 0);
    }
    let is_wrong_id = |&&(address, value): &&(u8, u8)| match register(address) {
        address if address <= address_of(&REV) => file.get(address) != value,
        _ => false,
    };
    let get = |address| file.get(address);
    let Settings { format, fr, .. } = Settings::decode(&get);
    let due = format.standard.cycles_per_line() * (1 << PHASE_BITS) / format.line;
    let is_far_off = (Amount::from(fr) - due).abs() * 1000 > due;
    let senseless = [is_far_off, VFS.get(get) > 1, SYNCM.get(get) > 2, TSURST.get(get) != 0];
    faults + setup.expected_reads.iter().filter(is_wrong_id).count() + senseless.into_iter().filter(|is| *is).count()
}
