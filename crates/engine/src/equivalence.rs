//! Turns the question whether two netlists behave alike into a circuit without state, for a SAT solver.
//!
//! It is the step of an induction. Registers and memories of the same name are taken to hold the same values, whatever
//! those are. The circuit's output says that the pins are then equal, and so is everything that goes into each register
//! that the pins depend on: its data, its clock and its asynchronous reset. Reset values and initial values must be equal
//! as they stand. So a proof holds from any state at power-up, for any clocks, and between their edges.

use std::collections::{BTreeMap, BTreeSet, HashMap};

use serde::Deserialize;
use serde_json::{Value, json};

/// The parameters of a register that have a digit for each of its bits.
const PER_BIT: [&str; 2] = ["ARST_VALUE", "SRST_VALUE"];
/// And such ports.
const BIT_PORTS: [&str; 4] = ["D", "AD", "SET", "CLR"];
/// Cells that look like logic, and are not.
const NOT_LOGIC: [&str; 4] = ["$tribuf", "$any", "$all", "$initstate"];

#[derive(Deserialize)]
struct Document {
    modules: BTreeMap<String, Module>,
}

#[derive(Deserialize)]
struct Module {
    ports: BTreeMap<String, Port>,
    cells: BTreeMap<String, Cell>,
    netnames: BTreeMap<String, Net>,
}

#[derive(Deserialize)]
struct Port {
    direction: String,
    bits: Vec<Value>,
}

#[derive(Deserialize)]
struct Net {
    bits: Vec<Value>,
    attributes: Attributes,
}

#[derive(Deserialize)]
struct Attributes {
    init: Option<String>,
}

#[derive(Deserialize)]
struct Cell {
    #[serde(rename = "type")]
    kind: String,
    parameters: BTreeMap<String, String>,
    port_directions: BTreeMap<String, String>,
    connections: BTreeMap<String, Vec<Value>>,
}

impl Cell {
    fn ports(&self, is_input: bool) -> impl Iterator<Item = (&String, &Vec<Value>)> {
        let has_direction =
            move |port: &String| self.port_directions.get(port).is_some_and(|it| it == "input") == is_input;
        self.connections.iter().filter(move |(port, _)| has_direction(port))
    }

    fn is_logic(&self) -> bool {
        let is_plain = self.kind.starts_with('$') && !NOT_LOGIC.iter().any(|kind| self.kind.starts_with(kind));
        is_plain && self.ports(false).map(|(port, _)| port).eq(["Y"])
    }

    fn is_register(&self) -> bool {
        self.kind.starts_with('$') && self.ports(false).map(|(port, _)| port).eq(["Q"])
    }
}

/// A bit of a cell's output, or of the design's input if the cell's name is empty.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct Source<'a> {
    cell: &'a str,
    port: &'a str,
    bit: usize,
}

/// A design as `write_json` gives it, flattened.
pub struct Netlist(Module);

impl Netlist {
    pub fn read(json: &[u8]) -> Option<Self> {
        let mut modules = serde_json::from_slice::<Document>(json).ok()?.modules;
        modules.remove(tvcosim_sim::wrapper::MODULE).map(Self)
    }
}

struct Side<'a> {
    module: &'a Module,
    sources: HashMap<u64, Source<'a>>,
    initial: HashMap<u64, char>,
    /// The node of each cell of logic. It has none while its inputs are being worked out.
    nodes: HashMap<&'a str, Option<usize>>,
}

