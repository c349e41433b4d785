//! Runs a regression, or one shard of it, on this machine.

use std::collections::{BTreeMap, BTreeSet};
use std::panic::{AssertUnwindSafe, catch_unwind};
use std::path::{Path, PathBuf};
use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, PoisonError};

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Place, Result};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::{OutputFile, Scratch, note};
use tvcosim_engine::hash::{digest, digest_of_file};
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};
use tvcosim_sim::BuildProfile;

use super::child::{CaseResult, Fault, Runner};
use super::coverage::{Coverage, code, functional};
use super::document::{CutSize, Document};
use super::options::{Measured, Options};
use super::pool::{Pool, Progress};
use super::results::{Example, Group, Part, Record, Results, Shrunk};
use super::shrink::Shrinker;
use super::store::Store;
use super::suite::{self, Case};
use crate::design::Design;
use crate::design::crossings::Findings;

/// One design, built.
struct Target {
    rtl: Design,
    library: PathBuf,
    /// Of the design's sources and options: the same on every machine.
    design: String,
    /// Also of the tools, the program and the kinds of coverage.
    build: String,
    files: Vec<PathBuf>,
    coverage: Mutex<Coverage>,
}

/// What is kept of a scenario, for a run that resumes.
#[derive(Default, Serialize, Deserialize)]
struct StoredResult {
    result: CaseResult,
    /// In the order of the build's coverage points, which are kept once.
    counts: Vec<u64>,
    bins: BTreeSet<String>,
}

struct Campaign<'a> {
    options: &'a Options,
    store: Store,
    targets: BTreeMap<String, Target>,
    resumed: AtomicUsize,
}

pub(super) fn run(options: &Options, cases: Vec<Case>) -> Result<Results> {
    let (deadline, jobs, shard) = (options.effort.deadline(), options.effort.jobs(), options.effort.shard());
    let (suite, store) =
        (digest(cases.iter().map(|case| &case.name)), Store::open(&options.out, options.effort.fresh)?);
    let cases = shard.share(cases);
    let mut designs = options.design.designs(&options.selection)?;
    designs.retain(|design| cases.iter().any(|case| case.target.name == design.target().name));
    suite::unpack(&options.selection, &options.out, &store, &cases)?;
    let (unhurried, program) = (Pool { jobs, deadline: None }, digest_of_file(&crate::paths::program()?)?);
    let targets = unhurried.map("builds", &designs, |design, _| {
        Ok((design.target().name.clone(), Target::new(options, design, &program)?))
    })?;
    let campaign = Campaign { options, store, targets: targets.into_iter().collect(), resumed: AtomicUsize::new(0) };

    let records = Pool { jobs, deadline }.map("scenarios", &cases, |case, progress| campaign.record(case, progress))?;
    let sources = campaign.targets.values().flat_map(|target| &target.files).map(PathBuf::as_path);
    sources.chain(records.iter().flat_map(|record| record.result.data.paths())).for_each(guard::protect);
    let mut results = Results::new(Part { suite, shard, not_run: cases.len() - records.len() });
    results.scenarios = cases.iter().map(|case| case.name.clone()).zip(records).collect();
    results.resumed = campaign.resumed.load(Ordering::SeqCst);
    if let resumed @ 1.. = results.resumed {
        note(&format!("{resumed} results are from an earlier run of the same files; --fresh runs them again"));
    }
    let by_name: BTreeMap<_, _> = cases.iter().map(|case| (case.name.as_str(), case)).collect();
    let examples = unhurried.map("failures shrunk", &results.groups(), |group, _| {
        Ok((group.fault.signature.clone(), campaign.example(group, by_name[group.members[0].0])?))
    })?;
    results.examples = examples.into_iter().collect();
    for (name, target) in campaign.targets {
        let mut coverage = target.coverage.into_inner().unwrap_or_else(PoisonError::into_inner);
        code::quote_sources(&mut coverage.points, |file| options.design.source(file));
        results.coverage.extend(options.coverage.map(|_| (name.clone(), coverage)));
        let unchecked = Findings::of_library(&target.library)?.and_then(|findings| findings.not_checked);
        results.unchecked_crossings.extend(unchecked.map(|cause| (name.clone(), cause)));
        results.designs.insert(name, target.design);
    }
    Ok(results)
}

