//! Genlock: a phase-locked loop that correlates REFSQ with the oscillator over each line. RTL: `u_genlock`.
//!
//! Correlation also works on the 4 x reference, which a 27 MHz clock samples too slowly to count.

use super::port::{REFSQ, SCSYNC};
use super::settings::{PHASE_BITS, Settings};
use super::span::Span;
use crate::blocks::oscillator::ANGLE_MASK;
use crate::blocks::trace::{Trace, select};

/// Chosen: a line is out of lock if this many samples disagree, which a phase error of 20 degrees causes.
const MISS_LIMIT: i32 = 192;
/// SCSYNC is seen up to a clock, 59 degrees, after phase 0. This centres that range in the first quadrant.
const MARK_MARGIN: i16 = 96;
/// Chosen: 12 bits of frequency trim, or 823 Hz either way.
const TRIM_LIMIT: i32 = 2048;

#[derive(Clone, Debug, Default)]
pub(super) struct Genlock {
    /// The angle that REFSQ should have.
    probe: Trace,
    /// Grows with REFSQ's lead: 0.84 × 2^20 a line for each turn.
    pub(super) sum: i32,
    misses: i32,
    quadrant: i32,
    pub(super) trim: i32,
    pub(super) no_lock: bool,
}

impl Genlock {
    #[inline(always)]
    pub(super) fn idle(&mut self, len: usize) {
        self.probe.hold(len, 0);
        (self.sum, self.misses, self.quadrant, self.trim) = (0, 0, 0, 0);
    }

    /// Gathers the span's evidence. The edge that ends a line gives none.
    #[inline(always)]
    pub(super) fn compare(
        &mut self,
        span: &Span,
        settings: &Settings,
        angle: impl Fn(usize) -> i16,
        pins: &Trace,
        noise: &Trace,
    ) {
        let (noise, dither) = (noise.ago(0), settings.gendith);
        self.probe.drive(span.len, |i| (angle(i) + select(dither, (noise[i] & 3) - (noise[i] >> 2), 0)) & ANGLE_MASK);

        let len = span.len - usize::from(span.next_line.is_some());
        let (probe, now, before) = (&self.probe.ago(0)[..len], &pins.ago(1)[..len], &pins.ago(2)[..len]);
        let shift = if settings.fsc4sel { 1 } else { 3 };
        let (mut sum, mut misses) = (0, 0);
        for (&probe, &pins) in probe.iter().zip(now) {
            let (angle, high) = (probe >> shift & 0xFF, pins & REFSQ != 0);
            let slope = (2 * angle - 255).abs() - 128;
            sum += i32::from(select(high, slope, -slope));
            misses += i16::from(high != (angle < 128));
        }
        self.sum = (self.sum + sum) << 12 >> 12;
        self.misses = (self.misses + i32::from(misses)) % 2048;

        if settings.fsc4sel
            && let Some(mark) = (0..len).rfind(|&i| now[i] & !before[i] & SCSYNC != 0)
        {
            self.quadrant = i32::from((probe[mark] + MARK_MARGIN) & ANGLE_MASK) >> 9;
        }
    }

    /// Acts on a line's evidence, and gives the correction to the oscillator's phase. Chosen: 0.42 of the error goes to
    /// the phase and 0.09 to the frequency, which settles in about 30 lines.
    pub(super) fn end_line(&mut self, settings: &Settings) -> i32 {
        let error = if settings.fsc4sel { self.sum >> 2 } else { self.sum };
        let correction = 32 * error - (self.quadrant << (PHASE_BITS - 2));
        self.trim = (self.trim + ((error + 128) >> 8)).clamp(-TRIM_LIMIT, TRIM_LIMIT - 1);
        self.no_lock |= self.misses >= MISS_LIMIT || self.quadrant != 0;
        (self.sum, self.misses, self.quadrant) = (0, 0, 0);
        correction
    }
}
