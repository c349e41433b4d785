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
