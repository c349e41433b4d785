//! A shift register for output words.

#[derive(Clone)]
pub(crate) struct Delay {
    /// The input bit of its clock.
    clock: u64,
    stages: Vec<u64>,
    oldest: usize,
    /// The word of the step before, which is what an edge samples.
    before: u64,
    /// The edges that must still pass before every stage holds a word from after reset.
    filling: usize,
}

impl Delay {
    pub(crate) fn new(clock: u64, stages: usize) -> Self {
        Self { clock, stages: vec![0; stages], oldest: 0, before: 0, filling: stages }
    }

    /// The last stage after a step. `None` in and just after a reset, which a design's added stages may or may not have.
    pub(crate) fn step(&mut self, input: u64, in_reset: bool, word: u64) -> Option<u64> {
        if input & self.clock != 0 {
            self.stages[self.oldest] = self.before;
            self.oldest = if self.oldest + 1 == self.stages.len() { 0 } else { self.oldest + 1 };
            self.filling = self.filling.saturating_sub(1);
        }
        self.before = word;
        if in_reset {
            self.filling = self.stages.len();
        }
        (self.filling == 0).then(|| self.stages[self.oldest])
    }
}
