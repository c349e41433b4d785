//! Two designs as one circuit, whose outputs rise if they differ.
//!
//! In each step of it the inputs take any values, and any of the clocks have an edge. An asynchronous reset acts at once.
//! Reset is asserted in the first step, in which registers of the same name hold the same unknown values.
//!
//! The designs share each register, unless it is kept *apart*. So an output also rises if they would give a shared register
//! different values. Those in between the logic that differs and the shared ones can then be followed for a few stages, while
//! the rest of the designs is left out: a shared register that is too far upstream is taken to hold any value at any time.

use std::collections::{BTreeMap, BTreeSet, HashMap, HashSet};

use super::gates::{Gates, HIGH, LOW, Literal};
use super::netlist::{Driver, Netlist};
use super::operators;
use crate::yosys_json::{Bit, Cell};

const FLIP_FLOPS: [&str; 2] = ["$dff", "$adff"];
/// Cells that look like logic, and are not.
const NOT_LOGIC: [&str; 4] = ["$tribuf", "$any", "$all", "$initstate"];
/// Chosen: the stages that are followed behind each reset. They cover a reset synchroniser and one more register.
const RESET_DEPTH: usize = 2;

/// A bit of the output of a register, a latch or a memory.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
struct State<'a> {
    cell: &'a str,
    bit: usize,
    owner: Owner,
}

#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Owner {
    /// It has the first design's value.
    Both,
    /// It is high while the second design's value is the opposite.
    Difference,
    /// The other design has no such bit.
    Only(usize),
}

