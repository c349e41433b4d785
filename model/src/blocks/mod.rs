//! Hardware blocks that chips share. Each has a twin in `rtl/common/`, and its arithmetic in
//! `docs/arithmetic/common.md`.

pub mod bt656;
pub mod caption;
pub mod chroma;
pub mod edge;
pub mod field_structure;
pub mod filter;
pub mod fixed;
pub mod i2c;
pub mod matrix;
pub mod modulator;
pub mod noise;
pub mod oscillator;
pub mod reset;
pub mod spans;
pub mod trace;
pub mod two_clocks;
pub mod vertical;
pub mod words;
