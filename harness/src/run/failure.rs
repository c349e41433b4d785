//! Explains a failure: what happened, where in the signal, after which write, and how to see and repeat it.

use std::fmt::{self, Write as _};
use std::path::{Path, PathBuf};

use tvcosim_base::error::Result;
use tvcosim_engine::bench::raster::RasterPosition;
use tvcosim_engine::bench::{Detail, Status, Write, WrongAnswer};
use tvcosim_engine::run::divergence::{self, Stage};
use tvcosim_engine::run::engine::{Fault, Rtl, Run, Steps};
use tvcosim_engine::run::transfer;
use tvcosim_engine::waves::{Content, Waves};
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::{Pin, Target};
use tvcosim_model::internal::Role;

use super::options::quoted;
use super::{block, own_raster};

/// The lines of waveform before and after a failure.
const LINES_BEFORE: u64 = 2;
const LINES_AFTER: u64 = 1;

#[derive(Clone, Debug)]
pub(super) struct Failure {
    /// `mismatch`, `stop`, `hang`, `answer`, `signal`, `picture`, `baseline`, `power-up`, `crossing`, `reset` or `nothing`.
    pub kind: &'static str,
    pub headline: String,
    /// Labelled lines under the headline.
    pub details: Vec<(&'static str, String)>,
    pub repeat: String,
    pub site: Option<FailureLocation>,
    /// A line that shows a failure which is at no one step.
    pub line: Option<SignalLine>,
    /// The options with which the whole run would pass, if the design is only late or early.
    pub shift: Option<String>,
    /// If the design is for another revision of the model: that, and how to move on.
    pub revision: Option<String>,
}

/// A line of the design's own raster, as the receiver numbers it.
#[derive(Clone, Copy, Debug, serde::Serialize)]
pub(super) struct SignalLine {
    /// From 1, of the capture. `None` for the last field that has this line.
    pub field: Option<u32>,
    pub line: u32,
}

/// The step at which a run failed: the JSON's `mismatch`.
#[derive(Clone, Debug, serde::Serialize)]
pub(super) struct FailureLocation {
    pub step: u64,
    pub pin: Option<String>,
    pub model: Option<u64>,
    pub rtl: Option<u64>,
    /// A block has none.
    #[serde(flatten)]
    pub place: Option<RasterPlace>,
    pub stage: Option<Stage>,
    pub waves: Option<String>,
    pub repeat: String,
}

#[derive(Clone, Debug, serde::Serialize)]
pub(super) struct RasterPlace {
    field: u32,
    line: u32,
    clock: u32,
}

pub(super) enum Cause {
    Rtl(Fault),
    Answer(WrongAnswer),
}

/// Replays the scenario to find the failing step's place, and to dump the lines around it into `folder`, if any.
pub(super) fn explain(
    scenario: &Scenario,
    rtl: Option<&Rtl>,
    (cause, is_against_old): (&Cause, bool),
    folder: Option<&Path>,
    repeat: String,
) -> Result<Failure> {
    let target = &*scenario.target;
    let step = match cause {
        Cause::Rtl(fault) => fault.step(),
        Cause::Answer(wrong) => wrong.step,
    };
    let raster = rtl.filter(|_| matches!(cause, Cause::Rtl(Fault::Mismatch { .. })));
    let raster = raster.map(|rtl| own_raster::find(scenario, rtl)).transpose()?.flatten();
    let detail = Detail { raster: raster.clone(), ..Detail::default() };
    let Status { moment, last_write, steps_per_line: line_steps, .. } =
        Run::new(scenario, &mut scenario.open_media()?, None, detail)?.for_each(step, |_| Ok(()))?.status;
    let RasterPosition { field, line, clock, .. } = moment;
    let mut site = FailureLocation {
        step,
        pin: None,
        model: None,
        rtl: None,
        place: target.block().is_none().then_some(RasterPlace { field, line, clock }),
        stage: None,
        waves: None,
        repeat: repeat.clone(),
    };
    let mut details = match target.block() {
        Some(own) => block::circumstances(scenario, own, step)?,
        None => vec![("at", moment.to_string())],
    };
    let mut end = step + 1;
    let ([first, second], sides) =
        if is_against_old { (["old", "new"], "the new RTL and the old") } else { (["model", "rtl"], "RTL and model") };
    let (kind, headline) = match cause {
        Cause::Rtl(Fault::Mismatch { model, rtl: actual, .. }) => {
            let (pin, others) = differing(target, *model ^ *actual);
            let values = [*model, *actual].map(|word| pin.get(word));
            // A design with filters of its own differs inside on purpose.
            if let Some(rtl) = rtl.filter(|rtl| rtl.rules.tolerance.is_none()) {
                site.stage = divergence::find(scenario, rtl, (pin, step, values), line_steps)?;
            }
            let [model, rtl] = values;
            (site.pin, site.model, site.rtl) = (Some(pin.name.clone()), Some(model), Some(rtl));
            let difference = format!(", {} {}", rtl.abs_diff(model), if rtl < model { "lower" } else { "higher" });
            let difference = if pin.role == Role::Dac { difference.as_str() } else { "" };
            details.extend([
                (first, level(target, pin, model)),
                (second, format!("{}{difference}; {others}", level(target, pin, rtl))),
            ]);
            details.extend(site.stage.as_ref().map(|stage| ("stage", stage.text.clone())));
            end += LINES_AFTER * line_steps;
            ("mismatch", format!("{sides} disagree on {} at cycle {step}", shown_name(target, pin)))
        }
        Cause::Rtl(Fault::Stop(stop)) => {
            details.extend(stop.printed.clone().map(|printed| ("printed", printed)));
            // The replay ends just before a hang, so as not to wait for it again.
            end -= u64::from(stop.hung && step > 0);
            (if stop.hung { "hang" } else { "stop" }, format!("at cycle {step} the RTL {}", stop.cause))
        }
        Cause::Answer(wrong) => ("answer", format!("{}{}, at cycle {step}", wrong.place, wrong.cause)),
    };
    details.extend(bus(scenario, rtl, cause)?.map(|text| ("bus", text)));
    let latest = |_| ("last I2C", last_write.map_or("none yet".to_owned(), |write| describe(target, write)));
    details.extend(target.bus().map(latest));
    let start = step.saturating_sub(LINES_BEFORE * line_steps);
    let stage = site.stage.as_ref().and_then(|stage| stage.tap);
    let stage_step = site.stage.as_ref().filter(|stage| stage.name != "output").map(|stage| stage.step);
    let twin = site.stage.as_ref().filter(|_| is_against_old).map(|stage| stage.signal.clone());
    let content = Content {
        window: start..end,
        marked: Some(step.min(end - 1)),
        stage,
        stage_step,
        twin,
        raster,
        ..Content::default()
    };
    let earlier = site.stage.as_ref().filter(|stage| stage.step < start).map(|stage| {
        format!("; --window {}..{} shows the stage", stage.step.saturating_sub(line_steps), stage.step + line_steps)
    });
    let dumped = folder.map_or(Ok(None), |folder| dump(scenario, rtl, &folder.join("mismatch.vcd"), content));
    let (written, lines) = describe_dump(dumped, start, &earlier.unwrap_or_default());
    site.waves = written.map(|path| path.to_string_lossy().into_owned());
    details.extend(lines);
    Ok(Failure {
        kind,
        headline: format!("{}: {headline}", target.name),
        details,
        repeat,
        site: Some(site),
        line: None,
        shift: None,
        revision: None,
    })
}

/// The transfer and the bit, if the failure is on the bus.
fn bus(scenario: &Scenario, rtl: Option<&Rtl>, cause: &Cause) -> Result<Option<String>> {
    let pull = scenario.target.bus_lines().pull;
    let (step, wrong_bit) = match cause {
        Cause::Rtl(Fault::Mismatch { step, model, rtl }) if (model ^ rtl) & pull != 0 => (*step, None),
        Cause::Answer(wrong) => (wrong.step, Some(wrong.bit.clone())),
        Cause::Rtl(_) => return Ok(None),
    };
    let found = transfer::before(scenario, rtl.filter(|rtl| rtl.rules.unconnected & pull == 0), step)?;
    Ok(found.map(|(transfer, bit)| format!("{transfer}; wrong at {}", wrong_bit.unwrap_or(bit))))
}

/// The file of a dump from step `start` on, and the lines that tell of it. `more` ends the first.
pub(super) fn describe_dump(
    dumped: Result<Option<(PathBuf, u64)>>,
    start: u64,
    more: &str,
) -> (Option<PathBuf>, Vec<(&'static str, String)>) {
    match dumped {
        Ok(Some((path, last))) => {
            let view = format!("gtkwave {}", quoted(&path.with_extension("gtkw").to_string_lossy()));
            let waves = format!("{}, cycles {start} to {last}{more}", path.display());
            (Some(path), vec![("waves", waves), ("view", view)])
        }
        Ok(None) => (None, vec![("waves", "none".to_owned())]),
        // The verdict matters more than the dump.
        Err(error) => (None, vec![("waves", format!("none: {error}"))]),
    }
}

/// Returns the dump's path and last step.
pub(super) fn dump(
    scenario: &Scenario,
    rtl: Option<&Rtl>,
    path: &Path,
    content: Content,
) -> Result<Option<(PathBuf, u64)>> {
    let (end, mut last) = (content.window.end, 0);
    let mut waves = Waves::create(&scenario.target, path, content)?;
    Run::new(scenario, &mut scenario.open_media()?, rtl, waves.detail())?.for_each(
        end,
        |Steps { batch, rtl, .. }| {
            let steps = rtl.map_or(batch.inputs.len(), |rtl| batch.inputs.len().min(rtl.outputs.len() + 1));
            last = batch.first_step + steps as u64 - 1;
            waves.add(batch, rtl)
        },
    )?;
    Ok(waves.finish()?.map(|path| (path, last)))
}

/// The first pin with a bit in `difference`, and a word on the others.
fn differing(target: &Target, difference: u64) -> (&Pin, String) {
    let mut pins = target.outputs.iter().filter(|pin| pin.mask() & difference != 0);
    let first = pins.next().unwrap_or(&target.outputs[0]);
    let others: Vec<_> = pins.map(|pin| shown_name(target, pin)).collect();
    (
        first,
        if others.is_empty() {
            "the other pins agree".to_owned()
        } else {
            format!("also wrong: {}", others.join(", "))
        },
    )
}

/// A block's output goes by its port.
fn shown_name<'a>(target: &'a Target, pin: &'a Pin) -> &'a str {
    target.output_port(pin).map_or(&pin.name, |port| port.name)
}

fn level(target: &Target, pin: &Pin, bits: u64) -> String {
    let value = target.output_port(pin).map_or(bits.to_string(), |port| block::value_text(port, bits));
    if pin.width == 1 { value } else { format!("{value} ({bits:#x})") }
}

/// A write by the names of its register and fields: `FREQ2 (0x09) = 0x87, at cycle 9120: FR[23:16]=0x87`.
fn describe(target: &Target, Write { step, register, value }: Write) -> String {
    let name = target.register(register).map_or("register", |known| known.name);
    let mut text = format!("{name} ({register:#04x}) = {value:#04x}, at cycle {step}");
    let mut separator = ": ";
    for field in target.chip().map_or(&[][..], |chip| chip.fields) {
        for (part, low) in field.placed_parts().filter(|(part, _)| part.address == register) {
            let bits = if field.parts.len() > 1 {
                format!("[{}:{low}]", low + u32::from(part.width) - 1)
            } else {
                String::new()
            };
            let value = (value & part.mask()) >> part.lsb;
            let value = if value > 9 { format!("{value:#x}") } else { value.to_string() };
            let _ = write!(text, "{}{}{bits}={value}", std::mem::replace(&mut separator, " "), field.name);
        }
    }
    text
}

impl fmt::Display for Failure {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        writeln!(f, "error: {}", self.headline)?;
        self.details.iter().try_for_each(|(label, text)| writeln!(f, "  {label:8} {text}"))?;
        self.revision.iter().try_for_each(|text| writeln!(f, "  revision {text}"))?;
        writeln!(f, "  repeat   {}", self.repeat)
    }
}
