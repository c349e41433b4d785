//! What `tvcosim mutate` is asked to do.

use std::path::PathBuf;

use crate::regress::design::DesignOptions;
use crate::regress::selection::{Effort, Selection};

#[derive(Clone, Debug, clap::Args)]
pub(crate) struct Options {
    /// How many mutants of each chip; one that does not build is replaced
    #[arg(long, value_name = "N", default_value_t = 200, value_parser = clap::value_parser!(u32).range(1..), help_heading = "Mutants")]
    pub(super) count: u32,
    /// The seed that draws them
    #[arg(long, value_name = "S", default_value_t = 1, help_heading = "Mutants")]
    pub(super) draw: u64,
    /// Only mutants with this ID, or whose FILE:LINE holds this text; may repeat
    #[arg(long, value_name = "TEXT", help_heading = "Mutants")]
    pub(super) only: Vec<String>,
    /// Plant them in an edited copy of the RTL, from `tvcosim rtl export DIR`
    #[arg(long, value_name = "DIR", help_heading = "Mutants")]
    pub(super) rtl: Option<PathBuf>,
    /// Plant them in anybody's RTL, as a DUT file describes it
    #[arg(long, value_name = "FILE.toml", conflicts_with = "rtl", help_heading = "Mutants")]
    pub(super) dut: Option<PathBuf>,
    /// More reasons why mutants are equivalent, besides those for our RTL
    #[arg(long, value_name = "FILE.toml", help_heading = "Mutants")]
    pub(super) waivers: Vec<PathBuf>,
    /// Fail unless this many of each chip's are caught or proved equivalent
    #[arg(long, value_name = "PERCENT", default_value_t = 98, value_parser = clap::value_parser!(u8).range(..=100), help_heading = "Mutants")]
    pub(super) target: u8,
    /// Count only what a replay of the vectors would see: no assertion, no trial of reset, and one power-up state
    #[arg(long, help_heading = "Mutants")]
    pub(super) pins_only: bool,

    #[command(flatten)]
    pub(super) selection: Selection,
    #[command(flatten)]
    pub(super) effort: Effort,
    /// Give up on a mutant after this many scenarios (default: all)
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Effort")]
    pub(super) tries: Option<u32>,
    /// The same for one with a written reason, which is run only in case the reason is wrong
    #[arg(long, value_name = "N", default_value_t = 5, help_heading = "Effort")]
    pub(super) equivalent_tries: u32,
    /// How long the search for each proof may take; with 0 there is none
    #[arg(long, value_name = "SECONDS", default_value_t = 2, help_heading = "Effort")]
    pub(super) proof_time: u32,
    /// Run each mutant by itself, and none along with others (slow)
    #[arg(long, help_heading = "Effort")]
    pub(super) alone: bool,
    /// Also build each mutant by itself (slower still)
    #[arg(long, help_heading = "Effort")]
    pub(super) separate_builds: bool,

    /// Run every scenario on every mutant, and list each catch in the JSON
    #[arg(long, help_heading = "Output")]
    pub(super) matrix: bool,
    /// Name the mutants, and build nothing
    #[arg(long, help_heading = "Output")]
    pub(super) list: bool,
    /// Where the survivors go, and where an interrupted run resumes from
    #[arg(long, value_name = "DIR", default_value = "out/mutate", help_heading = "Output")]
    pub(super) out: PathBuf,
}

impl Options {
    pub(super) fn design(&self) -> DesignOptions {
        DesignOptions::new(self.rtl.clone(), self.dut.clone())
    }
}
