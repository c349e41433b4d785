//! Applies the rules of comparison to the steps of a run, in order.

use tvcosim_inputs::rules::{CompareRules, Latency};
use tvcosim_inputs::target::Target;
use tvcosim_model::internal::Role;

use super::delay::Delay;
use super::deviation::Deviation;
use super::evidence::Evidence;
use super::writes::Writes;

/// Chosen: more steps than any pipeline needs to fill after a reset.
const FILLING_STEPS: u64 = 256;

#[derive(Clone)]
pub(crate) struct Comparer {
    rules: CompareRules,
    exact: bool,
    dacs: Vec<u64>,
    dac_clock: u64,
    running: u64,
    /// For a block: whether the step before was in reset. A block has its reset until the next edge, which is this step's.
    was_in_reset: Option<bool>,
    sda_pull: u64,
    delays: Vec<(Latency, Delay)>,
    writes: Option<Writes>,
    /// The clocks that remain of the mask after a write.
    settling: u32,
    step: u64,
    reset_steps: u64,
    /// The bits that counted at the latest step. Those of a two-way port count whichever way it points.
    counted: u64,
    evidence: Evidence,
    has_captured: bool,
    latest_reset: u64,
    is_outside_tolerance: bool,
}

impl Comparer {
    pub fn new(target: &Target, rules: &CompareRules) -> Self {
        let delay = |latency: &Latency| (*latency, Delay::new(latency.clock, latency.clocks.unsigned_abs() as usize));
        let mut evidence = Evidence::default();
        evidence.deviations.extend(target.dacs().filter(|_| rules.tolerance.is_some()).map(|_| Deviation::default()));
        Self {
            rules: rules.clone(),
            exact: rules.is_exact(),
            dacs: target.dacs().map(|pin| pin.mask()).collect(),
            dac_clock: target.dac_clock(),
            running: target.input_mask(Role::Reset),
            was_in_reset: target.block().map(|_| false),
            sda_pull: target.output_mask(Role::SdaPull),
            delays: rules.latencies.iter().map(delay).collect(),
            writes: Writes::new(target).filter(|_| rules.after_write > 0),
            settling: 0,
            step: 0,
            reset_steps: target.reset_steps(),
            counted: 0,
            evidence,
            has_captured: false,
            latest_reset: 0,
            is_outside_tolerance: false,
        }
    }

    /// The set-up is over.
    pub fn begin_capture(&mut self) {
        self.has_captured = true;
    }

    /// For steps of which only the first `reset_steps` are of reset.
    pub fn with_reset_steps(self, reset_steps: u64) -> Self {
        Self { reset_steps, ..self }
    }

    pub fn counted(&self) -> u64 {
        self.counted
    }

    /// Of the steps so far.
    pub fn evidence(&self) -> &Evidence {
        &self.evidence
    }

    /// Compares the next steps, as many as `rtl` has. Returns the first that differs, as its index and the two words,
    /// which differ only in the bits that are wrong. `wrong` gets those bits for every step, or nothing if all agree.
    pub fn compare(
        &mut self,
        inputs: &[u64],
        model: &[u64],
        rtl: &[u64],
        wrong: &mut Vec<u64>,
    ) -> Option<(usize, u64, u64)> {
        wrong.clear();
        if self.exact && model == rtl {
            let in_reset = self.reset_steps.saturating_sub(self.step);
            self.evidence.add(u64::MAX, (rtl.len() as u64).saturating_sub(in_reset));
            self.step += rtl.len() as u64;
            return None;
        }
        let mut first = None;
        for (index, ((&input, &model), &rtl)) in inputs.iter().zip(model).zip(rtl).enumerate() {
            let (model, rtl) = self.step(input, model, rtl);
            if model != rtl {
                wrong.resize(index, 0);
                first.get_or_insert((index, model, rtl));
            }
            if first.is_some() {
                wrong.push(model ^ rtl);
            }
        }
        first
    }

    /// One step's two words, lined up, and with the model's made like the RTL's wherever they may differ.
    pub fn step(&mut self, input: u64, model: u64, rtl: u64) -> (u64, u64) {
        let mut free = if self.step < self.reset_steps { u64::MAX } else { self.rules.masked };
        self.step += 1;
        let (mut expected, mut actual) = (model, rtl);
        let mut in_reset = input & self.running == 0;
        if let Some(before) = &mut self.was_in_reset {
            in_reset |= std::mem::replace(before, in_reset);
        }
        for (Latency { bits, clocks, .. }, delay) in &mut self.delays {
            let (word, lined_up) = if *clocks > 0 { (model, &mut expected) } else { (rtl, &mut actual) };
            match delay.step(input, in_reset, word) {
                Some(delayed) => *lined_up = *lined_up & !*bits | delayed & *bits,
                None => free |= *bits,
            }
        }
        if let Some(writes) = &mut self.writes {
            self.settling = match writes.step(input) {
                true => self.rules.after_write + 1,
                false => self.settling.saturating_sub(u32::from(input & self.dac_clock != 0)),
            };
            if self.settling > 0 {
                free |= !self.sda_pull;
            }
        }
        self.counted = !free;
        self.evidence.add(!free, 1);
        for gate in &self.rules.gates {
            if input & gate.input | expected & gate.output == 0 {
                free |= gate.bit;
            }
        }
        expected = expected & !free | actual & free;
        if let Some(tolerance) = self.rules.tolerance {
            let near = self.dacs_within(tolerance, input, [expected, actual]);
            expected = expected & !near | actual & near;
        }
        (expected, actual)
    }

    /// The bits of the DACs that are near enough at the latest step.
    fn dacs_within(&mut self, tolerance: u32, input: u64, words: [u64; 2]) -> u64 {
        let step = self.step - 1;
        if input & self.running == 0 {
            self.latest_reset = step;
        }
        // A pipeline starts at code 0, and its clamp may be off until it is set up. So there, one less is the top code.
        let may_wrap = !self.has_captured || step < self.latest_reset + FILLING_STEPS;
        let (mut near, is_recorded) = (0, !self.is_outside_tolerance);
        for (dac, deviation) in self.dacs.iter().zip(&mut self.evidence.deviations) {
            let [expected, actual] = words.map(|word| ((word & dac) >> dac.trailing_zeros()) as i64);
            let (spare_bits, plain) = (dac.count_zeros(), actual - expected);
            let wrapped = plain << spare_bits >> spare_bits;
            let is_near = |error: i64| error.abs() <= i64::from(tolerance);
            let error = if may_wrap && is_near(wrapped) { wrapped } else { plain };
            if is_recorded && self.counted & dac != 0 && (input & self.dac_clock != 0 || !is_near(error)) {
                deviation.add(step, error);
            }
            near |= if is_near(error) { *dac } else { 0 };
            self.is_outside_tolerance |= !is_near(error);
        }
        near
    }
}
