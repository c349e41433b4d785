//! The waves of an encoder whose fault is at no one step: a few lines of its own raster that show it.

use tvcosim_base::error::Result;
use tvcosim_engine::bench::raster::{OwnRaster, fields_per_frame};
use tvcosim_engine::run::engine::Rtl;
use tvcosim_engine::waves::{Content, window};
use tvcosim_inputs::scenario::Scenario;

use super::config::Config;
use super::failure::{self, SignalLine};
use super::outcome::Outcome;
use super::own_raster;

/// Chosen: a line in the picture of every standard, for a failure that names none.
const ORDINARY_LINE: u32 = 100;
const LINES: u64 = 3;

pub(super) fn add(config: &Config, rtl: &Rtl, outcome: &mut Outcome) -> Result<()> {
    let scenario = &config.scenario;
    let is_of_signal =
        |kind: &str| ["signal", "picture", "baseline"].contains(&kind) && scenario.target.encoder().is_some();
    // A baseline that has no record of the run finds nothing wrong in it.
    let has_changed = outcome.objects.iter().any(|(key, object)| *key == "baseline" && !object["change"].is_null());
    let (Some(failure), Some(design)) = (&mut outcome.failure, &config.rtl) else { return Ok(()) };
    let is_unrecorded = failure.kind == "baseline" && !has_changed;
    if !config.explains || failure.site.is_some() || !is_of_signal(failure.kind) || is_unrecorded {
        return Ok(());
    }
    let raster = own_raster::find(scenario, rtl)?;
    let line_steps = outcome.plan.steps_per_frame / u64::from(outcome.plan.output.frame_lines);
    let (middle, about) = match &raster {
        Some(raster) => locate(scenario, raster, failure.line),
        None => None,
    }
    .unwrap_or((outcome.plan.first_captured_step + line_steps, "the start of the capture".to_owned()));
    let start = middle.saturating_sub(line_steps);
    let content =
        Content { window: start..start + LINES * line_steps, marked: Some(middle), raster, ..Content::default() };
    let path = config.folder.join("failure.vcd");
    let dumped = failure::dump(scenario, Some(&design.traced(rtl)?), &path, content);
    let (written, details) = failure::describe_dump(dumped, start, &format!(", around {about}"));
    failure.details.extend(details);
    outcome.files.extend(written.map(|path| ("failure_waves", path)));
    Ok(())
}

/// The step at which the line begins, and its name.
fn locate(scenario: &Scenario, raster: &OwnRaster, line: Option<SignalLine>) -> Option<(u64, String)> {
    let SignalLine { field, line } = line.unwrap_or(SignalLine { field: Some(1), line: ORDINARY_LINE });
    let per_frame = fields_per_frame(&raster.output);
    let is_second = line > raster.output.frame_lines.div_ceil(per_frame);
    // The last frame of the design's own that is sure to be whole.
    let field = field.unwrap_or((scenario.frames - 2) * per_frame + 1 + u32::from(is_second));
    let steps = window::steps(&format!("f{field}l{line}"), scenario, &raster.output, Some(raster)).ok()?;
    Some((steps.start, format!("field {field}, line {line}")))
}
