//! The loop of every run. The stimulus runs ahead while the device, in its own process, works through earlier batches.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use tvcosim_base::error::Result;
use tvcosim_base::steps::BATCH_STEPS;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_sim::{Settings, Stop};

use super::answers::Answers;
use crate::bench::device::{self, Device, Response};
use crate::bench::{self, Batch, Detail, Status, Stimulus};
use crate::compare::{Comparer, Evidence};
use crate::reference::{self, Companion, Reference};
use crate::waves::Observed;

/// RTL that is built, and how it is run and compared.
#[derive(Clone, Debug)]
pub struct Rtl {
    pub settings: Settings,
    pub rules: CompareRules,
    /// What it is compared with in place of a chip's model.
    pub reference: Option<Reference>,
}

impl Rtl {
    /// The same for running part of a scenario again: it prints nothing, and ends with no `final` block or coverage.
    pub fn quiet(&self) -> Self {
        Self { settings: Settings { echo: false, whole_run: false, ..self.settings.clone() }, ..self.clone() }
    }
}

/// The RTL did not do as the model did.
#[derive(Clone, Debug)]
pub enum Fault {
    /// The output words at `step`, lined up. They differ only in the bits that are wrong.
    Mismatch {
        step: u64,
        model: u64,
        rtl: u64,
    },
    Stop(Stop),
}

impl Fault {
    pub fn step(&self) -> u64 {
        match self {
            Self::Mismatch { step, .. } | Self::Stop(Stop { step, .. }) => *step,
        }
    }
}

/// A batch, and what came of it.
pub struct Steps<'a> {
    pub batch: &'a Batch,
    pub rtl: Option<Observed<'a>>,
    /// The first in the batch.
    pub fault: Option<Fault>,
}

impl Steps<'_> {
    /// The RTL's output words, or else the model's, up to and including a fault.
    pub fn outputs(&self) -> &[u64] {
        let outputs = self.rtl.map_or(&self.batch.expected[..], |rtl| rtl.outputs);
        let valid = self.fault.as_ref().map_or(usize::MAX, |fault| (fault.step() + 1 - self.batch.first_step) as usize);
        &outputs[..outputs.len().min(valid)]
    }
}

/// How a pass ended.
pub struct Finished {
    /// Of the stimulus.
    pub status: Status,
    /// If there were two sides to compare.
    pub evidence: Option<Evidence>,
    /// What the RTL did in a `final` block.
    pub final_stop: Option<Stop>,
}

/// One pass through a scenario.
pub struct Run<'a> {
    stimulus: Box<dyn Stimulus + 'a>,
    media: &'a mut Media,
    device: Option<Box<dyn Device + 'a>>,
    companions: Vec<Box<dyn Companion + 'a>>,
    /// If there are two sides to compare.
    comparer: Option<Comparer>,
    answers: Option<Answers<'a>>,
    reset_steps: u64,
}

impl<'a> Run<'a> {
    pub fn new(scenario: &'a Scenario, media: &'a mut Media, rtl: Option<&'a Rtl>, detail: Detail) -> Result<Self> {
        let companions = |rtl: &'a Rtl| reference::companions(scenario, &rtl.settings, rtl.reference.as_ref(), &detail);
        let is_compared = |rtl: &&Rtl| rtl.reference.is_some() || scenario.target.has_model();
        Ok(Self {
            companions: rtl.map(companions).transpose()?.unwrap_or_default(),
            stimulus: bench::stimulus(scenario, media, detail),
            media,
            device: rtl.map(|rtl| device::start(scenario, &rtl.settings, &rtl.rules)).transpose()?,
            comparer: rtl.filter(is_compared).map(|rtl| Comparer::new(&scenario.target, &rtl.rules)),
            answers: rtl.and_then(|rtl| Answers::new(scenario, &rtl.rules)),
            reset_steps: scenario.target.reset_steps(),
        })
    }

    /// Runs up to step `end` or the end of the scenario, and gives `take` each batch in order. It ends sooner if `take`
    /// breaks or the device stops.
    pub fn drive(self, end: u64, mut take: impl FnMut(Steps) -> Result<ControlFlow<()>>) -> Result<Finished> {
        self.run_loop(end, &mut take)
    }

