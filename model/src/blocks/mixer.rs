//! The modulator's arithmetic: U sin + V cos. No state, but for a table that makes it faster.
//!
//! While the phase moves by a steady step, each angle of a row of samples lies a fixed distance from the first, or one
//! further. So a row of sines is a blend of two rows of a table, which is much faster than a look-up for each sample.

use super::fixed::multiply;
use super::oscillator::ANGLE_BITS;
use super::sine::{TURN, carrier};
use crate::simd::Isa;

/// The samples that are modulated at a time.
pub const ROW: usize = 16;
/// Chosen: looking up this many rows a sample at a time takes about as long as making the table.
const PATIENCE: usize = TURN;

type Row = [i16; ROW];

#[derive(Clone, Copy, Debug)]
#[repr(align(32))]
#[cfg_attr(not(target_arch = "x86_64"), expect(dead_code))]
struct Sines(Row);

#[derive(Clone, Debug, Default)]
pub struct Mixer {
    distances: Row,
    /// For each angle, 64 times the sines at those distances from it.
    table: Option<Box<[Sines; TURN]>>,
    /// The rows that have not fitted the table.
    misses: usize,
}

impl Mixer {
    /// Sets `chroma`, which is whole rows. `u` and `v` have at most 15 bits. `step` is the phase's usual one, in 2^-32
    /// of a turn; it affects only the speed.
    #[inline(always)]
    pub fn run(&mut self, isa: Isa, step: u32, angles: &[i16], [u, v]: [&[i16]; 2], chroma: &mut [i16]) {
        if self.misses >= PATIENCE && isa.has_avx2() {
            self.tabulate(step);
        }
        #[cfg(target_arch = "x86_64")]
        let (table, distances) = (isa.avx2().zip(self.table.as_deref()), self.distances);
        let rows = angles.as_chunks().0.iter().zip(u.as_chunks().0).zip(v.as_chunks().0);
        for (chroma, ((angles, u), v)) in chroma.as_chunks_mut().0.iter_mut().zip(rows) {
            #[cfg(target_arch = "x86_64")]
            if let Some((simd, table)) = table
                && let Some(mixed) = avx2::mix(simd, table, distances, *angles, [*u, *v])
            {
                *chroma = mixed;
                continue;
            }
            self.misses = PATIENCE.min(self.misses + 1);
            mix_singly(angles, [u, v], chroma);
        }
    }

    #[cold]
    fn tabulate(&mut self, step: u32) {
        let distances = std::array::from_fn(|lane| (step.wrapping_mul(lane as u32) >> (32 - ANGLE_BITS)) as i16);
        if self.table.is_none() || distances != self.distances {
            let rows = (0..TURN as i16).map(|angle| Sines(distances.map(|distance| carrier(angle + distance)[0] << 6)));
            self.table = rows.collect::<Box<[_]>>().try_into().ok();
        }
        (self.distances, self.misses) = (distances, 0);
    }
}

#[inline(always)]
fn mix(u: i16, v: i16, [sine, cosine]: [i16; 2]) -> i16 {
    multiply::<9, 1>(u, sine) + multiply::<9, 1>(v, cosine)
}

#[inline(never)]
fn mix_singly(angles: &Row, [u, v]: [&Row; 2], chroma: &mut Row) {
    let carriers = angles.map(carrier);
    *chroma = std::array::from_fn(|lane| mix(u[lane], v[lane], carriers[lane]));
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use pulp::cast;
    use pulp::x86::V3;

    use super::{ROW, Row, Sines, TURN};
    use crate::blocks::oscillator::ANGLE_MASK;

    /// The row's chroma, if its angles fit the table.
    #[inline(always)]
    pub(super) fn mix(simd: V3, table: &[Sines; TURN], distances: Row, angles: Row, axes: [Row; 2]) -> Option<Row> {
        let (V3 { avx, avx2, sse2, .. }, angles) = (simd, cast(angles));
        let first = avx._mm256_castsi256_si128(angles);
        let expected = avx2._mm256_add_epi16(avx2._mm256_broadcastw_epi16(first), cast(distances));
        let excess = avx2._mm256_sub_epi16(angles, expected);
        if avx._mm256_testz_si256(excess, cast([ANGLE_MASK - 1; ROW])) == 0 {
            return None;
        }
        let further = avx2._mm256_srai_epi16::<15>(avx2._mm256_slli_epi16::<15>(excess));
        let mut sum = cast([0_i16; ROW]);
        for (axis, lead) in axes.into_iter().zip([0, TURN / 4]) {
            let angle = usize::from(sse2._mm_cvtsi128_si32(first) as u16) + lead;
            let sines =
                avx2._mm256_blendv_epi8(cast(table[angle % TURN].0), cast(table[(angle + 1) % TURN].0), further);
            let axis = avx2._mm256_slli_epi16::<1>(cast(axis));
            sum = avx2._mm256_add_epi16(sum, avx2._mm256_mulhi_epi16(axis, sines));
        }
        Some(cast(sum))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_table_of_rows_gives_what_a_sample_at_a_time_gives() {
        Isa::available().into_iter().for_each(compare_with_single_samples);
    }

    fn compare_with_single_samples(isa: Isa) {
        let (mut mixer, mut phase) = (Mixer::default(), 0_u32);
        let [u, v] = [37, 91].map(|slope| Vec::from_iter((0..64 * ROW).map(|i| (i * slope % 32767) as i16 - 16383)));
        for step in [0x2080_0000, 0x2A09_8ACB, 0x2A09_8ACC, 0, u32::MAX, 0xF123_4567] {
            for span in 0..100 {
                let angle = |i: usize| {
                    // The phase jumps once in each span.
                    phase = phase.wrapping_add(if i == 7 * span { 0x1234_5678 } else { step });
                    (phase >> (32 - ANGLE_BITS)) as i16
                };
                let (angles, mut chroma, misses) = (Vec::from_iter((0..u.len()).map(angle)), u.clone(), mixer.misses);
                mixer.run(isa, step, &angles, [&u, &v], &mut chroma);
                assert_eq!(chroma, Vec::from_iter((0..u.len()).map(|i| mix(u[i], v[i], carrier(angles[i])))));
                assert!(span < 99 || !isa.has_avx2() || mixer.misses <= misses + 1, "the table is in use");
            }
            assert_eq!(mixer.table.is_some(), isa.has_avx2());
        }
    }
}
