//! The three DACs' codes. RTL: `u_dacs`.

use super::pins::{CHROMA, COMPOSITE, LUMA};
use super::span::Span;
use crate::blocks::fixed::saturate;
use crate::blocks::modulator::sine;
use crate::blocks::trace::Trace;

/// Chosen: chroma is centred on mid-scale.
const CHROMA_ZERO: i16 = 512;

/// ORs the codes into `outputs`. `luma` and `chroma` are in sixteenths of a code, and `angle` feeds the modulator.
#[inline(always)]
pub(super) fn put(span: &Span, luma: &Trace, chroma: &Trace, angle: &Trace, outputs: &mut [u64]) {
    let settings = span.view.settings;
    let powered = if settings.composite_on { COMPOSITE.mask() } else { 0 }
        | if settings.s_video_on { LUMA.mask() | CHROMA.mask() } else { 0 };
    let code = |sixteenths: i16| u32::from(saturate::<10>(sixteenths >> 4) as u16);
    for (word, (&luma, &chroma)) in outputs.iter_mut().zip(luma.ago(0).iter().zip(chroma.ago(0))) {
        let codes = code(luma + chroma) << COMPOSITE.lsb
            | code(luma) << LUMA.lsb
            | code(chroma + 16 * CHROMA_ZERO + 8) << CHROMA.lsb;
        *word |= u64::from(codes & powered as u32);
    }
    if settings.bare_subcarrier && settings.s_video_on {
        for (word, &angle) in outputs.iter_mut().zip(angle.ago(2)) {
            *word = *word & !CHROMA.mask() | CHROMA.put((CHROMA_ZERO + (sine(angle as usize) >> 2)) as u64);
        }
    }
}
