//! What `regs` and `mode` say about this chip.

use crate::description::Advice;

pub(super) const ADVICE: Advice = Advice::NONE;
