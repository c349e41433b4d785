//! From the pixel pins to 4:2:2: unpacking, colour conversion and the first horizontal filters. RTL: `u_pixels`.

use super::pins::{P, P_FALL};
use super::settings::{Format, InputSettings, Settings};
use super::window::{ODD, SHOW};
use crate::blocks::matrix::rgb_to_luma;
use crate::blocks::trace::{Busy, Trace, drive_together, find, select};
use crate::blocks::words::Field;

const HALF_BITS: u8 = 12;
/// BT.601 codes.
const BLACK: i16 = 16;
const NEUTRAL: i16 = 128;

#[derive(Clone, Debug, Default)]
pub(super) struct Pixels {
    /// P[11:0] and P[23:12] at the rising edge, and P[11:0] at the falling edge before it.
    low: Trace,
    high: Trace,
    fall: Trace,
    /// R, G, B, or Y, Cr, Cb.
    pub(super) parts: [Trace; 3],
    /// Luma is in quarters of an input step above black, and chroma in halves.
    y: Trace,
    cr: Trace,
    cb: Trace,
    pub(super) luma: Trace,
    pub(super) chroma: Trace,
}

/// Bits `high` down to `low`.
#[inline(always)]
fn bits(value: i16, high: u32, low: u32) -> i16 {
    value >> low & ((2 << (high - low)) - 1)
}

/// Widens to eight bits by repeating the top ones.
#[inline(always)]
fn widen<const BITS: u32>(value: i16) -> i16 {
    value << (8 - BITS) | value >> (2 * BITS - 8)
}

impl Pixels {
    /// The first edge of `inputs` that sees P[23:21] steady at other than `config`, and their value.
    pub(super) fn find_config(&self, inputs: &[u64], config: u32) -> Option<(usize, u32)> {
        let held = [self.high.before_last(), self.high.last()].map(|high| high as u32 >> 9);
        let pins = |age: usize| if age < 2 { held[age] } else { P.get(inputs[age - 2]) as u32 >> 21 };
        let edge = find(inputs.len(), |i| i < inputs.len() && pins(i) != config, |i| pins(i) == pins(i + 1))?;
        Some((edge, pins(edge)))
    }

    /// Starts a span of up to `len` edges, and gives the fields of the input words that it latches.
    #[inline(always)]
    pub(super) fn fields(&mut self, len: usize) -> [Field<'_>; 3] {
        [
            (self.low.begin(len), P.lsb, HALF_BITS),
            (self.high.begin(len), P.lsb + HALF_BITS, HALF_BITS),
            (self.fall.begin(len), P_FALL.lsb, HALF_BITS),
        ]
    }

    /// Runs the first `len` edges of those. Outside the `busy` ones, all from `y` on is black.
    #[inline(always)]
    pub(super) fn run(&mut self, len: usize, busy: Busy, settings: &Settings, flags: &Trace) {
        for trace in [&mut self.low, &mut self.high, &mut self.fall] {
            trace.truncate(len);
        }
        self.unpack(len, &settings.input);
        self.convert(busy, settings.input.ycc, flags);
        self.filter(busy, settings, flags);
    }

