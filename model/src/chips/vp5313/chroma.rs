//! Chroma: band limit, interpolation, blanking, gain, burst and the V switch. RTL: `u_chroma`.

use super::settings::Settings;
use super::span::Span;
use crate::blocks::chroma::ChromaChannel;
use crate::blocks::edge::Envelopes;
use crate::blocks::trace::{Trace, select};
use crate::simd::Isa;

#[derive(Clone, Debug, Default)]
pub(super) struct Chroma {
    /// Cb and Cr, still interleaved, times eight.
    band: Trace,
    cb: ChromaChannel<7>,
    cr: ChromaChannel<7>,
    /// In sixteenths of a DAC code.
    pub(super) u: Trace,
    pub(super) v: Trace,
}

impl Chroma {
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, settings: &Settings, sample: &Trace, envelopes: &Envelopes) {
        let (outer, inner, centre) = ([sample.ago(0), sample.ago(16)], [sample.ago(4), sample.ago(12)], sample.ago(8));
        if settings.chrbw {
            self.band.drive(span.len, |i| 10 * centre[i] - inner[0][i] - inner[1][i]);
        } else {
            self.band.drive(span.len, |i| 2 * (centre[i] + inner[0][i] + inner[1][i]) + outer[0][i] + outer[1][i]);
        }

        let format = settings.format;
        self.cb.held.hold_four(isa, span.len, span.first_cb(), &self.band, 2);
        self.cb.run(span.len, [1, 3], &envelopes.picture.level, format.gains[1]);
        self.cr.held.hold_four(isa, span.len, span.first_cb(), &self.band, 0);
        self.cr.run(span.len, [1, 3], &envelopes.picture.level, format.gains[2]);

        let (cb, cr, burst) = (self.cb.scaled.ago(0), self.cr.scaled.ago(0), envelopes.burst.level.ago(0));
        let (on_u, on_v) = (format.burst_size, if format.is_ntsc() { 0 } else { format.burst_size });
        self.u.drive(span.len, |i| cb[i] - ((on_u * burst[i]) >> 4));
        let (h, switch_after) = (span.clocks(), span.switch_after);
        let [before, after] = span.inverted.map(|inverted| if inverted { -1 } else { 1 });
        self.v.drive(span.len, |i| select(h[i] > switch_after, after, before) * (cr[i] + ((on_v * burst[i]) >> 4)));
    }
}