impl<'a> Side<'a> {
    /// None if a bit has two drivers.
    fn new(Netlist(module): &'a Netlist) -> Option<Self> {
        let inputs =
            module.ports.iter().filter(|(_, port)| port.direction == "input").map(|(name, it)| ("", name, &it.bits));
        let outputs =
            module.cells.iter().flat_map(|(name, it)| it.ports(false).map(|(port, bits)| (name.as_str(), port, bits)));
        let (mut sources, mut initial) = (HashMap::new(), HashMap::new());
        for (cell, port, bits) in inputs.chain(outputs) {
            for (bit, net) in bits.iter().enumerate() {
                sources.insert(net.as_u64()?, Source { cell, port, bit }).is_none().then_some(())?;
            }
        }
        for net in module.netnames.values() {
            let levels = net.bits.iter().zip(net.attributes.init.iter().flat_map(|digits| digits.chars().rev()));
            initial.extend(
                levels.filter(|(_, level)| *level != 'x').filter_map(|(bit, level)| Some((bit.as_u64()?, level))),
            );
        }
        Some(Self { module, sources, initial, nodes: HashMap::new() })
    }

    /// All that decides a bit of state: its cell's settings, and its inputs.
    fn state(&self, Source { cell, port, bit }: Source) -> Option<(Vec<String>, Vec<&'a Value>)> {
        let cell = self.module.cells.get(cell).filter(|cell| !cell.is_logic())?;
        let initial = self.initial.get(&cell.connections.get(port)?.get(bit)?.as_u64()?);
        let mut settings = vec![format!("{} {initial:?}", cell.kind)];
        settings.extend(cell.parameters.iter().map(|(name, digits)| match PER_BIT.contains(&name.as_str()) {
            true => format!("{name} {:?}", digits.chars().rev().nth(bit)),
            false => format!("{name} {digits}"),
        }));
        let mut inputs = Vec::new();
        for (port, bits) in cell.ports(true) {
            let bits =
                if cell.is_register() && BIT_PORTS.contains(&port.as_str()) { bits.get(bit..=bit)? } else { bits };
            settings.push(format!("{port} {}", bits.len()));
            inputs.extend(bits);
        }
        Some((settings, inputs))
    }
}

/// A bit of the circuit. Equal logic of the two designs gives the same one.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Term<'a> {
    Constant(&'a str),
    Free(Source<'a>),
    /// A bit of a node's output.
    Logic(usize, usize),
}

#[derive(Clone, PartialEq, Eq, Hash)]
struct Node<'a> {
    kind: &'a str,
    parameters: &'a BTreeMap<String, String>,
    inputs: Vec<(&'a str, Vec<Term<'a>>)>,
    width: usize,
}

struct Miter<'a> {
    sides: [Side<'a>; 2],
    nodes: Vec<Node<'a>>,
    places: HashMap<Node<'a>, usize>,
    /// The inputs and the bits of state that have been met. They are numbered in that order.
    free: Vec<Source<'a>>,
    numbers: HashMap<Source<'a>, usize>,
}

/// What is left to show.
pub enum Question {
    /// The two are built alike, as far as the pins depend on them.
    Nothing,
    /// That the output `same` of this circuit, in Yosys's JSON, is always 1.
    Circuit(String),
}

/// None if the two cannot be shown alike in this way.
pub fn question(one: &Netlist, other: &Netlist) -> Option<Question> {
    let sides = [Side::new(one)?, Side::new(other)?];
    let mut miter =
        Miter { sides, nodes: Vec::new(), places: HashMap::new(), free: Vec::new(), numbers: HashMap::new() };
    let (mut pairs, mut done) = (miter.differing([pins(one), pins(other)])?, 0);
    while let Some(source) = miter.free.get(done).copied() {
        done += 1;
        if !source.cell.is_empty() {
            let [(settings, inputs), (other_settings, other_inputs)] =
                [miter.sides[0].state(source)?, miter.sides[1].state(source)?];
            (settings == other_settings).then_some(())?;
            pairs.extend(miter.differing([inputs, other_inputs])?);
        }
    }
    Some(if pairs.is_empty() { Question::Nothing } else { Question::Circuit(miter.circuit(&pairs)) })
}

fn pins(Netlist(module): &Netlist) -> Vec<&Value> {
    module.ports.values().filter(|port| port.direction != "input").flat_map(|port| &port.bits).collect()
}

