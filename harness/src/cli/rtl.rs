//! `tvcosim rtl`.

use std::path::{Path, PathBuf};

use tvcosim_base::error::Result;
use tvcosim_engine::vectors::export::{self, Language};

use super::{Answer, crossings};

#[derive(clap::Subcommand)]
pub(super) enum Command {
    /// Write the RTL into a folder, with a file list (CHIP.f), a FuseSoC core and a testbench for each chip
    Export {
        dir: PathBuf,
        /// Write Verilog-2005, for tools that do not read SystemVerilog
        #[arg(long = "verilog-2005")]
        verilog_2005: bool,
        /// Replace files that have been edited
        #[arg(long)]
        force: bool,
    },
    /// List the paths between clock domains, and fail if one is unsafe; needs Yosys
    Crossings(crossings::Options),
}

pub(super) fn execute(command: &Command) -> Result<Answer> {
    match command {
        Command::Export { dir, verilog_2005, force } => {
            export(dir, if *verilog_2005 { Language::Verilog2005 } else { Language::SystemVerilog }, *force)
        }
        Command::Crossings(options) => crossings::execute(options),
    }
}

fn export(dir: &Path, language: Language, force: bool) -> Result<Answer> {
    let files = export::write(dir, language, force)?;
    let next = "`tvcosim run --rtl` and `tvcosim init` take that folder";
    let text = format!("wrote {} files to {}; {next}\n", files.len(), dir.display());
    let files: Vec<_> = files.iter().map(|path| path.to_string_lossy()).collect();
    Ok(Answer { passed: true, text, json: serde_json::json!({"files": files}) })
}
