//! Finds the pipeline stage at which the RTL and the model part, before a mismatch reaches a pin.

use std::ops::{ControlFlow, Range};

use tvcosim_base::error::Result;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::Pin;
use tvcosim_model::internal::Tap;

use super::engine::{Rtl, Run, Steps};
use crate::bench::Detail;
use crate::reference::Reference;
use crate::waves::{FirstDivergence, Stages, TwinDivergence, Twins, is_signed};

/// Chosen: the lines after which nothing is left in a line store. A difference is the first only if all stages agreed
/// for so long before it.
const CLEAN_LINES: u64 = 12;
/// Chosen: how many lines before the mismatch are searched, in turn. Tracing is slow.
const SEARCHED_LINES: [u64; 2] = [24, 160];

const LISTED_CONSTANTS: usize = 3;

/// The JSON's `mismatch.stage`.
#[derive(Clone, Debug, serde::Serialize)]
pub struct Stage {
    /// `output` if all stages agree.
    pub name: String,
    pub signal: String,
    pub step: u64,
    /// The bits, which are in two's complement if it is `signed`.
    pub model: u64,
    pub rtl: u64,
    pub signed: bool,
    #[serde(skip)]
    pub tap: Option<&'static Tap>,
    #[serde(skip)]
    pub text: String,
}

/// `pin` is wrong at `step`, where the model and the RTL give it `values`. `None` if the design has none of our stages.
pub fn find(
    scenario: &Scenario,
    rtl: &Rtl,
    (pin, step, values): (&Pin, u64, [u64; 2]),
    line_steps: u64,
) -> Result<Option<Stage>> {
    match rtl.reference {
        Some(Reference::Old(_)) => return find_twin(scenario, rtl, step, line_steps),
        Some(Reference::Model(_)) => return Ok(None),
        None if scenario.target.taps().is_empty() => return Ok(None),
        None => {}
    }
    let (mut upstream, chip) = (None, &scenario.target.name);
    for lines in SEARCHED_LINES {
        let start = step.saturating_sub(lines * line_steps);
        let stages = compare(scenario, rtl, start..step + 1)?;
        let Some(first) = stages.divergences().min_by_key(|divergence| divergence.step) else {
            let (signal, count, [model, rtl]) = (format!("{}_o", pin.name), stages.count(), values);
            let text = format!(
                "output ({signal}): the {count} stages before it agree, so look at the logic that drives the pin"
            );
            return Ok((count > 0).then_some(Stage {
                name: "output".into(),
                signal,
                step,
                model,
                rtl,
                signed: false,
                tap: None,
                text,
            }));
        };
        if start == 0 || first.step >= start + CLEAN_LINES * line_steps {
            return Ok(Some(stage(chip, &stages, first, step, "from")));
        }
        upstream = stages.divergences().next().map(|first| stage(chip, &stages, first, step, "already at"));
    }
    // They parted long ago, so the order in time is lost, and the order in the pipeline has to do.
    Ok(upstream)
}

/// The signal that is the first to differ between two versions. One that has differed for long may only have been
/// rewritten, so it does not count, unless it is a constant.
fn find_twin(scenario: &Scenario, rtl: &Rtl, step: u64, line_steps: u64) -> Result<Option<Stage>> {
    let reset_steps = scenario.target.reset_steps();
    let start = step.saturating_sub(SEARCHED_LINES[0] * line_steps).max(reset_steps - 1);
    let (mut twins, detail) = (Twins::new(start), Detail { traced: start..step + 1, ..Detail::default() });
    Run::new(scenario, &mut scenario.open_media()?, Some(rtl), detail)?.for_each(
        step + 1,
        |Steps { batch, rtl, .. }| {
            rtl.into_iter().for_each(|rtl| twins.add(batch, rtl));
            Ok(())
        },
    )?;
    let is_constant = |twin: &&TwinDivergence| twin.step == start && !twin.has_changed;
    let constants = twins.divergences().filter(is_constant).take(LISTED_CONSTANTS);
    let constants: Vec<_> = constants
        .map(|TwinDivergence { path, values: [old, new], .. }| format!("{path} (old {old}, new {new})"))
        .collect();
    let clean_until = if start < reset_steps { start + 1 } else { start + CLEAN_LINES * line_steps };
    let first = twins.divergences().filter(|twin| twin.step >= clean_until).min_by_key(|twin| twin.step);
    Ok(first.cloned().map(|TwinDivergence { path, step: from, values: [old, new], .. }| {
        let all_along =
            if constants.is_empty() { String::new() } else { format!("; unequal all along: {}", constants.join(", ")) };
        let text = format!("{path} differs from cycle {from}, {} before: old {old}, new {new}{all_along}", step - from);
        Stage { name: path.clone(), signal: path, step: from, model: old, rtl: new, signed: false, tap: None, text }
    }))
}

fn stage(chip: &str, stages: &Stages, first: FirstDivergence, mismatch: u64, when: &str) -> Stage {
    let FirstDivergence { tap, step, model, rtl, latency } = first;
    let (name, signal, signed, before) = (tap.name, stages.path(tap), is_signed(chip, tap), mismatch - step);
    let spare_bits = if signed { 64 - tap.width } else { 0 };
    let [expected, actual] = [model, rtl].map(|bits| (bits as i64) << spare_bits >> spare_bits);
    let late = if latency == 0 { String::new() } else { format!(", at a latency of {latency}") };
    let text =
        format!("{name} ({signal}) differs {when} cycle {step}, {before} before: model {expected}, rtl {actual}{late}");
    Stage { name: name.into(), signal, step, model, rtl, signed, tap: Some(tap), text }
}

fn compare<'a>(scenario: &'a Scenario, rtl: &Rtl, window: Range<u64>) -> Result<Stages<'a>> {
    let (mut stages, end) = (Stages::new(&scenario.target, &rtl.rules), window.end);
    let detail = Detail { traced: window, ..Detail::default() };
    Run::new(scenario, &mut scenario.open_media()?, Some(rtl), detail)?.drive(
        end,
        |Steps { batch, rtl, .. }| {
            rtl.into_iter().for_each(|rtl| stages.add(batch, rtl));
            Ok(if batch.kind.traced && stages.count() == 0 {
                ControlFlow::Break(())
            } else {
                ControlFlow::Continue(())
            })
        },
    )?;
    Ok(stages)
}
