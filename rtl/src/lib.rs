//! Synthesisable SystemVerilog for TV encoder chips, as data, so that a package carries it.
#![forbid(unsafe_code)]

static FILES: &[(&str, &str)] = include!(concat!(env!("OUT_DIR"), "/files.rs"));

/// Every source, file list and constraint file, as a relative path and its text. `CHIP.f` lists the files of top module
/// `CHIP`.
pub fn files() -> impl Iterator<Item = (&'static str, &'static str)> {
    FILES.iter().copied()
}
