//! `tvcosim regress`: directed, swept and random scenarios on many cores or machines, with coverage and shrinking.

mod campaign;
pub(crate) mod child;
mod coverage;
mod cross;
mod data;
pub(crate) mod design;
pub(crate) mod document;
mod encoder;
pub(crate) mod generate;
mod moved;
mod options;
mod part;
pub(crate) mod pool;
mod quick;
mod report;
mod results;
pub(crate) mod selection;
mod shrink;
mod slurm;
pub(crate) mod store;
pub(crate) mod suite;
pub(crate) mod waivers;

use std::time::Instant;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::output::OutputFile;

pub(crate) use self::options::{OUT, Options};
pub(crate) use self::part::part;
pub(crate) use self::report::{Summary, discard_reports};
use self::results::Results;
use self::suite::Case;
use self::waivers::Waivers;

pub(crate) fn cases(options: &Options) -> Result<Vec<Case>> {
    suite::cases(&options.selection, &options.design.designs(&options.selection)?, &options.out)
}

/// Runs or merges, and writes the reports.
pub(crate) fn regress(options: &Options) -> Result<Summary> {
    let task = slurm::as_task(options);
    let options = task.as_ref().unwrap_or(options);
    // No verdict of an earlier run may outlast an error, and a bad path costs no simulation.
    options.merge.iter().for_each(|source| guard::protect(&Results::file_of(source)));
    let began = Instant::now();
    let junit = options.junit.as_deref().map(|path| OutputFile::create_report(path, FileKind::JUNIT)).transpose()?;
    let summary = discard_reports(&options.out).and_then(|()| summarise(options));
    match (summary, junit) {
        (Ok(mut summary), junit) => summary.write(&options.out, junit).and_then(|()| complete(summary)),
        (Err(error), None) => Err(error),
        (Err(error), Some(file)) => {
            file.finish_with(crate::run::junit::report("regress", Err(&error), began.elapsed())?).and(Err(error))
        }
    }
}

/// One that lacks results has no verdict.
fn complete(summary: Summary) -> Result<Summary> {
    if summary.is_incomplete() {
        let cause = format!("not every scenario has a verdict\n{}", summary.to_string().trim_end());
        return Err(Error::tool("regress", cause));
    }
    Ok(summary)
}

fn summarise(options: &Options) -> Result<Summary> {
    let is_merged = !options.merge.is_empty() || options.slurm.is_some();
    if options.require_coverage && options.coverage.is_none() && options.merge.is_empty() {
        return Err(Place::Option("--require-coverage").error("this needs --coverage or --merge"));
    }
    report::check_folder(&options.out, options.coverage.is_some())?;
    let waivers = Waivers::read(&options.waivers)?;
    let mut results = match options.slurm {
        _ if !options.merge.is_empty() => Results::merged(&options.merge)?,
        Some(tasks) => cases(options).and_then(|_| slurm::run(options, tasks))?,
        None => campaign::run(options, cases(options)?)?,
    };
    results.folder = Some(options.out.to_string_lossy().into_owned());
    results.save(&options.out)?;
    let missing = if is_merged { results.missing() } else { Vec::new() };
    Ok(Summary::new(results, missing, &waivers, options.require_coverage))
}
