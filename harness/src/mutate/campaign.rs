//! Builds one design's mutants, and takes them through the scenarios until each is caught or proved equivalent.

use std::collections::{BTreeMap, BTreeSet};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::time::Instant;

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::output::{Scratch, note};
use tvcosim_engine::hash::{digest, digest_of_file};
use tvcosim_model::internal::Role;
use tvcosim_sim::{BuildProfile, SWITCHES, cache};

use super::bench::{Bench, Catch, Prepared, Subjects};
use super::mutant::{Changes, Mutant, Rtl};
use super::options::Options;
use super::proof::Prover;
use super::report::{Judged, MutantStatus};
use super::switches::{Switch, Switchboard};
use crate::design::{Elaborated, PixelsFrom};
use crate::regress::pool::Pool;
use crate::regress::store::Store;
use crate::regress::suite::Case;
use crate::regress::waivers::{Kind, Subject, Waivers};

const SAME_CODE: &str = "it compiles to the same machine code";
/// Chosen: the most builds of single mutants that are kept at a time.
const BUILDS_AT_ONCE: usize = 32;
/// Chosen: after the quick set, the design is built again if that rids it of this many switches for this many steps.
const STEPS_WORTH_A_BUILD: u64 = 40_000_000;
const SWITCHES_WORTH_A_BUILD: usize = 64;
/// How often the design is built again without the switches that Verilator has refused.
const RETRIES: usize = 3;

pub(super) struct Campaign<'a> {
    options: &'a Options,
    store: &'a Store,
    waivers: &'a Waivers,
    rtl: &'a Rtl,
    board: Switchboard<'a>,
    bench: Bench<'a>,
    /// In the order in which they are run.
    pub scenarios: Vec<Prepared>,
    /// Digests of the RTL's sources, and of its machine code.
    sources: String,
    code: String,
    deadline: Option<Instant>,
}

/// What is known of a mutant. A campaign that resumes, or has more scenarios, runs only those that are new to it.
#[derive(Clone, Default, Serialize, Deserialize)]
struct Findings {
    proof: Option<String>,
    /// For how many seconds Yosys has looked for one, or else 0 if the machine code was compared.
    examined: Option<u32>,
    /// These two go by the scenarios' keys.
    catches: BTreeMap<String, Catch>,
    passed: BTreeSet<String>,
}

/// A mutant in a batch. Its place there is the number of its switch.
struct Entry<'a> {
    mutant: &'a Mutant,
    reason: Option<&'a str>,
    key: String,
    findings: Mutex<Findings>,
    switch: Option<Switch>,
    /// If it has no switch and was needed: its shared object, or the tools' complaint.
    own_build: Option<std::result::Result<PathBuf, String>>,
}

impl Entry<'_> {
    fn findings(&self) -> MutexGuard<'_, Findings> {
        self.findings.lock().unwrap_or_else(PoisonError::into_inner)
    }

    fn is_refused(&self) -> bool {
        matches!(self.own_build, Some(Err(_)))
    }
}

