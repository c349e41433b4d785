//! What a run is about: one of our chips, or an encoder that a DUT file describes.

mod analogue;
mod clocks;
mod control;
mod encoder;
mod filter;
mod pins;
mod source;
mod word;

use tvcosim_base::error::Result;
use tvcosim_base::steps::RESET_STEPS;
use tvcosim_base::table::{Entry, Table};
use tvcosim_model::internal::i2c::Lines;
use tvcosim_model::internal::{self, Bus, Chip, Register, Role, Tap};

pub use self::analogue::AnalogueStage;
pub use self::clocks::{MAX_CLOCK_PINS, gcd, tick_rate};
pub use self::control::{ParallelBus, RegisterBus};
pub(crate) use self::encoder::TABLES as ENCODER_TABLES;
pub use self::encoder::{Alias, Encoder};
pub use self::pins::{Pin, mask};
pub use self::source::{CompositeSync, Handshake, LOAD, PictureSource, Raster, SHOW_INPUTS};

/// A design as the bench sees it from outside.
#[derive(Debug)]
pub struct Target {
    pub name: String,
    /// The layouts of a step's input word and output word.
    pub inputs: Vec<Pin>,
    pub outputs: Vec<Pin>,
    pub kind: TargetKind,
}

#[derive(Debug)]
pub enum TargetKind {
    Chip(&'static Chip),
    Encoder(Box<Encoder>),
}

fn owned(pins: &[internal::Pin]) -> Vec<Pin> {
    pins.iter().map(|pin| Pin::new(pin.name.to_owned(), pin.lsb, pin.width, pin.role, pin.about)).collect()
}

impl Target {
    pub fn of_chip(chip: &'static Chip) -> Self {
        let (inputs, outputs) = (owned(chip.inputs), owned(chip.outputs));
        Self { name: chip.name.to_owned(), inputs, outputs, kind: TargetKind::Chip(chip) }
    }

    /// `entry` is `[encoder]` in the DUT `file`, whose root is `root`.
    pub(crate) fn of_encoder(name: &str, entry: &Entry, file: &Table, root: &Entry) -> Result<Self> {
        let (encoder, [inputs, outputs]) = Encoder::read(entry, file, root)?;
        Ok(Self { name: name.to_owned(), inputs, outputs, kind: TargetKind::Encoder(Box::new(encoder)) })
    }

    pub fn chip(&self) -> Option<&'static Chip> {
        if let TargetKind::Chip(chip) = self.kind { Some(chip) } else { None }
    }

    pub fn encoder(&self) -> Option<&Encoder> {
        if let TargetKind::Encoder(encoder) = &self.kind { Some(encoder) } else { None }
    }

    /// Its side of the I²C bus, if it has one.
    pub fn bus(&self) -> Option<&Bus> {
        match &self.kind {
            TargetKind::Chip(chip) => Some(&chip.bus),
            TargetKind::Encoder(encoder) => match &encoder.bus {
                Some(RegisterBus::I2c { bus, .. }) => Some(bus),
                _ => None,
            },
        }
    }

    pub fn bus_lines(&self) -> Lines {
        let [scl, sda, reset] = [Role::Scl, Role::Sda, Role::Reset].map(|role| self.input_mask(role));
        Lines { scl, sda, reset, pull: self.output_mask(Role::SdaPull) }
    }

    pub fn register(&self, address: u8) -> Option<&'static Register> {
        self.chip()?.registers.iter().find(|register| register.address == address)
    }

    /// How long reset lasts. Nothing is compared until then.
    pub fn reset_steps(&self) -> u64 {
        self.encoder().map_or(RESET_STEPS, Encoder::reset_steps)
    }

    /// The pipeline stages that its model shows.
    pub fn taps(&self) -> &'static [Tap] {
        self.chip().map_or(&[], |chip| chip.taps)
    }

    /// The first drives the DACs.
    pub fn clocks(&self) -> impl Iterator<Item = &Pin> + Clone {
        self.inputs.iter().filter(|pin| pin.role == Role::Clock)
    }

    /// The input bit that is set on the steps at which the DACs take a code.
    pub fn dac_clock(&self) -> u64 {
        mask(self.clocks().take(1))
    }

    pub fn dacs(&self) -> impl Iterator<Item = &Pin> {
        self.outputs.iter().filter(|pin| pin.role == Role::Dac)
    }

    pub fn input_mask(&self, role: Role) -> u64 {
        mask(self.inputs.iter().filter(|pin| pin.role == role))
    }

    pub fn output_mask(&self, role: Role) -> u64 {
        mask(self.outputs.iter().filter(|pin| pin.role == role))
    }
}