fn measures(options: &Options, kind: Measured) -> bool {
    options.coverage.is_some_and(|measured| [Measured::All, kind].contains(&measured))
}

impl Target {
    fn new(options: &Options, design: &Design, program: &str) -> Result<Self> {
        let (rtl, chip) = (design.clone(), design.target().chip());
        if chip.is_none() && options.coverage == Some(Measured::Functional) {
            return Err(Place::Option("--coverage").error("only our chips have functional bins; ask for `code`"));
        }
        let elaborated = design.elaborate(design.rules())?;
        let profile = if measures(options, Measured::Code) { BuildProfile::Coverage } else { BuildProfile::Untraced };
        let library = elaborated.build(profile)?;
        Findings::of_library(&library)?.iter().for_each(|findings| findings.announce(&design.target().name));
        let (files, folder) = (elaborated.files().to_vec(), design.folder().display().to_string());
        let design = digest([env!("CARGO_PKG_VERSION"), &elaborated.digest(), &options.design.judgement()?]);
        let build = digest([&design, &folder, program, &library.to_string_lossy(), &format!("{:?}", options.coverage)]);
        let bins = chip.filter(|_| measures(options, Measured::Functional)).map(functional::all_bins).transpose()?;
        let bins = bins.into_iter().flatten().map(|bin| (bin, 0)).collect();
        let coverage = Mutex::new(Coverage { bins, points: Vec::new(), is_code_only: chip.is_none() });
        Ok(Self { rtl, library, design, build, files, coverage })
    }
}

