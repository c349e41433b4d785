//! The values for a block's inputs. Time is cut into stretches, and for each stretch each input picks a way to behave.

use std::ops::RangeInclusive;

use rand::{Rng, SeedableRng};
use rand_pcg::Pcg32;
use tvcosim_model::internal::Ports;

/// Chosen: a stretch is up to 2 to this power steps long, which is more than a line of captions.
const LONGEST_STRETCH_BITS: u64 = 11;
/// Inputs with no more combinations than this are also counted through, in every second stretch.
const MAX_COMBINATIONS: u128 = 1 << 16;

pub(super) struct Dice(Pcg32);

impl Dice {
    pub(super) fn new(seed: u64) -> Self {
        Self(Pcg32::seed_from_u64(seed))
    }

    pub(super) fn split(&mut self) -> Self {
        Self::new(self.0.next_u64())
    }

    pub(super) fn below(&mut self, count: u64) -> u64 {
        ((u128::from(self.0.next_u64()) * u128::from(count)) >> 64) as u64
    }

    pub(super) fn one_in(&mut self, count: u64) -> bool {
        self.below(count) == 0
    }

    pub(super) fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.below(choices.len() as u64) as usize]
    }

    fn any(&mut self, range: &RangeInclusive<i64>) -> i64 {
        range.start() + self.below(size(range)) as i64
    }

    fn extreme(&mut self, range: &RangeInclusive<i64>) -> i64 {
        self.pick(&[*range.start(), *range.end()])
    }

    /// At or next to an end of the range, zero, or a power of two of either sign.
    fn corner(&mut self, range: &RangeInclusive<i64>) -> i64 {
        let power = 1 << self.below(u64::from(range.start().abs().max(*range.end()).max(1).ilog2()) + 1);
        let centre = self.pick(&[*range.start(), *range.end(), 0, power, power, -power]);
        (centre + self.pick(&[-1, 0, 0, 1])).clamp(*range.start(), *range.end())
    }

    fn any_or_corner(&mut self, range: &RangeInclusive<i64>) -> i64 {
        if self.one_in(2) { self.any(range) } else { self.corner(range) }
    }
}

fn size(range: &RangeInclusive<i64>) -> u64 {
    range.end().abs_diff(*range.start()) + 1
}

#[derive(Clone, Copy)]
enum Behaviour {
    Still,
    Random,
    Corners,
    /// Mostly the two ends of the range, which give a filter its largest sums and make BT.656's codes.
    Extremes,
    /// A new value on one step in so many.
    Steps(u64),
    /// Zero, but for one step in so many.
    Impulses(u64),
    Ramp,
}

pub(super) struct Values {
    ranges: Vec<RangeInclusive<i64>>,
    values: Vec<i64>,
    behaviours: Vec<Behaviour>,
    dice: Dice,
    /// The steps that remain of this stretch, and of the counting after it.
    stretch: u64,
    counting: u64,
    /// The combinations that have not been counted through.
    uncounted: u64,
}

fn rest(range: &RangeInclusive<i64>) -> i64 {
    0.clamp(*range.start(), *range.end())
}

impl Values {
    pub(super) fn new(ports: &Ports, dice: Dice) -> Self {
        let ranges = ports.inputs.iter().flat_map(|port| (0..port.count).map(|_| port.range.clone()));
        let ranges: Vec<_> = ranges.collect();
        let combinations: u128 = ranges.iter().map(|range| u128::from(size(range))).product();
        let uncounted = if combinations <= MAX_COMBINATIONS { combinations as u64 } else { 0 };
        let values = ranges.iter().map(rest).collect();
        Self { ranges, values, behaviours: Vec::new(), dice, stretch: 0, counting: 0, uncounted }
    }

    /// Before the first `next`.
    pub(super) fn at_rest(&mut self) -> &mut [i64] {
        &mut self.values
    }

    pub(super) fn next(&mut self) -> &mut [i64] {
        if self.stretch == 0 && self.counting == 0 {
            self.begin_stretch();
        }
        if self.stretch > 0 {
            self.behave();
        } else {
            self.count();
        }
        &mut self.values
    }

    fn begin_stretch(&mut self) {
        use Behaviour::*;
        let dice = &mut self.dice;
        let longest = 4 << dice.below(LONGEST_STRETCH_BITS - 1);
        self.stretch = 1 + dice.below(longest);
        self.counting = self.stretch.min(self.uncounted);
        self.behaviours.clear();
        for (value, range) in self.values.iter_mut().zip(&self.ranges) {
            let rarity = 2 << dice.below(7);
            let choices =
                [Still, Still, Still, Random, Random, Corners, Extremes, Steps(rarity), Impulses(rarity), Ramp];
            self.behaviours.push(dice.pick(&choices));
            *value = dice.any_or_corner(range);
        }
    }

    fn behave(&mut self) {
        self.stretch -= 1;
        let dice = &mut self.dice;
        for ((value, range), behaviour) in self.values.iter_mut().zip(&self.ranges).zip(&self.behaviours) {
            *value = match *behaviour {
                Behaviour::Extremes if !dice.one_in(6) => dice.extreme(range),
                Behaviour::Random | Behaviour::Extremes => dice.any(range),
                Behaviour::Corners => dice.corner(range),
                Behaviour::Steps(rarity) | Behaviour::Impulses(rarity) if dice.one_in(rarity) => {
                    dice.any_or_corner(range)
                }
                Behaviour::Still | Behaviour::Steps(_) => *value,
                Behaviour::Impulses(_) => rest(range),
                Behaviour::Ramp if value == range.end() => *range.start(),
                Behaviour::Ramp => *value + 1,
            };
        }
    }

    fn count(&mut self) {
        (self.counting, self.uncounted) = (self.counting - 1, self.uncounted - 1);
        let mut digits = self.uncounted;
        for (value, range) in self.values.iter_mut().zip(&self.ranges) {
            (*value, digits) = (range.start() + (digits % size(range)) as i64, digits / size(range));
        }
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use tvcosim_model::internal::BLOCKS;

    use super::*;

    fn values_of(name: &str) -> Values {
        let block = BLOCKS.iter().find(|block| block.name == name).unwrap();
        Values::new(&(block.new)(block.sets[0]).unwrap().ports, Dice::new(1))
    }

    #[test]
    fn few_inputs_get_every_combination_and_no_other() {
        let mut values = values_of("tv_field_structure");
        let seen = BTreeSet::from_iter((0..25_000).map(|_| values.next().to_vec()));
        assert_eq!(seen.len(), 625 * 2 * 2 * 2 * 2);
    }

    #[test]
    fn a_wide_input_gets_its_corners() {
        let mut values = values_of("tv_subcarrier");
        let seen = BTreeSet::from_iter((0..100_000).map(|_| values.next()[2]));
        assert!((0..=32).all(|bit| seen.contains(&((1 << bit) - 1))));
    }
}
