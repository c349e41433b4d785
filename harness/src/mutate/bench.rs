//! Runs one scenario on some mutants.
//!
//! A chip's stimulus does not depend on the RTL, so it is recorded once and replayed to all of them. Any other design is
//! run by `tvcosim run`, once for each mutant.

use std::path::{Path, PathBuf};
use std::time::Duration;

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Error, Place, Result};
use tvcosim_engine::hash::{digest, digest_of_file};
use tvcosim_engine::replay::{self, Failure, Recording, Replay, ResetTrial, Searched, Summary};
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_sim::{Opened, Settings, switch_plusarg};

use super::options::Options;
use super::outline::PURE;
use super::tokens::tokens;
use crate::design::{Design, Elaborated};
use crate::regress::child::{CaseResult, Runner};
use crate::regress::pool::Pool;
use crate::regress::store::Store;
use crate::regress::suite::Case;
use crate::run::{POWER_UP_STEPS, PowerUp, reset};

/// Longer than `run` waits, since a busy machine must not pass for a mutant that hangs.
const HANG_SECONDS: u64 = 30;
/// The system tasks that neither keep nor use anything outside a snapshot, besides the pure functions.
const STATELESS: &str = "$display $write $info $warning $error $fatal $stop $finish $past $stable $changed $rose $fell";
/// A design with one of these has state that a snapshot would miss, or a check at its end.
const UNREPLAYABLE: [&str; 6] = ["string", "class", "new", "final", "\"DPI\"", "\"DPI-C\""];

/// A scenario that is ready to run.
pub(super) struct Prepared {
    pub case: Case,
    path: PathBuf,
    /// Of the scenario, of what it makes the model do, and of the checks.
    pub key: String,
    pub steps: u64,
    /// Of an encoder's signal, which has no model to be compared with.
    signal: Option<String>,
}

#[derive(Clone, Serialize, Deserialize)]
pub(super) struct Catch {
    pub scenario: String,
    pub message: String,
    /// A kind of failure of `run`; `assertion`; or `comparison` if the scenario passed, and only a comparison with the
    /// RTL as it is showed the fault.
    pub by: String,
    /// If the scenario was replayed.
    pub step: Option<u64>,
}

/// Some mutants, by their numbers, and where they are built.
pub(super) struct Subjects<'a> {
    /// The design with the switches in it.
    pub library: &'a Path,
    pub switched: Vec<usize>,
    pub conflict: &'a (dyn Fn(usize, usize) -> bool + Sync),
    /// Those with a build of their own.
    pub apart: Vec<(usize, &'a Path)>,
}

/// What a scenario made of each mutant for which it came to a verdict.
pub(super) type Verdicts = Vec<(usize, Option<Catch>)>;

pub(super) struct Bench<'a> {
    options: &'a Options,
    design: Design,
    /// The design as it is.
    library: PathBuf,
    rules: CompareRules,
    reset: Option<ResetTrial>,
    pub replays: bool,
}

impl Catch {
    fn new(scenario: &Prepared, kind: &str, message: String, step: Option<u64>) -> Self {
        let by = if kind == "stop" && message.contains("assertion") { "assertion" } else { kind };
        Self { scenario: scenario.case.name.clone(), message, by: by.to_owned(), step }
    }
}

/// Such a scenario would seem to catch every mutant.
fn fails_anyway(case: &Case, message: &str) -> Error {
    let cause = format!("{} fails with no fault planted, so mend that first: {message}", case.name);
    Error::tool("mutate", tvcosim_base::text::printable(&cause))
}

/// Whether the comparison of the pins is all that judges the design, and snapshots hold all of its state.
fn can_replay(design: &Design, elaborated: &Elaborated) -> bool {
    let (target, rules, text) = (design.target(), &elaborated.rules, String::from_utf8_lossy(elaborated.texts()[0]));
    let loose = rules.latencies.iter().fold(rules.masked & !rules.unconnected, |bits, latency| bits | latency.bits);
    let is_plain = |word: &str| match word.starts_with('$') {
        true => PURE.split_whitespace().chain(STATELESS.split_whitespace()).any(|known| known == word),
        false => !UNREPLAYABLE.contains(&word),
    };
    target.chip().is_some()
        && (rules.tolerance.is_none() && !rules.find_latency && loose & target.bus_lines().pull == 0)
        && design.dut().is_none_or(|dut| !dut.conformance.required && dut.baseline.is_none())
        && tokens(&text).iter().all(|token| is_plain(token.text))
}

