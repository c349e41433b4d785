//! The blocks that take a chip's asynchronous pins: I²C and reset.

use super::parts::*;
use crate::blocks::i2c::{Access, Filtered, Parameters, Target, Wires};
use crate::blocks::reset::ResetSynchroniser;
use crate::description::{Block, BusPort};

pub(super) const I2C_FILTER: Block = Block {
    name: "tv_i2c_filter",
    title: "Synchroniser and spike filter for one I2C line",
    parameters: &[parameter("FILTER", 2..=15)],
    sets: &[&[3], &[4]],
    new: |values| {
        let filter = values[0] as u32;
        let mut filtered = registers(Filtered::HIGH, move |line, x| {
            let before = outputs([line.level]);
            line.step(x[0] != 0, filter);
            before
        });
        // `before_o` has no reset.
        let mut before = 1;
        let cycle = Box::new(move |reset, x: &[i64]| {
            let level = filtered(reset, x)[0];
            outputs([level, std::mem::replace(&mut before, level)])
        });
        Ok(clocked(&[bit("pin_i")], &["level_o", "before_o"].map(bit), cycle))
    },
};

pub(super) const I2C_TARGET: Block = Block {
    name: "tv_i2c_target",
    title: "I2C target with a sub-address pointer",
    parameters: &[
        parameter("ADDRESS_LOW", 0..=127),
        parameter("ADDRESS_HIGH", 0..=127),
        parameter("FILTER", 2..=15),
        parameter("HOLD", 1..=255),
        parameter("STRIDE", 1..=255),
        parameter("READS", 0..=2),
        parameter("SINGLE", 0..=1),
    ],
    sets: &[&[0x0C, 0x0D, 3, 9, 1, 2, 0], &[0x44, 0x45, 4, 13, 2, 1, 0], &[0x44, 0x45, 4, 12, 1, 0, 1]],
    new: |values| {
        let &[low, high, filter, hold, stride, reads, single] = values else { unreachable!("the parameters") };
        let (addresses, filter, write_stride) = ([low as u8, high as u8], filter as u32, stride as u8);
        // In the order of `tv_pkg`: none, a status byte, or from the pointer.
        let read_stride = [None, Some(0), Some(write_stride)][reads as usize];
        let parameters = Parameters { filter, hold: hold as u8, write_stride, read_stride, single: single != 0 };
        let cycle = registers(Target::new(parameters, addresses[0]), move |target, x| {
            let (write, read) = match target.access() {
                Some(Access::Write { .. }) => (1, 0),
                Some(Access::Read { .. }) => (0, 1),
                None => (0, 0),
            };
            let before = outputs([target.pull.into(), target.pointer, write, target.shift, read]);
            target.step(Wires { scl: x[0] != 0, sda: x[1] != 0, address: addresses[x[2] as usize] }, x[3] as u8);
            before
        });
        let inputs = [bit("scl_i"), bit("sda_i"), bit("select_i"), unsigned("data_i", 8)];
        let outputs =
            [bit("sda_pull_o"), unsigned("pointer_o", 8), bit("write_o"), unsigned("data_o", 8), bit("read_o")];
        let mut model = clocked(&inputs, &outputs, cycle);
        model.ports.bus = Some(BusPort { addresses, filter, hold: hold as u32 });
        Ok(model)
    },
};

pub(super) const RESET_SYNC: Block = Block {
    name: "tv_reset_sync",
    title: "Reset synchroniser",
    parameters: &[],
    sets: &[&[]],
    new: |_| {
        let cycle = registers(ResetSynchroniser::default(), |reset, x| outputs([reset.step(x[0] != 0)]));
        Ok(without_reset(&[bit("reset_n_i")], &[bit("rst_no")], cycle))
    },
};
