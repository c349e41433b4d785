//! The netlist that Yosys's `write_json` gives, once it is flat.

use std::collections::BTreeMap;

use serde::Deserialize;

#[derive(Deserialize)]
struct Document {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
pub(crate) struct Module {
    #[serde(default)]
    pub cells: BTreeMap<String, Cell>,
    pub netnames: BTreeMap<String, Named>,
    #[serde(default)]
    pub memories: BTreeMap<String, Named>,
}

impl Module {
    /// The wrapper's module.
    pub fn read(json: &[u8]) -> Result<Self, String> {
        let mut document: Document = serde_json::from_slice(json).map_err(|error| error.to_string())?;
        Ok(document.modules.remove(tvcosim_sim::wrapper::MODULE).ok_or("it has no top module")?)
    }

    pub fn wire(&self, name: &str) -> &[Bit] {
        self.netnames.get(name).map_or(&[], |net| &net.bits)
    }
}

#[derive(Deserialize)]
pub(crate) struct Named {
    #[serde(default)]
    pub bits: Vec<Bit>,
    pub attributes: Attributes,
}

#[derive(Deserialize)]
pub(crate) struct Attributes {
    #[serde(default)]
    pub src: String,
    /// The digits at power-up, the highest first.
    pub init: Option<String>,
    pub tvcosim_register: Option<String>,
}

#[derive(Clone, Copy, Deserialize, PartialEq)]
#[serde(untagged)]
pub(crate) enum Bit {
    /// Nets are numbered from 2.
    Net(usize),
    /// `0`, `1`, `x` or `z`.
    Level(char),
}

impl Bit {
    /// The net's number, or 1 for a constant one, or else 0.
    pub fn id(&self) -> usize {
        match self {
            Self::Net(id) => *id,
            Self::Level(level) => usize::from(*level == '1'),
        }
    }
}

#[derive(Deserialize)]
pub(crate) struct Cell {
    #[serde(rename = "type")]
    pub kind: String,
    pub parameters: BTreeMap<String, serde_json::Value>,
    #[serde(default)]
    pub port_directions: BTreeMap<String, String>,
    pub connections: BTreeMap<String, Vec<Bit>>,
}

impl Cell {
    pub fn bits(&self, port: &str) -> &[Bit] {
        self.connections.get(port).map_or(&[], Vec::as_slice)
    }

    pub fn port(&self, name: &str) -> Vec<usize> {
        self.bits(name).iter().map(Bit::id).collect()
    }

    /// The names of its ports that are an `input`, or an `output`.
    pub fn port_names(&self, direction: &'static str) -> impl Iterator<Item = &str> {
        self.port_directions.iter().filter(move |(_, its)| *its == direction).map(|(name, _)| name.as_str())
    }

    pub fn ports(&self, direction: &'static str) -> Vec<usize> {
        self.port_names(direction).flat_map(|name| self.port(name)).collect()
    }

    pub fn inputs(&self) -> Vec<usize> {
        self.ports("input")
    }

    /// A number is in binary, with its highest digit first.
    pub fn text(&self, parameter: &str) -> &str {
        self.parameters.get(parameter).and_then(|value| value.as_str()).unwrap_or_default()
    }

    pub fn flag(&self, parameter: &str) -> bool {
        self.text(parameter).ends_with('1')
    }
}