impl Campaign<'_> {
    fn runner(&self, case: &Case, library: &Path) -> Runner {
        Runner::new(case, &self.options.design.arguments(), library, self.options.effort.timeout)
    }

    fn record(&self, case: &Case, progress: &Progress) -> Result<Record> {
        let target = &self.targets[&case.target.name];
        // The model also runs in this process, to make a scenario and to watch its stimulus.
        let result = catch_unwind(AssertUnwindSafe(|| self.result(case, target)))
            .unwrap_or_else(|_| Ok(CaseResult::without_verdict(&case.target.name, "crash", "the model panicked")))?;
        if let Some(fault) = &result.fault {
            progress.note(&format!("{}: {}", case.name, fault.message.lines().next().unwrap_or_default()));
        }
        Ok(Record {
            chip: case.target.name.clone(),
            result,
            repeat: self.runner(case, &target.library).repeat(&case.path(&self.options.out)),
        })
    }

    fn result(&self, case: &Case, target: &Target) -> Result<CaseResult> {
        let written = match case.write(&self.options.out, &self.store) {
            Err(error) if error.exit_code() == 2 => {
                return Ok(CaseResult::without_verdict(&case.target.name, "error", &error.to_string()));
            }
            written => written?,
        };
        let key = digest([&target.build, &case.name, &written.digest]);
        let coverage = || target.coverage.lock().unwrap_or_else(PoisonError::into_inner);
        let earlier =
            self.store.get::<StoredResult>(&key).filter(|stored| stored.result.data.is_current()).filter(|stored| {
                let points = &mut coverage().points;
                if points.is_empty() && !stored.counts.is_empty() {
                    *points = self.store.get(&target.build).unwrap_or_default();
                }
                stored.counts.is_empty() || stored.counts.len() == points.len()
            });
        self.resumed.fetch_add(earlier.iter().count(), Ordering::SeqCst);
        let stored = match earlier {
            Some(stored) => stored,
            None => self.run_case(case, &written.path, target, &key)?,
        };
        coverage().count(&stored.counts, &stored.bins);
        Ok(stored.result)
    }

    /// Only a scenario that passes adds to the coverage.
    fn run_case(&self, case: &Case, path: &Path, target: &Target, key: &str) -> Result<StoredResult> {
        let scratch = Scratch::inside(self.store.folder())?;
        let counters = measures(self.options, Measured::Code).then(|| scratch.path().join("coverage.dat"));
        let mut stored = StoredResult {
            result: self.runner(case, &target.library).run(path, counters.as_deref())?,
            ..StoredResult::default()
        };
        if let Some(counters) = counters.filter(|_| stored.result.fault.is_none()) {
            let mut points = code::read(&counters)?;
            stored.counts = points.iter_mut().map(|point| std::mem::take(&mut point.count)).collect();
            let mut coverage = target.coverage.lock().unwrap_or_else(PoisonError::into_inner);
            if coverage.points.is_empty() {
                self.store.put(&target.build, &points)?;
                coverage.points = points;
            }
        }
        if let Some(chip) = case.target.chip()
            && measures(self.options, Measured::Functional)
            && stored.result.fault.is_none()
        {
            let options = ScenarioOverrides {
                scenario: Some(path.to_owned()),
                chip: Some(chip.name.into()),
                ..ScenarioOverrides::default()
            };
            stored.bins = functional::reached(&Scenario::load(&options)?)?;
        }
        // A hang is judged by the clock on the wall, so a busy machine may have made it.
        if stored.result.fault.as_ref().is_none_or(|fault| fault.is_verdict() && fault.kind != "hang") {
            self.store.put(key, &stored)?;
        }
        Ok(stored)
    }

    /// Shrinks the group's earliest failure, and runs the result once more for its report and its waves.
    fn example(&self, group: &Group, case: &Case) -> Result<Example> {
        let (target, (_, record)) = (&self.targets[&case.target.name], group.members[0]);
        let report = format!("{}\n  repeat   {}\n", group.fault.message, record.repeat);
        let mut example = Example { scenario: case.name.clone(), steps: record.result.steps, shrunk: None, report };
        if ["timeout", "error"].contains(&group.fault.kind.as_str()) {
            return Ok(example);
        }
        // A build that counts coverage cannot dump waves.
        let design = &target.rtl;
        let library = design.elaborate(design.rules())?.build(BuildProfile::Untraced)?;
        let runner = self.runner(case, &library);
        let (original, folder) = (case.path(&self.options.out), self.options.out.join("failures").join(&case.name));
        let file = folder.join("shrunk.toml");
        // A baseline's record is of the scenario as it is.
        if let Some(document) = Document::read(&original).ok().filter(|_| group.fault.kind != "baseline") {
            let document =
                case.target.chip().iter().fold(document.moved_to(&folder)?, |it, chip| it.with("chip", chip.name));
            let key = digest([
                &target.build,
                &case.name,
                &document.text(),
                &record.result.data.key(),
                &self.options.shrink.to_string(),
            ]);
            example.shrunk = match self.store.get(&key) {
                Some(earlier) => earlier,
                None => self.shrink(&runner, document, group.fault, &file)?,
            };
            self.store.put(&key, &example.shrunk)?;
        }
        example.shrunk.iter().try_for_each(|shrunk| OutputFile::save(&file, FileKind::OURS, &shrunk.text))?;
        let path = if example.shrunk.is_some() { &file } else { &original };
        if group.fault.is_verdict() {
            example.report =
                Some(runner.explain(path, &folder)?).filter(|text| text.contains("error: ")).unwrap_or(example.report);
        }
        Ok(example)
    }

    fn shrink(&self, runner: &Runner, document: Document, fault: &Fault, file: &Path) -> Result<Option<Shrunk>> {
        let fails = |candidate: &Document| {
            OutputFile::save(file, FileKind::OURS, candidate.text())?;
            Ok(runner.run(file, None)?.fault.is_some_and(|found| found.signature == fault.signature))
        };
        if self.options.shrink == 0 || !fails(&document)? {
            let _ = std::fs::remove_file(file);
            return Ok(None);
        }
        let before = document.parts(CutSize::Line);
        let mut shrinker = Shrinker::new(document, self.options.shrink, fails);
        match fault.kind.as_str() {
            // These are failures of what the scenario expects, and with less of its set-up it would expect wrongly.
            "answer" => shrinker.cut_tail(CutSize::Line)?,
            "signal" | "picture" => {}
            _ => shrinker.cut_everywhere()?,
        }
        let (best, runs) = (shrinker.best, shrinker.runs);
        Ok(Some(Shrunk {
            file: file.display().to_string(),
            text: best.text(),
            parts: [before, best.parts(CutSize::Line)],
            runs,
        }))
    }
}
