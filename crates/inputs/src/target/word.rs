//! Lays out the pins of a user's design in its input word or output word.

use tvcosim_base::error::{Place, Result};
use tvcosim_base::text::same_name;
use tvcosim_model::internal::Role;

use super::pins::{Pin, mask};

pub(super) struct WordLayout {
    pub pins: Vec<Pin>,
    /// Bits that are no pin's, but are not free either.
    pub reserved: u64,
    /// Names that the wrapper gives to other signals.
    pub taken: &'static [&'static str],
}

impl WordLayout {
    /// The lowest of `width` free bits in a row, from bit `from` up if there is room there.
    pub(super) fn find(&self, width: u8, from: u8) -> Option<u8> {
        let used = self.reserved | mask(&self.pins);
        let is_free = |lsb: &u8| lsb + width <= 64 && used >> lsb & u64::MAX >> (64 - width) == 0;
        (from..64).chain(0..from.min(64)).find(is_free)
    }

    pub(super) fn add(&mut self, name: &str, width: u8, role: Role, place: &Place) -> Result<Pin> {
        self.add_from(0, name, width, role, place)
    }

    pub(super) fn add_from(&mut self, from: u8, name: &str, width: u8, role: Role, place: &Place) -> Result<Pin> {
        let mut names = self.pins.iter().map(|pin| pin.name.as_str()).chain(self.taken.iter().copied());
        if names.any(|taken| same_name(taken, name)) {
            return Err(place.error(format!("`{name}` is taken; choose another name")));
        }
        let full = || {
            place.error(format!(
                "there is no room for `{name}`: the bench's inputs, and its outputs, have 64 bits in all"
            ))
        };
        let pin = Pin::new(name.to_owned(), self.find(width, from).ok_or_else(full)?, width, role, "");
        self.pins.push(pin.clone());
        Ok(pin)
    }
}
