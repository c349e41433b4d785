//! The TV raster, and the gates that follow from it. RTL: `u_raster`.

use std::ops::Range;

use super::input::{Cue, LOCK_AT};
use super::settings::Settings;
use crate::blocks::field_structure::Pulse;
use crate::blocks::trace::edges_in;
use crate::description::Position;

/// The count while the middle of the sync edge is on the DAC pins.
const ZERO_H: i32 = 21;
/// The count at which the subcarrier's phase is that of 0H.
const ORIGIN: i32 = ZERO_H - 8;
/// Clocks by which the reader's start, and the gates of picture and burst, come before their place in the line.
const READER_LEAD: i32 = 31;
const PICTURE_LEAD: i32 = 3;
const BURST_LEAD: i32 = 2;
/// Clocks by which the caption waveform's start comes after its place.
const CAPTION_LAG: i32 = 15;
/// Chosen: clocks between the end of sync or burst and the picture, so that their edges do not overlap.
const CLEARANCE: i32 = 16;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Raster {
    pub(super) h: i32,
    /// From 0, where the first field's vertical sync starts.
    pub(super) line: i32,
    pub(super) frame: i32,
    /// Whether the next edge is the one on which a master's input frame must start.
    pub(super) near: bool,
}

/// A run of edges in one line, with at most one sync pulse, during which no register field changes.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) len: usize,
    /// The raster at the first edge.
    pub(super) at: Raster,
    /// The line's place in its field: in lines, and in half lines.
    pub(super) row: i32,
    after: i32,
    /// The field whose captions the line carries, and their bytes.
    pub(super) caption: Option<(usize, u16)>,
    pub(super) inverted: bool,
}

/// The first line that starts in the second field.
fn split(settings: &Settings) -> i32 {
    (settings.shape.halves + 1) / 2
}

impl Raster {
    /// The pulse of one half of this line.
    #[inline(always)]
    fn pulse(self, settings: &Settings, second_half: bool) -> Pulse {
        let (half, halves) = (2 * self.line + i32::from(second_half), settings.shape.halves);
        settings.shape.pulse(if half >= halves { half - halves } else { half }, !second_half)
    }

    /// The count that sets `near`, if a field ends in this line or with it.
    #[inline(always)]
    fn near_at(self, settings: &Settings) -> Option<i32> {
        let turn = self.line + 1 == split(settings);
        let end = settings.h_clko >> i32::from(turn && settings.interlaced);
        (turn || self.line + 1 >= settings.shape.halves).then_some(end - (LOCK_AT + 3))
    }

    /// The number of the field that is about to start, if the next edge is the one to tell a master's input raster.
    #[inline(always)]
    pub(super) fn recall(self, settings: &Settings) -> Option<i32> {
        self.near.then(|| (2 * self.frame + if self.line + 1 == split(settings) { 1 } else { 2 }) & 7)
    }

    /// The longest span from here. Only its last edge can end the line, load the subcarrier, take caption bytes or set `near`.
    #[inline(always)]
    pub(super) fn next_span(self, settings: &Settings) -> Span {
        let lower = self.line >= split(settings);
        let row = self.line - if lower { split(settings) } else { 0 };
        let field = usize::from(lower && settings.interlaced);
        let caption = settings.captions[field].filter(|_| row == settings.caption_row()).map(|bytes| (field, bytes));
        let stops = [
            (self.pulse(settings, true) != Pulse::None).then_some(settings.h_clko / 2 - 1),
            (self.line == 0).then_some(ORIGIN),
            self.near_at(settings),
            self.near.then_some(self.h),
            caption.map(|_| Span::caption_take(settings)),
        ];
        let last = stops.into_iter().flatten().filter(|&h| h >= self.h).fold(self.h.max(settings.h_clko - 1), i32::min);
        Span {
            len: (last + 1 - self.h) as usize,
            at: self,
            row,
            after: 2 * self.line - if lower { settings.shape.halves } else { 0 },
            caption,
            inverted: settings.pal && (self.line + if settings.interlaced { self.frame } else { 0 }) & 1 != 0,
        }
    }

    /// Moves on by a span, whose last edge may lock the raster to a field of the input.
    #[inline(always)]
    pub(super) fn run(&mut self, len: usize, settings: &Settings, lock: Option<(Cue, i32)>) {
        let (h, line, frame) = (self.h + len as i32, self.line, self.frame);
        let near = self.near_at(settings) == Some(h - 1);
        let (h, line, frame) = match lock {
            Some((Cue::Reset, _)) => (0, 0, 0),
            Some((_, field)) if field & 1 == 0 => (0, 0, field >> 1),
            Some((cue, field)) if cue == Cue::Late || !settings.interlaced => (0, split(settings), field >> 1),
            Some((_, field)) => (settings.h_clko / 2, split(settings) - 1, field >> 1),
            None if h < settings.h_clko => (h, line, frame),
            None if line + 1 < settings.shape.halves => (0, line + 1, frame),
            None => (0, 0, (frame + 1) % 4),
        };
        *self = Self { h, line, frame, near };
    }

