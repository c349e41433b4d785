//! Turns the user's files into checked values.
//!
//! Not a public API: it serves the `tvcosim` crate of the same version, and changes without notice.
#![forbid(unsafe_code)]

pub mod baseline;
pub mod board;
pub mod bus;
pub mod command;
pub mod conformance;
pub mod dump;
pub mod dut;
pub mod library;
pub mod lookup;
#[cfg(test)]
mod mangled;
pub mod media;
pub mod modeline;
pub mod project;
pub mod revision;
pub mod rules;
pub mod scenario;
pub mod script;
pub mod target;
