//! The register map (datasheet, tables 2-1 to 2-4) and the auto-configurations (tables 1-5 and 1-6).

use crate::description::{Field, Register, fields};

// The reset values are those of auto-configuration 0.
fields! {
    TIMING_RESET ["T"] (0x6C, 7, 1) WriteOnly 0 "restarts the counters and the subcarrier; clears itself";
    HSYNOFFSET [] (0x6E, 0, 8) (0x70, 6, 2) WriteOnly 0 "master: delays HSYNC*, in pixels, two's complement";
    HSYNWIDTH [] (0x70, 0, 6) WriteOnly 2 "master: the width of HSYNC*, in pixels";
    VSYNOFFSET [] (0x72, 0, 8) (0x74, 3, 3) WriteOnly 0 "master: delays VSYNC*, in pixels, two's complement";
    DATDLY [] (0x74, 7, 1) WriteOnly 0 "a pixel's falling-edge half comes before its rising-edge half";
    DATSWP [] (0x74, 6, 1) WriteOnly 0 "swaps the two halves of a pixel";
    VSYNWIDTH [] (0x74, 0, 3) WriteOnly 1 "master: the width of VSYNC*, in lines";
    H_CLKO [] (0x76, 0, 8) (0x86, 0, 4) WriteOnly 1792 "clocks in a TV line";
    H_ACTIVE ["H_ACTIVEO"] (0x78, 0, 8) (0x86, 4, 2) WriteOnly 640 "pixels in a line; each lasts two clocks on the TV";
    HSYNC_WIDTH [] (0x7A, 0, 8) WriteOnly 132 "clocks of analog line sync";
    HBURST_BEGIN [] (0x7C, 0, 8) WriteOnly 150 "clocks from sync to the burst";
    HBURST_END [] (0x7E, 0, 8) WriteOnly 96 "clocks from sync to the end of the burst, less 128";
    H_BLANKO [] (0x80, 0, 8) (0x9A, 6, 2) WriteOnly 381 "clocks from sync to the picture, plus 14";
    V_BLANKO [] (0x82, 0, 8) WriteOnly 34 "a field's first picture line; vertical sync starts on line 1";
    V_ACTIVEO [] (0x84, 0, 8) (0x86, 7, 1) WriteOnly 212 "picture lines in a field";
    H_FRACT [] (0x88, 0, 8) WriteOnly 0 "256ths of a clock added to each input line";
    H_CLKI [] (0x8A, 0, 8) (0x8E, 0, 3) WriteOnly 784 "clocks in an input line";
    H_BLANKI [] (0x8C, 0, 8) (0x8E, 3, 1) WriteOnly 126 "pixels from HSYNC* to the picture";
    VBLANKDLY ["V_BLANK_DLY"] (0x8E, 4, 1) WriteOnly 0 "adds a line to V_BLANKI in the second field";
    V_LINESI ["V_LINES"] (0x90, 0, 8) (0x96, 0, 2) WriteOnly 600 "lines in an input frame";
    V_BLANKI [] (0x92, 0, 8) WriteOnly 75 "input lines from VSYNC* to the picture";
    V_ACTIVEI [] (0x94, 0, 8) (0x96, 2, 2) WriteOnly 480 "picture lines in an input frame";
    CLPF [] (0x96, 6, 2) WriteOnly 0 "chroma low-pass, 0: none; 2: strong; 3: mild";
    YLPF [] (0x96, 4, 2) WriteOnly 3 "luma low-pass after the scaler, 0: none; 1 to 3: strong to mild";
    V_SCALE ["VSCALE"] (0x98, 0, 8) (0x9A, 0, 6) WriteOnly 5266 "4096 x (input lines per TV line - 1)";
    PLL_FRACT [] (0x9C, 0, 8) (0x9E, 0, 8) WriteOnly 34830 "65536ths of the PLL's multiplier";
    EN_XCLK [] (0xA0, 7, 1) WriteOnly 0 "the clock comes from CLKI";
    BY_PLL [] (0xA0, 6, 1) WriteOnly 0 "the clock is the crystal's; overrides EN_XCLK";
    PLL_INT [] (0xA0, 0, 6) WriteOnly 12 "the PLL's multiplier: clock = crystal x multiplier / 6";
    ECLIP [] (0xA2, 6, 1) WriteOnly 0 "DAC codes below 31 become 31";
    PAL_MD ["PAL"] (0xA2, 5, 1) WriteOnly 0 "PAL colour";
    DIS_SCRESET [] (0xA2, 4, 1) WriteOnly 0 "the subcarrier is not reset with each colour sequence";
    VSYNC_DUR [] (0xA2, 3, 1) WriteOnly 1 "vertical sync, 0: 2.5 lines; 1: 3 lines";
    LINES_625 as "625LINE" [] (0xA2, 2, 1) WriteOnly 0 "0: 525 lines; 1: 625 lines";
    SETUP [] (0xA2, 1, 1) WriteOnly 1 "7.5 IRE pedestal";
    NI_OUT [] (0xA2, 0, 1) WriteOnly 0 "non-interlaced output, of 262 or 312 lines";
    SYNC_AMP [] (0xA4, 0, 8) WriteOnly 229 "the depth of sync, in DAC codes";
    BST_AMP [] (0xA6, 0, 8) WriteOnly 118 "the burst's peak on each of its axes, in DAC codes";
    MCR [] (0xA8, 0, 8) WriteOnly 121 "64ths of a DAC code per step of R-Y or Cr";
    MCB [] (0xAA, 0, 8) WriteOnly 68 "64ths of a DAC code per step of B-Y or Cb";
    MY [] (0xAC, 0, 8) WriteOnly 133 "64ths of a DAC code per step of luma";
    MSC [] (0xAE, 0, 8) (0xB0, 0, 8) (0xB2, 0, 8) (0xB4, 0, 8) WriteOnly 0x2080_0000 "2^32 x subcarrier / clock";
    PHASE_OFF [] (0xB6, 0, 8) WriteOnly 0 "subcarrier phase, in 256ths of a cycle";
    EN_PINCFG [] (0xB8, 3, 1) WriteOnly 0 "P[23:21] choose the auto-configuration";
    CONFIG [] (0xB8, 0, 3) WriteOnly 0 "any write to this register loads 0x76 to 0xB4 with this auto-configuration";
    SRESET [] (0xBA, 7, 1) WriteOnly 0 "resets the registers; clears itself";
    CHECK_STAT [] (0xBA, 6, 1) WriteOnly 0 "checks the DACs' loads; clears itself";
    SLAVER [] (0xBA, 5, 1) WriteOnly 0 "HSYNC* and VSYNC* are inputs";
    DACOFF [] (0xBA, 4, 1) WriteOnly 0 "turns all DACs off";
    DACDISC [] (0xBA, 2, 1) WriteOnly 0 "turns DAC C off";
    DACDISB [] (0xBA, 1, 1) WriteOnly 0 "turns DAC B off";
    DACDISA [] (0xBA, 0, 1) WriteOnly 0 "turns DAC A off";
    CCF2B1 [] (0xBC, 0, 8) WriteOnly 0 "first caption byte of line 284 or 335";
    CCF2B2 [] (0xBE, 0, 8) WriteOnly 0 "second caption byte of line 284 or 335; a write sets CCSTAT_E";
    CCF1B1 [] (0xC0, 0, 8) WriteOnly 0 "first caption byte of line 21 or 22";
    CCF1B2 [] (0xC2, 0, 8) WriteOnly 0 "second caption byte of line 21 or 22; a write sets CCSTAT_O";
    ESTATUS [] (0xC4, 6, 2) WriteOnly 0 "what a read gives, 0: ID; 1: loads, captions, field; 2: PLL, FIFO, PAL, BUSY";
    ECCF2 [] (0xC4, 5, 1) WriteOnly 0 "captions in the second field";
    ECCF1 [] (0xC4, 4, 1) WriteOnly 0 "captions in the first field";
    ECCGATE [] (0xC4, 3, 1) WriteOnly 0 "nulls are sent until new caption bytes are written";
    ECBAR [] (0xC4, 2, 1) WriteOnly 0 "colour bars replace the picture";
    DCHROMA [] (0xC4, 1, 1) WriteOnly 0 "no chroma and no burst";
    EN_OUT [] (0xC4, 0, 1) WriteOnly 0 "enables the picture, CLKO and the timing pins";
    EN_BLANKO [] (0xC6, 7, 1) WriteOnly 0 "BLANK* is an output";
    EN_DOT [] (0xC6, 6, 1) WriteOnly 0 "BLANK* is a character clock input";
    FIELDI [] (0xC6, 5, 1) WriteOnly 0 "FIELD is high in odd fields";
    VSYNCI [] (0xC6, 4, 1) WriteOnly 0 "VSYNC* is active high";
    HSYNCI [] (0xC6, 3, 1) WriteOnly 0 "HSYNC* is active high";
    IN_MODE [] (0xC6, 0, 3) WriteOnly 0 "multiplexed RGB, 0: 888; 1: 565; 2: 555; YCrCb, 4: 4:4:4; 5: 4:2:2; 24 pins, 3: RGB; 7: YCrCb";
    DIS_YFLPF [] (0xC8, 7, 1) WriteOnly 0 "no luma low-pass before the flicker filter";
    DIS_FFILT [] (0xC8, 6, 1) WriteOnly 0 "no flicker filter";
    F_SELC ["F_SELFC"] (0xC8, 3, 3) WriteOnly 0 "chroma flicker filter, 0: 5 lines; 1 to 3: 2 to 4 lines; 4 to 7: a sharper 5";
    F_SELY [] (0xC8, 0, 3) WriteOnly 0 "luma flicker filter, 0: 5 lines; 1 to 3: 2 to 4 lines; 4 to 7: a sharper 5";
    DIS_GMUSHY [] (0xCA, 7, 1) WriteOnly 0 "luma's gamma is not restored after the flicker filter";
    DIS_GMSHY [] (0xCA, 6, 1) WriteOnly 0 "luma's gamma is not removed before the flicker filter";
    YCORING [] (0xCA, 3, 3) WriteOnly 0 "1 to 6: luma below 1/128 to 1/4 of its range is black";
    YATTENUATE [] (0xCA, 0, 3) WriteOnly 0 "luma gain: 1, 15/16, 7/8, 3/4, 1/2, 1/4, 1/8, 0";
    DIS_GMUSHC [] (0xCC, 7, 1) WriteOnly 0 "chroma's gamma is not restored after the flicker filter";
    DIS_GMSHC [] (0xCC, 6, 1) WriteOnly 0 "chroma's gamma is not removed before the flicker filter";
    CCORING [] (0xCC, 3, 3) WriteOnly 0 "1 to 6: chroma within 1/256 to 1/8 of its range is zero";
    CATTENUATE [] (0xCC, 0, 3) WriteOnly 0 "chroma gain: 1, 15/16, 7/8, 3/4, 1/2, 1/4, 1/8, 0";
    OUT_MUXC [] (0xCE, 4, 2) WriteOnly 0 "which of OUT_MODE's four signals DAC C carries";
    OUT_MUXB [] (0xCE, 2, 2) WriteOnly 0 "which of OUT_MODE's four signals DAC B carries";
    OUT_MUXA [] (0xCE, 0, 2) WriteOnly 0 "which of OUT_MODE's four signals DAC A carries";
    CCR_START [] (0xD0, 0, 8) (0xD4, 4, 1) WriteOnly 0 "clocks from sync to the caption run-in";
    CC_ADD [] (0xD2, 0, 8) (0xD4, 0, 4) WriteOnly 0 "2^17 / clocks in a caption bit";
    MODE2X [] (0xD4, 7, 1) WriteOnly 0 "the chosen clock is divided by two";
    DIV2 [] (0xD4, 6, 1) WriteOnly 0 "an input pixel lasts two clocks, as in CCIR601";
    EN_ASYNC [] (0xD4, 5, 1) WriteOnly 0 "the input side runs straight from CLKI";
    OUT_MODE [] (0xD6, 2, 2) WriteOnly 0 "0: CVBS, Y, C, delayed Y; 1: the same with CVBS's luma delayed; 2: V, Y, U, delayed Y; 3: R, G, B";
    LUMADLY [] (0xD6, 0, 2) WriteOnly 0 "pixels by which delayed luma is late";
}

