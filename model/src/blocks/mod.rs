//! The stages and helpers that chips share. Those that are hardware have a twin in `rtl/common/`, and their arithmetic in
//! `docs/arithmetic/common.md`.

pub mod bt656;
pub mod caption;
pub mod chroma;
pub mod edge;
pub mod field_structure;
pub mod filter;
pub mod fixed;
pub mod i2c;
pub mod line_stores;
pub mod matrix;
pub mod mixer;
pub mod modulator;
pub mod noise;
pub mod oscillator;
pub mod picking;
pub mod reset;
pub mod settling;
pub mod sine;
pub mod spans;
pub mod trace;
pub mod two_clocks;
pub mod vertical;
pub mod words;
