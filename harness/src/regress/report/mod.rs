//! A regression's verdict, as text and JSON, and the files that go with it.

mod junit;
mod page;

use std::collections::BTreeMap;
use std::fmt::{self, Write as _};
use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use serde_json::{Value, json};
use tvcosim_base::error::Result;
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::printable;

use super::coverage::{Tally, code};
use super::results::{Group, Results};
use super::waivers::Waivers;
use crate::run::Caveat;

/// How many of a group's scenarios the terminal names.
const NAMED: usize = 4;

/// For each file beside the results: its key in the JSON, its name and its kind.
const FILES: [(&str, &str, FileKind); 3] = [
    ("summary", "summary.html", FileKind::PAGE),
    ("lcov", "coverage.info", FileKind { name: "coverage from tvcosim", fits: |_, head| code::is_our_lcov(head) }),
    ("holes", "holes.txt", FileKind { name: "a list of holes from tvcosim", fits: |_, head| is_hole(head) }),
];

fn is_hole(text: &str) -> bool {
    text.lines()
        .next()
        .and_then(|line| line.split('\t').nth(4))
        .is_some_and(|end| end == "open" || end.starts_with("waived: "))
}

/// Removes an earlier run's verdicts from `out`.
pub(crate) fn discard_reports(out: &Path) -> Result<()> {
    FILES.iter().try_for_each(|(_, name, kind)| guard::discard(&out.join(name), *kind)).and(Results::discard(out))
}

/// Refuses a folder in which this run would replace another file.
pub(super) fn check_folder(out: &Path, has_coverage: bool) -> Result<()> {
    let written = &FILES[..if has_coverage { FILES.len() } else { 1 }];
    written.iter().try_for_each(|(_, name, kind)| guard::check(&out.join(name), *kind))
}

pub(crate) struct Summary {
    results: Results,
    /// Shards that a merge lacks.
    missing: Vec<String>,
    coverage: BTreeMap<String, [Tally; 4]>,
    /// Coverage that is required and not reached.
    shortfalls: Vec<String>,
    /// Each file written, and what it is.
    files: Vec<(&'static str, PathBuf)>,
}

/// One chip's scenarios.
#[derive(Default)]
struct Row {
    passed: usize,
    failed: usize,
    steps: u64,
}

impl Summary {
    pub(super) fn new(results: Results, missing: Vec<String>, waivers: &Waivers, require_coverage: bool) -> Self {
        let tallies = results.coverage.iter().map(|(chip, coverage)| (chip.clone(), coverage.tallies(chip, waivers)));
        let coverage: BTreeMap<_, _> = tallies.collect();
        let mut shortfalls = Vec::new();
        for chip in results.designs.keys().filter(|_| require_coverage) {
            let Some(tallies) = coverage.get(chip) else {
                shortfalls.push(format!("{chip}: coverage was not measured"));
                continue;
            };
            let short = tallies.iter().filter(|tally| !tally.meets_target());
            shortfalls.extend(short.map(|tally| {
                format!("{chip}: {} {}; the target is {}%", tally.name, tally.text(), tally.target_percent)
            }));
        }
        Self { results, missing, coverage, shortfalls, files: Vec::new() }
    }

    pub(super) fn write(&mut self, out: &Path, junit: Option<OutputFile>) -> Result<()> {
        let lcov: String =
            self.results.coverage.iter().map(|(chip, coverage)| code::lcov(chip, &coverage.points)).collect();
        let texts = [page::page(self), lcov, self.holes()];
        for ((key, name, kind), text) in FILES.into_iter().zip(texts).filter(|(_, text)| !text.is_empty()) {
            OutputFile::save(&out.join(name), kind, text)?;
            self.files.push((key, out.join(name)));
        }
        self.files.push(("results", Results::path(out)));
        if let Some(file) = junit {
            self.files.push(("junit", file.path().to_owned()));
            file.finish_with(junit::report(self)?)?;
        }
        Ok(())
    }

    pub(crate) fn passed(&self) -> bool {
        !self.lacks_results()
            && self.shortfalls.is_empty()
            && self.results.groups().is_empty()
            && self.results.unchecked_limits().is_empty()
    }

