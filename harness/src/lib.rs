//! Co-simulates TV encoder RTL against golden models, and measures the signal.
#![forbid(unsafe_code)]

mod check;
#[doc(hidden)]
pub mod cli;
mod design;
mod error;
mod init;
mod mutate;
mod paths;
mod regress;
mod regs;
mod run;

pub use error::{Error, Place};
pub use run::{Outcome, PowerUp, RunOptions, run, run_with_model, write_vectors};
pub use tvcosim_engine::reference::{Model, Pins};
pub use tvcosim_signal::receiver::profile::Profile;
