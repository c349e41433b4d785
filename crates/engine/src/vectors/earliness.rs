//! The expected words of a design with early pins, which gives at one step what the model gives some edges later.

use std::collections::VecDeque;

use tvcosim_inputs::rules::{CompareRules, Latency};

/// A step's output word, and the bits of it that count.
pub(super) type Expectation = [u64; 2];

pub(super) struct Earliness {
    /// Each with the first step that waits for each of its clock's coming edges.
    pins: Vec<(Latency, VecDeque<u64>)>,
    /// The steps from `first` on.
    held: VecDeque<Expectation>,
    first: u64,
}

impl Earliness {
    pub(super) fn new(rules: &CompareRules) -> Self {
        let early = rules.latencies.iter().filter(|latency| latency.clocks < 0);
        Self { pins: early.map(|latency| (*latency, VecDeque::from([0]))).collect(), held: VecDeque::new(), first: 0 }
    }

    /// Takes the model's next step, and returns the design's steps that are now known.
    pub(super) fn step(&mut self, input: u64, model: Expectation) -> impl Iterator<Item = Expectation> {
        let (first, step) = (self.first, self.first + self.held.len() as u64);
        let (mut own, mut known) = (model, step + 1);
        for (Latency { bits, clocks, clock }, edges) in &mut self.pins {
            edges.extend((input & *clock != 0).then_some(step));
            if edges.len() > clocks.unsigned_abs() as usize {
                for earlier in self.held.range_mut((edges[0] - first) as usize..(edges[1] - first) as usize) {
                    *earlier = [0, 1].map(|part| earlier[part] | model[part] & *bits);
                }
                edges.pop_front();
            }
            (own, known) = (own.map(|word| word & !*bits), known.min(edges[0]));
        }
        self.held.push_back(own);
        self.first = known;
        self.held.drain(..(known - first) as usize)
    }

    /// The last steps, at which the early pins do not count.
    pub(super) fn finish(&mut self) -> Vec<Expectation> {
        self.held.drain(..).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_early_pin_takes_the_word_of_a_later_edge_of_its_own_clock() {
        let latencies = vec![Latency { bits: 0xF0, clocks: -2, clock: 1 }];
        let mut earliness = Earliness::new(&CompareRules { latencies, ..CompareRules::default() });
        let mut words = Vec::new();
        for (step, input) in (0..).zip([1, 2, 1, 3, 2, 1, 1]) {
            words.extend(earliness.step(input, [0x11 * step, 0xFF]));
        }
        words.extend(earliness.finish());
        assert_eq!(words, [[0x30, 255], [0x31, 255], [0x52, 255], [0x63, 255], [0x64, 255], [5, 15], [6, 15]]);
    }
}
