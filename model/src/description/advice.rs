//! What a chip's driver writer knows: whether registers make sense, and which ones give a wanted mode.

#[derive(Debug)]
pub struct Advice {}

impl Advice {
    pub(crate) const NONE: Self = Self {};
}
