//! The blocks of `rtl/common/` alone: adapters that give the code in `blocks/`, which the chips run, the RTL's ports.

mod bus;
mod carrier;
mod edges;
mod filters;
mod parts;
mod raster;

use crate::description::Block;

/// In the order of their names.
pub static BLOCKS: &[Block] = &[
    filters::BOXCAR,
    raster::BT656_CODES,
    edges::CAPTION_WAVEFORM,
    edges::CENTRED_EDGE,
    filters::CHROMA_CHANNEL,
    filters::DELAY,
    edges::EDGE_RATE,
    edges::EDGE_SHAPER,
    edges::EDGE_TABLE,
    raster::FIELD_PULSES,
    raster::FIELD_STRUCTURE,
    bus::I2C_FILTER,
    bus::I2C_TARGET,
    filters::LUMA_INTERPOLATOR,
    carrier::MODULATOR,
    carrier::NOISE,
    bus::RESET_SYNC,
    filters::RGB_LUMA,
    filters::SATURATE,
    carrier::SINE,
    carrier::SUBCARRIER,
    filters::VERTICAL_FILTER,
];
