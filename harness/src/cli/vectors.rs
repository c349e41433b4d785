//! `tvcosim vectors`.

use super::Answer;
use crate::error::{Place, Result};

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args) -> Result<Answer> {
    Err(Place::Nowhere.error("`vectors` is not built yet"))
}
