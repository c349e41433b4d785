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
    planes: [Vec<u16>; 3],
    /// Each pixel's rising half with its falling half above, or all 24 pins.
    pixels: Vec<u32>,
    words: Vec<u64>,
}

/// BT.601's Y, Cr and Cb.
#[inline(always)]
fn ycc([red, green, blue]: [u32; 3]) -> [u32; 3] {
    let mix = |offset: i32, [r, g, b]: [i32; 3]| {
        (((offset << 16) + (1 << 15) + r * red as i32 + g * green as i32 + b * blue as i32) >> 16) as u32
    };
    [mix(16, [16829, 33039, 6416]), mix(128, [28784, -24103, -4681]), mix(128, [-9714, -19070, 28784])]
}

#[inline(always)]
fn halves(rising: u32, falling: u32) -> u32 {
    rising | falling << 12
}

/// Packs each RGB pixel.
#[inline(always)]
fn pack(pixels: &mut [u32], [red, green, blue]: &[Vec<u16>; 3], pack: impl Fn([u32; 3]) -> u32) {
    for (((pixel, &red), &green), &blue) in pixels.iter_mut().zip(red).zip(green).zip(blue) {
        *pixel = pack([red.into(), green.into(), blue.into()]);
    }
}

impl Rows {
    pub(super) fn forget(&mut self) {
        self.held = None;
    }

    /// The pixel pins from the step before the row's first pixel to the step after its last.
    #[inline(always)]
    pub(super) fn words(&mut self, feed: &mut dyn Feed, settings: &InputSettings, size: [i32; 2], id: RowId) -> &[u64] {
        if self.held.replace(id) != Some(id) {
            let (pixels, width, depth) = match settings.format {
                Format::Ycc422 => (Pixels::Cbycry, (size[0] as usize).next_multiple_of(2), 2),
                _ => (Pixels::Rgb, size[0] as usize, 3),
            };
            let picture =
                feed.picture(id.picture, PictureFormat { width: width as u32, height: size[1] as u32, pixels });
            self.pixels.resize(size[0] as usize, 0);
            self.encode(settings, &picture[id.row as usize * width * depth..][..width * depth]);
            self.spread(settings);
        }
        &self.words
    }

    #[inline(always)]
    fn encode(&mut self, settings: &InputSettings, bytes: &[u8]) {
        let (pixels, planes) = (&mut self.pixels[..], &mut self.planes);
        if settings.format != Format::Ycc422 {
            planes.iter_mut().for_each(|plane| plane.resize(pixels.len(), 0));
            words::split_rgb(Isa::best(), bytes, planes.each_mut().map(Vec::as_mut_slice));
        }
        let sixteen = |red: u32, green: u32, blue: u32| {
            halves((green & 7) << 9 | blue >> 3 << 4, red >> 3 << 7 | green >> 3 << 4)
        };
        match settings.format {
            Format::Rgb888 => pack(pixels, planes, |[r, g, b]| {
                halves(
                    (g >> 2 & 7) << 9 | b >> 3 << 4 | (g & 1) << 3 | b & 7,
                    r >> 3 << 7 | g >> 5 << 4 | (r & 7) << 1 | g >> 1 & 1,
                )
            }),
            Format::Rgb565 => pack(pixels, planes, |[r, g, b]| sixteen(r, g >> 2, b)),
            Format::Rgb555 => pack(pixels, planes, |[r, g, b]| sixteen(r, g >> 3, b)),
            Format::Ycc444 => pack(pixels, planes, |rgb| {
                let [y, cr, cb] = ycc(rgb);
                halves(cr << 4 | cb >> 4, y << 4 | cb & 15)
            }),
            Format::Wide if settings.ycc => pack(pixels, planes, |rgb| {
                let [y, cr, cb] = ycc(rgb);
                y | cr << 8 | cb << 16
            }),
            Format::Wide => pack(pixels, planes, |[r, g, b]| r | g << 8 | b << 16),
            Format::Ycc422 => {
                for (pixel, &[chroma, luma]) in pixels.iter_mut().zip(bytes.as_chunks().0) {
                    *pixel = halves(u32::from(chroma) << 4, u32::from(luma) << 4);
                }
            }
        }
    }

    /// Puts each half of a pixel on its edge.
    #[inline(always)]
    fn spread(&mut self, settings: &InputSettings) {
        let (wide, step) = (settings.format == Format::Wide, settings.pixel as usize);
        let (early_at, other_at) = if settings.datswp && !wide { (12, 0) } else { (0, 12) };
        let (early_mask, other_mask) = if wide { (0xFF_FFFF, 0) } else { (0xFFF, 0xFFF) };
        let early = |pixel: u32| P.put((pixel >> early_at & early_mask).into());
        let other = |pixel: u32| u64::from(pixel >> other_at & other_mask);
        let words = &mut self.words;
        words.clear();
        words.resize(step * self.pixels.len() + 2, 0);
        if step == 1 {
            words[1..].iter_mut().zip(&self.pixels).for_each(|(word, &pixel)| *word = early(pixel));
            let falls = words[2 - usize::from(settings.datdly)..].iter_mut();
            falls.zip(&self.pixels).for_each(|(word, &pixel)| *word |= P_FALL.put(other(pixel)));
        } else {
            for (pair, &pixel) in words[usize::from(!settings.datdly)..].as_chunks_mut().0.iter_mut().zip(&self.pixels)
            {
                *pair = if settings.datdly { [other(pixel), early(pixel)] } else { [early(pixel), other(pixel)] };
            }
        }
    }
}
