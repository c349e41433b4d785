//! A run of edges over which the video path sees nothing change but its counters, and the gates that follow from it.

use std::ops::Range;

use super::control::Settings;
use super::format::{Format, Levels};
use super::raster::Place;
use crate::blocks::trace::edges_in;

/// Which bank of the line store does what during this TV line.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(super) struct Turn {
    /// The bank that is read.
    pub(super) front: bool,
    /// Sixteenths of the VGA line that had passed when the TV line started.
    pub(super) fraction: i16,
    /// The other bank waits for a VGA line to start, or is taking it.
    armed: bool,
    pub(super) writing: bool,
}

impl Turn {
    #[inline(always)]
    pub(super) fn step(&mut self, format: &Format, place: Place, x: i16, line_start: bool) {
        if place.clock == 0 && place.is_first_half() {
            let fraction = ((x * format.reciprocal) >> 10).min(15);
            *self = Self { front: !self.front, fraction, armed: true, writing: false };
        } else if line_start {
            (self.armed, self.writing) = (false, self.armed);
        }
    }
}

/// What the video path reads on an edge.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct View {
    pub(super) settings: Settings,
    /// The clock in the VGA line.
    pub(super) x: i16,
    pub(super) cleared: bool,
    pub(super) place: Place,
    pub(super) turn: Turn,
}

impl View {
    /// The view after `edges` on which the counters only count.
    #[inline(always)]
    pub(super) fn later(self, edges: i16) -> Self {
        Self { x: self.x + edges, place: Place { clock: self.place.clock + edges, ..self.place }, ..self }
    }
}

/// It lies in one VGA line and in one half of a TV line.
#[derive(Clone, Copy, Debug)]
pub(super) struct Span {
    pub(super) len: usize,
    /// At the first edge.
    pub(super) view: View,
    pub(super) h: i16,
    /// The subcarrier's increment before the edge `retuned`, and from it on. A span is shorter than the tracker's window.
    pub(super) increments: [u32; 2],
    pub(super) retuned: usize,
    pub(super) format: &'static Format,
    pub(super) levels: &'static Levels,
}

impl Span {
    #[inline(always)]
    pub(super) fn new(view: View, len: usize, increments: [u32; 2], retuned: usize) -> Self {
        let format = Format::of(view.settings.mode);
        Self {
            len,
            view,
            h: view.place.h(format),
            increments,
            retuned: retuned.min(len),
            format,
            levels: format.levels(view.settings.eia),
        }
    }

    /// The edges at which the clock in the half line is in `from..to`, or none unless `enabled`.
    #[inline(always)]
    fn gate(&self, enabled: bool, from: i16, to: i16) -> Range<usize> {
        if enabled { edges_in(from.into()..to.into(), self.view.place.clock.into(), self.len) } else { 0..0 }
    }

    #[inline(always)]
    pub(super) fn sync_gate(&self) -> Range<usize> {
        self.gate(true, 0, self.format.pulse_width(self.view.place.half))
    }

    #[inline(always)]
    pub(super) fn burst_gate(&self) -> Range<usize> {
        let (place, format) = (self.view.place, self.format);
        let enabled = place.is_first_half() && format.lines.has_burst(place.line(), place.inverted(format));
        self.gate(enabled, format.burst_at, format.burst_at + format.burst_clocks)
    }

    #[inline(always)]
    pub(super) fn picture_gate(&self) -> Range<usize> {
        let (place, format) = (self.view.place, self.format);
        let goes_on = place.is_first_half() && format.is_lit(place.half + 1);
        let from = if place.is_first_half() { format.open } else { 0 };
        self.gate(format.is_lit(place.half), from, if goes_on { i16::MAX } else { format.half - format.porch })
    }
}
