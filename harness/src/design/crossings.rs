//! Builds a user's design with its crossings checked. What the check found is kept beside the shared object, where
//! every run of that object reads it.

use std::collections::BTreeSet;
use std::path::{Path, PathBuf};
use std::sync::Arc;

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::{output, text};
use tvcosim_engine::crossings::{self, Analysis, Crossing, Kind, Register};
use tvcosim_engine::hash::{digest, digest_of_file};
use tvcosim_inputs::dut::clocking::Clocking;
use tvcosim_inputs::target::Target;
use tvcosim_sim::yosys::{self, Flattened};
use tvcosim_sim::{Source, cache};

use crate::paths::program;

const ENDING: &str = "crossings";
const LIMIT_MIB: u64 = 64;
/// How many crossings a message lists.
const LISTED: usize = 5;

/// How a line begins that tells of crossings which should have been checked.
pub(crate) const NOT_CHECKED: &str = "crossings were not checked";
/// Of the clocks that share a domain.
pub(crate) const RELATED: &str =
    "taken as related, so paths between them are not crossings; `asynchronous` names any that is not";

/// What it takes to check a design.
pub(super) struct Check {
    pub target: Arc<Target>,
    pub clocking: Clocking,
    /// The design's wrapper, without a source of pixels.
    pub wrapper: String,
}

#[derive(Debug, Default, Serialize, Deserialize)]
pub(crate) struct Findings {
    /// Why, if the crossings were not checked.
    pub not_checked: Option<String>,
    pub paths: Vec<Crossing>,
    /// The registers whose clock is none of the bench's.
    pub unclocked: BTreeSet<String>,
    pub unused_waivers: Vec<String>,
}

impl Check {
    pub(super) fn analyse(&self, source: &Source) -> Result<(Findings, Analysis)> {
        self.analyse_netlist(&yosys::flatten(source, &self.wrapper)?)
    }

    fn analyse_netlist(&self, netlist: &Flattened) -> Result<(Findings, Analysis)> {
        let analysis = crossings::analyse(netlist, &self.target, &self.clocking)?;
        let (paths, unclocked) = (analysis.crossings.clone(), analysis.unclocked.clone());
        let waivers = self.clocking.waivers.iter();
        let unused = waivers.filter(|waiver| !paths.iter().any(|path| waiver.covers(&path.from.name, &path.to.name)));
        let unused_waivers = unused.map(|waiver| format!("{} to {}", waiver.from, waiver.to)).collect();
        Ok((Findings { not_checked: None, paths, unclocked, unused_waivers }, analysis))
    }

    /// The findings and the monitor, from the cache if this program has worked them out before.
    fn findings(&self, source: &Source) -> Result<(Findings, String)> {
        let Self { target, clocking, .. } = self;
        let pins = (&target.inputs, &target.outputs, Vec::from_iter(target.dacs()));
        let more = format!("{} {pins:?} {clocking:?}", digest_of_file(&program()?)?);
        let json = yosys::studied(source, &self.wrapper, &more, |netlist| {
            let (findings, analysis) = self.analyse_netlist(netlist)?;
            Ok(serde_json::to_string(&(findings, analysis.monitor)).expect("findings are plain data"))
        })?;
        Ok(serde_json::from_str(&json).expect("this program wrote them"))
    }

    /// `build` makes the shared object, with the statements that it is given added to the wrapper.
    pub(super) fn build(&self, source: &Source, build: &dyn Fn(&str) -> Result<PathBuf>) -> Result<PathBuf> {
        let (mut findings, monitor) = self.findings(source).unwrap_or_else(|error| {
            (Findings { not_checked: Some(error.to_string()), ..Findings::default() }, String::new())
        });
        let with = |findings: &Findings, monitor: &str| {
            let json = serde_json::to_string(findings).expect("findings are plain data");
            // Other findings make another object.
            let library = build(&format!("  // {}\n{monitor}", digest([&json])))?;
            cache::keep_beside(&library, ENDING, &json).map(|()| library)
        };
        with(&findings, &monitor).or_else(|error| {
            if monitor.is_empty() {
                return Err(error);
            }
            // Verilator may know a signal by another name than Yosys does.
            findings.paths.iter_mut().for_each(|path| path.watched = path.watched.map(|_| false));
            with(&findings, "")
        })
    }
}

/// Such as "u_a.x_q (xclk, a.sv:12)".
pub(crate) fn describe(Register { name, place, clock }: &Register) -> String {
    text::printable(&if place.is_empty() { format!("{name} ({clock})") } else { format!("{name} ({clock}, {place})") })
}

impl Findings {
    /// Those that a shared object was built with, if it was checked.
    pub(crate) fn of_library(library: &Path) -> Result<Option<Self>> {
        let path = library.with_added_extension(ENDING);
        let read =
            || serde_json::from_str(&text::read(&path, LIMIT_MIB)?).map_err(|error| Error::tool("build cache", error));
        path.exists().then(read).transpose()
    }

    /// A sentence for each unsafe path, up to a few, and then one for the rest.
    pub(crate) fn faults(&self) -> Vec<String> {
        let sentence = |path: &Crossing| {
            Some(format!("{} reaches {} {}", describe(&path.from), describe(&path.to), path.kind.fault()?))
        };
        let mut faults: Vec<_> = self.paths.iter().filter(|path| path.waived.is_none()).filter_map(sentence).collect();
        if faults.len() > LISTED + 1 {
            let rest = faults.split_off(LISTED).len();
            faults.push(format!("{rest} more paths are unsafe; `tvcosim rtl crossings` lists them"));
        }
        faults
    }

    /// What was checked, in one line.
    pub(crate) fn summary(&self) -> String {
        if let Some(cause) = &self.not_checked {
            return format!("{NOT_CHECKED}: {}", text::printable(cause));
        }
        let sources = |kinds: &[Kind]| {
            let paths = self.paths.iter().filter(|path| kinds.contains(&path.kind) && path.waived.is_none());
            BTreeSet::from_iter(paths.map(|path| &path.from)).len()
        };
        format!(
            "crossings checked: {} by synchroniser, {} by handshake, {} by memory",
            sources(&[Kind::Synchroniser, Kind::ResetSynchroniser]),
            sources(&[Kind::Handshake]),
            sources(&[Kind::Memory])
        )
    }

    /// Says on standard error what was checked, for a command that has no verdict on a single run.
    pub(crate) fn announce(&self, target: &str) {
        [self.summary()].iter().chain(&self.notes()).for_each(|line| output::note(&format!("{target}: {line}")));
    }

    /// What the check left out.
    pub(crate) fn notes(&self) -> Vec<String> {
        let note = |Crossing { from, waived, watched, .. }: &Crossing| match (waived, watched) {
            (Some(reason), _) => Some(format!("a crossing from {} is waived: {reason}", from.name)),
            (None, Some(false)) => Some(format!("the crossing from {} cannot be watched in simulation", from.name)),
            _ => None,
        };
        let mut notes = Vec::from_iter(BTreeSet::from_iter(self.paths.iter().filter_map(note)));
        notes.extend(self.unused_waivers.iter().map(|waiver| format!("no crossing fits the waiver from {waiver}")));
        notes.extend(self.unclocked.first().map(|first| {
            let count = self.unclocked.len();
            format!("{NOT_CHECKED} for registers on none of the bench's clocks: {count}, such as {first}")
        }));
        notes.iter().map(|note| text::printable(note)).collect()
    }
}
