//! Between words of pins, or bytes of a picture, and the 16-bit lanes that stages work on. This is no hardware.
//!
//! Compilers vectorise these loops four words at a time. The shuffles here take sixteen, in fewer instructions.

use crate::simd::Isa;

const LANES: usize = 16;

/// Does something at the start of each vector that covers `len` lanes. The last overlaps the one before it, so that
/// there is no tail.
#[cfg(target_arch = "x86_64")]
macro_rules! for_each_vector {
    ($at:ident in $len:expr, $work:block) => {
        let (last, mut $at) = ($len - LANES, 0);
        while $at < last {
            $work
            $at += LANES;
        }
        let $at = last;
        $work
    };
}

/// A lane for each word, the lowest of the bits that it takes, and how many it takes: up to 16.
pub type Field<'a> = (&'a mut [i16], u8, u8);

/// Sets each field's lanes to its bits of `words`.
#[inline(always)]
pub fn unpack<const FIELDS: usize>(isa: Isa, words: &[u64], fields: [Field; FIELDS]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| words.len() >= LANES) {
        let mut fields = fields;
        fields.iter_mut().for_each(|(lanes, ..)| *lanes = &mut std::mem::take(lanes)[..words.len()]);
        for_each_vector!(at in words.len(), {
            let words = *chunk(words, at);
            for (lanes, lsb, width) in &mut fields {
                *chunk_mut(lanes, at) = avx2::unpack(simd, words, *lsb, *width);
            }
        });
        return;
    }
    let _ = isa;
    for (lanes, lsb, width) in fields {
        for (lane, word) in lanes.iter_mut().zip(words) {
            *lane = (word >> lsb & ((1 << width) - 1)) as i16;
        }
    }
}

/// Parts each of `pairs` into its low and its high half, and keeps the bits of each that are in `mask`.
#[inline(always)]
pub fn split_halves(isa: Isa, pairs: &[u32], mask: u16, [lows, highs]: [&mut [i16]; 2]) {
    let (lows, highs) = (&mut lows[..pairs.len()], &mut highs[..pairs.len()]);
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| pairs.len() >= LANES) {
        for_each_vector!(at in pairs.len(), {
            [*chunk_mut(lows, at), *chunk_mut(highs, at)] = avx2::split_halves(simd, *chunk(pairs, at), mask);
        });
        return;
    }
    let _ = isa;
    for ((low, high), &pair) in lows.iter_mut().zip(highs).zip(pairs) {
        (*low, *high) = (pair as i16 & mask as i16, (pair >> 16) as i16 & mask as i16);
    }
}

/// Sets each of `words` to `others`, ORed with each field's lane shifted up to its `lsb`.
#[inline(always)]
pub fn pack<const FIELDS: usize>(isa: Isa, fields: [(&[i16], u8); FIELDS], others: u64, words: &mut [u64]) {
    pack_over::<FIELDS, false>(isa, fields, others, words);
}

/// ORs the fields into `words`.
#[inline(always)]
pub fn merge<const FIELDS: usize>(isa: Isa, fields: [(&[i16], u8); FIELDS], words: &mut [u64]) {
    pack_over::<FIELDS, true>(isa, fields, 0, words);
}

#[inline(always)]
fn pack_over<const FIELDS: usize, const MERGE: bool>(
    isa: Isa,
    fields: [(&[i16], u8); FIELDS],
    others: u64,
    words: &mut [u64],
) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| words.len() >= LANES) {
        let mut fields = fields;
        fields.iter_mut().for_each(|(lanes, _)| *lanes = &lanes[..words.len()]);
        for_each_vector!(at in words.len(), {
            let words = chunk_mut(words, at);
            let packed = avx2::pack(simd, fields, at, others);
            *words = if MERGE { avx2::or(simd, *words, packed) } else { packed };
        });
        return;
    }
    let _ = isa;
    words.iter_mut().for_each(|word| *word = if MERGE { *word | others } else { others });
    for (lanes, lsb) in fields {
        for (word, &lane) in words.iter_mut().zip(lanes) {
            *word |= u64::from(lane as u16) << lsb;
        }
    }
}

/// How many of the first `words` have the `pins` as in `levels`.
#[inline(always)]
pub fn steady(words: &[u64], pins: u64, levels: u64) -> usize {
    let is_steady = |group: &[u64; 32]| group.iter().fold(0, |moved, word| moved | word ^ levels) & pins == 0;
    let mut done = 0;
    while let Some(group) = words[done..].first_chunk() {
        if !is_steady(group) {
            break;
        }
        done += group.len();
    }
    if words.len() - done < 32 && words.last_chunk().is_some_and(is_steady) {
        return words.len();
    }
    done + words[done..].iter().take_while(|&word| (word ^ levels) & pins == 0).count()
}

