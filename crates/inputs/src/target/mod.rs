//! What a run is about: one of our chips, one of their blocks, or an encoder that a DUT file describes.

mod analogue;
pub mod block;
mod clocks;
mod control;
mod encoder;
mod filter;
mod pins;
mod source;
mod word;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::steps::RESET_STEPS;
use tvcosim_base::table::{Entry, Table};
use tvcosim_model::internal::i2c::Lines;
use tvcosim_model::internal::{self, Block, Bus, Chip, Port, Register, Role, Tap};

pub use self::analogue::AnalogueStage;
pub use self::block::BlockTarget;
pub use self::clocks::{MAX_CLOCK_PINS, gcd, tick_rate};
pub use self::control::{ParallelBus, RegisterBus};
pub(crate) use self::encoder::TABLES as ENCODER_TABLES;
pub use self::encoder::{Alias, Encoder};
pub use self::pins::{Pin, mask};
pub use self::source::{CompositeSync, Handshake, LOAD, PictureSource, Raster, SHOW_INPUTS};
use self::word::WordLayout;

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
    Block(BlockTarget),
}

fn owned(pins: &[internal::Pin]) -> Vec<Pin> {
    pins.iter().map(|pin| Pin::new(pin.name.to_owned(), pin.lsb, pin.width, pin.role, pin.about)).collect()
}

impl Target {
    pub fn of_chip(chip: &'static Chip) -> Self {
        let (inputs, outputs) = (owned(chip.inputs), owned(chip.outputs));
        Self { name: chip.name.to_owned(), inputs, outputs, kind: TargetKind::Chip(chip) }
    }

    /// `settings` give parameters other values than their defaults, as `--param` does at `place`.
    pub fn of_block(block: &'static Block, settings: &[String], place: &Place) -> Result<Self> {
        let (target, [inputs, outputs]) = BlockTarget::new(block, settings, place)?;
        Ok(Self { name: block.name.to_owned(), inputs, outputs, kind: TargetKind::Block(target) })
    }

    /// Gives a changed chip an output of `width` bits that our model lacks.
    pub(crate) fn add_output(&mut self, name: &str, width: u8, place: &Place) -> Result<()> {
        let mut word = WordLayout { pins: self.outputs.clone(), reserved: 0, taken: &[] };
        word.add(name, width, Role::Plain, place).map(|pin| self.outputs.push(pin))
    }

    /// The bits of those.
    pub fn added_outputs(&self) -> u64 {
        self.chip().map_or(0, |chip| mask(&self.outputs[chip.outputs.len()..]))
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

    pub fn block(&self) -> Option<&BlockTarget> {
        if let TargetKind::Block(block) = &self.kind { Some(block) } else { None }
    }

    /// Whether we have a golden model of it.
    pub fn has_model(&self) -> bool {
        self.encoder().is_none()
    }

    /// `inputs`, and then the pins of a wide block's second input word, whose bits are numbered from 64.
    pub fn all_inputs(&self) -> impl Iterator<Item = &Pin> + Clone {
        let pins = self.block().map_or(&[][..], |block| &block.input_pins);
        self.inputs.iter().chain(pins.iter().filter(|pin| pin.lsb >= 64))
    }

    /// How many words a step's inputs take: one or two.
    pub fn input_words(&self) -> usize {
        1 + usize::from(self.all_inputs().any(|pin| pin.lsb >= 64))
    }

    /// The port of a block that is this one of `outputs`.
    pub fn output_port(&self, pin: &Pin) -> Option<&Port> {
        self.block()?.ports.outputs.get(self.outputs.iter().position(|known| known.lsb == pin.lsb)?)
    }

    /// Its side of the I²C bus, if it has one.
    pub fn bus(&self) -> Option<&Bus> {
        match &self.kind {
            TargetKind::Chip(chip) => Some(&chip.bus),
            TargetKind::Block(_) => None,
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
