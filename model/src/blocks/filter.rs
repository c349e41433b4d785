//! Filters with fixed taps.

use super::trace::Trace;

/// The half-band filter's tap pairs in 128ths, from the centre outwards.
const HALF_BAND: [i16; 6] = [81, -25, 13, -7, 4, -2];

/// The luma interpolator: eight times the value midway between two 8-bit samples, centred on `samples@centre`.
#[inline(always)]
pub fn between(samples: &Trace, centre: usize) -> impl Fn(usize) -> i16 {
    #[inline(always)]
    move |i| {
        // The whole sum needs 17 bits. Without the mean of the inner pair, it fits in 16.
        let inner = samples.ago(centre - 1)[i] + samples.ago(centre + 1)[i];
        let mut rest = (HALF_BAND[0] - 64) * inner;
        for (pair, tap) in HALF_BAND.iter().enumerate().skip(1) {
            rest += tap * (samples.ago(centre - 2 * pair - 1)[i] + samples.ago(centre + 2 * pair + 1)[i]);
        }
        4 * inner + (rest >> 4)
    }
}

/// The same for 12-bit samples: twice the value midway.
#[inline(always)]
pub fn between_wide(samples: &Trace, centre: usize, i: usize) -> i16 {
    let pair = |k: usize| samples.ago(centre - 2 * k - 1)[i] + samples.ago(centre + 2 * k + 1)[i];
    // The sum needs 20 bits, so it is made for one base-4 digit of the taps at a time, from the lowest. The offset
    // makes each digit -2 to 1.
    let mut sum = 0;
    for place in 0..4 {
        sum >>= 2;
        for (k, tap) in HALF_BAND.iter().enumerate() {
            sum += (((tap + 0b10_10_10_10) >> (2 * place) & 3) - 2) * pair(k);
        }
    }
    sum
}

/// The sum of the latest `N` values of `values@delay`, at edge `i`.
#[inline(always)]
pub fn boxcar<const N: usize>(values: &Trace, delay: usize, i: usize) -> i16 {
    let mut sum = 0;
    for age in 0..N {
        sum += values.ago(delay + age)[i];
    }
    sum
}

#[cfg(test)]
mod tests {
    use super::*;

    /// What each tap pair adds to the gain at 111 frequencies from 0 to 5.5 MHz. The centre tap adds a half.
    fn basis() -> Vec<[f64; 6]> {
        let angle = |point: i32| std::f64::consts::TAU * f64::from(point) * 0.05 / 27.0;
        (0..=110).map(|point| std::array::from_fn(|k| (angle(point) * (2 * k + 1) as f64).cos() / 128.0)).collect()
    }

    fn error(row: &[f64; 6], taps: &[f64; 6]) -> f64 {
        row.iter().zip(taps).map(|(weight, tap)| weight * tap).sum::<f64>() - 0.5
    }

    #[test]
    fn the_wide_interpolator_is_exact_at_the_ends_of_its_range() {
        let mut samples = Trace::default();
        for highs in 0..1 << 12 {
            samples.drive(24, |i| if highs >> (i / 2 % 12) & 1 == 0 { -2048 } else { 2047 });
            let pair = |k: usize| i32::from(samples.ago(10 - 2 * k)[23] + samples.ago(12 + 2 * k)[23]);
            let sum: i32 = HALF_BAND.iter().enumerate().map(|(k, &tap)| i32::from(tap) * pair(k)).sum();
            assert_eq!(i32::from(between_wide(&samples, 11, 23)), sum >> 6);
        }
    }

    #[test]
    fn half_band_follows_its_recipe() {
        let basis = basis();
        // Least squares, by coordinate descent.
        let mut fit = [0.0; 6];
        for k in (0..6).cycle().take(6000) {
            let slope: f64 = basis.iter().map(|row| row[k] * error(row, &fit)).sum();
            fit[k] -= slope / basis.iter().map(|row| row[k] * row[k]).sum::<f64>();
        }
        let peak = |taps: &[f64; 6]| basis.iter().map(|row| error(row, taps).abs()).fold(0.0, f64::max);
        let best = (0..729)
            .map(|n| std::array::from_fn(|k| fit[k].round() + f64::from(n / 3_i32.pow(k as u32) % 3 - 1)))
            .filter(|taps: &[f64; 6]| taps.iter().sum::<f64>() == 64.0)
            .min_by(|a, b| peak(a).total_cmp(&peak(b)))
            .unwrap();
        assert_eq!(best, HALF_BAND.map(f64::from));
        assert!(20.0 * (1.0 + peak(&best)).log10() < 0.11);
    }
}
