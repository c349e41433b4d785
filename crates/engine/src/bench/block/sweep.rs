//! The part of a block's run that leaves no small set of cases to chance. It begins with a reset, and has no other.

use std::iter;
use std::ops::Range;

use tvcosim_inputs::target::BlockTarget;

use super::traffic;
use super::values::{Dice, Values};

/// The inputs that a step fixes, by their index, and their values.
pub(super) type Fixed = Vec<(usize, i64)>;

pub(super) struct Sweep {
    pub steps: Range<u64>,
    planned: Box<dyn Iterator<Item = Fixed> + Send>,
    /// For the inputs that are not fixed.
    others: Values,
}

impl Sweep {
    pub(super) fn new(target: &BlockTarget, dice: Dice) -> Self {
        let in_reset = iter::repeat_n(Fixed::new(), target.ports.shortest_reset as usize);
        let planned: Box<dyn Iterator<Item = Fixed> + Send> = match target.ports.bus {
            Some(bus) => Box::new(in_reset.chain(traffic::every_byte(bus))),
            None => {
                let inputs = target.narrow_inputs().into_iter();
                Box::new(in_reset.chain(inputs.flat_map(|(index, range)| range.map(move |value| vec![(index, value)]))))
            }
        };
        Self { steps: target.sweep(), planned, others: Values::new(&target.ports, dice) }
    }

    pub(super) fn next(&mut self) -> Vec<i64> {
        let mut values = self.others.next().to_vec();
        for (index, value) in self.planned.next().unwrap_or_default() {
            values[index] = value;
        }
        values
    }
}

#[cfg(test)]
mod tests {
    use std::collections::BTreeSet;

    use tvcosim_base::error::Place;
    use tvcosim_inputs::lookup;
    use tvcosim_inputs::target::Target;

    use super::*;

    /// Gives `see` the inputs and the model's outputs at each step after the reset.
    fn swept(name: &str, settings: &str, mut see: impl FnMut(&[i64], &[i64])) {
        let block = lookup::block(name, &Place::Nowhere).unwrap();
        let target = Target::of_block(block, &[settings.to_owned()], &Place::Nowhere).unwrap();
        let target = target.block().unwrap();
        let (mut sweep, mut model) = (Sweep::new(target, Dice::new(1)), target.model().cycle);
        model(true, &sweep.next());
        for _ in sweep.steps.clone().skip(1) {
            let inputs = sweep.next();
            see(&inputs, &model(false, &inputs));
        }
        assert!(sweep.planned.next().is_none(), "{settings}");
    }

    #[test]
    fn a_target_takes_in_every_address_pointer_and_data_byte() {
        for settings in ["FILTER=2,HOLD=1", "FILTER=15,HOLD=255", "FILTER=4,READS=1", "FILTER=4,READS=0,SINGLE=1"] {
            let [mut addresses, mut writes, mut reads] = [const { BTreeSet::new() }; 3];
            let (mut before, mut clocks) = ([1, 1], 0);
            swept("tv_i2c_target", settings, |inputs, outputs| {
                let (&[scl, sda, select, given], &[_, pointer, write, shifted, read, _]) = (inputs, outputs) else {
                    panic!("the ports have changed")
                };
                let rises = scl > before[0];
                clocks = if before == [1, 1] && [scl, sda] == [1, 0] { 0 } else { clocks + i64::from(rises) };
                before = [scl, sda];
                addresses.extend((rises && clocks == 9).then_some((select, shifted)));
                writes.extend((write == 1 && pointer + shifted == 255).then_some((pointer, shifted)));
                reads.extend((read == 1).then_some((0, given)));
            });
            let readable = if settings.contains("READS=0") { 0 } else { 256 };
            assert_eq!([addresses.len(), writes.len(), reads.len()], [512, 256, readable], "{settings}");
        }
    }

    #[test]
    fn each_narrow_input_takes_every_value() {
        let mut seen = [const { BTreeSet::new() }; 3];
        swept("tv_modulator", "WIDTH=15", |inputs, _| {
            seen.iter_mut().zip(inputs).for_each(|(seen, value)| seen.extend([*value]));
        });
        assert_eq!(seen.map(|values| values.len()), [1 << 11, 1 << 15, 1 << 15]);
    }
}
