//! Makes one TV line's Y, Cb and Cr from the ring: vertical scaling, the flicker filter, horizontal scaling and filters.

use super::filters::{CHROMA_PAIRS, LUMA_PAIRS, filter, interpolate};
use super::raster::FRACTION_BITS;
use super::ring::{Ring, Slot, WORDS};
use super::settings::LineSettings;
use super::weights::{lean, share, weights};

/// Y, Cb and Cr of 75% bars, from black.
#[rustfmt::skip]
const BARS: [[i16; 8]; 3] = [
    [164, 146, 115,  96, 68,  49,  19, 0],
    [  0, -84,  28, -56, 56, -28,  84, 0],
    [  0,  14, -84, -70, 70,  84, -14, 0],
];
/// Pixels by which the filters spread a line on each side.
const SPREAD: usize = 14;
/// The black that the filters read on each side of a line.
const MARGIN: usize = 2 * SPREAD;
/// The furthest that the detector of edges looks along a line.
const REACH: usize = 5;

/// A row of the vertical stage, in quarter steps. Column 0 is at index 1, and there is black on each side.
type Row = [i16; WORDS + 6];

pub(super) struct Picture {
    /// The scaled lines above, at and below the one on show.
    scaled: [[i16; WORDS]; 3],
    edges: [i16; WORDS + 2 * REACH],
    long: [i16; WORDS],
    interleaved: [i16; WORDS + 4],
    rows: [Row; 3],
    /// The columns that each pixel is made from.
    windows: [i16; 4 * WORDS],
    pixels: [[i16; WORDS + 2 * MARGIN]; 3],
    filtered: [i16; WORDS + 2 * MARGIN],
}

impl Default for Picture {
    fn default() -> Self {
        Self {
            scaled: [[0; WORDS]; 3],
            edges: [0; _],
            long: [0; _],
            interleaved: [0; _],
            rows: [[0; _]; 3],
            windows: [0; _],
            pixels: [[0; _]; 3],
            filtered: [0; _],
        }
    }
}

/// The stored line nearest to a scaled one, between its two neighbours; and their weights.
type Sources<'a> = ([&'a Slot; 3], [i16; 2]);

