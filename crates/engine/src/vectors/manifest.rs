//! `manifest.json`: what a folder of vectors holds.

use std::collections::BTreeMap;
use std::path::Path;

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Place, Result};
use tvcosim_base::text;
use tvcosim_inputs::dut::Dut;
use tvcosim_inputs::lookup;
use tvcosim_inputs::target::{Pin, Target};
use tvcosim_model::internal::{Role, Tap};

use crate::waves::is_signed;

pub(super) const NAME: &str = "manifest.json";
pub(super) const DATA: [&str; 3] = ["stimulus", "expected", "masks"];
pub(super) const FORMAT: u64 = 1;
const LIMIT_MIB: u64 = 16;

pub(super) const SAMPLING: &str = "Word N of stimulus.hex holds the inputs as rising edge N samples them, and a 1 for each \
    clock that rises. A pin with falling_edge_of holds what its clock's falling edge before that sampled. Word N of \
    expected.hex holds the outputs after edge N, before any input changes. masks.hex holds pairs of a first step and the \
    output bits that count from that step on.";

pub(super) const BLOCK_SAMPLING: &str = "Word N of stimulus.hex is on the block's inputs from rising edge N to the next, \
    as the registers of pins.sv put it there. Word N of expected.hex is on its outputs at the end of that time. masks.hex \
    holds pairs of a first step and the output bits that count from that step on.";

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Manifest {
    pub format: u64,
    pub generator: String,
    /// Or a block, or an encoder's top module.
    pub chip: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub encoder: Option<Origin>,
    /// Of a chip's model. Vectors without one are of the first.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub revision: Option<u32>,
    /// The parameters, if it is a block.
    #[serde(default, skip_serializing_if = "Option::is_none")]
    pub block: Option<BTreeMap<String, i64>>,
    pub scenario: String,
    pub mode: Option<String>,
    pub seed: u64,
    pub steps: u64,
    pub reset_steps: u64,
    pub sampling: String,
    pub clocks: Vec<Clock>,
    pub inputs: Layout,
    pub outputs: Layout,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub stages: Vec<Stage>,
    /// XXH3-128 of the words of `NAME.hex`, as 8 little-endian bytes each.
    pub digests: BTreeMap<String, String>,
    /// XXH3-128 of each other file as it was written, by which an edit is noticed.
    pub files: BTreeMap<String, String>,
}

/// A pipeline stage whose values are in a file, as the outputs are in `expected.hex`.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Stage {
    name: String,
    rtl: String,
    width: u8,
    signed: bool,
    file: String,
}

impl Stage {
    pub(super) fn new(chip: &str, tap: &Tap) -> Self {
        let (file, signed) = (format!("{}.hex", stage_data(tap.name)), is_signed(chip, tap));
        Self { name: tap.name.to_owned(), rtl: tap.rtl.to_owned(), width: tap.width, signed, file }
    }
}

/// The name of a stage's data, as those in `DATA`. It is never a path, whatever a manifest says.
pub(super) fn stage_data(stage: &str) -> String {
    format!("stage_{}", stage.replace(|c: char| !c.is_ascii_alphanumeric(), "_"))
}

/// How the vectors of an encoder that is none of our chips were made.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Origin {
    /// `rtl` or `model`.
    pub expected_from: String,
    /// The state that the design needs before reset, if it needs one.
    pub power_up: Option<String>,
    /// The text of its DUT file.
    pub dut: String,
}

#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Clock {
    pub pin: String,
    pub rates: Vec<Rate>,
}

/// `numerator / denominator` Hz, from the clock's first edge at or after `step`.
#[derive(Debug, Serialize, Deserialize)]
pub(super) struct Rate {
    pub step: u64,
    pub numerator: u64,
    pub denominator: u64,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
pub(super) struct Layout {
    pub bits: u32,
    pins: Vec<Entry>,
}

#[derive(Debug, PartialEq, Serialize, Deserialize)]
struct Entry {
    name: String,
    port: Option<String>,
    lsb: u8,
    width: u8,
    role: String,
    #[serde(default, skip_serializing_if = "Option::is_none")]
    falling_edge_of: Option<String>,
}

impl Layout {
    /// Those of the inputs, and of the outputs.
    pub(super) fn both(target: &Target) -> [Self; 2] {
        [Self::new(&Vec::from_iter(target.all_inputs().cloned()), "_i"), Self::new(&target.outputs, "_o")]
    }

    /// `ending` turns a pin's name into its port's.
    fn new(pins: &[Pin], ending: &str) -> Self {
        let entry = |pin: &Pin| {
            let (role, falling_edge_of) = match pin.role {
                Role::Clock => ("clock", None),
                Role::Reset => ("reset", None),
                Role::Scl => ("scl", None),
                Role::Sda => ("sda", None),
                Role::SdaPull => ("sda_pull", None),
                Role::Dac => ("dac", None),
                Role::FallingEdgeOf(name) => ("data", Some(name.to_owned())),
                Role::AddressSelect | Role::Plain => ("data", None),
            };
            let port = falling_edge_of.is_none().then(|| format!("{}{ending}", pin.name));
            Entry {
                name: pin.name.clone(),
                port,
                lsb: pin.lsb,
                width: pin.width,
                role: role.to_owned(),
                falling_edge_of,
            }
        };
        let bits = pins.iter().map(|pin| u32::from(pin.lsb + pin.width)).max().unwrap_or(0);
        Self { bits, pins: pins.iter().map(entry).collect() }
    }
}

impl Manifest {
    pub(super) fn read(folder: &Path) -> Result<Self> {
        #[derive(Deserialize)]
        struct Version {
            format: u64,
        }
        let path = folder.join(NAME);
        let text = text::read(&path, LIMIT_MIB)?;
        let placed = |error: serde_json::Error| {
            let cause =
                if error.is_eof() { "the file is cut off".to_owned() } else { text::printable(&error.to_string()) };
            Place::line(&path, error.line().max(1)).error(cause.split(" at line ").next().unwrap_or_default())
        };
        if serde_json::from_str::<Version>(&text).map_err(placed)?.format > FORMAT {
            return Err(
                Place::file(&path).error(format!("this tvcosim reads vectors up to format {FORMAT}; upgrade it"))
            );
        }
        serde_json::from_str(&text).map_err(placed)
    }

    /// The names of its data files, without their endings.
    pub(super) fn data(&self) -> impl Iterator<Item = String> {
        DATA.map(str::to_owned).into_iter().chain(self.stages.iter().map(|stage| stage_data(&stage.name)))
    }

    /// The chip, the block or the encoder, whose pins must be where the manifest in `folder` has them.
    pub(super) fn target(&self, folder: &Path) -> Result<Target> {
        let (path, name) = (folder.join(NAME), text::excerpt(&self.chip));
        let target = match (&self.encoder, &self.block) {
            (Some(origin), _) => Dut::encoder_in(&origin.dut, &path, &text::printable(&self.chip))?,
            (None, Some(parameters)) => {
                let settings = Vec::from_iter(parameters.iter().map(|(name, value)| format!("{name}={value}")));
                Target::of_block(lookup::block(&self.chip, &Place::file(&path))?, &settings, &Place::file(&path))?
            }
            (None, None) => Target::of_chip(lookup::chip(&self.chip, &Place::file(&path))?),
        };
        if [&self.inputs, &self.outputs] != Layout::both(&target).each_ref() {
            let cause = format!("these are not the pins of this tvcosim's {name}; generate the vectors again");
            return Err(Place::file(&path).error(cause));
        }
        Ok(target)
    }
}
