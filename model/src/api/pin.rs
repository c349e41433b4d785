//! Pins by the names of the RTL's ports.

use super::Error;
use crate::description::{self, Role};

/// What a pin is for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum PinKind {
    /// An input that is no clock.
    Input,
    /// An input that is 1 on the steps at which this clock rises.
    Clock,
    /// An output that is no DAC.
    Output,
    /// An output that is a DAC's code.
    Dac,
}

/// A pin or a bus of pins, and its place in a step's input or output word.
///
/// ```
/// let pixels = tvcosim_model::Chip::find("vt1621")?.pin("pd_i")?;
/// let word = pixels.set(0, 0xabc)?;
/// assert_eq!(pixels.get(word), 0xabc);
/// assert_eq!(pixels.set(word, 0x1000).unwrap_err().to_string(), "0x1000 does not fit pd_i, whose width is 12");
/// # Ok::<(), tvcosim_model::Error>(())
/// ```
#[derive(Clone, Debug)]
pub struct Pin {
    name: String,
    kind: PinKind,
    place: description::Pin,
}

impl Pin {
    pub(super) fn input(place: &description::Pin) -> Self {
        let kind = if place.role == Role::Clock { PinKind::Clock } else { PinKind::Input };
        Self { name: format!("{}_i", place.name), kind, place: *place }
    }

    pub(super) fn output(place: &description::Pin) -> Self {
        let kind = if place.role == Role::Dac { PinKind::Dac } else { PinKind::Output };
        Self { name: format!("{}_o", place.name), kind, place: *place }
    }

    /// The RTL's port, such as `pd_i`. A name such as `pd_fall_i` is that port at the falling edge before the step.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// What it is for.
    pub fn kind(&self) -> PinKind {
        self.kind
    }

    pub(super) fn is_input(&self) -> bool {
        matches!(self.kind, PinKind::Input | PinKind::Clock)
    }

    /// Its lowest bit in the word.
    pub fn lsb(&self) -> u32 {
        self.place.lsb.into()
    }

    /// Its number of bits.
    pub fn width(&self) -> u32 {
        self.place.width.into()
    }

    /// Its value in `word`.
    pub fn get(&self, word: u64) -> u64 {
        self.place.get(word)
    }

    /// `word` with this pin at `value`.
    pub fn set(&self, word: u64, value: u64) -> Result<u64, Error> {
        if value > self.place.mask() >> self.place.lsb {
            return Err(Error::TooWide { pin: self.name.clone(), width: self.width(), value });
        }
        Ok(word & !self.place.mask() | self.place.put(value))
    }
}
