//! Bit-accurate golden models of TV encoder chips. Integers only: no I/O, no `unsafe`, no C++.
//!
//! Find a [`Chip`], pick one of its modes, and step an [`Encoder`] through its pins. The models follow the
//! datasheets, and have not been compared with silicon.
//!
//! ```
//! use tvcosim_model::{Chip, Encoder};
//!
//! let mode = Chip::find("bt868")?.mode("ntsc")?;
//! let mut encoder = Encoder::new(&mode);
//! for write in mode.writes() {
//!     encoder.transfer(write, &mut [])?;
//! }
//!
//! // The chip is the timing master. Note where the TV's sync pulses begin.
//! let (mut pulses, mut was_sync) = (Vec::new(), true);
//! for clock in 0..30 * 1792 {
//!     encoder.step()?;
//!     let is_sync = encoder.get("dac_b_o")? < 130;
//!     pulses.extend((is_sync && !was_sync).then_some(clock));
//!     was_sync = is_sync;
//! }
//! assert_eq!(pulses[pulses.len() - 1] - pulses[pulses.len() - 2], 1792, "a line");
//! # Ok::<(), tvcosim_model::Error>(())
//! ```
//!
//! [`Encoder::run`] takes thousands of steps at once, and is much faster. The `tvcosim` crate has the RTL, the
//! co-simulation and a TV receiver.
#![forbid(unsafe_code)]

mod alone;
mod api;
mod blocks;
mod board;
mod chips;
mod description;
mod simd;

pub use api::{Chip, Encoder, Error, Mode, Pin, PinKind};

/// What the `tvcosim` crate of the same version needs. Not part of the public API: it changes without notice.
#[doc(hidden)]
pub mod internal {
    pub use crate::alone::BLOCKS;
    pub use crate::board::i2c;
    pub use crate::chips::CHIPS;
    pub use crate::description::*;
    pub use crate::simd::Isa;
}
