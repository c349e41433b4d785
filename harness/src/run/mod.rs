//! `tvcosim run`: from options to a verdict and its files.

pub(crate) mod baseline;
mod engine;
mod failure;
mod junit;
mod options;
mod outcome;
mod plan;
mod progress;
mod recorder;

use std::ops::ControlFlow;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tvcosim_model::internal::Isa;
use twox_hash::XxHash3_128;

use self::engine::Fault;
use self::failure::Cause;
pub use self::options::RunOptions;
pub use self::outcome::Outcome;
use self::plan::Plan;
use self::progress::Progress;
use self::recorder::Recorder;
use crate::bench::{Bench, RESET_STEPS};
use crate::error::{Error, Place, Result};
use crate::media::Media;
use crate::output::OutputFile;
use crate::scenario::Scenario;
use crate::sim::{self, PowerUp, Settings, Simulator};
use crate::waves::Waves;

/// How many steps are run again from all zeros and from all ones: the set-up and some lines.
const POWER_UP_STEPS: u64 = 1 << 14;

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
pub fn run(options: &RunOptions) -> Result<Outcome> {
    let began = Instant::now();
    let scenario = Scenario::load(options);
    options.check_files(scenario.as_ref().ok().map(|scenario| &scenario.input))?;
    let junit = options.junit.as_deref().map(OutputFile::create).transpose()?;
    let name = scenario.as_ref().map_or("run".to_owned(), |scenario| scenario.name.clone());
    let result = scenario.and_then(|scenario| Run::new(options, &scenario)?.execute());
    if let Some(file) = junit {
        file.finish_with(junit::report(&name, &result, began.elapsed())?)?;
    }
    result
}

struct Run<'a> {
    options: &'a RunOptions,
    scenario: &'a Scenario,
    isa: Isa,
    /// Where reports and failure files go.
    folder: PathBuf,
}

/// What the main pass found.
struct Pass {
    steps: u64,
    digest: u128,
    cause: Option<Cause>,
}

impl<'a> Run<'a> {
    fn new(options: &'a RunOptions, scenario: &'a Scenario) -> Result<Self> {
        let is_plain = |c: char| c.is_alphanumeric() || "-_".contains(c);
        let name: String = scenario.name.chars().take(60).map(|c| if is_plain(c) { c } else { '_' }).collect();
        let folder = options.out.clone().unwrap_or_else(|| Path::new("out").join(name));
        if folder.exists() && !folder.is_dir() {
            return Err(Error::writing(&folder)(std::io::ErrorKind::NotADirectory.into()));
        }
        options.rtl.iter().try_for_each(|copy| sim::sources::check_copy(scenario.chip, copy))?;
        Ok(Self { options, scenario, isa: isa()?, folder })
    }

    fn execute(&self) -> Result<Outcome> {
        let Self { options, scenario, .. } = self;
        let traced = options.traced()?;
        let mut media = scenario.open_media()?;
        let plan = Plan::new(scenario, &mut media, self.isa)?;
        if traced.start >= plan.steps(scenario.frames) {
            let cause =
                format!("it starts at step {}, but the run has about {}", traced.start, plan.steps(scenario.frames));
            return Err(Place::Option("--window").error(cause));
        }
        let waves_path =
            options.waves.clone().or_else(|| options.window.as_ref().map(|_| self.folder.join("waves.vcd")));
        let mut waves = waves_path.map(|path| Waves::create(scenario.chip, &path)).transpose()?;
        let record = |path: &PathBuf| Recorder::create(scenario.chip, &plan, path, 0..scenario.frames);
        let mut recorders: Vec<_> = options.dac_out.iter().map(record).collect::<Result<_>>()?;
        let mut rtl = (!options.model_only).then(|| self.build()).transpose()?;

        let began = Instant::now();
        let mut bench = Bench::new(scenario, &media, self.isa);
        bench.traced = traced;
        let mut pass = self.main_pass(bench, &mut media, rtl.as_ref(), &plan, &mut recorders, waves.as_mut())?;
        let time = began.elapsed();
        drop(media);
        let mut repeated = (*options).clone();
        if let Some(rtl) = rtl.as_mut().filter(|_| pass.cause.is_none() && options.power_up.is_none()) {
            pass.cause = self.check_power_up(rtl)?.map(Cause::Rtl);
            repeated.power_up = pass.cause.as_ref().map(|_| rtl.power_up);
        }

        let mut notes = Vec::new();
        if plan.unlocked {
            notes.push(
                "the chip's raster did not reach the start of a colour sequence; the capture began anyway".to_owned(),
            );
        }
        notes.extend(
            recorders
                .iter()
                .find_map(|recorder| recorder.cut_at)
                .map(|step| format!("the DAC clock changed its rate at cycle {step}, so the captured codes end there")),
        );
        let mut files = Vec::new();
        files.extend(recorders.pop().map(Recorder::finish).transpose()?.flatten().map(|path| ("dac_out", path)));
        files.extend(waves.map(Waves::finish).transpose()?.flatten().map(|path| ("waves", path)));
        let explain =
            |cause| failure::explain(scenario, rtl.as_ref(), cause, &self.folder, repeated.repeat(scenario.seed));
        Ok(Outcome {
            name: scenario.name.clone(),
            chip: scenario.chip.name,
            mode: scenario.mode.clone(),
            input: scenario.input.to_string(),
            frames: scenario.frames,
            seed: scenario.seed,
            plan,
            with_rtl: rtl.is_some(),
            steps: pass.steps,
            digest: format!("{:032x}", pass.digest),
            time,
            failure: pass.cause.as_ref().map(explain).transpose()?,
            files,
            notes,
        })
    }

