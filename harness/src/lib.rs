//! Co-simulates TV encoder RTL against golden models, and measures the signal.
#![deny(unsafe_code)]

mod bench;
mod bus;
mod capture;
#[doc(hidden)]
pub mod cli;
mod compare;
mod dump;
mod dut;
mod error;
#[cfg(test)]
mod mangled;
mod media;
mod mutate;
mod output;
mod receiver;
mod regress;
mod regs;
mod report;
mod run;
mod scenario;
mod sim;
mod text;
mod vectors;
mod waves;

pub use error::{Error, Place};
pub use run::{Outcome, RunOptions, run};
pub use sim::PowerUp;