impl<'a> Bench<'a> {
    pub(super) fn new(
        options: &'a Options,
        design: &Design,
        elaborated: &Elaborated,
        library: PathBuf,
    ) -> Result<Self> {
        let (replays, rules) = (can_replay(design, elaborated), elaborated.rules.clone());
        if options.pins_only && !replays {
            let cause = "this needs a chip that is judged only by its pins, with no tolerance, and that reads no file";
            return Err(Place::Option("--pins-only").error(cause));
        }
        let reset = reset::trial(design, &design.target(), &rules)?.filter(|_| !options.pins_only);
        Ok(Self { options, design: design.clone(), library, rules, reset, replays })
    }

    /// Refuses a scenario that fails with no fault planted. If it is to be replayed, only the model is run for now.
    pub(super) fn prepare(&self, cases: &[&Case], store: &Store) -> Result<Vec<Prepared>> {
        let (judgement, program) = (self.options.design().judgement()?, digest_of_file(&crate::paths::program()?)?);
        let checks = format!("{:?} {}", self.reset, self.options.pins_only);
        let prepare = |case: &Case| {
            let mut case = case.clone();
            // Two builds do not get the same random state from one seed, so signals are compared from a fixed one.
            if let Some(dut) = self.design.dut().filter(|dut| dut.target.encoder().is_some()) {
                case.power_up = case.power_up.or(dut.power_up.filter(|state| *state != "random")).or(Some("zeros"));
            }
            let written = case.write(&self.options.out, store)?;
            let given = digest([&written.digest, &judgement, case.power_up.unwrap_or_default(), &checks]);
            let key = digest([&program, &*self.library.to_string_lossy(), &given]);
            let (summary, data) = match self.replays {
                true => (self.summarise(&case, &written.path, store, &key)?, String::new()),
                false => {
                    let earlier = store.get::<CaseResult>(&key).filter(|it| it.fault.is_none() && it.data.is_current());
                    let result = earlier.map_or_else(|| self.run(&case, &written.path, &self.library, None), Ok)?;
                    store.put(&key, &result)?;
                    let fault = result.fault.map(|fault| fault.message);
                    (Summary { steps: result.steps, digest: result.digest, fault }, result.data.key())
                }
            };
            summary.fault.iter().try_for_each(|fault| Err(fails_anyway(&case, fault)))?;
            let key = digest([&given, &summary.digest, &data]);
            let signal = case.target.encoder().map(|_| summary.digest);
            Ok(Prepared { case, path: written.path, key, steps: summary.steps, signal })
        };
        let pool = Pool { jobs: self.options.effort.jobs(), deadline: None };
        pool.map("scenarios checked with no fault planted", cases, |case, _| prepare(case))
    }

    fn summarise(&self, case: &Case, path: &Path, store: &Store, key: &str) -> Result<Summary> {
        if let Some(earlier) = store.get(key) {
            return Ok(earlier);
        }
        let summary = self.load(case, path).and_then(|scenario| replay::summarise(&scenario));
        let summary = summary.map_err(|error| fails_anyway(case, &error.to_string()))?;
        store.put(key, &summary).map(|()| summary)
    }

    fn load(&self, case: &Case, path: &Path) -> Result<Scenario> {
        let (scenario, chip) = (Some(path.to_owned()), case.part.clone());
        Scenario::load(&ScenarioOverrides { scenario, chip, dut: self.options.dut.clone(), ..Default::default() })
    }

    fn run(&self, case: &Case, path: &Path, library: &Path, switch: Option<usize>) -> Result<CaseResult> {
        let mut arguments = self.options.design().arguments();
        arguments.extend([format!("--hang-timeout={HANG_SECONDS}").into(), "--quick-build".into()]);
        arguments.extend(switch.map(|number| format!("--plusarg={}", switch_plusarg(number)).into()));
        Runner::new(case, &arguments, library, self.options.effort.timeout).run(path, None)
    }

    /// None if the switches, though all off, change what the design does.
    pub(super) fn judge(&self, scenario: &Prepared, subjects: &Subjects) -> Result<Option<Verdicts>> {
        if self.replays { self.replay(scenario, subjects) } else { self.run_each(scenario, subjects) }
    }

