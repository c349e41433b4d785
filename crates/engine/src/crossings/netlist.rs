//! A flat netlist of Yosys's, as a graph of single bits.

use tvcosim_sim::INSTANCE;
use tvcosim_sim::yosys::{Flattened, with_file_name};

use crate::yosys_json::{Bit, Cell, Module};

/// A node's place in `Netlist::nodes`. A net has the number that Yosys gave it, and those begin at 2.
pub(super) type Id = usize;
const LOW: Id = 0;
const HIGH: Id = 1;

impl Cell {
    /// An operand, extended to `width` bits.
    fn operand(&self, name: &str, width: usize) -> Vec<Id> {
        let mut bits = self.port(name);
        let fill = bits.last().copied().filter(|_| self.flag(&format!("{name}_SIGNED")));
        bits.resize(width, fill.unwrap_or(LOW));
        bits
    }

    /// Bit `index` of a clock or a reset, or its only bit.
    fn control(&self, name: &str, index: usize) -> Option<Control> {
        let bits = self.connections.get(name)?;
        Some(Control { node: bits.get(index).or(bits.first())?.id(), high: self.flag(&format!("{name}_POLARITY")) })
    }
}

#[derive(Clone, Debug, PartialEq)]
pub(super) enum Node {
    Constant(bool),
    /// Undriven, or a pad, which the design does not read while it drives it.
    Open,
    /// This bit of the wrapper's input word, or else its tick.
    Input(Option<usize>),
    /// The output of this one of `Netlist::stores`.
    Stored(usize),
    Not([Id; 1]),
    And([Id; 2]),
    Or([Id; 2]),
    Xor([Id; 2]),
    /// The select, and what passes while that is low and while it is high.
    Mux([Id; 3]),
    /// Any other cell's outputs together, each of which is taken to depend on all of these inputs.
    Word(Vec<Id>),
    /// This bit of a `Word`.
    Part([Id; 1], usize),
}

impl Node {
    pub fn inputs(&self) -> &[Id] {
        match self {
            Self::Constant(_) | Self::Open | Self::Input(_) | Self::Stored(_) => &[],
            Self::Not(inputs) | Self::Part(inputs, _) => inputs,
            Self::And(inputs) | Self::Or(inputs) | Self::Xor(inputs) => inputs,
            Self::Mux(inputs) => inputs,
            Self::Word(inputs) => inputs,
        }
    }
}

/// A clock or a reset, and the level at which it acts.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub(super) struct Control {
    pub node: Id,
    pub high: bool,
}

/// A flip-flop, or the write port of a memory.
pub(super) struct Store {
    /// Its place in `Netlist::wires`.
    pub wire: usize,
    pub clock: Control,
    pub resets: Vec<Control>,
    pub data: Id,
    pub output: Id,
    pub is_memory: bool,
}

/// A named vector or memory of the design.
pub(super) struct Wire {
    /// Below the design's top module.
    pub name: String,
    /// `FILE:LINE`.
    pub place: String,
    pub bits: Vec<Id>,
}

#[derive(Default)]
pub(super) struct Netlist {
    pub nodes: Vec<Node>,
    /// Every node, after its inputs unless they form a loop.
    pub order: Vec<Id>,
    pub cells: Vec<Cell>,
    /// Which of `cells` each node is a part of.
    pub cell_of: Vec<Option<usize>>,
    pub stores: Vec<Store>,
    pub wires: Vec<Wire>,
    /// For each net, a wire that has it and its place in that. A register's own wire comes before any other.
    pub names: Vec<Option<(usize, usize)>>,
    /// The address of each read of a memory at a varying address, with the write ports among `stores`.
    pub reads: Vec<(Id, Vec<usize>)>,
    /// The wrapper's output word.
    pub outputs: Vec<Id>,
}

