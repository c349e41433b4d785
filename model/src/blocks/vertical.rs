//! The kernels of a flicker filter and vertical scaler. No state. RTL: `tv_vertical_filter.sv`.

use super::fixed::multiply;

/// The weights of the five lines, newest first, in eighths: at the older of two places, and one line further on.
#[derive(Clone, Copy, Debug)]
pub struct Kernels {
    older: [i16; 5],
    newer: [i16; 5],
    /// Sixteenths of the way from the older to the newer.
    mix: i16,
}

impl Kernels {
    /// No filter: the middle line, or else the `newest`.
    pub fn bypass(newest: bool) -> Self {
        let line = if newest { [8, 0, 0, 0, 0] } else { [0, 0, 8, 0, 0] };
        Self { older: line, newer: line, mix: 0 }
    }

    /// `phase` is in sixteenths of a line, and `None` if the scale is a whole number.
    pub fn new(select: u32, phase: Option<i16>) -> Self {
        let (mut older, even) = match select {
            1 => ([0, 0, 8, 0, 0], true),
            2 => ([0, 0, 4, 4, 0], false),
            3 => ([0, 2, 4, 2, 0], true),
            0 => ([0, 1, 3, 3, 1], false),
            _ => ([0, -1, 5, 5, -1], false),
        };
        // Without scaling, the mix is halfway, so that a filter of N lines has N taps.
        let phase = phase.unwrap_or(8 * i16::from(!even));
        if even && phase < 8 {
            older.rotate_right(1);
        }
        let mut newer = older;
        newer.rotate_left(1);
        Self { older, newer, mix: (phase + 8 * i16::from(even)) % 16 }
    }

    #[inline(always)]
    pub fn apply(&self, lines: [i16; 5]) -> i16 {
        let (mut older, mut step) = (0, 0);
        for (age, line) in lines.into_iter().enumerate() {
            older += self.older[age] * line;
            step += (self.newer[age] - self.older[age]) * line;
        }
        (older + multiply::<4, 1>(step, self.mix) + 4) >> 3
    }
}
