//! The description of a chip, from which the harness derives everything else.

mod advice;
mod amount;
mod block;
mod board;
mod pins;
mod registers;
mod signal;

pub use advice::*;
pub use amount::Amount;
pub use block::*;
pub use board::*;
pub use pins::{Pin, Role};
pub(crate) use registers::fields;
pub use registers::{Access, Field, Part, Register};
pub use signal::{Dac, Hertz, Output, Position, Scan, Signal, Standard};

use crate::simd::Isa;

/// One chip. Its RTL top is the module `name` in `rtl/<name>/`.
#[derive(Debug)]
pub struct Chip {
    pub name: &'static str,
    /// Sister part numbers.
    pub aliases: &'static [&'static str],
    /// Maker, part and purpose, in one line.
    pub title: &'static str,
    /// What changed in each revision after the first. A new one is due whenever a digest changes.
    pub corrections: &'static [&'static str],
    /// The layout of a step's input word.
    pub inputs: &'static [Pin],
    /// The layout of a step's output word. Bits that no pin covers are zero.
    pub outputs: &'static [Pin],
    /// Which of the `Role::Clock` pins samples the pixel and sync pins, from 0.
    pub source_clock: usize,
    /// The pipeline stages that the model exposes, in the order that data flows.
    pub taps: &'static [Tap],
    pub bus: Bus,
    pub registers: &'static [Register],
    pub fields: &'static [Field],
    /// The named modes. The first is the default.
    pub modes: fn() -> Vec<Mode>,
    /// What a scenario's `[board]` table may set.
    pub board_options: &'static [BoardOption],
    /// A model in its reset state.
    pub model: fn(Isa) -> Box<dyn Model>,
    pub board: fn(Isa, &BoardConfig) -> Box<dyn Board>,
    pub advice: Advice,
}

/// How the chip behaves on I²C.
#[derive(Debug)]
pub struct Bus {
    /// The 7-bit address with the address pin low, and high.
    pub addresses: [u8; 2],
    /// What auto-increment adds to the sub-address.
    pub stride: u8,
    /// Whether a read starts at a sub-address. Otherwise it returns a status byte.
    pub addressed_reads: bool,
    /// The datasheet's rating.
    pub max_khz: u32,
    /// The clocks of the DACs for which the chip must see a START or a STOP.
    pub hold: u8,
}

/// The I²C writes and the wiring that set up one way of using the chip, from reset.
#[derive(Clone, Debug)]
pub struct Mode {
    pub name: String,
    pub about: String,
    pub standard: Standard,
    pub scan: Scan,
    /// The size of the input picture.
    pub width: u32,
    pub height: u32,
    /// One transfer each: a sub-address, then values.
    pub writes: Vec<Vec<u8>>,
    pub wiring: Wiring,
}

/// A register between two pipeline stages, in both the model and the RTL.
#[derive(Debug)]
pub struct Tap {
    pub name: &'static str,
    /// The RTL signal, as a dotted path from the top module, such as `u_luma.level_q`.
    pub rtl: &'static str,
    pub width: u8,
}

/// A chip's golden model. A step is one rising clock edge: the input word holds the pins as that edge samples them,
/// and the output word holds the pins just after it.
pub trait Model: Send {
    /// Runs a step for each input word, of which there may be any number, and returns how many it ran. It stops early
    /// only after a step whose output differs from the step before in a bit of `watch`. How the steps are divided among
    /// calls has no effect on the outputs.
    fn run(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize;

    /// What the register at `address` holds, even if the bus cannot read it. Has none of a read's side effects.
    fn register(&self, address: u8) -> u8;

    /// The signal that the registers ask for.
    fn output(&self) -> Output;

    /// Where in the television signal the DAC codes of the next step lie.
    fn position(&self) -> Position;

    /// The bits of `Chip::taps[index]` after the latest step.
    fn tap(&self, index: usize) -> u64;
}

impl Chip {
    /// Of the model, from 1.
    pub fn revision(&self) -> u32 {
        self.corrections.len() as u32 + 1
    }

    /// The input bits that have `role`.
    pub fn input_mask(&self, role: Role) -> u64 {
        pins::mask(self.inputs, role)
    }

    /// The output bits that have `role`.
    pub fn output_mask(&self, role: Role) -> u64 {
        pins::mask(self.outputs, role)
    }
}
