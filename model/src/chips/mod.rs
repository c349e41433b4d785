//! One folder per chip, and the list of them.

mod ait1168;
mod bt868;
#[cfg(test)]
mod testing;
mod vp5313;
mod vt1621;
mod vt1622;
mod vt162x;

use crate::description::Chip;

/// Every chip, in the order that `tvcosim list` shows.
pub static CHIPS: &[&Chip] = &[&vp5313::CHIP, &bt868::CHIP, &vt1621::CHIP, &vt1622::CHIP, &ait1168::CHIP];
