//! Takes the pixels that one of two clocks samples, over a run of steps on which nothing else happens. This is no hardware.

use crate::description::Pin;
use crate::simd::Isa;

/// The steps that are taken together.
const GROUP: usize = 16;
/// How many pixels beyond those that count may be overwritten.
pub const SLACK: usize = GROUP;

/// Where `pick` stops: before a step that takes a clock over its budget of rises, or has `pins` not as in `levels`.
#[derive(Clone, Copy, Debug)]
pub struct Limits {
    pub budget: [usize; 2],
    pub pins: u64,
    pub levels: u64,
}

/// The steps taken, and each clock's rises in them.
pub type Taken = (usize, [usize; 2]);

/// A step's lowest 16 bits, and above them the 16 from bit `UPPER`, which is 16 or 32.
#[inline(always)]
pub fn pixel<const UPPER: u8>(step: u64) -> u32 {
    u32::from(step as u16) | u32::from((step >> UPPER) as u16) << 16
}

/// Copies to `pixels` the `pixel` of each step on which the first clock rises.
#[inline(always)]
pub fn pick<const UPPER: u8>(isa: Isa, clocks: [Pin; 2], limits: Limits, steps: &[u64], pixels: &mut [u32]) -> Taken {
    let (mut done, mut rises) = match isa.arch() {
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V3(simd) => avx2::pick::<UPPER>(simd, clocks, limits, steps, pixels),
        #[cfg(target_arch = "x86_64")]
        pulp::Arch::V4(simd) => avx512::pick::<UPPER>(simd, clocks, limits, steps, pixels),
        _ => Taken::default(),
    };
    for &step in &steps[done..] {
        let reached = [rises[0] + clocks[0].get(step) as usize, rises[1] + clocks[1].get(step) as usize];
        if ((step ^ limits.levels) & limits.pins != 0)
            | (reached[0] > limits.budget[0])
            | (reached[1] > limits.budget[1])
        {
            break;
        }
        pixels[rises[0]] = pixel::<UPPER>(step);
        (done, rises) = (done + 1, reached);
    }
    (done, rises)
}

/// Compilers do not vectorise a loop whose index moves on a condition, so this shuffles eight steps at a time by table.
#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::__m256i;

    use pulp::cast;
    use pulp::x86::V3;

    use super::{GROUP, Limits, Taken};
    use crate::description::Pin;

    /// The lane in which `halves` leaves each of eight steps.
    const LANES: [usize; 8] = [0, 1, 4, 5, 2, 3, 6, 7];

    #[repr(align(32))]
    struct Picks([[u32; 8]; 256]);

    /// For each set of lanes on which the clock rises: the order that brings them to the front, earliest first.
    static PICKS: Picks = {
        let (mut picks, mut rises) = ([[0; 8]; 256], 0);
        while rises < 256 {
            let (mut count, mut step) = (0, 0);
            while step < 8 {
                picks[rises][count] = LANES[step] as u32;
                count += rises >> LANES[step] & 1;
                step += 1;
            }
            rises += 1;
        }
        Picks(picks)
    };

    /// The low and the high halves of eight steps.
    #[inline(always)]
    fn halves(V3 { avx, .. }: V3, [a, b]: [__m256i; 2]) -> [__m256i; 2] {
        cast([avx._mm256_shuffle_ps::<0x88>(cast(a), cast(b)), avx._mm256_shuffle_ps::<0xDD>(cast(a), cast(b))])
    }

    /// A bit for each lane in which the clock rises.
    #[inline(always)]
    fn rises(V3 { avx, avx2, .. }: V3, halves: [__m256i; 2], clock: Pin) -> usize {
        let tops =
            avx2._mm256_sllv_epi32(halves[usize::from(clock.lsb / 32)], cast([31 - u32::from(clock.lsb % 32); 8]));
        avx._mm256_movemask_ps(cast(tops)) as usize & 255
    }

    /// Takes whole groups only.
    #[inline(always)]
    pub(super) fn pick<const UPPER: u8>(
        simd: V3,
        [clock, other]: [Pin; 2],
        Limits { budget, pins, levels }: Limits,
        steps: &[u64],
        pixels: &mut [u32],
    ) -> Taken {
        let (V3 { avx, avx2, .. }, levels, mut done, mut taken) = (simd, cast([levels; 4]), 0, [0; 2]);
        for &group in steps.as_chunks::<GROUP>().0 {
            let (pixels, mut picked, mut others) = (&mut pixels[taken[0]..][..GROUP], 0, taken[1]);
            let mut moved = cast([0_u64; 4]);
            for eight in cast::<_, [[__m256i; 2]; GROUP / 8]>(group) {
                for four in eight {
                    moved = avx2._mm256_or_si256(moved, avx2._mm256_xor_si256(four, levels));
                }
                let [low, high] = halves(simd, eight);
                let all = if UPPER == 16 {
                    low
                } else {
                    avx2._mm256_blend_epi16::<0xAA>(low, avx2._mm256_slli_epi32::<16>(high))
                };
                let lanes = rises(simd, [low, high], clock);
                let front: [u32; 8] = cast(avx2._mm256_permutevar8x32_epi32(all, cast(PICKS.0[lanes])));
                pixels[picked..][..8].copy_from_slice(&front);
                picked += lanes.count_ones() as usize;
                others += rises(simd, [low, high], other).count_ones() as usize;
            }
            if avx._mm256_testz_si256(moved, cast([pins; 4])) == 0
                || taken[0] + picked > budget[0]
                || others > budget[1]
            {
                break;
            }
            (done, taken) = (done + GROUP, [taken[0] + picked, others]);
        }
        (done, taken)
    }
}

