//! Fails a design whose asynchronous reset needs a clock. `crates/sim/cpp/reset_probe.h` tries the reset.

use std::fs;

use serde_json::json;
use tempfile::NamedTempFile;
use tvcosim_base::error::{Error, Result};
use tvcosim_engine::replay::ResetTrial;
use tvcosim_engine::run::engine::Rtl;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::target::{Target, mask};
use tvcosim_model::internal::Role;

use super::judge::{Ended, Judge};
use super::outcome::Outcome;
use crate::design::Design;

pub(super) struct ResetCheck {
    /// A line for each trial: the step, and unless the design stopped, the output word with the clocks still, that after
    /// some clocks, and the bits that went on changing.
    trials: NamedTempFile,
    trial: ResetTrial,
}

/// How `design`'s reset is tried, if it is asynchronous. A design that must equal a chip's model has the chip's.
pub(crate) fn trial(design: &Design, target: &Target, rules: &CompareRules) -> Result<Option<ResetTrial>> {
    let is_exact_chip = target.chip().is_some() && rules.tolerance.is_none();
    if !design.clocking()?.reset_is_asynchronous.unwrap_or(is_exact_chip) {
        return Ok(None);
    }
    let (reset, clocks) = (target.input_mask(Role::Reset), target.input_mask(Role::Clock));
    let levels = mask(target.encoder().iter().flat_map(|encoder| &encoder.clocks).flat_map(|clock| &clock.level));
    // The registers that make a pin late need no reset, and the wrapper holds a pin's level before the edge.
    let late = rules.latencies.iter().filter(|it| it.clocks != 0).fold(0, |bits, it| bits | it.bits);
    let dacs = target.encoder().into_iter().flat_map(|encoder| &encoder.dacs.pins);
    let held = mask(dacs.filter(|dac| dac.before_edge_of.is_some()).map(|dac| &dac.pin));
    Ok(Some(ResetTrial { reset, clocks, levels, judged: mask(&target.outputs) & !(rules.masked | late | held) }))
}

impl ResetCheck {
    /// Asks `rtl` for the trials, if it gets any.
    pub(super) fn new(design: &Design, target: &Target, rtl: &mut Rtl) -> Result<Option<Self>> {
        let Some(trial @ ResetTrial { reset, clocks, levels, .. }) = trial(design, target, &rtl.rules)? else {
            return Ok(None);
        };
        let trials = NamedTempFile::new().map_err(Error::writing(&std::env::temp_dir()))?;
        rtl.settings
            .plusargs
            .push(format!("+tvcosim+reset={reset:x},{clocks:x},{levels:x},{}", trials.path().display()));
        Ok(Some(Self { trials, trial }))
    }
}

impl Judge for ResetCheck {
    fn finish(self: Box<Self>, _: &mut Ended, outcome: &mut Outcome) -> Result<()> {
        let text = fs::read_to_string(self.trials.path()).map_err(Error::reading(self.trials.path()))?;
        let (mut count, mut wrong, mut first) = (0, 0, None);
        for line in text.lines() {
            let numbers: Vec<u64> = line.split(' ').filter_map(|number| number.parse().ok()).collect();
            let [step, still, clocked, moving] = numbers[..] else {
                outcome
                    .notes
                    .push(format!("reset was not checked from cycle {line} on, as the RTL stopped when it was tried"));
                break;
            };
            let bits = self.trial.waiting([still, clocked, moving]);
            (count, wrong, first) =
                (count + 1, wrong | bits, first.or((bits != 0).then_some([step, still, clocked, bits])));
        }
        let target = outcome.target.clone();
        let pins = |bits: u64| target.outputs.iter().filter(move |pin| pin.mask() & bits != 0);
        let names: Vec<_> = pins(wrong).map(|pin| pin.name.as_str()).collect();
        outcome.objects.push(("reset", json!({"trials": count, "pins_that_wait": names})));
        match first.and_then(|trial @ [.., bits]| Some((trial, pins(bits).next()?))) {
            Some(([step, still, clocked, _], pin)) if outcome.passed() => {
                let (name, still, clocked) = (&pin.name, pin.get(still), pin.get(clocked));
                let details = vec![
                    ("pins", names.join(", ")),
                    (
                        "example",
                        format!("in a reset after cycle {step}, {name} is {still}, and {clocked} once the clocks run"),
                    ),
                    (
                        "if meant",
                        "say `reset = \"synchronous\"` in the DUT file, or in the copy's clocking.toml".to_owned(),
                    ),
                ];
                outcome.fail("reset", "with the clocks still, reset does not give every pin its reset value", details);
            }
            _ if count > 0 => outcome.findings.push(("reset", "acts on the pins with the clocks still".to_owned())),
            _ => {}
        }
        Ok(())
    }
}
