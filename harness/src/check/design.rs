//! The checks of one design, each as the `run` or `regress` command that a user would type.

use std::ffi::{OsStr, OsString};
use std::path::Path;
use std::time::{Duration, Instant};

use tvcosim_base::error::{Place, Result};
use tvcosim_base::output::note;
use tvcosim_base::text::printable;
use tvcosim_inputs::baseline;
use tvcosim_inputs::project::{Check, CheckKind, Design, LIMITS, Source};
use tvcosim_inputs::scenario::Scenario;

use super::outcome::{CheckOutcome, Finding, full_name};
use super::report::Summary;
use crate::regress;
use crate::run::{self, RunOptions};

/// Adds the verdicts of `checks`, which are some or all of those of `design`.
pub(super) fn check(design: &Design, checks: &[&Check], accepts: bool, out: &Path, summary: &mut Summary) {
    let mut runs = Vec::new();
    for check in checks {
        note(&format!("checking {}", full_name(design, &check.name)));
        let (began, folder) = (Instant::now(), out.join(&design.name).join(check.folder()));
        let finding = finding(design, check, accepts, &folder).unwrap_or_else(|error| Finding::of_error(&error));
        runs.extend(check.is_run().then_some(summary.checks.len()));
        summary.checks.push(CheckOutcome::new(design, (&check.name, &check.place), finding, began.elapsed()));
    }
    // What no run has looked at can be told only when all of them have passed.
    let runs: Vec<_> = runs.into_iter().map(|index| &summary.checks[index].finding).collect();
    if runs.is_empty() || runs.len() < run_count(design) || !runs.iter().all(|run| run.passed()) {
        return;
    }
    if let Some(path) = &design.baseline {
        let records = baseline::read(path).unwrap_or_default().into_iter();
        let unused = records.filter(|record| runs.iter().all(|run| run.json["baseline"]["run"] != *record.name));
        let remark = |name| printable(&format!("no input or scenario repeats `{name}` in {}", path.display()));
        summary.notes.extend(unused.map(|record| remark(record.name)));
    }
    let limits = runs[0].json["unchecked_limits"].as_object().into_iter().flatten();
    let never = limits.filter(|(figure, _)| runs.iter().all(|run| !run.json["unchecked_limits"][figure].is_null()));
    let messages: Vec<_> = never.filter_map(|(_, message)| message.as_str()).collect();
    if !messages.is_empty() {
        let finding = Finding::of_unchecked_limits(&messages);
        summary.checks.push(CheckOutcome::new(design, (LIMITS, &design.place), finding, Duration::ZERO));
    }
}

fn run_count(design: &Design) -> usize {
    design.checks.iter().filter(|check| check.is_run()).count()
}

fn finding(design: &Design, check: &Check, accepts: bool, folder: &Path) -> Result<Finding> {
    let mut words = design_options(design);
    words.push(option("out", folder));
    match &check.kind {
        CheckKind::QuickRegression => words.push("--quick".into()),
        CheckKind::FullRegression | CheckKind::OwnPicture => {}
        CheckKind::Input(input) => words.push(option("input", input.to_string())),
        CheckKind::Scenario(path) => words.extend(["--".into(), path.into()]),
    }
    if !check.is_run() {
        return Ok(Finding::of_regression(&regress::regress(&parsed(words, &check.place)?)?));
    }
    let mut options: RunOptions = parsed(words, &check.place)?;
    options.baseline = design.baseline.clone();
    options.accept = accepts && design.baseline.is_some();
    // No one input shows every figure.
    let has_limits = matches!(&design.source, Source::Dut(dut) if !dut.conformance.limits.is_empty());
    options.skip_unchecked = has_limits && run_count(design) > 1;
    // A report needs whole frames.
    options.report = (Scenario::load(&options.overrides())?.steps == u64::MAX).then_some(None);
    Ok(Finding::of_run(&run::outcome_of(&options)?))
}

/// Those that `run` and `regress` share.
fn design_options(design: &Design) -> Vec<OsString> {
    let mut words = match &design.source {
        Source::Dut(dut) => vec![option("dut", &dut.path)],
        Source::Copy { chip, folder } => vec![option("chip", chip), option("rtl", folder)],
    };
    words.extend(design.latency.iter().map(|latency| option("latency", latency)));
    words.extend(design.mask.iter().map(|pin| option("mask", pin)));
    words.extend(design.mask_after_write.map(|clocks| option("mask-after-write", clocks.to_string())));
    words
}

fn option(name: &str, value: impl AsRef<OsStr>) -> OsString {
    [format!("--{name}=").as_ref(), value.as_ref()].into_iter().collect()
}

/// The command's own parser supplies its defaults.
fn parsed<T: clap::Args>(words: Vec<OsString>, place: &Place) -> Result<T> {
    let matches = T::augment_args(clap::Command::new("check").no_binary_name(true)).try_get_matches_from(words);
    matches.and_then(|matches| T::from_arg_matches(&matches)).map_err(|error| {
        place.error(error.to_string().lines().next().unwrap_or_default().trim_start_matches("error: "))
    })
}
