//! What the core needs to know, in terms that suit both register maps. The names are those of the arithmetic.

use super::filters::Taps;
use super::registers::*;
use crate::blocks::field_structure::Lines;
use crate::description::{Pin, Scan};

/// The input formats that carry YCbCr, and the first code that is no format.
pub(crate) const YCBCR_16: u8 = 1;
pub(crate) const YCBCR_8: u8 = 9;
pub(crate) const NO_FORMAT: u8 = 10;

/// From the XCLK domain's copy of the registers.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub(crate) struct InputSettings {
    pub format: u8,
    pub y_shift: bool,
    pub c_shift: bool,
    pub interlaced: bool,
    /// Clocks in a pixel.
    pub m: i32,
    pub sav: i32,
    pub pixels: i32,
    pub htotal: i32,
    pub vtotal: i32,
    /// Pixels in the time of one scaled line.
    pub lag: i32,
    pub fsp: bool,
    pub dsen: bool,
    pub des: bool,
    pub vsyo: bool,
    pub hsyo: bool,
    pub vsp: bool,
    pub hsp: bool,
    pub mcp: bool,
    pub blur: bool,
    /// The coring threshold; 0 if coring is off.
    pub coring: i16,
    pub aperture_threshold: i16,
    pub aperture_delta: i16,
    pub text_high: i16,
    pub text_low: i16,
    /// Negative in the inverse mode.
    pub text_delta: i16,
    pub underflow_check: bool,
}

impl InputSettings {
    /// The settings that come from shared fields.
    pub(crate) fn shared(file: &RegisterFile) -> Self {
        Self {
            m: (file.get(&XCM) + 1).min(3),
            fsp: file.is_set(&FSP),
            dsen: file.is_set(&DSEN),
            des: file.is_set(&DES),
            vsyo: file.is_set(&VSYO),
            hsyo: file.is_set(&HSYO),
            vsp: file.is_set(&VSP),
            hsp: file.is_set(&HSP),
            mcp: file.is_set(&MCP),
            aperture_threshold: file.get(&IN_APR_TH) as i16,
            aperture_delta: (file.get(&IN_APR_DLT) >> 3) as i16,
            ..Self::default()
        }
    }

    pub(super) fn is_ycbcr(&self) -> bool {
        matches!(self.format, YCBCR_16 | YCBCR_8)
    }

    pub(super) fn embedded(&self) -> bool {
        self.des && self.is_ycbcr()
    }

    /// Clocks in a line.
    pub(super) fn total(&self) -> i32 {
        self.m * self.htotal
    }

    /// Words that a line takes in the ring: whole pairs, since Cb and Cr alternate.
    pub(super) fn words(&self) -> i32 {
        (self.pixels + 1) & !1
    }
}

/// What a DAC, or the test port, is given.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum Route {
    Off,
    Y,
    C,
    Cvbs,
    /// R, G, B or Pr, Y, Pb, from 0.
    Component(usize),
    Ramp,
    InverseRamp,
    /// The gated luma of the picture.
    Picture,
    /// The register at the I²C pointer.
    Probe,
}

impl Route {
    /// The signal that ENC_TEST picks.
    pub(crate) fn tested(file: &RegisterFile, testmode: bool) -> Option<Self> {
        [None, Some(Self::C), Some(Self::Y), Some(Self::Cvbs)][file.get(&ENC_TEST) as usize].filter(|_| testmode)
    }
}

/// The digital outputs that keep in step with the DACs, as bits of the output word.
#[derive(Clone, Copy, Debug, Default)]
pub(crate) struct SyncPins {
    /// Their levels outside any pulse.
    pub resting: u64,
    pub composite: u64,
    pub horizontal: u64,
    pub vertical: u64,
}

/// From the copy of the registers that each TV line takes.
#[derive(Clone, Copy, Debug)]
pub(crate) struct LineSettings {
    pub scan: Scan,
    pub lines: Lines,
    pub ntsc: bool,
    pub pal_n: bool,
    pub pal_nc: bool,
    pub stopped: bool,
    pub interlaced: bool,
    pub half: i32,
    pub vp: i32,
    pub vscale: i32,
    pub hstep: i32,
    pub width: i32,
    pub left: i32,
    pub fy: i32,
    pub fc: i32,
    pub detect: i32,
    pub threshold: i32,
    pub bars: bool,
    pub scaler_test: i32,
    pub luma_taps: Taps,
    pub chroma_taps: Taps,
    /// Of Y, Cb and Cr.
    pub delays: [i32; 3],
    pub timing: Timing,
    pub levels: Levels,
    pub dot_crawl: bool,
    pub sc_phase: i32,
    pub hue: i32,
    /// What the automatic subcarrier step comes to.
    pub auto_step: u32,
    /// The DACs, then the test port.
    pub routes: [Option<(Pin, Route)>; 4],
    pub pins: SyncPins,
}

