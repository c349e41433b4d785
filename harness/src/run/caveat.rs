//! What a pass leaves out or allows. `check` shows these for a run, and for the runs of a regression.

use indicatif::HumanCount;
use serde::{Deserialize, Serialize};

use super::outcome::Outcome;
use crate::design::crossings::{NOT_CHECKED, RELATED};

/// The labels of a run's lines that always qualify its pass.
const QUALIFYING: [&str; 5] = ["fewest", "latency", "masked", "within", "untested"];

#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub(crate) struct Caveat {
    /// One word, as the labels of `run` are.
    pub kind: String,
    pub text: String,
}

impl Caveat {
    /// The kind for a run that `steps` cuts short.
    pub(crate) const SHORT: &str = "short";
    /// The kind for a check that the user asked for, and that could not be made.
    pub(crate) const WARNING: &str = "warning";

    pub(crate) fn new(kind: &str, text: impl Into<String>) -> Self {
        let text = text.into();
        Self { kind: if text.starts_with(NOT_CHECKED) { Self::WARNING } else { kind }.to_owned(), text }
    }
}

/// A run that has failed has none.
pub(super) fn of(outcome: &Outcome) -> Vec<Caveat> {
    if !outcome.passed() {
        return Vec::new();
    }
    let masked = outcome.comparison.iter().flat_map(|(rules, _)| rules.masked_pins(&outcome.target));
    let mut lines = Vec::from_iter(listed("masked", "these pins were not compared", masked));
    if outcome.target.block().is_none() && outcome.plan.is_cut_short(outcome.frames) {
        let compared =
            outcome.comparison.as_ref().map(|_| format!(", of which {} were compared", HumanCount(outcome.compared())));
        let (steps, compared) = (HumanCount(outcome.steps), compared.unwrap_or_default());
        lines.push((Caveat::SHORT, format!("`steps` ended the run after {steps} cycles{compared}")));
    }
    let qualifies =
        |(label, text): &(&str, String)| QUALIFYING.contains(label) || text == RELATED || text.starts_with(NOT_CHECKED);
    lines.extend(outcome.facts().into_iter().filter(qualifies));
    if let Some(measurement) = &outcome.measurement {
        for status in ["waived", "unverified"] {
            let figures = measurement.figures.iter().filter(|figure| figure.status() == status);
            lines.extend(listed(status, "these figures are outside their limits", figures.map(|it| it.name.clone())));
        }
        let idle = measurement.idle_waivers.iter().map(|waiver| waiver.figure.clone());
        lines.extend(listed("note", "the waivers of these figures were not used", idle));
        lines.extend(measurement.notes.iter().map(|note| ("note", note.clone())));
    }
    lines.extend(outcome.notes.iter().map(|note| ("note", note.clone())));
    lines.into_iter().map(|(kind, text)| Caveat::new(kind, text)).collect()
}

/// `None` if there are no names.
fn listed(kind: &'static str, words: &str, names: impl Iterator<Item = String>) -> Option<(&'static str, String)> {
    let names = Vec::from_iter(names);
    (!names.is_empty()).then(|| (kind, format!("{words}: {}", names.join(", "))))
}
