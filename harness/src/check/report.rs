//! A project's verdict, as text, JSON and JUnit, and the files that hold it.

use std::collections::HashSet;
use std::fmt;
use std::path::{Path, PathBuf};
use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use serde_json::{Value, json};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::json::json_text;
use tvcosim_base::output::OutputFile;
use tvcosim_base::text::{printable, xml_text};

use super::ci;
use super::outcome::CheckOutcome;
use crate::run::junit::non_success;

/// A report's key in the JSON, its file's name and kind, and its text.
type Format = (&'static str, &'static str, FileKind, fn(&Summary) -> Result<String>);

const RESULTS: FileKind =
    FileKind { name: "the results of `tvcosim check`", fits: |_, head| head.contains("\"checks\"") };
const FORMATS: [Format; 5] = [
    ("junit", "junit.xml", FileKind::JUNIT, junit),
    ("results", "check.json", RESULTS, |summary| Ok(json_text(summary.json()))),
    ("summary", "summary.md", FileKind::PAGE, |summary| Ok(ci::markdown(summary))),
    ("github", "github-annotations.txt", ci::ANNOTATIONS, |summary| Ok(ci::annotations(summary))),
    ("gitlab", "gitlab-code-quality.json", ci::CODE_QUALITY, |summary| Ok(ci::code_quality(summary))),
];

#[derive(Default)]
pub(crate) struct Summary {
    pub(super) checks: Vec<CheckOutcome>,
    pub(super) notes: Vec<String>,
    files: Vec<(&'static str, PathBuf)>,
}

/// The files of a command that is under way.
pub(super) struct Reports(Vec<(Format, OutputFile)>);

impl Reports {
    /// Removes an earlier command's files, so that none outlasts an error, and refuses a bad path before any simulation.
    pub(super) fn begin(out: Option<&Path>, junit: Option<&Path>) -> Result<Self> {
        let begin = |format @ (key, name, kind, _): Format| {
            let path = junit.filter(|_| key == "junit").map(Path::to_owned).or(out.map(|out| out.join(name)))?;
            Some(OutputFile::create_report(&path, kind).map(|file| (format, file)))
        };
        // Each is tried, also after one has been refused.
        Vec::from_iter(FORMATS.into_iter().filter_map(begin)).into_iter().collect::<Result<_>>().map(Self)
    }

    pub(super) fn write(self, summary: &mut Summary) -> Result<()> {
        summary.files = self.0.iter().map(|((key, ..), file)| (*key, file.path().to_owned())).collect();
        self.0.into_iter().try_for_each(|((.., text), file)| file.finish_with(text(summary)?))
    }
}

impl Summary {
    pub(crate) fn passed(&self) -> bool {
        !self.checks.is_empty() && self.problems().next().is_none()
    }

    /// The checks that have not passed.
    pub(super) fn problems(&self) -> impl Iterator<Item = &CheckOutcome> {
        self.checks.iter().filter(|check| !check.finding.passed())
    }

    /// The same, but a design that does not build is told of once, and not for each of its checks.
    pub(super) fn distinct_problems(&self) -> impl Iterator<Item = &CheckOutcome> {
        let mut told = HashSet::new();
        self.problems().filter(move |check| told.insert(&check.finding.text))
    }

    /// Each design's warnings, once each, with the first check that has it.
    pub(super) fn warnings(&self) -> impl Iterator<Item = (&CheckOutcome, &str)> {
        let mut told = HashSet::new();
        let all = self.checks.iter().flat_map(|check| check.finding.warnings().map(move |text| (check, text)));
        all.filter(move |(check, text)| told.insert((&check.design, *text)))
    }

    fn count(&self, verdict: &str) -> usize {
        self.checks.iter().filter(|check| check.finding.verdict() == verdict).count()
    }

    /// A design's failure comes before an error, as in a regression.
    fn verdict(&self) -> &'static str {
        match self.count("fail") {
            0 if self.passed() => "pass",
            0 => "error",
            _ => "fail",
        }
    }