const fn register(address: u8, name: &'static str) -> Register {
    Register { address, name }
}

/// The datasheet names only fields, so a register is named after its main field, or for what it holds.
#[rustfmt::skip]
pub(super) static REGISTERS: &[Register] = &[
    register(0x6C, "TIMING"),       register(0x6E, "HSYNOFFSET_L"), register(0x70, "HSYNC_OUT"),
    register(0x72, "VSYNOFFSET_L"), register(0x74, "VSYNC_OUT"),    register(0x76, "H_CLKO_L"),
    register(0x78, "H_ACTIVE_L"),   register(0x7A, "HSYNC_WIDTH"),  register(0x7C, "HBURST_BEGIN"),
    register(0x7E, "HBURST_END"),   register(0x80, "H_BLANKO_L"),   register(0x82, "V_BLANKO"),
    register(0x84, "V_ACTIVEO_L"),  register(0x86, "OUTPUT_H"),     register(0x88, "H_FRACT"),
    register(0x8A, "H_CLKI_L"),     register(0x8C, "H_BLANKI_L"),   register(0x8E, "INPUT_H"),
    register(0x90, "V_LINESI_L"),   register(0x92, "V_BLANKI"),     register(0x94, "V_ACTIVEI_L"),
    register(0x96, "LOW_PASS"),     register(0x98, "V_SCALE_L"),    register(0x9A, "V_SCALE_H"),
    register(0x9C, "PLL_FRACT_L"),  register(0x9E, "PLL_FRACT_H"),  register(0xA0, "CLOCK"),
    register(0xA2, "STANDARD"),     register(0xA4, "SYNC_AMP"),     register(0xA6, "BST_AMP"),
    register(0xA8, "MCR"),          register(0xAA, "MCB"),          register(0xAC, "MY"),
    register(0xAE, "MSC0"),         register(0xB0, "MSC1"),         register(0xB2, "MSC2"),
    register(0xB4, "MSC3"),         register(0xB6, "PHASE_OFF"),    register(0xB8, "CONFIG"),
    register(0xBA, "CONTROL"),      register(0xBC, "CCF2B1"),       register(0xBE, "CCF2B2"),
    register(0xC0, "CCF1B1"),       register(0xC2, "CCF1B2"),       register(0xC4, "ENABLES"),
    register(0xC6, "INPUT"),        register(0xC8, "FLICKER"),      register(0xCA, "LUMA"),
    register(0xCC, "CHROMA"),       register(0xCE, "OUT_MUX"),      register(0xD0, "CCR_START_L"),
    register(0xD2, "CC_ADD_L"),     register(0xD4, "DIVIDERS"),     register(0xD6, "OUTPUT"),
];

