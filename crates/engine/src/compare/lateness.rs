//! The model's output words as a design with latencies gives them.

use tvcosim_inputs::rules::{CompareRules, Latency};
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::Role;

use super::delay::Delay;

pub(crate) struct Lateness {
    running: u64,
    /// With the bits that each delays.
    delays: Vec<(u64, Delay)>,
}

impl Lateness {
    /// Early pins are left as they are.
    pub(crate) fn new(target: &Target, rules: &CompareRules) -> Self {
        let delay = |latency: &Latency| (latency.bits, Delay::new(latency.clock, latency.clocks as usize));
        Self {
            running: target.input_mask(Role::Reset),
            delays: rules.latencies.iter().filter(|it| it.clocks > 0).map(delay).collect(),
        }
    }

    /// Takes the next steps. A pin is 0 while its delay fills, when it does not count.
    pub(crate) fn apply(&mut self, inputs: &[u64], outputs: &[u64]) -> Vec<u64> {
        let mut late = outputs.to_vec();
        for (bits, delay) in &mut self.delays {
            for (word, input) in late.iter_mut().zip(inputs) {
                *word = *word & !*bits | delay.step(*input, input & self.running == 0, *word).unwrap_or(0) & *bits;
            }
        }
        late
    }
}
