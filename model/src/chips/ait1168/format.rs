//! The constants of each mode and each standard. `docs/arithmetic/ait1168.md` has their recipes, and a test repeats them.

use crate::blocks::field_structure::Lines;
use crate::description::Standard;

/// The words in each memory of the line store.
pub(super) const WORDS: i16 = 1024;

/// One of the seven modes. Times are in clocks of PXCK.
#[derive(Debug)]
pub(super) struct Format {
    /// Datasheet, table 1. Table 5 prints 700 lines for mode 7, which fits none of its other figures.
    pub(super) vga_clocks: i16,
    pub(super) vga_lines: i16,
    /// VGA lines from the start of a TV field to VGAVS.
    pub(super) lead: i16,
    /// The defaults of HPOS and VPOS (datasheet, the position registers).
    pub(super) position: [u8; 2],
    pub(super) lines: Lines,
    /// Half a TV line.
    pub(super) half: i16,
    /// Of sync and blanking edges, and of the burst's.
    pub(super) rate: i16,
    pub(super) burst_rate: i16,
    pub(super) sync: i16,
    pub(super) equalising: i16,
    /// The line counter on the edge that puts 0H on the pins.
    pub(super) csync_at: i16,
    pub(super) burst_at: i16,
    pub(super) burst_clocks: i16,
    pub(super) open: i16,
    pub(super) porch: i16,
    /// The pixel of the TV line at which the line store's first word is read.
    pub(super) column: i16,
    pub(super) bars_at: i16,
    pub(super) bars_step: i16,
    /// 2^14 / `vga_clocks`
    pub(super) reciprocal: i16,
    pub(super) chroma_taps: [i16; 2],
}

/// The codes of the modes, in the order of the columns below. Code 1 is not a mode.
pub(super) const CODES: [u8; 7] = [0, 2, 3, 4, 5, 6, 7];

#[rustfmt::skip]
const fn column(i: usize) -> Format {
    Format {
        vga_clocks:   [ 800,  784,  880,  864,  944,  944, 1000][i],
        vga_lines:    [ 525,  600,  735,  625,  625,  625,  750][i],
        lead:         [   4,    0,    0,    0,    6,    0,    0][i],
        position:    [[0x84, 0x84, 0x3C, 0x84, 0x6C, 0x84, 0x6C][i],
                      [0x74, 0x74, 0x74, 0x74, 0x74, 0x74, 0xD4][i]],
        half:         [ 800,  896, 1232,  864,  944,  944, 1200][i],
        rate:         [  86,   77,   56,   45,   41,   41,   32][i],
        burst_rate:   [  40,   36,   26,   37,   34,   34,   27][i],
        sync:         [ 118,  133,  182,  127,  139,  139,  176][i],
        equalising:   [  58,   65,   89,   63,   69,   69,   88][i],
        csync_at:     [   6,    6,    8,    9,    9,    9,   11][i],
        burst_at:     [ 129,  145,  199,  149,  163,  163,  208][i],
        burst_clocks: [  63,   71,   97,   61,   67,   67,   85][i],
        open:         [ 230,  258,  356,  275,  301,  301,  383][i],
        porch:        [  41,   45,   61,   45,   49,   49,   61][i],
        column:       [  -8,   62,  220,   20,   18,   34,  132][i],
        bars_at:      [  52,   60,   85,   67,   74,   74,   97][i],
        bars_step:    [  49,   44,   32,   47,   43,   43,   34][i],
        reciprocal:   [  20,   21,   19,   19,   17,   17,   16][i],
        chroma_taps: [[   0,    1,    5,    1,    1,    1,    4][i],
                      [   1,    1,    2,    1,    1,    1,    1][i]],
        lines: if CODES[i] < 4 { Lines::L525 } else { Lines::L625 },
    }
}

static FORMATS: [Format; 8] = [column(0), column(0), column(1), column(2), column(3), column(4), column(5), column(6)];

impl Format {
    #[inline(always)]
    pub(super) fn of(mode: u8) -> &'static Self {
        &FORMATS[usize::from(mode & 7)]
    }

    #[inline(always)]
    pub(super) fn is_pal(&self) -> bool {
        self.lines == Lines::L625
    }

    /// The half lines in a field.
    #[inline(always)]
    pub(super) fn field(&self) -> i16 {
        self.lines.count() as i16
    }

    /// The width of the pulse with which half line `half` starts.
    #[inline(always)]
    pub(super) fn pulse_width(&self, half: i16) -> i16 {
        // In the order of `Pulse`. A `match` becomes a jump that is hard to predict.
        [0, self.sync, self.equalising, self.half - self.sync][self.lines.pulse(half.into()) as usize]
    }

    /// Whether half line `half` has picture (SMPTE 170M; BT.470).
    #[inline(always)]
    pub(super) fn is_lit(&self, half: i16) -> bool {
        matches!((self.lines, half), (Lines::L525, 40..525 | 565..1050) | (Lines::L625, 45..620 | 670..1245))
    }

    #[inline(always)]
    pub(super) fn levels(&self, eia: bool) -> &'static Levels {
        match (self.lines, eia) {
            (Lines::L625, _) => &PAL,
            (Lines::L525, true) => &NTSC_J,
            (Lines::L525, false) => &NTSC_M,
        }
    }
}

/// Levels in DAC codes. Chosen, as the datasheet gives none: SMPTE 244M's scale of 784 codes to the volt.
#[derive(Debug)]
pub(super) struct Levels {
    pub(super) standard: Standard,
    /// The subcarrier word for a 27 MHz crystal (datasheet, "Fsc Freq. Control Registers").
    pub(super) fsc: u32,
    pub(super) blanking: i16,
    pub(super) depth: i16,
    pub(super) pedestal: i16,
    /// The burst's peak along U, and on PAL along V.
    pub(super) burst: i16,
    /// Of luma, in 128ths above 4; of U and V, in 256ths.
    pub(super) gains: [i16; 3],
}

pub(super) const NANOVOLTS_PER_CODE: u32 = 1_275_510;

pub(super) const NTSC_J: Levels = Levels {
    standard: Standard::NtscJ,
    fsc: 0x21_F07B,
    blanking: 240,
    depth: 224,
    pedestal: 0,
    burst: 112,
    gains: [50, 393, 554],
};
const NTSC_M: Levels = Levels { standard: Standard::NtscM, pedestal: 42, gains: [8, 363, 513], ..NTSC_J };
const PAL: Levels = Levels {
    standard: Standard::Pal,
    fsc: 0x2A_098A,
    blanking: 251,
    depth: 235,
    pedestal: 0,
    burst: 83,
    gains: [39, 385, 543],
};
