//! The scenarios of `--quick`: those that catch the most mutants for their steps.

use std::collections::BTreeMap;

use tvcosim_base::error::{Place, Result};

use crate::design::Design;

const CHOSEN: &str = include_str!("../../signoff/quick.toml");
/// An encoder's. If its DUT file has limits, it also keeps the other patterns, as one of them may be needed to measure one.
const OF_ENCODER: [&str; 6] =
    ["baseline*", "pattern/bars75", "pattern/testcard", "own-picture", "power-up/*", "random/1"];

/// Their names, without the design's. One that ends in `*` stands for all that begin so.
pub(super) struct QuickSet(Vec<String>);

impl QuickSet {
    pub(super) fn of(design: &Design) -> Result<Self> {
        let Some(chip) = design.target().chip() else {
            let patterns = design.dut().filter(|dut| !dut.conformance.limits.is_empty()).map(|_| "pattern/*");
            return Ok(Self(OF_ENCODER.into_iter().chain(patterns).map(str::to_owned).collect()));
        };
        let mut all: BTreeMap<String, _> = toml::from_str(CHOSEN).map_err(|error| Place::Nowhere.error(error))?;
        Ok(Self(all.remove(chip.name).unwrap_or_else(|| vec!["short*".to_owned(), "sweep/*".to_owned()])))
    }

    /// Where a scenario comes in the set, if it is in it.
    pub(super) fn place(&self, name: &str) -> Option<usize> {
        self.0
            .iter()
            .position(|listed| listed.strip_suffix('*').map_or(listed == name, |start| name.starts_with(start)))
    }
}
