//! Synthesisable SystemVerilog for TV encoder chips, as data, so that a package carries it.
#![forbid(unsafe_code)]

static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// `scripts/synth verilog --update` derives this folder from the others.
const VERILOG_2005: &str = "verilog-2005/";

/// Every source, file list and constraint file, as a relative path and its text. `CHIP.f` lists the files of top module
/// `CHIP`.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied().filter(|(path, _)| !path.starts_with(VERILOG_2005))
}

/// As [`files`], with the sources and their lists in Verilog-2005.
pub fn verilog_2005_files() -> impl Iterator<Item = (&'static str, &'static str)> {
    let derived = FILES.iter().filter_map(|(path, text)| Some((path.strip_prefix(VERILOG_2005)?, *text)));
    derived.chain(files().filter(|(path, _)| path.starts_with("constraints/")))
}
