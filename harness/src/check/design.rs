//! The checks of one design, each as the `run` or `regress` command that a user would type.

use std::collections::HashMap;
use std::ffi::{OsStr, OsString};
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use tvcosim_base::error::{Place, Result};
use tvcosim_base::output::note;
use tvcosim_base::text::printable;
use tvcosim_inputs::baseline;
use tvcosim_inputs::project::{Check, CheckKind, Design, LIMITS, Source};
use tvcosim_inputs::scenario::Scenario;

use super::outcome::{CheckOutcome, Finding, full_name};
use super::report::Summary;
use super::{Options, folder};
use crate::regress;
use crate::run::{self, RunOptions};

/// Adds the verdicts of `checks`, which are some or all of those of `design`.
pub(super) fn check(design: &Design, checks: &[&Check], options: &Options, out: &Path, summary: &mut Summary) {
    let left_out =
        |folder: &PathBuf| format!("{} is for another chip, so {} does not run it", folder.display(), design.name);
    summary.notes.extend(design.other_chips.iter().map(|folder| printable(&left_out(folder))));
    let mut runs = Vec::new();
    for check in checks {
        note(&format!("checking {}", full_name(design, &check.name)));
        let (began, folder) = (Instant::now(), folder::path(out, design, check));
        let finding = folder::renewing(&folder, || finding(design, check, options, &folder));
        let finding = finding.unwrap_or_else(|error| Finding::of_error(&error));
        runs.extend(check.is_run().then_some(summary.checks.len()));
        summary.checks.push(CheckOutcome::new(design, (&check.name, &check.place), finding, began.elapsed()));
    }
    // What no run has looked at can be told only when all of them have passed.
    let runs: Vec<_> = runs.into_iter().map(|index| &summary.checks[index].finding).collect();
    if runs.is_empty() || runs.len() < run_count(&design.checks) || !runs.iter().all(|run| run.passed()) {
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
    if checks_limits(design, checks) {
        let finding = Finding::of_limits(&messages);
        summary.checks.push(CheckOutcome::new(design, (LIMITS, &design.place), finding, Duration::ZERO));
    }
}

/// Whether the design's runs may each skip a limit, as no one input shows every figure.
fn shares_limits(design: &Design) -> bool {
    matches!(&design.source, Source::Dut(dut) if !dut.conformance.limits.is_empty()) && run_count(&design.checks) > 1
}

/// Whether `checks` bring the check of the design's limits with them.
pub(super) fn checks_limits(design: &Design, checks: &[&Check]) -> bool {
    shares_limits(design) && run_count(checks.iter().copied()) == run_count(&design.checks)
}

fn run_count<'a>(checks: impl IntoIterator<Item = &'a Check>) -> usize {
    checks.into_iter().filter(|check| check.is_run()).count()
}

/// Two runs with one record would each replace the other's. A scenario that cannot be read is left to its own check.
pub(super) fn refuse_shared_records(design: &Design) -> Result<()> {
    let mut owners = HashMap::new();
    for check in design.checks.iter().filter(|check| check.is_run() && design.baseline.is_some()) {
        let Ok(options) = run_options(design, check) else { continue };
        let Ok(scenario) = Scenario::load(&options.overrides()) else { continue };
        let record = run::record_name(&options, &scenario);
        if let Some(other) = owners.insert(record.clone(), &check.name) {
            return Err(check.place.error(format!(
                "the checks `{other}` and `{}` would share the baseline's record `{record}`; \
                 give each scenario a `name` of its own",
                check.name
            )));
        }
    }
    Ok(())
}

fn finding(design: &Design, check: &Check, given: &Options, folder: &Path) -> Result<Finding> {
    if !check.is_run() {
        let mut options: regress::Options = parsed(words(design, check), &check.place)?;
        (options.out, options.effort.fresh) = (folder.to_owned(), given.fresh);
        return Ok(Finding::of_regression(&regress::regress(&options)?));
    }
    let mut options = run_options(design, check)?;
    options.out = Some(folder.to_owned());
    options.accept = given.accept && design.baseline.is_some();
    // A report needs whole frames.
    options.report = (Scenario::load(&options.overrides())?.steps == u64::MAX).then_some(None);
    Ok(Finding::of_run(&run::outcome_of(&options)?))
}

fn run_options(design: &Design, check: &Check) -> Result<RunOptions> {
    let mut options: RunOptions = parsed(words(design, check), &check.place)?;
    options.baseline = design.baseline.clone();
    options.skip_unchecked = shares_limits(design);
    if let (Source::Copy { chip, .. }, CheckKind::Scenario(path)) = (&design.source, &check.kind) {
        options.chip = Some(regress::part(chip, path)?);
    }
    Ok(options)
}

/// The arguments of the check's `run` or `regress`.
fn words(design: &Design, check: &Check) -> Vec<OsString> {
    let mut words = match &design.source {
        Source::Dut(dut) => vec![option("dut", &dut.path)],
        Source::Copy { chip, folder } => vec![option("chip", chip), option("rtl", folder)],
    };
    words.extend(design.latency.iter().map(|latency| option("latency", latency)));
    words.extend(design.mask.iter().map(|pin| option("mask", pin)));
    words.extend(design.mask_after_write.map(|clocks| option("mask-after-write", clocks.to_string())));
    match &check.kind {
        CheckKind::QuickRegression => words.push("--quick".into()),
        CheckKind::FullRegression | CheckKind::OwnPicture => {}
        CheckKind::Input(input) => words.push(option("input", input.to_string())),
        CheckKind::Scenario(path) => words.extend(["--".into(), path.into()]),
    }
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
