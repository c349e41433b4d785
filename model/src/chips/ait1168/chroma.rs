//! Chroma: band limit, interpolation, blanking, gain, burst and the V switch. RTL: `u_chroma`.

use super::span::Span;
use crate::blocks::chroma::ChromaChannel;
use crate::blocks::trace::{Busy, Trace, drive_together};
use crate::simd::Isa;

#[derive(Clone, Debug, Default)]
pub(super) struct Chroma {
    /// Cb and Cr, still interleaved, times sixteen.
    band: Trace,
    axes: [ChromaChannel<5>; 2],
    /// In sixteenths of a DAC code.
    pub(super) u: Trace,
    pub(super) v: Trace,
}

impl Chroma {
    /// `picture` and `burst` are envelopes.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, sample: &Trace, picture: &Trace, burst: &Trace) {
        let (len, levels, [near, far]) = (span.len, span.levels, span.format.chroma_taps);
        let own = 16 - 2 * near + 2 * far;
        self.band.drive(
            len,
            #[inline(always)]
            |i| {
                own * sample.ago(8)[i] + near * (sample.ago(4)[i] + sample.ago(12)[i])
                    - far * (sample.ago(0)[i] + sample.ago(16)[i])
            },
        );
        let ([u, v], swap) = (&mut self.axes, span.view.settings.swap);
        // Cb is two clocks ahead of Cr in `band`.
        let (first, [u_delay, v_delay]) = (((1 - span.h) & 3) as usize, if swap { [0, 2] } else { [2, 0] });
        u.held.hold_four(isa, len, first, &self.band, u_delay);
        u.run(len, [2, 2], picture, levels.gains[1]);
        v.held.hold_four(isa, len, first, &self.band, v_delay);
        v.run(len, [2, 2], picture, levels.gains[2]);

        let (u, v, burst) = (u.scaled.ago(0), v.scaled.ago(0), burst.ago(0));
        let (sign, swing) = match span.view.place.inverted(span.format) {
            None => (1, 0),
            Some(inverted) => (if inverted { -1 } else { 1 }, levels.burst),
        };
        drive_together(
            [&mut self.u, &mut self.v],
            Busy::all(len),
            #[inline(always)]
            |i| [u[i] - ((levels.burst * burst[i]) >> 3), sign * (v[i] + ((swing * burst[i]) >> 3))],
        );
    }
}
