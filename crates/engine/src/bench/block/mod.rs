//! The bench of one block alone. It gives the block's model random and corner values, and resets it now and then.
//!
//! A step's inputs are on the block's ports from its edge to the next, and its outputs are those at the end of that time.

mod sweep;
mod traffic;
mod values;
pub mod verilog;

use tvcosim_base::error::Result;
use tvcosim_base::steps::{BATCH_STEPS, RESET_STEPS};
use tvcosim_inputs::media::Media;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::BlockTarget;
use tvcosim_model::internal::{Cycle, Hertz, Output, Position, Role, Scan, Standard};

use self::sweep::Sweep;
use self::traffic::Traffic;
use self::values::{Dice, Values};
use super::clocks::Clocks;
use super::probe::Probe;
use super::raster::RasterPosition;
use super::stimulus::{Batch, Detail, Kind, Status, Stimulus};

/// Only a dump's times depend on it.
const RATE: Hertz = Hertz::new(27_000_000, 1);
/// A block has no raster, but a failure's waves are counted in lines. Chosen: longer than any block's pipeline.
const LINE_STEPS: u32 = 128;
/// Chosen: when the first reset after power-up comes. Each later one waits half as long again as the run has lasted, so
/// that there are many, and long times without one as well.
const FIRST_RESET: u64 = 100;

pub(super) struct BlockBench<'a> {
    scenario: &'a Scenario,
    target: &'a BlockTarget,
    detail: Detail,
    clocks: Clocks,
    model: Cycle,
    dice: Dice,
    values: Values,
    traffic: Option<Traffic>,
    sweep: Sweep,
    /// The steps of the present reset, or of the next.
    reset: std::ops::Range<u64>,
    step: u64,
}

impl<'a> BlockBench<'a> {
    pub(super) fn new(target: &'a BlockTarget, scenario: &'a Scenario, detail: Detail) -> Self {
        let mut dice = Dice::new(scenario.seed);
        Self {
            scenario,
            target,
            detail,
            clocks: Clocks::new([(scenario.target.dac_clock(), RATE)].into_iter()),
            model: target.model().cycle,
            values: Values::new(&target.ports, dice.split()),
            traffic: target.ports.bus.map(|bus| Traffic::new(bus, dice.split())),
            sweep: Sweep::new(target, Dice::new(!scenario.seed)),
            dice,
            reset: 0..RESET_STEPS,
            step: 0,
        }
    }

    fn kind(&self) -> Kind {
        Kind { frame: Some(0), dac_rate: RATE, traced: self.detail.traced.contains(&self.step), awaits_outputs: false }
    }

    /// The next step: whether it is in reset, the bits of the input ports, and the model's output word.
    fn advance(&mut self) -> (bool, u128, u64) {
        let ports = &self.target.ports;
        if self.step == self.reset.end && ports.has_reset {
            let start = FIRST_RESET.max(self.step + self.step / 2) + self.dice.below(FIRST_RESET);
            self.reset = start..start + ports.shortest_reset + self.dice.below(3);
        }
        let swept;
        let (in_reset, values): (_, &[i64]) = if self.sweep.steps.contains(&self.step) {
            swept = self.sweep.next();
            (self.step < self.sweep.steps.start + ports.shortest_reset && ports.has_reset, &swept)
        } else {
            // A block that has no reset is emptied by still inputs.
            let values = if self.step < RESET_STEPS { self.values.at_rest() } else { self.values.next() };
            if let Some(traffic) = &mut self.traffic {
                values[..2].copy_from_slice(&traffic.next());
            }
            (self.reset.contains(&self.step), values)
        };
        self.step += 1;

        let (mut inputs, mut each) = (0, values.iter());
        for (port, pin) in ports.inputs.iter().zip(&self.target.input_pins) {
            for (place, value) in (0..port.count).zip(&mut each) {
                inputs |= u128::from(*value as u64 & u64::MAX >> (64 - port.width)) << (pin.lsb + place * port.width);
            }
        }
        let outputs = self.scenario.target.outputs.iter().zip((self.model)(in_reset && ports.has_reset, values));
        (in_reset, inputs, outputs.fold(0, |word, (pin, value)| word | pin.put(value as u64)))
    }
}

impl Stimulus for BlockBench<'_> {
    fn next_batch(&mut self, _: &mut Media, most: usize, spare: Option<Batch>) -> Result<Option<Batch>> {
        let (target, words) = (&self.scenario.target, self.scenario.target.input_words());
        let mut batch = Batch::new(self.step, self.kind(), most.min(BATCH_STEPS / words), spare);
        let most = batch.inputs.len();
        batch.inputs.clear();
        batch.expected.clear();
        batch.edges.extend(self.clocks.next_edges(0));
        if self.detail.timed {
            let Status { moment, output, .. } = self.status();
            batch.probes.push(Probe::new(0, self.clocks.coming(), moment, &output));
        }
        let (clock, running) = (target.dac_clock(), target.input_mask(Role::Reset));
        while batch.inputs.len() < most && self.step < self.scenario.steps && self.kind() == batch.kind {
            let (in_reset, inputs, outputs) = self.advance();
            batch.inputs.push(inputs as u64 | clock | if in_reset { 0 } else { running });
            batch.second_inputs.extend((words > 1).then_some((inputs >> 64) as u64));
            batch.expected.push(outputs);
        }
        self.clocks.advance(&batch.inputs);
        Ok((!batch.inputs.is_empty()).then_some(batch))
    }

    fn status(&self) -> Status {
        let output = Output {
            standard: Standard::NtscM,
            scan: Scan::Progressive,
            line_clocks: LINE_STEPS,
            frame_lines: 1,
            dacs: Vec::new(),
            sinc_compensated: false,
            free_subcarrier_ppm: None,
        };
        let position = Position { frame: 0, line: 1, clock: 0, remaining: LINE_STEPS };
        Status {
            step: self.step,
            dac_edges: self.step,
            kind: self.kind(),
            moment: RasterPosition::new(Some(0), position, &output, RATE),
            output,
            steps_per_line: LINE_STEPS.into(),
            steps_per_frame: self.scenario.steps,
            last_write: None,
            locked: true,
            wrong_answer: None,
            unsent: None,
        }
    }
}
