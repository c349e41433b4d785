//! Co-simulates TV encoder RTL against golden models, and measures the signal.
#![deny(unsafe_code)]

mod bench;
mod capture;
#[doc(hidden)]
pub mod cli;
mod error;
mod media;
mod output;
mod receiver;
mod report;
mod run;
mod scenario;
mod sim;
mod text;
mod waves;

pub use error::{Error, Place};
pub use run::{Outcome, RunOptions, run};
pub use sim::PowerUp;
