//! From a standard and a source's raster to register values: the part that both chips share.

use super::pll::{CRYSTAL, Pll};
use super::registers::*;
use super::source::usual_top;
use crate::description::{Amount, Deviation, Field, Hertz, Mode, Scan, Standard, Wiring};

/// A source's raster, and the signal to make of it.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) struct Geometry {
    pub standard: Standard,
    pub scan: Scan,
    pub width: u32,
    pub height: u32,
    pub htotal: u32,
    pub vtotal: u32,
    /// Whether the source is interlaced. Its height and total then count both fields.
    pub interlaced: bool,
}

/// From blanking, in microvolts (SMPTE 170M, ITU-R BT.470).
pub(crate) struct Volts {
    pub sync: u32,
    pub black: u32,
    pub white: u32,
    /// Peak to peak.
    pub burst: u32,
}

/// `above / below`, to the nearest.
pub(crate) fn ratio(above: impl Into<u64>, below: impl Into<u64>) -> u32 {
    let below = below.into();
    ((above.into() + below / 2) / below) as u32
}

/// The indices of the luma and chroma filters that the VT1622's tables 5 and 6 give for a clock.
pub(crate) fn filters_for(standard: Standard, kilohertz: u32) -> (usize, usize) {
    let band = usize::from(kilohertz > 23_500) + usize::from(kilohertz > 29_500);
    (band + if matches!(standard, Standard::Pal | Standard::PalN | Standard::Pal60) { 4 } else { 0 }, band)
}

impl Geometry {
    pub(crate) const fn new(standard: Standard, [width, height, htotal, vtotal]: [u32; 4]) -> Self {
        let scan =
            if matches!(standard, Standard::P480 | Standard::P576) { Scan::Progressive } else { Scan::Interlaced };
        Self { standard, scan, width, height, htotal, vtotal, interlaced: false }
    }

    pub(crate) fn is_525(&self) -> bool {
        !matches!(self.standard, Standard::Pal | Standard::PalN | Standard::PalNc | Standard::P576)
    }

    pub(crate) fn is_ntsc(&self) -> bool {
        matches!(self.standard, Standard::NtscM | Standard::NtscJ | Standard::P480)
    }

    /// The scaled lines that one of the source's frames makes, or one of its fields.
    pub(crate) fn scaled_lines(&self) -> u32 {
        (if self.is_525() { 525 } else { 625 }) - u32::from(self.scan == Scan::NonInterlaced)
    }

    /// The TV's half lines in the time of one of the source's frames.
    pub(crate) fn halves(&self) -> u32 {
        self.scaled_lines() << u32::from(self.interlaced) << u32::from(self.scan == Scan::Progressive)
    }

    /// The source's pixels in the time of a scaled line, times `above / below`.
    fn per_scaled_line(&self, above: u32, below: u32) -> u32 {
        self.htotal * self.vtotal * above / ((self.scaled_lines() * below) << u32::from(self.interlaced))
    }

    pub(crate) fn lag(&self) -> u32 {
        self.per_scaled_line(1, 1)
    }

    /// TV clocks in half a line, rounded down.
    pub(crate) fn half(&self, pll: Pll) -> u32 {
        self.per_scaled_line(pll.p, pll.p2 << u32::from(self.scan == Scan::Progressive))
    }

    pub(crate) fn vscale(&self) -> u32 {
        1024 * self.vtotal / self.scaled_lines()
    }

    /// The scaled lines that a TV shows.
    pub(crate) fn visible_lines(&self) -> u32 {
        if self.is_525() { 480 } else { 576 }
    }

    /// The first of those, counted from 0 at the start of line 1.
    pub(crate) fn first_visible(&self) -> u32 {
        if self.standard == Standard::P480 { 42 } else { 44 }
    }

    /// The TV pixels across a 4:3 screen, which is 704 of BT.601's, if a line has `half`.
    pub(crate) fn screen_pixels(&self, half: u32) -> Amount {
        Amount::ratio(half * 704, if self.is_525() { 858 } else { 864 })
    }

    /// Those in some thousandths of the screen's width.
    pub(crate) fn tv_pixels(&self, half: u32, thousandths: u32) -> u32 {
        (self.screen_pixels(half) * thousandths / 1000).round() as u32
    }