    /// Not generic, so that it is compiled once, and in this crate.
    fn run_loop(mut self, end: u64, take: &mut dyn FnMut(Steps) -> Result<ControlFlow<()>>) -> Result<Finished> {
        let mut in_flight: VecDeque<Batch> = VecDeque::new();
        let (mut step, mut spare, mut wrong, mut final_stop) = (0, None, Vec::new(), None);
        loop {
            // Nothing is queued behind a traced batch, so that its text can be taken.
            let has_room =
                |device: &Option<Box<dyn Device + 'a>>| device.as_ref().is_some_and(|device| device.has_room());
            let may_follow = |last: &Batch| !last.kind.traced && !last.kind.awaits_outputs;
            while in_flight.back().is_none_or(|last| may_follow(last) && has_room(&self.device)) {
                // A batch ends with reset, after which the RTL's assertions are enabled.
                let end = if step < self.reset_steps { end.min(self.reset_steps) } else { end };
                let most = (end - step).min(BATCH_STEPS as u64) as usize;
                let Some(mut batch) = self.stimulus.next_batch(self.media, most, spare.take())? else { break };
                self.device.iter_mut().try_for_each(|device| device.submit(&batch))?;
                self.companions.iter_mut().try_for_each(|companion| companion.complete(&mut batch))?;
                step += batch.inputs.len() as u64;
                in_flight.push_back(batch);
            }
            let Some(batch) = in_flight.pop_front() else {
                final_stop = self.device.as_mut().map_or(Ok(None), |device| device.finish())?;
                break;
            };
            let flow = match self.device.as_mut().map(|device| device.collect(&batch)).transpose()? {
                None => take(Steps { batch: &batch, rtl: None, fault: None })?,
                Some(Response { outputs, trace, stop }) => {
                    if batch.kind.awaits_outputs {
                        self.stimulus.answer(outputs);
                    }
                    let outputs = self.answers.as_mut().map_or(outputs, |answers| answers.listen(&batch, outputs));
                    self.comparer.iter_mut().filter(|_| batch.kind.frame.is_some()).for_each(Comparer::begin_capture);
                    let compare =
                        |comparer: &mut Comparer| comparer.compare(&batch.inputs, &batch.expected, outputs, &mut wrong);
                    let mismatch = (self.comparer.as_mut().and_then(compare)).map(|(index, model, rtl)| {
                        Fault::Mismatch { step: batch.first_step + index as u64, model, rtl }
                    });
                    let rtl = Some(Observed { outputs, wrong: &wrong, trace: &trace });
                    let flow = take(Steps { batch: &batch, rtl, fault: mismatch.or(stop.map(Fault::Stop)) })?;
                    if outputs.len() < batch.inputs.len() { ControlFlow::Break(()) } else { flow }
                }
            };
            if flow.is_break() || self.answers.as_ref().is_some_and(|answers| answers.wrong.is_some()) {
                break;
            }
            spare = Some(batch);
        }
        let mut status = self.stimulus.status();
        status.wrong_answer = self.answers.map_or(status.wrong_answer, |answers| answers.wrong);
        Ok(Finished { status, final_stop, evidence: self.comparer.map(|comparer| comparer.evidence().clone()) })
    }

    /// The same for a `take` that never breaks.
    pub fn for_each(self, end: u64, mut take: impl FnMut(Steps) -> Result<()>) -> Result<Finished> {
        self.drive(end, |steps| take(steps).map(ControlFlow::Continue))
    }
}

/// Runs a scenario up to step `end`, for its first fault alone.
pub fn first_fault(scenario: &Scenario, media: &mut Media, rtl: &Rtl, end: u64) -> Result<Option<Fault>> {
    let mut found = None;
    Run::new(scenario, media, Some(&rtl.quiet()), Detail::default())?.drive(end, |steps| {
        found = steps.fault;
        Ok(if found.is_some() { ControlFlow::Break(()) } else { ControlFlow::Continue(()) })
    })?;
    Ok(found)
}
