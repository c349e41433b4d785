//! The JUnit XML report: a suite for each chip, and one for what concerns the whole.

use std::collections::BTreeMap;
use std::time::Duration;

use quick_junit::{NonSuccessKind, Report, TestCase, TestCaseStatus, TestSuite};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::text::xml_text;

use super::{Summary, explanation};
use crate::run::junit::non_success;

const WHOLE: &str = "regress";

pub(super) fn report(summary: &Summary) -> Result<String> {
    let groups = summary.results.groups();
    let explanations: BTreeMap<_, _> =
        groups.iter().map(|group| (&group.fault.signature, explanation(group))).collect();
    let mut suites = BTreeMap::<&str, Vec<TestCase>>::new();
    let mut add = |suite, name: &str, status, seconds| {
        let mut case = TestCase::new(xml_text(name), status);
        case.set_classname(xml_text(&format!("tvcosim.{suite}")));
        case.set_time(Duration::try_from_secs_f32(seconds).unwrap_or_default());
        suites.entry(suite).or_default().push(case);
    };
    for (name, record) in &summary.results.scenarios {
        let status = record.result.fault.as_ref().map_or_else(TestCaseStatus::success, |fault| {
            let kind = if fault.is_verdict() { NonSuccessKind::Failure } else { NonSuccessKind::Error };
            let (repeat, example) = (&record.repeat, &explanations[&fault.signature]);
            let text =
                format!("{}\nrepeat: {repeat}\n\nThe earliest failure of this kind is in {example}", fault.message);
            non_success(kind, &fault.kind, fault.message.lines().next().unwrap_or_default(), &text)
        });
        add(record.chip.as_str(), name, status, record.result.seconds as f32);
        if !record.result.unverified.is_empty() {
            let mut status = TestCaseStatus::skipped();
            status.set_description(xml_text(&record.result.unverified.join(" ")));
            add(record.chip.as_str(), &format!("{name}: unverified figures"), status, 0.0);
        }
    }
    for missing in &summary.missing {
        add(WHOLE, missing, non_success(NonSuccessKind::Error, "missing", "it left no results", missing), 0.0);
    }
    if summary.results.scenarios.is_empty() {
        let error = || non_success(NonSuccessKind::Error, "nothing", "no scenario ran", &summary.headline());
        add(WHOLE, &summary.headline(), if summary.passed() { TestCaseStatus::skipped() } else { error() }, 0.0);
    }
    for shortfall in &summary.shortfalls {
        add(WHOLE, "coverage", non_success(NonSuccessKind::Failure, "coverage", shortfall, shortfall), 0.0);
    }
    for message in summary.results.unchecked_limits() {
        add(WHOLE, "limits", non_success(NonSuccessKind::Failure, "nothing", &message, &message), 0.0);
    }
    for note in summary.results.crossing_notes() {
        add(WHOLE, &note, TestCaseStatus::skipped(), 0.0);
    }
    if let not_run @ 1.. = summary.results.not_run() {
        add(WHOLE, &format!("{not_run} scenarios beyond the time budget"), TestCaseStatus::skipped(), 0.0);
    }
    let (mut report, mut total) = (Report::new("tvcosim"), Duration::ZERO);
    for (name, cases) in suites {
        let time = cases.iter().filter_map(|case| case.time).fold(Duration::ZERO, Duration::saturating_add);
        let mut suite = TestSuite::new(xml_text(name));
        suite.set_time(time).add_test_cases(cases);
        report.add_test_suite(suite);
        total = total.saturating_add(time);
    }
    report.set_time(total).to_string().map_err(|error| Error::tool("JUnit report", error))
}
