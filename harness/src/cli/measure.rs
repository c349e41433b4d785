//! `tvcosim measure`: a signal against its standard.

use super::Answer;
use super::capture_args::CaptureArgs;
use crate::error::{Place, Result};
use crate::receiver::measure::{MeasureOptions, measure};
use crate::receiver::standard::Standard;

#[derive(Debug, clap::Args)]
pub(super) struct Args {
    #[command(flatten)]
    capture: CaptureArgs,
    /// Judge by this standard, rather than the one that the signal looks like
    #[arg(long, ignore_case = true)]
    standard: Option<Standard>,
}

pub(super) fn execute(args: Args) -> Result<Answer> {
    let options =
        MeasureOptions { standard: args.standard, place: Place::file(&args.capture.file), ..Default::default() };
    let measurement = measure(&mut *args.capture.open()?, &options)?;
    Ok(Answer { passed: measurement.passed(), text: measurement.to_string(), json: serde_json::json!(measurement) })
}
