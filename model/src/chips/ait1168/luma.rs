//! Luma: interpolation, blanking, gain, pedestal and sync. RTL: `u_luma`.

use super::format::NTSC_J;
use super::span::Span;
use crate::blocks::filter::between;
use crate::blocks::fixed::multiply;
use crate::blocks::trace::{Trace, cycling, select};

/// The interpolator's centre tap, which lines luma up with chroma.
const CENTRE: usize = 17;

#[derive(Clone, Debug)]
pub(super) struct Luma {
    /// In eighths of an input step.
    pub(super) filtered: Trace,
    /// From here on, in sixteenths of a DAC code.
    scaled: Trace,
    sync: Trace,
    /// With a half added, so that the DACs round.
    pub(super) level: Trace,
}

impl Default for Luma {
    /// `filtered` and `level` have no reset. They take what the empty filter gives, and NTSC's blanking.
    fn default() -> Self {
        let (scaled, sync) = Default::default();
        Self { filtered: Trace::reset_to(8 * 128), scaled, sync, level: Trace::reset_to(16 * NTSC_J.blanking + 8) }
    }
}

impl Luma {
    /// `picture` and `sync` are envelopes.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, sample: &Trace, picture: &Trace, sync: &Trace) {
        let (len, levels, h) = (span.len, span.levels, cycling(span.h));
        let (on, between) = (sample.ago(CENTRE), between(sample, CENTRE));
        self.filtered.drive(
            len,
            #[inline(always)]
            |i| 8 * 128 + select(h(i) & 1 == 0, 8 * on[i], between(i)),
        );
        // The RTL's `gated_q` reads no field, so it needs no trace.
        let (filtered, picture, gain, pedestal) =
            (self.filtered.ago(1), picture.ago(1), levels.gains[0], levels.pedestal);
        self.scaled.drive(
            len,
            #[inline(always)]
            |i| {
                let gated = multiply::<7, 3>(filtered[i], picture[i]);
                4 * gated + multiply::<7, 3>(gated, gain) + ((pedestal * picture[i]) >> 3)
            },
        );
        self.sync.drive(len, |i| (levels.depth * sync.ago(0)[i]) >> 3);
        self.level.drive(len, |i| 16 * levels.blanking + 8 + self.scaled.ago(2)[i] - self.sync.ago(0)[i]);
    }
}
