//! Finds every path between clock domains, and tells what kind of crossing it is. `docs/crossings.md` has the rules.
//!
//! A set of domains is a mask, with a bit for each.

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};

use super::netlist::{Id, Netlist, Node, Store};

/// Chosen: a state machine between a synchroniser and the gate that it opens has at most two layers of registers, of
/// at most this many bits. A wider register is a counter or data, on which nearly everything depends.
const STATE_BITS: usize = 8;
/// Chosen: how many registers a divided clock, or a pulse from a synchroniser, is followed through.
const STAGES: usize = 6;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
#[serde(rename_all = "kebab-case")]
pub enum Kind {
    Synchroniser,
    ResetSynchroniser,
    Handshake,
    Memory,
    // The rest are faults.
    NoSynchroniser,
    OneRegister,
    LogicBefore,
    ForeignReset,
}

impl Kind {
    /// What is wrong, if anything is.
    pub fn fault(self) -> Option<&'static str> {
        match self {
            Self::Synchroniser | Self::ResetSynchroniser | Self::Handshake | Self::Memory => None,
            Self::NoSynchroniser => Some("with no synchroniser or handshake"),
            Self::OneRegister => Some("and is used before a second register"),
            Self::LogicBefore => Some("through logic, which can glitch"),
            Self::ForeignReset => Some("as an asynchronous reset that is not released on that clock"),
        }
    }
}

/// The paths of one kind from one register to another, as places in `Netlist::stores`.
#[derive(Default)]
pub(super) struct Path {
    pub from: BTreeSet<usize>,
    pub to: BTreeSet<usize>,
    /// The domains that it leads into.
    pub into: u64,
}

/// By their kind, and the wires at their ends.
pub(super) type Paths = BTreeMap<(Kind, usize, usize), Path>;

pub(super) struct Domains<'a> {
    netlist: &'a Netlist,
    /// Those of each store's clock.
    pub of_store: Vec<u64>,
    /// Those of the stores from which logic leads to each node.
    pub of_node: Vec<u64>,
    /// What reads each node: other nodes, and stores.
    readers: Vec<(Vec<Id>, Vec<usize>)>,
    /// Whether each store only passes on the reset pin. Such a signal says nothing about when data is steady.
    is_reset: Vec<bool>,
}

impl<'a> Domains<'a> {
    /// `clocks` has the input bits of each domain, and `reset` that of the reset pin.
    pub fn new(netlist: &'a Netlist, clocks: &[u64], reset: u64) -> Self {
        let direct = netlist.spread(&|node| match node {
            Node::Input(Some(bit)) => clocks.iter().position(|bits| bits >> bit & 1 == 1).map_or(0, |index| 1 << index),
            Node::Input(None) => u64::from(clocks.len() == 1),
            _ => 0,
        });
        let mut of_store: Vec<_> = netlist.stores.iter().map(|store| direct[store.clock.node]).collect();
        let mut of_node = netlist.spread_from(&of_store);
        for _ in 0..STAGES {
            let divided = netlist.stores.iter().zip(&mut of_store).filter(|(_, domains)| **domains == 0);
            divided.for_each(|(store, domains)| *domains = of_node[store.clock.node]);
            of_node = netlist.spread_from(&of_store);
        }
        let mut readers = vec![(Vec::new(), Vec::new()); netlist.nodes.len()];
        for (id, node) in netlist.nodes.iter().enumerate() {
            node.inputs().iter().for_each(|input| readers[*input].0.push(id));
        }
        for (index, store) in netlist.stores.iter().enumerate() {
            let controls = store.resets.iter().chain([&store.clock]).map(|control| control.node);
            controls.chain([store.data]).for_each(|input| readers[input].1.push(index));
        }
        let mut is_reset = vec![false; netlist.stores.len()];
        for _ in 0..STAGES {
            let has_more = netlist.spread(&|node| match node {
                Node::Input(Some(bit)) => u64::from(reset >> bit & 1 == 0),
                Node::Stored(store) => u64::from(!is_reset[*store]),
                _ => 0,
            });
            is_reset = netlist.stores.iter().map(|store| has_more[store.data] == 0).collect();
        }
        Self { netlist, of_store, of_node, readers, is_reset }
    }

    /// What a store takes unless a synchronous reset from its own domain acts. Such a reset is no gate of a handshake,
    /// since it is open nearly all the time.
    fn past_resets(&self, index: usize) -> Id {
        let (mut id, nodes) = (self.netlist.stores[index].data, &self.netlist.nodes);
        for _ in 0..STAGES {
            let Node::Mux([select, low, high]) = nodes[id] else { break };
            id = match (self.of_node[select] & !self.of_store[index], &nodes[low], &nodes[high]) {
                (0, Node::Constant(_), _) => high,
                (0, _, Node::Constant(_)) => low,
                _ => break,
            };
        }
        id
    }

