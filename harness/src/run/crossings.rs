//! Fails a run for an unsafe path between clock domains, and explains a crossing that its monitor saw go wrong.

use serde_json::json;
use tvcosim_base::error::Result;
use tvcosim_engine::crossings::{Crossing, Kind};

use super::failure::Failure;
use super::judge::{Ended, Judge};
use super::outcome::Outcome;
use crate::design::Design;
use crate::design::crossings::{Findings, RELATED, describe};

const KIND: &str = "crossing";
/// What `shim.cpp` stops the design with. The crossing's number, the values before and after, and the step follow it.
const BROKEN: &str = "breaks the rule of crossing ";

pub(super) struct Crossings {
    has_related_clocks: bool,
}

impl Crossings {
    pub(super) fn new(design: &Design) -> Result<Self> {
        Ok(Self { has_related_clocks: design.has_related_clocks()? })
    }
}

impl Judge for Crossings {
    fn finish(self: Box<Self>, ended: &mut Ended, outcome: &mut Outcome) -> Result<()> {
        let Some(findings) = ended.rtl.map_or(Ok(None), |rtl| Findings::of_library(&rtl.settings.library))? else {
            if self.has_related_clocks {
                outcome.findings.push(("clocks", RELATED.to_owned()));
                outcome
                    .objects
                    .push(("crossings", json!({"not_checked": "the clocks are taken as related", "paths": []})));
            }
            return Ok(());
        };
        if let Some(failure) = &mut outcome.failure {
            explain(failure, &outcome.target.name, &findings.paths);
        }
        if let [first, rest @ ..] = &findings.faults()[..] {
            outcome.add_failure(KIND, first, rest.iter().map(|fault| ("also", fault.clone())).collect(), None, false);
        }
        outcome.findings.push(("clocks", findings.summary()));
        outcome.notes.extend(findings.notes());
        outcome.objects.push(("crossings", json!(findings)));
        Ok(())
    }
}

/// Puts a monitor's stop into words. Any other failure is left as it is.
fn explain(failure: &mut Failure, target: &str, paths: &[Crossing]) {
    let numbers = failure.headline.split_once(BROKEN).map_or("", |(_, numbers)| numbers);
    let numbers: Vec<u64> = numbers.split(' ').filter_map(|number| number.parse().ok()).collect();
    let [number, before, after, step] = numbers[..] else { return };
    let Some(Crossing { kind, from, to, .. }) = paths.get(number as usize) else { return };
    let (from, to) = (describe(from), describe(to));
    let (cause, rule) = match kind {
        Kind::Handshake => (
            format!("{from} changes while {to} samples it"),
            "a word must hold still for a clock before the edge that takes it",
        ),
        _ => (
            format!("{from} changes several bits at once, and crosses bit by bit to {to}"),
            "the bits may arrive on different clocks, so use a Gray code or a handshake",
        ),
    };
    (failure.kind, failure.headline) = (KIND, format!("{target}: {cause}, at cycle {step}"));
    failure.details.splice(0..0, [("change", format!("from {before:#x} to {after:#x}")), ("rule", rule.to_owned())]);
}