/// What the circuit's variables stand for.
#[derive(Clone, Copy, PartialEq, Eq, Hash)]
enum Variable<'a> {
    /// Whether the first step is over.
    Started,
    Input(Option<usize>),
    /// Whether this clock rises.
    Edge(Literal),
    AtPowerUp(&'a str, usize),
    Stored(State<'a>),
    /// An `x` at this place among the inputs of a cell that is not logic, or among the pins.
    Unknown(&'a str, &'a str, usize),
}

/// A cell's kind, its parameters and its inputs, of which an `x` is None.
type Logic<'a> = (&'a str, &'a BTreeMap<String, serde_json::Value>, Vec<Vec<Option<Literal>>>);

pub(super) struct Miter<'a> {
    designs: [&'a Netlist; 2],
    /// The bits of the input word that are low in reset.
    reset: u64,
    apart: BTreeSet<&'a str>,
    /// The asynchronous resets of all flip-flops.
    resets: BTreeSet<Literal>,
    gates: Gates,
    variables: HashMap<Variable<'a>, Literal>,
    states: HashMap<Literal, State<'a>>,
    /// So that the same logic has the same unknown bits.
    logic: HashMap<Logic<'a>, Vec<Literal>>,
    /// The outputs of each design's cells. A cell has none while its inputs are being worked out.
    outputs: [HashMap<&'a str, Option<Vec<Literal>>>; 2],
}

/// An output of the circuit. It has the name of the cell whose inputs differ, or none for the pins.
pub(super) type Difference<'a> = (Option<&'a str>, Literal);

/// Its methods give None if a design has a loop of logic, or the two differ in a way that cannot be followed.
impl<'a> Miter<'a> {
    pub fn new(designs: [&'a Netlist; 2], reset: u64) -> Self {
        let (apart, resets, variables, states, logic, outputs) = Default::default();
        Self { designs, reset, apart, resets, gates: Gates::new(), variables, states, logic, outputs }
    }

    /// Gives each design its own copy of a register.
    pub fn keep_apart(&mut self, cell: &'a str) -> Option<()> {
        self.outputs = Default::default();
        (self.is_flip_flop(0, cell) && self.is_flip_flop(1, cell) && self.apart.insert(cell)).then_some(())
    }

    pub fn share_all(&mut self) {
        (self.apart, self.outputs) = Default::default();
    }

    /// All that has to stay low, for the pins and for each shared bit that they depend on.
    pub fn differences(&mut self) -> Option<Vec<Difference<'a>>> {
        let pins = [self.word(0, "", "", &self.designs[0].pins)?, self.word(1, "", "", &self.designs[1].pins)?];
        let mut found = BTreeMap::from([(None, self.differ(&pins)?)]);
        let (mut pending, mut seen, mut compared) = (pins.concat(), HashSet::new(), HashSet::new());
        while !pending.is_empty() {
            for state in self.states_behind(std::mem::take(&mut pending), &mut seen) {
                if let Owner::Only(side) = state.owner {
                    pending.extend(self.causes(side, state)?);
                } else if self.apart.contains(state.cell) {
                    pending.extend([self.causes(0, state)?, self.causes(1, state)?].concat());
                } else if self.is_flip_flop(0, state.cell) || compared.insert(state.cell) {
                    let causes = [self.causes(0, state)?, self.causes(1, state)?];
                    let (earlier, differ) =
                        (found.get(&Some(state.cell)).copied().unwrap_or(LOW), self.differ(&causes)?);
                    found.insert(Some(state.cell), self.gates.or(earlier, differ));
                    pending.extend(causes.concat());
                }
            }
        }
        Some(found.into_iter().filter(|(_, differ)| *differ != LOW).collect())
    }

    /// The circuit in BLIF. It has the registers that are apart, and the shared ones up to `depth` stages upstream.
    pub fn circuit(&mut self, differences: &[Difference], depth: usize) -> String {
        let outputs = Vec::from_iter(differences.iter().map(|(_, differ)| self.by_cases(*differ)));
        let mut latches = vec![(self.variable(Variable::Started), HIGH)];
        // What makes the resets is followed too, as many proofs rest on how long a reset lasts.
        let mut followed = BTreeMap::new();
        self.follow(Vec::from_iter(self.resets.iter().copied()), RESET_DEPTH, &mut followed);
        self.follow(outputs.clone(), depth, &mut followed);
        latches.extend(followed);
        self.gates.blif(&outputs, &latches)
    }

    /// Adds the next value of each variable that is up to `depth` shared registers behind `stage`.
    fn follow(&mut self, mut stage: Vec<Literal>, depth: usize, latches: &mut BTreeMap<Literal, Literal>) {
        let mut seen = HashSet::new();
        for left in (0..=depth).rev() {
            let mut upstream = Vec::new();
            while !stage.is_empty() {
                for state in self.states_behind(std::mem::take(&mut stage), &mut seen) {
                    if let Some(next) = self.next(state, left > 0) {
                        latches.insert(self.variable(Variable::Stored(state)), next);
                        if state.owner == Owner::Both { &mut upstream } else { &mut stage }.push(next);
                    }
                }
            }
            stage = upstream;
        }
    }

    /// The next value of a bit, unless it is left to take any.
    fn next(&mut self, state: State<'a>, follows_shared: bool) -> Option<Literal> {
        let side = if let Owner::Only(side) = state.owner { side } else { 0 };
        (self.is_flip_flop(side, state.cell) && (follows_shared || state.owner != Owner::Both)).then_some(())?;
        let next = self.causes(side, state)?[0];
        if state.owner != Owner::Difference {
            return Some(next);
        }
        let other = self.causes(1, state)?[0];
        let differ = self.gates.xor(next, other);
        Some(self.by_cases(differ))
    }

    /// The same function, with a case of its own for when no register before it differs. That spares the solver from
    /// showing that two copies of a multiplier agree.
    fn by_cases(&mut self, differ: Literal) -> Literal {
        let mut before = self.gates.variables([differ], &mut HashSet::new());
        before.retain(|variable| self.states.get(variable).is_some_and(|state| state.owner == Owner::Difference));
        let (any, otherwise) = (self.gates.any(before.iter().copied()), self.gates.with_low(differ, &before));
        self.gates.choose(any, differ, otherwise)
    }

    fn states_behind(&self, roots: Vec<Literal>, seen: &mut HashSet<usize>) -> Vec<State<'a>> {
        self.gates.variables(roots, seen).iter().filter_map(|variable| self.states.get(variable)).copied().collect()
    }

    fn differ(&mut self, [one, other]: &[Vec<Literal>; 2]) -> Option<Literal> {
        let bits = Vec::from_iter(one.iter().zip(other).map(|(one, other)| self.gates.xor(*one, *other)));
        (one.len() == other.len()).then(|| self.gates.any(bits))
    }

    fn variable(&mut self, variable: Variable<'a>) -> Literal {
        *self.variables.entry(variable).or_insert_with(|| self.gates.variable())
    }

    fn is_flip_flop(&self, side: usize, cell: &str) -> bool {
        self.designs[side].cells.get(cell).is_some_and(|cell| FLIP_FLOPS.contains(&cell.kind.as_str()))
    }

    /// A flip-flop's next value, and then its clock. For anything else, all of its cell's inputs.
    fn causes(&mut self, side: usize, State { cell: name, bit, .. }: State<'a>) -> Option<Vec<Literal>> {
        let cell = self.designs[side].cells.get(name)?;
        if !self.is_flip_flop(side, name) {
            return self.inputs_that_count(side, name, cell);
        }
        let clock = self.control(side, name, cell, "CLK")?;
        let (data, now) = (self.word(side, name, "D", cell.bits("D"))?[bit], self.outputs_of(side, name)?[bit]);
        let edge = self.variable(Variable::Edge(clock));
        let clocked = self.gates.choose(edge, data, now);
        let in_reset = self.control(side, name, cell, "ARST")?;
        let next = self.gates.choose(in_reset, now, clocked);
        // The clock is here only so that the registers behind it are compared too.
        Some(vec![next, clock])
    }

    /// A memory's address and data count only while they are written.
    fn inputs_that_count(&mut self, side: usize, name: &'a str, cell: &'a Cell) -> Option<Vec<Literal>> {
        let (enables, mut inputs) = (self.word(side, name, "WR_EN", cell.bits("WR_EN"))?, Vec::new());
        for port in cell.port_names("input") {
            let mut word = self.word(side, name, port, cell.bits(port))?;
            let ports = cell.bits("WR_CLK").len().max(1);
            let (bits, width) = (word.len() / ports, enables.len() / ports);
            for (place, bit) in word.iter_mut().enumerate() {
                let enable = match port {
                    "WR_DATA" => enables[place],
                    "WR_ADDR" => self.gates.any(enables[place / bits * width..][..width].iter().copied()),
                    _ => HIGH,
                };
                *bit = self.gates.and(*bit, enable);
            }
            inputs.extend(word);
        }
        Some(inputs)
    }

    /// Whether a flip-flop's clock or reset is at its active level.
    fn control(&mut self, side: usize, name: &'a str, cell: &'a Cell, port: &'a str) -> Option<Literal> {
        let Some(&level) = self.word(side, name, port, cell.bits(port))?.first() else { return Some(LOW) };
        Some(if cell.flag(&format!("{port}_POLARITY")) { level } else { !level })
    }

    fn word(&mut self, side: usize, cell: &'a str, port: &'a str, bits: &[Bit]) -> Option<Vec<Literal>> {
        let known = |(place, bit)| {
            Some(self.net(side, bit)?.unwrap_or_else(|| self.variable(Variable::Unknown(cell, port, place))))
        };
        bits.iter().copied().enumerate().map(known).collect()
    }

    /// The inner None is an `x`.
    fn net(&mut self, side: usize, bit: Bit) -> Option<Option<Literal>> {
        Some(match (bit, self.designs[side].drivers.get(&bit.id())) {
            (Bit::Level('0'), _) => Some(LOW),
            (Bit::Level('1'), _) => Some(HIGH),
            (Bit::Level(_), _) | (_, None) => None,
            (_, Some(Driver::Cell(name, place))) => Some(self.outputs_of(side, name)?[*place]),
            (_, Some(Driver::Input(place))) => {
                let (level, started) = (self.variable(Variable::Input(*place)), self.variable(Variable::Started));
                let is_reset = place.is_some_and(|place| self.reset >> place & 1 == 1);
                Some(if is_reset { self.gates.and(level, started) } else { level })
            }
        })
    }

    fn outputs_of(&mut self, side: usize, name: &'a str) -> Option<&[Literal]> {
        if !self.outputs[side].contains_key(name) {
            self.outputs[side].insert(name, None);
            let cell = &self.designs[side].cells[name];
            let is_plain = cell.kind.starts_with('$') && !NOT_LOGIC.iter().any(|kind| cell.kind.starts_with(kind));
            let word = match is_plain && cell.port_names("output").eq(["Y"]) {
                true => self.logic_outputs(side, cell),
                false => self.state_outputs(side, name, cell),
            }?;
            self.outputs[side].insert(name, Some(word));
        }
        self.outputs[side][name].as_deref()
    }

    fn logic_outputs(&mut self, side: usize, cell: &'a Cell) -> Option<Vec<Literal>> {
        let input = |port| cell.bits(port).iter().map(|bit| self.net(side, *bit)).collect::<Option<Vec<_>>>();
        let logic = (cell.kind.as_str(), &cell.parameters, cell.port_names("input").map(input).collect::<Option<_>>()?);
        if !self.logic.contains_key(&logic) {
            let gates = &mut self.gates;
            let inputs = ["A", "B", "S"].map(|port| {
                let bits =
                    cell.port_names("input").zip(&logic.2).filter(|(name, _)| *name == port).flat_map(|(_, bits)| bits);
                Vec::from_iter(bits.map(|bit| bit.unwrap_or_else(|| gates.variable())))
            });
            let word = operators::output(gates, cell, inputs)
                .unwrap_or_else(|| operators::opaque(gates, cell, logic.2.iter().flatten().flatten().copied()));
            self.logic.insert(logic.clone(), word);
        }
        Some(self.logic[&logic].clone())
    }

    fn state_outputs(&mut self, side: usize, name: &'a str, cell: &'a Cell) -> Option<Vec<Literal>> {
        let (nets, other) = (cell.ports("output"), self.designs[1 - side].cells.get(name));
        let initial = |side: usize, nets: &[usize]| {
            Vec::from_iter(nets.iter().map(|net| self.designs[side].initial.get(net).copied()))
        };
        let levels = initial(side, &nets);
        let starts_alike = other.is_some_and(|other| {
            initial(1 - side, &other.ports("output")).iter().zip(&levels).all(|(other, own)| other == own)
        });
        if !self.is_flip_flop(side, name) {
            // Nothing is known of how it works, so it has to be the same.
            other.filter(|other| starts_alike && (&other.kind, &other.parameters) == (&cell.kind, &cell.parameters))?;
            return Some(
                (0..nets.len()).map(|bit| self.stored(State { cell: name, bit, owner: Owner::Both })).collect(),
            );
        }
        let shared_bits = match starts_alike && self.is_flip_flop(1 - side, name) {
            true => other?.bits("Q").len(),
            false => 0,
        };
        let (started, in_reset) = (self.variable(Variable::Started), self.control(side, name, cell, "ARST")?);
        self.resets.insert(in_reset);
        let mut reset_digits = cell.text("ARST_VALUE").chars().rev();
        let output = |(bit, level): (usize, Option<bool>)| {
            let first = level.map_or_else(|| self.variable(Variable::AtPowerUp(name, bit)), Literal::from);
            let owner = if bit < shared_bits { Owner::Both } else { Owner::Only(side) };
            let mut stored = self.stored(State { cell: name, bit, owner });
            if owner == Owner::Both && side == 1 && self.apart.contains(name) {
                let difference = self.stored(State { cell: name, bit, owner: Owner::Difference });
                stored = self.gates.xor(stored, difference);
            }
            let held = self.gates.choose(started, stored, first);
            let reset = match reset_digits.next() {
                Some(digit @ ('0' | '1')) => Literal::from(digit == '1'),
                _ => self.variable(Variable::Unknown(name, "ARST", bit)),
            };
            self.gates.choose(in_reset, reset, held)
        };
        Some(levels.into_iter().enumerate().map(output).collect())
    }

    fn stored(&mut self, state: State<'a>) -> Literal {
        let variable = self.variable(Variable::Stored(state));
        self.states.insert(variable, state);
        variable
    }
}
