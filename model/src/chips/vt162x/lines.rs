//! Line timing: finds each input line's first pixel and each frame's first line, and counts lines into the ring.

use super::capture::Capture;
use super::crossing::FromInput;
use super::pins::{DE, HSYNC, VSYNC};
use super::ring::{SLOTS, WINDOW};
use super::settings::{InputSettings, NO_FORMAT};
use super::store::ycbcr;
use crate::description::Pin;

/// Where the counters of clocks stop.
pub(super) const LAST_CLOCK: i32 = 8191;
/// The frame event waits for this many lines, so that the scaler has them.
pub(super) const LEAD_LINES: u8 = 3;

#[derive(Clone, Copy, Debug, Default)]
pub(super) struct Lines {
    pub at: i32,
    learned: i32,
    /// The F and V bits of the last timing code.
    code: (bool, bool),
    mark: bool,
    due: u8,
    wait: i32,
    /// Clocks until the line being stored is complete.
    left: i32,
    pub freed: u8,
    pub shared: FromInput,
}

/// One line ends and the next begins.
pub(super) struct Tick {
    /// The slot that the old line keeps, if there is room for it.
    pub kept: Option<u8>,
    pub complete: bool,
    /// Whether the new line has pixels.
    pub take: bool,
}

/// Whether a sync pin has just become active.
pub(super) fn leading_edge(capture: &Capture, pin: Pin, active: bool) -> bool {
    let is_active = |clocks| capture.sync(pin, clocks) == active;
    is_active(2) && !is_active(3)
}

/// F and V, if the last two pixels were an SAV.
fn timing_code(capture: &Capture, settings: &InputSettings) -> Option<(bool, bool)> {
    let bytes = |pixels: i32| {
        let (a, b) = capture.pixel((pixels * settings.m) as usize, settings.m);
        ycbcr(settings.format, a, b)
    };
    let (xy, zero) = bytes(1);
    (bytes(2) == (0, 0xFF) && zero == 0 && xy & 0x10 == 0).then_some((xy & 0x40 != 0, xy & 0x20 != 0))
}

impl Lines {
    /// The clock of the line on which it ticks.
    fn first_pixel(&self, settings: &InputSettings) -> Option<i32> {
        let first = if settings.dsen { self.learned } else { settings.m * settings.sav };
        (first != LAST_CLOCK && !settings.embedded()).then_some(first)
    }

    pub(super) fn step(&mut self, capture: &Capture, settings: &InputSettings) -> Option<Tick> {
        let de_edge = leading_edge(capture, DE, true);
        let at = if leading_edge(capture, HSYNC, settings.hsp) { 0 } else { self.at };
        let (tick, take, top) = if settings.embedded() {
            let (code, (was_f, was_v)) = (timing_code(capture, settings), self.code);
            self.code = code.unwrap_or(self.code);
            let (f, v) = self.code;
            (code.is_some(), !v, if settings.interlaced { f == settings.fsp && f != was_f } else { v && !was_v })
        } else {
            let quarter = settings.total() >> 2;
            let second = (quarter..settings.total() - quarter).contains(&at);
            let top = leading_edge(capture, VSYNC, settings.vsp) && (!settings.interlaced || second == settings.fsp);
            (self.first_pixel(settings) == Some(at), de_edge || !settings.dsen, top)
        };
        if de_edge {
            self.learned = at;
        }
        self.at = at;
        self.mark |= top;
        self.shared.framed ^= self.wait == 1;
        let complete = self.left == 0;
        self.count_on(1);
        tick.then(|| Tick { kept: self.tick(settings), complete, take: take && settings.format < NO_FORMAT })
    }

    fn tick(&mut self, settings: &InputSettings) -> Option<u8> {
        let old = self.shared.count;
        let room = (old + 1).wrapping_sub(self.freed) % SLOTS < WINDOW;
        self.shared.count = (old + u8::from(room)) % SLOTS;
        if !self.mark && self.due == 1 {
            self.shared.origin = self.shared.count.wrapping_sub(LEAD_LINES) % SLOTS;
            self.wait = settings.m * settings.lag;
        }
        self.due = if std::mem::take(&mut self.mark) { LEAD_LINES } else { self.due.saturating_sub(1) };
        self.left = settings.m * settings.words() + 8;
        room.then_some(old)
    }

    /// The edges on which it only counts, if the pins stay still.
    pub(super) fn quiet_edges(&self, settings: &InputSettings) -> i32 {
        let tick = self.first_pixel(settings).map(|first| first - self.at).filter(|&edges| edges >= 0);
        tick.unwrap_or(i32::MAX).min(if self.wait > 0 { self.wait - 1 } else { i32::MAX })
    }

    pub(super) fn count_on(&mut self, edges: i32) {
        self.at = (self.at + edges).min(LAST_CLOCK);
        self.wait = (self.wait - edges).max(0);
        self.left = (self.left - edges).max(0);
    }
}
