//! The generator of the source's HSYNC and VSYNC (datasheets, "CRTC").

use super::lines::LAST_CLOCK;
use super::pins::{HSYNC_OE, HSYNC_OUT, VSYNC_OE, VSYNC_OUT};
use super::settings::InputSettings;

/// Chosen: the pulses' lengths, in pixels and in half lines.
const HSYNC_PIXELS: i32 = 32;
const VSYNC_HALVES: i32 = 6;

#[derive(Clone, Copy, Debug)]
pub(super) struct Syncs {
    column: i32,
    row: i32,
    /// Its bits of the output word.
    pub pins: u64,
}

impl Default for Syncs {
    fn default() -> Self {
        Self { column: 0, row: 0, pins: HSYNC_OUT.mask() | VSYNC_OUT.mask() }
    }
}

impl Syncs {
    fn next_pins(&self, settings: &InputSettings) -> u64 {
        let place = 2 * self.row + i32::from(self.column >= settings.total() >> 1);
        let second_field = settings.interlaced && (0..VSYNC_HALVES).contains(&(place - settings.vtotal));
        HSYNC_OUT.put(((self.column < HSYNC_PIXELS * settings.m) == settings.hsp).into())
            | VSYNC_OUT.put(((place < VSYNC_HALVES || second_field) == settings.vsp).into())
            | HSYNC_OE.put(settings.hsyo.into())
            | VSYNC_OE.put(settings.vsyo.into())
    }

    pub(super) fn step(&mut self, hsync_edge: bool, settings: &InputSettings) {
        self.pins = self.next_pins(settings);
        if if settings.hsyo { self.column >= settings.total() - 1 } else { hsync_edge } {
            self.column = 0;
            self.row = if self.row >= settings.vtotal - 1 { 0 } else { self.row + 1 };
        } else {
            self.count_on(1);
        }
    }

    /// The edges on which it only counts, if no HSYNC comes in.
    pub(super) fn quiet_edges(&self, settings: &InputSettings) -> i32 {
        if self.pins != self.next_pins(settings) {
            return 0;
        }
        let until = |column: i32| if column > self.column { column - self.column } else { i32::MAX };
        let wrap = if settings.hsyo { (settings.total() - 1 - self.column).max(0) } else { i32::MAX };
        let middle = if settings.interlaced { until(settings.total() >> 1) } else { i32::MAX };
        until(HSYNC_PIXELS * settings.m).min(middle).min(wrap)
    }

    pub(super) fn count_on(&mut self, edges: i32) {
        self.column = (self.column + edges).min(LAST_CLOCK);
    }
}
