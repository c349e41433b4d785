//! Compares the model's pipeline stages with the RTL's signals of the same names.

use tvcosim_base::steps::RESET_STEPS;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::{Role, Tap};

use super::Observed;
use super::format::Hierarchy;
use super::internals::InternalSignals;
use crate::bench::Batch;
use crate::compare::{Comparer, Delay};

/// Chosen: a stage may be late by any number of clocks up to this, or else by just what a pin is.
const MAX_PARTIAL_LATENCY: i32 = 64;

/// The first step at which a stage was seen to differ.
#[derive(Clone, Copy, Debug)]
pub struct FirstDivergence {
    pub tap: &'static Tap,
    pub step: u64,
    pub model: u64,
    pub rtl: u64,
    /// The clocks by which the RTL's stage was late until then.
    pub latency: i32,
}

pub struct Stages<'a> {
    target: &'a Target,
    /// The clocks by which a stage may be late. The registers that make a pin late may lie before it or after it.
    latencies: Vec<i32>,
    /// Tells on which steps a difference counts: not in reset, or under the mask after a write.
    masks: Comparer,
    /// A stage that has no reset takes as long to empty after a later reset as it is given at power-up.
    emptied_at: u64,
    internals: Option<InternalSignals>,
    prefix: String,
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
    alignments: Vec<Alignment>,
}

/// A stage compared under one latency.
struct Alignment {
    latency: i32,
    delay: Option<Delay>,
    agreed_steps: u64,
    divergence: Option<FirstDivergence>,
}

impl Alignment {
    /// The model's value and the RTL's, lined up.
    fn step(&mut self, input: u64, in_reset: bool, [model, rtl]: [u64; 2]) -> Option<[u64; 2]> {
        match &mut self.delay {
            None => Some([model, rtl]),
            Some(delay) if self.latency > 0 => Some([delay.step(input, in_reset, model)?, rtl]),
            Some(delay) => Some([model, delay.step(input, in_reset, rtl)?]),
        }
    }
}

impl<'a> Stages<'a> {
    pub fn new(target: &'a Target, rules: &CompareRules) -> Self {
        let mut latencies = Vec::new();
        for clocks in rules.latencies.iter().map(|latency| latency.clocks) {
            latencies.extend((1..clocks.abs().min(MAX_PARTIAL_LATENCY)).map(|part| part * clocks.signum()));
            latencies.push(clocks);
        }
        latencies.sort_by_key(|clocks| (clocks.abs(), *clocks));
        latencies.dedup();
        let masks = Comparer::new(target, &CompareRules { after_write: rules.after_write, ..CompareRules::default() });
        let (prefix, stages, wanted) = Default::default();
        Self { target, latencies, masks, emptied_at: 0, internals: None, prefix, stages, wanted }
    }

    fn alignments(&self) -> Vec<Alignment> {
        let delayed = self.latencies.iter().flat_map(|&latency| {
            let delay = move |clock| Some(Delay::new(clock, latency.unsigned_abs() as usize));
            self.target.clocks().map(move |clock| (latency, delay(clock.mask())))
        });
        let alignment = |(latency, delay)| Alignment { latency, delay, agreed_steps: 0, divergence: None };
        [(0, None)].into_iter().chain(delayed).map(alignment).collect()
    }

    fn declare(&mut self, trace: &[u8]) {
        let internals = InternalSignals::declare(trace, "", &mut Hierarchy::default());
        self.prefix = internals.chip_prefix(self.target.taps()).to_owned();
        for (index, tap) in self.target.taps().iter().enumerate() {
            if let Some((number, _)) = internals.signal(&self.path(tap)) {
                self.stages.push(Stage { index, number, rtl: 0, alignments: self.alignments() });
                self.wanted.resize(self.wanted.len().max(number + 1), false);
                self.wanted[number] = true;
            }
        }
        self.internals = Some(internals);
    }

    /// Takes each batch of the run, and compares its steps if it is traced.
    pub fn add(&mut self, batch: &Batch, rtl: Observed) {
        let (known, running) = (self.target.taps(), self.target.input_mask(Role::Reset));
        let first_reset = self.target.reset_steps();
        let emptied =
            |step: u64, input: u64| (input & running == 0 && step >= first_reset).then_some(step + RESET_STEPS);
        if !batch.kind.traced || known.is_empty() {
            let resets = (batch.first_step..).zip(&batch.inputs).filter_map(|(step, input)| emptied(step, *input));
            self.emptied_at = resets.last().unwrap_or(self.emptied_at);
            self.masks.compare(&batch.inputs, &batch.expected, &batch.expected, &mut Vec::new());
            return;
        }
        if self.internals.is_none() {
            self.declare(rtl.trace);
        }
        let Self { masks, emptied_at, internals: Some(internals), stages, wanted, .. } = self else { return };
        let (mut trace, dacs) = (rtl.trace, self.target.output_mask(Role::Dac));
        let steps = (batch.first_step..).zip(&batch.inputs).zip(batch.taps.chunks(known.len()));
        for ((step, &input), taps) in steps.take(rtl.outputs.len()) {
            let _ = internals.take_until(2 * step + 1, &mut trace, |number, digits| {
                if wanted.get(number) == Some(&true) {
                    let value = digits.iter().fold(0, |value, digit| value << 1 | u64::from(*digit == b'1'));
                    stages.iter_mut().filter(|stage| stage.number == number).for_each(|stage| stage.rtl = value);
                }
                Ok(())
            });
            masks.step(input, 0, 0);
            *emptied_at = emptied(step, input).unwrap_or(*emptied_at);
            let counts = masks.counted() & dacs != 0 && step >= *emptied_at;
            for stage in stages.iter_mut() {
                let tap = &known[stage.index];
                let values = [taps[stage.index], stage.rtl & u64::MAX >> (64 - tap.width)];
                for alignment in stage.alignments.iter_mut().filter(|alignment| alignment.divergence.is_none()) {
                    match alignment.step(input, input & running == 0, values).filter(|_| counts) {
                        Some([model, rtl]) if model != rtl => {
                            let latency = alignment.latency;
                            alignment.divergence = Some(FirstDivergence { tap, step, model, rtl, latency });
                        }
                        Some(_) => alignment.agreed_steps += 1,
                        None => {}
                    }
                }
            }
        }
    }

    /// How many of the stages the design has.
    pub fn count(&self) -> usize {
        self.stages.len()
    }

    /// That of a stage's signal, from the design's top module.
    pub fn path(&self, tap: &Tap) -> String {
        format!("{}{}", self.prefix, tap.rtl)
    }

    /// For each stage that has differed under every latency, in the order that data flows. The latency under which it
    /// agreed for longest is taken to be its own.
    pub fn divergences(&self) -> impl Iterator<Item = FirstDivergence> {
        self.stages.iter().filter_map(|stage| {
            let fit = |it: &&Alignment| (it.divergence.is_none() && it.agreed_steps > 0, it.agreed_steps);
            stage.alignments.iter().rev().max_by_key(fit)?.divergence
        })
    }
}
