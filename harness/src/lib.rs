//! Co-simulates TV encoder RTL against golden models, and measures the signal.
#![deny(unsafe_code)]

mod capture;
#[doc(hidden)]
pub mod cli;
mod error;
mod media;
mod output;
mod receiver;
mod report;
mod text;

pub use error::{Error, Place};