/// Sets each of `pairs` to one of `values`, twice over.
#[inline(always)]
pub fn double(isa: Isa, values: &[i16], pairs: &mut [[i16; 2]]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| pairs.len() >= LANES) {
        let values = &values[..pairs.len()];
        for_each_vector!(at in pairs.len(), {
            *chunk_mut(pairs, at) = avx2::double(simd, *chunk(values, at));
        });
        return;
    }
    let _ = isa;
    pairs.iter_mut().zip(values).for_each(|(pair, &value)| *pair = [value; 2]);
}

/// Parts RGB pixels into red, green and blue, as many as there is room for.
#[inline(always)]
pub fn split_rgb(isa: Isa, bytes: &[u8], [red, green, blue]: [&mut [i16]; 3]) {
    let pixels = (bytes.len() / 3).min(red.len());
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| pixels >= LANES) {
        let (bytes, red, green, blue) =
            (&bytes.as_chunks().0[..pixels], &mut red[..pixels], &mut green[..pixels], &mut blue[..pixels]);
        for_each_vector!(at in pixels, {
            let bytes = chunk(bytes, at);
            [*chunk_mut(red, at), *chunk_mut(green, at), *chunk_mut(blue, at)] =
                [avx2::channel(simd, bytes, 0), avx2::channel(simd, bytes, 1), avx2::channel(simd, bytes, 2)];
        });
        return;
    }
    let _ = isa;
    for (((r, g), b), rgb) in red[..pixels].iter_mut().zip(green).zip(blue).zip(bytes.as_chunks::<3>().0) {
        [*r, *g, *b] = rgb.map(i16::from);
    }
}

/// Sets each of `words` to `others`, ORed with the three bytes of a pixel, red lowest.
#[inline(always)]
pub fn widen_rgb(isa: Isa, pixels: &[[u8; 3]], others: u64, words: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| words.len() >= LANES) {
        let pixels = &pixels[..words.len()];
        for_each_vector!(at in words.len(), {
            *chunk_mut(words, at) = avx2::widen(simd, chunk(pixels, at), others);
        });
        return;
    }
    let _ = isa;
    for (word, &[red, green, blue]) in words.iter_mut().zip(pixels) {
        *word = others | u64::from(u32::from_le_bytes([red, green, blue, 0]));
    }
}

/// Each fourth of `values` from the first, four times over.
#[inline(always)]
pub fn quadruple(isa: Isa, values: &[i16; LANES]) -> [i16; LANES] {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2() {
        return avx2::quadruple(simd, *values);
    }
    let _ = isa;
    std::array::from_fn(|lane| values[lane & !3])
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn chunk_mut<T, const N: usize>(values: &mut [T], at: usize) -> &mut [T; N] {
    values[at..].first_chunk_mut().expect("the vector lies in the slice")
}

#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn chunk<T, const N: usize>(values: &[T], at: usize) -> &[T; N] {
    values[at..].first_chunk().expect("the vector lies in the slice")
}

#[cfg(target_arch = "x86_64")]
mod avx2 {
    use std::arch::x86_64::__m256i;

    use pulp::cast;
    use pulp::x86::V3;

    use super::{LANES, chunk};

    #[inline(always)]
    pub(super) fn unpack(simd: V3, words: [u64; LANES], lsb: u8, width: u8) -> [i16; LANES] {
        let [a, b, c, d]: [__m256i; 4] = cast(words);
        let packed = simd.avx2._mm256_packus_epi32(field(simd, a, b, lsb, width), field(simd, c, d, lsb, width));
        cast(simd.avx2._mm256_permutevar8x32_epi32(packed, cast([0_u32, 4, 1, 5, 2, 6, 3, 7])))
    }

    /// The field of eight words, each in 32 bits. Fields in the same half of the words share the shuffle.
    #[inline(always)]
    fn field(simd: V3, a: __m256i, b: __m256i, lsb: u8, width: u8) -> __m256i {
        let (before, after) = if lsb >= 32 || lsb + width <= 32 { (0, lsb % 32) } else { (lsb, 0) };
        let before = cast([u64::from(before); 4]);
        let (a, b) = (cast(simd.avx2._mm256_srlv_epi64(a, before)), cast(simd.avx2._mm256_srlv_epi64(b, before)));
        let halves =
            if lsb < 32 { simd.avx._mm256_shuffle_ps::<0x88>(a, b) } else { simd.avx._mm256_shuffle_ps::<0xDD>(a, b) };
        let shifted = simd.avx2._mm256_srlv_epi32(cast(halves), cast([u32::from(after); 8]));
        simd.avx2._mm256_and_si256(shifted, cast([(1_u32 << width) - 1; 8]))
    }

