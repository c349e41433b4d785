//! The television signal that a chip puts out.

/// An exact frequency.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Hertz {
    pub numerator: u64,
    pub denominator: u64,
}

impl Hertz {
    /// `numerator / denominator` Hz, in lowest terms so that equal frequencies compare equal.
    pub const fn new(numerator: u64, denominator: u64) -> Self {
        let (mut divisor, mut rest) = (numerator, denominator);
        while rest != 0 {
            (divisor, rest) = (rest, divisor % rest);
        }
        Self { numerator: numerator / divisor, denominator: denominator / divisor }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Standard {
    NtscM,
    NtscJ,
    Pal,
    PalM,
    PalN,
    PalNc,
    Pal60,
    P480,
    P576,
}

impl Standard {
    pub const fn name(self) -> &'static str {
        match self {
            Self::NtscM => "ntsc-m",
            Self::NtscJ => "ntsc-j",
            Self::Pal => "pal",
            Self::PalM => "pal-m",
            Self::PalN => "pal-n",
            Self::PalNc => "pal-nc",
            Self::Pal60 => "pal-60",
            Self::P480 => "480p",
            Self::P576 => "576p",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scan {
    Interlaced,
    NonInterlaced,
    Progressive,
}

impl Scan {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Interlaced => "interlaced",
            Self::NonInterlaced => "non-interlaced",
            Self::Progressive => "progressive",
        }
    }
}

/// What a DAC carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Signal {
    Cvbs,
    /// S-video luma.
    Y,
    C,
    R,
    G,
    B,
    /// Component luma.
    Luma,
    Pb,
    Pr,
    Off,
}

impl Signal {
    pub const fn name(self) -> &'static str {
        match self {
            Self::Cvbs => "cvbs",
            Self::Y => "y",
            Self::C => "c",
            Self::R => "r",
            Self::G => "g",
            Self::B => "b",
            Self::Luma => "luma",
            Self::Pb => "pb",
            Self::Pr => "pr",
            Self::Off => "off",
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Dac {
    pub signal: Signal,
    /// Into the datasheet's load.
    pub nanovolts_per_code: u32,
}

/// The signal that a chip's registers ask for.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Output {
    /// The nearest standard.
    pub standard: Standard,
    pub scan: Scan,
    /// DAC clocks in a line; never zero.
    pub line_clocks: u32,
    /// Lines in a frame: two fields, or one if the scan is progressive.
    pub frame_lines: u32,
    /// One for each `Role::Dac` pin.
    pub dacs: Vec<Dac>,
    /// Whether the chip's gains allow for the DAC's sin(x)/x loss.
    pub sinc_compensated: bool,
    /// If the subcarrier is not tied to the line rate: the error that the datasheet allows its own crystal.
    pub free_subcarrier_ppm: Option<u32>,
}

/// A place in the television signal.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Position {
    /// The frame of the colour sequence, from 0: frame 0 holds fields 1 and 2.
    pub frame: u32,
    /// As the standard numbers them, from 1.
    pub line: u32,
    /// DAC clocks since 0H, the middle of the falling sync edge.
    pub clock: u32,
    /// DAC clocks until the next line starts, if nothing disturbs the raster; never zero.
    pub remaining: u32,
}