    pub(crate) fn line_rate(&self) -> Hertz {
        let (above, below) = if self.is_525() { (4_500_000, 286) } else { (15_625, 1) };
        Hertz::new(above << u32::from(self.scan == Scan::Progressive), below)
    }

    /// The clocks in a time, if a line has `2 half`.
    pub(crate) fn clocks_in(&self, half: u32, nanoseconds: u32) -> u32 {
        let rate = self.line_rate();
        ratio(2 * u64::from(half) * u64::from(nanoseconds) * rate.numerator, rate.denominator * 1_000_000_000)
    }

    /// Subcarrier cycles in 10,000 lines.
    fn cycles(&self) -> u64 {
        match self.standard {
            Standard::NtscM | Standard::NtscJ => 2_275_000,
            Standard::PalM => 2_272_500,
            Standard::Pal | Standard::PalN => 2_837_516,
            Standard::PalNc => 2_292_516,
            Standard::Pal60 => 2_817_811,
            Standard::P480 | Standard::P576 => 0,
        }
    }

    pub(crate) fn volts(&self) -> Volts {
        let [sync, black, white, burst] = match self.standard {
            Standard::NtscM => [285_714, 53_571, 714_286, 285_714],
            Standard::NtscJ => [285_714, 0, 714_286, 285_714],
            Standard::PalM | Standard::PalN => [285_714, 53_571, 714_286, 306_122],
            _ => [300_000, 0, 700_000, 300_000],
        };
        Volts { sync, black, white, burst }
    }

    /// The microvolts of subcarrier that a DAC must be asked for to give `microvolts`, if a line has `2 half` clocks. It
    /// holds each code for a clock, which loses sin(x)/x.
    pub(crate) fn before_dac(&self, half: u32, microvolts: u32) -> u32 {
        (Amount::from(microvolts) / (self.standard.cycles_per_line() / (2 * half)).sinc()).round() as u32
    }

    /// BURST_AMP, if 32 of its steps give `microvolts` on each axis. PAL's burst has two axes.
    pub(crate) fn burst_amp(&self, half: u32, microvolts: u32) -> u32 {
        let burst = self.before_dac(half, self.volts().burst);
        ratio(16_000 * u64::from(burst), microvolts * if self.is_ntsc() { 1000 } else { 1414 })
    }

    /// The TV pixel on which a picture of `pixels` starts if it is centred on BT.601's 720.
    pub(crate) fn centred(&self, half: u32, pixels: u32) -> u32 {
        let centre = if self.is_525() { ratio(half * 482, 858_u32) } else { ratio(half * 492, 864_u32) };
        centre.saturating_sub(pixels / 2)
    }

    /// Pixels from HSYNC to the picture. Chosen: all of the blanking but an eighth, and within SAV's reach.
    pub(crate) fn sav(&self) -> u32 {
        let blanking = self.htotal - self.width;
        (blanking - blanking / 8).min(511)
    }

    /// The VP that centres a picture which starts `top` rows after VSYNC.
    pub(crate) fn vp(&self, top: u32) -> u32 {
        let (lines, first) = (i64::from(self.scaled_lines()), i64::from(self.first_visible()));
        // In half scaled lines, of which VP takes off four.
        let wanted = 2 * first + i64::from(self.visible_lines()) - 1;
        let (fields, vtotal) = (1 + u32::from(self.interlaced), i64::from(self.vtotal));
        let found = (i64::from(2 * fields * top + self.height - 1) * lines + vtotal / 2) / vtotal;
        if self.interlaced {
            let vsync = if self.is_525() { 12 } else { 0 };
            return ((found + vsync - wanted + 2).div_euclid(4) & 511) as u32;
        }
        let miss = |vp: &i64| ((found - wanted - 4 * vp + lines).rem_euclid(2 * lines) - lines).abs();
        (0..512).min_by_key(miss).unwrap_or_default() as u32
    }

