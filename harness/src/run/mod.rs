//! `tvcosim run`: from options to a verdict and its files.

pub(crate) mod bare_run;
mod baseline;
mod block;
mod caveat;
mod config;
mod crossings;
mod deviation;
mod failure;
mod figures;
mod judge;
pub(crate) mod junit;
mod line_waves;
mod measure;
mod old_version;
mod options;
mod outcome;
mod own_raster;
mod picture;
mod progress;
mod recording;
mod report;
pub(crate) mod reset;
mod sinks;
pub(crate) mod vectors;

use std::ops::ControlFlow;
use std::path::Path;
use std::sync::Arc;
use std::time::Instant;

use tvcosim_base::error::Result;
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::OutputFile;
use tvcosim_engine::bench::{Detail, Status, Unsent};
use tvcosim_engine::reference::{Model, NewModel};
use tvcosim_engine::run::engine::{self, Fault, Finished, Rtl, Run};
use tvcosim_engine::run::plan::Plan;
use tvcosim_engine::run::shift;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::{Encoder, Pin};

use self::baseline::Baseline;
pub(crate) use self::caveat::Caveat;
pub(crate) use self::config::record_name;
use self::config::{Config, RtlConfig};
use self::crossings::Crossings;
use self::failure::{Cause, Failure};
use self::judge::{Ended, Judge};
use self::measure::Measure;
pub(crate) use self::options::{NOT_FOR_A_BLOCK, number};
pub use self::options::{PowerUp, RunOptions};
pub use self::outcome::Outcome;
use self::picture::PictureCheck;
use self::progress::Progress;
use self::report::ReportWriter;
use self::reset::ResetCheck;
use self::sinks::Sinks;
use crate::design::{Design, revision};
use crate::error::Error;

/// How many steps are run again from all zeros and from all ones: the set-up and some lines.
pub(crate) const POWER_UP_STEPS: u64 = 1 << 14;

/// Does what `tvcosim run` does, except print the result. A design that fails is an `Ok` outcome that has not passed.
///
/// ```
/// let mut options = tvcosim::RunOptions::default();
/// options.chip = Some("vp5313".into());
/// options.mode = Some("pal".into());
/// options.frames = Some(1);
/// let outcome = tvcosim::run(&options)?;
/// assert!(outcome.passed(), "{outcome}");
/// # Ok::<(), tvcosim::Error>(())
/// ```
pub fn run(options: &RunOptions) -> std::result::Result<Outcome, Error> {
    outcome_of(options).map_err(Error::of)
}

/// The same with a golden model of your own in lockstep with the RTL. For one of our chips it wraps our model.
/// `new_model` makes it in its state at power-up, once for the run and again for each replay that explains a failure.
pub fn run_with_model<M: Model + 'static>(
    options: &RunOptions,
    new_model: impl Fn() -> M + Send + Sync + 'static,
) -> std::result::Result<Outcome, Error> {
    outcome_with(options, Some(Arc::new(move || Box::new(new_model())))).map_err(Error::of)
}

/// Does what `tvcosim vectors generate --dut` does, but the expected outputs are your model's. The RTL of `options.dut`
/// runs too, as it asks for the pixels; it is not compared. The options for a run's outputs and verdict have no effect.
pub fn write_vectors<M: Model + 'static>(
    options: &RunOptions,
    folder: &Path,
    new_model: impl Fn() -> M + Send + Sync + 'static,
) -> std::result::Result<(), Error> {
    guard::begin_command();
    let model: NewModel = Arc::new(move || Box::new(new_model()));
    let record = |scenario| vectors::record(options, &scenario, Some(model), Default::default(), folder);
    Scenario::load(&options.overrides()).and_then(record).map(drop).map_err(Error::of)
}

pub(crate) fn outcome_of(options: &RunOptions) -> Result<Outcome> {
    outcome_with(options, None)
}

fn outcome_with(options: &RunOptions, model: Option<NewModel>) -> Result<Outcome> {
    let began = Instant::now();
    guard::begin_command();
    let scenario = Scenario::load(&options.overrides());
    if let Some(report) = config::report_path(options, scenario.as_ref().ok()) {
        guard::discard(&report, FileKind::PAGE)?;
    }
    let junit = options.junit.as_deref().map(|path| OutputFile::create_report(path, FileKind::JUNIT)).transpose()?;
    let name = scenario.as_ref().map_or("run".to_owned(), |scenario| scenario.name.clone());
    let result = scenario.and_then(|scenario| execute(&Config::new(options, scenario, model)?));
    let result = result.and_then(|outcome| with_further_runs(options, outcome));
    if let Some(file) = junit {
        file.finish_with(junit::report(&name, result.as_ref(), began.elapsed())?)?;
    }
    result
}

