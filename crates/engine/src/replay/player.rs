//! Plays a recording to a build of the RTL, up to its first failure, and goes back to earlier steps.

use tvcosim_base::error::Result;
use tvcosim_base::steps::BATCH_STEPS;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_sim::{Settings, Simulator, switch_plusarg};

use super::recording::Recording;
use crate::compare::Comparer;

/// Chosen: most mutants fail soon, so blocks start this short and then double.
const FIRST_BLOCK_STEPS: u64 = 256;

/// How reset is tried with the clocks still. All are masks of the two words.
#[derive(Clone, Copy, Debug)]
pub struct ResetTrial {
    pub reset: u64,
    pub clocks: u64,
    pub levels: u64,
    /// The output bits that are judged.
    pub judged: u64,
}

impl ResetTrial {
    /// The output bits that wait for a clock, from the output word with the clocks still, that after some clocks, and
    /// the bits that went on changing.
    pub fn waiting(&self, [still, clocked, moving]: [u64; 3]) -> u64 {
        (still ^ clocked) & !moving & self.judged
    }
}

#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Failure {
    pub step: u64,
    /// As `run` has it: `mismatch`, `reset`, `stop` or `hang`.
    pub kind: &'static str,
    pub message: String,
}

/// A recording, a build, and how the two are compared.
#[derive(Clone)]
pub struct Replay<'a> {
    pub recording: &'a Recording,
    pub settings: Settings,
    pub rules: &'a CompareRules,
    pub reset: Option<ResetTrial>,
    /// The first step that is not run.
    pub end: u64,
}

struct Snapshot {
    step: u64,
    slot: usize,
    comparer: Comparer,
}

/// What a player does besides comparing the pins.
#[derive(Clone, Copy)]
pub(super) struct Extras {
    pub tries_reset: bool,
    pub saves: bool,
}

pub(super) struct Player<'a> {
    replay: &'a Replay<'a>,
    simulator: Simulator,
    comparer: Comparer,
    step: u64,
    /// The oldest first. They are further apart the older they are.
    snapshots: Vec<Snapshot>,
    /// The step that it last went back to, whose snapshot stays.
    origin: u64,
    /// Whether it outlives a failed assertion, at the price of the message.
    recovers: bool,
    /// Whether the design's process has ended or hangs.
    pub is_lost: bool,
    words: [Vec<u64>; 2],
}

impl Replay<'_> {
    /// Runs the design from power-up, with these switches on, to its first failure.
    pub fn first_failure(&self, switches: &[usize]) -> Result<Option<Failure>> {
        Player::new(self, switches, false)?.play(self.end, Extras { tries_reset: true, saves: false })
    }
}

impl<'a> Player<'a> {
    pub(super) fn new(replay: &'a Replay, switches: &[usize], recovers: bool) -> Result<Self> {
        let mut settings = replay.settings.clone();
        settings.plusargs.extend(switches.iter().copied().map(switch_plusarg));
        Ok(Self {
            replay,
            simulator: Simulator::start(&settings)?,
            comparer: Comparer::new(&replay.recording.target, replay.rules),
            step: 0,
            snapshots: Vec::new(),
            origin: 0,
            recovers,
            is_lost: false,
            words: Default::default(),
        })
    }

    /// The steps that it can go back to, the latest first.
    pub(super) fn saved_steps(&self) -> Vec<u64> {
        self.snapshots.iter().rev().map(|snapshot| snapshot.step).collect()
    }

    /// Goes back to one of those, with other switches on.
    pub(super) fn rewind(&mut self, step: u64, switches: &[usize]) -> Result<()> {
        let snapshot = self.snapshots.iter().find(|snapshot| snapshot.step == step).expect("the step was saved");
        (self.step, self.origin, self.comparer) = (step, step, snapshot.comparer.clone());
        self.simulator.restore(snapshot.slot)?;
        self.simulator.switch(switches)
    }

