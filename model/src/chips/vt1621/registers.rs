//! The VT1621's own fields (datasheet, table 3 and "Register descriptions"). `vt162x/registers.rs` has the rest.
//!
//! The datasheet names few fields, so they have the VT1622's names where it has the same function.

use crate::chips::vt162x::registers::{self as shared, with_shared};
use crate::description::{Field, Register, fields};

fields! {
    RES [] (0x00, 5, 3) ReadWrite 0 "0: 512x384; 1: 720x400; 2: 640x400; 3: 640x480; 4: 800x600; 5 and 6: interlaced";
    RGB_PASS [] (0x00, 4, 1) ReadWrite 0 "the Y, C and CVBS DACs carry R, G and B";
    SCALE [] (0x02, 3, 3) ReadWrite 0 "vertical ratio, 0: 1/1; 1: 3/4; 2: 5/4; 3: 5/6; 4: 7/8; 5: 7/10";
    FC [] (0x02, 0, 2) ReadWrite 0 "chroma flicker filter, 0: none; 1: 1:1:1; 2: 1:2:1";
    YUV_EN [] (0x04, 6, 1) ReadWrite 0 "Cb and Cr are weighted as U and V before their amplitudes apply";
    PAL_N [] (0x04, 4, 1) ReadWrite 0 "PAL-N: six pulses in each group of field sync, and less line blanking";
    PAL_NC [] (0x04, 3, 1) ReadWrite 0 "PAL-Nc: a longer burst";
    SENSE [] (0x0E, 3, 1) ReadWrite 0 "write 1 and then 0 to sense the DACs' loads";
    PD_SVIDEO [] (0x0E, 1, 1) ReadWrite 0 "the Y and C DACs are off";
    PD_CVBS [] (0x0E, 0, 1) ReadWrite 0 "the composite DAC is off";
    MS_POS [] (0x0F, 3, 3) ReadOnly 0 "not described; always 0";
    YT [] (0x0F, 2, 1) ReadOnly 0 "the Y DAC had no load";
    CT [] (0x0F, 1, 1) ReadOnly 0 "the C DAC had no load";
    CVBST [] (0x0F, 0, 1) ReadOnly 0 "the composite DAC had no load";
    HUE_ADJ [] (0x10, 0, 8) (0x11, 5, 3) ReadWrite 0 "turns the picture's chroma, in 2048ths of a cycle";
    P2 [] (0x12, 0, 4) ReadWrite 0 "the TV clock is the VCO over this";
    R [] (0x13, 5, 3) (0x15, 0, 1) ReadWrite 0 "the PLL's loop resistor";
    D [] (0x13, 0, 5) ReadWrite 5 "the VCO runs at 2 N / D times the reference";
    N [] (0x14, 0, 8) (0x15, 1, 1) ReadWrite 0x21 "the PLL's feedback divider";
    P [] (0x15, 2, 4) ReadWrite 1 "the pixel clock is the VCO over this";
    VID [] (0x1B, 0, 8) ReadOnly 2 "version";
    TEST_TV [] (0x1E, 7, 1) ReadWrite 0 "a DAC test; goes to the configuration port";
    TEST_CLK [] (0x1E, 6, 1) ReadWrite 0 "a clock pad test; goes to the configuration port";
    CSYNC_DIR [] (0x1E, 5, 1) ReadWrite 0 "the CSYNC pin is not driven";
    PD_DIR [] (0x1E, 1, 4) ReadWrite 0 "with TESTMODE, the nibbles of PD that are outputs";
    TEST_PAD [] (0x1E, 0, 1) ReadWrite 0 "an input pad test; goes to the configuration port";
    Y_DAC [] (0x1F, 6, 2) ReadWrite 0 "the Y DAC, 0: normal; 1: off; 2: a rising ramp; 3: a falling ramp";
    C_DAC [] (0x1F, 4, 2) ReadWrite 0 "the same for the C DAC";
    CVBS_DAC [] (0x1F, 2, 2) ReadWrite 0 "the same for the composite DAC";
    TEST_I2C [] (0x1F, 0, 2) ReadWrite 0 "a bus pad test; goes to the configuration port";
    APR_HI [] (0x4C, 0, 8) ReadWrite 0 "text enhancement brightens the edges of what is above this";
    APR_LO [] (0x4D, 0, 8) ReadWrite 0 "text enhancement darkens the edges of what is below this";
    APR_INV [] (0x4E, 7, 1) ReadWrite 0 "text enhancement does the opposite";
    APR_DLT [] (0x4E, 0, 7) ReadWrite 0 "the steps by which it does so";
    COR_EN [] (0x4F, 7, 1) ReadWrite 0 "coring of luma noise";
    COR_TH [] (0x4F, 0, 7) ReadWrite 0 "detail smaller than this is cored";
    Y_DELAY [] (0x50, 0, 3) ReadWrite 0 "delays luma, in TV clocks";
    U_DELAY [] (0x51, 4, 3) ReadWrite 0 "delays U, in TV clocks";
    UF_CHK [] (0x51, 3, 1) ReadWrite 0 "input Y, Cb and Cr below 16 become 16";
    V_DELAY [] (0x51, 0, 3) ReadWrite 0 "delays V, in TV clocks";
    BURST_AMP [] (0x52, 0, 8) (0x51, 7, 1) ReadWrite 0 "burst amplitude";
    YC0 [] (0x53, 0, 8) ReadWrite 0 "luma tap 8 from the centre; signed, in 128ths";
    YC1 [] (0x54, 0, 8) ReadWrite 0 "luma tap 7 from the centre; signed, in 128ths";
    YC2 [] (0x55, 0, 8) ReadWrite 0 "luma tap 6 from the centre; signed, in 128ths";
    YC3 [] (0x56, 0, 8) ReadWrite 0 "luma tap 5 from the centre; signed, in 128ths";
    YC4 [] (0x57, 0, 8) ReadWrite 0 "luma tap 4 from the centre; signed, in 128ths";
    YC5 [] (0x58, 0, 8) ReadWrite 0 "luma tap 3 from the centre; signed, in 128ths";
    YC6 [] (0x59, 0, 8) ReadWrite 0 "luma tap 2 from the centre; signed, in 128ths";
    YC7 [] (0x5A, 0, 8) ReadWrite 0 "luma tap 1 from the centre; signed, in 128ths";
    YC8 [] (0x5B, 0, 8) ReadWrite 0 "luma centre tap; signed, in 128ths";
    CC0 [] (0x5C, 0, 8) ReadWrite 0 "chroma tap 5 from the centre; signed, in 128ths";
    CC1 [] (0x5D, 0, 8) ReadWrite 0 "chroma tap 4 from the centre; signed, in 128ths";
    CC2 [] (0x5E, 0, 8) ReadWrite 0 "chroma tap 3 from the centre; signed, in 128ths";
    CC3 [] (0x5F, 0, 8) ReadWrite 0 "chroma tap 2 from the centre; signed, in 128ths";
    CC4 [] (0x60, 0, 8) ReadWrite 0 "chroma tap 1 from the centre; signed, in 128ths";
    CC5 [] (0x61, 0, 8) ReadWrite 0 "chroma centre tap; signed, in 128ths";
}

