//! RGB to Y, Cb and Cr at 4:2:2. RTL: `u_input`.

use super::pins::{B, G, R};
use super::span::Span;
use crate::blocks::trace::{Busy, Trace, cycling, drive_together, select};
use crate::blocks::words;
use crate::simd::Isa;

/// A word of the line store: luma in the high byte, and signed chroma in the low one.
#[inline(always)]
pub(super) const fn pixel(luma: i16, chroma: i16) -> i16 {
    luma << 8 | chroma & 0xFF
}

#[inline(always)]
pub(super) fn luma_of(pixel: i16) -> i16 {
    pixel >> 8 & 0xFF
}

#[inline(always)]
pub(super) fn chroma_of(pixel: i16) -> i16 {
    pixel << 8 >> 8
}

/// BT.601's matrix in 256ths, at full range. Chroma rounds a half down, so that it fits eight bits.
#[inline(always)]
pub(super) const fn ycbcr(r: i16, g: i16, b: i16) -> [i16; 3] {
    let luma = (77 * r as u16 + 150 * g as u16 + 29 * b as u16 + 128) >> 8;
    [luma as i16, (128 * b - 43 * r - 85 * g + 127) >> 8, (128 * r - 107 * g - 21 * b + 127) >> 8]
}

#[derive(Clone, Debug, Default)]
pub(super) struct Input {
    /// The ADCs' registers, red and green side by side. Above blue lie other pins.
    red_green: Trace,
    blue: Trace,
    /// Cb and Cr. Luma reads no field, so it needs no trace.
    chroma: [Trace; 2],
    pub(super) pixel: Trace,
}

impl Input {
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, pixels: &[u32]) {
        const { assert!(R.lsb == 0 && G.lsb == 8 && B.lsb == 16) };
        let halves = [self.red_green.begin(span.len), self.blue.begin(span.len)];
        words::split_halves(isa, &pixels[..span.len], u16::MAX, halves);
        let matrix = |delay: usize, i: usize| {
            let (red_green, blue) = (self.red_green.ago(delay)[i], self.blue.ago(delay)[i]);
            ycbcr(red_green & 0xFF, red_green >> 8 & 0xFF, blue & 0xFF)
        };
        drive_together(
            self.chroma.each_mut(),
            Busy::all(span.len),
            #[inline(always)]
            |i| {
                let [_, cb, cr] = matrix(0, i);
                [cb, cr]
            },
        );

        let ([cb, cr], x) = (&self.chroma, cycling(span.view.x));
        self.pixel.drive(
            span.len,
            #[inline(always)]
            |i| pixel(matrix(2, i)[0], select(x(i) & 1 != 0, smooth(cb, 0, i), smooth(cr, 1, i))),
        );
    }
}

/// The filter before chroma loses every second sample.
#[inline(always)]
fn smooth(chroma: &Trace, delay: usize, i: usize) -> i16 {
    (chroma.ago(delay)[i] + 2 * chroma.ago(delay + 1)[i] + chroma.ago(delay + 2)[i] + 2) >> 2
}
