//! Writes the Verilog that watches crossings while the design runs. It goes into the wrapper, and reads the design's
//! signals by their hierarchical names.

use std::collections::{BTreeMap, BTreeSet};

use tvcosim_sim::INSTANCE;

use super::netlist::{Control, Id, Netlist, Node};
use super::paths::Path;

/// Chosen: the edges of a clock after reset in which registers may still be jumping to their first values.
const SETTLING_EDGES: u32 = 16;
/// How deep the logic of one condition may be.
const MAX_DEPTH: usize = 400;
const NEVER: &str = "1'b0";
/// Yosys's cells that are one operator of Verilog, with one operand or with two.
const OPERATORS: &str = "$logic_not ! $neg - $pos + $reduce_and & $reduce_or | $reduce_bool | $reduce_xor ^ $logic_and && \
    $logic_or || $eq == $eqx == $ne != $nex != $lt < $le <= $gt > $ge >= $add + $sub - $mul * $shl << $shr >> $sshr >>> $xnor ~^";

pub(super) struct Monitor<'a> {
    netlist: &'a Netlist,
    /// The bit of the input word that is low in reset.
    running: u32,
    declarations: String,
    blocks: String,
    variables: usize,
    wires: BTreeSet<usize>,
    ages: BTreeMap<String, String>,
    /// Of the block that is being written: its statements, and what they have worked out.
    statements: String,
    known: BTreeMap<String, String>,
    values: BTreeMap<Id, String>,
    risks: BTreeMap<Id, String>,
}

/// The register that a block watches.
struct Watched {
    wire: usize,
    /// The bits that have changed since the clock's last edge.
    changes: String,
    before: String,
    /// Whether logic leads from it to each node.
    reaches: Vec<u64>,
}

impl<'a> Monitor<'a> {
    pub fn new(netlist: &'a Netlist, running: u32) -> Self {
        let (declarations, blocks, statements, wires, ages, known, values, risks) = Default::default();
        Self { netlist, running, declarations, blocks, variables: 0, wires, ages, statements, known, values, risks }
    }

    pub fn text(self) -> String {
        match self.blocks.is_empty() {
            true => String::new(),
            false => format!("  // verilator tracing_off\n{}{}", self.declarations, self.blocks),
        }
    }

    /// Watches that the bits of a register which these synchronisers take change one at a time. Each path comes with
    /// its crossing's number. `None` if Verilog cannot name what that needs.
    pub fn bus(&mut self, paths: &[(usize, &Path)]) -> Option<()> {
        let stores = &self.netlist.stores;
        let (from, to) = (&stores[*paths[0].1.from.first()?], &stores[*paths[0].1.to.first()?]);
        let watched = self.begin(paths)?;
        let bits = paths.iter().flat_map(|(_, path)| &path.from).map(|store| stores[*store].output);
        let mask = self.mask(watched.wire, &bits.collect());
        let in_reset = self.any_active(&[&from.resets[..], &to.resets].concat())?;
        let (changes, now) = (format!("({} & {mask})", watched.changes), self.wire(watched.wire)?);
        let report = report(&paths[0].0.to_string(), [&watched.before, &now]);
        self.statements += &format!("      if (|({changes} & ({changes} - 1'b1)) && !({in_reset})) {report}\n");
        self.end(&watched, from.clock)
    }

    /// Watches that no flip-flop at the end of these paths, which share a source and a clock, takes in a bit that has
    /// changed since that clock's last edge.
    pub fn word(&mut self, paths: &[(usize, &Path)]) -> Option<()> {
        let stores = &self.netlist.stores;
        let (watched, broken) = (self.begin(paths)?, self.variable(32));
        self.statements += &format!("      {broken} = '1;\n");
        for (number, path) in paths {
            let mut conditions = BTreeSet::new();
            for store in path.to.iter().map(|store| &stores[*store]) {
                let risk = self.risk(&watched, store.data, store.data, MAX_DEPTH)?;
                conditions.insert(format!("{risk} && !({})", self.any_active(&store.resets)?));
            }
            self.statements +=
                &format!("      if ({}) {broken} = {number};\n", Vec::from_iter(conditions).join(" || "));
        }
        let report = report(&broken, [&watched.before, &self.wire(watched.wire)?]);
        self.statements += &format!("      if ({broken} != '1) {report}\n");
        self.end(&watched, stores[*paths[0].1.to.first()?].clock)
    }

