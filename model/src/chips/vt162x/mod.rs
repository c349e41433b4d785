//! The core that the VIA VT1622 and VT1621 share. The arithmetic is in `docs/arithmetic/vt162x.md`.

pub(crate) mod advice;
pub(crate) mod board;
mod capture;
mod crossing;
pub(crate) mod design;
mod encoder;
pub(crate) mod filters;
mod input;
mod lines;
pub(crate) mod model;
mod output;
mod picture;
pub(crate) mod pins;
pub(crate) mod plan;
pub(crate) mod pll;
mod raster;
pub(crate) mod registers;
mod ring;
pub(crate) mod settings;
mod source;
mod store;
mod structure;
mod syncs;
#[cfg(test)]
mod tests;
mod tv;
mod weights;

use self::pll::Pll;
use self::registers::RegisterFile;
use self::settings::{InputSettings, LineSettings};
use crate::description::{Bus, Chip, Field, Pin, Role};

/// Datasheets, "Serial bus interface". They name no speed, so it is the standard mode's.
pub(crate) const fn bus(addresses: [u8; 2]) -> Bus {
    Bus { addresses, stride: 1, addressed_reads: true, max_khz: 100, hold: tv::I2C.hold }
}

/// What one chip adds to the core: its register map, and how that becomes the core's settings.
pub(crate) struct Top {
    pub chip: &'static Chip,
    pub dac_bits: u32,
    pub nanovolts_per_code: u32,
    /// The reset levels of the chip's own output pins.
    pub reset_outputs: u64,
    pub input: fn(&RegisterFile) -> InputSettings,
    /// Also takes whether the chip is halted, and the TESTMODE pin.
    pub line: fn(&RegisterFile, bool, bool) -> LineSettings,
    pub pll: fn(&RegisterFile) -> Pll,
    /// The height of the picture that goes with the registers, none of which holds it.
    pub height: fn(&RegisterFile) -> u32,
    /// A bit for each DAC that is off, placed as in the status register.
    pub powered_down: fn(&RegisterFile) -> u8,
    pub sense: Field,
    pub autosense: Option<Field>,
    /// Where the bus reads the automatic subcarrier step.
    pub auto_fsci: Option<Field>,
    /// Whether test mode can write registers from the pixel pins.
    pub parallel_writes: bool,
}

impl Top {
    pub(crate) fn dacs(&self) -> impl Iterator<Item = Pin> {
        self.chip.outputs.iter().copied().filter(|pin| pin.role == Role::Dac)
    }
}
