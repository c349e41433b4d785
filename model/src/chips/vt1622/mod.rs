//! VIA VT1622 and VT1622M (datasheet, revision 1.1): a register map over the core in `vt162x`.

mod advice;
mod design;
mod dividers;
mod modes;
mod pins;
mod plan;
mod registers;
mod settings;
mod table;

use super::vt162x::board::{GraphicsBoard, options};
use super::vt162x::model::{Core, TAPS};
use super::vt162x::{Top, bus};
use crate::description::Chip;

pub static CHIP: Chip = Chip {
    name: "vt1622",
    aliases: &["vt1622m"],
    title: "VIA VT1622: TV encoder for graphics up to 1024x768, with scalers, an adaptive flicker filter and four DACs",
    corrections: &[
        "the scalers keep thin lines, the adaptive flicker filter works with `FY` at 0, the colour scales suit real drivers, and the bench's I2C runs at the asked rate",
    ],
    inputs: pins::INPUTS,
    outputs: pins::OUTPUTS,
    source_clock: 1,
    taps: TAPS,
    bus: bus([0x20, 0x21]),
    registers: registers::REGISTERS,
    fields: &registers::ALL_FIELDS,
    modes: modes::modes,
    board_options: &options(0b1111),
    model: |isa| Box::new(Core::new(&TOP, isa)),
    board: |isa, config| Box::new(GraphicsBoard::new(&TOP, isa, config)),
    advice: advice::ADVICE,
};

static TOP: Top = Top {
    chip: &CHIP,
    dac_bits: 10,
    // Datasheet, "DAC DC characteristics": 33.2 uA into 37.5 ohms.
    nanovolts_per_code: 1_245_000,
    reset_outputs: pins::CSO.mask() | pins::VSO.mask(),
    input: settings::input,
    line: settings::line,
    pll: settings::pll,
    height: modes::height,
    powered_down: settings::powered_down,
    sense: registers::SENSE,
    autosense: Some(registers::AUTOSENSE),
    auto_fsci: Some(registers::A_FSCI),
    parallel_writes: false,
};
