//! The raster counters, and their lock to BT.656 codes or to HSYNC and VSYNC. RTL: `u_timing`.

use std::ops::Range;

use super::format::{ACTIVE_CLOCKS, Format, LATENCY};
use super::port::{HSYNC, PALID, VSYNC};
use super::settings::{Settings, SyncMode};
use super::span::{Line, Span};
use crate::blocks::bt656::{TimingCode, eav, is_eav};
use crate::blocks::field_structure::{Pulse, is_inverted};
use crate::blocks::trace::{SPAN, Trace, find};
use crate::description::Position;

/// The V switch is taken during sync, well before the burst.
const SWITCH_AT: i32 = 128;
/// A VSYNC pulse this far from HSYNC, over a quarter line either way, marks the second field.
const FAR_FROM_HSYNC: Range<i32> = 432..1296;

/// What the source signals at one edge.
#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Cue {
    eav: Option<TimingCode>,
    hsync_fell: bool,
    /// VSYNC's new level, if its change marks a field.
    vsync: Option<bool>,
}

/// The line counter when an EAV that is on time has all arrived.
fn eav_due(format: &Format) -> i32 {
    format.first + ACTIVE_CLOCKS + 2
}

/// The first edge of `span` at which the source signals anything, but for an EAV that is on time.
#[inline(always)]
pub(super) fn find_cue(settings: &Settings, pd: &Trace, pins: &Trace, span: &Span) -> Option<(usize, Cue)> {
    match settings.sync {
        SyncMode::Master => None,
        SyncMode::Codes => {
            let (h, due) = (span.clocks(), eav_due(settings.format) as i16);
            let edge = find(span.len, |i| pd.ago(3)[i] == 0xFF, |i| is_eav(pd, i) && h[i] != due)?;
            Some((edge, Cue { eav: eav(pd, edge), ..Cue::default() }))
        }
        SyncMode::Slave => {
            let (hs, hs_was) = (pins.ago(settings.slave.delay), pins.ago(settings.slave.delay + 1));
            let (vs, vs_was) = (pins.ago(0), pins.ago(1));
            let either_way = -i16::from(settings.slave.level);
            let hsync_fell = |i: usize| hs_was[i] & !hs[i] & HSYNC != 0;
            let vsync_moved = |i: usize| (vs_was[i] ^ vs[i]) & (vs_was[i] | either_way) & VSYNC != 0;
            let edge = find(span.len, |i| hsync_fell(i) | vsync_moved(i), |_| true)?;
            let vsync = vsync_moved(edge).then_some(vs[edge] & VSYNC != 0);
            Some((edge, Cue { eav: None, hsync_fell: hsync_fell(edge), vsync }))
        }
    }
}

#[derive(Clone, Debug)]
pub(super) struct Timing {
    pub(super) h: i32,
    pub(super) line: Line,
    /// The line before, which the DACs show for the first clocks of this one.
    previous: Line,
    /// The number that the source has asked the next line to have.
    jump: Option<i32>,
    second_field: bool,
    /// The V bit for the next line, and for this one.
    v_bit: bool,
    v_blank: bool,
    inverted: bool,
}

impl Default for Timing {
    /// Datasheet, "Master reset": line 64. Chosen: of the last frame, so that a colour sequence soon begins.
    fn default() -> Self {
        Self {
            h: 0,
            line: Line { frame: 3, number: 64 },
            previous: Line { frame: 3, number: 63 },
            jump: None,
            second_field: false,
            v_bit: false,
            v_blank: false,
            inverted: false,
        }
    }
}

impl Timing {
    /// The longest span that can start now: it ends with the line, or before a pulse that starts in mid-line.
    #[inline(always)]
    pub(super) fn next_span(&self, format: &Format) -> Span {
        let two_pulses = format.lines.pulse(2 * self.line.number - 1) != Pulse::None;
        let limit = if two_pulses && self.h < format.half() { format.half() } else { format.line };
        Span {
            len: ((limit - self.h).max(1) as usize).min(SPAN),
            h: self.h,
            line: self.line,
            v_blank: self.v_blank,
            inverted: [self.inverted; 2],
            switch_after: SWITCH_AT as i16,
            next_line: None,
        }
    }

    /// Moves through `span`, whose last edge alone may have a cue, and notes in it what happens on the way.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &mut Span, settings: &Settings, pd: &Trace, pins: &Trace, cue: Cue) {
        if let Some(edge) = span.edges(SWITCH_AT..SWITCH_AT + 1).next() {
            let own = is_inverted(self.line.frame, self.line.number);
            let asked = if settings.paliden { pins.ago(1)[edge] & PALID != 0 } else { own };
            self.inverted = asked && !settings.format.is_ntsc();
            span.inverted[1] = self.inverted;
        }
        let due = eav_due(settings.format);
        let on_time = span.edges_if(settings.sync == SyncMode::Codes, due..due + 1).find_map(|edge| eav(pd, edge));
        for code in on_time.into_iter().chain(cue.eav) {
            self.follow_code(settings.format, code);
        }
        self.h += span.len as i32 - 1;
        if let Some(high) = cue.vsync {
            self.follow_vsync(settings, high);
        }
        if self.count(settings, cue) {
            self.end_line(settings.format);
            span.next_line = Some(self.line);
        }
    }

    fn follow_code(&mut self, format: &Format, code: TimingCode) {
        if code.second_field != self.second_field {
            self.jump = Some(format.lines.field_starts()[usize::from(code.second_field)]);
        }
        (self.second_field, self.v_bit) = (code.second_field, code.vertical_blanking);
    }

    fn follow_vsync(&mut self, settings: &Settings, high: bool) {
        let slave = settings.slave;
        let mid_line = !slave.level && FAR_FROM_HSYNC.contains(&(self.h - slave.clock).abs());
        let field = (if slave.level { high } else { mid_line }) != slave.swap;
        let begun = mid_line || self.h < settings.format.half();
        self.jump = Some(settings.format.lines.field_starts()[usize::from(field)] + i32::from(begun));
    }

    /// Steps `h`, and says whether the line has ended.
    fn count(&mut self, settings: &Settings, cue: Cue) -> bool {
        let format = settings.format;
        let (next, ended) = if cue.hsync_fell {
            (settings.slave.clock, self.h >= settings.slave.clock + format.half())
        } else if cue.eav.is_some() {
            (eav_due(format) + 1, false)
        } else if self.h >= format.line - 1 {
            (0, true)
        } else {
            (self.h + 1, false)
        };
        self.h = next;
        ended
    }

    fn end_line(&mut self, format: &Format) {
        let counted = if self.line.number >= format.lines.count() { 1 } else { self.line.number + 1 };
        let number = self.jump.take().unwrap_or(counted);
        self.previous = self.line;
        self.line = Line { frame: (self.line.frame + i32::from(number == 1)) % 4, number };
        self.v_blank = std::mem::take(&mut self.v_bit);
    }

    /// Where the DACs will be after the next edge.
    pub(super) fn position(&self, format: &Format) -> Position {
        let clock = self.h + 1 - LATENCY;
        let (line, clock) = if clock < 0 { (self.previous, clock + format.line) } else { (self.line, clock) };
        let clock = clock.min(format.line - 1);
        Position {
            frame: (line.frame % format.frames()) as u32,
            line: line.number.min(format.lines.count()) as u32,
            clock: clock as u32,
            remaining: (format.line - clock) as u32,
        }
    }
}
