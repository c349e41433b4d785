//! Mitel VP5313 and VP5513 (datasheet DS4509 2.2). The arithmetic is in `docs/arithmetic/vp5313.md`.

mod advice;
mod board;
mod captions;
mod chroma;
mod dacs;
mod format;
mod genlock;
mod input;
mod luma;
mod model;
mod modes;
mod pins;
mod port;
mod printed;
mod registers;
mod rgb;
mod settings;
mod span;
mod subcarrier;
mod syncs;
mod teletext;
#[cfg(test)]
mod tests;
mod timing;
mod video;

use crate::description::{Bus, Chip};

/// Datasheet, "I2C bus address".
const ADDRESSES: [u8; 2] = [0x0C, 0x0D];

pub static CHIP: Chip = Chip {
    name: "vp5313",
    aliases: &["vp5513"],
    title: "Mitel VP5313: NTSC and PAL encoder for BT.656 video, with genlock, captions and teletext",
    corrections: &[],
    inputs: pins::INPUTS,
    outputs: pins::OUTPUTS,
    source_clock: 0,
    taps: video::TAPS,
    bus: Bus { addresses: ADDRESSES, stride: 1, addressed_reads: true, max_khz: 500, hold: model::I2C.hold },
    registers: registers::REGISTERS,
    fields: registers::FIELDS,
    modes: modes::modes,
    board_options: board::OPTIONS,
    model: |isa| Box::new(model::Vp5313::new(isa)),
    board: |isa, config| Box::new(board::Vp5313Board::new(isa, config)),
    advice: advice::ADVICE,
};
