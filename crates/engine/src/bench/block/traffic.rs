//! I²C traffic for a target alone: mostly good transfers, and among them every way of being nearly one.

use std::collections::VecDeque;
use std::iter;

use tvcosim_model::internal::i2c::{Controller, Lines, Timing};
use tvcosim_model::internal::{BusPort, Role};

use super::sweep::Fixed;
use super::values::Dice;

const LINES: Lines = Lines { scl: 1, sda: 2, reset: 0, pull: 0 };

/// The levels of SCL and SDA, from the lines that are `low`.
fn levels(low: u64) -> [i64; 2] {
    [LINES.scl, LINES.sda].map(|line| (low & line == 0).into())
}

/// As fast as the target can follow.
fn fastest(BusPort { filter, hold, .. }: BusPort) -> Timing {
    // The target's own pull has to pass its filter while SCL is low.
    Timing { low: 2 * filter + 5, high: filter + 1, hold: 0, setup: 0, rest: hold.max(filter) + 2 }
}

/// Each address byte at both levels of the select pin. Then each byte as a pointer, as written data and as read data.
/// The select pin and the data for a read are the inputs after SCL and SDA. `BlockTarget::sweep` allows the time for it.
pub(super) fn every_byte(bus: BusPort) -> impl Iterator<Item = Fixed> {
    let addresses = [0, 1].into_iter().flat_map(move |select: u8| {
        (0..=u8::MAX).map(move |byte| {
            let mut controller = Controller::new(LINES, byte >> 1, fastest(bus));
            match byte == bus.addresses[usize::from(select)] << 1 | 1 {
                // The target lets go of SDA only after a byte.
                true => controller.transfer(&[], 1),
                false => controller.start().send(&[byte]).condition(true),
            };
            (controller, select, byte)
        })
    });
    let data = (0..=u8::MAX).map(move |byte| {
        let mut controller = Controller::new(LINES, bus.addresses[usize::from(byte & 1)], fastest(bus));
        controller.transfer(&[byte, !byte], 1);
        (controller, byte & 1, byte)
    });
    addresses.chain(data).flat_map(|(mut controller, select, byte)| {
        let mut steps = Vec::new();
        controller.play(&mut |level| {
            let [scl, sda] = levels(level.low);
            let fixed = vec![(0, scl), (1, sda), (2, i64::from(select)), (3, i64::from(byte))];
            steps.extend(iter::repeat_n(fixed, level.steps as usize));
            0
        });
        steps
    })
}

pub(super) struct Traffic {
    bus: BusPort,
    dice: Dice,
    /// For each coming step, the lines that are low.
    planned: VecDeque<u64>,
}

impl Traffic {
    pub(super) fn new(bus: BusPort, dice: Dice) -> Self {
        Self { bus, dice, planned: VecDeque::new() }
    }

    /// The levels of SCL and SDA at the next step.
    pub(super) fn next(&mut self) -> [i64; 2] {
        if self.planned.is_empty() {
            self.plan();
        }
        levels(self.planned.pop_front().unwrap_or_default())
    }

    /// One clock less than `limit`, or `limit`, or one more.
    fn near(&mut self, limit: u32) -> u32 {
        (limit + self.dice.below(3) as u32).max(2) - 1
    }

    /// Nearly the fastest, and now and then with one time at its limit.
    fn timing(&mut self) -> Timing {
        let BusPort { filter, hold, .. } = self.bus;
        let mut spare = || self.dice.below(4) as u32;
        let least = fastest(self.bus);
        let (low, high, rest) = (least.low + spare(), least.high + spare(), least.rest + spare());
        let mut timing = Timing { low, high, hold: spare() as i32, setup: spare(), rest };
        match self.dice.below(16) {
            0 => timing.high = self.near(filter),
            1 => (timing.low, timing.hold) = (self.near(filter), 0),
            2 => timing.rest = self.near(hold + 1),
            3 => timing.hold = -(self.near(hold + 1) as i32),
            4 => timing.hold = low as i32,
            _ => {}
        }
        timing
    }

    fn byte(&mut self) -> u8 {
        if self.dice.one_in(4) { self.dice.pick(&[0, 0x7F, 0x80, 0xFE, 0xFF]) } else { self.dice.below(256) as u8 }
    }

    fn plan(&mut self) {
        let wrong_bit = if self.dice.one_in(8) { 1 << self.dice.below(7) } else { 0 };
        let address = self.dice.pick(&self.bus.addresses) ^ wrong_bit;
        let mut controller = Controller::new(LINES, address, self.timing());
        let write: Vec<_> = (0..self.dice.below(4)).map(|_| self.byte()).collect();
        let (read, line) = (self.dice.pick(&[0, 0, 1, 3]), self.dice.pick(&[Role::Scl, Role::Sda]));
        let (byte, bits, spike) = (self.byte(), self.dice.below(10) as u32, self.near(self.bus.filter));
        match self.dice.below(10) {
            // A byte that a STOP or a START cuts short, in a write or in a read.
            0 => controller.start().address(read > 0).send(&write).bits(byte, bits).condition(true),
            1 => controller.start().address(read > 0).bits(byte, bits).condition(false).exchange(
                &write,
                read,
                &mut |_| true,
            ),
            2 => controller.start().address(false).bits(byte, bits).spike(line, spike).send(&write).condition(true),
            3 => {
                for _ in 0..40 {
                    let (line, high) = (self.dice.pick(&[Role::Scl, Role::Sda]), self.dice.one_in(2));
                    let limit = self.dice.pick(&[1, self.bus.filter, self.bus.hold + 1]);
                    controller.drive(line, high, self.near(limit));
                }
                controller.condition(true)
            }
            _ => controller.transfer(&write, read),
        };
        controller.play(&mut |level| {
            self.planned.extend((0..level.steps).map(|_| level.low));
            0
        });
    }
}
