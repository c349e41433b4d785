//! Compares the model's pipeline stages with the RTL's signals of the same names.

use tvcosim_model::internal::{Chip, Tap};

use super::Observed;
use super::format::Hierarchy;
use super::insides::Insides;
use crate::bench::{Block, RESET_STEPS};

/// The first step at which a stage was seen to differ.
#[derive(Clone, Copy, Debug)]
pub(crate) struct Parting {
    pub tap: &'static Tap,
    pub step: u64,
    pub model: u64,
    pub rtl: u64,
}

pub(crate) struct Stages {
    chip: &'static Chip,
    insides: Option<Insides>,
    /// Those that the design has, in the order that data flows.
    stages: Vec<Stage>,
    /// Whether each of the RTL's signals is a stage's.
    wanted: Vec<bool>,
}

struct Stage {
    /// Its place among the chip's taps, and its signal's number.
    index: usize,
    number: usize,
    rtl: u64,
    parting: Option<Parting>,
}

impl Stages {
    pub(crate) fn new(chip: &'static Chip) -> Self {
        Self { chip, insides: None, stages: Vec::new(), wanted: Vec::new() }
    }

    /// Compares a block's steps, if it is traced.
    pub(crate) fn add(&mut self, block: &Block, rtl: Observed) {
        let Self { chip, insides, stages, wanted } = self;
        if !block.kind.traced || chip.taps.is_empty() {
            return;
        }
        let insides = insides.get_or_insert_with(|| {
            let insides = Insides::declare(rtl.trace, chip.name, &mut Hierarchy::default());
            for (index, tap) in chip.taps.iter().enumerate() {
                if let Some((number, _)) = insides.signal(tap.rtl) {
                    stages.push(Stage { index, number, rtl: 0, parting: None });
                    wanted.resize(wanted.len().max(number + 1), false);
                    wanted[number] = true;
                }
            }
            insides
        });
        let mut trace = rtl.trace;
        for (step, taps) in (block.first_step..).zip(block.taps.chunks(chip.taps.len())).take(rtl.outputs.len()) {
            let _ = insides.take_until(2 * step + 1, &mut trace, |number, digits| {
                if wanted.get(number) == Some(&true) {
                    let value = digits.iter().fold(0, |value, digit| value << 1 | u64::from(*digit == b'1'));
                    stages.iter_mut().filter(|stage| stage.number == number).for_each(|stage| stage.rtl = value);
                }
                Ok(())
            });
            for stage in stages.iter_mut() {
                let (tap, model) = (&chip.taps[stage.index], taps[stage.index]);
                let rtl = stage.rtl & u64::MAX >> (64 - tap.width);
                if model != rtl && step >= RESET_STEPS {
                    stage.parting.get_or_insert(Parting { tap, step, model, rtl });
                }
            }
        }
    }

    /// How many of the stages the design has.
    pub(crate) fn count(&self) -> usize {
        self.stages.len()
    }

    /// For each stage that has differed, in the order that data flows.
    pub(crate) fn partings(&self) -> impl Iterator<Item = Parting> {
        self.stages.iter().filter_map(|stage| stage.parting)
    }
}
