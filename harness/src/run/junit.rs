//! The JUnit XML report of a run.

use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::text::xml_text;

use super::outcome::Outcome;

pub(crate) fn non_success(kind: NonSuccessKind, category: &str, message: &str, text: &str) -> TestCaseStatus {
    let mut status = TestCaseStatus::non_success(kind);
    status.set_type(xml_text(category)).set_message(xml_text(message)).set_description(xml_text(text));
    status
}

pub(crate) fn error_category(error: &Error) -> &'static str {
    if error.exit_code() == 2 { "input" } else { "tool" }
}

/// The report of a run called `name`, which may have ended without a verdict.
pub(crate) fn report(name: &str, result: std::result::Result<&Outcome, &Error>, time: Duration) -> Result<String> {
    let status = match result {
        Ok(Outcome { failure: Some(failure), .. }) => {
            non_success(NonSuccessKind::Failure, failure.kind, &failure.headline, &failure.to_string())
        }
        Ok(_) => TestCaseStatus::success(),
        Err(error) => {
            let (category, text) = (error_category(error), error.to_string());
            non_success(NonSuccessKind::Error, category, text.lines().next().unwrap_or_default(), &text)
        }
    };
    let chip = result.map_or("run", |outcome| outcome.target.name.as_str());
    let mut case = TestCase::new(xml_text(name), status);
    case.set_classname(format!("tvcosim.{chip}")).set_time(time);
    let mut suite = TestSuite::new(chip);
    if let Ok(outcome) = result {
        case.set_system_out(xml_text(&Outcome { lists_figures: true, ..outcome.clone() }.to_string()));
        suite.add_property(("seed", outcome.seed.to_string().as_str()));
    }
    suite.set_time(time).add_test_case(case);
    if let Some(measurement) = result.ok().and_then(|outcome| outcome.measurement.as_ref())
        && let Some(caveat) = measurement.caveat()
    {
        let mut status = TestCaseStatus::skipped();
        status.set_message(caveat).set_description(measurement.unverified().join(" "));
        let mut case = TestCase::new(xml_text(&format!("{name}: unverified figures")), status);
        case.set_classname(format!("tvcosim.{chip}")).set_time(Duration::ZERO);
        suite.add_test_case(case);
    }
    let mut report = Report::new("tvcosim");
    report.set_time(time).add_test_suite(suite);
    report.to_string().map_err(|error| Error::tool("JUnit report", error))
}