    /// Sets the shared fields that do not depend on the DACs: 12-bit RGB on both edges, as drivers use.
    pub(crate) fn set_shared(&self, file: &mut RegisterFile, half: u32) {
        // Without interlace nothing flickers, but only every second scaled line is shown, and the filter brings in the rest.
        let flicker = self.scan != Scan::Progressive && !self.interlaced;
        let values = [
            (IDF, 4),
            (MCP, 1),
            (RESET_N, 1),
            (LINE_SEL, self.is_525().into()),
            (VOS, self.is_ntsc().into()),
            (FY, if flicker { 2 } else { 0 }),
            (VP, self.vp(usual_top(self.height, self.vtotal, self.interlaced))),
            // An edge takes 302 / rate clocks, and the burst's should take 300 ns.
            (BURST_STEP, ratio(if self.is_ntsc() { 310_000_u32 } else { 336_000 }, self.clocks_in(half, 1_000_000))),
            (FSCI, ratio(self.cycles() << 32, 20_000 * u64::from(half))),
        ];
        values.iter().for_each(|(field, value)| file.set(field, *value));
    }

    /// What the signal's frequencies become if `pll` misses the standard's line rate by more than 1 ppm.
    fn deviations(&self, pll: Pll, half: u32) -> Vec<Deviation> {
        let (Some(clock), nominal) = (pll.tv_clock(CRYSTAL), self.line_rate()) else { return Vec::new() };
        let rate = Hertz::new(clock.numerator, clock.denominator * 2 * u64::from(half));
        let (found, due) = (rate.numerator * nominal.denominator, nominal.numerator * rate.denominator);
        if found.abs_diff(due) <= due / 1_000_000 {
            return Vec::new();
        }
        let sign = if found > due { "fast" } else { "slow" };
        let cause = format!("the mode's PLL dividers run {} ppm {sign}", ratio(found.abs_diff(due) * 1_000_000, due));
        let subcarrier = Hertz::new(rate.numerator * self.cycles(), rate.denominator * 10_000);
        [("line_rate", rate), ("fsc", subcarrier)]
            .map(|(figure, hertz)| Deviation { figure, cause: cause.clone(), hertz })
            .into()
    }
}

/// The registers for one geometry.
#[derive(Clone, Debug)]
pub(crate) struct Plan {
    pub geometry: Geometry,
    pub file: RegisterFile,
    pub pll: Pll,
    /// TV clocks in half a line.
    pub half: u32,
}

impl Plan {
    pub(crate) fn with(mut self, values: &[(Field, u32)]) -> Self {
        values.iter().for_each(|(field, value)| self.file.set(field, *value));
        self
    }

    /// A mode whose name ends in `suffix`.
    pub(crate) fn mode(&self, suffix: &str, about: &str) -> Mode {
        let Geometry { standard, scan, width, height, htotal, vtotal, interlaced } = self.geometry;
        // The datasheets reserve the addresses between these.
        let addresses: Vec<_> = (0x00..=0x24).chain(0x4A..=0xFF).filter(|&at| self.file.is_writable(at)).collect();
        let transfer = |run: &[u8]| [run[0]].into_iter().chain(run.iter().map(|&at| self.file.read(at))).collect();
        let (prefix, fields) = (standard.name().replace("ntsc-m", "ntsc"), if interlaced { "i" } else { "" });
        let deviations =
            if self.file.is_set(&M_S) { Vec::new() } else { self.geometry.deviations(self.pll, self.half) };
        Mode {
            name: format!("{prefix}-{width}x{height}{fields}-{htotal}x{vtotal}{suffix}"),
            about: about.to_owned(),
            standard,
            scan,
            width,
            height,
            writes: addresses.chunk_by(|a, b| a + 1 == *b).map(transfer).collect(),
            wiring: Wiring { deviations, ..Wiring::default() },
        }
    }
}

pub(crate) type Values = &'static [(Field, u32)];

/// The input that BT.656 defines.
pub(crate) const BT656: Values = &[(IDF, 9), (DES, 1), (PCM, 1), (XCM, 1), (MCP, 0)];

/// Ways of feeding either chip, as a mode's suffix, what it does and the fields that it changes.
pub(crate) const FEEDS: [(&str, &str, Values); 3] = [
    ("-master", "the chip drives HSYNC and VSYNC", &[(HSYO, 1), (VSYO, 1)]),
    ("-de", "the source marks each line's first pixel", &[(DSEN, 1)]),
    ("-ycbcr", "8-bit YCbCr at twice the pixel rate, with embedded sync", BT656),
];
