//! A design's RTL in memory, and its mutants in the order that a seed draws them.

use std::collections::{BTreeMap, HashMap};
use std::fs;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Error, Result};
use tvcosim_engine::hash::digest;
use tvcosim_inputs::dut::{self, Dut};
use tvcosim_sim::sources;

use super::faults::{self, Edit};
use super::vhdl;
use crate::design::{Design, Elaborated, PixelsFrom};
use crate::paths::relative_path;
use crate::regress::waivers::squeezed;

/// Of an edited copy, the files that a build may need.
const EXTENSIONS: [&str; 16] =
    ["f", "vc", "flist", "sv", "svh", "v", "vh", "vlt", "hex", "mem", "c", "cc", "cpp", "cxx", "h", "hpp"];
/// Ends the name of a file that feeds only waveforms, and no pin.
const PROBES: &str = "_probes.sv";
/// In the first line of a file that a script writes, such as a ROM's table.
const GENERATED: &str = "@generated";
const VERILOG: [&str; 4] = ["v", "sv", "vh", "svh"];
const ID_DIGITS: usize = 10;

pub(super) struct Rtl {
    pub design: Design,
    /// That of the chip or the encoder.
    pub name: String,
    /// By their place in the RTL's folder, or as the DUT file would name them.
    files: BTreeMap<PathBuf, String>,
    /// Those that get faults.
    listed: Vec<String>,
}

#[derive(Clone)]
pub(super) struct Mutant {
    /// From the file's name and the two texts, so that it outlives changes to other lines.
    pub id: String,
    pub file: String,
    pub line: usize,
    /// The line, with ` #2` after it if it is the second such in its file.
    pub text: String,
    pub becomes: String,
    pub edit: Edit,
}

/// New texts for some of a design's files, by their names.
pub(super) type Changes = BTreeMap<String, String>;

impl Rtl {
    pub(super) fn read(design: Design) -> Result<Self> {
        let mut files = BTreeMap::new();
        let listed: Vec<_> = match &design {
            Design::BuiltIn(chip) => {
                let is_needed = |name: &str| {
                    name == format!("{}.f", chip.name) || sources::listed(chip).any(|listed| listed == name)
                };
                let ours = tvcosim_rtl::files().filter(|(name, _)| is_needed(name));
                files.extend(ours.map(|(name, text)| (PathBuf::from(name), text.to_owned())));
                sources::listed(chip).map(str::to_owned).collect()
            }
            Design::Edited(chip, folder) => {
                let list = dut::files::of_paths(folder, sources::paths_in_copy(chip, folder)?)?;
                let names = list.verilog.iter().filter_map(|path| path.strip_prefix(folder).ok());
                read_folder(folder, Path::new(""), &mut files)?;
                names.filter(|name| files.contains_key(*name)).map(|name| name.display().to_string()).collect()
            }
            Design::Block(_) => unreachable!("only `run` takes a block"),
            Design::Dut(dut) => {
                let is_rtl = |path: &&PathBuf| is_vhdl(path) || has_extension(path, &VERILOG);
                for path in design.elaborate(design.rules())?.files().iter().filter(is_rtl).chain(&dut.files.verilog) {
                    files.insert(relative_path(path, dut.folder()).into(), tvcosim_base::text::read(path, 16)?);
                }
                files.keys().map(|name| name.display().to_string()).collect()
            }
        };
        Ok(Self { name: design.target().name.clone(), design, files, listed })
    }

    /// The name and the text of each Verilog file among `used`, which are those of the design as it was elaborated in
    /// `scratch`.
    pub(super) fn verilog(&self, scratch: &Path, used: &[PathBuf]) -> Vec<(&str, &str)> {
        let is_used = |name: &Path| self.design.dut().is_some() || used.contains(&scratch.join(name));
        let files = self.files.iter().filter(|(name, _)| has_extension(name, &VERILOG) && is_used(name));
        files.filter_map(|(name, text)| Some((name.to_str()?, text.as_str()))).collect()
    }

    pub(super) fn changes(&self, Mutant { file, edit, .. }: &Mutant) -> Changes {
        let mut text = self.files[Path::new(file)].clone();
        // The later lines keep their numbers.
        let line_ends = "\n".repeat(text[edit.span.clone()].matches('\n').count());
        text.replace_range(edit.span.clone(), &(edit.becomes.clone() + &line_ends));
        Changes::from([(file.clone(), text)])
    }

    /// Writes a changed copy. Of a DUT file's sources, which may lie anywhere, that is only the files that are changed,
    /// whose paths are returned.
    pub(super) fn write(&self, folder: &Path, changes: &Changes) -> Result<Vec<PathBuf>> {
        let mut files = self.files.iter().filter(|_| self.design.dut().is_none());
        files.try_for_each(|(name, text)| save(&folder.join(name), text))?;
        let mut paths = Vec::new();
        for (file, text) in changes {
            let path = folder.join(Path::new(file).iter().filter(|part| *part != "..").collect::<PathBuf>());
            save(&path, text)?;
            paths.extend(self.design.dut().map(|_| path));
        }
        Ok(paths)
    }

