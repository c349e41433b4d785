//! Spots register writes in the stimulus.

use tvcosim_model::internal::{Chip, Role};

/// A byte and its acknowledge.
const BITS: u32 = 9;

#[derive(Clone)]
pub(super) struct Writes {
    scl: u64,
    sda: u64,
    addresses: [u8; 2],
    before: u64,
    /// The rises of SCL since the start condition, while the transfer may be a write to the chip.
    rises: Option<u32>,
    shifted: u8,
}

impl Writes {
    pub(super) fn new(chip: &Chip) -> Self {
        let (scl, sda) = (chip.input_mask(Role::Scl), chip.input_mask(Role::Sda));
        Self { scl, sda, addresses: chip.bus.addresses, before: scl | sda, rises: None, shifted: 0 }
    }

    /// Whether SCL is high for the last bit of a value. A register takes the value then, or a few clocks later.
    pub(super) fn step(&mut self, input: u64) -> bool {
        let changed = std::mem::replace(&mut self.before, input) ^ input;
        if input & self.scl == 0 {
            return false;
        }
        if changed & self.scl != 0 {
            self.shifted = self.shifted << 1 | u8::from(input & self.sda != 0);
            let is_ours = self.addresses.iter().any(|address| address << 1 == self.shifted);
            self.rises = self.rises.map(|rises| rises + 1).filter(|rises| *rises != 8 || is_ours);
        } else if changed & self.sda != 0 {
            self.rises = (input & self.sda == 0).then_some(0);
        }
        // The address and the sub-address come first.
        self.rises.is_some_and(|rises| rises > 2 * BITS && rises % BITS == 8)
    }
}
