//! Finds what the user has named in a chip's tables.

use std::path::Path;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::text::{self, same_name};
use tvcosim_model::internal::{Access, BLOCKS, Block, CHIPS, Chip, Field, Mode, Pin, Role};

pub fn chip(name: &str, place: &Place) -> Result<&'static Chip> {
    let names = |chip: &Chip| [chip.name].into_iter().chain(chip.aliases.iter().copied());
    let found = CHIPS.iter().find(|chip| names(chip).any(|known| same_name(known, name)));
    found.copied().ok_or_else(|| place.unknown("chip", name, CHIPS.iter().flat_map(|chip| names(chip))))
}

/// The files of `rtl/common/` that are not blocks.
const WITHOUT_MODEL: [&str; 6] =
    ["tv_handover", "tv_memory", "tv_pkg", "tv_reset_bypass", "tv_sine_rom", "tv_synchroniser"];

/// A block's name may be given without its `tv_`.
pub fn block(name: &str, place: &Place) -> Result<&'static Block> {
    let is_named = |known: &str| same_name(known, name) || same_name(known, &format!("tv_{name}"));
    if let Some(known) = WITHOUT_MODEL.into_iter().find(|known| is_named(known)) {
        let cause = "has no model of its own, so it cannot be tested alone; `tvcosim list` names the blocks that can";
        return Err(place.error(format!("{known} of rtl/common {cause}")));
    }
    let found = BLOCKS.iter().find(|block| is_named(block.name));
    found.ok_or_else(|| place.unknown("block", name, BLOCKS.iter().map(|block| block.name)))
}

/// The mode of that name, or else the first that gives the standard of that name.
pub fn mode(chip: &Chip, name: &str, place: &Place) -> Result<Mode> {
    let modes = (chip.modes)();
    let named = modes.iter().find(|mode| same_name(&mode.name, name));
    let found = named.or_else(|| modes.iter().find(|mode| same_name(mode.standard.name(), name)));
    found
        .cloned()
        .ok_or_else(|| place.unknown(&format!("{} mode", chip.name), name, modes.iter().map(|mode| &mode.name)))
}

/// A writable field, and a value that fits it.
pub fn setting(chip: &Chip, name: &str, value: &str, place: &Place) -> Result<(&'static Field, u32)> {
    let found =
        chip.fields.iter().find(|field| [field.name].iter().chain(field.aliases).any(|known| same_name(known, name)));
    let Some(field) = found else {
        return Err(match chip.registers.iter().find(|register| same_name(register.name, name)) {
            Some(register) => {
                let inside = |field: &&Field| field.parts.iter().any(|part| part.address == register.address);
                let fields: Vec<_> = chip.fields.iter().filter(inside).map(|field| field.name).collect();
                place.error(format!("{} is a register; name a field in it: {}", register.name, fields.join(", ")))
            }
            None => place.unknown(&format!("{} field", chip.name), name, chip.fields.iter().map(|field| field.name)),
        });
    };
    if field.access == Access::ReadOnly {
        return Err(place.error(format!("{} is read-only", field.name)));
    }
    Ok((field, number_that_fits(field.name, field.width(), value, place)? as u32))
}

/// Which of a design's `inputs` a scenario means to drive.
pub fn pin<'a>(design: &str, inputs: &'a [Pin<String>], name: &str, place: &Place) -> Result<&'a Pin<String>> {
    let pins = inputs.iter().filter(|pin| pin.role != Role::Clock);
    // The bus has its usual names too, whatever the datasheet calls it.
    let role = [("scl", Role::Scl), ("sda", Role::Sda)].into_iter().find(|(usual, _)| same_name(usual, name));
    let found = pins.clone().find(|pin| same_name(&pin.name, name) || role.is_some_and(|(_, role)| pin.role == role));
    found.ok_or_else(|| place.unknown(&format!("{design} input pin"), name, pins.map(|pin| &pin.name)))
}

/// The number in `value`, if it fits in the `width` bits of `name`.
pub fn number_that_fits(name: &str, width: u32, value: &str, place: &Place) -> Result<u64> {
    let most = u64::MAX >> (64 - width);
    let shown = text::excerpt(value);
    match text::integer(value) {
        Some(number) if number <= most => Ok(number),
        Some(_) => Err(place.error(format!("{shown} does not fit {name}, which holds 0 to {most} ({most:#x})"))),
        None => Err(place.error(format!("{name} takes a number from 0 to {most}, such as {most:#x}, not `{shown}`"))),
    }
}

/// The bits of `register` that belong to the fields that `counts`.
pub fn mask(chip: &Chip, register: u8, counts: impl Fn(&Field) -> bool) -> u8 {
    let parts = chip.fields.iter().filter(|field| counts(field)).flat_map(|field| field.parts);
    parts.filter(|part| part.address == register).fold(0, |mask, part| mask | part.mask())
}

/// `name`, if it can stand in Verilog as it is.
pub fn identifier(name: &str, place: &Place) -> Result<String> {
    let is_plain = name.starts_with(|c: char| c.is_ascii_alphabetic() || c == '_')
        && name.chars().all(|c| c.is_ascii_alphanumeric() || "_$".contains(c));
    if is_plain {
        Ok(name.to_owned())
    } else {
        Err(place.error(format!("`{}` is not a Verilog name", text::excerpt(name))))
    }
}

pub(crate) fn no_file(path: &Path, place: &Place) -> Error {
    let name = path.to_string_lossy();
    let hint =
        if name.contains(char::is_control) { "; in double quotes `\\` begins an escape, so write `/`" } else { "" };
    place.error(format!("there is no file {}{hint}", text::printable(&name)))
}
