//! `tvcosim rtl export`: the RTL and its file lists, and for each chip a FuseSoC core and a bench that replays its short set.

use std::path::{Path, PathBuf};

use tvcosim_base::error::{Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_model::internal::{CHIPS, Chip};
use tvcosim_sim::sources;

use super::generate::short_bench;

/// The language of the exported sources.
#[derive(Clone, Copy, Debug)]
pub enum Language {
    SystemVerilog,
    Verilog2005,
}

impl Language {
    fn files(self) -> Vec<(&'static str, &'static str)> {
        match self {
            Self::SystemVerilog => tvcosim_rtl::files().collect(),
            Self::Verilog2005 => tvcosim_rtl::verilog_2005_files().collect(),
        }
    }

    /// What FuseSoC and Icarus call it.
    fn names(self) -> (&'static str, &'static str) {
        match self {
            Self::SystemVerilog => ("systemVerilogSource", "-g2012"),
            Self::Verilog2005 => ("verilogSource-2005", "-g2005"),
        }
    }
}

/// Returns the files' paths. Unless `overwrite` is set, it writes nothing if that would replace a file with other content.
pub fn write(folder: &Path, language: Language, overwrite: bool) -> Result<Vec<PathBuf>> {
    let rtl = language.files();
    let mut files: Vec<_> = rtl.iter().map(|&(name, text)| (folder.join(name), text.to_owned())).collect();
    for chip in CHIPS {
        let bench = short_bench(chip)?;
        let names: Vec<_> = bench.iter().map(|(name, _)| name.as_str()).collect();
        let list = rtl.iter().find(|(name, _)| name.strip_suffix(".f") == Some(chip.name)).map_or("", |(_, text)| text);
        files.push((folder.join(format!("{}.core", chip.name)), core(chip, language, list, &names)));
        files.extend(bench.into_iter().map(|(name, text)| (folder.join("sim").join(chip.name).join(name), text)));
    }
    let edited = files.iter().find(|(path, text)| std::fs::read(path).is_ok_and(|old| old != text.as_bytes()));
    if let Some((path, _)) = edited.filter(|_| !overwrite) {
        return Err(Place::file(path).error("this differs from the file to be exported; --force replaces it"));
    }
    let staged =
        files.iter().map(|(path, text)| OutputFile::stage(path, FileKind::OURS, text)).collect::<Result<Vec<_>>>()?;
    staged.into_iter().try_for_each(OutputFile::finish)?;
    Ok(files.into_iter().map(|(path, _)| path).collect())
}

/// `list` is the chip's file list. `bench` names the testbench and its data, which it reads from the working folder.
fn core(chip: &Chip, language: Language, list: &str, bench: &[&str]) -> String {
    let (name, title, version) = (chip.name, chip.title, env!("CARGO_PKG_VERSION"));
    let (file_type, generation) = language.names();
    let rtl: String = sources::in_list(list).map(|file| format!("      - {file}\n")).collect();
    let entry = |file: &&str| match file.ends_with(".hex") {
        true => format!("      - sim/{name}/{file}: {{file_type: user, copyto: {file}}}\n"),
        false => format!("      - sim/{name}/{file}: {{file_type: verilogSource}}\n"),
    };
    let replay: String = bench.iter().map(entry).collect();
    format!(
        "CAPI=2:
name: tvcosim:encoders:{name}:{version}
description: {title:?}

filesets:
  rtl:
    file_type: {file_type}
    files:
{rtl}  replay:
    files:
{replay}
targets:
  default: &default
    filesets: [rtl]
    toplevel: {name}
  lint:
    <<: *default
    description: Verilator with all warnings
    flow: lint
    flow_options:
      tool: verilator
      verilator_options: [-Wall]
  sim:
    description: Replays the short set of test vectors, and fails on the first wrong pin
    filesets: [replay, rtl]
    toplevel: replay
    parameters: [STEPS]
    flow: sim
    flow_options:
      tool: icarus
      iverilog_options: [{generation}]

parameters:
  STEPS:
    description: Replay only so many cycles
    datatype: int
    paramtype: vlogparam
"
    )
}
