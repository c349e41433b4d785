//! The line-21 waveform (CTA-608-E): seven cycles of run-in, start bits 0 0 1, and two bytes. Latency: three clocks.

use std::ops::Range;

use super::edge::{TOP, level_at, slew};
use super::trace::Trace;

/// `time` has this many fraction bits of a bit period.
const FRACTION: u32 = 17;
const RUN_IN_CYCLES: u32 = 7;
/// The cell of the start bit that is 1. The data follows it.
const START_CELL: u32 = 9;
/// The quarter bit by which the cells lead the run-in's cycles, and the 3/32 that the edge takes to reach 50%.
const CELL_LEAD: u32 = 11 << (FRACTION - 5);

/// A 7-bit character, with odd parity in bit 7.
pub fn with_parity(character: u8) -> u8 {
    character | u8::from(character.count_ones().is_multiple_of(2)) << 7
}

#[derive(Clone, Debug, Default)]
pub struct CaptionWaveform {
    time: u32,
    position: i16,
    /// 0 to 128.
    pub level: Trace,
}

impl CaptionWaveform {
    /// Runs a span in which the waveform is sent at the edges in `run`. `word` gives the bytes at each, first byte low.
    #[inline(always)]
    pub fn run(&mut self, len: usize, run: Range<usize>, word: impl Fn(usize) -> u16, increment: u32, rate: i16) {
        if run.is_empty() && self.time == 0 && self.position == 0 {
            return self.level.hold(len, 0);
        }
        for (i, level) in self.level.begin(len).iter_mut().enumerate() {
            *level = level_at(self.position);
            self.position = if self.time >> FRACTION < RUN_IN_CYCLES {
                let turn = (self.time >> (FRACTION - 10) & 1023) as i16;
                turn.min(2 * TOP + 1 - turn)
            } else {
                let cells = (u64::from(word(i)) << 1 | 1) << START_CELL;
                slew(self.position, cells >> ((self.time + CELL_LEAD) >> FRACTION) & 1 != 0, rate)
            };
            self.time = if run.contains(&i) { (self.time + increment) % (32 << FRACTION) } else { 0 };
        }
    }
}
