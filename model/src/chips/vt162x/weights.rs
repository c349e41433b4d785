//! The scalers' weights. An output sample is the mean of the input over its own span, so that no row or column is lost.

/// 1 / step in sixteenths, for each sixteenth of a step from 1 to 2: `round(512 / (33 + 2 k))`.
const SHARES: [i16; 16] = [16, 15, 14, 13, 12, 12, 11, 11, 10, 10, 10, 9, 9, 9, 8, 8];

/// The sixteenths of an output sample that a whole input sample makes. `step` is in 1024ths of an input sample.
/// Chosen: a picture that is enlarged is interpolated linearly, as that is smoother than its mean.
pub(super) fn share(step: i32) -> i16 {
    SHARES[(step.clamp(1024, 2047) >> 6 & 15) as usize]
}

/// The 32nds that come from the samples before and after the nearest. `place` is in 32nds of that one, 16 being its middle.
#[inline(always)]
pub(super) fn weights(share: i16, place: i16) -> [i16; 2] {
    let passed = (share * place + 8) >> 4;
    [(16 - passed).max(0), (16 + passed - 2 * share).max(0)]
}

/// What the neighbours add to the nearest of three samples, in 32nds.
#[inline(always)]
pub(super) fn lean([first, nearest, last]: [i16; 3], [before, after]: [i16; 2]) -> i16 {
    before * (first - nearest) + after * (last - nearest)
}

#[cfg(test)]
mod tests {
    use super::*;

    /// The least that any input sample gives to the output, over the most.
    fn evenness(step: i32, share: i16) -> f64 {
        let mut light = vec![0; 2 * 1024 + 3];
        for place in (0..1024).map(|x| x * step + 512) {
            let ([before, after], i) = (weights(share, (place >> 5 & 31) as i16), (place >> 10) as usize);
            light[i..].iter_mut().zip([before, 32 - before - after, after]).for_each(|(sum, weight)| *sum += weight);
        }
        let inner = &light[3..step as usize - 3];
        f64::from(*inner.iter().min().unwrap()) / f64::from(*inner.iter().max().unwrap())
    }

    #[test]
    fn every_sample_gives_about_the_same_light_at_every_step_from_a_third_to_two() {
        for step in 341..=2048 {
            let found = evenness(step, share(step));
            assert!(found >= if step < 1024 { 0.75 } else { 0.88 }, "{found} at {step}");
        }
        // Linear interpolation loses every second sample.
        assert_eq!(evenness(2048, 16), 0.0);
    }

    #[test]
    fn shares_follow_their_recipe() {
        assert_eq!(SHARES, std::array::from_fn(|k| (512.0 / (33.0 + 2.0 * k as f64)).round() as i16));
    }
}
