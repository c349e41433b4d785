//! Checks the paths between a design's clock domains in its netlist, and writes a monitor for those that must be watched.

mod monitor;
mod netlist;
mod paths;

use std::collections::{BTreeMap, BTreeSet};

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Error, Result};
use tvcosim_inputs::dut::clocking::Clocking;
use tvcosim_inputs::target::{Pin, Target};
use tvcosim_model::internal::Role;
use tvcosim_sim::yosys::Flattened;

use self::monitor::Monitor;
use self::netlist::{Netlist, Node};
pub use self::paths::Kind;
use self::paths::{Domains, Path};

/// One end of a crossing.
#[derive(Clone, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize, Deserialize)]
pub struct Register {
    /// Below the design's top module.
    pub name: String,
    /// `FILE:LINE` of its declaration.
    pub place: String,
    pub clock: String,
}

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Crossing {
    pub kind: Kind,
    pub from: Register,
    pub to: Register,
    /// The reason, if it is waived.
    pub waived: Option<String>,
    /// Whether the simulation watches it. `None` if it needs no watching.
    pub watched: Option<bool>,
}

/// The registers that an input pin leads to.
#[derive(Default, Serialize)]
pub struct PinReaders {
    /// Those that only a second register reads.
    pub synchronisers: BTreeSet<Register>,
    pub others: BTreeSet<Register>,
}

pub struct Analysis {
    /// The monitor names one by its place in this list.
    pub crossings: Vec<Crossing>,
    /// The registers whose clock is none of the bench's.
    pub unclocked: BTreeSet<String>,
    /// Statements for the wrapper. Empty if there is nothing to watch.
    pub monitor: String,
    pub inputs: BTreeMap<String, PinReaders>,
    /// The clocks of the registers behind each output pin.
    pub outputs: BTreeMap<String, String>,
}

pub fn analyse(flattened: &Flattened, target: &Target, clocking: &Clocking) -> Result<Analysis> {
    let netlist =
        Netlist::read(flattened).map_err(|cause| Error::tool("yosys", format!("its netlist is of no use: {cause}")))?;
    let domains = Domains::new(&netlist, &clocking.domains, target.input_mask(Role::Reset));
    let clocks = |mask: u64| {
        let bits: u64 = (0..).zip(&clocking.domains).map(|(index, bits)| (mask >> index & 1) * bits).sum();
        Vec::from_iter(target.clocks().filter(|pin| pin.mask() & bits != 0).map(|pin| pin.name.as_str())).join(", ")
    };
    let register = |wire: usize, mask: u64| {
        let wire = &netlist.wires[wire];
        Register { name: wire.name.clone(), place: wire.place.clone(), clock: clocks(mask) }
    };

    let crossing = |kind, from: Register, to: Register| {
        let waiver = clocking.waivers.iter().find(|waiver| waiver.covers(&from.name, &to.name));
        Crossing { kind, from, to, waived: waiver.map(|waiver| waiver.reason.clone()), watched: None }
    };
    let bits_of =
        |pin: &Pin| Vec::from_iter(netlist.outputs.iter().skip(pin.lsb.into()).take(pin.width.into()).copied());

    let (paths, mut crossings) = (domains.paths(), Vec::new());
    // The paths that one block of the monitor watches have one kind, one source and one clock.
    let mut groups: BTreeMap<_, Vec<(usize, &Path)>> = BTreeMap::new();
    for (&(kind, source, end), path) in &paths {
        let sender = path.from.iter().fold(0, |mask, store| mask | domains.of_store[*store]);
        let found = crossing(kind, register(source, sender), register(end, path.into));
        if found.waived.is_none() && [Kind::Synchroniser, Kind::Handshake].contains(&kind) {
            let clock = path.to.first().map(|store| netlist.stores[*store].clock);
            groups.entry((kind, source, clock)).or_default().push((crossings.len(), path));
        }
        crossings.push(found);
    }
    for dac in target.dacs() {
        let (own, strays) = domains.strays(&bits_of(dac));
        let to = Register { name: dac.name.clone(), place: String::new(), clock: clocks(own) };
        let sources = strays.into_iter().map(|store| register(netlist.stores[store].wire, domains.of_store[store]));
        let sources = BTreeSet::from_iter(sources).into_iter();
        crossings.extend(sources.map(|from| crossing(Kind::NoSynchroniser, from, to.clone())));
    }
    let mut monitor = Monitor::new(&netlist, target.input_mask(Role::Reset).trailing_zeros());
    for ((kind, ..), group) in groups {
        let bits = BTreeSet::from_iter(group.iter().flat_map(|(_, path)| &path.from)).len();
        let watched = match kind {
            Kind::Handshake => Some(monitor.word(&group).is_some()),
            _ => (bits > 1).then(|| monitor.bus(&group).is_some()),
        };
        group.iter().for_each(|(number, _)| crossings[*number].watched = watched);
    }

    let pins = netlist.spread(&|node| if let Node::Input(Some(bit)) = node { 1 << bit } else { 0 });
    let (mut inputs, mut unclocked) = (BTreeMap::<_, PinReaders>::new(), BTreeSet::new());
    for (index, (store, &own)) in netlist.stores.iter().zip(&domains.of_store).enumerate() {
        unclocked.extend((own == 0).then(|| netlist.wires[store.wire].name.clone()));
        let by_reset = store.resets.iter().fold(0, |mask, reset| mask | pins[reset.node]);
        let (by_data, is_first) = (pins[store.data], || domains.second_stage(index).is_some());
        for pin in target.inputs.iter().filter(|pin| pin.mask() & (by_data | by_reset) != 0) {
            let is_safe = if pin.mask() & by_reset != 0 { domains.releases_reset(index) } else { is_first() };
            let readers = inputs.entry(pin.name.clone()).or_default();
            (if is_safe { &mut readers.synchronisers } else { &mut readers.others }).insert(register(store.wire, own));
        }
    }
    let output =
        |pin: &Pin| (pin.name.clone(), clocks(bits_of(pin).iter().fold(0, |mask, id| mask | domains.of_node[*id])));
    let outputs = target.outputs.iter().map(output).collect();
    Ok(Analysis { crossings, unclocked, monitor: monitor.text(), inputs, outputs })
}
