//! The stages and registers of a chip's model, for a user's model that wraps it.
//!
//! The bench's own model runs ahead, a span at a time. So a second one follows it, and stops only where it is asked.

use std::fmt;

use tvcosim_model::internal::{Chip, Isa, Model};

use crate::waves::is_signed;

pub(super) struct Insides {
    pub chip: &'static Chip,
    model: Box<dyn Model>,
    /// For each stage, the bits above it in a word, if it is signed.
    spare_bits: Vec<u8>,
    /// The input words that `model` has yet to run.
    pub pending: Vec<u64>,
    outputs: Vec<u64>,
}

impl Insides {
    pub(super) fn new(chip: &'static Chip) -> Self {
        let spare_bits =
            chip.taps.iter().map(|tap| if is_signed(chip.name, tap) { 64 - tap.width } else { 0 }).collect();
        Self { chip, model: (chip.model)(Isa::best()), spare_bits, pending: Vec::new(), outputs: Vec::new() }
    }

    pub(super) fn catch_up(&mut self) {
        if !self.pending.is_empty() {
            self.outputs.resize(self.pending.len(), 0);
            self.model.run(&self.pending, &mut self.outputs, 0);
            self.pending.clear();
        }
    }

    pub(super) fn stage(&mut self, name: &str) -> Option<i64> {
        let index = self.chip.taps.iter().position(|tap| tap.name == name)?;
        self.catch_up();
        Some((self.model.tap(index) as i64) << self.spare_bits[index] >> self.spare_bits[index])
    }

    pub(super) fn field(&mut self, name: &str) -> Option<u64> {
        let field = self.chip.fields.iter().find(|field| field.name == name || field.aliases.contains(&name))?;
        self.catch_up();
        Some(field.get(|address| self.model.register(address)).into())
    }
}

impl fmt::Debug for Insides {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(self.chip.name)
    }
}
