//! The faults that encoders are known to have in their signals, each checked on every chip.
//!
//! The DAC codes are read by the small instrument in `wave.rs`, which shares nothing with the models or the receiver.
//! They come from the models; `vectors.rs` shows that the RTL gives the same. Each check also gets a signal that has its
//! fault, and must refuse it.

mod colour;
mod knobs;
mod levels;
mod modes;
mod raster;
pub mod wave;
