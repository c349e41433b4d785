//! Turns a line of captured words into a slot of the ring: unpacking, colour conversion and the luma enhancements.

use super::ring::{Slot, WORDS};
use super::settings::{InputSettings, YCBCR_16};
use crate::blocks::trace::{counting, select};

/// The Y and C bytes in the two words of a YCbCr pixel.
#[inline(always)]
pub(super) fn ycbcr(format: u8, a: u16, b: u16) -> (u16, u16) {
    (if format == YCBCR_16 { a >> 8 } else { b & 0xFF }, a & 0xFF)
}

#[inline(always)]
fn rgb565(word: u16) -> [u16; 3] {
    let green = word >> 5 & 63;
    [widen(word >> 11), green << 2 | green >> 4, widen(word)]
}

#[inline(always)]
fn rgb555(word: u16) -> [u16; 3] {
    [widen(word >> 10), widen(word >> 5), widen(word)]
}

/// The low five bits, as eight.
#[inline(always)]
fn widen(bits: u16) -> u16 {
    (bits & 31) << 3 | (bits & 31) >> 2
}

/// Samples have a black one before the first, and two after the last.
type Padded = [i16; WORDS + 4];
/// The three words of each pixel.
type Words<'a> = [&'a [u16; WORDS]; 3];

pub(super) struct Store {
    /// The words of pixels that take several clocks.
    gathered: [[u16; WORDS]; 3],
    line: Line,
}

struct Line {
    y: Padded,
    /// Less 128. Cr lies one place later, which is where it goes in 4:2:2.
    cb: Padded,
    cr: Padded,
}

impl Default for Store {
    fn default() -> Self {
        Self { gathered: [[0; WORDS]; 3], line: Line { y: [16; _], cb: [0; _], cr: [0; _] } }
    }
}

impl Store {
    #[inline(always)]
    pub(super) fn run(&mut self, (leads, trails): (&[u16], &[u16]), settings: &InputSettings, slot: &mut Slot) {
        let pixels = (settings.pixels as usize).min(WORDS);
        let words = match settings.m {
            1 => [leads, trails, trails].map(|words| words.first_chunk().expect("a whole line is kept")),
            2 => gather::<2>(leads, pixels, &mut self.gathered),
            _ => gather::<3>(leads, pixels, &mut self.gathered),
        };
        self.line.run(words, pixels, settings, slot);
    }
}

#[inline(always)]
fn gather<'a, const M: usize>(leads: &[u16], pixels: usize, gathered: &'a mut [[u16; WORDS]; 3]) -> Words<'a> {
    let [a, b, c] = gathered;
    for (((a, b), c), leads) in a[..pixels].iter_mut().zip(&mut *b).zip(&mut *c).zip(leads.as_chunks::<M>().0) {
        (*a, *b, *c) = (leads[0], leads[1], leads[M - 1]);
    }
    [a, b, c]
}

impl Line {
    #[inline(always)]
    fn run(&mut self, words: Words, pixels: usize, settings: &InputSettings, slot: &mut Slot) {
        let len = (settings.words() as usize).min(WORDS);
        self.y[pixels + 1..pixels + 3].fill(16);
        self.cb[pixels + 1..pixels + 3].fill(0);
        self.cr[pixels + 2..pixels + 4].fill(0);
        let floor = if settings.underflow_check { 16 } else { 0 };
        if settings.is_ycbcr() {
            self.unpack_ycbcr(words, pixels, settings);
            for (chroma, &c) in slot.chroma[..len].iter_mut().zip(&self.cb[1..]) {
                *chroma = c.max(floor - 128);
            }
        } else {
            self.unpack_rgb(words, pixels, settings.format);
            self.decimate(&mut slot.chroma[..len]);
        }
        self.enhance(&mut slot.luma[..len], settings, floor);
        slot.luma[len..].fill(0);
        slot.chroma[len..].fill(0);
    }