    fn begin(&mut self, paths: &[(usize, &Path)]) -> Option<Watched> {
        (self.statements, self.known, self.values, self.risks) = Default::default();
        let stores = &self.netlist.stores;
        let wire = stores[*paths[0].1.from.first()?].wire;
        let (now, before) = (self.wire(wire)?, self.variable(self.netlist.wires[wire].bits.len()));
        let reaches =
            self.netlist.spread_from(&Vec::from_iter(stores.iter().map(|store| u64::from(store.wire == wire))));
        Some(Watched { wire, changes: format!("({now} ^ {before})"), before, reaches })
    }

    fn end(&mut self, Watched { wire, changes, before, .. }: &Watched, clock: Control) -> Option<()> {
        let (edge, clock) = (if clock.high { "posedge" } else { "negedge" }, self.named(clock.node)?);
        let event = format!("{edge} {clock}");
        let (now, age) = (self.wire(*wire)?, self.age(&event));
        self.blocks += &format!(
            "  always @({event}) if (|{changes}) begin\n    \
               if ({age} == {SETTLING_EDGES} && inputs[{}]) begin\n{}    end\n    {before} = {now};\n  end\n",
            self.running, self.statements
        );
        Some(())
    }

    /// The variable that counts this `event` from reset on, up to `SETTLING_EDGES`.
    fn age(&mut self, event: &str) -> String {
        self.ages.get(event).cloned().unwrap_or_else(|| {
            // The design's own name for its reset is one that the simulator watches already.
            let reset = self.netlist.nodes.iter().position(|node| *node == Node::Input(Some(self.running as usize)));
            let running = reset.and_then(|id| self.named(id)).unwrap_or_else(|| format!("inputs[{}]", self.running));
            let age = self.variable(5);
            self.blocks += &format!(
                "  always @({event} or negedge {running})\n    \
                   if (!{running}) {age} <= 0;\n    else if ({age} != {SETTLING_EDGES}) {age} <= {age} + 1'b1;\n"
            );
            self.ages.insert(event.to_owned(), age.clone());
            age
        })
    }

    fn variable(&mut self, width: usize) -> String {
        self.variables += 1;
        self.declarations += &format!("  bit [{}:0] tvcosim_v{};\n", width - 1, self.variables);
        format!("tvcosim_v{}", self.variables)
    }

    /// A variable that holds `expression`.
    fn let_be(&mut self, width: usize, expression: String) -> String {
        let key = format!("{width} {expression}");
        self.known.get(&key).cloned().unwrap_or_else(|| {
            let name = self.variable(width);
            self.statements += &format!("      {name} = {expression};\n");
            self.known.insert(key, name.clone());
            name
        })
    }

    /// A copy of a wire whose bits are numbered from 0, whatever its type.
    fn wire(&mut self, index: usize) -> Option<String> {
        let wire = &self.netlist.wires[index];
        let msb = wire.bits.len().checked_sub(1)?;
        wire.name.chars().all(|c| c.is_ascii_alphanumeric() || "_.[]".contains(c)).then_some(())?;
        if self.wires.insert(index) {
            self.declarations += &format!("  wire [{msb}:0] tvcosim_w{index} = {INSTANCE}.{};\n", wire.name);
        }
        Some(format!("tvcosim_w{index}"))
    }

    fn named(&mut self, id: Id) -> Option<String> {
        let (wire, bit) = self.netlist.names.get(id).copied()??;
        Some(format!("{}[{bit}]", self.wire(wire)?))
    }

    fn mask(&self, wire: usize, ids: &BTreeSet<Id>) -> String {
        let bits = &self.netlist.wires[wire].bits;
        let digits: String = bits.iter().rev().map(|id| if ids.contains(id) { '1' } else { '0' }).collect();
        format!("{}'b{digits}", bits.len())
    }

    fn any_active(&mut self, resets: &[Control]) -> Option<String> {
        resets.iter().try_fold(NEVER.to_owned(), |any, reset| {
            Some(format!("{any} || {} == 1'b{}", self.value(reset.node, MAX_DEPTH)?, u8::from(reset.high)))
        })
    }

