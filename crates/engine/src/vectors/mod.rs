//! Test vectors: a scenario's stimulus and expected outputs as files, benches that replay them, and checks against them.

mod benches;
mod compare;
pub mod digests;
mod earliness;
mod expected;
pub mod export;
mod generate;
mod manifest;
mod observed;
mod recording;
mod search;
mod words;

use std::path::Path;

pub use self::compare::{Comparison, Findings, Mismatch, Start};
pub use self::generate::{Generated, Generation};
pub use self::observed::Source;
pub use self::recording::OwnDesign;

/// The scenario of each chip that is short enough for any simulator.
pub const SHORT: &str = "short.toml";

/// Whether `folder` holds generated vectors.
pub fn is_generated(folder: &Path) -> bool {
    folder.join(manifest::NAME).is_file()
}
