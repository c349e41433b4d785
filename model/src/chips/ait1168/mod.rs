//! AITech AIT1168 (datasheet, revision 1.2). The arithmetic is in `docs/arithmetic/ait1168.md`.

mod advice;
mod board;
mod chroma;
mod control;
mod dacs;
mod format;
mod input;
mod luma;
mod model;
mod modes;
mod pins;
mod raster;
mod reader;
mod registers;
mod sequencer;
mod span;
mod store;
mod syncs;
mod taps;
#[cfg(test)]
mod tests;
mod tracker;
mod video;

use crate::description::{Bus, Chip};

/// Datasheet, "I2C Device Address", whose 88h includes the write bit. Chosen: the second, which the table leaves out.
const ADDRESSES: [u8; 2] = [0x44, 0x45];

pub static CHIP: Chip = Chip {
    name: "ait1168",
    aliases: &[],
    title: "AITech AIT1168: VGA to NTSC and PAL scan converter that sets itself up",
    corrections: &["the bench's I2C runs at the asked rate"],
    inputs: pins::INPUTS,
    outputs: pins::OUTPUTS,
    source_clock: 0,
    taps: taps::TAPS,
    bus: Bus { addresses: ADDRESSES, stride: 1, addressed_reads: false, max_khz: 400, hold: sequencer::I2C.hold },
    registers: registers::REGISTERS,
    fields: registers::FIELDS,
    modes: modes::modes,
    board_options: board::OPTIONS,
    model: |isa| Box::new(model::Ait1168::new(isa)),
    board: |isa, config| Box::new(board::Ait1168Board::new(isa, config)),
    advice: advice::ADVICE,
};
