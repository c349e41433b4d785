//! A project file: the designs in a user's repository, and the checks of each. `docs/project.md` has the format.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::table::{self, Entry, Table};
use tvcosim_base::text::{self, excerpt, fold};
use tvcosim_model::internal::CHIPS;

use crate::dut::{Dut, files};
use crate::lookup;
use crate::media::{Input, Pattern};
use crate::rules::MAX_CLOCKS;

pub const FILE: &str = "tvcosim.toml";
/// The name of the check that each of a DUT file's limits was measured in some run.
pub const LIMITS: &str = "limits";
/// Bars show the most figures, and the test card the most faults in a picture.
pub const DEFAULT_INPUTS: [Pattern; 2] = [Pattern::Bars75, Pattern::Testcard];

const FORMAT: u64 = 1;
const LIMIT_MIB: u64 = 1;
const MAX_NAME: usize = 100;
const DESIGN_KEYS: &[&str] = &[
    "name",
    "dut",
    "rtl",
    "chip",
    "latency",
    "mask",
    "mask_after_write",
    "inputs",
    "scenarios",
    "baseline",
    "regress",
];

#[derive(Debug)]
pub struct Design {
    pub name: String,
    pub place: Place,
    pub source: Source,
    /// These three are as the options of `run` of the same names.
    pub latency: Vec<String>,
    pub mask: Vec<String>,
    pub mask_after_write: Option<u32>,
    /// Its own, or else its DUT file's.
    pub baseline: Option<PathBuf>,
    /// At least one. The runs come before the regression, which may read the baseline that they record.
    pub checks: Vec<Check>,
    /// The folders among its `scenarios` that are named for another chip, and so are not run.
    pub other_chips: Vec<PathBuf>,
}

#[derive(Debug)]
pub enum Source {
    Dut(Box<Dut>),
    /// An edited copy of our RTL.
    Copy {
        chip: String,
        folder: PathBuf,
    },
}

#[derive(Debug)]
pub struct Check {
    /// Within its design.
    pub name: String,
    /// The line that asks for it.
    pub place: Place,
    pub kind: CheckKind,
}

#[derive(Debug, PartialEq)]
pub enum CheckKind {
    Input(Input),
    /// A run of an encoder that takes no pixels.
    OwnPicture,
    Scenario(PathBuf),
    QuickRegression,
    FullRegression,
}

impl Check {
    fn new(kind: CheckKind, place: Place) -> Self {
        Self { name: kind_name(&kind), place, kind }
    }

    /// The name of the folder for its files.
    pub fn folder(&self) -> String {
        self.name.split('/').map(plain_name).collect::<Vec<_>>().join(".")
    }

    pub fn is_run(&self) -> bool {
        !matches!(self.kind, CheckKind::QuickRegression | CheckKind::FullRegression)
    }
}

/// The top folder of the git repository that holds `folder`.
pub fn repository(folder: &Path) -> Option<&Path> {
    folder.ancestors().find(|folder| folder.join(".git").exists())
}

/// The project file in `folder`, or the nearest one above it in the same repository.
pub fn find(folder: &Path) -> Option<PathBuf> {
    let top = repository(folder).unwrap_or(Path::new("/"));
    let folders = folder.ancestors().take_while(|folder| folder.starts_with(top));
    folders.map(|folder| folder.join(FILE)).find(|path| path.symlink_metadata().is_ok())
}

/// The designs of a project file. There is at least one.
pub fn read(path: &Path) -> Result<Vec<Design>> {
    let root = table::parse(&text::read(path, LIMIT_MIB)?, path)?;
    root.check_format("project files", FORMAT)?;
    let (file, mut designs) = (root.table(&["format", "about", "design"])?, Vec::new());
    let (mut names, mut baselines) = (HashSet::new(), HashSet::new());
    for entry in items(&file, "design") {
        let design = design(entry)?;
        if !names.insert(fold(&design.name)) {
            let cause = format!("there are two designs called `{}`; give each a `name` of its own", design.name);
            return Err(design.place.error(cause));
        }
        // Their records could have the same names, and each would then replace the other's.
        if design.baseline.iter().any(|path| !baselines.insert(std::path::absolute(path).ok())) {
            return Err(design.place.error("an earlier design has this baseline; give each a `baseline` of its own"));
        }
        designs.push(design);
    }
    match designs.is_empty() {
        true => Err(Place::file(path).error("there is no [[design]] here, so nothing would be checked")),
        false => Ok(designs),
    }
}

