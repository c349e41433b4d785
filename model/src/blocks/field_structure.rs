//! The field structure of interlaced television (SMPTE 170M, ITU-R BT.470). No state.

/// The number of lines in a frame.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Lines {
    L525,
    L625,
}

/// The pulse with which a half line starts.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Pulse {
    None,
    LineSync,
    Equalising,
    Broad,
}

impl Lines {
    pub const fn count(self) -> i32 {
        match self {
            Self::L525 => 525,
            Self::L625 => 625,
        }
    }

    /// The lines on which each field's first broad pulse starts, and on which BT.656's F bit changes.
    pub const fn field_starts(self) -> [i32; 2] {
        match self {
            Self::L525 => [4, 266],
            Self::L625 => [1, 313],
        }
    }

    /// The pulse of half line `half`, counted from 0 at the start of line 1.
    #[inline(always)]
    pub fn pulse(self, half: i32) -> Pulse {
        match (self, half) {
            (Self::L525, 6..12 | 531..537) | (Self::L625, 0..5 | 625..630) => Pulse::Broad,
            (Self::L525, 0..18 | 525..543) | (Self::L625, 5..10 | 620..635 | 1245..1250) => Pulse::Equalising,
            _ if half % 2 == 0 => Pulse::LineSync,
            _ => Pulse::None,
        }
    }

    /// Whether `line` has a burst. `inverted` is the V switch, which NTSC does not have.
    pub fn has_burst(self, line: i32, inverted: Option<bool>) -> bool {
        match (self, inverted, line) {
            (_, None, _) => !matches!(line, 1..=9 | 264..=272),
            (Self::L625, _, 1..=5 | 311..=318 | 623..) | (Self::L525, _, 1..=10 | 263..=272) => false,
            (Self::L625, Some(true), 6 | 310 | 319 | 622) | (Self::L525, Some(true), 11 | 262 | 273 | 525) => false,
            _ => true,
        }
    }
}

/// Whether the subcarrier's sense is inverted on this line of the colour sequence: V on PAL, all of it on NTSC.
pub fn is_inverted(frame: i32, line: i32) -> bool {
    (frame + line) % 2 == 0
}

/// The same structure counted by field, which also covers non-interlaced rasters and PAL-N.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct FieldShape {
    pub lines: Lines,
    /// Half lines in a field: as many as a frame has lines, or one fewer if it is non-interlaced.
    pub halves: i32,
    /// Pulses in each of the three groups: 5 or 6.
    pub group: i32,
}

impl FieldShape {
    /// The pulse of the half line that is `half` after the field's first broad pulse.
    pub fn pulse(self, half: i32, starts_line: bool) -> Pulse {
        if half < self.group {
            Pulse::Broad
        } else if half < 2 * self.group || half >= self.halves - self.group {
            Pulse::Equalising
        } else if starts_line {
            Pulse::LineSync
        } else {
            Pulse::None
        }
    }

    /// Whether the line that starts with that half line has a burst. `inverted` is the V switch, which NTSC lacks.
    pub fn has_burst(self, half: i32, inverted: Option<bool>) -> bool {
        let (after, before) = match (self.lines, inverted) {
            (_, None) => (12, 6),
            (Lines::L625, Some(_)) => (10, 6),
            (Lines::L525, Some(_)) => (13, 7),
        };
        let extra = if inverted == Some(true) { 2 } else { 0 };
        (after + extra..self.halves - before - extra).contains(&half)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn counting_by_field_agrees_with_the_standards_line_numbers() {
        for (lines, group) in [(Lines::L525, 6), (Lines::L625, 5)] {
            let shape = FieldShape { lines, halves: lines.count(), group };
            for half in 0..2 * lines.count() {
                let in_field = (half - 2 * (lines.field_starts()[0] - 1)).rem_euclid(lines.count());
                assert_eq!(shape.pulse(in_field, half % 2 == 0), lines.pulse(half), "half line {half}");
                let switches = [Some(false), Some(true), None];
                for &inverted in switches.iter().take(if group == 6 { 3 } else { 2 }).filter(|_| half % 2 == 0) {
                    assert_eq!(shape.has_burst(in_field, inverted), lines.has_burst(half / 2 + 1, inverted), "{half}");
                }
            }
        }
    }
}
