//! The scenarios that a regression runs: the directed ones, the sweeps and the random ones, each as a file.

use std::collections::HashSet;
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::output::note;
use tvcosim_base::text::excerpt;
use tvcosim_engine::hash::digest;
use tvcosim_inputs::library::Library;
use tvcosim_inputs::lookup;
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::{CHIPS, Chip};

use super::cross::Cross;
use super::document::Document;
use super::part::part;
use super::quick::QuickSet;
use super::selection::Selection;
use super::store::Store;
use super::{encoder, generate};
use crate::design::Design;

#[derive(Clone)]
pub(crate) struct Case {
    /// `DESIGN/NAME` for a directed scenario, else such as `DESIGN/sweep/NAME` or `DESIGN/random/SEED`.
    pub name: String,
    pub target: Arc<Target>,
    /// What `--chip` is given, if the design is a chip.
    pub part: Option<String>,
    /// The state before reset, if it has one of its own.
    pub power_up: Option<&'static str>,
    /// Whether it leaves to others the limits and the baseline of a DUT file that it cannot check.
    pub skips_unchecked: bool,
    /// Where it comes in the quick set, if it is in it. A user's own scenarios come first.
    pub quick_place: Option<usize>,
    origin: Origin,
}

#[derive(Clone)]
enum Origin {
    File(PathBuf),
    Text(String),
    Fields(&'static Chip),
    Bus(&'static Chip),
    Compact(&'static Chip),
    /// By its place in the chip's table.
    Mode(&'static Chip, usize),
    Random(&'static Chip, u64),
}

/// A scenario's file.
pub(crate) struct Written {
    pub path: PathBuf,
    /// Of its text and of the files that it names.
    pub digest: String,
}

pub(super) fn chips(selection: &Selection) -> Result<Vec<&'static Chip>> {
    let named = selection.chip.iter().map(|name| Ok(lookup::chip(name, &Place::Option("--chip"))?.name));
    let named = named.collect::<Result<Vec<_>>>()?;
    Ok(CHIPS.iter().copied().filter(|chip| named.is_empty() || named.contains(&chip.name)).collect())
}

/// The chips take turns, so that a time budget is shared among them. Our directed scenarios are found under `out`.
pub(crate) fn cases(selection: &Selection, designs: &[Design], out: &Path) -> Result<Vec<Case>> {
    let library = Library::open(selection.scenarios.as_deref())?;
    let (mut cases, mut encoder) = (Vec::new(), None);
    for design in designs {
        let (target, quick, mut own) = (design.target(), QuickSet::of(design)?, Vec::new());
        let case = |name: &str, origin| Case {
            name: format!("{}/{name}", target.name),
            target: Arc::clone(&target),
            part: target.chip().map(|chip| chip.name.to_owned()),
            power_up: None,
            skips_unchecked: design
                .dut()
                .is_some_and(|dut| dut.baseline.is_some() || !dut.conformance.limits.is_empty()),
            quick_place: match origin {
                Origin::File(_) if !library.is_built_in() => Some(0),
                _ => quick.place(name),
            },
            origin,
        };
        let has_files = !selection.random_only && (target.chip().is_some() || !library.is_built_in());
        for path in library.scenarios(&target.name)?.into_iter().filter(|_| has_files) {
            let name = path.file_stem().unwrap_or_default().to_string_lossy().into_owned();
            let ours = library.is_built_in().then(|| file(out, &format!("{}/{name}", target.name)));
            let mut case = case(&name, Origin::File(ours.unwrap_or_else(|| path.clone())));
            // A file that does not parse is left for `run` to refuse.
            if !library.is_built_in() && is_selected(selection, &case) && Document::read(&path).is_ok() {
                case.part = case.part.map(|chip| part(&chip, &path)).transpose()?;
            }
            own.push(case);
        }
        if let Some(chip) = target.chip() {
            own.extend(generated(selection, chip).into_iter().map(|(name, origin)| case(&name, origin)));
        } else if let Some(dut) = design.dut() {
            for encoder::Generated { name, text, power_up, is_strict } in encoder::scenarios(dut, selection)? {
                let case = case(&name, Origin::Text(text));
                own.push(Case { power_up, skips_unchecked: case.skips_unchecked && !is_strict, ..case });
            }
            encoder = Some(target.name.clone());
        }
        cases.extend(own.into_iter().filter(|case| is_selected(selection, case)).enumerate());
    }
    cases.sort_by_key(|(turn, _)| *turn);
    let has_files = cases.iter().any(|(_, case)| matches!(case.origin, Origin::File(_)));
    if cases.is_empty() || selection.scenarios.is_some() && !has_files {
        return Err(match (&selection.scenarios, &selection.filter[..]) {
            (Some(folder), [_, ..]) if !cases.is_empty() => {
                Place::file(folder).error("--filter leaves no scenario of this folder to run")
            }
            (_, [_, ..]) => Place::Option("--filter").error(format!(
                "no scenario's name holds `{}`; `tvcosim regress --list` shows them",
                excerpt(&selection.filter.join("` or `"))
            )),
            (Some(folder), []) => {
                let inner = encoder.as_deref().unwrap_or("CHIP");
                Place::file(folder).error(format!("there is no scenario here, as {inner}/NAME.toml"))
            }
            (None, []) => Place::Nowhere.error("these options leave no scenario to run"),
        });
    }
    for path in selection.scenarios.iter().flat_map(|folder| misplaced(folder, encoder.as_deref())) {
        note(&format!(
            "note: {} is not run, as it does not lie in {}",
            path.display(),
            encoder.as_ref().map_or("a chip's folder".to_owned(), |top| format!("a folder named `{top}`"))
        ));
    }
    Ok(cases.into_iter().map(|(_, case)| case).collect())
}

/// A chip's sweeps and random scenarios.
fn generated(selection: &Selection, chip: &'static Chip) -> Vec<(String, Origin)> {
    let mut origins = Vec::new();
    if !selection.random_only && !selection.directed_only {
        origins
            .extend([("sweep/fields".to_owned(), Origin::Fields(chip)), ("sweep/bus".to_owned(), Origin::Bus(chip))]);
        origins.push(("compact".to_owned(), Origin::Compact(chip)));
        let (modes, mut seen) = ((chip.modes)().into_iter().enumerate(), HashSet::new());
        let modes = modes.filter(|(_, mode)| selection.all_modes || seen.insert(mode.standard.name()));
        origins.extend(modes.map(|(index, mode)| (format!("mode/{}", mode.name), Origin::Mode(chip, index))));
    }
    origins.extend(selection.random_seeds().map(|seed| (format!("random/{seed}"), Origin::Random(chip, seed))));
    origins
}

/// The TOML files in `folder`, and in those of its folders that are not named for a chip or the `encoder`.
fn misplaced(folder: &Path, encoder: Option<&str>) -> Vec<PathBuf> {
    let entries =
        |folder: &Path| Vec::from_iter(fs::read_dir(folder).into_iter().flatten().flatten().map(|entry| entry.path()));
    let inner = entries(folder)
        .into_iter()
        .filter(|path| !CHIPS.iter().map(|chip| chip.name).chain(encoder).any(|name| path.ends_with(name)));
    let paths = inner.flat_map(|path| if path.is_dir() { entries(&path) } else { vec![path] });
    paths.filter(|path| path.extension().is_some_and(|extension| extension.eq_ignore_ascii_case("toml"))).collect()
}

fn is_selected(selection: &Selection, case: &Case) -> bool {
    let holds = |text: &String| case.name.to_lowercase().contains(&text.to_lowercase());
    (!selection.quick || case.quick_place.is_some())
        && (selection.filter.is_empty() || selection.filter.iter().any(holds))
        && !selection.skip.iter().any(holds)
}

fn file(out: &Path, name: &str) -> PathBuf {
    out.join("scenarios").join(format!("{name}.toml"))
}

/// Writes our directed scenarios under `out` if they are to be run. A failure's repeat command finds them there afterwards.
pub(crate) fn unpack(selection: &Selection, out: &Path, store: &Store, cases: &[Case]) -> Result<()> {
    let chips: HashSet<_> = cases.iter().filter_map(|case| Some(case.target.chip()?.name)).collect();
    let wanted = |name: &str| chips.iter().any(|chip| Path::new(name).starts_with(chip));
    for (name, content) in tvcosim_vectors::files().filter(|(name, _)| selection.scenarios.is_none() && wanted(name)) {
        store.save_own(&out.join("scenarios").join(name), content)?;
    }
    Ok(())
}

impl Case {
    pub(crate) fn path(&self, out: &Path) -> PathBuf {
        if let Origin::File(path) = &self.origin { path.clone() } else { file(out, &self.name) }
    }

    pub(crate) fn write(&self, out: &Path, store: &Store) -> Result<Written> {
        let path = self.path(out);
        let text = match self.origin {
            Origin::File(_) => return Ok(Written { digest: digest_of_file(&path)?, path }),
            Origin::Text(ref text) => text.clone(),
            Origin::Fields(chip) => generate::field_values(chip)?,
            Origin::Bus(chip) => generate::bus_corners(chip),
            Origin::Compact(chip) => generate::compact(chip)?,
            Origin::Mode(chip, index) => generate::mode(chip, &(chip.modes)()[index], &Cross::of(chip)?)?,
            Origin::Random(chip, seed) => generate::random(chip, seed)?,
        };
        store.save_own(&path, text.as_bytes())?;
        Ok(Written { path, digest: digest([text]) })
    }
}

fn digest_of_file(path: &Path) -> Result<String> {
    let mut digests = vec![digest([fs::read(path).map_err(Error::reading(path))?])];
    // A file that does not parse is left for `run` to refuse.
    for named in Document::read(path).map(|document| document.files()).unwrap_or_default() {
        digests.push(tvcosim_engine::hash::digest_of_file(&named)?);
    }
    Ok(digest(digests))
}
