//! How the board's source and the chip keep in step through HSYNC, VSYNC and FC.

use super::pins::{FC_OUT, HSYNC, HSYNC_OUT, VSYNC, VSYNC_OUT};
use super::port::HSYNC_CLOCKS;
use super::settings::{Settings, SlaveControl};
use crate::board::raster::Raster;

/// Chosen: the source's VSYNC pulse lasts five half lines.
const VSYNC_HALVES: i32 = 5;

/// H/V slave mode: sets the sync pins of `words`, which lie in one line from `at`, so that the picture stays in place.
#[inline(always)]
pub(super) fn drive(slave: SlaveControl, at: Raster, words: &mut [u64]) {
    let (line, half) = (at.line_clocks(), at.line_clocks() / 2);
    // The chip takes a sync in the second half of a line to announce the next line.
    let offset = (slave.clock - slave.delay as i32 + half - 1).rem_euclid(line) - half + 1;
    let starts = at.lines.field_starts().map(|start| (start - 1) * line + offset);
    let vsync = if slave.level {
        [starts[0]..starts[1], 0..0]
    } else {
        let mid_line = [slave.swap, !slave.swap].map(|late| i32::from(late) * half);
        [0, 1].map(|field| starts[field] + mid_line[field]).map(|start| start..start + VSYNC_HALVES * half)
    };

    let resting = HSYNC.mask() | if slave.level && slave.swap { 0 } else { VSYNC.mask() };
    for word in words.iter_mut() {
        *word |= resting;
    }
    for start in [offset, offset + line] {
        toggle(words, HSYNC.mask(), at.clock, start..start + HSYNC_CLOCKS);
    }
    for window in vsync {
        for frames in [0, 1] {
            toggle(words, VSYNC.mask(), at.clocks_into_frame() - frames * at.frame_clocks(), window.clone());
        }
    }
}

#[inline(always)]
fn toggle(words: &mut [u64], pin: u64, first: i32, window: std::ops::Range<i32>) {
    let edges = crate::blocks::trace::edges_in(window, first, words.len());
    for word in &mut words[edges] {
        *word ^= pin;
    }
}

/// Master mode: where the source must be, given the pins that have just `fallen` in the chip's `outputs`.
pub(super) fn follow(settings: &Settings, mut at: Raster, outputs: u64, fallen: u64) -> Raster {
    let format = settings.format;
    if HSYNC_OUT.get(fallen) != 0 {
        let clock = format.first - 2 * (format.hsync_pixels - settings.hsoff);
        at = at.after((clock - at.clock + format.half()).rem_euclid(format.line) - format.half());
    }
    if VSYNC_OUT.get(fallen) != 0 {
        let field = FC_OUT.get(outputs) as i32;
        (at.frame, at.line) = (field / 2, format.lines.field_starts()[field as usize % 2]);
    }
    at
}
