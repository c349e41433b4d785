//! Between the steps of a chip with two clocks and the edges of one of them. This is no hardware, and has no twin.
//!
//! Compilers do not vectorise a loop whose index moves on a condition, so these shuffle a vector of steps by table.

use crate::description::Pin;
use crate::simd::{Isa, Orders, Shuffler, shuffling};

/// The steps that are taken together, with one check of the slices' ends.
const GROUP: usize = 16;
/// How many words beyond those that count may be read or overwritten.
pub const SLACK: usize = GROUP;

/// For each set of eight steps on which the clock rises: the order that gives each step the word that the rises before it
/// have reached.
static REACHED: Orders = {
    let (mut reached, mut rises) = ([[0; 8]; 256], 0);
    while rises < 256 {
        let mut step = 0;
        while step < 8 {
            reached[rises][step] = (rises % (1 << step)).count_ones() as u8;
            step += 1;
        }
        rises += 1;
    }
    Orders::new(reached)
};

/// How many times the clock rises.
#[inline(always)]
pub fn count(clock: Pin, steps: &[u64]) -> usize {
    (steps.iter().map(|step| step & clock.mask()).sum::<u64>() >> clock.lsb) as usize
}

/// Gives each step `levels` and the output after the latest rise. `results` starts with the output before the first rise.
#[inline(always)]
pub fn hold(isa: Isa, clock: Pin, steps: &[u64], results: &[u64], levels: u64, outputs: &mut [u64]) {
    let Some((&first, later)) = steps.split_first() else { return };
    // What a step outputs is what the rises before the next step have reached.
    let (whole, rest) = later.split_at(later.len() / GROUP * GROUP);
    let mut edge = clock.get(first) as usize;
    edge += shuffling!(isa, hold_by(clock, whole, &results[edge..], levels, outputs));
    for (&next, output) in rest.iter().zip(&mut outputs[whole.len()..]) {
        *output = results[edge] | levels;
        edge += clock.get(next) as usize;
    }
    outputs[later.len()] = results[edge] | levels;
}

#[inline(always)]
fn hold_by<const N: usize>(
    shuffler: impl Shuffler<N>,
    clock: Pin,
    steps: &[u64],
    results: &[u64],
    levels: u64,
    outputs: &mut [u64],
) -> usize {
    let mut passed = 0;
    for (steps, outputs) in steps.as_chunks::<GROUP>().0.iter().zip(outputs.as_chunks_mut::<GROUP>().0) {
        let (results, mut edge) = (&results[passed..][..GROUP], 0);
        for vector in 0..GROUP / N {
            let rises = shuffler.bits(vector_at(steps, N * vector), clock.lsb);
            let mut words = vector_at(results, edge);
            words.iter_mut().for_each(|word| *word |= levels);
            outputs[N * vector..][..N].copy_from_slice(&shuffler.shuffle(words, &REACHED, rises));
            edge += rises.count_ones() as usize;
        }
        passed += edge;
    }
    passed
}

/// ORs into each step the one of `samples` that the next rise takes. Ends with the rise that takes the last of them, and
/// returns the steps and the rises.
#[inline(always)]
pub fn present(isa: Isa, clock: Pin, samples: &[u64], steps: &mut [u64]) -> [usize; 2] {
    let [step, edge] = shuffling!(isa, present_by(GROUP, clock, samples, steps));
    let [steps, edges] = present_by(pulp::Scalar, 1, clock, &samples[edge..], &mut steps[step..]);
    [step + steps, edge + edges]
}

#[inline(always)]
fn present_by<const N: usize>(
    shuffler: impl Shuffler<N>,
    group: usize,
    clock: Pin,
    samples: &[u64],
    steps: &mut [u64],
) -> [usize; 2] {
    let (mut done, mut passed) = (0, 0);
    for steps in steps.chunks_exact_mut(group) {
        let (Some(samples), mut edge) = (samples.get(passed..passed + group), 0) else { break };
        for steps in steps.as_chunks_mut().0 {
            let rises = shuffler.bits(*steps, clock.lsb);
            for (step, sample) in steps.iter_mut().zip(shuffler.shuffle(vector_at(samples, edge), &REACHED, rises)) {
                *step |= sample;
            }
            edge += rises.count_ones() as usize;
        }
        (done, passed) = (done + group, passed + edge);
    }
    [done, passed]
}

#[inline(always)]
fn vector_at<const N: usize>(values: &[u64], at: usize) -> [u64; N] {
    *values[at..].first_chunk().expect("the slice has its slack")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::description::Role;

    const CLOCK: Pin = Pin::new("clock", 41, 1, Role::Clock, "");

    #[test]
    fn every_order_of_edges_gives_what_a_step_at_a_time_gives() {
        // Every set of eight, a run with no rises, and a tail.
        let rises = |step: u64| if (2048..2200).contains(&step) { 0 } else { (step / 8 % 256) >> (step % 8) & 1 };
        let steps: Vec<u64> = (0..2303).map(|step| CLOCK.put(rises(step)) | step << 48).collect();
        let before = |step: usize| count(CLOCK, &steps[..step]) as u64;
        let words = Vec::from_iter(0..=before(steps.len()) + SLACK as u64);
        for isa in Isa::available() {
            for first in [0, 9] {
                let mut held = vec![0; steps.len() - first];
                hold(isa, CLOCK, &steps[first..], &words[before(first) as usize..], 1 << 20, &mut held);
                assert_eq!(held, Vec::from_iter((first..steps.len()).map(|step| before(step + 1) | 1 << 20)));
            }
            let mut shown = steps.clone();
            present(isa, CLOCK, &words, &mut shown);
            assert_eq!(shown, Vec::from_iter((0..steps.len()).map(|step| steps[step] | before(step))));
            let taken = (0..).find(|&step| before(step) == 99).unwrap();
            assert_eq!(present(isa, CLOCK, &[0; 99], &mut shown), [taken, 99]);
        }
    }
}
