//! `tvcosim rtl crossings`.

use std::path::PathBuf;
use std::sync::Arc;

use serde_json::json;
use tvcosim_base::error::{Place, Result};
use tvcosim_engine::crossings::{Crossing, Kind};
use tvcosim_inputs::dut::Dut;
use tvcosim_inputs::lookup;

use super::Answer;
use crate::design::Design;
use crate::design::crossings::{RELATED, describe};

#[derive(clap::Args)]
pub(super) struct Options {
    /// The chip; `tvcosim list` names them
    #[arg(long, required_unless_present = "dut")]
    chip: Option<String>,
    /// An edited copy of the RTL, from `tvcosim rtl export DIR`
    #[arg(long, value_name = "DIR")]
    rtl: Option<PathBuf>,
    /// Anybody's RTL, as a DUT file describes it
    #[arg(long, value_name = "FILE.toml", conflicts_with_all = ["chip", "rtl"])]
    dut: Option<PathBuf>,
}

pub(super) fn execute(Options { chip, rtl, dut }: &Options) -> Result<Answer> {
    let design = match dut {
        Some(path) => Design::Dut(Arc::new(Dut::read(path)?)),
        None => {
            let chip = lookup::chip(chip.as_deref().unwrap_or_default(), &Place::Option("--chip"))?;
            Design::of_chip(chip, rtl.as_deref())?
        }
    };
    let (findings, analysis) = design.crossings()?;
    let line = |Crossing { kind, from, to, waived, .. }: &Crossing| {
        let (verdict, how) = match (waived, kind.fault()) {
            (Some(_), _) => ("waived", String::new()),
            (None, Some(fault)) => ("UNSAFE", format!(" {fault}")),
            (None, None) if *kind == Kind::Memory => {
                ("memory", ", where nothing checks a read against a write".to_owned())
            }
            (None, None) => ("safe", format!(" by {}", json!(kind).as_str().unwrap_or_default())),
        };
        format!("{verdict:6}  {} reaches {}{how}\n", describe(from), describe(to))
    };
    let mut text: String = findings.paths.iter().map(line).collect();
    text.extend(findings.notes().iter().map(|note| format!("note    {note}\n")));
    if design.has_related_clocks()? {
        text += &format!("note    some clocks are {RELATED}\n");
    }
    let passed = findings.faults().is_empty();
    text += if passed {
        "pass: no path is unsafe in its structure; `tvcosim run` also watches them\n"
    } else {
        "fail: a path is unsafe\n"
    };
    let verdict = if passed { "pass" } else { "fail" };
    let json =
        json!({"verdict": verdict, "crossings": findings, "inputs": analysis.inputs, "outputs": analysis.outputs});
    Ok(Answer { passed, text, json })
}
