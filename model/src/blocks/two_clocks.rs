//! Between the steps of a chip with two clocks and the edges of one of them. This is no hardware, and has no twin.
//!
//! Compilers do not vectorise a loop whose index moves on a condition, so these shuffle a vector of steps by table.

use crate::description::Pin;
use crate::simd::{Isa, Orders, Shuffler, shuffling};

/// How many words beyond those that count may be read or overwritten.
pub const SLACK: usize = 8;

/// For each set of eight steps on which the clock rises: the order that brings those steps to the front, and the one
/// that gives each step the word that the rises before it have reached.
static ORDERS: [Orders; 2] = {
    let (mut picks, mut reached, mut rises) = ([[0; 8]; 256], [[0; 8]; 256], 0);
    while rises < 256 {
        let (mut count, mut step) = (0, 0);
        while step < 8 {
            (picks[rises][count], reached[rises][step]) = (step as u8, count as u8);
            count += rises >> step & 1;
            step += 1;
        }
        rises += 1;
    }
    [Orders::new(picks), Orders::new(reached)]
};

/// How many times the clock rises.
#[inline(always)]
pub fn count(clock: Pin, steps: &[u64]) -> usize {
    (steps.iter().map(|step| step & clock.mask()).sum::<u64>() >> clock.lsb) as usize
}

/// How many times each clock rises, and the bits that ever differ from `levels`. `steps` are a multiple of `SLACK`.
#[inline(always)]
pub fn survey(isa: Isa, clocks: [Pin; 2], levels: u64, steps: &[u64]) -> ([usize; 2], u64) {
    shuffling!(isa, survey_by(clocks, levels, steps))
}

#[inline(always)]
fn survey_by<const N: usize, S: Shuffler<N>>(
    simd: S,
    [a, b]: [Pin; 2],
    levels: u64,
    steps: &[u64],
) -> ([usize; 2], u64) {
    let (of_a, of_b, levels) = (simd.splat_u64s(a.mask()), simd.splat_u64s(b.mask()), simd.splat_u64s(levels));
    let [mut rises_a, mut rises_b, mut moved] = [simd.splat_u64s(0); 3];
    for &steps in S::as_simd_u64s(steps).0 {
        rises_a = simd.add_u64s(rises_a, simd.and_u64s(steps, of_a));
        rises_b = simd.add_u64s(rises_b, simd.and_u64s(steps, of_b));
        moved = simd.or_u64s(moved, simd.xor_u64s(steps, levels));
    }
    let vectors = [rises_a, rises_b, moved];
    let lanes: &[[u64; N]] = pulp::bytemuck::cast_slice::<_, u64>(&vectors).as_chunks().0;
    let rises = [lanes[0].iter().sum::<u64>() >> a.lsb, lanes[1].iter().sum::<u64>() >> b.lsb];
    ([rises[0] as usize, rises[1] as usize], lanes[2].iter().fold(0, |moved, lane| moved | lane))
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
    let (whole, rest) = steps.split_at(steps.len() / SLACK * SLACK);
    let count = shuffling!(isa, pick_by(clock, whole, edges));
    count + pick_by(pulp::Scalar, clock, rest, &mut edges[count..])
}

#[inline(always)]
fn pick_by<const N: usize>(shuffler: impl Shuffler<N>, clock: Pin, steps: &[u64], edges: &mut [u64]) -> usize {
    let mut count = 0;
    for &steps in steps.as_chunks().0 {
        let rises = shuffler.bits(steps, clock.lsb);
        edges[count..][..N].copy_from_slice(&shuffler.shuffle(steps, &ORDERS[0], rises));
        count += rises.count_ones() as usize;
    }
    count
}