    /// Datasheet, tables 1-2 and 1-3.
    #[inline(always)]
    fn unpack(&mut self, len: usize, settings: &InputSettings) {
        let (early, high, late) = (self.low.ago(1), self.high.ago(1), usize::from(settings.datdly));
        let other = if settings.pixel == 2 { self.low.ago(2 * late) } else { self.fall.ago(late) };
        let (r, f) = if settings.datswp { (other, early) } else { (early, other) };
        let (parts, all) = (self.parts.each_mut(), Busy::all(len));
        match settings.format {
            Format::Rgb888 => drive_together(
                parts,
                all,
                #[inline(always)]
                |i| {
                    [
                        bits(f[i], 11, 7) << 3 | bits(f[i], 3, 1),
                        bits(f[i], 6, 4) << 5 | bits(r[i], 11, 9) << 2 | (f[i] & 1) << 1 | bits(r[i], 3, 3),
                        bits(r[i], 8, 4) << 3 | bits(r[i], 2, 0),
                    ]
                },
            ),
            Format::Rgb565 | Format::Rgb555 => drive_together(
                parts,
                all,
                #[inline(always)]
                |i| {
                    let (six, green) = (settings.format == Format::Rgb565, bits(f[i], 6, 4) << 3 | bits(r[i], 11, 9));
                    let green = select(six, widen::<6>(green), widen::<5>(green & 31));
                    [widen::<5>(bits(f[i], 11, 7)), green, widen::<5>(bits(r[i], 8, 4))]
                },
            ),
            Format::Ycc444 | Format::Ycc422 => drive_together(
                parts,
                all,
                #[inline(always)]
                |i| {
                    let (full, cr) = (settings.format == Format::Ycc444, bits(r[i], 11, 4));
                    [bits(f[i], 11, 4), cr, select(full, bits(r[i], 3, 0) << 4 | bits(f[i], 3, 0), cr)]
                },
            ),
            Format::Wide => drive_together(
                parts,
                all,
                #[inline(always)]
                |i| [bits(early[i], 7, 0), bits(high[i], 3, 0) << 4 | bits(early[i], 11, 8), bits(high[i], 11, 4)],
            ),
        }
    }

    /// Datasheet 1.3.11 and 1.3.12. Outside the picture all is black.
    #[inline(always)]
    fn convert(&mut self, busy: Busy, ycc: bool, flags: &Trace) {
        let (a, b, c, flags) = (self.parts[0].ago(1), self.parts[1].ago(1), self.parts[2].ago(1), flags.ago(0));
        let shown = |i: usize, value: i16| select(flags[i] & SHOW != 0, value, 0);
        let components = [&mut self.y, &mut self.cr, &mut self.cb];
        if ycc {
            drive_together(
                components,
                busy,
                #[inline(always)]
                |i| {
                    let (y, cr, cb) = (a[i].clamp(1, 254), b[i].clamp(1, 254), c[i].clamp(1, 254));
                    [shown(i, 4 * (y - BLACK)), shown(i, 2 * (cr - NEUTRAL)), shown(i, 2 * (cb - NEUTRAL))]
                },
            );
        } else {
            drive_together(
                components,
                busy,
                #[inline(always)]
                |i| {
                    let y = rgb_to_luma(a[i], b[i], c[i]);
                    [shown(i, y), shown(i, (4 * a[i] - y) >> 1), shown(i, (4 * c[i] - y) >> 1)]
                },
            );
        }
    }

    /// The initial luma low-pass, and decimation that leaves Cb and Cr on the site of the even pixel.
    #[inline(always)]
    fn filter(&mut self, busy: Busy, settings: &Settings, flags: &Trace) {
        let pixel = settings.input.pixel as usize;
        // With all taps on its centre, a filter does nothing.
        let reach = if settings.dis_yflpf { 0 } else { pixel };
        let (after, y, before) = (self.y.ago(2 - reach), self.y.ago(2), self.y.ago(2 + reach));
        self.luma.drive_busy(busy, |i| y[i] + ((after[i] - 2 * y[i] + before[i] + 16) >> 5));

        let decimate = settings.input.format != Format::Ycc422;
        let (reach, odd) = if decimate { (pixel, ODD) } else { (0, 0) };
        let cb = [self.cb.ago(2 - reach), self.cb.ago(2), self.cb.ago(2 + reach)];
        let (cr, flags) = ([self.cr.ago(2), self.cr.ago(2 + pixel), self.cr.ago(2 + 2 * pixel)], flags.ago(3));
        self.chroma.drive_busy(
            busy,
            #[inline(always)]
            |i| {
                (select(flags[i] & odd == 0, cb[0][i] + 2 * cb[1][i] + cb[2][i], cr[0][i] + 2 * cr[1][i] + cr[2][i])
                    + 2)
                    >> 2
            },
        );
    }
}