    /// Whether a shard is missing, or no scenario ran although there were some to run.
    fn lacks_results(&self) -> bool {
        !self.missing.is_empty() || self.results.scenarios.is_empty() && !self.results.is_empty_shard()
    }

    /// Whether it has not passed, but only for want of results.
    pub(crate) fn is_incomplete(&self) -> bool {
        let groups = self.results.groups();
        (self.lacks_results() || !groups.is_empty()) && groups.iter().all(|group| group.fault.kind == "error")
    }

    fn verdict(&self) -> &'static str {
        if self.passed() { "pass" } else { "fail" }
    }

    fn rows(&self) -> BTreeMap<&str, Row> {
        let mut rows = BTreeMap::<_, Row>::new();
        for record in self.results.scenarios.values() {
            let row = rows.entry(record.chip.as_str()).or_default();
            *if record.result.fault.is_some() { &mut row.failed } else { &mut row.passed } += 1;
            row.steps = row.steps.saturating_add(record.result.steps);
        }
        rows
    }

    /// The verdict in one line.
    pub(crate) fn headline(&self) -> String {
        let (groups, total) = (self.results.groups(), self.results.scenarios.len());
        let mut text = match groups.iter().map(|group| group.members.len()).sum() {
            0 if self.results.is_empty_shard() => {
                "this shard is empty, as there are fewer scenarios than shards".to_owned()
            }
            0 if total == 0 => "no scenario ran".to_owned(),
            0 => format!("{} passed", counted(total, "scenario")),
            failed => format!("{failed} of {} failed, in {}", counted(total, "scenario"), counted(groups.len(), "way")),
        };
        if let not_run @ 1.. = self.results.not_run() {
            let _ = write!(text, "; the time ran out with {not_run} not run");
        }
        if let count @ 1.. = self.results.scenarios.values().map(|record| record.result.unverified.len()).sum() {
            let _ = write!(text, "; {} unverified", counted(count, "figure"));
        }
        if !self.missing.is_empty() {
            let _ = write!(text, "; missing: {}", printable(&self.missing.join(", ")));
        }
        for message in self.results.unchecked_limits() {
            let _ = write!(text, "; {}", printable(&message));
        }
        if !self.results.unchecked_crossings.is_empty() {
            text.push_str("; crossings were not checked");
        }
        if !self.shortfalls.is_empty() {
            text.push_str("; coverage is below its targets");
        }
        text
    }

    pub(crate) fn resumed(&self) -> usize {
        self.results.resumed
    }

    /// Those of its scenarios, each once. One that does not hold for all names those for which it does.
    pub(crate) fn caveats(&self) -> Vec<Caveat> {
        let (scenarios, mut names) = (&self.results.scenarios, BTreeMap::<_, Vec<&str>>::new());
        for (name, record) in scenarios {
            record.result.caveats.iter().for_each(|caveat| names.entry(caveat).or_default().push(name));
        }
        // Each has a length of its own.
        let short: usize = names.extract_if(.., |caveat, _| caveat.kind == Caveat::SHORT).map(|(_, it)| it.len()).sum();
        let steps = HumanCount(self.rows().values().map(|row| row.steps).sum());
        let all = counted(scenarios.len(), "scenario");
        let length = format!("`steps` cuts {short} of {all} short; the regression ran {steps} cycles in all");
        let caveat = |(Caveat { kind, text }, names): (&Caveat, Vec<&str>)| match names[..] {
            _ if names.len() == scenarios.len() => Caveat::new(kind, text),
            [name] => Caveat::new(kind, format!("{text} (in {name})")),
            _ => Caveat::new(kind, format!("{text} (in {} and {} more)", names[0], names.len() - 1)),
        };
        names.into_iter().map(caveat).chain((short > 0).then(|| Caveat::new(Caveat::SHORT, length))).collect()
    }

    /// Every point that was not covered, with any reason.
    fn holes(&self) -> String {
        let mut text = String::new();
        for (chip, tallies) in &self.coverage {
            for (tally, hole) in tallies.iter().flat_map(|tally| tally.holes.iter().map(move |hole| (tally, hole))) {
                let reason = hole.reason.as_ref().map_or("open".to_owned(), |reason| format!("waived: {reason}"));
                let columns = [chip, tally.name, &hole.place, &hole.what, &reason];
                let _ = writeln!(text, "{}", columns.map(printable).join("\t"));
            }
        }
        text
    }