/// The fields that an auto-configuration sets to other than zero, with their values in modes 0 to 3.
#[rustfmt::skip]
const CONFIGURATIONS: [(Field, [u32; 4]); 27] = [
    (H_CLKO, [1792, 1888, 2464, 2304]),   (H_ACTIVE, [640, 640, 800, 800]),     (HSYNC_WIDTH, [132, 138, 182, 170]),
    (HBURST_BEGIN, [150, 166, 206, 202]), (HBURST_END, [96, 104, 180, 154]),    (H_BLANKO, [381, 449, 597, 525]),
    (V_BLANKO, [34, 46, 32, 41]),         (V_ACTIVEO, [212, 242, 216, 252]),    (H_CLKI, [784, 944, 880, 960]),
    (H_BLANKI, [126, 266, 66, 140]),      (V_LINESI, [600, 625, 735, 750]),     (V_BLANKI, [75, 90, 86, 95]),
    (V_ACTIVEI, [480, 480, 600, 600]),    (V_SCALE, [5266, 4096, 7373, 5734]),  (YLPF, [3; 4]),
    (PLL_FRACT, [34830, 7282, 15124, 0]), (PLL_INT, [12, 13, 17, 16]),          (PAL_MD, [0, 1, 0, 1]),
    (VSYNC_DUR, [1, 0, 1, 0]),            (LINES_625, [0, 1, 0, 1]),            (SETUP, [1, 0, 1, 0]),
    (SYNC_AMP, [229, 240, 229, 240]),     (BST_AMP, [118, 88, 116, 87]),        (MCR, [121, 129, 119, 128]),
    (MCB, [68, 73, 67, 72]),              (MY, [133, 140, 133, 140]),
    (MSC, [0x2080_0000, 0x2679_8C0C, 0x17A2_E8BA, 0x1F87_2818]),
];

