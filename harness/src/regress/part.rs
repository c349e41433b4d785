//! The part that a scenario's file names, such as the Bt869, when the design already says which chip is run.

use std::path::Path;

use tvcosim_base::error::Result;
use tvcosim_base::table;
use tvcosim_base::text::{self, same_name};
use tvcosim_inputs::library::Library;
use tvcosim_inputs::lookup;

use super::document::LIMIT_MIB;

/// The name under which the scenario at `path` is run on the chip `own`. `--chip` would override the scenario's
/// `chip`, so another chip is refused here, and a sister part is kept.
pub(crate) fn part(own: &str, path: &Path) -> Result<String> {
    let built_in = Library::standing_in_for(path)?;
    let root = table::parse(&text::read(built_in.as_ref().map_or(path, |(_, file)| file), LIMIT_MIB)?, path)?;
    let Some(entry) = root.pairs()?.iter().find(|pair| same_name(&pair.key, "chip")) else { return Ok(own.to_owned()) };
    let (named, place) = (entry.text()?, entry.place());
    match [lookup::chip(own, &place)?.name, lookup::chip(named, &place)?.name] {
        [ours, its] if ours != its => Err(place.error(format!("the design is {ours}, but this scenario is for {its}"))),
        [_, its] => Ok(if same_name(named, its) { own } else { named }.to_owned()),
    }
}