    pub(crate) fn json(&self) -> Value {
        let scenarios = self.results.scenarios.iter().map(|(name, record)| {
            let result = &record.result;
            json!({
                "unverified": result.unverified,
                "name": name, "chip": record.chip, "verdict": if result.fault.is_some() { "fail" } else { "pass" },
                "steps": result.steps, "digest": result.digest, "seconds": result.seconds, "failure": result.fault,
                "repeat": record.repeat,
            })
        });
        let group = |group: Group| {
            let shrunk = group.example.and_then(|example| example.shrunk.as_ref());
            json!({
                "signature": group.fault.signature, "kind": group.fault.kind,
                "scenarios": group.members.iter().map(|(name, _)| name).collect::<Vec<_>>(),
                "shrunk": shrunk.map(|shrunk| &shrunk.file), "report": group.example.map(|example| &example.report),
            })
        };
        let coverage = self.coverage.iter().map(|(chip, tallies)| {
            (
                chip.clone(),
                tallies
                    .iter()
                    .filter(|tally| tally.total > 0)
                    .map(|tally| (tally.name, json!(tally)))
                    .collect::<Value>(),
            )
        });
        let rows = self.rows();
        json!({
            "verdict": self.verdict(),
            "passed": rows.values().map(|row| row.passed).sum::<usize>(),
            "failed": rows.values().map(|row| row.failed).sum::<usize>(),
            "empty_shard": self.results.is_empty_shard(),
            "not_run": self.results.not_run(),
            "missing": self.missing,
            "groups": self.results.groups().into_iter().map(group).collect::<Vec<_>>(),
            "coverage": coverage.collect::<Value>(),
            "shortfalls": self.shortfalls,
            "unchecked_limits": self.results.unchecked_limits(),
            "unchecked_crossings": self.results.unchecked_crossings,
            "scenarios": scenarios.collect::<Vec<_>>(),
            "files": self.files.iter().map(|(kind, path)| (*kind, path.to_string_lossy())).collect::<Value>(),
        })
    }
}

fn counted(count: usize, noun: &str) -> String {
    format!("{count} {noun}{}", if count == 1 { "" } else { "s" })
}

/// How the group's example was made, and what `run` says of it.
fn explanation(group: &Group) -> String {
    let Some(example) = group.example else { return String::new() };
    let origin = match &example.shrunk {
        Some(shrunk) => {
            let [before, after] = shrunk.parts;
            format!("{}, shrunk from {before} settings and commands to {after}: {}", example.scenario, shrunk.file)
        }
        None => example.scenario.clone(),
    };
    [origin.as_str()].into_iter().chain(example.report.lines()).map(|line| printable(line) + "\n").collect()
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for group in self.results.groups() {
            let names: Vec<_> = group.members.iter().take(NAMED).map(|(name, _)| *name).collect();
            let more = if group.members.len() > NAMED { ", ..." } else { "" };
            let count = counted(group.members.len(), "scenario");
            writeln!(
                f,
                "{}",
                printable(&format!("{}, in {count}: {}{more}", group.fault.signature, names.join(", ")))
            )?;
            explanation(&group).lines().try_for_each(|line| writeln!(f, "  {line}"))?;
            writeln!(f)?;
        }
        for (chip, Row { passed, failed, steps }) in self.rows() {
            writeln!(f, "{:8} {passed} passed, {failed} failed, {} cycles", printable(chip), HumanCount(steps))?;
            for tally in self.coverage.get(chip).into_iter().flatten().filter(|tally| tally.total > 0) {
                writeln!(f, "  {:8} {}", tally.name, tally.text())?;
            }
        }
        self.results.crossing_notes().try_for_each(|note| writeln!(f, "note     {}", printable(&note)))?;
        self.shortfalls.iter().try_for_each(|shortfall| writeln!(f, "short    {}", printable(shortfall)))?;
        self.files.iter().try_for_each(|(_, path)| writeln!(f, "wrote    {}", printable(&path.to_string_lossy())))?;
        writeln!(f, "{}: {}", self.verdict(), self.headline())
    }
}
