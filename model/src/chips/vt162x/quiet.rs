//! Finds the runs of steps on which the chip only counts, captures and shows.

use super::input::Stillness;
use super::pins::{TVCLK, XCLK};
use crate::blocks::two_clocks::survey;
use crate::simd::Isa;

/// Chosen: the steps that are looked at together, which vector instructions do faster than they do one.
const GROUPS: [usize; 2] = [128, 16];

/// How many steps keep still, and within a budget of edges of the TV clock and of XCLK. Also the edges of each.
#[inline(always)]
pub(super) fn quiet_steps(isa: Isa, inputs: &[u64], budget: [usize; 2], stillness: Stillness) -> (usize, [usize; 2]) {
    let (mut steps, mut tv, mut x) = (0, 0, 0);
    for group in GROUPS {
        while let Some(words) = inputs.get(steps..steps + group) {
            let (edges, moved) = survey(isa, [TVCLK, XCLK], stillness.levels, words);
            let (shown, taken) = (tv + edges[0], x + edges[1]);
            if shown > budget[0] || taken > budget[1] || stillness.may_be_broken_in(words, moved) {
                break;
            }
            (steps, tv, x) = (steps + group, shown, taken);
        }
    }
    for &word in &inputs[steps..] {
        let (shown, taken) = (tv + TVCLK.get(word) as usize, x + XCLK.get(word) as usize);
        if shown > budget[0] || taken > budget[1] || stillness.is_broken_by(word) {
            break;
        }
        (steps, tv, x) = (steps + 1, shown, taken);
    }
    (steps, [tv, x])
}
