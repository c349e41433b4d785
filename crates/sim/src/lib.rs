//! Builds RTL with Verilator and runs it.
//!
//! Not a public API: it serves the `tvcosim` crate of the same version, and changes without notice.
#![deny(unsafe_code)]

mod bridge;
mod build;
mod built_in;
mod bundles;
pub mod cache;
mod cells;
mod compiler;
mod dialect;
mod dpi;
pub mod folder;
mod library;
mod notes;
mod opened;
mod outline;
pub mod plls;
pub mod ports;
mod preprocess;
mod simulator;
mod source;
pub mod sources;
pub mod tools;
mod vhdl;
pub mod wrapper;
pub mod yosys;

pub use build::{BuildProfile, Builder};
pub use opened::{DataFiles, Opened};
pub use simulator::control::{SWITCHES, switch_expression, switch_plusarg};
pub use simulator::{NextEdge, Settings, Simulator, Stop};
pub use source::Source;
pub use wrapper::INSTANCE;