    fn build(&self) -> Result<Settings> {
        let Self { options, scenario, .. } = self;
        let announce = |version: &str| progress::note(&format!("building the RTL with {version}"));
        Ok(Settings {
            library: sim::build(scenario.chip, options.rtl.as_deref(), announce)?,
            power_up: options.power_up.unwrap_or(PowerUp::Random),
            seed: scenario.seed,
            reset_steps: RESET_STEPS,
            patience: Duration::from_secs(options.hang_timeout.unwrap_or(5).into()),
            echo: true,
        })
    }

    /// Runs the scenario up to its end or its first fault, feeding the output files.
    fn main_pass(
        &self,
        mut bench: Bench,
        media: &mut Media,
        rtl: Option<&Settings>,
        plan: &Plan,
        recorders: &mut [Recorder],
        mut waves: Option<&mut Waves>,
    ) -> Result<Pass> {
        let (mut hasher, mut progress) = (XxHash3_128::new(), Progress::new(plan.steps(self.scenario.frames)));
        let (mut steps, mut found) = (0, None);
        engine::drive(&mut bench, media, rtl.map(Simulator::start).transpose()?, u64::MAX, |block, rtl, fault| {
            let outputs = rtl.map_or(&block.expected[..], |rtl| rtl.outputs);
            let valid = fault.as_ref().map_or(usize::MAX, |fault| (fault.step() + 1 - block.first_step) as usize);
            let outputs = &outputs[..outputs.len().min(valid)];
            hasher.write(bytemuck::cast_slice(&block.expected[..outputs.len()]));
            recorders.iter_mut().try_for_each(|recorder| recorder.add(block, outputs))?;
            waves.iter_mut().try_for_each(|waves| waves.add(block, rtl))?;
            (steps, found) = (block.first_step + outputs.len() as u64, fault);
            progress.update(steps);
            Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
        })?;
        let cause = found.map(Cause::Rtl).or(bench.wrong_answer.map(Cause::Answer));
        Ok(Pass { steps, digest: hasher.finish_128(), cause })
    }

    /// Runs the start again from all zeros and from all ones. One random state gives an unreset flip-flop an even chance
    /// of holding its reset value; one of these two does not. Leaves `rtl` at the state that fails.
    fn check_power_up(&self, rtl: &mut Settings) -> Result<Option<Fault>> {
        let mut media = self.scenario.open_media()?;
        let mut found = None;
        for power_up in [PowerUp::Zeros, PowerUp::Ones] {
            if found.is_none() {
                *rtl = Settings { power_up, echo: false, ..rtl.clone() };
                let mut bench = Bench::new(self.scenario, &media, self.isa);
                engine::drive(&mut bench, &mut media, Some(Simulator::start(rtl)?), POWER_UP_STEPS, |_, _, fault| {
                    found = fault;
                    Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
                })?;
            }
        }
        Ok(found)
    }
}

/// The model's instruction set: the best, unless `TVCOSIM_ISA` names another.
fn isa() -> Result<Isa> {
    let Ok(name) = std::env::var("TVCOSIM_ISA") else { return Ok(Isa::best()) };
    let available = Isa::available();
    let found = available.iter().find(|isa| crate::text::same_name(isa.name(), &name)).copied();
    found.ok_or_else(|| {
        Place::Option("TVCOSIM_ISA").unknown("instruction set", &name, available.iter().map(|isa| isa.name()))
    })
}