    #[inline(always)]
    pub(super) fn pack<const FIELDS: usize>(
        V3 { avx2, .. }: V3,
        fields: [(&[i16], u8); FIELDS],
        at: usize,
        others: u64,
    ) -> [u64; LANES] {
        // The words' four quarters, and what is shifted beyond them.
        let mut quarters: [__m256i; 5] = cast([[0_u16; LANES]; 5]);
        for (index, quarter) in quarters[..4].iter_mut().enumerate() {
            *quarter = cast([(others >> (16 * index)) as u16; LANES]);
        }
        for (lanes, lsb) in fields {
            let lanes: __m256i = cast(*chunk::<_, LANES>(lanes, at));
            let (index, shift) = (usize::from(lsb / 16 % 4), u64::from(lsb % 16));
            let (low, high) =
                (avx2._mm256_sll_epi16(lanes, cast([shift, 0])), avx2._mm256_srl_epi16(lanes, cast([16 - shift, 0])));
            quarters[index] = avx2._mm256_or_si256(quarters[index], low);
            quarters[index + 1] = avx2._mm256_or_si256(quarters[index + 1], high);
        }
        let [a, b, c, d, _] = quarters;
        let (ab, cd) = (avx2._mm256_unpacklo_epi16(a, b), avx2._mm256_unpacklo_epi16(c, d));
        let (first, second) = (avx2._mm256_unpacklo_epi32(ab, cd), avx2._mm256_unpackhi_epi32(ab, cd));
        let (ab, cd) = (avx2._mm256_unpackhi_epi16(a, b), avx2._mm256_unpackhi_epi16(c, d));
        let (third, fourth) = (avx2._mm256_unpacklo_epi32(ab, cd), avx2._mm256_unpackhi_epi32(ab, cd));
        cast([
            avx2._mm256_permute2x128_si256::<0x20>(first, second),
            avx2._mm256_permute2x128_si256::<0x20>(third, fourth),
            avx2._mm256_permute2x128_si256::<0x31>(first, second),
            avx2._mm256_permute2x128_si256::<0x31>(third, fourth),
        ])
    }

    #[inline(always)]
    pub(super) fn split_halves(V3 { avx2, .. }: V3, pairs: [u32; LANES], mask: u16) -> [[i16; LANES]; 2] {
        let ([a, b], sort): ([__m256i; 2], _) =
            (cast(pairs), cast([[0x0D0C_0908_0504_0100_u64, 0x0F0E_0B0A_0706_0302]; 2]));
        let (a, b) = (avx2._mm256_and_si256(a, cast([mask; LANES])), avx2._mm256_and_si256(b, cast([mask; LANES])));
        let (a, b) = (avx2._mm256_shuffle_epi8(a, sort), avx2._mm256_shuffle_epi8(b, sort));
        let (lows, highs) = (avx2._mm256_unpacklo_epi64(a, b), avx2._mm256_unpackhi_epi64(a, b));
        cast([avx2._mm256_permute4x64_epi64::<0xD8>(lows), avx2._mm256_permute4x64_epi64::<0xD8>(highs)])
    }

    #[inline(always)]
    pub(super) fn or(V3 { avx2, .. }: V3, a: [u64; LANES], b: [u64; LANES]) -> [u64; LANES] {
        let (mut a, b): ([__m256i; 4], [__m256i; 4]) = (cast(a), cast(b));
        for (a, b) in a.iter_mut().zip(b) {
            *a = avx2._mm256_or_si256(*a, b);
        }
        cast(a)
    }

    #[inline(always)]
    pub(super) fn quadruple(V3 { avx2, .. }: V3, values: [i16; LANES]) -> [i16; LANES] {
        cast(avx2._mm256_shufflehi_epi16::<0>(avx2._mm256_shufflelo_epi16::<0>(cast(values))))
    }

    #[inline(always)]
    pub(super) fn double(V3 { avx2, .. }: V3, values: [i16; LANES]) -> [[i16; 2]; LANES] {
        let values = avx2._mm256_permute4x64_epi64::<0xD8>(cast(values));
        cast([avx2._mm256_unpacklo_epi16(values, values), avx2._mm256_unpackhi_epi16(values, values)])
    }

    #[inline(always)]
    pub(super) fn widen(V3 { avx2, .. }: V3, pixels: &[[u8; 3]; LANES], others: u64) -> [u64; LANES] {
        const FIRST: u64 = 0x8080_8080_8002_0100;
        let mut words: [__m256i; 4] = cast([others; LANES]);
        for (index, words) in words.iter_mut().enumerate() {
            // The last load starts early, to stay inside the pixels.
            let from = (12 * index).min(32);
            let pick = |pixel: usize| FIRST + 0x01_0101 * (12 * index - from + 3 * pixel) as u64;
            let (bytes, picks) =
                (cast([*chunk::<_, 16>(pixels.as_flattened(), from); 2]), cast([pick(0), pick(1), pick(2), pick(3)]));
            *words = avx2._mm256_or_si256(*words, avx2._mm256_shuffle_epi8(bytes, picks));
        }
        cast(words)
    }