/// A block that has passed goes on with its other sets of parameters. The first to fail is the outcome.
fn with_further_runs(options: &RunOptions, mut first: Outcome) -> Result<Outcome> {
    for options in block::further_runs(options, &first.target).iter().take_while(|_| first.failure.is_none()) {
        let outcome = execute(&Config::new(options, Scenario::load(&options.overrides())?, None)?)?;
        if !outcome.passed() {
            return Ok(outcome);
        }
        first.also_passed.push((outcome.target, outcome.steps));
    }
    Ok(first)
}

/// About how many steps a scenario has.
pub(crate) fn planned_steps(scenario: &Scenario) -> Result<u64> {
    Ok(Plan::at_frame(0, scenario, &mut scenario.open_media()?)?.steps(scenario.frames))
}

fn execute(config: &Config) -> Result<Outcome> {
    let scenario = &config.scenario;
    let mut media = scenario.open_media()?;
    let plan = Plan::at_frame(0, scenario, &mut media)?;
    // Every output is opened first, so that a bad path costs no simulation.
    let mut judges = judges(config, &plan)?;
    let mut sinks = Sinks::open(config, &plan)?;
    let mut rtl = config.rtl.as_ref().map(|rtl| build(rtl, scenario)).transpose()?;
    if let Some((RtlConfig { design, checks_reset: true, .. }, rtl)) = config.rtl.as_ref().zip(rtl.as_mut()) {
        judges.splice(0..0, ResetCheck::new(design, &scenario.target, rtl)?.map(|judge| Box::new(judge) as _));
    }
    if let Some(RtlConfig { design, is_judged: true, .. }) = &config.rtl {
        judges.insert(0, Box::new(Crossings::new(design)?));
    }
    let mut notes = Vec::new();
    rtl.iter().try_for_each(|rtl| sinks.aim(config, rtl, &mut notes))?;

    let (began, mut progress) = (Instant::now(), Progress::new(plan.steps(scenario.frames)));
    let (mut done, mut fault) = (0, None);
    let run = Run::new(scenario, &mut media, rtl.as_ref(), Detail { isa: config.isa, ..sinks.detail() })?;
    let Finished { status, evidence, final_stop } = run.drive(u64::MAX, |steps| {
        sinks.add(&steps)?;
        judges.iter_mut().try_for_each(|judge| judge.observe(&steps))?;
        (done, fault) = (steps.batch.first_step + steps.outputs().len() as u64, steps.fault);
        progress.update(done);
        Ok(if fault.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    drop(progress);
    let mut outcome =
        Outcome::new(config, plan, rtl.as_ref().map(|rtl| rtl.rules.clone()).zip(evidence), done, began.elapsed());
    outcome.notes.extend(notes);
    deviation::add(scenario, &mut outcome)?;

    let mut cause = fault.map(Cause::Rtl).or(status.wrong_answer.clone().map(Cause::Answer));
    let checks_power_up = cause.is_none() && config.rtl.as_ref().is_some_and(|rtl| rtl.power_up.is_none());
    if let Some(rtl) = rtl.as_mut().filter(|_| checks_power_up)
        && let Some((power_up, fault)) = check_power_up(scenario, rtl, &mut media)?
    {
        cause = Some(Cause::Rtl(fault));
        outcome.repeat += &format!(" --power-up {}", power_up.name());
    }
    let is_complete = cause.is_none() && final_stop.is_none();
    if let Some(rtl) = &rtl {
        outcome.data_files = rtl.settings.opened.files();
        outcome.data_files.paths.iter().for_each(|path| guard::protect(path));
    }
    if let Some(stop) = final_stop {
        let printed = Vec::from_iter(stop.printed.map(|printed| ("printed", printed)));
        outcome.fail(
            if stop.hung { "hang" } else { "stop" },
            &format!("in a final block the RTL {}", stop.cause),
            printed,
        );
    }
    match cause {
        Some(cause) => outcome.failure = Some(explain(config, &cause, rtl.as_ref(), &outcome.repeat)?),
        None => require_evidence(scenario, &status, &mut outcome),
    }
    outcome.name_tested(config.rtl.as_ref().map_or(Ok(Vec::new()), RtlConfig::block_files)?);
    sinks.finish(&mut outcome)?;
    let mut ended = Ended::new(&status, rtl.as_ref(), is_complete);
    judges.into_iter().try_for_each(|judge| judge.finish(&mut ended, &mut outcome))?;
    rtl.iter().try_for_each(|rtl| line_waves::add(config, rtl, &mut outcome))?;
    Ok(outcome)
}

/// Those that the run needs, in the order in which they finish.
fn judges<'a>(config: &'a Config, plan: &Plan) -> Result<Vec<Box<dyn Judge + 'a>>> {
    let judges: [Option<Box<dyn Judge>>; _] = [
        Measure::new(config, plan)?.map(|judge| Box::new(judge) as _),
        PictureCheck::new(config)?.map(|judge| Box::new(judge) as _),
        Baseline::new(config, plan)?.map(|judge| Box::new(judge) as _),
        ReportWriter::new(config)?.map(|judge| Box::new(judge) as _),
    ];
    Ok(judges.into_iter().flatten().collect())
}

/// Fails a run in which nothing went wrong only because something was not looked at.
fn require_evidence(scenario: &Scenario, status: &Status, outcome: &mut Outcome) {
    if let Some(Unsent { place, is_begun_write }) = &status.unsent {
        let why = format!("as `steps` ends the run at cycle {}", status.step);
        match is_begun_write {
            true => outcome.notes.push(format!("{place}this write was not finished, {why}")),
            false => outcome.fail("nothing", &format!("{place}this was never sent, {why}"), vec![]),
        }
    }
    let Some((rules, evidence)) = &outcome.comparison else { return };
    // A chip's design may leave its DACs to `measure`, by masking every pin or by a tolerance that allows any code.
    let (target, is_measured) = (&scenario.target, scenario.conformance.required);
    let is_all_masked =
        target.chip().is_some() && !outcome.against && target.outputs.iter().all(|pin| pin.mask() & !rules.masked == 0);
    let allows_any = |dac: &&Pin| rules.tolerance.is_some_and(|codes| u64::from(codes) >= dac.get(u64::MAX));
    let unbounded = target.dacs().filter(|dac| !is_measured && dac.mask() & !rules.masked != 0).find(allows_any);
    let unbounded = unbounded.map(|dac| format!("{} was never compared: the tolerance allows any code", dac.name));
    if let Some(cause) = evidence.gap(target, rules).filter(|_| !(is_all_masked && is_measured)).or(unbounded) {
        outcome.fail("nothing", &cause, vec![]);
    }
}

/// Builds the design, and finds its latencies if that is asked for.
fn build(config: &RtlConfig, scenario: &Scenario) -> Result<Rtl> {
    let mut rtl = config.build(scenario.seed)?;
    if rtl.rules.find_latency
        && let Some(Fault::Mismatch { step, .. }) =
            engine::first_fault(scenario, &mut scenario.open_media()?, &rtl, u64::MAX)?
        && let Some(shift) = shift::search(scenario, &rtl, step)?
    {
        rtl.rules.latencies = shift.rules.latencies;
    }
    Ok(rtl)
}

/// Runs the start again from all zeros and from all ones. One random state gives an unreset flip-flop an even chance of
/// holding its reset value; one of these two does not. Leaves `rtl` at the state that fails.
fn check_power_up(scenario: &Scenario, rtl: &mut Rtl, media: &mut Media) -> Result<Option<(PowerUp, Fault)>> {
    for power_up in [PowerUp::Zeros, PowerUp::Ones] {
        rtl.settings.power_up = power_up as i32;
        if let Some(fault) = engine::first_fault(
            scenario,
            media,
            rtl,
            scenario.target.encoder().map_or(0, Encoder::reset_steps) + POWER_UP_STEPS,
        )? {
            return Ok(Some((power_up, fault)));
        }
    }
    Ok(None)
}

fn explain(config: &Config, cause: &Cause, rtl: Option<&Rtl>, repeat: &str) -> Result<Failure> {
    let (scenario, folder) = (&config.scenario, config.explains.then_some(config.folder.as_path()));
    let traced = config.rtl.as_ref().zip(rtl).filter(|_| config.explains).map(|(config, rtl)| config.traced(rtl));
    let traced = traced.transpose()?;
    let mut failure =
        failure::explain(scenario, traced.as_ref(), (cause, config.is_against_old), folder, repeat.to_owned())?;
    if let (Cause::Rtl(Fault::Mismatch { step, .. }), Some(rtl)) = (cause, &traced)
        && let Some(shift) = shift::search(scenario, rtl, *step)?
    {
        let text;
        (text, failure.shift) = shift.report(&scenario.target, &rtl.rules);
        failure.details.insert(0, ("shift", text));
    }
    if let Some((chip, RtlConfig { design, .. })) = scenario.target.chip().zip(config.rtl.as_ref())
        && !config.is_against_old
        && !matches!(design, Design::BuiltIn(_))
    {
        failure.revision = revision::difference(chip, design.elaborate(design.rules())?.files());
    }
    Ok(failure)
}
