//! Proves that two designs have the same pins, from the netlists that Yosys makes of them and with its model checker, ABC.

mod gates;
mod miter;
mod netlist;
mod operators;

use std::time::Instant;

use tvcosim_sim::yosys::{Answer, Solver};

use self::miter::Miter;
pub use self::netlist::Netlist;

/// Chosen: how many stages of registers upstream of the difference each attempt follows.
const DEPTHS: [usize; 3] = [1, 3, 8];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Proof {
    /// All that the pins depend on is built alike.
    SameLogic,
    /// From any state in which the registers of one name are equal, the pins are equal and those registers stay so.
    Induction,
    /// The pins are equal in every state that can follow a reset.
    FromReset,
}

/// `reset` has the bits of the input word that are low in reset. It gives up at the `deadline`.
pub fn prove(designs: [&Netlist; 2], reset: u64, solver: &Solver, deadline: Instant) -> Option<Proof> {
    let mut miter = Miter::new(designs, reset);
    let differences = miter.differences()?;
    if differences.is_empty() {
        return Some(Proof::SameLogic);
    }
    if solver.check(&miter.circuit(&differences, 0), deadline) == Answer::Never {
        return Some(Proof::Induction);
    }
    DEPTHS.into_iter().find_map(|depth| from_reset(&mut miter, depth, solver, deadline))
}

/// Keeps apart each register that is found to differ, until none does or the pins do.
fn from_reset(miter: &mut Miter, depth: usize, solver: &Solver, deadline: Instant) -> Option<Proof> {
    miter.share_all();
    loop {
        let differences = miter.differences()?;
        if differences.is_empty() {
            return Some(Proof::FromReset);
        }
        match solver.check(&miter.circuit(&differences, depth), deadline) {
            Answer::Never => return Some(Proof::FromReset),
            Answer::Rises(output) => miter.keep_apart(differences.get(output)?.0?)?,
            Answer::Unknown => return None,
        }
    }
}
