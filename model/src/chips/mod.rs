//! One folder per chip, and the list of them.

use crate::description::Chip;

/// Every chip, in the order that `tvcosim list` shows.
pub static CHIPS: &[&Chip] = &[];
