//! Fixed-point operations, in forms that fit 16-bit vector lanes.

/// `(a × b) >> SHIFT`, as the high half of a 16-bit product. `a` must have `ROOM` bits to spare, and `b`
/// `16 - SHIFT - ROOM`.
#[inline(always)]
pub fn multiply<const SHIFT: u32, const ROOM: u32>(a: i16, b: i16) -> i16 {
    let (a, b) = (a * (1 << ROOM), b * (1 << (16 - SHIFT - ROOM)));
    ((i32::from(a) * i32::from(b)) >> 16) as i16
}

/// `(value × gain) >> 7`, for a value of 15 bits and a gain from 0 to 255.
#[inline(always)]
pub fn scale(value: i16, gain: i16) -> i16 {
    value * (gain >> 7) + multiply::<7, 1>(value, gain & 127)
}

/// The nearest code of a DAC of `BITS` bits.
#[inline(always)]
pub fn saturate<const BITS: u32>(value: i16) -> i16 {
    value.clamp(0, (1 << BITS) - 1)
}
