//! Conexant Bt868 and Bt869. The arithmetic is in `docs/arithmetic/bt868.md`.

mod advice;
mod board;
mod chroma;
mod clock;
mod control;
mod dacs;
mod fifo;
mod input;
mod luma;
mod model;
mod modes;
mod pins;
mod pixels;
mod raster;
mod registers;
mod rows;
mod scaler;
mod settings;
mod source;
#[cfg(test)]
mod tests;
mod vertical;
mod video;
mod window;

use crate::description::{Bus, Chip};

/// Datasheet 2.2.
const ADDRESSES: [u8; 2] = [0x44, 0x45];

pub static CHIP: Chip = Chip {
    name: "bt868",
    aliases: &["bt869"],
    title: "Conexant Bt868: NTSC and PAL encoder for VGA graphics, with flicker filter and overscan compensation",
    corrections: &[
        "a master stays in step without a timing reset, `NI_OUT` waits for an odd field, and a read ends after one byte",
    ],
    inputs: pins::INPUTS,
    outputs: pins::OUTPUTS,
    source_clock: 0,
    taps: video::TAPS,
    bus: Bus { addresses: ADDRESSES, stride: 2, addressed_reads: false, max_khz: 400, hold: model::I2C.hold },
    registers: registers::REGISTERS,
    fields: registers::FIELDS,
    modes: modes::modes,
    board_options: board::OPTIONS,
    model: |isa| Box::new(model::Bt868::new(isa)),
    board: |isa, config| Box::new(board::Bt868Board::new(isa, config)),
    advice: advice::ADVICE,
};
