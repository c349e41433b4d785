//! The verdict of one check, in the same form whichever command gave it.

use std::path::Path;
use std::time::Duration;

use serde_json::{Value, json};
use tvcosim_base::error::{Error, Place};
use tvcosim_inputs::project::{Design, Source};

use super::location::Location;
use crate::{error, regress, run};

pub(super) struct CheckOutcome {
    /// `DESIGN/CHECK`.
    pub name: String,
    pub design: Option<String>,
    pub finding: Finding,
    pub time: Duration,
    /// For one that has not passed: the line that its text names, or else the line that asks for the check.
    pub location: Option<Location>,
}

pub(super) struct Finding {
    /// That of the command alone.
    pub exit_code: u8,
    /// The kind of failure or error. It is empty for a pass.
    pub kind: String,
    pub headline: String,
    /// What went wrong, and how to see and repeat it. It is empty for a pass.
    pub text: String,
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
        let asked = || Location::of_place(place).filter(|_| !finding.passed());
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
            "seconds": self.time.as_secs_f64(), "result": self.finding.json,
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
            json,
        }
    }

    pub(super) fn of_regression(summary: &regress::Summary) -> Self {
        let (kind, text) = if summary.passed() { Default::default() } else { ("regress", summary.to_string()) };
        let exit_code = u8::from(!summary.passed());
        Self { exit_code, kind: kind.to_owned(), headline: summary.headline(), text, json: summary.json() }
    }

    pub(super) fn of_unchecked_limits(messages: &[&str]) -> Self {
        let headline = "no input or scenario measured a figure that the DUT file limits".to_owned();
        let text = messages.iter().fold(format!("error: {headline}\n"), |text, line| format!("{text}  {line}\n"));
        Self { exit_code: 1, kind: "nothing".to_owned(), headline, text, json: Value::Null }
    }

    pub(super) fn of_error(error: &Error) -> Self {
        Self {
            exit_code: error.exit_code(),
            kind: run::junit::error_category(error).to_owned(),
            headline: error.to_string().lines().next().unwrap_or_default().to_owned(),
            text: format!("error: {error}\n"),
            json: error::json(error),
        }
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
