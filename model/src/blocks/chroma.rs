//! Cb or Cr, from every fourth clock to every clock and then to sixteenths of a DAC code. RTL: `tv_chroma_channel.sv`.

use super::filter::boxcar;
use super::fixed::multiply;
use super::trace::Trace;

/// `TAPS` are those of the second boxcar.
#[derive(Clone, Debug, Default)]
pub struct ChromaChannel<const TAPS: usize> {
    pub held: Trace,
    box4: Trace,
    gated: Trace,
    pub scaled: Trace,
}

impl<const TAPS: usize> ChromaChannel<TAPS> {
    /// Runs a span for which `held` has been driven. `shifts` bring each boxcar's sum to 13 bits.
    #[inline(always)]
    pub fn run(&mut self, len: usize, shifts: [u32; 2], picture: &Trace, gain: i16) {
        self.box4.drive(len, |i| boxcar::<4>(&self.held, 0, i) >> shifts[0]);
        // The RTL's `boxn_q` reads no field, so it needs no trace: it is the sum of what `box4` held a clock earlier.
        self.gated.drive(
            len,
            #[inline(always)]
            |i| multiply::<7, 3>(boxcar::<TAPS>(&self.box4, 1, i) >> shifts[1], picture.ago(0)[i]),
        );
        self.scaled.drive(len, |i| multiply::<8, 3>(self.gated.ago(0)[i], gain));
    }
}
