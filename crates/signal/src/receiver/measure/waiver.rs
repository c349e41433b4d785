//! Waivers: a figure may be outside its limit if a known cause predicts its value.

use serde::{Deserialize, Serialize};
use tvcosim_base::error::{Place, Result};

use super::names::{bare, catalogue, check_name};

#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(deny_unknown_fields)]
pub struct Waiver {
    /// Without an output's prefix, it also covers the other outputs on which the figure is outside its limit.
    pub figure: String,
    pub cause: String,
    /// From the datasheet or the register script, in the figure's unit.
    pub predicted: f64,
    pub tolerance: f64,
    /// Whether the prediction rests on a scale that the model chose. A match then shows nothing about the real chip.
    #[serde(default, skip_serializing_if = "std::ops::Not::not")]
    pub unverified: bool,
}

impl Waiver {
    /// With no more digits than its figure has. The tolerance is rounded up.
    pub fn rounded(self) -> Self {
        let Some((.., decimals)) = catalogue().find(|(name, ..)| name == bare(&self.figure)) else { return self };
        let unit = 10_f64.powi(decimals as i32);
        Self {
            predicted: (self.predicted * unit).round() / unit,
            tolerance: (self.tolerance * unit).ceil() / unit,
            ..self
        }
    }

    /// An error at `place` unless the waiver could apply to some signal.
    pub fn check(&self, place: &Place) -> Result<()> {
        check_name(&self.figure, place)?;
        let lacks = |what| Err(place.error(format!("the waiver for `{}` needs {what}", self.figure)));
        if self.cause.trim().is_empty() {
            lacks("a cause")
        } else if !self.predicted.is_finite() || !(0.0..f64::INFINITY).contains(&self.tolerance) {
            lacks("a finite prediction, and a finite tolerance of zero or more")
        } else {
            Ok(())
        }
    }
}

/// A waiver that excused nothing.
#[derive(Clone, Debug, PartialEq, Eq, Serialize)]
pub struct IdleWaiver {
    pub figure: String,
    pub reason: &'static str,
}