/// Clocks from 0H, and the rates of the edges.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Timing {
    pub sync_width: i32,
    pub burst_from: i32,
    pub burst_to: i32,
    pub video_from: i32,
    pub video_to: i32,
    pub sync_rate: i32,
    pub burst_rate: i32,
}

/// Gains are in 128ths of a code for each input step.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Levels {
    pub blank: i32,
    pub black: i32,
    /// In 32nds of a code.
    pub burst: i32,
    pub ky: i32,
    pub ku: i32,
    pub kv: i32,
    pub rgb: bool,
    /// The gain of the components' chroma, in 128ths. For RGB it is that of the luma filter.
    pub matching: i32,
    pub gains: [i32; 3],
    pub syncs: [bool; 3],
}

/// The steepest edge.
const MAX_RATE: i32 = 511;

impl Timing {
    /// The rate of sync edges, given what SYNC_STEP scales to.
    pub(crate) fn sync_rate(file: &RegisterFile, slope: i32) -> i32 {
        if file.is_set(&SYNC_STEP) { slope.min(MAX_RATE) } else { MAX_RATE }
    }

    /// Chosen: the factors that put drivers' steps inside each standard's limits.
    pub(crate) fn burst_rate(file: &RegisterFile) -> i32 {
        let rate = (file.get(&BURST_STEP) * if file.is_set(&VOS) { 13 } else { 12 } + 3) >> 2;
        if rate == 0 { MAX_RATE } else { rate.min(MAX_RATE) }
    }
}

/// Whether PAL-N and PAL-Nc are in force, given their bits.
pub(crate) fn pal_variants(file: &RegisterFile, n: bool, nc: bool) -> (bool, bool) {
    let pal_625 = !file.is_set(&VOS) && !file.is_set(&LINE_SEL);
    (pal_625 && n && !nc, pal_625 && nc)
}

impl LineSettings {
    /// The settings that come from shared fields, for an interlaced raster with nothing scaled, filtered or routed.
    pub(crate) fn shared(file: &RegisterFile, testmode: bool, half: i32, timing: Timing, levels: Levels) -> Self {
        Self {
            scan: Scan::Interlaced,
            lines: if file.is_set(&LINE_SEL) { Lines::L525 } else { Lines::L625 },
            ntsc: file.is_set(&VOS),
            pal_n: false,
            pal_nc: false,
            stopped: false,
            interlaced: false,
            half,
            vp: file.get(&VP),
            vscale: 1024,
            hstep: 1024,
            width: 0,
            left: 0,
            fy: file.get(&FY),
            fc: 0,
            detect: 0,
            threshold: 0,
            bars: file.is_set(&CB_ENABLE),
            scaler_test: if testmode { file.get(&SCALER_TEST) } else { 0 },
            luma_taps: Taps::default(),
            chroma_taps: Taps::default(),
            delays: [0; 3],
            timing,
            levels,
            dot_crawl: file.is_set(&DOT_CRAWL),
            sc_phase: file.get(&SC_PHASE),
            hue: 0,
            auto_step: 0,
            routes: [None; 4],
            pins: SyncPins::default(),
        }
    }

    pub(super) fn progressive(&self) -> bool {
        self.scan == Scan::Progressive
    }

    /// The scaled lines that one input frame makes.
    pub(super) fn frame_halves(&self) -> i32 {
        self.lines.count() - i32::from(self.scan == Scan::NonInterlaced)
    }

    pub(super) fn frame_lines(&self) -> i32 {
        if self.scan == Scan::NonInterlaced { self.lines.count() / 2 } else { self.lines.count() }
    }

    /// The scaled line on which an input frame starts.
    pub(super) fn vertical_offset(&self) -> i32 {
        if self.interlaced {
            // Interlaced input has its vertical sync where the standard does, and VP is signed.
            (if self.lines == Lines::L525 { 6 } else { 0 }) - 2 * (self.vp << 23 >> 23)
        } else {
            -2 * self.vp
        }
    }

    /// From one scaled line to the next, in 2048ths of an input line.
    pub(super) fn vstep(&self) -> i32 {
        if self.interlaced { self.vscale } else { 2 * self.vscale }
    }
}

/// The least that a picture starts after 0H, in TV pixels. Chosen: it leaves time to fill the scaler's pipeline.
pub(crate) const MIN_LEFT: i32 = 48;
