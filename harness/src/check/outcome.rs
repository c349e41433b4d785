//! The verdict of one check, in the same form whichever command gave it.

use std::collections::BTreeMap;
use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use tvcosim_base::error::{Error, Place};
use tvcosim_base::text::printable;
use tvcosim_inputs::project::{Design, Source};

use super::location::Location;
use crate::run::Caveat;
use crate::{error, regress, run};

/// How many of a check's caveats of one kind the terminal and the summary show.
const SHOWN_OF_A_KIND: usize = 4;

pub(super) struct CheckOutcome {
    /// `DESIGN/CHECK`.
    pub name: String,
    pub design: Option<String>,
    pub finding: Finding,
    pub time: Duration,
    /// For one that has not passed or has a warning: the line that its text names, or else the line that asks for the check.
    pub location: Option<Location>,
}

#[derive(Default)]
pub(super) struct Finding {
    /// That of the command alone.
    pub exit_code: u8,
    /// The kind of failure or error. It is empty for a pass.
    pub kind: String,
    pub headline: String,
    /// What went wrong, and how to see and repeat it. It is empty for a pass.
    pub text: String,
    /// What a pass leaves out or allows.
    pub caveats: Vec<Caveat>,
    /// What the command alone would print with `--json`.
    pub json: Value,
}

pub(super) fn full_name(design: &Design, check: &str) -> String {
    format!("{}/{check}", design.name)
}

impl CheckOutcome {
    pub(super) fn new(design: &Design, (name, place): (&str, &Place), finding: Finding, time: Duration) -> Self {
        // Messages name an edited copy's files by their place in it.
        let folder = if let Source::Copy { folder, .. } = &design.source { folder } else { Path::new("") };
        let asked = || Location::of_place(place).filter(|_| !finding.passed() || finding.warnings().next().is_some());
        let location = Location::in_text(&finding.text, &[folder, Path::new("")]).or_else(asked);
        Self { name: full_name(design, name), design: Some(design.name.clone()), finding, time, location }
    }

    /// For an error that kept every check from running.
    pub(super) fn of_project(error: &Error) -> Self {
        let finding = Finding::of_error(error);
        let location = Location::in_text(&finding.text, &[Path::new("")]);
        Self { name: "project".to_owned(), design: None, finding, time: Duration::ZERO, location }
    }

    pub(super) fn json(&self) -> Value {
        json!({
            "name": self.name, "design": self.design, "verdict": self.finding.verdict(), "message": self.finding.headline,
            "file": self.location.as_ref().map(|at| &at.file), "line": self.location.as_ref().map(|at| at.line),
            "seconds": self.time.as_secs_f64(), "caveats": self.finding.caveats, "result": self.finding.json,
        })
    }
}

impl Finding {
    pub(super) fn of_run(outcome: &run::Outcome) -> Self {
        let json = outcome.json();
        let baseline = match json["baseline"]["verdict"].as_str().filter(|_| outcome.passed()) {
            Some("recorded") => "; recorded in the baseline",
            Some("accepted") => "; the change is accepted in the baseline",
            Some(_) => "; the same as the baseline",
            None => "",
        };
        Self {
            exit_code: u8::from(!outcome.passed()),
            kind: json["failure"]["kind"].as_str().unwrap_or_default().to_owned(),
            headline: outcome.headline().to_owned() + baseline,
            text: outcome.explanation(),
            caveats: outcome.caveats(),
            json,
        }
    }

    pub(super) fn of_regression(summary: &regress::Summary) -> Self {
        let (kind, text) = if summary.passed() { Default::default() } else { ("regress", summary.to_string()) };
        let exit_code = u8::from(!summary.passed());
        let reused = match summary.resumed() {
            0 => String::new(),
            count => format!("; {count} reused from an earlier run of the same files (--fresh runs all again)"),
        };
        let caveats = if summary.passed() { summary.caveats() } else { Vec::new() };
        let headline = summary.headline() + &reused;
        Self { exit_code, kind: kind.to_owned(), headline, text, caveats, json: summary.json() }
    }

    /// `messages` tell of the limits that no run measured.
    pub(super) fn of_limits(messages: &[&str]) -> Self {
        if messages.is_empty() {
            return Self {
                headline: "each figure that the DUT file limits was measured".to_owned(),
                ..Self::default()
            };
        }
        let headline = "no input or scenario measured a figure that the DUT file limits".to_owned();
        let text = messages.iter().fold(format!("error: {headline}\n"), |text, line| format!("{text}  {line}\n"));
        Self { exit_code: 1, kind: "nothing".to_owned(), headline, text, ..Self::default() }
    }

    pub(super) fn of_error(error: &Error) -> Self {
        Self {
            exit_code: error.exit_code(),
            kind: run::junit::error_category(error).to_owned(),
            headline: error.to_string().lines().next().unwrap_or_default().to_owned(),
            text: format!("error: {error}\n"),
            caveats: Vec::new(),
            json: error::json(error),
        }
    }

    pub(super) fn warnings(&self) -> impl Iterator<Item = &str> {
        self.caveats.iter().filter(|caveat| caveat.kind == Caveat::WARNING).map(|caveat| caveat.text.as_str())
    }

    /// The texts of its caveats, by kind.
    pub(super) fn caveats_by_kind(&self) -> BTreeMap<&str, Vec<String>> {
        let mut kinds = BTreeMap::<_, Vec<_>>::new();
        self.caveats
            .iter()
            .for_each(|Caveat { kind, text }| kinds.entry(kind.as_str()).or_default().push(printable(text)));
        kinds
    }

    /// A labelled line for each caveat, up to a few of each kind.
    pub(super) fn caveat_lines(&self) -> Vec<String> {
        let mut lines = Vec::new();
        for (kind, mut texts) in self.caveats_by_kind() {
            if texts.len() > SHOWN_OF_A_KIND + 1 {
                let rest = texts.split_off(SHOWN_OF_A_KIND).len();
                texts.push(format!("{rest} more are in the JUnit report"));
            }
            lines.extend(texts.iter().map(|text| format!("{kind:8} {text}")));
        }
        lines
    }

    pub(super) fn passed(&self) -> bool {
        self.exit_code == 0
    }

    pub(super) fn verdict(&self) -> &'static str {
        match self.exit_code {
            0 => "pass",
            1 => "fail",
            _ => "error",
        }
    }
}
