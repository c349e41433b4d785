//! All that is done on every step of a run: making the stimulus, and comparing and recording the outputs. The `tvcosim`
//! crate is built without optimisation, so a loop over steps, samples or the bytes of a large file belongs here.
//!
//! Not a public API: it serves the `tvcosim` crate of the same version, and changes without notice.
#![forbid(unsafe_code)]

pub mod bench;
pub mod bus_coverage;
pub mod compare;
pub mod crossings;
pub mod equivalence;
pub mod hash;
pub mod reference;
pub mod replay;
pub mod run;
pub mod vectors;
pub mod waves;
mod yosys_json;
