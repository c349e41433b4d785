//! Makes one TV line's Y, Cb and Cr from the ring: vertical scaling, the flicker filter, horizontal scaling and filters.

use super::filters::{CHROMA_PAIRS, LUMA_PAIRS, filter, interpolate};
use super::raster::FRACTION_BITS;
use super::ring::{Ring, Slot, WORDS};
use super::settings::LineSettings;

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

/// A row of the vertical stage, in quarter steps, with black after it.
type Row = [i16; WORDS + 4];

pub(super) struct Picture {
    /// The scaled lines above, at and below the one on show.
    scaled: [[i16; WORDS]; 3],
    edges: [i16; WORDS + 2 * REACH],
    long: [i16; WORDS],
    interleaved: Row,
    rows: [Row; 3],
    pairs: [[i16; 2]; WORDS],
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
            pairs: [[0; 2]; _],
            pixels: [[0; _]; 3],
            filtered: [0; _],
        }
    }
}

/// The two stored lines on either side of a scaled one, and its distance from the first in 32nds.
type Between<'a> = (&'a Slot, &'a Slot, i16);

impl Picture {
    /// Writes Y, Cb and Cr in eighths of a step, for each clock. 0H is at index `zero`.
    #[inline(always)]
    pub(super) fn run(
        &mut self,
        (ring, seen, centre): (&Ring, u8, i32),
        settings: &LineSettings,
        zero: usize,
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
            line[end..].fill(0);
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
        let column = |x: i32| self.rows.each_ref().map(|row| row[(((x * settings.hstep) >> 10) as usize).min(WORDS)]);
        let pixel = |x: i32| self.pixels.each_ref().map(|pixels| pixels[MARGIN + x as usize]);
        [inside(h / 2 + 9).map_or([0; 3], column), inside((h + 17) / 2).map_or([0; 3], pixel)]
    }

    #[inline(always)]
    fn vertical(&mut self, ring: &Ring, seen: u8, centre: i32, settings: &LineSettings) {
        let mut len = 0;
        let sources = [-1, 0, 1].map(|offset| {
            let place = centre + offset * settings.vstep();
            let [upper, lower] = [0, 1].map(|next| ring.read(((place >> FRACTION_BITS) + next) as u8, seen));
            len = len.max(upper.1).max(lower.1);
            (
                upper.0,
                lower.0,
                if settings.scaler_test & 4 == 0 { (place >> (FRACTION_BITS - 5) & 31) as i16 } else { 0 },
            )
        });
        let len = len.min(WORDS);

        scale(&mut self.scaled, &sources, len, settings.fy, |slot| &slot.luma);
        let [y, cb, cr] = &mut self.rows;
        flicker(&self.scaled, settings.fy, &mut y[..len]);
        if settings.fy != 0 && settings.detect != 0 {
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
        self.rows.iter_mut().for_each(|row| row[len..].fill(0));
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
            pixels.copy_from_slice(&row[..width]);
        } else {
            // The pairs are fetched first, so that the arithmetic can be done many at a time.
            let (pairs, hstep) = (&mut self.pairs[..width], settings.hstep as usize);
            let (inside, beyond) = pairs.split_at_mut((WORDS << 10).div_ceil(hstep.max(1)).min(width));
            for (x, pair) in inside.iter_mut().enumerate() {
                let i = ((x * hstep) >> 10) % WORDS;
                pair.copy_from_slice(&row[i..i + 2]);
            }
            beyond.fill([0; 2]);
            for ((pixel, &mut [a, b]), x) in pixels.iter_mut().zip(pairs).zip(0_u16..) {
                let fraction = (x.wrapping_mul(hstep as u16) >> 5 & 31) as i16;
                *pixel = a + ((fraction * (b - a) + 16) >> 5);
            }
        }
    }
}

/// Interpolates the scaled lines that a flicker filter needs.
#[inline(always)]
fn scale(
    scaled: &mut [[i16; WORDS]; 3],
    sources: &[Between; 3],
    len: usize,
    flicker: i32,
    part: impl Fn(&Slot) -> &[i16; WORDS],
) {
    for index in if flicker == 0 { 1..2 } else { 0..3 } {
        let (upper, lower, fraction) = sources[index];
        for ((scaled, upper), lower) in scaled[index][..len].iter_mut().zip(part(upper)).zip(part(lower)) {
            *scaled = 4 * upper + ((fraction * (lower - upper) + 4) >> 3);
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
