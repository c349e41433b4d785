//! A design's netlist, with the cell that drives each net.

use std::collections::{BTreeMap, HashMap, HashSet};

use crate::yosys_json::{Bit, Cell, Module};

/// The address ports of a memory.
const ADDRESSES: [&str; 2] = ["RD_ADDR", "WR_ADDR"];

pub struct Netlist {
    /// A register goes by the name of its wire, whatever its kind.
    pub(super) cells: BTreeMap<String, Cell>,
    pub(super) drivers: HashMap<usize, Driver>,
    /// The nets that have a value at power-up.
    pub(super) initial: HashMap<usize, bool>,
    pub(super) pins: Vec<Bit>,
}

pub(super) enum Driver {
    /// A bit of the wrapper's input word, or else its tick.
    Input(Option<usize>),
    /// The name of a cell, and a place among the bits of all its outputs.
    Cell(String, usize),
}

impl Netlist {
    /// From Yosys's JSON. None if that is of no use, as when a net has two drivers.
    pub fn read(json: &[u8]) -> Option<Self> {
        let module = Module::read(json).ok()?;
        let word = module.wire("inputs").iter().enumerate().map(|(place, bit)| (bit.id(), Driver::Input(Some(place))));
        let mut drivers =
            HashMap::from_iter(word.chain(module.wire("tick").iter().map(|bit| (bit.id(), Driver::Input(None)))));
        let (pins, mut initial, mut cells) = (module.wire("outputs").to_vec(), HashMap::new(), BTreeMap::new());
        for net in module.netnames.values() {
            let digits = net.bits.iter().zip(net.attributes.init.iter().flat_map(|digits| digits.chars().rev()));
            initial.extend(digits.filter(|(_, digit)| *digit != 'x').map(|(bit, digit)| (bit.id(), digit == '1')));
        }
        let zeros = zeros(&module);
        for (name, mut cell) in module.cells {
            let name = Some(name.replace(&cell.kind, "")).filter(|short| !cells.contains_key(short)).unwrap_or(name);
            for (place, net) in cell.ports("output").into_iter().enumerate() {
                drivers.insert(net, Driver::Cell(name.clone(), place)).is_none().then_some(())?;
            }
            if cell.kind == "$mem_v2" {
                drop_words_without_address(&mut cell, &zeros)?;
            }
            cells.insert(name, cell).is_none().then_some(())?;
        }
        Some(Self { cells, drivers, initial, pins })
    }
}

fn is_zero(bit: &Bit, zeros: &HashSet<usize>) -> bool {
    *bit == Bit::Level('0') || zeros.contains(&bit.id())
}

/// The nets that choose between 0 and `x`, as Yosys has a bit of a write's address do if the source gives it as 0.
fn zeros(module: &Module) -> HashSet<usize> {
    let choices = module.cells.values().filter(|cell| cell.kind == "$mux");
    let bits = choices.flat_map(|cell| cell.bits("A").iter().zip(cell.bits("B")).zip(cell.port("Y")));
    bits.filter(|((low, high), _)| [**low, **high] == [Bit::Level('x'), Bit::Level('0')]).map(|(_, net)| net).collect()
}

/// Cuts a memory down to the words that its addresses can reach.
fn drop_words_without_address(memory: &mut Cell, zeros: &HashSet<usize>) -> Option<()> {
    let number = |name| usize::from_str_radix(memory.text(name), 2).ok();
    let (bits, size, width, offset) = (number("ABITS")?.max(1), number("SIZE")?, number("WIDTH")?, number("OFFSET")?);
    let addresses = ADDRESSES.iter().flat_map(|port| memory.bits(port).chunks(bits));
    let used =
        addresses.filter_map(|address| address.iter().rposition(|bit| !is_zero(bit, zeros))).max().unwrap_or(0) + 1;
    let size = if offset == 0 { size.min(1 << used.min(32)) } else { size };
    let contents = memory.text("INIT");
    let contents = contents[contents.len().saturating_sub(size * width)..].to_owned();
    for port in ADDRESSES {
        let kept = memory.bits(port).chunks(bits).flat_map(|address| &address[..used]).copied().collect();
        memory.connections.insert(port.to_owned(), kept);
    }
    let values = [("ABITS", format!("{used:b}")), ("SIZE", format!("{size:b}")), ("INIT", contents)];
    memory.parameters.extend(values.map(|(name, value)| (name.to_owned(), value.into())));
    Some(())
}