/// AVX-512 has an instruction that brings chosen lanes to the front.
#[cfg(target_arch = "x86_64")]
mod avx512 {
    use std::arch::x86_64::__m512i;

    use pulp::cast;
    use pulp::x86::V4;

    use super::{GROUP, Limits, Taken};
    use crate::description::Pin;

    /// The places of the steps' low halves, and of their high ones.
    const HALVES: [[u32; GROUP]; 2] = [
        [0, 2, 4, 6, 8, 10, 12, 14, 16, 18, 20, 22, 24, 26, 28, 30],
        [1, 3, 5, 7, 9, 11, 13, 15, 17, 19, 21, 23, 25, 27, 29, 31],
    ];

    /// A bit for each lane in which the clock rises.
    #[inline(always)]
    fn rises(V4 { avx512f, .. }: V4, halves: [__m512i; 2], clock: Pin) -> u16 {
        avx512f._mm512_test_epi32_mask(halves[usize::from(clock.lsb / 32)], cast([1_u32 << (clock.lsb % 32); GROUP]))
    }

    /// Takes whole groups only.
    #[inline(always)]
    pub(super) fn pick<const UPPER: u8>(
        simd: V4,
        [clock, other]: [Pin; 2],
        Limits { budget, pins, levels }: Limits,
        steps: &[u64],
        pixels: &mut [u32],
    ) -> Taken {
        let (V4 { avx512f, avx512bw, .. }, levels, mut done, mut taken) = (simd, cast([levels; 8]), 0, [0; 2]);
        for &group in steps.as_chunks::<GROUP>().0 {
            let [a, b]: [__m512i; 2] = cast(group);
            let moved =
                avx512f._mm512_or_si512(avx512f._mm512_xor_si512(a, levels), avx512f._mm512_xor_si512(b, levels));
            let low = avx512f._mm512_permutex2var_epi32(a, cast(HALVES[0]), b);
            let high = avx512f._mm512_permutex2var_epi32(a, cast(HALVES[1]), b);
            let (lanes, others) = (rises(simd, [low, high], clock), rises(simd, [low, high], other));
            let reached = [taken[0] + lanes.count_ones() as usize, taken[1] + others.count_ones() as usize];
            if avx512f._mm512_test_epi64_mask(moved, cast([pins; 8])) != 0
                || reached[0] > budget[0]
                || reached[1] > budget[1]
            {
                break;
            }
            let all = if UPPER == 16 {
                low
            } else {
                avx512bw._mm512_mask_blend_epi16(0xAAAA_AAAA, low, avx512f._mm512_slli_epi32::<16>(high))
            };
            let front: [u32; GROUP] = cast(avx512f._mm512_mask_compress_epi32(all, lanes, all));
            pixels[taken[0]..][..GROUP].copy_from_slice(&front);
            (done, taken) = (done + GROUP, reached);
        }
        (done, taken)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::description::Role;

    const CLOCKS: [Pin; 2] = [Pin::new("a", 52, 1, Role::Clock, ""), Pin::new("b", 20, 1, Role::Clock, "")];

    #[test]
    fn every_order_of_edges_gives_what_a_step_at_a_time_gives() {
        // Every set of eight, a run with no rises, and a tail.
        let rises = |step: u64| if (2048..2200).contains(&step) { 0 } else { (step / 8 % 256) >> (step % 8) & 1 };
        let steps = Vec::from_iter((0..2303).map(|step| CLOCKS[0].put(rises(step)) | (step * 0x7_0010_0001)));
        let rising = |clock: Pin, end: usize| steps[..end].iter().copied().filter(move |&step| clock.get(step) != 0);
        let any = usize::MAX;
        for (budget, pins) in
            [([any; 2], 0), ([500, any], 0), ([any, 50], 0), ([0; 2], 0), ([any; 2], 8), ([any; 2], 512)]
        {
            let fits = |end: &usize| (0..2).all(|clock| rising(CLOCKS[clock], *end).count() <= budget[clock]);
            let end = (1..=steps.len()).take_while(fits).take_while(|end| steps[end - 1] & pins == 0).count();
            let (limits, counts) = (Limits { budget, pins, levels: 0 }, CLOCKS.map(|clock| rising(clock, end).count()));
            for isa in Isa::available() {
                let mut pixels = vec![0; counts[0] + SLACK];
                assert_eq!(pick::<16>(isa, CLOCKS, limits, &steps, &mut pixels), (end, counts));
                assert_eq!(pixels[..counts[0]], Vec::from_iter(rising(CLOCKS[0], end).map(pixel::<16>)));
                assert_eq!(pick::<32>(isa, CLOCKS, limits, &steps, &mut pixels), (end, counts));
                assert_eq!(pixels[..counts[0]], Vec::from_iter(rising(CLOCKS[0], end).map(pixel::<32>)));
            }
        }
    }
}