    /// The inner error is that of RTL that does not build.
    pub(super) fn elaborate(
        &self,
        scratch: &Path,
        changes: &Changes,
        pixels: PixelsFrom,
    ) -> Result<Result<Elaborated>> {
        let edited = changes.keys().zip(self.write(scratch, changes)?);
        let design = match &self.design {
            Design::BuiltIn(chip) | Design::Edited(chip, _) => Design::Edited(chip, scratch.to_owned()),
            Design::Dut(dut) => {
                Design::Dut(Arc::new(edited.fold((**dut).clone(), |dut, (file, path)| with_file(&dut, file, &path))))
            }
            Design::Block(_) => unreachable!("only `run` takes a block"),
        };
        let is_replaced = |path: &PathBuf| {
            self.design.dut().is_some_and(|dut| changes.contains_key(&relative_path(path, dut.folder())))
        };
        Ok(design.elaborate_with(design.rules(), pixels).and_then(|elaborated| {
            match elaborated.files().iter().any(is_replaced) {
                // It would seem to be equivalent.
                true => Err(Error::tool("mutate", "its file is included by a path for which no copy can stand in")),
                false => Ok(elaborated),
            }
        }))
    }

    /// Every mutant, shuffled. Each is as likely as any other to come first.
    pub(super) fn mutants(&self, seed: u64) -> Vec<Mutant> {
        let is_generated =
            |file: &str| self.files[Path::new(file)].lines().take(1).any(|line| line.contains(GENERATED));
        let files = self.listed.iter().filter(|file| !file.ends_with(PROBES) && !is_generated(file));
        let mut mutants: Vec<_> = files.flat_map(|file| mutants_of(file, &self.files[Path::new(file)])).collect();
        mutants.sort_by_cached_key(|mutant| digest([&self.name, &seed.to_string(), &mutant.id]));
        mutants.dedup_by(|a, b| a.id == b.id);
        mutants
    }
}

fn save(path: &Path, text: &str) -> Result<()> {
    path.parent().map_or(Ok(()), fs::create_dir_all).and_then(|()| fs::write(path, text)).map_err(Error::writing(path))
}

fn has_extension(path: &Path, extensions: &[&str]) -> bool {
    path.extension().is_some_and(|end| extensions.iter().any(|known| end.eq_ignore_ascii_case(known)))
}

fn is_vhdl(path: &Path) -> bool {
    has_extension(path, &["vhd", "vhdl"])
}

/// `dut` with the file `edited` in the place of its file `name`, whether that is listed, included or searched for.
fn with_file(dut: &Dut, name: &str, edited: &Path) -> Dut {
    let mut changed = dut.clone();
    let list = &mut changed.files;
    let libraries = list.libraries.iter_mut().map(|(_, path)| path);
    let listed = list.verilog.iter_mut().chain(&mut list.vhdl).chain(libraries);
    listed.filter(|path| relative_path(path, dut.folder()) == name).for_each(|path| edited.clone_into(path));
    let folders = edited.ancestors().skip(1).take(Path::new(name).iter().filter(|part| *part != "..").count());
    list.folders.splice(..0, folders.map(Path::to_owned));
    list.folders.extend(dut.folder().join(name).parent().map(Path::to_owned));
    changed
}

fn read_folder(root: &Path, inner: &Path, files: &mut BTreeMap<PathBuf, String>) -> Result<()> {
    let folder = root.join(inner);
    for entry in fs::read_dir(&folder).map_err(Error::reading(&folder))? {
        let entry = entry.map_err(Error::reading(&folder))?;
        let (name, path) = (inner.join(entry.file_name()), entry.path());
        if entry.file_type().is_ok_and(|kind| kind.is_dir()) {
            read_folder(root, &name, files)?;
        } else if has_extension(&name, &EXTENSIONS) {
            files.insert(name, tvcosim_base::text::read(&path, 16)?);
        }
    }
    Ok(())
}

fn mutants_of(file: &str, source: &str) -> Vec<Mutant> {
    let (mut seen, mut start) = (HashMap::new(), 0);
    let lines = source.split_inclusive('\n').map(|line| {
        let (text, span) = (squeezed(line), start..start + line.len());
        let count = seen.entry(text.clone()).and_modify(|count| *count += 1).or_insert(1);
        start = span.end;
        (if *count == 1 { text } else { format!("{text} #{count}") }, span)
    });
    let lines: Vec<_> = lines.collect();
    let mutant = |edit: Edit| {
        let index = lines.partition_point(|(_, span)| span.end <= edit.span.start);
        let (text, span) = &lines[index];
        let (before, after) = (&source[span.start..edit.span.start], &source[edit.span.end.min(span.end)..span.end]);
        let becomes = squeezed(&[before, &edit.becomes, after].concat());
        let id = digest([file, text, &becomes])[..ID_DIGITS].to_owned();
        Mutant { id, file: file.to_owned(), line: index + 1, text: text.clone(), becomes, edit }
    };
    let edits = if is_vhdl(Path::new(file)) { vhdl::edits(source) } else { faults::edits(source) };
    edits.into_iter().map(mutant).collect()
}
