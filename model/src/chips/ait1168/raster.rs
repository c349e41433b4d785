//! The TV raster, which each VGA frame restarts once the source has the mode's number of lines. RTL: `u_raster`.

use super::format::Format;
use super::syncs::Syncs;
use crate::blocks::field_structure::is_inverted;
use crate::description::Position;

/// A place in the four fields over which PAL's V switch repeats.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Place {
    pub(super) frame: i16,
    /// The half line, from 0.
    pub(super) half: i16,
    /// The clock in the half line.
    pub(super) clock: i16,
}

impl Place {
    #[inline(always)]
    pub(super) fn line(self) -> i32 {
        i32::from(self.half) / 2 + 1
    }

    #[inline(always)]
    pub(super) fn is_first_half(self) -> bool {
        self.half % 2 == 0
    }

    /// The clock in the line.
    #[inline(always)]
    pub(super) fn h(self, format: &Format) -> i16 {
        self.clock + self.half % 2 * format.half
    }

    /// PAL's V switch.
    #[inline(always)]
    pub(super) fn inverted(self, format: &Format) -> Option<bool> {
        format.is_pal().then(|| is_inverted(self.frame.into(), self.line()))
    }

    /// Where the DAC codes of this place's edge lie.
    pub(super) fn position(self, format: &Format) -> Position {
        let (line_clocks, lines) = (2 * i32::from(format.half), format.lines.count());
        let (mut frame, mut line) = (self.frame as u32, self.line().min(lines));
        let mut clock = i32::from(self.h(format) - format.csync_at).min(line_clocks - 1);
        if clock < 0 {
            clock += line_clocks;
            (frame, line) = if line == 1 { (1 - frame, lines) } else { (frame, line - 1) };
        }
        Position { frame, line: line as u32, clock: clock as u32, remaining: (line_clocks - clock) as u32 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct Raster {
    pub(super) place: Place,
    pub(super) locked: bool,
    /// Whether a VGA line started one clock ago, and two: by then the mode has followed the line count.
    starts: [bool; 2],
}

impl Raster {
    pub(super) const RESET: Self =
        Self { place: Place { frame: 1, half: 0, clock: 0 }, locked: false, starts: [false; 2] };

    /// One edge. A field starts on VGA line `target`.
    #[inline(always)]
    pub(super) fn step(&mut self, format: &Format, syncs: &Syncs, target: i16, line_start: bool) {
        let (Place { frame, half, clock }, field, was_locked) = (self.place, format.field(), self.locked);
        let due = self.starts[1];
        self.starts = [line_start, self.starts[0]];
        if due && syncs.y == 0 {
            self.locked = syncs.count == format.vga_lines;
        }
        let start = |frame, half| Place { frame, half, clock: 0 };
        self.place = if self.locked && !was_locked {
            // The last of the four fields, so that a colour sequence begins soon.
            start(1, field + format.lead)
        } else if self.locked && due && syncs.y == target {
            match 2 * half / field {
                0 => start(frame, 0),
                1 | 2 => start(frame, field),
                _ => start(1 - frame, 0),
            }
        } else if clock < format.half - 1 {
            Place { frame, half, clock: clock + 1 }
        } else if half < 2 * field - 1 {
            start(frame, half + 1)
        } else {
            start(1 - frame, 0)
        };
    }

    /// Whether this edge takes CSYNC low.
    #[inline(always)]
    pub(super) fn csync(&self, format: &Format) -> bool {
        (0..format.pulse_width(self.place.half)).contains(&(self.place.clock - format.csync_at))
    }

    /// The edges before the clock count next sets something off.
    #[inline(always)]
    pub(super) fn calm(&self, format: &Format) -> i16 {
        let (width, clock) = (format.pulse_width(self.place.half), self.place.clock);
        let edge = [format.csync_at, format.csync_at + width].into_iter().find(|&mark| width > 0 && mark >= clock);
        (edge.unwrap_or(format.half - 1) - clock).max(0)
    }
}