    /// Runs up to step `end`.
    pub(super) fn play(&mut self, end: u64, extras: Extras) -> Result<Option<Failure>> {
        let Replay { recording, settings, reset, .. } = self.replay;
        let (began, end, reset) = (self.step, end.min(recording.steps), reset.filter(|_| extras.tries_reset));
        self.snapshots.retain(|snapshot| !extras.saves || snapshot.step <= began);
        while self.step < end {
            let length = (self.step - began).clamp(FIRST_BLOCK_STEPS, BATCH_STEPS as u64);
            let trial = reset.and(recording.new_levels.iter().find(|step| **step >= self.step)).map(|step| step + 1);
            // A block ends with reset, after which the RTL's assertions are enabled.
            let limits = [trial, Some(settings.reset_steps).filter(|steps| self.step < *steps), Some(end)];
            let until = limits.into_iter().flatten().fold(self.step + length, u64::min);
            let mut failure = self.run_block(until)?;
            if let Some(reset) = reset.filter(|_| failure.is_none() && trial == Some(until)) {
                failure = self.try_reset(reset)?;
            }
            if failure.is_some() {
                return Ok(failure);
            }
            if extras.saves && until > settings.reset_steps {
                self.save()?;
            }
        }
        Ok(None)
    }

    fn run_block(&mut self, until: u64) -> Result<Option<Failure>> {
        let first = std::mem::replace(&mut self.step, until);
        self.replay.recording.read(first, (until - first) as usize, &mut self.words)?;
        let [inputs, expected] = &self.words;
        if self.recovers { self.simulator.attempt(inputs) } else { self.simulator.submit(inputs, &[], false, 0) }?;
        let (stop, outputs) = (self.simulator.collect()?, self.simulator.outputs());
        self.is_lost = stop.is_some();
        if let Some((index, model, rtl)) = self.comparer.compare(inputs, expected, outputs, &mut Vec::new()) {
            let step = first + index as u64;
            let message = format!("RTL and model disagree on {} at cycle {step}", self.pin(model ^ rtl));
            return Ok(Some(Failure { step, kind: "mismatch", message }));
        }
        let step = first + outputs.len() as u64;
        Ok((step < until || self.is_lost).then(|| {
            let (hung, cause) = stop.map_or((false, "stopped".to_owned()), |stop| (stop.hung, stop.cause));
            Failure {
                step,
                kind: if hung { "hang" } else { "stop" },
                message: format!("at cycle {step} the RTL {cause}"),
            }
        }))
    }

    fn try_reset(&mut self, trial: ResetTrial) -> Result<Option<Failure>> {
        let answer = self.simulator.try_reset(trial.reset, trial.clocks, trial.levels)?;
        Ok(answer.map(|words| trial.waiting(words)).filter(|bits| *bits != 0).map(|bits| {
            let message = format!("with the clocks still, reset does not give {} its reset value", self.pin(bits));
            Failure { step: self.step - 1, kind: "reset", message }
        }))
    }

    fn pin(&self, bits: u64) -> &str {
        self.replay.recording.target.outputs.iter().find(|pin| pin.mask() & bits != 0).map_or("a pin", |pin| &pin.name)
    }

    /// A snapshot goes once the gap that this leaves is no longer than the time since. So there are at most two for each
    /// doubling of the age.
    fn save(&mut self) -> Result<()> {
        for index in (1..self.snapshots.len().saturating_sub(1)).rev() {
            let [before, after] = [index - 1, index + 1].map(|index| self.snapshots[index].step);
            if after - before <= self.step - after && self.snapshots[index].step != self.origin {
                self.snapshots.remove(index);
            }
        }
        let slot = (0..).find(|slot| self.snapshots.iter().all(|snapshot| snapshot.slot != *slot)).unwrap_or(0);
        self.snapshots.push(Snapshot { step: self.step, slot, comparer: self.comparer.clone() });
        self.simulator.save(slot)
    }
}
