//! Luma from 8-bit RGB, with the BT.601 weights in 1024ths, rounded down (Bt868 datasheet 1.3.12). No state.

/// `(306 red + 601 green + 116 blue + 128) >> 8`: 0 to 1019, in quarters of an input step.
#[inline(always)]
pub const fn rgb_to_luma(red: i16, green: i16, blue: i16) -> i16 {
    // Without the multiples of 256, the sum fits in 16 bits.
    red + 2 * green + ((50 * red as u16 + 89 * green as u16 + 116 * blue as u16 + 128) >> 8) as i16
}
