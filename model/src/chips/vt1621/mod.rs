//! VIA VT1621 and VT1621M (datasheet, revision 1.0): a register map and a table of modes over the core in `vt162x`.

mod advice;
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
    name: "vt1621",
    aliases: &["vt1621m"],
    title: "VIA VT1621: TV encoder for graphics up to 800x600, with fixed modes, programmable filters and three DACs",
    corrections: &[
        "the scaler keeps thin lines, the levels suit real drivers, and the bench's I2C runs at the asked rate",
    ],
    inputs: pins::INPUTS,
    outputs: pins::OUTPUTS,
    source_clock: 1,
    taps: TAPS,
    bus: bus([0x20, 0x20]),
    registers: registers::REGISTERS,
    fields: &registers::ALL_FIELDS,
    modes: modes::modes,
    board_options: &options(0b111),
    model: |isa| Box::new(Core::new(&TOP, isa)),
    board: |isa, config| Box::new(GraphicsBoard::new(&TOP, isa, config)),
    advice: advice::ADVICE,
};

static TOP: Top = Top {
    chip: &CHIP,
    dac_bits: 9,
    // Chosen, as the datasheet gives no current: drivers' 109 codes of sync are 286 mV.
    nanovolts_per_code: 2_620_000,
    reset_outputs: pins::CSYNC.mask(),
    input: settings::input,
    line: settings::line,
    pll: settings::pll,
    height: |file| table::Row::picked(file).0.geometry.height,
    powered_down: settings::powered_down,
    sense: registers::SENSE,
    autosense: None,
    auto_fsci: None,
    parallel_writes: true,
};
