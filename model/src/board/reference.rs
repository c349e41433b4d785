//! A reference oscillator at a standard's subcarrier frequency, sampled at 27 MHz.

use crate::description::{Pin, Standard};

#[derive(Clone, Copy, Debug, Default)]
pub struct Reference {
    /// In 2^-64 of a cycle.
    phase: u64,
    increment: u64,
}

impl Reference {
    /// An oscillator that would have SC/H 0, `millis` thousandths of a clock into the colour sequence, but for an error
    /// of `ppm` in its frequency from now on and of `degrees` in its phase.
    pub fn new(standard: Standard, millis: i64, ppm: i32, degrees: i32) -> Self {
        const TURN: i128 = 1 << 64;
        // ITU-R BT.470: cycles and clocks in four frames.
        let (cycles, clocks) = match standard {
            Standard::PalM => (477_225, 3_603_600),
            Standard::PalNc => (573_129, 4_320_000),
            Standard::Pal | Standard::PalN | Standard::Pal60 => (709_379, 4_320_000),
            _ => (477_750, 3_603_600),
        };
        let increment = TURN * cycles / clocks;
        Self {
            phase: (increment * i128::from(millis) / 1000 + TURN * i128::from(degrees) / 360) as u64,
            increment: (increment + increment * i128::from(ppm) / 1_000_000) as u64,
        }
    }

    /// ORs in a square wave at `harmonic` times the frequency, which rises at phase 0.
    #[inline(always)]
    pub fn fill(self, harmonic: u64, pin: Pin, words: &mut [u64]) {
        let (mut phase, increment) = (self.phase.wrapping_mul(harmonic), self.increment.wrapping_mul(harmonic));
        for word in words {
            *word |= !phase >> 63 << pin.lsb;
            phase = phase.wrapping_add(increment);
        }
    }

    pub fn advance(&mut self, steps: usize) {
        self.phase = self.phase.wrapping_add(self.increment.wrapping_mul(steps as u64));
    }
}