    /// For each channel of eight pixels: the shuffle of their first 16 bytes, and that of their last 16.
    const PICKS: [[[u16; 8]; 2]; 3] = {
        const NONE: u16 = 0x8080;
        let (mut picks, mut byte) = ([[[NONE; 8]; 2]; 3], 0);
        while byte < 24 {
            picks[byte % 3][byte / 16][byte / 3] = 0x8000 | (byte - byte / 16 * 8) as u16;
            byte += 1;
        }
        picks
    };

    #[inline(always)]
    pub(super) fn channel(V3 { avx2, .. }: V3, pixels: &[[u8; 3]; LANES], channel: usize) -> [i16; LANES] {
        let bytes = pixels.as_flattened();
        let firsts: __m256i = cast([*chunk::<_, 16>(bytes, 0), *chunk(bytes, 24)]);
        let lasts: __m256i = cast([*chunk::<_, 16>(bytes, 8), *chunk(bytes, 32)]);
        let [of_firsts, of_lasts] = PICKS[channel];
        cast(avx2._mm256_or_si256(
            avx2._mm256_shuffle_epi8(firsts, cast([of_firsts; 2])),
            avx2._mm256_shuffle_epi8(lasts, cast([of_lasts; 2])),
        ))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_pin_that_moves_is_found_wherever_it_does() {
        for (len, moves_at) in (0..100).flat_map(|len| (0..=len).map(move |moves_at| (len, moves_at))) {
            let words = Vec::from_iter((0..len).map(|step| step << 8 | if step == moves_at { 4 } else { 6 }));
            assert_eq!(steady(&words, 7, 6), moves_at as usize);
        }
    }

    #[test]
    fn every_instruction_set_moves_each_bit_and_byte_to_its_place_at_any_length() {
        for (isa, len) in Isa::available().into_iter().flat_map(|isa| [0, 15, 16, 17, 50].map(|len| (isa, len))) {
            let words = Vec::from_iter((1..=len as u64).map(|index| index.wrapping_mul(0x9E37_79B9_7F4A_7C15)));
            let [mut a, mut b, mut c] = [(); 3].map(|()| vec![0; len]);
            unpack(isa, &words, [(&mut a, 3, 16), (&mut b, 27, 9), (&mut c, 55, 9)]);
            assert_eq!(b, Vec::from_iter(words.iter().map(|word| (word >> 27 & 511) as i16)));
            let mut packed = vec![0; len];
            pack(isa, [(&a, 3), (&b, 27), (&c, 55)], 1 << 40 | 1, &mut packed);
            let kept = 0xFFFF << 3 | 511 << 27 | 511 << 55;
            assert_eq!(packed, Vec::from_iter(words.iter().map(|word| word & kept | 1 << 40 | 1)));
            let (mut merged, mut pairs) = (vec![1 << 40 | 1; len], vec![[0; 2]; len]);
            merge(isa, [(&a, 3), (&b, 27), (&c, 55)], &mut merged);
            assert_eq!(merged, packed);
            for values in a.as_chunks().0 {
                assert_eq!(quadruple(isa, values), std::array::from_fn(|lane| values[lane / 4 * 4]));
            }
            let halves = Vec::from_iter(a.iter().zip(&b).map(|(&a, &b)| u32::from(a as u16) << 16 | b as u32));
            let [mut lows, mut highs] = [(); 2].map(|()| vec![0; len]);
            split_halves(isa, &halves, 0x8FFF, [&mut lows, &mut highs]);
            assert_eq!([&lows, &highs], [&b, &Vec::from_iter(a.iter().map(|a| a & !0x7000))]);
            double(isa, &a, &mut pairs);
            assert_eq!(pairs, Vec::from_iter(a.iter().map(|&value| [value; 2])));

            let (bytes, mut planes) = (Vec::from_iter(100..100 + 3 * len as u8), [(); 3].map(|()| vec![0; len]));
            split_rgb(isa, &bytes, planes.each_mut().map(Vec::as_mut_slice));
            widen_rgb(isa, bytes.as_chunks().0, 1 << 40, &mut packed);
            assert_eq!(packed, Vec::from_iter((0..len as u64).map(|pixel| 1 << 40 | (0x66_6564 + pixel * 0x03_0303))));
            for (plane, first) in planes.into_iter().zip(100..) {
                assert_eq!(plane, Vec::from_iter((first..).step_by(3).take(len)));
            }
        }
    }
}
