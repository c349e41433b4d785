//! `tvcosim mode`.

use super::Answer;
use crate::error::{Place, Result};

#[derive(clap::Args)]
pub(super) struct Args {}

pub(super) fn execute(_: Args) -> Result<Answer> {
    Err(Place::Nowhere.error("`mode` is not built yet"))
}