/// Gives each step `levels` and the output after the latest rise. `results` starts with the output before the first rise.
#[inline(always)]
pub fn hold(isa: Isa, clock: Pin, steps: &[u64], results: &[u64], levels: u64, outputs: &mut [u64]) {
    let (whole, rest) = steps.split_at(steps.len() / SLACK * SLACK);
    let edge = shuffling!(isa, hold_by(clock, whole, results, levels, outputs));
    hold_by(pulp::Scalar, clock, rest, &results[edge..], levels, &mut outputs[whole.len()..]);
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
    let mut edge = 0;
    for (&steps, outputs) in steps.as_chunks().0.iter().zip(outputs.as_chunks_mut().0) {
        let rises = shuffler.bits(steps, clock.lsb);
        let mut held = shuffler.shuffle(vector_at(results, edge + (rises & 1)), &ORDERS[1], rises >> 1);
        held.iter_mut().for_each(|word| *word |= levels);
        *outputs = held;
        edge += rises.count_ones() as usize;
    }
    edge
}

/// ORs into each step `levels`, and the one of `samples` that the next rise takes. Ends with the rise that takes the
/// last of them, and returns the steps and the rises.
#[inline(always)]
pub fn present(isa: Isa, clock: Pin, samples: &[impl Copy + Into<u64>], levels: u64, steps: &mut [u64]) -> [usize; 2] {
    let [step, edge] = shuffling!(isa, present_by(clock, samples, levels, steps));
    let [steps, edges] = present_by(pulp::Scalar, clock, &samples[edge..], levels, &mut steps[step..]);
    [step + steps, edge + edges]
}

#[inline(always)]
fn present_by<const N: usize>(
    shuffler: impl Shuffler<N>,
    clock: Pin,
    samples: &[impl Copy + Into<u64>],
    levels: u64,
    steps: &mut [u64],
) -> [usize; 2] {
    let (mut done, mut edge) = (0, 0);
    for steps in steps.as_chunks_mut().0 {
        let Some(&samples) = samples.get(edge..).and_then(<[_]>::first_chunk::<N>) else { break };
        let (rises, mut wide) = (shuffler.bits(*steps, clock.lsb), [0; N]);
        for (wide, sample) in wide.iter_mut().zip(samples) {
            *wide = sample.into();
        }
        for (step, sample) in steps.iter_mut().zip(shuffler.shuffle(wide, &ORDERS[1], rises)) {
            *step |= sample | levels;
        }
        (done, edge) = (done + N, edge + rises.count_ones() as usize);
    }
    [done, edge]
}

#[inline(always)]
fn vector_at<T: Copy, const N: usize>(values: &[T], at: usize) -> [T; N] {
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
        let edges: Vec<u64> = steps.iter().copied().filter(|&step| CLOCK.get(step) != 0).collect();
        assert!((0..edges.len()).all(|edge| steps[step_of(CLOCK, &steps, edge)] == edges[edge]));

        let room = edges.len() + 1 + SLACK;
        for isa in Isa::available() {
            let (mut picked, mut held, mut shown) = (vec![0; room], vec![0; steps.len()], steps.clone());
            assert_eq!(pick(isa, CLOCK, &steps, &mut picked), edges.len());
            assert_eq!(picked[..edges.len()], edges);
            hold(isa, CLOCK, &steps, &Vec::from_iter(0..room as u64), 1 << 20, &mut held);
            assert_eq!(held, Vec::from_iter((1..=steps.len()).map(|step| before(step) | 1 << 20)));
            present(isa, CLOCK, &Vec::from_iter(0..room as u32), 1 << 33, &mut shown);
            assert_eq!(shown, Vec::from_iter((0..steps.len()).map(|step| steps[step] | 1 << 33 | before(step))));
            assert_eq!(present(isa, CLOCK, &[0_u32; 99], 0, &mut shown), [step_of(CLOCK, &steps, 98) + 1, 99]);
            let surveyed = survey(isa, [CLOCK, Pin { lsb: 48, ..CLOCK }], 1, &steps[..64]);
            assert_eq!(surveyed, ([before(64) as usize, 32], 63 << 48 | CLOCK.mask() | 1));
        }
    }
}
