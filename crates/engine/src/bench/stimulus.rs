//! What every source of input words offers.

use std::ops::Range;

use tvcosim_base::error::Result;
use tvcosim_base::steps::BATCH_STEPS;
use tvcosim_inputs::media::Media;
use tvcosim_model::internal::{Hertz, Isa, Output};
use tvcosim_sim::NextEdge;

use super::driver::{Question, Unsent, Write, WrongAnswer};
use super::probe::{self, Instant, Probe};
use super::raster::{OwnRaster, RasterPosition};

/// The most steps in a batch that is traced, whose text is held in memory.
const TRACED_STEPS: usize = 2048;

/// Steps that follow one another, with the model's answer to each.
#[derive(Clone, Debug)]
pub struct Batch {
    pub first_step: u64,
    pub inputs: Vec<u64>,
    /// The second word of each step, for a block whose inputs take two.
    pub second_inputs: Vec<u64>,
    /// `inputs` as the design's ports have them, if that is asked for and the wrapper drives some of those.
    pub at_ports: Vec<u64>,
    /// From the model or the old version. Empty if there is neither.
    pub expected: Vec<u64>,
    /// If `expected` is from an old version: Verilator's VCD text of that, if the batch is traced.
    pub old_trace: Option<Vec<u8>>,
    pub kind: Kind,
    /// When the steps happen: each clock at the first step, and wherever one has changed.
    pub edges: Vec<NextEdge>,
    /// If the bench is timed.
    pub probes: Vec<Probe>,
    /// The model's taps after each step, if the batch is traced.
    pub taps: Vec<u64>,
    /// The transfers that begin in it, if it is the RTL that answers.
    pub questions: Vec<Question>,
}

/// What all steps of a batch have in common.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Kind {
    /// The frame of the capture, from 0.
    pub frame: Option<u32>,
    pub dac_rate: Hertz,
    pub traced: bool,
    /// Whether the stimulus needs the design's outputs before it can go on.
    pub awaits_outputs: bool,
}

/// How a stimulus is made, and what its batches carry besides the words.
#[derive(Clone, Debug)]
pub struct Detail {
    pub isa: Isa,
    /// Whether they carry probes.
    pub timed: bool,
    /// The steps for which they carry taps, and the RTL is traced.
    pub traced: Range<u64>,
    /// Whether they carry `at_ports`.
    pub at_ports: bool,
    /// An encoder's own raster, by which positions are then told.
    pub raster: Option<OwnRaster>,
}

impl Default for Detail {
    fn default() -> Self {
        Self { isa: Isa::best(), timed: false, traced: 0..0, at_ports: false, raster: None }
    }
}

/// The state of a stimulus before its next step.
pub struct Status {
    pub step: u64,
    pub dac_edges: u64,
    pub kind: Kind,
    pub moment: RasterPosition,
    /// The signal that the design is set up to give.
    pub output: Output,
    pub steps_per_line: u64,
    pub steps_per_frame: u64,
    pub last_write: Option<Write>,
    /// Whether the capture began at the start of a colour sequence.
    pub locked: bool,
    /// The first one. It ends the scenario early, unless it is the RTL that answers.
    pub wrong_answer: Option<WrongAnswer>,
    /// The first of the user's commands that has not been carried out to its end.
    pub unsent: Option<Unsent>,
}

/// How the steps are cut into batches has no effect on them.
pub trait Stimulus {
    /// Makes the next steps, at most `most` of them, unless the scenario is over. `spare` saves an allocation.
    fn next_batch(&mut self, media: &mut Media, most: usize, spare: Option<Batch>) -> Result<Option<Batch>>;

    /// Takes the design's outputs for the latest batch, if that awaits them.
    fn answer(&mut self, _outputs: &[u64]) {}

    fn status(&self) -> Status;

    /// Moves on to the start of a frame of the capture, or else to the end. Returns the latest batch.
    fn skip_to_frame(&mut self, media: &mut Media, frame: u32) -> Result<Option<Batch>> {
        let mut latest = None;
        while self.status().kind.frame < Some(frame)
            && let Some(batch) = self.next_batch(media, BATCH_STEPS, None)?
        {
            latest = Some(batch);
        }
        Ok(latest)
    }
}

impl Batch {
    /// A batch with room for `most` steps, or fewer if it is traced.
    pub(super) fn new(first_step: u64, kind: Kind, most: usize, spare: Option<Self>) -> Self {
        let (mut inputs, expected) = spare.map(|batch| (batch.inputs, batch.expected)).unwrap_or_default();
        inputs.resize(if kind.traced { most.min(TRACED_STEPS) } else { most }, 0);
        let (second_inputs, at_ports, edges, probes, taps, questions) = Default::default();
        Self {
            first_step,
            inputs,
            second_inputs,
            at_ports,
            expected,
            old_trace: None,
            kind,
            edges,
            probes,
            taps,
            questions,
        }
    }

    /// The input words as the design's ports have them.
    pub fn port_inputs(&self) -> &[u64] {
        if self.at_ports.is_empty() { &self.inputs } else { &self.at_ports }
    }

    /// For each step, if the batch has probes.
    pub fn instants(&self) -> impl Iterator<Item = Instant> {
        probe::instants(&self.probes, &self.inputs)
    }
}
