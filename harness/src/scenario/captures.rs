//! The options and keys that say how to read a file of `i2c`.

use tvcosim_model::internal::Chip;

use super::table::{Entry, Table};
use crate::bus::{Address, Reader};
use crate::error::{Place, Result};
use crate::run::RunOptions;

pub(super) fn reader(chip: &'static Chip, options: &RunOptions, file: &Table) -> Result<Reader> {
    let address = match &options.address {
        Some(text) => Some(Address::parse(chip, text, &Place::Option("--address"))?),
        None => file.read("address", |entry| Address::parse(chip, entry.scalar()?, &entry.place()))?,
    };
    let signals = match &options.bus_signals {
        Some(names) => Some((names.clone(), Place::Option("--bus-signals"))),
        None => file.read("bus_signals", |entry| Ok((entry.text()?.to_owned(), entry.place())))?,
    };
    let i2c_khz = file.read("i2c_khz", |entry| entry.integer(10..=chip.bus.max_khz))?;
    Ok(Reader {
        chip,
        address,
        timing: file.read("bus_timing", Entry::flag)?.unwrap_or(false) || options.bus_timing,
        unchecked: file.read("bus_unchecked", Entry::flag)?.unwrap_or(false) || options.bus_unchecked,
        signals,
        i2c_khz: i2c_khz.unwrap_or(chip.bus.max_khz.min(400)),
    })
}
