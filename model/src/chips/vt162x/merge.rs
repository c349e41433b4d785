//! Moves between steps, in which the edges of the two clocks are merged, and each clock's own edges.
//!
//! These loops cost most of the model's time. They take a group of steps at once, so that they need no bounds checks.

use super::input::Stillness;
use super::pins::{TVCLK, XCLK};

const GROUP: usize = 16;
/// A group touches this many of one clock's edges, so each list of edges has as many to spare.
pub(super) const WINDOW: usize = GROUP + 1;

/// What the chip needs for steps on which it only counts, captures and shows.
pub(super) struct Quiet<'a> {
    /// The most edges of the TV clock, and of XCLK.
    pub budget: [usize; 2],
    pub stillness: Stillness,
    /// The output word now and after each edge of the TV clock, but for its `steady` bits.
    pub line: &'a [u64],
    pub steady: u64,
    /// Takes the input word of each edge of XCLK.
    pub batch: &'a mut [u64],
}

impl Quiet<'_> {
    /// Runs steps while they keep still and within the budget. Returns how many, and the edges of each clock.
    #[inline(always)]
    pub(super) fn run(self, inputs: &[u64], outputs: &mut [u64]) -> (usize, [usize; 2]) {
        let Self { budget, stillness, line, steady, batch } = self;
        let (mut steps, mut tv, mut x) = (0, 0, 0);
        for (words, outputs) in inputs.as_chunks::<GROUP>().0.iter().zip(outputs.as_chunks_mut::<GROUP>().0) {
            let (line, batch) = (&line[tv..][..WINDOW], &mut batch[x..][..WINDOW]);
            let (mut shown, mut taken) = (0, 0);
            for (&word, output) in words.iter().zip(outputs) {
                batch[taken] = word;
                taken += XCLK.get(word) as usize;
                shown += TVCLK.get(word) as usize;
                *output = line[shown] | steady;
            }
            if tv + shown > budget[0] || x + taken > budget[1] || stillness.may_be_broken_in(words) {
                break;
            }
            (steps, tv, x) = (steps + GROUP, tv + shown, x + taken);
        }
        for (&word, output) in inputs[steps..].iter().zip(&mut outputs[steps..]) {
            let (shown, taken) = (tv + TVCLK.get(word) as usize, x + XCLK.get(word) as usize);
            if shown > budget[0] || taken > budget[1] || stillness.is_broken_by(word) {
                break;
            }
            (batch[x], *output) = (word, line[shown] | steady);
            (steps, tv, x) = (steps + 1, shown, taken);
        }
        (steps, [tv, x])
    }
}

/// ORs into each step the `pins` that the next edge of XCLK will sample, until either runs out. Returns the steps and
/// the edges.
#[inline(always)]
pub(super) fn spread(pins: &[u64], words: &mut [u64]) -> (usize, usize) {
    let (mut steps, mut edges) = (0, 0);
    for group in words.as_chunks_mut::<GROUP>().0 {
        let Some(pins) = pins[edges..].first_chunk::<GROUP>() else { break };
        let mut taken = 0;
        for word in group {
            let rises = XCLK.get(*word) as usize;
            *word |= pins[taken];
            taken += rises;
        }
        (steps, edges) = (steps + GROUP, edges + taken);
    }
    while let (Some(word), Some(pins)) = (words.get_mut(steps), pins.get(edges)) {
        edges += XCLK.get(*word) as usize;
        *word |= pins;
        steps += 1;
    }
    (steps, edges)
}