impl Netlist {
    pub fn read(flattened: &Flattened) -> Result<Self, String> {
        let module = Module::read(&flattened.json)?;
        let connected = module.cells.values().flat_map(|cell| cell.connections.values());
        let nets = connected.chain(module.netnames.values().map(|net| &net.bits)).flatten().map(Bit::id);
        let count = nets.fold(HIGH, Id::max) + 1;
        let mut netlist = Self {
            nodes: vec![Node::Open; count],
            cell_of: vec![None; count],
            names: vec![None; count],
            ..Self::default()
        };
        (netlist.nodes[LOW], netlist.nodes[HIGH]) = (Node::Constant(false), Node::Constant(true));
        let port = |name| module.wire(name).iter().map(Bit::id);
        port("inputs").enumerate().for_each(|(bit, id)| netlist.nodes[id] = Node::Input(Some(bit)));
        port("tick").for_each(|id| netlist.nodes[id] = Node::Input(None));
        netlist.outputs = port("outputs").collect();
        netlist.name_wires(&module, &flattened.files);

        // A memory's reads need its writes.
        let mut cells: Vec<_> = module.cells.into_values().collect();
        cells.sort_by_key(|cell| !cell.kind.starts_with("$memwr"));
        for (index, cell) in cells.iter().enumerate() {
            if !cell.kind.starts_with('$') {
                return Err(format!("`{}` is a black box", cell.kind));
            }
            netlist.add_cell(cell);
            netlist.cell_of.resize(netlist.nodes.len(), Some(index));
            cell.ports("output").into_iter().for_each(|id| netlist.cell_of[id] = Some(index));
        }
        netlist.cells = cells;
        netlist.drop_dead_choices();
        netlist.sort();
        Ok(netlist)
    }

    fn name_wires(&mut self, module: &Module, files: &[String]) {
        let all = module.netnames.iter().chain(&module.memories);
        let inner = all.filter_map(|(name, net)| Some((name.strip_prefix(INSTANCE)?.strip_prefix('.')?, net)));
        let mut inner: Vec<_> = inner.filter(|(name, _)| !name.contains('$')).collect();
        // Verilator and Yosys may differ on the names of unnamed blocks and of an array's elements.
        inner.sort_by_key(|(name, net)| {
            (net.attributes.tvcosim_register.is_none(), name.contains("genblk"), name.ends_with(']'), name.len())
        });
        for (name, net) in inner {
            let bits: Vec<_> = net.bits.iter().map(Bit::id).collect();
            for (index, id) in bits.iter().enumerate().filter(|(_, id)| **id > HIGH) {
                self.names[*id].get_or_insert((self.wires.len(), index));
            }
            let place = with_file_name(net.attributes.src.split('.').next().unwrap_or_default(), files);
            self.wires.push(Wire { name: name.to_owned(), place: place.unwrap_or_default(), bits });
        }
    }

    fn add(&mut self, node: Node) -> Id {
        self.nodes.push(node);
        self.nodes.len() - 1
    }

    /// The wire of this name, which is made if there is none.
    fn wire(&mut self, name: &str) -> usize {
        self.wires.iter().position(|wire| wire.name == name).unwrap_or_else(|| {
            self.wires.push(Wire { name: name.to_owned(), place: String::new(), bits: Vec::new() });
            self.wires.len() - 1
        })
    }

    fn memory(&mut self, cell: &Cell) -> usize {
        self.wire(cell.text("MEMID").split_once('.').map_or("", |(_, name)| name))
    }

    fn add_cell(&mut self, cell: &Cell) {
        let outputs = cell.ports("output");
        let width = outputs.len();
        let is_one_bit = cell.connections.values().all(|bits| bits.len() == 1);
        let is_off = ["A", "B"].iter().any(|name| cell.port(name).iter().all(|id| *id == LOW));
        let is_on = cell.inputs().contains(&HIGH);
        let (a, b) = (cell.operand("A", width), cell.operand("B", width));
        let pairs = a.iter().zip(&b).map(|(a, b)| [*a, *b]);
        let nodes: Vec<_> = match cell.kind.as_str() {
            kind if kind.starts_with("$memwr") => return self.add_write(cell),
            kind if kind.starts_with("$memrd") => vec![self.memory_read(cell); width],
            kind if kind.contains("dff") => self.flip_flops(cell),
            _ if cell.connections.values().flatten().any(|bit| *bit == Bit::Level('z')) => vec![Node::Open; width],
            "$not" => a.iter().map(|a| Node::Not([*a])).collect(),
            "$logic_not" if is_one_bit => vec![Node::Not([a[0]])],
            "$logic_and" if is_off => vec![Node::Constant(false); width],
            "$logic_or" if is_on => (0..width).map(|bit| Node::Constant(bit == 0)).collect(),
            "$and" => pairs.map(Node::And).collect(),
            "$logic_and" if is_one_bit => pairs.map(Node::And).collect(),
            "$or" => pairs.map(Node::Or).collect(),
            "$logic_or" if is_one_bit => pairs.map(Node::Or).collect(),
            "$xor" => pairs.map(Node::Xor).collect(),
            "$mux" | "$pmux" => {
                let (selects, choices) = (cell.port("S"), cell.port("B"));
                let chain = |(bit, default): (usize, &Id)| {
                    let first = Node::Mux([selects[0], *default, choices[bit]]);
                    (1..selects.len()).fold(first, |earlier, choice| {
                        Node::Mux([selects[choice], self.add(earlier), choices[choice * width + bit]])
                    })
                };
                a.iter().enumerate().map(chain).collect()
            }
            _ => {
                let word = self.add(Node::Word(cell.inputs()));
                (0..width).map(|bit| Node::Part([word], bit)).collect()
            }
        };
        outputs.into_iter().zip(nodes).filter(|(id, _)| *id > HIGH).for_each(|(id, node)| self.nodes[id] = node);
    }