/// The start of `text`, in the characters that the name of a design or a folder may have.
pub fn plain_name(text: &str) -> String {
    text.chars().take(MAX_NAME / 2).map(|c| if is_plain(c) { c } else { '_' }).collect()
}

fn is_plain(c: char) -> bool {
    c.is_alphanumeric() || "-_".contains(c)
}

fn items<'a>(table: &'a Table, key: &str) -> &'a [Entry] {
    table.get(key).map_or(&[], Entry::items)
}

fn design(entry: &Entry) -> Result<Design> {
    let (table, place) = (entry.table(DESIGN_KEYS)?, entry.place());
    let (source, usual_name) = match (table.get("dut"), table.get("rtl"), table.get("chip")) {
        (Some(dut), None, None) => {
            let path = dut.file()?;
            let dut =
                if path.is_file() { Dut::read(&path)? } else { return Err(lookup::no_file(&path, &dut.place())) };
            let top = dut.tops[0].clone();
            (Source::Dut(Box::new(dut)), top)
        }
        (None, Some(rtl), Some(chip)) => {
            let (name, folder) = (chip.text()?.to_owned(), files::folder(rtl.file()?, &rtl.place())?);
            let usual_name = lookup::chip(&name, &chip.place())?.name.to_owned();
            (Source::Copy { chip: name, folder }, usual_name)
        }
        _ => return Err(place.error("a design has either `dut`, or both `rtl` and `chip`")),
    };
    let dut = if let Source::Dut(dut) = &source { Some(&**dut) } else { None };
    let baseline = table.read("baseline", Entry::file)?.or(dut.and_then(|dut| dut.baseline.clone()));
    let latency = |item: &Entry| match item.scalar() {
        Ok(text) => Ok(vec![text.to_owned()]),
        Err(_) => item.pairs()?.iter().map(|pair| Ok(format!("{}={}", pair.key, pair.scalar()?))).collect(),
    };
    let mut other_chips = Vec::new();
    Ok(Design {
        name: table.read("name", name)?.unwrap_or(usual_name),
        latency: items(&table, "latency").iter().map(latency).collect::<Result<Vec<_>>>()?.concat(),
        mask: items(&table, "mask").iter().map(|pin| pin.text().map(str::to_owned)).collect::<Result<_>>()?,
        mask_after_write: table.read("mask_after_write", |entry| entry.integer(0..=MAX_CLOCKS as u32))?,
        checks: checks(&table, &place, &source, baseline.is_some(), &mut other_chips)?,
        other_chips,
        baseline,
        source,
        place,
    })
}

fn name(entry: &Entry) -> Result<String> {
    let name = entry.text()?.trim();
    match (1..=MAX_NAME).contains(&name.len()) && name.chars().all(is_plain) {
        true => Ok(name.to_owned()),
        false => Err(entry.place().error(format!("a design's name has 1 to {MAX_NAME} letters, digits, `-` and `_`"))),
    }
}

/// The TOML files in `folder` and below it, in the order of their paths. A link back to a folder `above` is not followed.
fn scenarios_below(folder: &Path, mut above: HashSet<PathBuf>) -> Result<Vec<PathBuf>> {
    if !above.insert(folder.canonicalize().map_err(Error::reading(folder))?) {
        return Ok(Vec::new());
    }
    let paths = fs::read_dir(folder).and_then(|entries| entries.map(|entry| Ok(entry?.path())).collect());
    let (mut paths, mut files): (Vec<PathBuf>, _) = (paths.map_err(Error::reading(folder))?, Vec::new());
    paths.sort();
    for path in paths {
        if path.is_dir() {
            files.extend(scenarios_below(&path, above.clone())?);
        } else if path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml")) {
            files.push(path);
        }
    }
    Ok(files)
}

