//! The RGB path: linear interpolation of chroma, and the BT.601 matrix. RTL: `u_rgb`.

use super::span::Span;
use crate::blocks::filter::boxcar;
use crate::blocks::fixed::multiply;
use crate::blocks::trace::{Busy, Trace, drive_together};
use crate::simd::Isa;

/// In 256ths, for the datasheet's 279 codes from black to peak. `RED_CR` is one over, which saves an adder.
const LUMA: i16 = 326;
const RED_CR: i16 = 448;
const GREEN_CB: i16 = 110;
const GREEN_CR: i16 = 228;
const BLUE_CB: i16 = 565;

#[inline(always)]
fn y(luma: i16) -> i16 {
    multiply::<7, 3>(luma, LUMA)
}

#[inline(always)]
fn times(chroma: i16, weight: i16) -> i16 {
    multiply::<8, 3>(chroma, weight)
}

/// Cb or Cr, from 6.75 MHz to 27 MHz, times sixteen.
#[derive(Clone, Debug, Default)]
struct Channel {
    held: Trace,
    gated: Trace,
}

impl Channel {
    #[inline(always)]
    fn run(&mut self, isa: Isa, span: &Span, sample: &Trace, delay: usize, picture: &Trace) {
        self.held.hold_four(isa, span.len, span.first_cb(), sample, delay);
        self.gated.drive(
            span.len,
            #[inline(always)]
            |i| multiply::<5, 5>(boxcar::<4>(&self.held, 1, i), picture.ago(0)[i]),
        );
    }
}

#[derive(Clone, Debug, Default)]
pub(super) struct Rgb {
    cb: Channel,
    cr: Channel,
    /// In sixteenths of a DAC code above black.
    pub(super) red: Trace,
    pub(super) green: Trace,
    pub(super) blue: Trace,
}

impl Rgb {
    /// `luma` is interpolated and blanked already.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, sample: &Trace, luma: &Trace, picture: &Trace) {
        self.cb.run(isa, span, sample, 15, picture);
        self.cr.run(isa, span, sample, 13, picture);
        let (luma, cb, cr) = (luma.ago(3), self.cb.gated.ago(3), self.cr.gated.ago(3));
        drive_together(
            [&mut self.red, &mut self.green, &mut self.blue],
            Busy::all(span.len),
            #[inline(always)]
            |i| {
                let (y, cb, cr) = (y(luma[i]), cb[i], cr[i]);
                [y + times(cr, RED_CR), y - times(cb, GREEN_CB) - times(cr, GREEN_CR), y + times(cb, BLUE_CB)]
            },
        );
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn matrix_follows_its_recipe() {
        let chroma =
            [1.402, 0.344136, 0.714136, 1.772].map(|weight: f64| (256.0 * 279.0 / 224.0 * weight).round() as i16);
        assert_eq!([RED_CR - 1, GREEN_CB, GREEN_CR, BLUE_CB], chroma);
        assert_eq!(f64::from(LUMA), (256.0 * 279.0 / 219.0_f64).round());
    }
}
