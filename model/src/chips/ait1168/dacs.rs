//! The three DACs' codes. RTL: `u_dacs`.

use super::pins::{CHROMA, COMPOSITE, LUMA};
use super::span::Span;
use crate::blocks::fixed::saturate;
use crate::blocks::modulator::sine;
use crate::blocks::trace::{Trace, select};

/// Chosen: chroma is centred on mid-scale.
const CHROMA_ZERO: i16 = 512;

#[derive(Clone, Debug, Default)]
pub(super) struct Dacs {
    composite: Trace,
    luma: Trace,
    chroma: Trace,
}

impl Dacs {
    /// `luma` and `chroma` are in sixteenths of a code, and `angle` feeds the modulator.
    #[inline(always)]
    pub(super) fn run(&mut self, span: &Span, luma: &Trace, chroma: &Trace, angle: &Trace) {
        let (settings, luma, chroma) = (span.view.settings, luma.ago(0), chroma.ago(0));
        let code = |on, sixteenths: i16| select(on, saturate::<10>(sixteenths >> 4), 0);
        self.composite.drive(span.len, |i| code(settings.composite_on, luma[i] + chroma[i]));
        self.luma.drive(span.len, |i| code(settings.s_video_on, luma[i]));
        if settings.bare_subcarrier && settings.s_video_on {
            for (code, &angle) in self.chroma.begin(span.len).iter_mut().zip(angle.ago(2)) {
                *code = CHROMA_ZERO + (sine(angle as usize) >> 2);
            }
        } else {
            self.chroma.drive(span.len, |i| code(settings.s_video_on, chroma[i] + 16 * CHROMA_ZERO + 8));
        }
    }

    /// ORs the span's codes into `outputs`.
    #[inline(always)]
    pub(super) fn put(&self, outputs: &mut [u64]) {
        let codes = self.composite.after().iter().zip(self.luma.after()).zip(self.chroma.after());
        for (word, ((&composite, &luma), &chroma)) in outputs.iter_mut().zip(codes) {
            let place = |code: i16, lsb| u32::from(code as u16) << lsb;
            *word |= u64::from(place(composite, COMPOSITE.lsb) | place(luma, LUMA.lsb) | place(chroma, CHROMA.lsb));
        }
    }
}