    pub(super) fn headline(&self) -> String {
        let counts = [("pass", "passed"), ("fail", "failed"), ("error", "could not be run")];
        let counts = counts.map(|(verdict, words)| (self.count(verdict), words)).into_iter().filter(|(n, _)| *n > 0);
        let counts = counts.map(|(count, words)| format!("{count} check{} {words}", if count == 1 { "" } else { "s" }));
        match self.checks.iter().any(|check| check.design.is_some()) {
            true => format!("{}: {}", self.verdict(), Vec::from_iter(counts).join(", ")),
            false => format!("{}: nothing was checked", self.verdict()),
        }
    }

    /// What to do if only a baseline stands in the way of some check.
    pub(super) fn advice(&self) -> Option<&'static str> {
        let advice = "If the output is as you want it, run `tvcosim check --accept` and commit the baseline.";
        self.problems().any(|check| check.finding.kind == "baseline").then_some(advice)
    }

    pub(crate) fn json(&self) -> Value {
        let mut object = json!({
            "verdict": self.verdict(),
            "passed": self.count("pass"),
            "failed": self.count("fail"),
            "errors": self.count("error"),
            "checks": Vec::from_iter(self.checks.iter().map(CheckOutcome::json)),
            "notes": self.notes,
            "files": self.files.iter().map(|(kind, path)| (*kind, path.to_string_lossy())).collect::<Value>(),
        });
        if let Some(first) = self.problems().next().filter(|_| self.verdict() == "error") {
            object["error"] = first.finding.json["error"].clone();
        }
        object
    }
}

/// What was left out. Its `texts` are not part of its name, so that a service can follow it from one job to the next.
fn skipped(design: &str, name: &str, texts: &[String]) -> TestCase {
    let mut status = TestCaseStatus::skipped();
    status.set_message(xml_text(&texts[0])).set_description(xml_text(&texts.join("\n")));
    let mut case = TestCase::new(xml_text(name), status);
    case.set_classname(format!("tvcosim.{design}")).set_time(Duration::ZERO);
    case
}

fn junit(summary: &Summary) -> Result<String> {
    let (mut report, mut total) = (Report::new("tvcosim"), Duration::ZERO);
    for checks in summary.checks.chunk_by(|a, b| a.design == b.design) {
        let design = checks[0].design.as_deref().unwrap_or("check");
        let mut suite = TestSuite::new(design);
        for CheckOutcome { name, finding, time, .. } in checks {
            let status = match finding.exit_code {
                0 => TestCaseStatus::success(),
                1 => non_success(NonSuccessKind::Failure, &finding.kind, &finding.headline, &finding.text),
                _ => non_success(NonSuccessKind::Error, &finding.kind, &finding.headline, &finding.text),
            };
            let mut case = TestCase::new(xml_text(name), status);
            case.set_classname(format!("tvcosim.{design}")).set_time(*time);
            suite.add_test_case(case);
            for (kind, texts) in finding.caveats_by_kind() {
                suite.add_test_case(skipped(design, &format!("{name}: {kind}"), &texts));
            }
        }
        let time = checks.iter().map(|check| check.time).sum();
        suite.set_time(time);
        report.add_test_suite(suite);
        total += time;
    }
    if !summary.notes.is_empty() {
        let mut suite = TestSuite::new("check");
        suite.set_time(Duration::ZERO).add_test_case(skipped("check", "project: note", &summary.notes));
        report.add_test_suite(suite);
    }
    report.set_time(total).to_string().map_err(|error| Error::tool("JUnit report", error))
}

impl fmt::Display for Summary {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for CheckOutcome { name, finding, .. } in self.distinct_problems() {
            writeln!(f, "== {name}\n{}", finding.text)?;
        }
        let width = self.checks.iter().map(|check| check.name.chars().count()).max().unwrap_or(0);
        for CheckOutcome { name, finding, .. } in &self.checks {
            writeln!(f, "{:5}  {name:width$}  {}", finding.verdict(), printable(&finding.headline))?;
            finding.caveat_lines().iter().try_for_each(|line| writeln!(f, "         {line}"))?;
        }
        self.notes.iter().try_for_each(|note| writeln!(f, "note   {note}"))?;
        let folder = self.files.iter().find(|(key, _)| *key == "results").and_then(|(_, path)| path.parent());
        folder.iter().try_for_each(|folder| writeln!(f, "wrote  {}", printable(&folder.join("").to_string_lossy())))?;
        self.advice().iter().try_for_each(|advice| writeln!(f, "{advice}"))?;
        writeln!(f, "{}", self.headline())
    }
}
