//! The VT1622's own fields (datasheet, table 3 and "Register descriptions"). `vt162x/registers.rs` has the rest.

use crate::chips::vt162x::registers::{self as shared, with_shared};
use crate::description::{Field, Register, fields};

fields! {
    INBLUR_E [] (0x00, 7, 1) ReadWrite 0 "input luma is blurred a little";
    ITL_IN [] (0x00, 6, 1) ReadWrite 0 "the input is interlaced";
    YSH16 [] (0x00, 5, 1) ReadWrite 0 "input Y has black at 0, not 16";
    CSH128 [] (0x00, 4, 1) ReadWrite 0 "input Cb and Cr are two's complement";
    CSO_EN [] (0x02, 7, 1) ReadWrite 0 "the CSO pin is not driven";
    CSO_HSOP [] (0x02, 6, 1) ReadWrite 0 "the CSO pin is active high";
    CSO_HSO [] (0x02, 5, 1) ReadWrite 0 "the CSO pin carries 0: horizontal sync; 1: composite sync";
    SYNC_R_PR [] (0x02, 4, 1) ReadWrite 0 "sync on R or Pr";
    SYNC_G [] (0x02, 3, 1) ReadWrite 0 "sync on G";
    SYNC_B_PB [] (0x02, 2, 1) ReadWrite 0 "sync on B or Pb";
    DACSEL [] (0x02, 0, 2) ReadWrite 0 "0: CVBS C Y CVBS; 1: Y C Y C; 2: CVBS R G B; 3: CVBS Pr Y Pb";
    YBW [] (0x03, 5, 3) ReadWrite 0 "luma filter, 0-2: NTSC at 21, 26, 33 MHz; 3: notch; 4-6: PAL at 21, 26, 32 MHz; 7: wide";
    CBW [] (0x03, 2, 3) ReadWrite 0 "chroma filter, 0-2: 0.6 MHz at 21, 26, 33 MHz; 7: wide";
    VSOP [] (0x04, 7, 1) ReadWrite 0 "VSO is active high";
    FIL_PASS [] (0x04, 6, 1) ReadWrite 0 "the luma and chroma filters are bypassed";
    PAL_NC [] (0x04, 5, 1) ReadWrite 0 "PAL-Nc: the burst is an eighth longer";
    PAL_N [] (0x04, 4, 1) ReadWrite 0 "PAL-N: field sync has groups of six pulses";
    OUT_MODE [] (0x04, 2, 2) ReadWrite 0 "0: interlaced; 1: non-interlaced; 2: progressive";
    SENSE ["SENSE_ENB"] (0x0E, 7, 1) ReadWrite 0 "write 1 and then 0 to sense the DACs' loads";
    AUTOSENSE [] (0x0E, 6, 1) ReadWrite 0 "the loads are sensed once a frame";
    PWRPLL ["PWRPLL_ENB"] (0x0E, 4, 1) ReadWrite 0 "the PLL is off";
    PWRA ["PWRA_ENB"] (0x0E, 3, 1) ReadWrite 0 "DAC A is off";
    PWRB ["PWRB_ENB"] (0x0E, 2, 1) ReadWrite 0 "DAC B is off";
    PWRC ["PWRC_ENB"] (0x0E, 1, 1) ReadWrite 0 "DAC C is off";
    PWRD ["PWRD_ENB"] (0x0E, 0, 1) ReadWrite 0 "DAC D is off";
    AST [] (0x0F, 3, 1) ReadOnly 0 "DAC A had no load";
    BST [] (0x0F, 2, 1) ReadOnly 0 "DAC B had no load";
    CST [] (0x0F, 1, 1) ReadOnly 0 "DAC C had no load";
    DST [] (0x0F, 0, 1) ReadOnly 0 "DAC D had no load";
    HUE_ADJ [] (0x10, 0, 8) (0x11, 0, 3) ReadWrite 0 "turns the picture's chroma, in 2048ths of a cycle";
    RESERVED_11 [] (0x11, 4, 4) ReadWrite 0 "not to be programmed";
    R [] (0x12, 5, 3) ReadWrite 0 "the PLL's loop resistor";
    P2 [] (0x12, 0, 5) ReadWrite 0 "divides the VCO down to the TV clock";
    D [] (0x13, 0, 6) ReadWrite 0 "the VCO runs at 2 N / D times the reference";
    N [] (0x14, 0, 8) (0x15, 0, 2) ReadWrite 0 "the PLL's feedback divider";
    P [] (0x15, 2, 5) ReadWrite 0 "divides the VCO down to the pixel clock";
    K0 [] (0x1A, 0, 8) (0x1C, 0, 1) ReadWrite 0 "256 x TV clock / 27 MHz; taken to serve Macrovision";
    VID [] (0x1B, 0, 8) ReadOnly 3 "version";
    TEST1 [] (0x1E, 0, 8) ReadWrite 0 "pad tests; goes to the configuration port";
    RESERVED_1F [] (0x1F, 0, 8) ReadWrite 0 "drivers write it; goes to the configuration port";
    RESERVED_25 [] (0x25, 0, 8) (0x26, 0, 8) (0x27, 0, 8) (0x28, 0, 8) ReadWrite 0 "taken to serve Macrovision";
    RESERVED_29 [] (0x29, 0, 8) (0x2A, 0, 8) (0x2B, 0, 8) (0x2C, 0, 8) ReadWrite 0 "taken to serve Macrovision";
    RESERVED_2D [] (0x2D, 0, 8) (0x2E, 0, 8) (0x2F, 0, 8) ReadWrite 0 "taken to serve Macrovision";
    COR_EN [] (0x4C, 7, 1) ReadWrite 0 "coring of luma noise";
    COR_TH [] (0x4C, 0, 7) ReadWrite 0 "detail smaller than this is cored";
    Y_DELAY [] (0x4D, 0, 3) ReadWrite 0 "delays luma, in TV clocks";
    U_DELAY [] (0x4E, 4, 3) ReadWrite 0 "delays U, in TV clocks";
    UF_CHK [] (0x4E, 3, 1) ReadWrite 0 "input Y, Cb and Cr below 16 become 16";
    V_DELAY [] (0x4E, 0, 3) ReadWrite 0 "delays V, in TV clocks";
    BURST_AMP [] (0x4F, 0, 8) (0x4E, 7, 1) ReadWrite 0 "burst amplitude";
    GH_TOTAL [] (0x50, 0, 8) (0x52, 0, 3) ReadWrite 0 "pixels in an input line, less 1";
    GH_ACTIVE [] (0x51, 0, 8) (0x52, 4, 2) ReadWrite 0 "pixels taken from an input line, less 1";
    GV_TOTAL [] (0x53, 0, 8) (0x54, 0, 3) ReadWrite 0 "lines in an input frame, less 1";
    TH_TOTAL [] (0x55, 0, 8) (0x58, 0, 3) ReadWrite 0 "TV pixels of two clocks in a line, less 1";
    TH_ACTIVE [] (0x56, 0, 8) (0x58, 4, 2) ReadWrite 0 "TV pixels in the scaled picture, less 1";
    THSYNC_WIDTH [] (0x57, 0, 8) ReadWrite 0 "line sync, in TV clocks";
    TBURST_START [] (0x59, 0, 8) ReadWrite 0 "TV clocks from 0H to the burst, less 2";
    TBURST_END [] (0x5A, 0, 8) (0x5D, 6, 1) ReadWrite 0 "TV clocks from 0H to the end of the burst, less 2";
    TVIDEO_START [] (0x5B, 0, 8) (0x5D, 4, 1) ReadWrite 0 "TV clocks from 0H to the end of blanking";
    TVIDEO_END [] (0x5C, 0, 8) (0x5D, 0, 4) ReadWrite 0 "TV clocks from 0H to the start of blanking";
    VSCALE_FAC ["VSCAL_FAC"] (0x5E, 0, 8) (0x60, 0, 4) ReadWrite 0 "1024 x input lines / TV lines; 0 means 1024";
    HSCALE_FAC ["HSCAL_FAC", "HSCALEFAC"] (0x5F, 0, 8) (0x60, 4, 3) ReadWrite 0 "1024 x (input pixels / TV pixels - 1), signed";
    DFK_THD [] (0x61, 0, 8) ReadWrite 0 "the step between lines that the adaptive flicker filter takes for an edge";
    DFKDT_LENGTH [] (0x62, 0, 2) ReadWrite 0 "the adaptive flicker filter looks at 0: nothing; 1: 7 pixels; 2: 9; 3: 11";
    SH_TOTAL [] (0x63, 0, 8) (0x64, 0, 4) ReadWrite 0 "input pixels in the time of one scaled line, less 1";
    PYGAF [] (0x65, 0, 8) ReadWrite 0 "amplitude of G or component Y";
    PBBAF [] (0x66, 0, 8) ReadWrite 0 "amplitude of B or Pb";
    PRRAF [] (0x67, 0, 8) ReadWrite 0 "amplitude of R or Pr";
    A_FSCI [] (0x68, 0, 8) (0x69, 0, 8) (0x6A, 0, 8) (0x6B, 0, 8) ReadOnly 0 "the subcarrier step that FSCI_ADJ_EN makes";
}

