//! Reads a bank at half the rate at which it was written, or paints bars or blue. RTL: `u_reader`.

use super::control::Show;
use super::input::{chroma_of, luma_of, pixel, ycbcr};
use super::span::Span;
use crate::blocks::trace::{Trace, counting, cycling, edges_in, select};
use crate::blocks::words;
use crate::simd::Isa;

/// The words before this one are written while the filter's pipeline fills.
const FIRST_WORD: i32 = 8;
const BLUE: i16 = 6;

/// Chosen: 100/0/75/0 bars.
#[inline(always)]
fn colour(bar: i16) -> [i16; 3] {
    let full = select(bar == 0, 255, 191);
    ycbcr(select(bar & 2 == 0, full, 0), select(bar & 4 == 0, full, 0), select(bar & 1 == 0, full, 0))
}

#[derive(Clone, Debug)]
pub(super) struct Reader {
    word: Trace,
    /// Cb, Y, Cr, Y, with 128 taken from luma.
    pub(super) sample: Trace,
}

impl Default for Reader {
    /// `sample` has no reset, and takes black. The delays behind it have one.
    fn default() -> Self {
        let mut sample = Trace::default();
        sample.begin(1)[0] = -128;
        Self { word: Trace::default(), sample }
    }
}

impl Reader {
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, bank: &[i16]) {
        let (h, show, format) = (counting(span.h), span.view.settings.show, span.format);
        if show == Show::Picture {
            self.read(isa, span, bank);
        } else {
            self.word.drive(
                span.len,
                #[inline(always)]
                |i| {
                    // In unsigned lanes: the edges that follow the span may be far beyond the line.
                    let along = ((h[i] >> 2) - format.bars_at).max(0) as u16;
                    let bar = ((along * format.bars_step as u16) >> 11).min(7) as i16;
                    let [luma, cb, cr] = colour(select(show == Show::Blue, BLUE, bar));
                    pixel(luma, select(h[i] & 2 == 0, cb, cr))
                },
            );
        }
        let (word, h) = (self.word.ago(0), cycling(span.h));
        self.sample.drive(span.len, |i| select(h(i) & 1 != 0, chroma_of(word[i]), luma_of(word[i]) - 128));
    }

    #[inline(always)]
    fn read(&mut self, isa: Isa, span: &Span, bank: &[i16]) {
        // Twice the address, so that it counts with the clock.
        let start = i32::from(span.h + 2 * span.view.settings.column);
        let edges = edges_in(2 * FIRST_WORD..2 * i32::from(span.format.vga_clocks), start, span.len);
        let words = self.word.begin(span.len);
        words[..edges.start].fill(0);
        words[edges.end..].fill(0);
        if edges.is_empty() {
            return;
        }
        let (first, words) = ((start + edges.start as i32) as usize, &mut words[edges]);
        words[0] = bank[first / 2];
        words[words.len() - 1] = bank[(first + words.len() - 1) / 2];
        words::double(isa, &bank[first.div_ceil(2)..], words[first % 2..].as_chunks_mut().0);
    }
}
