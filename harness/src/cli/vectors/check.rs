//! `tvcosim vectors check`.

use std::collections::BTreeSet;
use std::fs;
use std::path::{Path, PathBuf};

use serde_json::json;
use tvcosim_base::error::{Place, Result};
use tvcosim_engine::vectors::digests::{self, Checked};
use tvcosim_engine::vectors::is_generated;
use tvcosim_inputs::library::Library;

use super::{Answer, chips, dump, shown};

#[derive(clap::Args)]
pub(super) struct Args {
    /// Generated vectors, a folder of CHIP/NAME.toml, or one scenario (default: vectors/, or those that the program carries)
    #[arg(value_name = "DIR|SCENARIO.toml")]
    path: Option<PathBuf>,
    /// Only this chip's
    #[arg(long, conflicts_with = "dump")]
    chip: Option<String>,
    /// Record the scenarios' digests in digests.txt instead
    #[arg(long, conflicts_with = "dump")]
    record: bool,
    #[command(flatten)]
    options: dump::Options,
}

pub(super) fn execute(args: &Args) -> Result<Answer> {
    let path = args.path.as_deref();
    // The manifest stands for its folder.
    let path = path.map(|path| if path.ends_with("manifest.json") { path.parent().unwrap_or(path) } else { path });
    if let Some(dump) = &args.options.dump {
        return dump::execute(path.unwrap_or(Path::new(".")), dump, &args.options);
    }
    let check = if args.record { digests::record } else { digests::check_scenarios };
    let named = |folder: &Path, checked: Vec<Checked>| {
        checked
            .into_iter()
            .map(|checked| Checked { name: shown(&folder.join(&checked.name)), ..checked })
            .collect::<Vec<_>>()
    };
    let (mut checked, mut built_in) = (Vec::new(), false);
    if let Some(file) = path.filter(|path| path.is_file()) {
        if !file.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            return Err(Place::file(file)
                .error("this is not a scenario; to compare it with vectors, use `vectors check DIR --dump FILE`"));
        }
        let folder = file.parent().unwrap_or(file);
        checked = named(folder, check(folder, &[file.to_owned()], false)?);
    } else if let Some(folder) = path.filter(|path| is_generated(path)) {
        if args.record {
            return Err(Place::Option("--record")
                .error("this is for scenarios; generated vectors have their digests in the manifest"));
        }
        checked = named(folder, digests::check_files(folder)?);
    } else {
        let library = path.map_or_else(Library::nearest, |folder| Library::open(Some(folder)))?;
        built_in = library.is_built_in();
        if built_in && args.record {
            return Err(Place::Option("--record").error("name the folder of scenarios"));
        }
        for chip in chips(args.chip.as_deref())? {
            let (folder, scenarios) = (library.folder(chip.name), library.scenarios(chip.name)?);
            if !scenarios.is_empty() || folder.join(tvcosim_inputs::library::DIGESTS).is_file() {
                checked.extend(named(&library.shown(&folder), check(&folder, &scenarios, true)?));
            }
            let mut inner: Vec<_> =
                fs::read_dir(&folder).into_iter().flatten().flatten().map(|entry| entry.path()).collect();
            inner.sort();
            for folder in inner.iter().filter(|folder| is_generated(folder) && !args.record) {
                checked.extend(named(folder, digests::check_files(folder)?));
            }
        }
    }
    if checked.is_empty() {
        return Err(path
            .map_or(Place::Nowhere, Place::file)
            .error("there is no manifest.json, and no scenario as CHIP/NAME.toml"));
    }
    Ok(answer(&checked, built_in, args.record))
}

fn answer(checked: &[Checked], built_in: bool, recorded: bool) -> Answer {
    let line = |Checked { name, recorded, found, .. }: &Checked| match (recorded, found) {
        (Some(recorded), Some(found)) => format!("error: {name} has the digest {found}, but {recorded} is recorded\n"),
        (None, _) => format!("error: {name} has no recorded digest\n"),
        (_, None) => format!("error: {name} has a recorded digest, but is not there\n"),
    };
    let wrong: Vec<_> = checked.iter().filter(|checked| !checked.passed()).map(line).collect();
    let digests = format!("{} digest{}", checked.len(), if checked.len() == 1 { "" } else { "s" });
    let whose = if built_in { " of the built-in scenarios" } else { "" };
    let last = match wrong.len() {
        0 if recorded => format!("recorded {digests}\n"),
        0 => format!("pass: verified {digests}{whose}\n"),
        count => format!("fail: {count} of {digests}{whose}\n"),
    };
    let revisions = BTreeSet::from_iter(checked.iter().filter_map(|checked| checked.revision_differs.as_ref()));
    let notes: String = revisions.into_iter().map(|text| format!("note: {text}\n")).collect();
    let json = json!({"verdict": if wrong.is_empty() { "pass" } else { "fail" }, "digests": checked});
    Answer { passed: wrong.is_empty(), text: wrong.concat() + &notes + &last, json }
}
