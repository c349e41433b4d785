//! Chroma: band limit, interpolation, blanking, gain, burst and the V switch. RTL: `u_chroma`.

use super::span::Span;
use crate::blocks::filter::boxcar;
use crate::blocks::fixed::multiply;
use crate::blocks::trace::Trace;

/// U or V, from a quarter of PXCK to all of it, and then to sixteenths of a DAC code.
#[derive(Clone, Debug, Default)]
struct Axis {
    held: Trace,
    box4: Trace,
    gated: Trace,
    scaled: Trace,
}

impl Axis {
    /// Takes Cb, or else Cr, from `band`.
    #[inline(always)]
    fn run(&mut self, span: &Span, band: &Trace, takes_cb: bool, picture: &Trace, gain: i16) {
        self.held.hold_four(span.len, ((1 - span.h) & 3) as usize, band, if takes_cb { 2 } else { 0 });
        self.box4.drive(span.len, |i| boxcar::<4>(&self.held, 0, i) >> 2);
        self.gated.drive(
            span.len,
            #[inline(always)]
            |i| multiply::<7, 3>(boxcar::<5>(&self.box4, 1, i) >> 2, picture.ago(0)[i]),
        );
        self.scaled.drive(span.len, |i| multiply::<8, 3>(self.gated.ago(0)[i], gain));
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Chroma {
    /// Cb and Cr, still interleaved, times sixteen.
    band: Trace,
    axes: [Axis; 2],
    /// In sixteenths of a DAC code.
    pub(super) u: Trace,
    pub(super) v: Trace,
}

impl Chroma {
    /// `picture` and `burst` are envelopes.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, sample: &Trace, picture: &Trace, burst: &Trace) {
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
        u.run(span, &self.band, !swap, picture, levels.gains[1]);
        v.run(span, &self.band, swap, picture, levels.gains[2]);

        let (u, v, burst) = (u.scaled.ago(0), v.scaled.ago(0), burst.ago(0));
        let (sign, swing) = match span.view.place.inverted(span.format) {
            None => (1, 0),
            Some(inverted) => (if inverted { -1 } else { 1 }, levels.burst),
        };
        self.u.drive(len, |i| u[i] - ((levels.burst * burst[i]) >> 3));
        self.v.drive(len, |i| sign * (v[i] + ((swing * burst[i]) >> 3)));
    }
}
