//! Chroma: low-passes, interpolation, blanking, gain, burst and the V switch. RTL: `u_chroma`.

use super::raster::Span;
use super::settings::Settings;
use crate::blocks::edge::Envelopes;
use crate::blocks::filter::boxcar;
use crate::blocks::fixed::scale;
use crate::blocks::trace::{Busy, Trace, drive_together, select};

/// Chosen: 768 codes, which leaves the modulator room for any burst.
const LIMIT: i16 = 12287;

/// Cb or Cr at the full clock rate.
#[derive(Clone, Debug, Default)]
pub(super) struct Channel {
    held: Trace,
    box4: Trace,
    /// In sixteenths of a DAC code.
    pub(super) scaled: Trace,
}

impl Channel {
    /// Runs a span for which `held` has been driven.
    #[inline(always)]
    fn run(&mut self, busy: Busy, picture: &Trace, gain: i16) {
        self.box4.drive_busy(busy, |i| boxcar::<4>(&self.held, 0, i) >> 1);
        // The next two registers, `box3_q` and `gated_q`, read no field, so they need no trace.
        let gated = |i: usize| scale(boxcar::<3>(&self.box4, 2, i) >> 1, picture.ago(1)[i]);
        self.scaled.drive_busy(
            busy,
            #[inline(always)]
            |i| scale(gated(i), gain).clamp(-LIMIT, LIMIT),
        );
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chroma {
    /// Cb and Cr in turn.
    soft: Trace,
    band: Trace,
    pub(super) cb: Channel,
    pub(super) cr: Channel,
    burst: Trace,
    pub(super) u: Trace,
    pub(super) v: Trace,
}

impl Chroma {
    /// `tick` is the reader's counter.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        span: &Span,
        busy: Busy,
        settings: &Settings,
        pixels: &Trace,
        tick: &Trace,
        envelopes: &Envelopes,
    ) {
        let len = span.len;
        self.limit_band(busy, settings, pixels);

        let gain = |gain: i16| if settings.dchroma { 0 } else { gain };
        let (picture, burst) = (&envelopes.picture.level, envelopes.burst.level.ago(0));
        // Cb is two clocks ahead of Cr in `band`. Each is two clocks further on while bit 1 of `tick` is clear.
        let (tick, band) = (tick.after(), &self.band);
        let sample = |delay: usize, i: usize| select(tick[i] & 2 != 0, band.ago(delay)[i], band.ago(delay + 2)[i]);
        drive_together(
            [&mut self.cb.held, &mut self.cr.held],
            busy,
            #[inline(always)]
            |i| [sample(2, i), sample(0, i)],
        );
        self.cb.run(busy, picture, gain(settings.chroma_gains[0]));
        self.cr.run(busy, picture, gain(settings.chroma_gains[1]));
        self.cb.scaled.pad(busy, len);
        self.cr.scaled.pad(busy, len);
        let size = gain(settings.bst_amp);
        self.burst.drive(len, |i| (size * burst[i]) >> 3);

        let (cb, cr, burst) = (self.cb.scaled.ago(0), self.cr.scaled.ago(0), self.burst.ago(0));
        let (pal, sign) = (settings.pal, if span.inverted { -1 } else { 1 });
        drive_together(
            [&mut self.u, &mut self.v],
            Busy::all(len),
            #[inline(always)]
            |i| [cb[i] - burst[i], sign * (cr[i] + select(pal, burst[i], 0))],
        );
    }

    #[inline(always)]
    fn limit_band(&mut self, busy: Busy, settings: &Settings, pixels: &Trace) {
        // The outer taps, in eighths.
        let outer = [0, 0, 2, 1][settings.clpf as usize];
        let (after, x, before) = (pixels.ago(0), pixels.ago(4), pixels.ago(8));
        self.soft.drive_busy(busy, |i| x[i] + ((outer * (after[i] - 2 * x[i] + before[i]) + 4) >> 3));

        let soft = &self.soft;
        self.band.drive_busy(
            busy,
            #[inline(always)]
            |i| {
                let (centre, near) = (soft.ago(12)[i], soft.ago(8)[i] + soft.ago(16)[i]);
                let (middle, far) = (soft.ago(4)[i] + soft.ago(20)[i], soft.ago(0)[i] + soft.ago(24)[i]);
                // The taps are 55, 30, -11 and -4. Without their multiples of 16, the sum fits in 16 bits.
                3 * centre + 2 * near - middle + ((7 * centre - 2 * near + 5 * middle - 4 * far) >> 4)
            },
        );
    }
}