pub(super) const LUMA_TAPS: [Field; 9] = [YC0, YC1, YC2, YC3, YC4, YC5, YC6, YC7, YC8];
pub(super) const CHROMA_TAPS: [Field; 6] = [CC0, CC1, CC2, CC3, CC4, CC5];

pub(super) static ALL_FIELDS: [Field; FIELDS.len() + shared::FIELDS.len()] = with_shared(FIELDS);

#[rustfmt::skip]
pub(super) static REGISTERS: &[Register] = shared::registers![
    0x00 INPUT_FORMAT,     0x01 INPUT_SYNC,       0x02 SCALING,          0x03 LUMA_FILTER,      0x04 OUTPUT_MODE,
    0x05 CONTROL1,         0x06 CONTROL2,         0x07 ACTIVE_START,     0x08 H_POSITION,       0x09 V_POSITION,
    0x0A CR_AMPLITUDE,     0x0B BLACK_LEVEL,      0x0C Y_AMPLITUDE,      0x0D CB_AMPLITUDE,     0x0E POWER,
    0x0F STATUS,           0x10 EFFECT0,          0x11 EFFECT1,          0x12 PLL_P2,           0x13 PLL_D,
    0x14 PLL_N,            0x15 PLL_OVERFLOW,     0x16 SUBCARRIER0,      0x17 SUBCARRIER1,      0x18 SUBCARRIER2,
    0x19 SUBCARRIER3,      0x1B VERSION,          0x1C OVERFLOW,         0x1D TEST0,            0x1E TEST1,
    0x1F TEST2,            0x20 SYNC_SLOPE,       0x21 BURST_SLOPE,      0x22 PHASE,            0x23 BLANK_LEVEL,
    0x24 TV_OVERFLOW,      0x4A APERTURE_TH,      0x4B APERTURE_DELTA,   0x4C TEXT_UPPER,       0x4D TEXT_LOWER,
    0x4E TEXT_MODE,        0x4F CORING,           0x50 LUMA_DELAY,       0x51 UV_DELAY,         0x52 BURST_LEVEL,
    0x53 LUMA_TAP0,        0x54 LUMA_TAP1,        0x55 LUMA_TAP2,        0x56 LUMA_TAP3,        0x57 LUMA_TAP4,
    0x58 LUMA_TAP5,        0x59 LUMA_TAP6,        0x5A LUMA_TAP7,        0x5B LUMA_TAP8,        0x5C CHROMA_TAP0,
    0x5D CHROMA_TAP1,      0x5E CHROMA_TAP2,      0x5F CHROMA_TAP3,      0x60 CHROMA_TAP4,      0x61 CHROMA_TAP5,
];