    /// For output bits that logic makes from several domains: the domain of most of their sources, and the other sources.
    pub fn strays(&self, bits: &[Id]) -> (u64, BTreeSet<usize>) {
        let sources = BTreeSet::from_iter(bits.iter().flat_map(|bit| self.sources(*bit, &|id| self.of_node[id] != 0)));
        let count = |domain: &u64| sources.iter().filter(|store| self.of_store[**store] == *domain).count();
        let own = BTreeSet::from_iter(sources.iter().map(|store| self.of_store[*store])).into_iter().max_by_key(count);
        let own = own.unwrap_or(0);
        (own, sources.into_iter().filter(|store| self.of_store[*store] & !own != 0).collect())
    }

    /// What a flip-flop copies, through no more than inverters, a synchronous reset and an enable from its own domain;
    /// and the selects of those.
    fn copied(&self, index: usize) -> (Id, BTreeSet<Id>) {
        let (store, nodes) = (&self.netlist.stores[index], &self.netlist.nodes);
        let is_idle = |id: Id| id == store.output || matches!(nodes[id], Node::Constant(_));
        let (mut id, mut selects) = (store.data, BTreeSet::new());
        for _ in 0..STAGES {
            id = match nodes[id] {
                Node::Not([input]) => input,
                Node::Mux([select, low, high])
                    if self.of_node[select] & !self.of_store[index] == 0 && (is_idle(low) || is_idle(high)) =>
                {
                    selects.insert(select);
                    if is_idle(low) { high } else { low }
                }
                _ => break,
            };
        }
        (id, selects)
    }

    /// The stores that read a flip-flop through logic alone, and whether a pin does.
    fn reached(&self, index: usize) -> (BTreeSet<usize>, bool) {
        let start = self.netlist.stores[index].output;
        let (mut stack, mut seen, mut stores) = (vec![start], BTreeSet::from([start]), BTreeSet::new());
        while let Some(id) = stack.pop() {
            stack.extend(self.readers[id].0.iter().filter(|reader| seen.insert(**reader)));
            stores.extend(&self.readers[id].1);
        }
        (stores, self.netlist.outputs.iter().any(|pin| seen.contains(pin)))
    }

    /// The flip-flop of the same domain that copies this one, if nothing else reads it.
    pub fn second_stage(&self, index: usize) -> Option<usize> {
        let ((mut readers, is_pin), store) = (self.reached(index), &self.netlist.stores[index]);
        readers.remove(&index);
        let next = readers.pop_first().filter(|_| readers.is_empty() && !is_pin && !store.is_memory)?;
        (self.of_store[next] == self.of_store[index] && self.copied(next).0 == store.output).then_some(next)
    }

    /// Whether a flip-flop is in a chain of two or more under one reset, which shifts in a constant.
    pub fn releases_reset(&self, mut index: usize) -> bool {
        let stores = &self.netlist.stores;
        for _ in 0..STAGES {
            match self.netlist.nodes[self.copied(index).0] {
                Node::Constant(_) => return self.second_stage(index).is_some(),
                Node::Stored(earlier) if stores[earlier].resets == stores[index].resets => index = earlier,
                _ => break,
            }
        }
        false
    }

    /// The stores from which a path leads to `start` through nodes for which `passes` holds.
    fn sources(&self, start: Id, passes: &dyn Fn(Id) -> bool) -> Vec<usize> {
        let (mut stack, mut seen, mut found) = (vec![start], BTreeSet::new(), Vec::new());
        while let Some(id) = stack.pop() {
            if passes(id) && seen.insert(id) {
                match &self.netlist.nodes[id] {
                    Node::Stored(store) => found.push(*store),
                    node => stack.extend(node.inputs()),
                }
            }
        }
        found
    }

    pub fn paths(&self) -> Paths {
        let mut paths = Paths::new();
        let mut add = |kind, from: usize, to: Option<usize>, into| {
            let wire = |store: usize| self.netlist.stores[store].wire;
            let path = paths.entry((kind, wire(from), wire(to.unwrap_or(from)))).or_default();
            path.from.insert(from);
            path.to.extend(to);
            path.into |= into;
        };
        for own in BTreeSet::from_iter(self.of_store.iter().copied().filter(|own| *own != 0)) {
            self.paths_into(own, &mut |kind, from, to| add(kind, from, Some(to), own));
        }
        for (address, writes) in &self.netlist.reads {
            let reader = self.of_node[*address];
            for write in writes.iter().filter(|write| reader != 0 && self.of_store[**write] & !reader != 0) {
                add(Kind::Memory, *write, None, reader);
            }
        }
        paths
    }

