//! The three DACs' codes. RTL: `u_dacs`.

use super::pins::{CHROMA, COMPOSITE, LUMA, SDA_PULL};
use super::span::Span;
use crate::blocks::fixed::saturate;
use crate::blocks::sine::carrier;
use crate::blocks::trace::Trace;
use crate::blocks::words;
use crate::simd::Isa;

/// Chosen: chroma is centred on mid-scale.
const CHROMA_ZERO: i16 = 512;

#[derive(Clone, Debug, Default)]
pub(super) struct Dacs {
    composite: Trace,
    luma: Trace,
    chroma: Trace,
}

/// Drives a DAC's codes from a signal in sixteenths of a code. One that is not `on` shows 0.
#[inline(always)]
fn convert(codes: &mut Trace, len: usize, on: bool, signal: impl Fn(usize) -> i16) {
    if on {
        codes.drive(
            len,
            #[inline(always)]
            |i| saturate::<10>(signal(i) >> 4),
        );
    } else {
        codes.hold(len, 0);
    }
}

impl Dacs {
    /// `luma` and `chroma` are in sixteenths of a code, and `angle` feeds the modulator.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, luma: &Trace, chroma: &Trace, angle: &Trace) {
        let (settings, luma, chroma) = (span.view.settings, luma.ago(0), chroma.ago(0));
        convert(&mut self.composite, span.len, settings.composite_on, |i| luma[i] + chroma[i]);
        convert(&mut self.luma, span.len, settings.s_video_on, |i| luma[i]);
        if settings.bare_subcarrier && settings.s_video_on {
            for (code, &angle) in self.chroma.begin(span.len).iter_mut().zip(angle.ago(2)) {
                *code = CHROMA_ZERO + (carrier(angle)[0] >> 2);
            }
        } else {
            convert(&mut self.chroma, span.len, settings.s_video_on, |i| chroma[i] + 16 * CHROMA_ZERO + 8);
        }
    }

    /// Sets each output word to the DAC codes, the sequencer's `pins` and `others`.
    #[inline(always)]
    pub(super) fn pack(&self, isa: Isa, outputs: &mut [u64], pins: &Trace, others: u64) {
        let fields: [(&[i16], _); 4] = [
            (self.composite.after(), COMPOSITE.lsb),
            (self.luma.after(), LUMA.lsb),
            (self.chroma.after(), CHROMA.lsb),
            (pins.after(), SDA_PULL.lsb),
        ];
        words::pack(isa, fields, others, outputs);
    }
}
