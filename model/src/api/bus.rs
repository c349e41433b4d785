//! An I²C controller that steps a model until its transfer is over.

use super::Error;
use crate::description::{Chip, Model, Role};

/// Chosen: each level lasts longer than any chip's spike filter and hold time, and the first byte that is written comes
/// after any chip has finished its reset.
const LEVEL_STEPS: usize = 64;

pub(super) struct Controller<'a> {
    model: &'a mut dyn Model,
    scl: u64,
    sda: u64,
    pull: u64,
    inputs: u64,
    outputs: [u64; LEVEL_STEPS],
    bytes_sent: usize,
}

impl<'a> Controller<'a> {
    /// `inputs` are the levels of the other pins.
    pub(super) fn new(chip: &Chip, model: &'a mut dyn Model, inputs: u64) -> Self {
        let (scl, sda) = (chip.input_mask(Role::Scl), chip.input_mask(Role::Sda));
        let pull = chip.output_mask(Role::SdaPull);
        Self { model, scl, sda, pull, inputs, outputs: [0; LEVEL_STEPS], bytes_sent: 0 }
    }

    /// The output word after the latest step.
    pub(super) fn outputs(&self) -> u64 {
        self.outputs[LEVEL_STEPS - 1]
    }

    pub(super) fn transfer(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> Result<(), Error> {
        let result = self.exchange(address, write, read);
        self.bit(false);
        self.drive(self.sda, true);
        result
    }

    fn exchange(&mut self, address: u8, write: &[u8], read: &mut [u8]) -> Result<(), Error> {
        if !write.is_empty() || read.is_empty() {
            self.start();
            [address << 1].iter().chain(write).try_for_each(|byte| self.send(*byte))?;
        }
        if let Some(last) = read.len().checked_sub(1) {
            self.start();
            self.send(address << 1 | 1)?;
            for (index, byte) in read.iter_mut().enumerate() {
                *byte = (0..8).fold(0, |byte, _| byte << 1 | u8::from(self.bit(true)));
                self.bit(index == last);
            }
        }
        Ok(())
    }

    fn drive(&mut self, pin: u64, high: bool) {
        self.inputs = if high { self.inputs | pin } else { self.inputs & !pin };
        self.model.run(&[self.inputs; LEVEL_STEPS], &mut self.outputs, 0);
    }

    /// A clock pulse, which leaves SCL high. Returns the level on the wire.
    fn bit(&mut self, high: bool) -> bool {
        self.drive(self.scl, false);
        self.drive(self.sda, high);
        self.drive(self.scl, true);
        high && self.outputs() & self.pull == 0
    }

    fn start(&mut self) {
        self.bit(true);
        self.drive(self.sda, false);
    }

    fn send(&mut self, byte: u8) -> Result<(), Error> {
        for bit in (0..8).rev() {
            self.bit(byte >> bit & 1 != 0);
        }
        self.bytes_sent += 1;
        if self.bit(true) { Err(Error::NotAcknowledged { byte: self.bytes_sent }) } else { Ok(()) }
    }
}