impl<'a> Campaign<'a> {
    pub(super) fn new(
        (options, store, waivers): (&'a Options, &'a Store, &'a Waivers),
        rtl: &'a Rtl,
        cases: &[&Case],
        deadline: Option<Instant>,
    ) -> Result<Self> {
        let scratch = Scratch::inside(store.folder())?;
        let elaborated = rtl.elaborate(scratch.path(), &Changes::new(), PixelsFrom::Source)??;
        let library = elaborated.build(BuildProfile::Quick)?;
        let (sources, code) = (elaborated.digest(), digest_of_file(&library)?);
        let board = Switchboard::new(&rtl.verilog(scratch.path(), elaborated.files()));
        let bench = Bench::new(options, &rtl.design, &elaborated, library)?;
        let mut scenarios = bench.prepare(cases, store)?;
        scenarios.sort_by_key(|scenario| (scenario.case.quick_place.unwrap_or(usize::MAX), scenario.steps));
        Ok(Self { options, store, waivers, rtl, board, bench, scenarios, sources, code, deadline })
    }

    fn pool(&self) -> Pool {
        Pool { jobs: self.options.effort.jobs(), deadline: None }
    }

    fn is_late(&self) -> bool {
        self.deadline.is_some_and(|end| Instant::now() > end)
    }

    /// Judges the first of `mutants`, until `wanted` of them have built.
    pub(super) fn judge(&self, mutants: &'a [Mutant], wanted: usize) -> Result<Vec<Judged>> {
        let mut judged = Vec::<Judged>::new();
        loop {
            let built = judged.iter().filter(|it| !matches!(it.status, MutantStatus::Unbuilt(_))).count();
            if built == wanted || judged.len() == mutants.len() || built > 0 && self.is_late() {
                return Ok(judged);
            }
            let mut batch = self.batch(&mutants[judged.len()..], wanted - built)?;
            self.run(&mut batch)?;
            // The few that have no switch are worth keeping for the next campaign.
            if batch.iter().filter(|entry| entry.own_build.is_some()).count() >= BUILDS_AT_ONCE {
                batch
                    .iter()
                    .filter_map(|entry| entry.own_build.as_ref()?.as_ref().ok())
                    .for_each(|it| cache::remove(it));
            }
            judged.extend(batch.iter().map(|entry| self.judged(entry)).collect::<Result<Vec<_>>>()?);
        }
    }

    fn batch(&self, mutants: &'a [Mutant], wanted: usize) -> Result<Vec<Entry<'a>>> {
        let mut batch = Vec::<Entry>::new();
        let count = |batch: &[Entry], is: fn(&Entry) -> bool| batch.iter().filter(|entry| is(entry)).count();
        loop {
            let before = batch.len();
            while let Some(mutant) = mutants.get(batch.len()).filter(|_| batch.len() < SWITCHES)
                && count(&batch, |entry| !entry.is_refused()) < wanted
                && count(&batch, |entry| entry.switch.is_none()) < BUILDS_AT_ONCE
            {
                let (Mutant { file, text, becomes, id, edit, .. }, chip) = (mutant, &self.rtl.name);
                let key = digest([env!("CARGO_PKG_VERSION"), "findings", &self.sources, id]);
                batch.push(Entry {
                    mutant,
                    reason: self.waivers.reason(&Subject { kind: Kind::Equivalent, chip, file, text, name: becomes }),
                    findings: Mutex::new(self.store.get(&key).unwrap_or_default()),
                    key,
                    switch: self.board.switch(batch.len(), file, edit).filter(|_| !self.options.separate_builds),
                    own_build: None,
                });
            }
            if batch.len() == before {
                return Ok(batch);
            }
            self.build_apart(&mut batch)?;
        }
    }

    /// The inner error is the complaint about RTL that does not build.
    fn build(&self, changes: &Changes) -> Result<std::result::Result<PathBuf, String>> {
        let scratch = Scratch::inside(self.store.folder())?;
        match self
            .rtl
            .elaborate(scratch.path(), changes, PixelsFrom::Source)?
            .and_then(|design| design.build(BuildProfile::Quick))
        {
            // A fault in a PLL's settings or in a port is one in the DUT file.
            Err(error) if matches!(error, Error::Tool { .. }) || error.exit_code() == 2 => Ok(Err(error.to_string())),
            built => built.map(Ok),
        }
    }

    /// Builds each mutant that has no switch and is still to be run.
    fn build_apart(&self, batch: &mut [Entry]) -> Result<()> {
        let lacks_build =
            |entry: &&mut Entry| entry.switch.is_none() && entry.own_build.is_none() && self.is_open(entry);
        let lacking: Vec<_> = batch.iter_mut().filter(lacks_build).collect();
        let builds =
            self.pool().map("mutants built apart", &lacking, |entry, _| self.build(&self.rtl.changes(entry.mutant)))?;
        for (entry, built) in lacking.into_iter().zip(builds) {
            if built.as_ref().is_ok_and(|library| self.is_same_code(library)) {
                entry.findings().proof = Some(SAME_CODE.to_owned());
                self.store.put(&entry.key, &*entry.findings())?;
            }
            entry.own_build = Some(built);
        }
        Ok(())
    }

    /// Builds the design with the switches of the `chosen` mutants. Those that it cannot hold lose theirs.
    fn build_switched(&self, batch: &mut [Entry], chosen: impl Fn(&Entry) -> bool) -> Result<PathBuf> {
        let mut retries = RETRIES;
        loop {
            let switches: Vec<_> = batch.iter().filter(|it| chosen(it)).filter_map(|it| it.switch.as_ref()).collect();
            let log = match self.build(&self.board.changes(&switches))? {
                Ok(library) => return self.build_apart(batch).map(|()| library),
                Err(log) if switches.is_empty() => return Err(Error::tool("mutate", log)),
                Err(log) => log,
            };
            let spares_some = retries > 0 && switches.iter().any(|switch| self.board.is_blamed(switch, &log));
            if !spares_some {
                note(&format!("note: each mutant is built by itself, as they do not build together: {log}"));
            }
            for entry in &mut *batch {
                entry.switch.take_if(|switch| !spares_some || self.board.is_blamed(switch, &log));
            }
            retries = retries.saturating_sub(1);
        }
    }

    fn catches(&self, findings: &Findings) -> Vec<Catch> {
        self.scenarios.iter().filter_map(|scenario| findings.catches.get(&scenario.key)).cloned().collect()
    }

    fn passes(&self, findings: &Findings) -> usize {
        self.scenarios.iter().filter(|scenario| findings.passed.contains(&scenario.key)).count()
    }

    /// Whether it is neither caught nor proved.
    fn is_alive(&self, entry: &Entry) -> bool {
        let findings = entry.findings();
        !entry.is_refused() && findings.proof.is_none() && self.catches(&findings).is_empty()
    }

    /// The places of the scenarios that it is still to be run on.
    fn untried(&self, entry: &Entry) -> Vec<usize> {
        let Options { matrix, tries, equivalent_tries, .. } = *self.options;
        let is_done = entry.is_refused() || entry.findings().proof.is_some() || !matrix && !self.is_alive(entry);
        let most = if entry.reason.is_some() && !matrix { equivalent_tries } else { tries.unwrap_or(u32::MAX) };
        let findings = entry.findings();
        let is_new = |index: &usize| {
            let key = &self.scenarios[*index].key;
            !findings.passed.contains(key) && !findings.catches.contains_key(key)
        };
        let left = if is_done { 0 } else { (most as usize).saturating_sub(self.passes(&findings)) };
        (0..self.scenarios.len()).filter(is_new).take(left).collect()
    }

    fn is_open(&self, entry: &Entry) -> bool {
        !self.untried(entry).is_empty()
    }

    fn run(&self, batch: &mut [Entry]) -> Result<()> {
        let count = |batch: &[Entry], is: &dyn Fn(&Entry) -> bool| batch.iter().filter(|entry| is(entry)).count();
        if count(batch, &|entry| self.is_open(entry)) > 0 {
            // With all of them, so that a campaign that resumes finds it in the cache.
            let mut library = self.build_switched(batch, |_| true)?;
            let quick = self.scenarios.iter().filter(|scenario| scenario.case.quick_place.is_some()).count();
            let (first_round, all) = (quick.max(1), self.scenarios.len());
            // Most mutants fail the first scenario, so no other is run beside it.
            self.run_scenarios(batch, &mut library, 0..1)?;
            self.run_scenarios(batch, &mut library, 1..first_round)?;
            let gone = count(batch, &|entry| entry.switch.is_some() && !self.is_open(entry));
            let steps_left: u64 = self.scenarios[first_round..].iter().map(|scenario| scenario.steps).sum();
            let is_long = steps_left >= STEPS_WORTH_A_BUILD && !self.is_late();
            if is_long && gone >= SWITCHES_WORTH_A_BUILD && count(batch, &|entry| self.is_open(entry)) > 0 {
                library = self.build_switched(batch, |entry| self.is_open(entry))?;
            }
            self.run_scenarios(batch, &mut library, first_round..all)?;
        }
        self.prove(batch)
    }

    fn run_scenarios(&self, batch: &mut [Entry], library: &mut PathBuf, range: std::ops::Range<usize>) -> Result<()> {
        let (places, is_faithful) = (Vec::from_iter(range.clone()), AtomicBool::new(true));
        let pool = Pool { jobs: if self.bench.replays { self.options.effort.jobs() } else { 1 }, deadline: None };
        pool.map("scenarios of this round", &places, |place, _| {
            if is_faithful.load(Ordering::SeqCst) && (*place == 0 || !self.is_late()) {
                is_faithful.fetch_and(self.run_scenario(batch, library, *place)?, Ordering::SeqCst);
            }
            Ok(())
        })?;
        if is_faithful.into_inner() {
            return Ok(());
        }
        note("note: each mutant is built by itself, as the design fails when they are built together");
        batch.iter_mut().for_each(|entry| entry.switch = None);
        *library = self.build_switched(batch, |_| true)?;
        self.run_scenarios(batch, library, range)
    }

    /// Returns false if the design with the switches in it fails with all of them off.
    fn run_scenario(&self, batch: &[Entry], library: &Path, place: usize) -> Result<bool> {
        let due = (0..batch.len()).filter(|number| self.untried(&batch[*number]).contains(&place));
        let (switched, apart): (Vec<_>, Vec<_>) = due.partition(|number| batch[*number].switch.is_some());
        let own_build = |number: usize| Some((number, batch[number].own_build.as_ref()?.as_deref().ok()?));
        let conflict = |one: usize, two: usize| {
            batch[one].switch.as_ref().zip(batch[two].switch.as_ref()).is_some_and(|(one, two)| one.conflicts_with(two))
        };
        let apart = apart.into_iter().filter_map(own_build).collect();
        let (scenario, subjects) = (&self.scenarios[place], Subjects { library, switched, conflict: &conflict, apart });
        if subjects.switched.is_empty() && subjects.apart.is_empty() {
            return Ok(true);
        }
        let Some(verdicts) = self.bench.judge(scenario, &subjects)? else { return Ok(false) };
        for (number, catch) in verdicts {
            let (mut findings, key) = (batch[number].findings(), scenario.key.clone());
            match catch {
                Some(catch) => drop(findings.catches.insert(key, catch)),
                None => drop(findings.passed.insert(key)),
            }
            self.store.put(&batch[number].key, &*findings)?;
        }
        Ok(true)
    }

    /// Looks for a proof for each mutant that was not caught.
    fn prove(&self, batch: &[Entry]) -> Result<()> {
        let seconds = self.options.proof_time;
        let due = |seconds| {
            // Yosys does not see what is read from a file.
            let is_due = |it: &&Entry| it.findings().examined < Some(seconds) && !it.mutant.text.contains("$readmem");
            Vec::from_iter(batch.iter().filter(|entry| self.is_alive(entry)).filter(is_due))
        };
        if seconds == 0 || due(seconds).is_empty() {
            return Ok(());
        }
        let reset = self.rtl.design.target().input_mask(Role::Reset);
        let prover =
            self.for_proof(&Changes::new())?.and_then(|original| Prover::new(original.texts(), reset, seconds));
        if let Err(error) = &prover {
            note(&format!("note: only a mutant that compiles to the same code is proved equivalent; {error}"));
        }
        let seconds = if prover.is_ok() { seconds } else { 0 };
        let prove = |entry: &Entry| {
            let changes = self.rtl.changes(entry.mutant);
            let by_yosys = match &prover {
                Ok(prover) => self.for_proof(&changes)?.and_then(|mutant| prover.prove(mutant.texts())).ok(),
                Err(_) => None,
            };
            let proof = match by_yosys {
                Some(proof) => proof,
                None => self.build(&changes)?.ok().filter(|built| self.is_same_code(built)).map(|_| SAME_CODE),
            };
            let mut findings = entry.findings();
            (findings.proof, findings.examined) = (proof.map(str::to_owned), Some(seconds));
            self.store.put(&entry.key, &*findings)
        };
        self.pool().map("proofs tried", &due(seconds), |entry, _| prove(entry)).map(drop)
    }

    fn for_proof(&self, changes: &Changes) -> Result<Result<Elaborated>> {
        self.rtl.elaborate(Scratch::inside(self.store.folder())?.path(), changes, PixelsFrom::InputWord)
    }

    fn is_same_code(&self, library: &Path) -> bool {
        digest_of_file(library).is_ok_and(|code| code == self.code)
    }

    fn judged(&self, entry: &Entry) -> Result<Judged> {
        let (findings, mutant) = (entry.findings().clone(), entry.mutant.clone());
        let (catches, passed) = (self.catches(&findings), self.passes(&findings));
        let status = match (&entry.own_build, findings.proof, entry.reason) {
            (Some(Err(refusal)), ..) => MutantStatus::Unbuilt(refusal.clone()),
            _ if !catches.is_empty() => MutantStatus::Caught { catches, refutes_reason: entry.reason.is_some() },
            (_, Some(proof), _) => MutantStatus::Proved(proof),
            (.., Some(reason)) => MutantStatus::Argued(reason.to_owned()),
            _ => {
                let rtl = self.options.out.join("survivors").join(&self.rtl.name).join(&mutant.id);
                let edited = self.rtl.write(&rtl, &self.rtl.changes(&mutant))?.pop();
                MutantStatus::Survived { passed, rtl, edited }
            }
        };
        Ok(Judged { mutant, status })
    }
}
