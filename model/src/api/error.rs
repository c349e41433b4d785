//! What a caller can get wrong.

use std::fmt;

/// A wrong argument, or a transfer that the chip refused.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum Error {
    /// `name` is none of the `valid` names of its `kind`.
    #[non_exhaustive]
    Unknown { kind: &'static str, name: String, valid: Vec<String> },
    /// `value` needs more than the `width` bits of `pin`.
    #[non_exhaustive]
    TooWide { pin: String, width: u32, value: u64 },
    /// The input word at `index` has no clock bit set, so it is not a step.
    #[non_exhaustive]
    NoClock { index: usize },
    /// The input word at `index` has `bits` that belong to no pin.
    #[non_exhaustive]
    StrayBits { index: usize, bits: u64 },
    /// There is not one output word for each input word.
    #[non_exhaustive]
    Lengths { inputs: usize, outputs: usize },
    /// The chip left this byte of a transfer unacknowledged. Byte 1 is the address.
    #[non_exhaustive]
    NotAcknowledged { byte: usize },
}

impl Error {
    pub(super) fn unknown<S: Into<String>>(kind: &'static str, name: &str, valid: impl Iterator<Item = S>) -> Self {
        Self::Unknown { kind, name: name.to_owned(), valid: valid.map(Into::into).collect() }
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Unknown { kind, name, valid } => {
                let name: String = name.chars().take(60).collect();
                write!(f, "unknown {kind} `{}`; valid: {}", name.escape_debug(), valid.join(", "))
            }
            Self::TooWide { pin, width, value } => write!(f, "{value:#x} does not fit {pin}, whose width is {width}"),
            Self::NoClock { index } => write!(f, "no clock rises in input word {index}; a step needs a clock pin at 1"),
            Self::StrayBits { index, bits } => write!(f, "bits {bits:#x} of input word {index} belong to no pin"),
            Self::Lengths { inputs, outputs } => write!(f, "{inputs} input words need as many outputs, not {outputs}"),
            Self::NotAcknowledged { byte } => write!(f, "the chip did not acknowledge byte {byte} of the transfer"),
        }
    }
}

impl std::error::Error for Error {}