    fn paths_into(&self, own: u64, add: &mut dyn FnMut(Kind, usize, usize)) {
        let Netlist { stores, nodes, .. } = self.netlist;
        let is_foreign = |id: Id| self.of_node[id] & !own != 0;
        let local: Vec<_> = (0..stores.len()).filter(|index| self.of_store[*index] == own).collect();
        let ends: Vec<_> = local.iter().copied().filter(|index| is_foreign(stores[*index].data)).collect();
        let origin = |index: usize| match nodes[self.copied(index).0] {
            Node::Stored(origin) => Some(origin),
            _ => None,
        };
        let mut synchronised = vec![0; stores.len()];
        for &index in &ends {
            if let Some((origin, second)) = origin(index).and_then(|origin| Some((origin, self.second_stage(index)?))) {
                synchronised[second] = if self.is_reset[origin] { 0 } else { self.of_store[origin] };
            }
        }
        let exposed = self.exposed(own, &local, synchronised);

        for index in ends {
            let (data, second) = (self.past_resets(index), self.second_stage(index));
            // A reset or an enable acts on both registers of a synchroniser, and a handshake's gate only on the first.
            let is_plain = |second: usize| self.copied(index).1.is_subset(&self.copied(second).1);
            let kind = match (origin(index), second) {
                (Some(_), Some(second)) if is_plain(second) || exposed[data] != 0 => Kind::Synchroniser,
                _ if exposed[data] == 0 => Kind::Handshake,
                _ if self.reached(index) == (BTreeSet::new(), false) => continue,
                (Some(_), _) => Kind::OneRegister,
                (None, Some(_)) => Kind::LogicBefore,
                (None, None) => Kind::NoSynchroniser,
            };
            let passes = |id: Id| if kind.fault().is_some() { exposed[id] != 0 } else { is_foreign(id) };
            self.sources(data, &passes).into_iter().for_each(|source| add(kind, source, index));
        }
        for index in local {
            for reset in stores[index].resets.iter().filter(|reset| is_foreign(reset.node)) {
                let kind = if self.releases_reset(index) { Kind::ResetSynchroniser } else { Kind::ForeignReset };
                self.sources(reset.node, &is_foreign).into_iter().for_each(|source| add(kind, source, index));
            }
        }
    }

    /// For each node, the domains whose synchronised signals reach it as a pulse, and those that reach it through a
    /// state machine too. `synchronised` has them for the second register of each synchroniser.
    fn qualifiers(&self, local: &[usize], mut synchronised: Vec<u64>) -> [Vec<u64>; 2] {
        let netlist = self.netlist;
        let width = |store: &Store| if store.is_memory { usize::MAX } else { netlist.wires[store.wire].bits.len() };
        let is_delay = |index: usize| {
            matches!(netlist.nodes[self.copied(index).0], Node::Stored(_)) && self.copied(index).1.len() <= 1
                || width(&netlist.stores[index]) == 1 && !self.reached(index).0.contains(&index)
        };
        let is_state = |index: usize| width(&netlist.stores[index]) <= STATE_BITS;
        let mut extend = |layers: usize, passes: &dyn Fn(usize) -> bool| {
            for _ in 0..layers {
                let masks = netlist.spread_from(&synchronised);
                for &index in local {
                    let mask = masks[netlist.stores[index].data];
                    if mask & !synchronised[index] != 0 && passes(index) {
                        synchronised[index] |= mask;
                    }
                }
            }
            netlist.spread_from(&synchronised)
        };
        [extend(STAGES / 2, &is_delay), extend(2, &is_state)]
    }

    /// For each node, the other domains that reach it past every gate of a handshake.
    fn exposed(&self, own: u64, local: &[usize], synchronised: Vec<u64>) -> Vec<u64> {
        let nodes = &self.netlist.nodes;
        let [by_pulse, by_state] = self.qualifiers(local, synchronised);
        // `mixed` says whether what is exposed has been through logic other than gates.
        let (mut exposed, mut mixed) = (vec![0; nodes.len()], vec![false; nodes.len()]);
        for &id in &self.netlist.order {
            let inputs = nodes[id].inputs();
            let all = inputs.iter().fold(0, |mask, input| mask | exposed[*input]);
            let control = match &nodes[id] {
                Node::Mux([select, ..]) => Some(*select).filter(|select| exposed[*select] == 0),
                Node::And(pair) | Node::Or(pair) => pair.iter().copied().find(|input| exposed[*input] == 0),
                _ => None,
            };
            let is_gate = control.is_some() || matches!(nodes[id], Node::Not(_));
            mixed[id] = all != 0 && (!is_gate || inputs.iter().any(|input| exposed[*input] != 0 && mixed[*input]));
            exposed[id] = match (&nodes[id], control) {
                (Node::Stored(store), _) => self.of_store[*store] & !own,
                (_, Some(control)) => all & !(if mixed[id] { by_pulse[control] } else { by_state[control] }),
                _ => all,
            };
        }
        exposed
    }
}
