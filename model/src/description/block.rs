//! The description of a block of `rtl/common/` that can be tested alone.

use std::ops::RangeInclusive;

/// One block. Its RTL is the module `name`.
#[derive(Debug)]
pub struct Block {
    pub name: &'static str,
    pub title: &'static str,
    pub parameters: &'static [Parameter],
    /// The values of the parameters with which it is tested. The first set is the default.
    pub sets: &'static [&'static [i64]],
    /// Takes a value within its range for each parameter. The error says why they do not go together.
    pub new: fn(&[i64]) -> Result<BlockModel, &'static str>,
}

#[derive(Debug)]
pub struct Parameter {
    pub name: &'static str,
    /// The values that the model covers.
    pub range: RangeInclusive<i64>,
}

/// A block's ports and its model, for one set of parameters.
pub struct BlockModel {
    pub ports: Ports,
    pub cycle: Cycle,
}

/// Takes whether `rst_ni` is low, and each value of each input. Returns the outputs that go with those, and then does
/// what the next rising edge does.
pub type Cycle = Box<dyn FnMut(bool, &[i64]) -> Outputs>;

/// A value for each output, and then zeros.
pub type Outputs = [i64; 6];

#[derive(Clone, Debug)]
pub struct Ports {
    /// Whether it has `clk_i`, and `rst_ni`. Neither is among the `inputs`.
    pub has_clock: bool,
    pub has_reset: bool,
    /// The clock edges that a reset must span, to empty the registers that it does not reach itself.
    pub shortest_reset: u64,
    pub inputs: Vec<Port>,
    pub outputs: Vec<Port>,
    /// If its first two inputs are SCL and SDA, and its first output pulls SDA low.
    pub bus: Option<BusPort>,
}

#[derive(Clone, Debug)]
pub struct Port {
    pub name: &'static str,
    /// It holds so many values side by side, the first lowest, and each has `width` bits.
    pub count: u8,
    pub width: u8,
    pub signed: bool,
    /// The values for which the block is meant.
    pub range: RangeInclusive<i64>,
}

/// What it takes to make traffic for an I²C target.
#[derive(Clone, Copy, Debug)]
pub struct BusPort {
    pub addresses: [u8; 2],
    /// The clocks that a level must last, and those that a START or a STOP must.
    pub filter: u32,
    pub hold: u32,
}

impl Port {
    pub fn bits(&self) -> u8 {
        self.count * self.width
    }

    /// Each value in `bits` that the port holds.
    pub fn values(&self, bits: u64) -> impl Iterator<Item = i64> {
        (1..=self.count).map(move |place| {
            let top = bits << (64 - place * self.width);
            if self.signed { top as i64 >> (64 - self.width) } else { (top >> (64 - self.width)) as i64 }
        })
    }
}
