//! How an encoder is set up: the input pins of `[pins]`, and the register bus of `[bus]`.

use tvcosim_base::error::Result;
use tvcosim_base::table::Entry;
use tvcosim_model::internal::{Bus, Role};

use super::clocks::{Clock, megahertz};
use super::pins::Pin;
use super::word::WordLayout;
use crate::lookup::{identifier, number_that_fits};

#[derive(Debug)]
pub enum RegisterBus {
    I2c { bus: Bus, khz: u32 },
    Parallel(Box<ParallelBus>),
}

#[derive(Debug)]
pub struct ParallelBus {
    pub address: Pin,
    pub data: Pin,
    pub write: Pin,
    /// How many edges of the DACs' clock each part of a write lasts.
    pub edges: u64,
}

/// Declares each pin, and returns the input word that has their first levels.
pub(super) fn read_pins(entries: &[Entry], word: &mut WordLayout) -> Result<u64> {
    entries.iter().try_fold(0, |levels, entry| {
        let (bits, level) = match entry.scalar() {
            Ok(level) => (1, level.to_owned()),
            Err(_) => {
                let table = entry.table(&["bits", "level"])?;
                (
                    table.require("bits", entry)?.integer(1..=48)?,
                    table.read("level", Entry::scalar)?.unwrap_or("0").to_owned(),
                )
            }
        };
        let pin = word.add(&identifier(&entry.key, &entry.place())?, bits, Role::Plain, &entry.place())?;
        Ok(levels | pin.put(number_that_fits(&pin.name, bits.into(), &level, &entry.place())?))
    })
}

impl RegisterBus {
    pub(super) fn read(entry: &Entry, clocks: &[Clock], [inputs, outputs]: [&mut WordLayout; 2]) -> Result<Self> {
        let (i2c, parallel) = (["kind", "address", "khz"], ["kind", "address_bits", "data_bits", "write_clocks"]);
        let (table, place) = (entry.table(&[&i2c, &parallel[1..]].concat())?, entry.place());
        if table.require("kind", entry)?.choice(&[("i2c", true), ("parallel", false)])? {
            let table = entry.table(&i2c)?;
            let address = table.require("address", entry)?.integer(1..=0x7f)?;
            inputs.add("scl", 1, Role::Scl, &place)?;
            inputs.add("sda", 1, Role::Sda, &place)?;
            outputs.add("sda_pull", 1, Role::SdaPull, &place)?;
            let bus = Bus { addresses: [address; 2], stride: 1, addressed_reads: true, max_khz: 1000, hold: 0 };
            return Ok(Self::I2c {
                khz: table.read("khz", |entry| entry.integer(10..=bus.max_khz))?.unwrap_or(400),
                bus,
            });
        }
        let table = entry.table(&parallel)?;
        let mut pin = |name: &str, key| {
            inputs.add(name, table.read(key, |entry| entry.integer(1..=32))?.unwrap_or(8), Role::Plain, &place)
        };
        let (address, data) = (pin("bus_address", "address_bits")?, pin("bus_data", "data_bits")?);
        let main = clocks.iter().find(|clock| clock.pin.name == "clock").unwrap_or(&clocks[0]);
        let count = table.read("write_clocks", |entry| entry.integer(1..=10_000_u32))?.unwrap_or(1);
        let edges = (f64::from(count) * megahertz(clocks[0].rate) / megahertz(main.rate) - 1e-9).ceil() as u64;
        Ok(Self::Parallel(Box::new(ParallelBus {
            address,
            data,
            write: inputs.add("bus_write", 1, Role::Plain, &place)?,
            edges,
        })))
    }
}
