//! A run of edges over which the line counter only counts, and the gates that follow from it. RTL: `u_timing`.

use std::ops::Range;

use super::format::{CAPTION_LINES, Format, LATENCY};
use super::settings::{Settings, SyncMode};
use crate::blocks::field_structure::Pulse;
use crate::blocks::trace::{Lanes, counting, edges_in};

/// A line of the colour sequence.
#[derive(Clone, Copy, Debug)]
pub(super) struct Line {
    /// 0 to 3, even on NTSC.
    pub(super) frame: i32,
    pub(super) number: i32,
}

/// No register field changes during a span, and it lies in one line, with at most one sync pulse.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) len: usize,
    /// The line counter at the first edge.
    pub(super) h: i32,
    pub(super) line: Line,
    /// Whether the source's V bit blanks the line.
    pub(super) v_blank: bool,
    /// The V switch while the line counter is at most `switch_after`, and once it is past that.
    pub(super) inverted: [bool; 2],
    pub(super) switch_after: i16,
    /// The line that begins, if the last edge ends this one.
    pub(super) next_line: Option<Line>,
}

/// The clocks by which CLAMP follows the burst gate, to line up with the burst at the DAC.
const CLAMP_DELAY: i32 = 11;
/// Datasheet, "Teletext": 360 bits last 1402 clocks.
const TELETEXT_REQUEST: Range<i32> = 288..288 + 1402;
const FIRST_TELETEXT_LINES: [i32; 2] = [6, 318];

impl Span {
    /// The line counter at each edge.
    #[inline(always)]
    pub(super) fn clocks(&self) -> &'static Lanes {
        counting(self.h as i16)
    }

    /// The edges at which the line counter is in `window`.
    #[inline(always)]
    pub(super) fn edges(&self, window: Range<i32>) -> Range<usize> {
        edges_in(window, self.h, self.len)
    }

    /// The same, or none unless `enabled`.
    #[inline(always)]
    pub(super) fn edges_if(&self, enabled: bool, window: Range<i32>) -> Range<usize> {
        if enabled { self.edges(window) } else { 0..0 }
    }

    /// The first edge at which the line counter is a multiple of four: that of a Cb byte.
    pub(super) fn first_cb(&self) -> usize {
        (-self.h & 3) as usize
    }

    /// The half line of the first edge, from 0 at the start of the frame.
    pub(super) fn half(&self, format: &Format) -> i32 {
        2 * (self.line.number - 1) + i32::from(self.h >= format.half())
    }

    pub(super) fn pulse(&self, format: &Format) -> Pulse {
        format.lines.pulse(self.half(format))
    }

    /// The field whose captions this line carries, and its characters.
    pub(super) fn caption(&self, settings: &Settings) -> Option<(usize, [u8; 2])> {
        let field = CAPTION_LINES.iter().position(|&line| line == self.line.number)?;
        Some((field, settings.captions[field]?))
    }

    pub(super) fn is_teletext(&self, settings: &Settings) -> bool {
        let field = usize::from(self.line.number >= FIRST_TELETEXT_LINES[1]);
        let bit = (self.line.number - FIRST_TELETEXT_LINES[field]) as u32;
        settings.teletext_lines[field].checked_shr(bit).is_some_and(|lines| lines & 1 != 0)
    }

    /// The half line's pulse, if it starts `delay` clocks into the half line.
    #[inline(always)]
    fn pulse_edges(&self, format: &Format, delay: i32) -> Range<usize> {
        let start = delay + self.half(format) % 2 * format.half();
        self.edges(start..start + format.width(self.pulse(format)))
    }

    #[inline(always)]
    pub(super) fn sync_gate(&self, format: &Format) -> Range<usize> {
        self.pulse_edges(format, format.sync_at)
    }

    #[inline(always)]
    pub(super) fn burst_gate(&self, settings: &Settings) -> Range<usize> {
        let format = settings.format;
        let has_burst = format.lines.has_burst(self.line.number, (!format.is_ntsc()).then_some(self.inverted[1]));
        self.edges_if(has_burst && !settings.burdis, format.burst.clone())
    }

    #[inline(always)]
    pub(super) fn picture_gate(&self, settings: &Settings) -> Range<usize> {
        let format = settings.format;
        let blank = format.is_blanked(self.line.number)
            || self.v_blank && settings.sync == SyncMode::Codes && !settings.vbitdis
            || self.caption(settings).is_some()
            || self.is_teletext(settings);
        let early = if format.is_short(self.line.number) { format.half() } else { 0 };
        self.edges_if(!blank, format.picture.start..format.picture.end - early)
    }

    /// The edges after which COMPSYNC is low.
    #[inline(always)]
    pub(super) fn compsync(&self, format: &Format) -> Range<usize> {
        self.pulse_edges(format, LATENCY - 1)
    }

    /// The edges after which CLAMP is high.
    #[inline(always)]
    pub(super) fn clamp(&self, settings: &Settings) -> Range<usize> {
        let Range { start, end } = settings.format.burst;
        let enabled = !settings.clmpdis && !settings.format.is_blanked(self.line.number);
        self.edges_if(enabled, start + CLAMP_DELAY..end + CLAMP_DELAY)
    }

    /// The edges after which TTXREQ is high.
    #[inline(always)]
    pub(super) fn ttxreq(&self, settings: &Settings) -> Range<usize> {
        let Range { start, end } = TELETEXT_REQUEST;
        self.edges_if(self.is_teletext(settings), start - settings.ttxdd..end - settings.ttxdd)
    }
}