impl Picture {
    /// Writes Y, Cb and Cr in eighths of a step, for each of `len` clocks. 0H is at index `zero`.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        (ring, seen, centre): (&Ring, u8, i32),
        settings: &LineSettings,
        (zero, len): (usize, usize),
        lines: [&mut [i16]; 3],
    ) {
        self.vertical(ring, seen, centre, settings);
        let width = (settings.width as usize).min(WORDS);
        for (channel, line) in lines.into_iter().enumerate() {
            self.horizontal(channel, width, settings);
            let taps = if channel == 0 { &settings.luma_taps } else { &settings.chroma_taps };
            let filtered = &mut self.filtered[..width + 2 * SPREAD + 11];
            filter(&self.pixels[channel][MARGIN - SPREAD - 13..], taps, filtered);

            let start = zero + (2 * settings.left + settings.delays[channel]) as usize - 2 * SPREAD;
            let end = start + 2 * (width + 2 * SPREAD);
            line[..start].fill(0);
            line[end.min(len)..len].fill(0);
            let doubled = line[start..end].as_chunks_mut().0;
            if channel == 0 {
                interpolate(filtered, LUMA_PAIRS, doubled);
            } else {
                interpolate(filtered, CHROMA_PAIRS, doubled);
            }
        }
    }

    /// The Y, Cb and Cr that the RTL's vertical and horizontal scalers give while the raster's count is `h`.
    pub(super) fn taps(&self, h: i32, settings: &LineSettings) -> [[i16; 3]; 2] {
        let inside = |pixel: i32| Some(pixel - settings.left).filter(|x| (0..settings.width).contains(x));
        let nearest = |x: i32| (((x * settings.hstep + 512) >> 10) as usize).min(WORDS);
        let column = |x: i32| self.rows.each_ref().map(|row| row[1 + nearest(x)]);
        let pixel = |x: i32| self.pixels.each_ref().map(|pixels| pixels[MARGIN + x as usize]);
        [inside(h / 2 + 9).map_or([0; 3], column), inside((h + 17) / 2).map_or([0; 3], pixel)]
    }

    #[inline(always)]
    fn vertical(&mut self, ring: &Ring, seen: u8, centre: i32, settings: &LineSettings) {
        let (mut len, share) = (0, share(settings.vstep() >> 1));
        let sources = [-1, 0, 1].map(|offset| {
            let place = centre + offset * settings.vstep() + (1 << (FRACTION_BITS - 1));
            let lines = [-1, 0, 1].map(|next| ring.read(((place >> FRACTION_BITS) + next) as u8, seen));
            len = lines.iter().fold(len, |len, line| len.max(line.1));
            let fraction = (place >> (FRACTION_BITS - 5) & 31) as i16;
            (lines.map(|line| line.0), if settings.scaler_test & 4 == 0 { weights(share, fraction) } else { [0; 2] })
        });
        let len = len.min(WORDS);

        // Drivers ask for the adaptive filter with FY at 0. Chosen: it is then 1:2:1.
        let kind = if settings.fy == 0 && settings.detect != 0 { 2 } else { settings.fy };
        scale(&mut self.scaled, &sources, len, kind, |slot| &slot.luma);
        let [y, cb, cr] = self.rows.each_mut().map(|row| &mut row[1..]);
        flicker(&self.scaled, kind, &mut y[..len]);
        if settings.detect != 0 {
            let [a, b, c] = &self.scaled;
            let (threshold, reach) = (4 * settings.threshold as i16, settings.detect as usize + 2);
            for i in 0..len {
                self.edges[REACH + i] = i16::from((a[i] - b[i]).abs().max((c[i] - b[i]).abs()) > threshold);
            }
            self.edges[REACH + len..].fill(0);
            self.long.fill(0);
            for start in REACH - reach..=REACH + reach {
                self.long[..len].iter_mut().zip(&self.edges[start..]).for_each(|(count, edge)| *count += edge);
            }
            for i in 0..len {
                let long = -i16::from(self.long[i] > reach as i16);
                y[i] = y[i] & long | b[i] & !long;
            }
        }

        scale(&mut self.scaled, &sources, len, settings.fc, |slot| &slot.chroma);
        let c = &mut self.interleaved;
        flicker(&self.scaled, settings.fc, &mut c[..len]);
        c[len..].fill(0);
        for pair in 0..len / 2 {
            let i = 2 * pair;
            (cb[i], cb[i + 1]) = (c[i], (c[i] + c[i + 2] + 1) >> 1);
            (cr[i], cr[i + 1]) = (c[i + 1], (c[i + 1] + c[i + 3] + 1) >> 1);
        }
        self.rows.iter_mut().for_each(|row| row[1 + len..].fill(0));
    }

    #[inline(always)]
    fn horizontal(&mut self, channel: usize, width: usize, settings: &LineSettings) {
        self.pixels[channel][MARGIN + width..].fill(0);
        let (row, pixels) = (&self.rows[channel], &mut self.pixels[channel][MARGIN..MARGIN + width]);
        if settings.bars {
            for (bar, level) in BARS[channel].into_iter().enumerate() {
                pixels[(bar * width).div_ceil(8)..].fill(4 * level);
            }
        } else if settings.scaler_test & 1 != 0 {
            pixels.iter_mut().zip(0..).for_each(|(pixel, x)| *pixel = if channel == 0 { x % 512 } else { 0 });
        } else if settings.hstep == 1024 {
            pixels.copy_from_slice(&row[1..=width]);
        } else if channel == 0 {
            let (hstep, share) = (settings.hstep as u16, share(settings.hstep));
            let windows = fetch(row, 512, hstep, &mut self.windows, width);
            for ((pixel, &[a, b, c, _]), x) in pixels.iter_mut().zip(windows).zip(0_u16..) {
                let fraction = (x.wrapping_mul(hstep).wrapping_add(512) >> 5 & 31) as i16;
                *pixel = b + ((lean([a, b, c], weights(share, fraction)) + 16) >> 5);
            }
        } else {
            // With a share of 16, the weights are those of linear interpolation.
            let hstep = settings.hstep as u16;
            let windows = fetch(row, 1024, hstep, &mut self.windows, width);
            for ((pixel, &[a, b]), x) in pixels.iter_mut().zip(windows).zip(0_u16..) {
                let fraction = (x.wrapping_mul(hstep) >> 5 & 31) as i16;
                *pixel = a + ((fraction * (b - a) + 16) >> 5);
            }
        }
    }
}

/// `N` entries of a row for each of `width` pixels, so that the arithmetic can then be done many at a time. The first
/// window's `start` and the `step` are in 1024ths of an entry.
#[inline(always)]
fn fetch<'a, const N: usize>(row: &Row, start: usize, step: u16, space: &'a mut [i16], width: usize) -> &'a [[i16; N]] {
    let (windows, step) = (&mut space.as_chunks_mut().0[..width], usize::from(step));
    for (x, window) in windows.iter_mut().enumerate() {
        let i = ((start + x * step) >> 10).min(WORDS + 1);
        window.copy_from_slice(&row[i..i + N]);
    }
    windows
}

/// Makes the scaled lines that a flicker filter needs.
#[inline(always)]
fn scale(
    scaled: &mut [[i16; WORDS]; 3],
    sources: &[Sources; 3],
    len: usize,
    flicker: i32,
    part: impl Fn(&Slot) -> &[i16; WORDS],
) {
    for index in if flicker == 0 { 1..2 } else { 0..3 } {
        let ([a, b, c], weights) = sources[index];
        for (((scaled, &a), &b), &c) in scaled[index][..len].iter_mut().zip(part(a)).zip(part(b)).zip(part(c)) {
            *scaled = 4 * b + ((lean([a, b, c], weights) + 4) >> 3);
        }
    }
}

/// Datasheets, "Deflicker adjust".
#[inline(always)]
fn flicker([a, b, c]: &[[i16; WORDS]; 3], kind: i32, row: &mut [i16]) {
    let taps = row.iter_mut().zip(a).zip(b).zip(c);
    match kind {
        0 => taps.for_each(|(((row, _), b), _)| *row = *b),
        1 => taps.for_each(|(((row, a), b), c)| *row = ((341 * i32::from(a + b + c) + 512) >> 10) as i16),
        _ => taps.for_each(|(((row, a), b), c)| *row = (a + 2 * b + c + 2) >> 2),
    }
}
