//! Between words of pins, or bytes of a picture, and the 16-bit lanes that stages work on. This is no hardware.
//!
//! Compilers vectorise these loops four words at a time. The shuffles here take sixteen, in fewer instructions.

use crate::simd::Isa;

const LANES: usize = 16;

/// Sets each field's lanes to the bits of `words` from its `lsb` on, of which there are `width`, up to 16.
#[inline(always)]
pub fn unpack<const FIELDS: usize>(isa: Isa, words: &[u64], fields: [(&mut [i16], u8, u8); FIELDS]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| words.len() >= LANES) {
        let mut fields = fields;
        for at in starts(words.len()) {
            let words = *chunk(words, at);
            for (lanes, lsb, width) in &mut fields {
                lanes[at..][..LANES].copy_from_slice(&avx2::unpack(simd, words, *lsb, *width));
            }
        }
        return;
    }
    let _ = isa;
    for (lanes, lsb, width) in fields {
        for (lane, word) in lanes.iter_mut().zip(words) {
            *lane = (word >> lsb & ((1 << width) - 1)) as i16;
        }
    }
}

/// Sets each of `words` to `others`, ORed with each field's lane shifted up to its `lsb`.
#[inline(always)]
pub fn pack<const FIELDS: usize>(isa: Isa, fields: [(&[i16], u8); FIELDS], others: u64, words: &mut [u64]) {
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| words.len() >= LANES) {
        for at in starts(words.len()) {
            words[at..][..LANES].copy_from_slice(&avx2::pack(simd, fields, at, others));
        }
        return;
    }
    let _ = isa;
    words.fill(others);
    for (lanes, lsb) in fields {
        for (word, &lane) in words.iter_mut().zip(lanes) {
            *word |= u64::from(lane as u16) << lsb;
        }
    }
}

/// Parts RGB pixels into red, green and blue, as many as there is room for.
#[inline(always)]
pub fn split_rgb(isa: Isa, bytes: &[u8], [red, green, blue]: [&mut [u16]; 3]) {
    let pixels = (bytes.len() / 3).min(red.len());
    #[cfg(target_arch = "x86_64")]
    if let Some(simd) = isa.avx2().filter(|_| pixels >= LANES) {
        for at in starts(pixels) {
            let bytes = chunk(bytes, 3 * at);
            red[at..][..LANES].copy_from_slice(&avx2::channel(simd, bytes, 0));
            green[at..][..LANES].copy_from_slice(&avx2::channel(simd, bytes, 1));
            blue[at..][..LANES].copy_from_slice(&avx2::channel(simd, bytes, 2));
        }
        return;
    }
    let _ = isa;
    for (((r, g), b), rgb) in red[..pixels].iter_mut().zip(green).zip(blue).zip(bytes.as_chunks::<3>().0) {
        [*r, *g, *b] = rgb.map(u16::from);
    }
}

/// Where the vectors that cover `len` lanes start. The last overlaps the one before it, so that there is no tail.
#[cfg(target_arch = "x86_64")]
#[inline(always)]
fn starts(len: usize) -> impl Iterator<Item = usize> {
    (0..len.div_ceil(LANES)).map(move |vector| (vector * LANES).min(len - LANES))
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

    /// The field of eight words, each in 32 bits. Fields in the words' lower halves share the shuffle.
    #[inline(always)]
    fn field(simd: V3, a: __m256i, b: __m256i, lsb: u8, width: u8) -> __m256i {
        let (before, after) = if lsb + width <= 32 { (0, lsb) } else { (lsb, 0) };
        let before = cast([u64::from(before); 4]);
        let (a, b) = (simd.avx2._mm256_srlv_epi64(a, before), simd.avx2._mm256_srlv_epi64(b, before));
        let lows = cast(simd.avx._mm256_shuffle_ps::<0x88>(cast(a), cast(b)));
        let shifted = simd.avx2._mm256_srlv_epi32(lows, cast([u32::from(after); 8]));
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
    pub(super) fn channel(V3 { avx2, .. }: V3, bytes: &[u8; 3 * LANES], channel: usize) -> [u16; LANES] {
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

            let (bytes, mut planes) = (Vec::from_iter(100..100 + 3 * len as u8), [(); 3].map(|()| vec![0; len]));
            split_rgb(isa, &bytes, planes.each_mut().map(Vec::as_mut_slice));
            for (plane, first) in planes.into_iter().zip(100..) {
                assert_eq!(plane, Vec::from_iter((first..).step_by(3).take(len)));
            }
        }
    }
}
