//! Bit-accurate golden models of TV encoder chips. Integers only: no I/O, no `unsafe`, no C++.
//!
//! Find a [`Chip`], pick one of its modes, and step an [`Encoder`] through its pins.
#![forbid(unsafe_code)]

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
    pub use crate::board::interface::*;
    pub use crate::chips::CHIPS;
    pub use crate::description::*;
    pub use crate::simd::Isa;
}
