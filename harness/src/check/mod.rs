//! `tvcosim check`: gives each check of a project file to `run` or `regress`, and gathers their verdicts.

mod ci;
mod design;
mod folder;
mod location;
mod outcome;
mod report;

use std::env;
use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::output::note;
use tvcosim_inputs::project::{self, Check, Design, LIMITS};

use self::outcome::{CheckOutcome, full_name};
use self::report::Reports;
pub(crate) use self::report::Summary;

const OUT: &str = "out/check";

#[derive(Clone, Debug, Default, clap::Args)]
pub(crate) struct Options {
    /// Only these designs or checks, as --list names them (default: all)
    #[arg(value_name = "DESIGN[/CHECK]")]
    pub names: Vec<String>,
    /// Record the designs' outputs in their baselines
    #[arg(long)]
    pub accept: bool,
    /// Run all of a regression again, and reuse no result of an earlier run of the same files
    #[arg(long)]
    pub fresh: bool,
    /// Name the checks, and run nothing
    #[arg(long, conflicts_with_all = ["accept", "fresh", "out", "junit"])]
    pub list: bool,
    /// The project file (default: tvcosim.toml in this folder, or the nearest above it in the repository)
    #[arg(long, value_name = "FILE.toml")]
    pub project: Option<PathBuf>,
    /// Where reports, pictures and waves go (default: out/check beside the project file)
    #[arg(long, value_name = "DIR")]
    pub out: Option<PathBuf>,
    /// Where the JUnit XML report goes (default: junit.xml in --out)
    #[arg(long, value_name = "FILE")]
    pub junit: Option<PathBuf>,
}

/// The paths of a command, as seen from the project's folder.
struct Paths {
    project: Result<PathBuf>,
    /// `None` if there is no project and no folder was named, so that a slip leaves no files about.
    out: Option<PathBuf>,
    junit: Option<PathBuf>,
}

impl Paths {
    /// Moves to the project's folder. Builds, records and commands are then the same wherever the user stood.
    fn enter(options: &Options) -> Result<Self> {
        let began_in = env::current_dir().map_err(Error::reading(Path::new(".")))?;
        let advice = "name yours with --project, or write one with `tvcosim init`";
        let missing = || Place::Nowhere.error(format!("there is no tvcosim.toml in this folder or above it; {advice}"));
        let found = options.project.clone().or_else(|| project::find(&began_in)).ok_or_else(missing);
        let project = found.and_then(|path| {
            let path = if path.is_dir() { path.join(project::FILE) } else { path };
            let entered = path.metadata().and_then(|_| env::set_current_dir(began_in.join(&path).with_file_name("")));
            entered.map_err(Error::reading(&path))?;
            Ok(path.file_name().unwrap_or_default().into())
        });
        let folder = env::current_dir().map_err(Error::reading(Path::new(".")))?;
        if folder != began_in {
            note(&format!("note: the paths and commands below are relative to {}", folder.display()));
        }
        let seen = |path: &PathBuf| {
            let whole = began_in.join(path);
            whole.strip_prefix(&folder).map_or(whole.clone(), Path::to_owned)
        };
        let out = options.out.as_ref().map(seen).or(project.is_ok().then(|| OUT.into()));
        Ok(Self { project, out, junit: options.junit.as_ref().map(seen) })
    }
}

/// The full names of the verdicts that `checks` give.
fn verdict_names(design: &Design, checks: &[&Check]) -> Vec<String> {
    let limits = design::checks_limits(design, checks).then_some(LIMITS);
    checks.iter().map(|check| check.name.as_str()).chain(limits).map(|name| full_name(design, name)).collect()
}

/// Each design that `names` pick, with those of its checks.
fn selected<'a>(designs: &'a [Design], names: &[String]) -> Result<Vec<(&'a Design, Vec<&'a Check>)>> {
    let all = designs.iter().flat_map(|design| {
        [design.name.clone()].into_iter().chain(verdict_names(design, &Vec::from_iter(&design.checks)))
    });
    let all: Vec<_> = all.collect();
    if let Some(name) = names.iter().find(|name| !all.contains(name)) {
        let hint = tvcosim_base::text::nearest(name, &all).map_or(String::new(), |it| format!("did you mean `{it}`? "));
        let name = tvcosim_base::text::excerpt(name);
        return Err(Place::Nowhere.error(format!("unknown check `{name}`; {hint}`tvcosim check --list` names them")));
    }
    let picked = |design: &'a Design| {
        let is_whole = names.is_empty() || names.contains(&design.name);
        let is_named = |name: &str| names.contains(&full_name(design, name));
        let checks =
            design.checks.iter().filter(|it| is_whole || is_named(&it.name) || it.is_run() && is_named(LIMITS));
        Some((design, Vec::from_iter(checks))).filter(|(_, checks)| !checks.is_empty())
    };
    Ok(designs.iter().filter_map(picked).collect())
}

pub(crate) fn names(options: &Options) -> Result<Vec<String>> {
    let designs = project::read(&Paths::enter(options)?.project?)?;
    let picked = selected(&designs, &options.names)?.into_iter();
    Ok(picked.flat_map(|(design, checks)| verdict_names(design, &checks)).collect())
}

/// Removes an earlier command's verdicts, for one whose other options could not be parsed.
pub(crate) fn discard_reports(options: &Options) -> Result<()> {
    Reports::begin(Paths::enter(options)?.out.as_deref(), None).map(drop)
}

/// Runs the checks and writes the reports. A check's error is part of the summary. The reports also tell of an error that
/// keeps every check from running.
pub(crate) fn check(options: &Options) -> Result<Summary> {
    let Paths { project, out, junit } = Paths::enter(options)?;
    let reports = Reports::begin(out.as_deref(), junit.as_deref())?;
    let mut summary = Summary::default();
    let ran = project.and_then(|path| {
        let designs = project::read(&path)?;
        let picked = selected(&designs, &options.names)?;
        let records = |(design, checks): &(&Design, Vec<&Check>)| {
            design.baseline.is_some() && checks.iter().any(|check| check.is_run())
        };
        if options.accept && !picked.iter().any(records) {
            return Err(
                Place::Option("--accept").error("none of these checks has a `baseline` to record its output in")
            );
        }
        picked.iter().try_for_each(|(design, _)| design::refuse_shared_records(design))?;
        let out = out.as_deref().unwrap_or(Path::new(OUT));
        folder::clear_others(out, &designs)?;
        for (design, checks) in picked {
            design::check(design, &checks, options, out, &mut summary);
        }
        Ok(())
    });
    summary.checks.extend(ran.as_ref().err().map(CheckOutcome::of_project));
    reports.write(&mut summary).and(ran).map(|()| summary)
}
