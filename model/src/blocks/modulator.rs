//! Quadrature modulator. Latency: two clocks from U and V, four from the angle.

use super::mixer::{Mixer, ROW};
use super::trace::Trace;
use crate::simd::Isa;

#[derive(Clone, Debug, Default)]
pub struct Modulator {
    mixer: Mixer,
    /// U sin + V cos, on the scale of U and V.
    pub chroma: Trace,
}

impl Modulator {
    /// As `Mixer::run`.
    #[inline(always)]
    pub fn run(&mut self, isa: Isa, len: usize, u: &Trace, v: &Trace, angle: &Trace, step: u32) {
        self.chroma.begin(len);
        let chroma = &mut self.chroma.after_mut()[..len.next_multiple_of(ROW)];
        self.mixer.run(isa, step, angle.ago(3), [u.ago(1), v.ago(1)], chroma);
    }
}
