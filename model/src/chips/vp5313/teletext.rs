//! Teletext insertion (datasheet, "Teletext"). RTL: `u_teletext`.
//!
//! Bits arrive three or four clocks apart. A polyphase pulse shaper puts each at its exact time, which removes that jitter.

use std::ops::Range;

use super::port::TTXDATA;
use super::settings::Settings;
use super::span::Span;
use crate::blocks::trace::Trace;

/// 37 bits last 144 clocks.
const BITS: u8 = 37;
const CLOCKS: u8 = 144;
/// Puts the centre of bit 13 at 12 us (EN 300 706). The last 15 clocks empty the shaper.
const RUN: Range<i32> = 291..1707;
const DATA_UNTIL: i32 = 1692;

/// What each of the latest four bits adds, in DAC codes, in each 18th of a bit: a raised-cosine pulse with a roll-off
/// of 0.6, and 66% of black to white high.
#[rustfmt::skip]
const PULSE: [[i16; 18]; 4] = [
    [  0,  -2,  -3,  -5,  -7,  -9, -11, -14, -16, -18, -19, -20, -20, -19, -17, -14, -10,  -4],
    [  3,  12,  22,  33,  45,  59,  73,  87, 101, 116, 129, 142, 154, 164, 173, 179, 183, 185],
    [185, 184, 180, 174, 165, 155, 144, 131, 117, 103,  89,  74,  60,  47,  35,  23,  13,   4],
    [ -3,  -9, -14, -17, -19, -20, -20, -19, -18, -16, -14, -12,  -9,  -7,  -5,  -3,  -2,  -1],
];

#[derive(Clone, Debug, Default)]
pub(super) struct Teletext {
    /// In 144ths of a bit.
    phase: u8,
    offset: u8,
    /// The newest is bit 0.
    bits: u8,
    /// In DAC codes.
    pub(super) level: Trace,
}

impl Teletext {
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, settings: &Settings, pins: &Trace) {
        let run = span.edges_if(span.is_teletext(settings), RUN);
        let (mut phase, mut offset, mut bits) = (self.phase, self.offset, self.bits);
        if run.is_empty() && (phase, offset, bits) == (0, 0, 0) {
            return self.level.hold(span.len, 0);
        }
        let data = span.edges(0..DATA_UNTIL);
        for (i, (level, &pins)) in self.level.begin(span.len).iter_mut().zip(pins.ago(0)).enumerate() {
            *level = (0..4).map(|k| i16::from(bits >> k & 1) * PULSE[k][usize::from(offset)]).sum();
            if !run.contains(&i) {
                (phase, offset, bits) = (0, 0, 0);
                continue;
            }
            if phase < BITS {
                let bit = if settings.ttxpat { bits & 1 == 0 } else { pins & TTXDATA != 0 };
                bits = (bits << 1 | u8::from(bit && data.contains(&i))) & 15;
            }
            (phase, offset) = ((phase + BITS) % CLOCKS, phase >> 3);
        }
        (self.phase, self.offset, self.bits) = (phase, offset, bits);
    }
}

#[cfg(test)]
mod tests {
    use std::f64::consts::PI;

    use super::*;

    #[test]
    fn pulse_follows_its_recipe() {
        let pulse = |t: f64| (PI * t).sin() / (PI * t) * (0.6 * PI * t).cos() / (1.0 - (1.2 * t).powi(2));
        for offset in 0..18 {
            let weights = [0.0, 1.0, 2.0, 3.0].map(|k| pulse((8.0 * offset as f64 + 3.5) / 144.0 - 2.0 + k));
            let scale = 185.0 / weights.iter().sum::<f64>();
            assert_eq!(PULSE.map(|row| row[offset]), weights.map(|weight| (weight * scale).round() as i16));
        }
    }
}
