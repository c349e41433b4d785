//! The source's pixels: a row of the picture as input words (datasheet, tables 1-2 and 1-3).

use super::pins::{P, P_FALL};
use super::settings::{Format, InputSettings};
use crate::blocks::words;
use crate::description::{Feed, PictureFormat, Pixels};
use crate::simd::Isa;

/// A row of one of the capture's pictures.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) struct RowId {
    pub(super) picture: u64,
    pub(super) row: i32,
}

/// The row that was last asked for.
#[derive(Clone, Debug, Default)]
pub(super) struct Rows {
    held: Option<RowId>,
    /// Its red, green and blue.
    planes: [Vec<i16>; 3],
    /// Each pixel's rising and falling half, or its low and high 12 pins. They have `MARGIN` zeros on each side.
    halves: [Vec<i16>; 2],
    /// Where a pixel takes two clocks: the low and the high 12 pins on each.
    spread: [Vec<i16>; 2],
}

const MARGIN: usize = 2;
const HALF_BITS: u8 = 12;

/// BT.601's Y, Cr and Cb.
#[inline(always)]
fn ycc([red, green, blue]: [i16; 3]) -> [i16; 3] {
    let mix = |offset: i32, [r, g, b]: [i32; 3]| {
        (((offset << 16) + (1 << 15) + r * i32::from(red) + g * i32::from(green) + b * i32::from(blue)) >> 16) as i16
    };
    [mix(16, [16829, 33039, 6416]), mix(128, [28784, -24103, -4681]), mix(128, [-9714, -19070, 28784])]
}

/// The low and the high 12 of 24 pins, which carry these bytes from the lowest up.
#[inline(always)]
fn wide([low, middle, high]: [i16; 3]) -> [i16; 2] {
    [(middle & 15) << 8 | low, high << 4 | middle >> 4]
}

/// Packs each RGB pixel.
#[inline(always)]
fn pack([firsts, seconds]: [&mut [i16]; 2], [red, green, blue]: &[Vec<i16>; 3], pack: impl Fn([i16; 3]) -> [i16; 2]) {
    for ((((first, second), &red), &green), &blue) in firsts.iter_mut().zip(seconds).zip(red).zip(green).zip(blue) {
        [*first, *second] = pack([red, green, blue]);
    }
}

impl Rows {
    pub(super) fn forget(&mut self) {
        self.held = None;
    }

    /// Makes `id` the row that is held.
    #[inline(always)]
    pub(super) fn fetch(&mut self, isa: Isa, feed: &mut dyn Feed, settings: &InputSettings, size: [i32; 2], id: RowId) {
        if self.held.replace(id) != Some(id) {
            let (pixels, width, depth) = match settings.format {
                Format::Ycc422 => (Pixels::Cbycry, (size[0] as usize).next_multiple_of(2), 2),
                _ => (Pixels::Rgb, size[0] as usize, 3),
            };
            let picture =
                feed.picture(id.picture, PictureFormat { width: width as u32, height: size[1] as u32, pixels });
            self.encode(isa, settings, size[0] as usize, &picture[id.row as usize * width * depth..][..width * depth]);
            if settings.pixel == 2 {
                self.spread(settings);
            }
        }
    }

    /// ORs the row's pins into `words`, which start `skipped` after the step before its first pixel. The pins end with the
    /// step after its last.
    #[inline(always)]
    pub(super) fn merge(&self, isa: Isa, settings: &InputSettings, skipped: usize, words: &mut [u64]) {
        let ([first, second], before) = (&self.halves, MARGIN - 1 + skipped);
        if settings.pixel == 2 || settings.format == Format::Wide {
            let ([low, high], from) =
                if settings.pixel == 2 { (&self.spread, skipped) } else { (&self.halves, before) };
            words::merge(isa, [(&low[from..], P.lsb), (&high[from..], P.lsb + HALF_BITS)], words);
        } else {
            let (early, other) = if settings.datswp { (second, first) } else { (first, second) };
            let other = &other[before - usize::from(!settings.datdly)..];
            words::merge(isa, [(&early[before..], P.lsb), (other, P_FALL.lsb)], words);
        }
    }

    #[inline(always)]
    fn encode(&mut self, isa: Isa, settings: &InputSettings, width: usize, bytes: &[u8]) {
        for half in &mut self.halves {
            half.resize(width + 2 * MARGIN, 0);
            half[MARGIN + width..].fill(0);
        }
        let ([first, second], planes) = (&mut self.halves, &mut self.planes);
        let halves = [&mut first[MARGIN..][..width], &mut second[MARGIN..][..width]];
        if settings.format != Format::Ycc422 {
            planes.iter_mut().for_each(|plane| plane.resize(width, 0));
            words::split_rgb(isa, bytes, planes.each_mut().map(Vec::as_mut_slice));
        }
        let sixteen =
            |red: i16, green: i16, blue: i16| [(green & 7) << 9 | blue >> 3 << 4, red >> 3 << 7 | green >> 3 << 4];
        match settings.format {
            Format::Rgb888 => pack(halves, planes, |[r, g, b]| {
                [
                    (g >> 2 & 7) << 9 | b >> 3 << 4 | (g & 1) << 3 | b & 7,
                    r >> 3 << 7 | g >> 5 << 4 | (r & 7) << 1 | g >> 1 & 1,
                ]
            }),
            Format::Rgb565 => pack(halves, planes, |[r, g, b]| sixteen(r, g >> 2, b)),
            Format::Rgb555 => pack(halves, planes, |[r, g, b]| sixteen(r, g >> 3, b)),
            Format::Ycc444 => pack(halves, planes, |rgb| {
                let [y, cr, cb] = ycc(rgb);
                [cr << 4 | cb >> 4, y << 4 | cb & 15]
            }),
            Format::Wide if settings.ycc => pack(halves, planes, |rgb| wide(ycc(rgb))),
            Format::Wide => pack(halves, planes, wide),
            Format::Ycc422 => {
                let [firsts, seconds] = halves;
                for ((first, second), &[chroma, luma]) in firsts.iter_mut().zip(seconds).zip(bytes.as_chunks().0) {
                    [*first, *second] = [i16::from(chroma) << 4, i16::from(luma) << 4];
                }
            }
        }
    }

    /// Puts each half of a pixel on its clock.
    #[inline(always)]
    fn spread(&mut self, settings: &InputSettings) {
        let ([first, second], [low, high]) = (&self.halves, &mut self.spread);
        let pixels = first[MARGIN..first.len() - MARGIN].iter().zip(&second[MARGIN..]);
        for pins in [&mut *low, &mut *high] {
            pins.clear();
            pins.resize(2 * pixels.len() + 2, 0);
        }
        let timed = |early: i16, other: i16| if settings.datdly { [other, early] } else { [early, other] };
        let [low, high] = [low, high].map(|pins| pins[usize::from(!settings.datdly)..].as_chunks_mut().0);
        for ((low, high), (&first, &second)) in low.iter_mut().zip(high).zip(pixels) {
            match (settings.format, settings.datswp) {
                (Format::Wide, _) => (*low, *high) = (timed(first, 0), timed(second, 0)),
                (_, false) => *low = timed(first, second),
                (_, true) => *low = timed(second, first),
            }
        }
    }
}
