//! The horizontal filters: a 17-tap one at the pixel rate, and interpolation to the clock rate. Also the fixed taps.

/// From the outermost to the centre, in 128ths.
pub(crate) type Taps = [i16; 9];

/// By YBW (VT1622 datasheet, table 5). Chosen: the sums are the gains that drivers' luma amplitudes allow for.
pub(crate) const LUMA: [Taps; 8] = [
    [0, -1, 1, 3, -2, -10, 2, 37, 61],
    [0, 1, 2, 0, -7, -6, 12, 42, 54],
    [0, 1, 0, -3, -4, 1, 14, 28, 34],
    [0, -1, 1, 4, -9, -9, 28, 6, 88],
    [0, 1, -1, -3, 7, -3, -16, 40, 94],
    [0, -1, -1, 3, 2, -10, -3, 37, 67],
    [-1, 0, 2, 2, -5, -9, 8, 41, 59],
    [0, 0, 2, -3, 2, 6, -18, 30, 90],
];
/// The YBW and CBW of the wide filter.
pub(crate) const WIDE: usize = 7;
/// By CBW (VT1622 datasheet, table 6).
pub(crate) const CHROMA: [Taps; 3] =
    [[0, 0, 1, 2, 5, 10, 15, 20, 22], [0, 1, 2, 4, 7, 10, 14, 17, 18], [2, 3, 4, 6, 8, 10, 12, 13, 12]];
pub(crate) const BYPASS: Taps = [0, 0, 0, 0, 0, 0, 0, 0, 128];

/// The interpolators' tap pairs in 128ths, from the centre outwards.
pub(super) const LUMA_PAIRS: [i16; 6] = [81, -25, 13, -7, 4, -2];
pub(super) const CHROMA_PAIRS: [i16; 2] = [72, -8];

/// The limit that keeps interpolated samples within 14 bits.
const LIMIT: i16 = 3968;

/// The gain at zero frequency, in 128ths.
pub(crate) fn gain(taps: &Taps) -> i32 {
    i32::from(2 * taps.iter().sum::<i16>() - taps[8])
}

/// `filtered[x]` is centred on `pixels[x + 8]`, and has one more bit of fraction.
#[inline(always)]
pub(super) fn filter(pixels: &[i16], taps: &Taps, filtered: &mut [i16]) {
    let (pixels, taps) = (&pixels[..filtered.len() + 16], *taps);
    for (x, filtered) in filtered.iter_mut().enumerate() {
        let pair = |k: usize| pixels[x + k] + if k < 8 { pixels[x + 16 - k] } else { 0 };
        *filtered = rounded_sum::<6>(&taps, pair).clamp(-LIMIT, LIMIT);
    }
}

/// `doubled[x]` is `samples[x + 5]` and what lies midway to the next.
#[inline(always)]
pub(super) fn interpolate<const PAIRS: usize>(samples: &[i16], pairs: [i16; PAIRS], doubled: &mut [[i16; 2]]) {
    let samples = &samples[..doubled.len() + 11];
    for (x, doubled) in doubled.iter_mut().enumerate() {
        *doubled = [samples[x + 5], rounded_sum::<7>(&pairs, |k| samples[x + 5 - k] + samples[x + 6 + k])];
    }
}

/// The sum of each tap times its value, rounded to drop `SHIFT` bits.
#[inline(always)]
fn rounded_sum<const SHIFT: u32>(taps: &[i16], value: impl Fn(usize) -> i16) -> i16 {
    // The sum needs more than 16 bits. The values' high bits give nearly all of it, and its own low 16 bits the rest.
    let (mut high, mut wrapped) = (0, 1_i16 << (SHIFT - 1));
    for (k, &tap) in taps.iter().enumerate() {
        (high, wrapped) = (high + tap * (value(k) >> SHIFT), wrapped.wrapping_add(tap.wrapping_mul(value(k))));
    }
    high + (wrapped.wrapping_sub(high << SHIFT) >> SHIFT)
}

#[cfg(test)]
mod tests {
    use std::f64::consts::{PI, TAU};

    use super::*;

    #[test]
    fn a_sum_of_more_than_16_bits_is_rounded_exactly() {
        for first in -2 * LIMIT..=2 * LIMIT {
            let value = |k: usize| if k.is_multiple_of(2) { first } else { -first / 3 };
            let sum: i32 = LUMA_PAIRS.iter().enumerate().map(|(k, &tap)| i32::from(tap) * i32::from(value(k))).sum();
            assert_eq!(i32::from(rounded_sum::<7>(&LUMA_PAIRS, value)), (sum + 64) >> 7);
        }
    }

    type Shape = [f64; 9];

    fn shape(tap: impl Fn(f64) -> f64) -> Shape {
        std::array::from_fn(|index| tap(8.0 - index as f64))
    }

    /// The gain at a share of the sample rate.
    fn response(taps: Shape, share: f64) -> f64 {
        2.0 * taps.iter().zip(shape(|k| (TAU * share * k).cos())).map(|(tap, cos)| tap * cos).sum::<f64>() - taps[8]
    }

    fn low(c: f64) -> Shape {
        shape(
            |k| if k == 0.0 { 2.0 * c } else { (TAU * c * k).sin() / (PI * k) * (0.54 + 0.46 * (PI * k / 9.0).cos()) },
        )
    }

    fn bell(c: f64, centre: f64) -> Shape {
        shape(|k| (-(TAU * c * k).powi(2) / 2.0).exp() * (TAU * centre * k).cos())
    }

    fn notch(c: f64) -> Shape {
        let band = bell(c, 3.58 / 13.0);
        std::array::from_fn(|index| f64::from(index == 8) - band[index] / response(band, 3.58 / 13.0))
    }

    #[test]
    fn taps_follow_their_recipe_and_have_the_datasheets_bandwidths() {
        let filters = [
            (LUMA[0], low(0.2395), 21.0, 2.28),
            (LUMA[1], low(0.198), 26.0, 2.28),
            (LUMA[2], low(0.1605), 33.0, 2.28),
            (LUMA[3], notch(0.064), 26.0, 2.28),
            (LUMA[3], notch(0.064), 26.0, 4.88),
            (LUMA[4], low(0.3205), 21.0, 3.13),
            (LUMA[5], low(0.263), 26.0, 3.13),
            (LUMA[6], low(0.2175), 32.0, 3.13),
            (LUMA[7], low(0.363), 26.0, 4.43),
            (CHROMA[0], bell(0.0685, 0.0), 21.0, 0.6),
            (CHROMA[1], bell(0.055, 0.0), 26.0, 0.6),
            (CHROMA[2], bell(0.0405, 0.0), 33.0, 0.6),
        ];
        for (taps, ideal, clock, corner) in filters {
            let sum = f64::from(gain(&taps));
            assert_eq!(taps[..8], ideal.map(|tap| (tap * sum / response(ideal, 0.0)).round() as i16)[..8]);
            let decibels = 20.0 * (response(taps.map(f64::from), 2.0 * corner / clock) / sum).log10();
            assert!((decibels + 3.0).abs() < 0.35, "{decibels} dB at {corner} MHz of {taps:?}");
        }
        assert!(response(LUMA[3].map(f64::from), 3.58 / 13.0).abs() < 2.0);
    }
}
