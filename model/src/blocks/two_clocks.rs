//! Between the steps of a chip with two clocks and the edges of one of them. This is no hardware, and has no twin.
//!
//! Compilers do not vectorise a loop whose index moves on a condition, so these shuffle four steps at a time by table.

use crate::description::Pin;
use crate::simd::{Isa, Shuffle};

/// How many words beyond those that count may be read or overwritten.
pub const SLACK: usize = 4;

/// For each set of four steps on which the clock rises: the shuffle that brings those steps to the front, and the one
/// that gives each step the word that the rises before it have reached.
static SHUFFLES: [[Shuffle; 2]; 16] = {
    let mut shuffles = [[Shuffle::new([0; 4]); 2]; 16];
    let mut rises = 0;
    while rises < 16 {
        let (mut picks, mut reached, mut count, mut step) = ([0; 4], [0; 4], 0, 0);
        while step < 4 {
            (picks[count as usize], reached[step as usize]) = (step, count);
            count += rises >> step & 1;
            step += 1;
        }
        shuffles[rises as usize] = [Shuffle::new(picks), Shuffle::new(reached)];
        rises += 1;
    }
    shuffles
};

/// How many times the clock rises.
#[inline(always)]
pub fn count(clock: Pin, steps: &[u64]) -> usize {
    steps.iter().map(|&step| clock.get(step) as usize).sum()
}

/// How many steps come before the clock's rise number `edge`, counted from 0.
#[inline(always)]
pub fn step_of(clock: Pin, steps: &[u64], mut edge: usize) -> usize {
    let mut passed = 0;
    for chunk in steps.as_chunks::<64>().0 {
        let Some(left) = edge.checked_sub(count(clock, chunk)) else { break };
        (edge, passed) = (left, passed + chunk.len());
    }
    (passed..steps.len()).filter(|&step| clock.get(steps[step]) != 0).nth(edge).unwrap_or(steps.len())
}

/// Copies the steps on which the clock rises to `edges`, and returns how many there are.
#[inline(always)]
pub fn pick(isa: Isa, clock: Pin, steps: &[u64], edges: &mut [u64]) -> usize {
    let ((fours, rest), mut count) = (steps.as_chunks(), 0);
    isa.shuffling(
        #[inline(always)]
        |shuffler| {
            for &four in fours {
                let rises = shuffler.bits(four, clock.lsb);
                edges[count..count + 4].copy_from_slice(&shuffler.shuffle(four, &SHUFFLES[rises][0]));
                count += rises.count_ones() as usize;
            }
        },
    );
    for &step in rest {
        edges[count] = step;
        count += clock.get(step) as usize;
    }
    count
}

/// Gives each step the output after the latest rise. `results` starts with the output before the first rise.
#[inline(always)]
pub fn hold(isa: Isa, clock: Pin, steps: &[u64], results: &[u64], outputs: &mut [u64]) {
    let ((fours, rest), mut edge) = (steps.as_chunks(), 0);
    let (output_fours, output_rest) = outputs[..steps.len()].as_chunks_mut();
    isa.shuffling(
        #[inline(always)]
        |shuffler| {
            for (&four, outputs) in fours.iter().zip(output_fours) {
                let rises = shuffler.bits(four, clock.lsb);
                *outputs = shuffler.shuffle(four_at(results, edge + (rises & 1)), &SHUFFLES[rises >> 1][1]);
                edge += rises.count_ones() as usize;
            }
        },
    );
    for (&step, output) in rest.iter().zip(output_rest) {
        edge += clock.get(step) as usize;
        *output = results[edge];
    }
}

/// ORs into each step `levels`, and the one of `samples` that the next rise takes.
#[inline(always)]
pub fn present(isa: Isa, clock: Pin, samples: &[u32], levels: u64, steps: &mut [u64]) {
    let ((fours, rest), mut edge) = (steps.as_chunks_mut(), 0);
    isa.shuffling(
        #[inline(always)]
        |shuffler| {
            for four in fours {
                let rises = shuffler.bits(*four, clock.lsb);
                let [a, b, c, d] = four_at(samples, edge);
                let shown = shuffler.shuffle([a.into(), b.into(), c.into(), d.into()], &SHUFFLES[rises][1]);
                for (step, sample) in four.iter_mut().zip(shown) {
                    *step |= sample | levels;
                }
                edge += rises.count_ones() as usize;
            }
        },
    );
    for step in rest {
        let rises = clock.get(*step) as usize;
        *step |= u64::from(samples[edge]) | levels;
        edge += rises;
    }
}

#[inline(always)]
fn four_at<T: Copy>(values: &[T], at: usize) -> [T; 4] {
    values[at..at + 4].try_into().expect("the slice has four values")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::description::Role;

    const CLOCK: Pin = Pin::new("clock", 41, 1, Role::Clock, "");

    #[test]
    fn every_order_of_edges_gives_what_a_step_at_a_time_gives() {
        // Every set of four, a run with no rises, and a tail.
        let rises = |step: u64| if (64..80).contains(&step) { 0 } else { (step / 4 % 16) >> (step % 4) & 1 };
        let steps: Vec<u64> = (0..159).map(|step| CLOCK.put(rises(step)) | step << 48).collect();
        let before = |step: usize| count(CLOCK, &steps[..step]) as u64;
        let edges: Vec<u64> = steps.iter().copied().filter(|&step| CLOCK.get(step) != 0).collect();
        assert!((0..edges.len()).all(|edge| steps[step_of(CLOCK, &steps, edge)] == edges[edge]));

        let room = edges.len() + 1 + SLACK;
        for isa in Isa::available() {
            let (mut picked, mut held, mut shown) = (vec![0; room], vec![0; steps.len()], steps.clone());
            assert_eq!(pick(isa, CLOCK, &steps, &mut picked), edges.len());
            assert_eq!(picked[..edges.len()], edges);
            hold(isa, CLOCK, &steps, &Vec::from_iter(0..room as u64), &mut held);
            assert_eq!(held, Vec::from_iter((1..=steps.len()).map(before)));
            present(isa, CLOCK, &Vec::from_iter(0..room as u32), 1 << 33, &mut shown);
            assert_eq!(shown, Vec::from_iter((0..steps.len()).map(|step| steps[step] | 1 << 33 | before(step))));
        }
    }
}
