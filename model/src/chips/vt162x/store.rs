//! Turns a line of captured words into a slot of the ring: unpacking, colour conversion and the luma enhancements.

use super::ring::{Slot, WORDS};
use super::settings::{InputSettings, YCBCR_16};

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
type Padded = [i16; WORDS + 3];

pub(super) struct Store {
    /// The three words of each pixel.
    words: [[u16; WORDS]; 3],
    y: Padded,
    /// Less 128.
    cb: Padded,
    cr: Padded,
}

impl Default for Store {
    fn default() -> Self {
        Self { words: [[0; WORDS]; 3], y: [16; WORDS + 3], cb: [0; WORDS + 3], cr: [0; WORDS + 3] }
    }
}

impl Store {
    #[inline(always)]
    pub(super) fn run(&mut self, (leads, trails): (&[u32], &[u16]), settings: &InputSettings, slot: &mut Slot) {
        let (pixels, words) = ((settings.pixels as usize).min(WORDS), (settings.words() as usize).min(WORDS));
        match settings.m {
            1 => self.gather::<1>(leads, pixels),
            2 => self.gather::<2>(leads, pixels),
            _ => self.gather::<3>(leads, pixels),
        }
        if settings.m == 1 {
            self.words[1][..pixels].copy_from_slice(&trails[..pixels]);
            self.words[2][..pixels].copy_from_slice(&trails[..pixels]);
        }
        self.y[pixels + 1..pixels + 3].fill(16);
        self.cb[pixels + 1..pixels + 3].fill(0);
        self.cr[pixels + 1..pixels + 3].fill(0);
        let floor = if settings.underflow_check { 16 } else { 0 };
        if settings.is_ycbcr() {
            self.unpack_ycbcr(pixels, settings);
            for (chroma, &c) in slot.chroma[..words].iter_mut().zip(&self.cb[1..]) {
                *chroma = c.max(floor - 128);
            }
        } else {
            self.unpack_rgb(pixels, settings.format);
            self.decimate(&mut slot.chroma[..words]);
        }
        self.enhance(&mut slot.luma[..words], settings, floor);
        slot.luma[words..].fill(0);
        slot.chroma[words..].fill(0);
    }

    #[inline(always)]
    fn gather<const M: usize>(&mut self, leads: &[u32], pixels: usize) {
        let [a, b, c] = &mut self.words;
        for (((a, b), c), leads) in a[..pixels].iter_mut().zip(b).zip(c).zip(leads.as_chunks::<M>().0) {
            (*a, *b, *c) = (leads[0] as u16, leads[1.min(M - 1)] as u16, leads[M - 1] as u16);
        }
    }

    /// Cb and Cr stay interleaved, in `cb`.
    #[inline(always)]
    fn unpack_ycbcr(&mut self, pixels: usize, settings: &InputSettings) {
        let (lift, flip) = (if settings.y_shift { 16 } else { 0 }, if settings.c_shift { 128 } else { 0 });
        for i in 0..pixels {
            let (y, c) = ycbcr(settings.format, self.words[0][i], self.words[1][i]);
            (self.y[i + 1], self.cb[i + 1]) = ((y + lift).min(255) as i16, (c ^ flip) as i16 - 128);
        }
    }

    /// Datasheets, table 4.
    #[inline(always)]
    fn unpack_rgb(&mut self, pixels: usize, format: u8) {
        match format {
            0 => self.convert(pixels, |a, _, _| rgb565(a)),
            2 => self.convert(pixels, |a, b, _| [b & 0xFF, a >> 8, a & 0xFF]),
            3 => self.convert(pixels, |a, _, _| rgb555(a)),
            4 => self.convert(pixels, |a, b, _| [b >> 4 & 0xFF, (b & 15) << 4 | a >> 8 & 15, a & 0xFF]),
            5 => self.convert(pixels, |a, b, _| {
                let green = b << 1 & 0xE0 | a >> 7 & 0x1C | b << 1 & 2 | a >> 3 & 1;
                [b >> 4 & 0xF8 | b >> 1 & 7, green, a >> 1 & 0xF8 | a & 7]
            }),
            6 => self.convert(pixels, |a, b, c| [c & 0xFF, b & 0xFF, a & 0xFF]),
            7 => self.convert(pixels, |a, b, _| rgb565(b << 8 | a & 0xFF)),
            _ => self.convert(pixels, |a, b, _| rgb555(b << 8 | a & 0xFF)),
        }
    }

    /// BT.601's matrix in 256ths.
    #[inline(always)]
    fn convert(&mut self, pixels: usize, unpack: impl Fn(u16, u16, u16) -> [u16; 3]) {
        for i in 0..pixels {
            let [r, g, b] = unpack(self.words[0][i], self.words[1][i], self.words[2][i]);
            self.y[i + 1] = 16 + ((66 * r + 129 * g + 25 * b + 128) >> 8) as i16;
            let (r, g, b) = (r as i16, g as i16, b as i16);
            self.cb[i + 1] = (112 * b - 38 * r - 74 * g + 128) >> 8;
            self.cr[i + 1] = (112 * r - 94 * g - 18 * b + 128) >> 8;
        }
    }

    /// To 4:2:2, with Cb and Cr both sited on the even pixels. Converted chroma cannot underflow.
    #[inline(always)]
    fn decimate(&self, chroma: &mut [i16]) {
        for (pair, words) in chroma.as_chunks_mut::<2>().0.iter_mut().enumerate().take(WORDS / 2) {
            let smooth = |c: &Padded| (c[2 * pair] + 2 * c[2 * pair + 1] + c[2 * pair + 2] + 2) >> 2;
            *words = [smooth(&self.cb), smooth(&self.cr)];
        }
    }

    #[inline(always)]
    fn enhance(&self, luma: &mut [i16], settings: &InputSettings, floor: i16) {
        let &InputSettings { coring, aperture_threshold, aperture_delta, text_high, text_low, text_delta, .. } =
            settings;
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