fn checks(
    table: &Table,
    place: &Place,
    source: &Source,
    has_baseline: bool,
    other_chips: &mut Vec<PathBuf>,
) -> Result<Vec<Check>> {
    let (encoder, own_name) = match source {
        Source::Dut(dut) => (dut.target.encoder(), dut.target.name.as_str()),
        Source::Copy { chip, .. } => (None, lookup::chip(chip, place)?.name),
    };
    let takes_pixels = encoder.is_none_or(|encoder| encoder.source.is_some());
    let mut checks = Vec::new();
    for item in items(table, "inputs") {
        if !takes_pixels {
            return Err(item.place().error("this design draws its own picture, so it takes no `inputs`"));
        }
        let input = Input::parse(&item.text()?.replace('\\', "/"), item.folder(), &item.place())?;
        checks.push(Check::new(CheckKind::Input(input), item.place()));
    }
    for item in items(table, "scenarios") {
        let path = item.file()?;
        if !path.is_dir() {
            checks.push(Check::new(CheckKind::Scenario(path), item.place()));
            continue;
        }
        let mut files = scenarios_below(&path, HashSet::new())?;
        // In the layout that `regress` takes, a scenario's folder says which chip it is for.
        for folder in CHIPS.iter().filter(|chip| chip.name != own_name).map(|chip| path.join(chip.name)) {
            let count = files.extract_if(.., |file| file.starts_with(&folder)).count();
            other_chips.extend((count > 0).then_some(folder));
        }
        if files.is_empty() {
            return Err(item.place().error("this folder has no scenario for this design, as NAME.toml"));
        }
        for file in files {
            let name = text::printable(&file.strip_prefix(&path).unwrap_or(&file).with_extension("").to_string_lossy());
            checks.push(Check { name, place: item.place(), kind: CheckKind::Scenario(file) });
        }
    }
    if table.get("inputs").or(table.get("scenarios")).is_none() && (encoder.is_some() || has_baseline) {
        let patterns = DEFAULT_INPUTS.map(|pattern| CheckKind::Input(Input::Pattern(pattern)));
        let usual = if takes_pixels { patterns.into() } else { vec![CheckKind::OwnPicture] };
        checks.extend(usual.into_iter().map(|kind| Check::new(kind, place.clone())));
    }
    if has_baseline && checks.is_empty() {
        return Err(place.error("with no `inputs` or `scenarios`, this design's baseline would never be checked"));
    }
    let regress = table.get("regress");
    let size = regress.map(|entry| match entry.flag() {
        Ok(is_on) => Ok(is_on.then_some(true)),
        Err(_) => entry.choice(&[("quick", Some(true)), ("full", Some(false)), ("none", None)]),
    });
    if let Some(is_quick) = size.transpose()?.unwrap_or(encoder.is_none().then_some(true)) {
        let kind = if is_quick { CheckKind::QuickRegression } else { CheckKind::FullRegression };
        checks.push(Check::new(kind, regress.map_or(place.clone(), Entry::place)));
    }
    if checks.is_empty() {
        return Err(place.error("nothing would check this design; give it `inputs`, `scenarios` or `regress`"));
    }
    let mut taken = HashSet::from([LIMITS.to_owned()]);
    let named = |check: Check| match taken.insert(fold(&check.folder())) {
        true => Ok(check),
        false => Err(check.place.error(format!(
            "the name `{}` is taken by another check of this design; list each once, or rename the file",
            excerpt(&check.name)
        ))),
    };
    checks.into_iter().map(named).collect()
}

fn kind_name(kind: &CheckKind) -> String {
    let shown = |name: Option<&std::ffi::OsStr>| text::printable(&name.unwrap_or_default().to_string_lossy());
    match kind {
        CheckKind::Input(Input::Pattern(pattern)) => pattern.name().to_owned(),
        CheckKind::Input(Input::File(path)) => shown(path.file_name()),
        CheckKind::OwnPicture => "own-picture".to_owned(),
        CheckKind::Scenario(path) => shown(path.file_stem()),
        CheckKind::QuickRegression | CheckKind::FullRegression => "regress".to_owned(),
    }
}
