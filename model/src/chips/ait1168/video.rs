//! The video path: every stage from the ADCs to the DACs, in the order that data flows.

use super::chroma::Chroma;
use super::dacs::Dacs;
use super::input::Input;
use super::luma::Luma;
use super::reader::Reader;
use super::span::Span;
use super::store::Store;
use crate::blocks::edge::EdgeShaper;
use crate::blocks::modulator::Modulator;
use crate::blocks::oscillator::Oscillator;
use crate::blocks::trace::Trace;
use crate::simd::Isa;

#[derive(Clone, Debug, Default)]
pub(super) struct Video {
    pub(super) sync: EdgeShaper,
    pub(super) picture: EdgeShaper,
    pub(super) burst: EdgeShaper,
    pub(super) input: Input,
    pub(super) store: Store,
    pub(super) reader: Reader,
    pub(super) luma: Luma,
    pub(super) chroma: Chroma,
    pub(super) oscillator: Oscillator<32>,
    /// The top of the oscillator's phase.
    angle: Trace,
    pub(super) modulator: Modulator,
    pub(super) dacs: Dacs,
}

impl Video {
    /// `pixels` are the ADC codes.
    #[inline(always)]
    pub(super) fn run(&mut self, isa: Isa, span: &Span, pixels: &[u32]) {
        let (len, format) = (span.len, span.format);
        self.sync.run(len, span.sync_gate(), format.rate);
        self.picture.run(len, span.picture_gate(), format.rate);
        self.burst.run(len, span.burst_gate(), format.burst_rate);
        self.input.run(isa, span, pixels);
        self.store.run(span, &self.input.pixel);
        self.reader.run(isa, span, &self.store.banks[usize::from(span.view.turn.front)]);
        self.luma.run(span, &self.reader.sample, &self.picture.level, &self.sync.level);
        self.chroma.run(isa, span, &self.reader.sample, &self.picture.level, &self.burst.level);

        self.angle.begin(len);
        for (edges, increment) in [0..span.retuned, span.retuned..len].into_iter().zip(span.increments) {
            // A trace holds the values after each edge, so it starts one step on.
            let mut ahead = self.oscillator;
            ahead.add(increment as i32, 1);
            self.oscillator.add(increment as i32, edges.len());
            self.angle.set(edges, ahead.angles(increment as i32));
        }
        self.modulator.run(isa, len, &self.chroma.u, &self.chroma.v, &self.angle, span.increments[1]);
        self.dacs.run(span, &self.luma.level, &self.modulator.chroma, &self.angle);
    }
}