pub(super) static ALL_FIELDS: [Field; FIELDS.len() + shared::FIELDS.len()] = with_shared(FIELDS);

#[rustfmt::skip]
pub(super) static REGISTERS: &[Register] = shared::registers![
    0x00 INPUT_FORMAT,     0x01 INPUT_SYNC,       0x02 OUTPUT_SELECT,    0x03 LUMA_FILTER,      0x04 OUTPUT_MODE,
    0x05 CONTROL1,         0x06 CONTROL2,         0x07 ACTIVE_START,     0x08 H_POSITION,       0x09 V_POSITION,
    0x0A CR_AMPLITUDE,     0x0B BLACK_LEVEL,      0x0C Y_AMPLITUDE,      0x0D CB_AMPLITUDE,     0x0E POWER,
    0x0F STATUS,           0x10 EFFECT0,          0x11 EFFECT1,          0x12 PLL_P2,           0x13 PLL_D,
    0x14 PLL_N,            0x15 PLL_OVERFLOW,     0x16 SUBCARRIER0,      0x17 SUBCARRIER1,      0x18 SUBCARRIER2,
    0x19 SUBCARRIER3,      0x1A K0_LOW,           0x1B VERSION,          0x1C OVERFLOW,         0x1D TEST0,
    0x1E TEST1,            0x1F RESERVED_1F,      0x20 SYNC_SLOPE,       0x21 BURST_SLOPE,      0x22 PHASE,
    0x23 BLANK_LEVEL,      0x24 TV_OVERFLOW,      0x25 RESERVED_25,      0x26 RESERVED_26,      0x27 RESERVED_27,
    0x28 RESERVED_28,      0x29 RESERVED_29,      0x2A RESERVED_2A,      0x2B RESERVED_2B,      0x2C RESERVED_2C,
    0x2D RESERVED_2D,      0x2E RESERVED_2E,      0x2F RESERVED_2F,      0x4A APERTURE_TH,      0x4B APERTURE_DELTA,
    0x4C CORING,           0x4D LUMA_DELAY,       0x4E UV_DELAY,         0x4F BURST_LEVEL,      0x50 GH_TOTAL_LOW,
    0x51 GH_ACTIVE_LOW,    0x52 GH_OVERFLOW,      0x53 GV_TOTAL_LOW,     0x54 GV_OVERFLOW,      0x55 TH_TOTAL_LOW,
    0x56 TH_ACTIVE_LOW,    0x57 SYNC_WIDTH,       0x58 TH_OVERFLOW,      0x59 BURST_START,      0x5A BURST_END,
    0x5B VIDEO_START,      0x5C VIDEO_END,        0x5D VIDEO_OVERFLOW,   0x5E V_SCALE,          0x5F H_SCALE,
    0x60 SCALE_OVERFLOW,   0x61 DEFLICKER_TH,     0x62 DEFLICKER_LENGTH, 0x63 SH_TOTAL_LOW,     0x64 SH_OVERFLOW,
    0x65 PY_G_AMPLITUDE,   0x66 PB_B_AMPLITUDE,   0x67 PR_R_AMPLITUDE,   0x68 AUTO_SUBCARRIER0, 0x69 AUTO_SUBCARRIER1,
    0x6A AUTO_SUBCARRIER2, 0x6B AUTO_SUBCARRIER3,
];
