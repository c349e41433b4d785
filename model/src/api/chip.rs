//! Chips and their named modes.

use super::{Error, Pin};
use crate::chips::CHIPS;
use crate::description;

/// A part that there is a model of.
///
/// ```
/// use tvcosim_model::{Chip, PinKind};
///
/// let chip = Chip::find("VP5313")?;
/// assert_eq!(chip.pins().filter(|pin| pin.kind() == PinKind::Dac).count(), 4);
/// assert_eq!(chip.pin("pd_i")?.width(), 8);
/// assert_eq!(chip.mode("pal")?.size(), (720, 576));
/// assert!(chip.mode("secam").is_err());
/// # Ok::<(), tvcosim_model::Error>(())
/// ```
#[derive(Clone, Copy, Debug)]
pub struct Chip {
    pub(super) description: &'static description::Chip,
    /// Its own part number, or a sister's.
    pub(super) part: &'static str,
}

/// A way of using a chip: what to write to it after reset, and how its board is strapped.
#[derive(Clone, Debug)]
pub struct Mode {
    pub(super) chip: Chip,
    pub(super) description: description::Mode,
}

/// Letter case does not count, nor `-` against `_`.
pub(super) fn same_name(a: &str, b: &str) -> bool {
    let fold = |byte: u8| if byte == b'_' { b'-' } else { byte.to_ascii_lowercase() };
    a.len() == b.len() && a.bytes().map(fold).eq(b.bytes().map(fold))
}

impl Chip {
    /// Every chip, without the sister parts.
    pub fn all() -> impl Iterator<Item = Self> {
        CHIPS.iter().map(|&description| Self { description, part: description.name })
    }

    /// The chip with this part number, or with a sister of it.
    pub fn find(name: &str) -> Result<Self, Error> {
        let sisters = |chip: Self| chip.description.aliases.iter().map(move |&part| Self { part, ..chip });
        let parts = || Self::all().chain(Self::all().flat_map(sisters));
        let found = parts().find(|chip| same_name(chip.part, name));
        found.ok_or_else(|| Error::unknown("chip", name, parts().map(|chip| chip.part)))
    }

    /// The name of its RTL's top module.
    pub fn name(self) -> &'static str {
        self.description.name
    }

    /// The inputs, then the outputs. The first clock is that of the DACs.
    pub fn pins(self) -> impl Iterator<Item = Pin> {
        self.description.inputs.iter().map(Pin::input).chain(self.description.outputs.iter().map(Pin::output))
    }

    /// The pin of that name, in any letter case.
    pub fn pin(self, name: &str) -> Result<Pin, Error> {
        let found = self.pins().find(|pin| same_name(pin.name(), name));
        found.ok_or_else(|| Error::unknown("pin", name, self.pins().map(|pin| pin.name().to_owned())))
    }

    /// The named modes. There is at least one, and the first is the default.
    pub fn modes(self) -> impl Iterator<Item = Mode> {
        (self.description.modes)().into_iter().map(move |description| Mode { chip: self, description })
    }

    /// The mode of that name, or else the first that gives the standard of that name.
    pub fn mode(self, name: &str) -> Result<Mode, Error> {
        let named = self.modes().find(|mode| same_name(mode.name(), name));
        let found = named.or_else(|| self.modes().find(|mode| same_name(mode.description.standard.name(), name)));
        found.ok_or_else(|| Error::unknown("mode", name, self.modes().map(|mode| mode.description.name)))
    }
}

impl Mode {
    /// The chip that it is for.
    pub fn chip(&self) -> Chip {
        self.chip
    }

    /// As `tvcosim list` gives it.
    pub fn name(&self) -> &str {
        &self.description.name
    }

    /// The width and height of the source's picture.
    pub fn size(&self) -> (u32, u32) {
        (self.description.width, self.description.height)
    }

    /// The I²C writes that set it up after reset. Each is a register's address, then values.
    pub fn writes(&self) -> impl Iterator<Item = &[u8]> {
        self.description.writes.iter().map(Vec::as_slice)
    }
}