/// The register that holds a field's lowest bits.
pub(super) const fn address_of(field: &Field) -> u8 {
    field.parts[0].address
}

/// The stored bits of every register.
#[derive(Clone, Debug)]
pub(super) struct RegisterFile([u8; 256]);

impl Default for RegisterFile {
    fn default() -> Self {
        let mut file = Self([0; 256]);
        FIELDS.iter().for_each(|field| file.set(field, field.reset));
        file
    }
}

impl RegisterFile {
    pub(super) fn byte(&self, address: u8) -> u8 {
        self.0[usize::from(address)]
    }

    pub(super) fn get(&self, field: &Field) -> u32 {
        field.get(|address| self.byte(address))
    }

    pub(super) fn set(&mut self, field: &Field, value: u32) {
        for (part, bits) in field.split(value) {
            self.0[usize::from(part.address)] = self.byte(part.address) & !part.mask() | bits;
        }
    }

    /// Keeps the bits that belong to a field, except those that clear themselves.
    pub(super) fn write(&mut self, address: u8, value: u8) {
        let parts = FIELDS.iter().flat_map(|field| field.parts).filter(|part| part.address == address);
        self.0[usize::from(address)] = value & parts.fold(0, |bits, part| bits | part.mask());
        [TIMING_RESET, SRESET, CHECK_STAT].iter().for_each(|field| self.set(field, 0));
    }

    /// Loads an auto-configuration. Modes 4 to 7 repeat 0 to 3.
    pub(super) fn configure(&mut self, mode: u32) {
        self.0[usize::from(address_of(&H_CLKO))..usize::from(address_of(&PHASE_OFF))].fill(0);
        CONFIGURATIONS.iter().for_each(|(field, values)| self.set(field, values[mode as usize % 4]));
    }
}
