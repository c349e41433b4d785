//! The TV raster, which runs free and is pulled into place by the input's frame event, and the subcarrier's phase.

use super::settings::LineSettings;
use crate::description::{Position, Scan};

/// The count at which the DACs take the sample for 0H.
pub(super) const ZERO_H: i32 = 20;
/// The count at which the frame event is due, and how far out it may be.
const EVENT_AT: i32 = 32;
const TOLERANCE: i32 = 16;
/// A place in the ring has 4 bits of slot and 11 of fraction.
pub(super) const FRACTION_BITS: i32 = 11;
const PLACES: i32 = 1 << 15;

#[derive(Clone, Copy, Debug)]
pub(super) struct Raster {
    pub h: i32,
    pub line: i32,
    pub frame: i32,
    /// Whether this line has run from its start.
    pub valid: bool,
    /// The places in the ring of the next scaled line, and of the one on show.
    next: i32,
    pub centre: i32,
    /// The subcarrier's phase and step, in 2^-32 of a turn.
    pub phase: u32,
    pub step: u32,
}

impl Default for Raster {
    fn default() -> Self {
        Self { h: 0, line: 1, frame: 0, valid: false, next: 0, centre: 0, phase: 0, step: 0 }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Move {
    Count,
    End,
    Jump,
}

/// The half line, or the line of a progressive raster, on which the frame event belongs.
fn goal(settings: &LineSettings) -> i32 {
    settings
        .vertical_offset()
        .rem_euclid(settings.frame_halves() * if settings.scan == Scan::Interlaced { 2 } else { 1 })
}

impl Raster {
    fn is_placed(&self, settings: &LineSettings) -> bool {
        let upper = i32::from(!settings.progressive() && self.h >= settings.half);
        let place = if settings.progressive() { self.line - 1 } else { 2 * (self.line - 1) + upper };
        let (goal, halves) = (goal(settings), settings.frame_halves());
        let either_field = settings.scan == Scan::Interlaced && !settings.interlaced;
        (place == goal || either_field && place == (goal + halves) % (2 * halves))
            && (EVENT_AT - TOLERANCE..EVENT_AT + TOLERANCE).contains(&(self.h - upper * settings.half))
    }

    /// One edge. `event` brings the slot of an input frame's first line.
    pub(super) fn step(&mut self, event: Option<u8>, settings: &LineSettings) -> Move {
        let (h, next) = (self.h, self.next);
        let jump = event.is_some() && !self.is_placed(settings);
        let end = !jump && h >= 2 * settings.half - 1;
        if let Some(origin) = event {
            self.next = ((i32::from(origin) << FRACTION_BITS) + settings.vstep()) % PLACES;
        } else if end || !settings.progressive() && h == settings.half - 1 {
            self.next = (next + settings.vstep()) % PLACES;
        }
        self.count_on(1);
        if jump {
            // The next frame starts a colour sequence, which keeps the wait for one short.
            let line = 1 + goal(settings) / if settings.progressive() { 1 } else { 2 };
            (self.h, self.line, self.frame, self.valid) = (EVENT_AT + 1, line, 3, false);
            Move::Jump
        } else if end {
            (self.h, self.valid, self.centre) = (0, true, next);
            self.next_line(settings);
            Move::End
        } else {
            Move::Count
        }
    }

    fn next_line(&mut self, settings: &LineSettings) {
        (self.line, self.frame) = match self.line >= settings.frame_lines() {
            _ if settings.stopped => (1, 0),
            true => (1, (self.frame + 1) % 4),
            false => (self.line + 1, self.frame),
        };
        let restart = match (settings.dot_crawl, settings.ntsc) {
            (true, _) => self.line == 1,
            (false, true) => !self.is_even(settings),
            (false, false) => (self.line, self.frame) == (1, 0),
        };
        if restart {
            self.phase = 0;
        }
    }

    /// Whether this line is an even one of the colour sequence.
    pub(super) fn is_even(&self, settings: &LineSettings) -> bool {
        (self.line + if settings.scan == Scan::NonInterlaced { 0 } else { self.frame }) % 2 == 0
    }

    /// The edges on which it only counts, if no event comes.
    pub(super) fn quiet_edges(&self, settings: &LineSettings) -> i32 {
        (if self.h < settings.half { 1 } else { 2 }) * settings.half - 1 - self.h
    }

    pub(super) fn count_on(&mut self, edges: i32) {
        self.h += edges;
        self.phase = self.phase.wrapping_add(self.step.wrapping_mul(edges as u32));
    }

    pub(super) fn position(&self, settings: &LineSettings) -> Position {
        let clocks = 2 * settings.half;
        let (frame, line, clock) = match (self.h >= ZERO_H, self.line) {
            (true, line) => (self.frame, line, self.h - ZERO_H),
            (false, 1) => ((self.frame + 3) % 4, settings.frame_lines(), self.h - ZERO_H + clocks),
            (false, line) => (self.frame, line - 1, self.h - ZERO_H + clocks),
        };
        // The bench's frames have two fields, even without interlace.
        let (frame, line) = match settings.scan {
            Scan::NonInterlaced => (frame / 2, line + frame % 2 * settings.frame_lines()),
            _ => (frame, line),
        };
        Position { frame: frame as u32, line: line as u32, clock: clock as u32, remaining: (clocks - clock) as u32 }
    }
}