impl<'a> Miter<'a> {
    fn differing(&mut self, [one, other]: [Vec<&'a Value>; 2]) -> Option<Vec<[Term<'a>; 2]>> {
        (one.len() == other.len()).then_some(())?;
        let pairs = one.into_iter().zip(other).map(|(one, other)| Some([self.term(0, one)?, self.term(1, other)?]));
        pairs.filter(|pair| pair.is_none_or(|[one, other]| one != other)).collect()
    }

    /// None if the logic has a loop.
    fn term(&mut self, side: usize, net: &'a Value) -> Option<Term<'a>> {
        let Some(source) = net.as_u64().and_then(|net| self.sides[side].sources.get(&net)).copied() else {
            return Some(Term::Constant(net.as_str().unwrap_or("x")));
        };
        let Some(cell) = self.sides[side].module.cells.get(source.cell).filter(|cell| cell.is_logic()) else {
            self.numbers.entry(source).or_insert_with(|| {
                self.free.push(source);
                self.free.len() - 1
            });
            return Some(Term::Free(source));
        };
        if !self.sides[side].nodes.contains_key(source.cell) {
            self.sides[side].nodes.insert(source.cell, None);
            let mut inputs = Vec::new();
            for (port, bits) in cell.ports(true) {
                inputs.push((port.as_str(), bits.iter().map(|net| self.term(side, net)).collect::<Option<_>>()?));
            }
            let node =
                Node { kind: &cell.kind, parameters: &cell.parameters, inputs, width: cell.connections["Y"].len() };
            let place = *self.places.entry(node.clone()).or_insert_with(|| {
                self.nodes.push(node);
                self.nodes.len() - 1
            });
            self.sides[side].nodes.insert(source.cell, Some(place));
        }
        Some(Term::Logic(self.sides[side].nodes[source.cell]?, source.bit))
    }

    fn circuit(&self, pairs: &[[Term<'a>; 2]]) -> String {
        // Yosys numbers nets from 2. The first is the output, and then come the free bits and those of each node.
        let (same, mut next) = (2, 3 + self.free.len());
        let starts: Vec<_> = self.nodes.iter().map(|node| (next, next += node.width).0).collect();
        let (mut pending, mut inputs) = (Vec::new(), BTreeSet::new());
        let mut net = |term: &Term, pending: &mut Vec<usize>| match *term {
            Term::Constant(level) => json!(level),
            Term::Free(source) => {
                inputs.insert(3 + self.numbers[&source]);
                json!(3 + self.numbers[&source])
            }
            Term::Logic(node, bit) => {
                pending.push(node);
                json!(starts[node] + bit)
            }
        };
        let [a, b] = [0, 1].map(|side| Vec::from_iter(pairs.iter().map(|pair| net(&pair[side], &mut pending))));
        let widths = json!({"A_SIGNED": 0, "B_SIGNED": 0, "A_WIDTH": a.len(), "B_WIDTH": b.len(), "Y_WIDTH": 1});
        let mut cells =
            json!({"$same": {"type": "$eqx", "parameters": widths, "connections": {"A": a, "B": b, "Y": [same]}}});
        while let Some(place) = pending.pop() {
            let (Node { kind, parameters, inputs, width }, name) = (&self.nodes[place], format!("$node{place}"));
            if cells.get(&name).is_none() {
                let mut connections = json!({"Y": Vec::from_iter(starts[place]..starts[place] + width)});
                for (port, terms) in inputs {
                    connections[port] = terms.iter().map(|term| net(term, &mut pending)).collect();
                }
                cells[&name] = json!({"type": kind, "parameters": parameters, "connections": connections});
            }
        }
        // A spare input, so that there always is one.
        inputs.insert(next);
        let ports =
            json!({"free": {"direction": "input", "bits": inputs}, "same": {"direction": "output", "bits": [same]}});
        json!({"modules": {"miter": {"ports": ports, "cells": cells}}}).to_string()
    }
}
