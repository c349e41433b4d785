//! `tvcosim vectors`.

mod check;
mod dump;
mod generate;

use std::path::Path;

use tvcosim_base::error::{Place, Result};
use tvcosim_inputs::lookup;
use tvcosim_model::internal::{CHIPS, Chip};

use super::Answer;

const GENERATE_EXAMPLES: &str = "\
Examples:
  tvcosim vectors generate --chip bt868 --short --out short
  tvcosim vectors generate --chip bt868 --compact --out compact
  tvcosim vectors generate --chip vp5313 --mode pal --input photo.jpg --frames 1 --out photo
  tvcosim vectors generate --all --chip ait1168 --out all
  tvcosim vectors generate --block tv_boxcar --param TAPS=5 --out boxcar
  tvcosim vectors generate --dut dut.toml --input testcard --steps 50000 --out mine";

const CHECK_EXAMPLES: &str = "\
Examples:
  tvcosim vectors check
  tvcosim vectors check short --dump sim.fst --latency 2
  tvcosim vectors check photo --dump iladata.csv --pin cvbs1=u_top/dac";

#[derive(clap::Args)]
pub(super) struct Args {
    #[command(subcommand)]
    command: Command,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Write stimulus, expected outputs, a manifest, and testbenches that replay them
    #[command(after_help = GENERATE_EXAMPLES)]
    Generate(Box<generate::Args>),
    /// Verify digests, or compare a dump with generated vectors; needs no Verilator
    #[command(after_help = CHECK_EXAMPLES)]
    Check(Box<check::Args>),
}

pub(super) fn execute(args: Args) -> Result<Answer> {
    match args.command {
        Command::Generate(args) => generate::execute(&args),
        Command::Check(args) => check::execute(&args),
    }
}

/// The chip that `--chip` names, or else all.
fn chips(name: Option<&str>) -> Result<Vec<&'static Chip>> {
    name.map_or(Ok(CHIPS.to_vec()), |name| Ok(vec![lookup::chip(name, &Place::Option("--chip"))?]))
}

fn shown(path: &Path) -> String {
    tvcosim_base::text::printable(&path.to_string_lossy())
}
