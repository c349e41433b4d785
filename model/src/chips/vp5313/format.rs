//! The constants that differ between television standards. Times are values of the line counter `h`, and allow for the
//! pipeline behind the stage that reads them.

use std::ops::Range;

use crate::blocks::field_structure::{Lines, Pulse};
use crate::description::Standard;

/// The clocks by which the DACs lag the line counter.
pub(super) const LATENCY: i32 = 27;
/// BT.656: the bytes of 720 pixels.
pub(super) const ACTIVE_CLOCKS: i32 = 1440;
/// Datasheet, "Line 21 coding".
pub(super) const CAPTION_LINES: [i32; 2] = [21, 284];

#[derive(Debug, PartialEq, Eq)]
pub(super) struct Format {
    pub(super) standard: Standard,
    pub(super) lines: Lines,
    /// BT.601: clocks in a line.
    pub(super) line: i32,
    /// BT.601: clocks from 0H to the first Cb.
    pub(super) first: i32,
    /// The edge shaper's rate for sync and blanking: the datasheet's 145 or 245 ns.
    pub(super) rate: i16,
    pub(super) sync_at: i32,
    /// Clocks in an equalising pulse: 2.3 or 2.35 us.
    equalising: i32,
    /// Codes from blanking to the sync tip (datasheet, "DC characteristics DACs").
    pub(super) depth: i16,
    /// Gives a picture from 9.26 or 10.41 us, and a front porch of 1.52 us.
    pub(super) picture: Range<i32>,
    /// Gives a burst of 9 or 10 cycles from 5.32 or 5.6 us.
    pub(super) burst: Range<i32>,
    /// Twice the burst's peak on each axis that carries it, in codes.
    pub(super) burst_size: i16,
    /// The gains of luma, Cb and Cr, in 256ths.
    pub(super) gains: [i16; 3],
    /// The angle that makes SC/H zero at the DAC.
    pub(super) offset: i16,
    /// The angle that puts the DAC's subcarrier in phase with REFSQ.
    pub(super) lead: i16,
    /// Chosen, as on the VP5311: with HSOFF at 0, HSYNC falls this many pixels before the first Cb.
    pub(super) hsync_pixels: i32,
}

pub(super) const NTSC: Format = Format {
    standard: Standard::NtscJ,
    lines: Lines::L525,
    line: 1716,
    first: 244,
    rate: 78,
    sync_at: 20,
    equalising: 62,
    depth: 114,
    picture: 267..1692,
    burst: 159..159 + 68,
    burst_size: 114,
    gains: [333, 325, 459],
    offset: 365,
    lead: 783,
    hsync_pixels: 126,
};

pub(super) const NTSC_SETUP: Format = Format { standard: Standard::NtscM, gains: [309, 301, 425], ..NTSC };

pub(super) const PAL: Format = Format {
    standard: Standard::Pal,
    lines: Lines::L625,
    line: 1728,
    first: 264,
    rate: 46,
    sync_at: 17,
    equalising: 63,
    depth: 120,
    picture: 295..1701,
    burst: 166..166 + 61,
    burst_size: 85,
    gains: [327, 320, 451],
    offset: 1288,
    lead: 1318,
    hsync_pixels: 137,
};

pub(super) const PAL_NC: Format =
    Format { standard: Standard::PalNc, burst: 166..166 + 68, offset: 566, lead: 984, ..PAL };

impl Format {
    pub(super) fn is_ntsc(&self) -> bool {
        self.lines == Lines::L525
    }

    pub(super) fn half(&self) -> i32 {
        self.line / 2
    }

    /// Frames in the colour sequence.
    pub(super) fn frames(&self) -> i32 {
        if self.is_ntsc() { 2 } else { 4 }
    }

    pub(super) fn width(&self, pulse: Pulse) -> i32 {
        /// 4.7 us
        const LINE_SYNC: i32 = 127;
        match pulse {
            Pulse::None => 0,
            Pulse::LineSync => LINE_SYNC,
            Pulse::Equalising => self.equalising,
            Pulse::Broad => self.half() - LINE_SYNC,
        }
    }

    /// Datasheet, "Video blanking".
    pub(super) fn is_blanked(&self, line: i32) -> bool {
        if self.is_ntsc() { matches!(line, 1..=9 | 264..=272) } else { matches!(line, 1..=5 | 311..=318 | 624..) }
    }

    /// Whether the line's second half is blanked.
    pub(super) fn is_short(&self, line: i32) -> bool {
        line == if self.is_ntsc() { 263 } else { 623 }
    }

    /// Whether the line is picture from end to end. On NTSC, these are the datasheet's lines with a pedestal.
    pub(super) fn is_full(&self, line: i32) -> bool {
        if self.is_ntsc() { matches!(line, 23..=262 | 286..=525) } else { matches!(line, 24..=310 | 336..=622) }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn gains_and_angles_follow_their_recipes() {
        let formats = [
            (NTSC, 285.0, 227.5, 21.286),
            (NTSC_SETUP, 264.0, 227.5, 21.286),
            (PAL, 280.0, 283.7516, 20.529),
            (PAL_NC, 280.0, 229.2516, 20.529),
        ];
        for (format, span, cycles, delay) in formats {
            let chroma = 16.0 / 14.0 * 512.0 / 511.0 / 224.0;
            let gains: [f64; 3] = [1.0 / 219.0, chroma * 0.492111 * 1.772, chroma * 0.877283 * 1.402];
            assert_eq!(format.gains, gains.map(|gain| (256.0 * span * gain).round() as i16));
            let angle =
                |clocks: f64| ((-2048.0 * cycles / f64::from(format.line) * clocks).round() as i16).rem_euclid(2048);
            assert_eq!([format.offset, format.lead], [angle(delay), angle(delay + 6.0)]);
        }
    }
}
