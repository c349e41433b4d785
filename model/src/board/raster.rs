//! A source's place in a BT.601 raster at 27 MHz.

use crate::blocks::field_structure::Lines;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Raster {
    pub lines: Lines,
    /// The frame of the colour sequence, from 0.
    pub frame: i32,
    /// From 1.
    pub line: i32,
    /// Clocks since 0H.
    pub clock: i32,
}

impl Raster {
    pub fn line_clocks(self) -> i32 {
        match self.lines {
            Lines::L525 => 1716,
            Lines::L625 => 1728,
        }
    }

    pub fn frame_clocks(self) -> i32 {
        self.lines.count() * self.line_clocks()
    }

    pub fn clocks_into_frame(self) -> i32 {
        (self.line - 1) * self.line_clocks() + self.clock
    }

    /// How many frames begin in the next `clocks`.
    pub fn frames_begun(self, clocks: usize) -> u64 {
        (self.clocks_into_frame() as u64 + clocks as u64) / self.frame_clocks() as u64
    }

    /// The place `clocks` later, or earlier if that is negative. Four frames hold a whole number of colour sequences.
    pub fn after(self, clocks: i32) -> Self {
        let total = self.clocks_into_frame() + clocks;
        let (frames, rest) = (total.div_euclid(self.frame_clocks()), total.rem_euclid(self.frame_clocks()));
        Self {
            lines: self.lines,
            frame: (self.frame + frames).rem_euclid(4),
            line: rest / self.line_clocks() + 1,
            clock: rest % self.line_clocks(),
        }
    }
}