    /// Cb and Cr stay interleaved, in `cb`.
    #[inline(always)]
    fn unpack_ycbcr(&mut self, [first, second, _]: Words, pixels: usize, settings: &InputSettings) {
        let (lift, flip) = (if settings.y_shift { 16 } else { 0 }, if settings.c_shift { 128 } else { 0 });
        for i in 0..pixels {
            let (y, c) = ycbcr(settings.format, first[i], second[i]);
            (self.y[i + 1], self.cb[i + 1]) = ((y + lift).min(255) as i16, (c ^ flip) as i16 - 128);
        }
    }

    /// Datasheets, table 4.
    #[inline(always)]
    fn unpack_rgb(&mut self, words: Words, pixels: usize, format: u8) {
        match format {
            0 => self.convert(words, pixels, |a, _, _| rgb565(a)),
            2 => self.convert(words, pixels, |a, b, _| [b & 0xFF, a >> 8, a & 0xFF]),
            3 => self.convert(words, pixels, |a, _, _| rgb555(a)),
            4 => self.convert(words, pixels, |a, b, _| [b >> 4 & 0xFF, (b & 15) << 4 | a >> 8 & 15, a & 0xFF]),
            5 => self.convert(words, pixels, |a, b, _| {
                let green = b << 1 & 0xE0 | a >> 7 & 0x1C | b << 1 & 2 | a >> 3 & 1;
                [b >> 4 & 0xF8 | b >> 1 & 7, green, a >> 1 & 0xF8 | a & 7]
            }),
            6 => self.convert(words, pixels, |a, b, c| [c & 0xFF, b & 0xFF, a & 0xFF]),
            7 => self.convert(words, pixels, |a, b, _| rgb565(b << 8 | a & 0xFF)),
            _ => self.convert(words, pixels, |a, b, _| rgb555(b << 8 | a & 0xFF)),
        }
    }

    /// BT.601's matrix in 256ths.
    #[inline(always)]
    fn convert(&mut self, [first, second, third]: Words, pixels: usize, unpack: impl Fn(u16, u16, u16) -> [u16; 3]) {
        for i in 0..pixels {
            let [r, g, b] = unpack(first[i], second[i], third[i]);
            self.y[i + 1] = 16 + ((66 * r + 129 * g + 25 * b + 128) >> 8) as i16;
            let (r, g, b) = (r as i16, g as i16, b as i16);
            self.cb[i + 1] = (112 * b - 38 * r - 74 * g + 128) >> 8;
            self.cr[i + 2] = (112 * r - 94 * g - 18 * b + 128) >> 8;
        }
    }

    /// To 4:2:2, with Cb and Cr both sited on the even pixels. Converted chroma cannot underflow.
    #[inline(always)]
    fn decimate(&self, chroma: &mut [i16]) {
        for (i, (chroma, &x)) in chroma.iter_mut().zip(&counting(0)[..WORDS]).enumerate() {
            let c = |ahead: usize| select(x & 1 == 0, self.cb[i + ahead], self.cr[i + ahead]);
            *chroma = (c(0) + 2 * c(1) + c(2) + 2) >> 2;
        }
    }

    #[inline(always)]
    fn enhance(&self, luma: &mut [i16], settings: &InputSettings, floor: i16) {
        let &InputSettings { coring, aperture_threshold, aperture_delta, text_high, text_low, text_delta, .. } =
            settings;
        if (coring, aperture_delta, text_delta, settings.blur) == (0, 0, 0, false) {
            return luma.iter_mut().zip(&self.y[1..]).for_each(|(luma, &x)| *luma = x.max(floor) - 16);
        }
        let blur = -i16::from(settings.blur);
        for (((luma, &l), &x), &r) in luma.iter_mut().zip(&self.y).zip(&self.y[1..]).zip(&self.y[2..]) {
            let d = 2 * x - l - r;
            let base = x - if d.abs() < 4 * coring { (d + 2) >> 2 } else { (d + 4) >> 3 & blur };
            let aperture = i16::from(d > aperture_threshold) - i16::from(-d > aperture_threshold);
            let (bright, dark) = ((x > text_high) & (x > l.min(r)), (x < text_low) & (x < l.max(r)));
            let text = i16::from(bright) - i16::from(dark & !bright);
            *luma = (base + aperture * aperture_delta + text * text_delta).max(floor).min(255) - 16;
        }
    }
}
