//! The options and keys that say how to read a file of `i2c`.

use tvcosim_base::error::{Place, Result};
use tvcosim_base::table::{Entry, Table};
use tvcosim_model::internal::Chip;

use super::overrides::{ScenarioOverrides, named};
use crate::bus::Reader;
use crate::command::Address;

/// That of high-speed mode (NXP UM10204). The bench refuses a lower rate too, if the chip's clock is too slow to sample it.
const MAX_KHZ: u32 = 3400;

pub(super) fn reader(chip: &'static Chip, options: &ScenarioOverrides, file: &Table) -> Result<Reader> {
    let address = match &options.address {
        Some(text) => Some(Address::parse(chip, text, &Place::Option("--address"))?),
        None => file.read("address", |entry| Address::parse(chip, entry.scalar()?, &entry.place()))?,
    };
    let signals = named(&options.bus_signals, "--bus-signals", file, "bus_signals")?;
    let i2c_khz = file.read("i2c_khz", |entry| entry.integer(10..=MAX_KHZ))?;
    Ok(Reader {
        chip,
        address,
        timing: file.read("bus_timing", Entry::flag)?.unwrap_or(false) || options.bus_timing,
        unchecked: file.read("bus_unchecked", Entry::flag)?.unwrap_or(false) || options.bus_unchecked,
        signals,
        i2c_khz: i2c_khz.unwrap_or(chip.bus.max_khz.min(400)),
    })
}