    fn value(&mut self, id: Id, depth: usize) -> Option<String> {
        if let Some(known) = self.values.get(&id).cloned().or_else(|| self.named(id)) {
            return Some(known);
        }
        let (netlist, depth) = (self.netlist, depth.checked_sub(1)?);
        let mut of = |id: &Id| self.value(*id, depth);
        let (width, expression) = match &netlist.nodes[id] {
            Node::Constant(level) => return Some(format!("1'b{}", u8::from(*level))),
            Node::Open | Node::Input(_) | Node::Stored(_) => return None,
            Node::Part([word], bit) => return Some(format!("{}[{bit}]", of(word)?)),
            Node::Not([a]) => (1, format!("!{}", of(a)?)),
            Node::And([a, b]) => (1, format!("{} & {}", of(a)?, of(b)?)),
            Node::Or([a, b]) => (1, format!("{} | {}", of(a)?, of(b)?)),
            Node::Xor([a, b]) => (1, format!("{} ^ {}", of(a)?, of(b)?)),
            Node::Mux([select, low, high]) => (1, format!("{} ? {} : {}", of(select)?, of(high)?, of(low)?)),
            Node::Word(_) => {
                let cell = &netlist.cells[netlist.cell_of[id]?];
                let operator = OPERATORS.split_whitespace().skip_while(|word| *word != cell.kind).nth(1)?;
                let mut operand = |name: &str| {
                    let bits = cell.port(name).iter().rev().map(&mut of).collect::<Option<Vec<_>>>()?;
                    let sign = if cell.flag(&format!("{name}_SIGNED")) { "$signed" } else { "" };
                    Some(format!("{sign}({{{}}})", bits.join(", ")))
                };
                let expression = match cell.port("B").is_empty() {
                    true => format!("{operator}{}", operand("A")?),
                    false => format!("{} {operator} {}", operand("A")?, operand("B")?),
                };
                (cell.port("Y").len(), expression)
            }
        };
        let name = self.let_be(width, expression);
        self.values.insert(id, name.clone());
        Some(name)
    }

    /// Whether a change of the watched register shows at node `id`, which `reader` reads, with the gates as they are now.
    fn risk(&mut self, watched: &Watched, id: Id, reader: Id, depth: usize) -> Option<String> {
        let (netlist, depth) = (self.netlist, depth.checked_sub(1)?);
        if watched.reaches[id] == 0 {
            return Some(NEVER.to_owned());
        } else if let Some(known) = self.risks.get(&id) {
            return Some(known.clone());
        } else if let Node::Stored(_) = netlist.nodes[id] {
            // All the bits that one cell reads count as a word, so that they share the rest of the working.
            let word = netlist.cells[netlist.cell_of[reader]?].inputs().into_iter().chain([id]).collect();
            return Some(self.let_be(1, format!("|({} & {})", watched.changes, self.mask(watched.wire, &word))));
        }
        let inputs = netlist.nodes[id].inputs().iter();
        let risks = inputs.map(|input| self.risk(watched, *input, id, depth)).collect::<Option<Vec<_>>>()?;
        let name = match (&netlist.nodes[id], &risks[..]) {
            (Node::Mux([select, ..]), [of_select, low, high]) if low != high => {
                let select = self.value(*select, depth)?;
                self.let_be(1, format!("{of_select} | ({select} ? {high} : {low})"))
            }
            (node @ (Node::And(pair) | Node::Or(pair)), [a, b]) => {
                let sign = if matches!(node, Node::Or(_)) { "!" } else { "" };
                let mut passed = |risk: &String, other: Id| match risk == NEVER {
                    true => Some(NEVER.to_owned()),
                    false => Some(format!("{risk} & {sign}{}", self.value(other, depth)?)),
                };
                let expression = format!("{a} & {b} | {} | {}", passed(a, pair[1])?, passed(b, pair[0])?);
                self.let_be(1, expression)
            }
            _ => {
                let distinct = BTreeSet::from_iter(risks.iter().map(String::as_str).filter(|risk| *risk != NEVER));
                match Vec::from_iter(distinct)[..] {
                    [] => NEVER.to_owned(),
                    [only] => only.to_owned(),
                    ref several => self.let_be(1, several.join(" | ")),
                }
            }
        };
        self.risks.insert(id, name.clone());
        Some(name)
    }
}

/// The statement that ends the run, through a function of `shim.cpp`.
fn report(number: &str, [before, now]: [&String; 2]) -> String {
    let function = "tvcosim_crossing_broken";
    format!(
        "$c(\"{{ void {function}(IData, QData, QData); {function}(\", {number}, \",\", 64'({before}), \",\", 64'({now}), \"); }}\");"
    )
}