    fn run_each(&self, scenario: &Prepared, subjects: &Subjects) -> Result<Option<Verdicts>> {
        let verdict = |library, switch| {
            let result = self.run(&scenario.case, &scenario.path, library, switch)?;
            let has_changed = scenario.signal.as_ref().is_some_and(|signal| *signal != result.digest);
            let catch = |kind: &str, message| Catch::new(scenario, kind, message, None);
            Ok(match result.fault {
                Some(fault) => fault.is_verdict().then(|| Some(catch(&fault.kind, fault.message))),
                None => Some(has_changed.then(|| catch("comparison", "the signal has changed".to_owned()))),
            })
        };
        if !subjects.switched.is_empty() && !matches!(verdict(subjects.library, None)?, Some(None)) {
            return Ok(None);
        }
        let switched = subjects.switched.iter().map(|number| (*number, subjects.library, Some(*number)));
        let all: Vec<_> = switched.chain(subjects.apart.iter().map(|(number, path)| (*number, *path, None))).collect();
        let pool = Pool { jobs: self.options.effort.jobs(), deadline: None };
        let verdicts = pool.map("mutants in this scenario", &all, |&(number, library, switch), _| {
            Ok(verdict(library, switch)?.map(|verdict| (number, verdict)))
        })?;
        Ok(Some(verdicts.into_iter().flatten().collect()))
    }

    /// The states that `run` would start from, and for how many steps.
    fn power_ups(&self) -> Vec<(PowerUp, u64)> {
        match self.design.dut().and_then(|dut| dut.power_up) {
            Some("zeros") => vec![(PowerUp::Zeros, u64::MAX)],
            Some("ones") => vec![(PowerUp::Ones, u64::MAX)],
            None if !self.options.pins_only => {
                vec![(PowerUp::Random, u64::MAX), (PowerUp::Zeros, POWER_UP_STEPS), (PowerUp::Ones, POWER_UP_STEPS)]
            }
            _ => vec![(PowerUp::Random, u64::MAX)],
        }
    }

    fn replay(&self, prepared: &Prepared, subjects: &Subjects) -> Result<Option<Verdicts>> {
        let scenario = self.load(&prepared.case, &prepared.path)?;
        let (recording, mut plusargs) = (Recording::new(&scenario)?, self.design.plusargs(&[])?);
        plusargs.extend(self.options.pins_only.then(|| "+verilator+noassert".to_owned()));
        let (mut switched, mut apart, mut verdicts) = (subjects.switched.clone(), subjects.apart.clone(), Vec::new());
        for (power_up, end) in self.power_ups() {
            let replay = |library: &Path| {
                let settings = Settings {
                    library: library.to_owned(),
                    folder: self.design.folder().to_owned(),
                    coverage: None,
                    power_up: power_up as i32,
                    seed: scenario.seed,
                    reset_steps: scenario.target.reset_steps(),
                    hang_timeout: Duration::from_secs(HANG_SECONDS),
                    echo: false,
                    whole_run: false,
                    plusargs: plusargs.clone(),
                    opened: Opened::default(),
                };
                let reset = self.reset.filter(|_| end == u64::MAX);
                Replay { recording: &recording, settings, rules: &self.rules, reset, end }
            };
            let check_unmutated = |like: &Failure| match replay(&self.library).failure_by(like, &[])? {
                Some(failure) => Err(fails_anyway(&prepared.case, &failure.message)),
                None => Ok(()),
            };
            let Searched { mut caught, passed, unmutated, .. } =
                self.search(&replay(subjects.library), switched, subjects)?;
            if let Some(failure) = unmutated {
                return check_unmutated(&failure).map(|()| None);
            }
            switched = passed;
            for (number, library) in std::mem::take(&mut apart) {
                match replay(library).first_failure(&[])? {
                    Some(failure) => check_unmutated(&failure).map(|()| caught.push((number, failure)))?,
                    None => apart.push((number, library)),
                }
            }
            let state = if end == u64::MAX { String::new() } else { format!(", with --power-up {}", power_up.name()) };
            verdicts.extend(caught.into_iter().map(|(number, Failure { step, kind, message })| {
                (number, Some(Catch::new(prepared, kind, message + &state, Some(step))))
            }));
        }
        verdicts.extend(switched.into_iter().chain(apart.into_iter().map(|(number, _)| number)).map(|it| (it, None)));
        Ok(Some(verdicts))
    }

    /// Runs the `pending` mutants in as few groups as their conflicts allow.
    fn search(&self, replay: &Replay, mut pending: Vec<usize>, subjects: &Subjects) -> Result<Searched> {
        let (mut all, mut is_alone) = (Searched::default(), self.options.alone);
        while !pending.is_empty() && all.unmutated.is_none() {
            let (mut group, mut rest) = (Vec::new(), Vec::new());
            for number in pending {
                let fits = group.iter().all(|other| !is_alone && !(subjects.conflict)(number, *other));
                if fits { &mut group } else { &mut rest }.push(number);
            }
            let found = if is_alone { replay.search_alone(group[0]) } else { replay.search(&group) }?;
            is_alone |= found.parted.len() == group.len();
            pending = [rest, found.parted].concat();
            all.caught.extend(found.caught);
            all.passed.extend(found.passed);
            all.unmutated = found.unmutated;
        }
        Ok(all)
    }
}