    /// The field of the colour sequence, from 0.
    pub(super) fn field(self, settings: &Settings) -> u8 {
        let second = 2 * self.line + i32::from(self.h >= settings.h_clko / 2) >= settings.shape.halves;
        (2 * (self.frame % frames(settings)) + i32::from(second)) as u8
    }

    /// Where the DAC codes of the next edge lie.
    pub(super) fn position(self, settings: &Settings) -> Position {
        let (clocks, lines) = (settings.h_clko.max(1), settings.shape.halves);
        let since = self.h.min(clocks - 1) + 1 - ZERO_H;
        let line = self.line.min(lines - 1) + settings.shape.lines.field_starts()[0] - 1 + since.div_euclid(clocks);
        let clock = since.rem_euclid(clocks);
        Position {
            frame: (self.frame + line.div_euclid(lines)).rem_euclid(frames(settings)) as u32,
            line: line.rem_euclid(lines) as u32 + 1,
            clock: clock as u32,
            remaining: (clocks - clock) as u32,
        }
    }
}

/// Frames in a colour sequence.
pub(super) fn frames(settings: &Settings) -> i32 {
    if settings.pal { 4 } else { 2 }
}

impl Span {
    /// The edges at which the count is in `window`, or none unless `enabled`.
    #[inline(always)]
    fn edges(&self, enabled: bool, window: Range<i32>) -> Range<usize> {
        if enabled { edges_in(window, self.at.h, self.len) } else { 0..0 }
    }

    #[inline(always)]
    fn ends_at(&self, h: i32) -> bool {
        self.at.h + self.len as i32 == h + 1
    }

    /// The counts of the sync pulse in this span's half of the line.
    #[inline(always)]
    fn pulse(&self, settings: &Settings) -> Range<i32> {
        let half = settings.h_clko / 2;
        let (start, end) = if self.at.h >= half { (half, i32::MAX) } else { (0, half) };
        let width = match self.at.pulse(settings, self.at.h >= half) {
            Pulse::None => 0,
            Pulse::LineSync => settings.hsync_width,
            Pulse::Equalising => settings.hsync_width / 2,
            Pulse::Broad => half - settings.hsync_width,
        };
        start..end.min(start + width)
    }

    #[inline(always)]
    pub(super) fn sync_gate(&self, settings: &Settings) -> Range<usize> {
        self.edges(true, self.pulse(settings))
    }

    #[inline(always)]
    pub(super) fn burst_gate(&self, settings: &Settings) -> Range<usize> {
        let has_burst = settings.shape.has_burst(self.after, settings.pal.then_some(self.inverted));
        let (sync, start) = (self.pulse(settings), settings.burst_begin - BURST_LEAD);
        let start = if sync.is_empty() { start } else { start.max(sync.end) };
        self.edges(has_burst, start..settings.burst_end - BURST_LEAD)
    }

    #[inline(always)]
    pub(super) fn picture_gate(&self, settings: &Settings) -> Range<usize> {
        let (group, before) = (settings.shape.group, settings.shape.halves - self.after);
        // Chosen: the front porch is never under 3/128 of a line, which is 1.5 us.
        let end = (settings.h_clko >> i32::from(before == group + 1)) - ((3 * settings.h_clko + 64) >> 7);
        let open = settings.picture_start.max(settings.burst_end.max(settings.hsync_width) + CLEARANCE);
        let close = end.min(settings.picture_start + 2 * settings.h_active);
        let lit = settings.is_shown(self.row) && self.caption.is_none() && self.after >= 2 * group && before > group;
        self.edges(lit, open - PICTURE_LEAD..close - PICTURE_LEAD)
    }

    /// The edge on which the FIFO's reader starts a line.
    #[inline(always)]
    pub(super) fn begin(&self, settings: &Settings) -> Option<usize> {
        let h = (settings.picture_start - READER_LEAD).max(0);
        self.edges(settings.is_shown(self.row), h..h + 1).next()
    }

    #[inline(always)]
    pub(super) fn caption_gate(&self, settings: &Settings) -> Range<usize> {
        self.edges(self.caption.is_some(), settings.ccr_start + CAPTION_LAG..i32::MAX)
    }

    /// Eight bits into the waveform, which is just after the run-in (datasheet, table 2-3).
    fn caption_take(settings: &Settings) -> i32 {
        settings.ccr_start + CAPTION_LAG + settings.h_clko / 4
    }

    /// The field and bytes that the last edge takes.
    #[inline(always)]
    pub(super) fn taken_caption(&self, settings: &Settings) -> Option<(usize, u16)> {
        self.caption.filter(|_| self.ends_at(Self::caption_take(settings)))
    }

    /// Whether the last edge is the one on which the subcarrier may be reset.
    #[inline(always)]
    pub(super) fn ends_at_origin(&self) -> bool {
        self.at.line == 0 && self.ends_at(ORIGIN)
    }
}
