//! Sampled signals, and the files that hold them.

use crate::error::Result;

/// What a channel carries.
#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize, serde::Deserialize)]
#[serde(rename_all = "lowercase")]
pub(crate) enum Signal {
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

#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Channel {
    pub name: String,
    /// `None` if the file does not say.
    pub signal: Option<Signal>,
    /// Volts per unit of a sample. `None` if the gain is unknown.
    pub volts_per_unit: Option<f64>,
    /// The DAC's width, if the samples are its codes.
    pub bits: Option<u8>,
}

/// What is known about a capture before its samples are read.
#[derive(Clone, Debug, PartialEq)]
pub(crate) struct Layout {
    pub rate_hz: f64,
    /// Whether the rate is that of the clock that made the signal, rather than an instrument's nominal one.
    pub exact_rate: bool,
    pub channels: Vec<Channel>,
    /// Whether the samples are DAC codes whose gains allow for the DAC's sin(x)/x loss, which is yet to be applied.
    pub sinc_compensated: bool,
}

/// A capture that is read in pieces, so that its length does not matter.
pub(crate) trait Samples: Send {
    fn layout(&self) -> &Layout;

    /// Appends the same number of finite samples, at most `most`, to the vector of each channel. Returns that number,
    /// which is zero only at the end.
    fn read(&mut self, channels: &mut [Vec<f32>], most: usize) -> Result<usize>;

    /// Goes back to the first sample.
    fn rewind(&mut self) -> Result<()>;
}
