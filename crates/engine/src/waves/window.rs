//! The part of a run to dump, given in steps or in fields and lines.

use std::ops::Range;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::steps::BATCH_STEPS;
use tvcosim_base::text;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_model::internal::Output;

use crate::bench::raster::OwnRaster;
use crate::bench::{self, Detail, raster};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Bound {
    Step(u64),
    /// A field of the capture, and a line of it or else its start.
    Raster(u32, Option<u32>),
}

/// Whether `--window` names fields or lines.
pub fn is_by_raster(text: &str) -> bool {
    parse(text).into_iter().flatten().any(|bound| matches!(bound, Bound::Raster(..)))
}

/// The steps that `--window` means. `output` is the signal with which the capture begins, unless it has its `own`.
pub fn steps(text: &str, scenario: &Scenario, output: &Output, own: Option<&OwnRaster>) -> Result<Range<u64>> {
    let (shown, output) = (text::excerpt(text), own.map_or(output, |own| &own.output));
    let bounds = parse(text).ok_or_else(|| {
        error(format!("expected steps A..B such as 1000..5000, or fields and lines such as f2, f1l21 or f1l21..f1l24, not `{shown}`"))
    })?;
    if scenario.target.block().is_some() && is_by_raster(text) {
        return Err(error("a block has no fields or lines; give steps, such as 1000..5000".to_owned()));
    }
    let [start, end] = locate(bounds, scenario, output, own)?;
    if start == u64::MAX {
        let fields = scenario.frames * raster::fields_per_frame(output);
        return Err(error(format!("the run ends before `{shown}` begins; it has {fields} fields")));
    }
    if start >= end {
        return Err(error(format!("`{shown}` is empty: A..B runs from A up to but not including B")));
    }
    Ok(start..end)
}

fn error(cause: String) -> Error {
    Place::Option("--window").error(cause)
}

fn parse(text: &str) -> Option<[Bound; 2]> {
    let Some((start, end)) = text.split_once("..") else {
        return match bound(text, 1)? {
            Bound::Step(_) => None,
            start @ Bound::Raster(field, None) => Some([start, Bound::Raster(field.checked_add(1)?, None)]),
            start @ Bound::Raster(field, Some(line)) => Some([start, Bound::Raster(field, Some(line.checked_add(1)?))]),
        };
    };
    let start = if start.trim().is_empty() { Bound::Step(0) } else { bound(start, 1)? };
    let field = if let Bound::Raster(field, _) = start { field } else { 1 };
    Some([start, if end.trim().is_empty() { Bound::Step(u64::MAX) } else { bound(end, field)? }])
}

/// `5000`, `f2`, `f2l21`, `field 2, line 21` or `2:21`. A line alone is in `field`.
fn bound(text: &str, field: u32) -> Option<Bound> {
    let short = text.to_lowercase().replace("field", "f").replace("line", "l").replace([' ', ',', '='], "");
    let short = if short.contains(['f', 'l']) { short.replace(':', "") } else { short.replacen(':', "l", 1) };
    let number = |digits: &str| digits.parse().ok().filter(|number| *number > 0);
    match (short.strip_prefix('f').unwrap_or(&short).split_once('l'), short.strip_prefix('f')) {
        (Some(("", line)), None) => Some(Bound::Raster(field, Some(number(line)?))),
        (Some((field, line)), _) => Some(Bound::Raster(number(field)?, Some(number(line)?))),
        (None, Some(field)) if number(field).is_some() => Some(Bound::Raster(number(field)?, None)),
        _ => text::integer(text).map(Bound::Step),
    }
}

/// Runs the model as far as the bounds that are not steps. One that the run does not reach is `u64::MAX`.
fn locate(bounds: [Bound; 2], scenario: &Scenario, output: &Output, own: Option<&OwnRaster>) -> Result<[u64; 2]> {
    let (mut steps, mut sought) = ([u64::MAX; 2], [None; 2]);
    for (index, bound) in bounds.into_iter().enumerate() {
        match bound {
            Bound::Step(step) => steps[index] = step,
            Bound::Raster(field, None) => sought[index] = Some((field, 0)),
            Bound::Raster(field, Some(line)) => sought[index] = Some((field, numbered(field, line, index, output)?)),
        }
    }
    if sought == [None; 2] {
        return Ok(steps);
    }
    let mut media = scenario.open_media()?;
    let (mut bench, mut spare) =
        (bench::stimulus(scenario, &media, Detail { timed: true, raster: own.cloned(), ..Detail::default() }), None);
    while sought != [None; 2]
        && let Some(batch) = bench.next_batch(&mut media, BATCH_STEPS, spare)?
    {
        for (step, at) in (batch.first_step..).zip(batch.instants()).filter(|(_, at)| at.captured) {
            for (sought, found) in sought.iter_mut().zip(&mut steps) {
                if sought.take_if(|place| *place <= (at.field, at.line)).is_some() {
                    *found = step;
                }
            }
        }
        spare = Some(batch);
    }
    Ok(steps)
}

/// The standard's number for a line, of which a low one in a second field counts from that field's start. It may be
/// `beyond` the field's last line.
fn numbered(field: u32, line: u32, beyond: usize, output: &Output) -> Result<u32> {
    let per_frame = raster::fields_per_frame(output);
    let (middle, second) = (output.frame_lines.div_ceil(per_frame), (field - 1) % per_frame == 1);
    let (first, last) = if second { (middle, output.frame_lines) } else { (1, middle) };
    let number = if line < first { line + middle } else { line };
    if number > last + beyond as u32 {
        return Err(error(format!("field {field} has lines {first} to {last}, not {line}")));
    }
    Ok(number)
}