    fn flip_flops(&mut self, cell: &Cell) -> Vec<Node> {
        let Some(clock) = cell.control("CLK", 0) else { return Vec::new() };
        let flip_flop = |(index, (data, output)): (usize, (Id, Id))| {
            let wire = self.names[output].map_or_else(|| self.wire("an unnamed register"), |(wire, _)| wire);
            let resets = ["ARST", "ALOAD", "SET", "CLR"].iter().filter_map(|name| cell.control(name, index)).collect();
            self.stores.push(Store { wire, clock, resets, data, output, is_memory: false });
            Node::Stored(self.stores.len() - 1)
        };
        cell.port("D").into_iter().zip(cell.port("Q")).enumerate().map(flip_flop).collect()
    }

    fn add_write(&mut self, cell: &Cell) {
        let Some(clock) = cell.control("CLK", 0) else { return };
        let data = self.add(Node::Word(["ADDR", "DATA", "EN"].map(|name| cell.port(name)).concat()));
        let (wire, output) = (self.memory(cell), self.add(Node::Stored(self.stores.len())));
        self.stores.push(Store { wire, clock, resets: Vec::new(), data, output, is_memory: true });
    }

    /// The word at a varying address belongs to the domain of that address. One at a fixed address is a register.
    fn memory_read(&mut self, cell: &Cell) -> Node {
        let (wire, address) = (self.memory(cell), cell.port("ADDR"));
        let writes: Vec<_> = (0..self.stores.len()).filter(|store| self.stores[*store].wire == wire).collect();
        if address.iter().all(|id| *id <= HIGH) {
            return Node::Word(writes.iter().map(|store| self.stores[*store].output).collect());
        }
        let address = self.add(Node::Word(address));
        self.reads.push((address, writes));
        Node::Word(vec![address])
    }

    /// Yosys leaves the code in `if (PARAMETER && x)` where the parameter is 0, and it must not count as a path.
    fn drop_dead_choices(&mut self) {
        for id in 0..self.nodes.len() {
            if let Node::Mux([select, low, high]) = self.nodes[id]
                && let Node::Constant(is_high) = self.nodes[select]
            {
                self.nodes[id] = Node::Mux(if is_high { [select, LOW, high] } else { [select, low, LOW] });
            }
        }
    }

    fn sort(&mut self) {
        let mut seen = vec![false; self.nodes.len()];
        let mut stack: Vec<_> = (0..self.nodes.len()).map(|id| (id, false)).collect();
        while let Some((id, is_ready)) = stack.pop() {
            if is_ready {
                self.order.push(id);
            } else if !std::mem::replace(&mut seen[id], true) {
                stack.push((id, true));
                stack.extend(self.nodes[id].inputs().iter().map(|input| (*input, false)));
            }
        }
    }

    /// For each node, the union of `seed` over all from which logic alone leads to it.
    pub fn spread(&self, seed: &dyn Fn(&Node) -> u64) -> Vec<u64> {
        let mut masks = vec![0; self.nodes.len()];
        for &id in &self.order {
            let node = &self.nodes[id];
            masks[id] = node.inputs().iter().fold(seed(node), |mask, input| mask | masks[*input]);
        }
        masks
    }

    /// The same, from a mask for each store.
    pub fn spread_from(&self, stores: &[u64]) -> Vec<u64> {
        self.spread(&|node| if let Node::Stored(store) = node { stores[*store] } else { 0 })
    }
}
