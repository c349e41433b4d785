//! Learns which scenario is the likeliest to catch a mutant for its cost. That changes how long a campaign takes, and
//! which scenario is named, but not whether a mutant is caught.

use std::collections::HashMap;

/// Chosen: how many tries in one file outweigh what is known from all files.
const PRIOR_TRIES: f64 = 2.0;

#[derive(Default)]
pub(super) struct Odds {
    /// Catches and tries, by file and scenario. The file "" stands for all.
    counts: HashMap<(String, usize), (f64, f64)>,
}

impl Odds {
    pub(super) fn learn(&mut self, file: &str, scenario: usize, caught: bool) {
        for file in [file, ""] {
            let (catches, tries) = self.counts.entry((file.to_owned(), scenario)).or_default();
            (*catches, *tries) = (*catches + f64::from(u8::from(caught)), *tries + 1.0);
        }
    }

    pub(super) fn of(&self, file: &str, scenario: usize) -> f64 {
        ["", file].iter().fold(0.25, |prior, file| {
            let (catches, tries) = self.counts.get(&((*file).to_owned(), scenario)).copied().unwrap_or_default();
            (catches + PRIOR_TRIES * prior) / (tries + PRIOR_TRIES)
        })
    }
}
