//! The devices under test: what turns a batch's input words into output words.

use tvcosim_base::error::Result;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_model::internal::{Model, Role};
use tvcosim_sim::{NextEdge, Settings, Simulator, Stop};

use super::chip::{ChipBench, Leader};
use super::stimulus::{Batch, Detail, Stimulus};

/// What a device made of a batch.
pub struct Response<'a> {
    /// Fewer than the batch's steps if it stopped.
    pub outputs: &'a [u64],
    /// Verilator's VCD text, if the batch is traced.
    pub trace: Vec<u8>,
    pub stop: Option<Stop>,
}

/// Batches are submitted ahead of being collected, so that the RTL and the bench run at the same time.
pub trait Device {
    /// Whether another batch may be submitted before one is collected.
    fn has_room(&self) -> bool;

    fn submit(&mut self, batch: &Batch) -> Result<()>;

    /// The answer to `batch`, which is the oldest that was submitted.
    fn collect(&mut self, batch: &Batch) -> Result<Response<'_>>;

    /// The run has come to its end, at which the device may still stop.
    fn finish(&mut self) -> Result<Option<Stop>>;
}

/// Starts the RTL as the device that `rules` call for.
pub fn start<'a>(scenario: &'a Scenario, settings: &Settings, rules: &CompareRules) -> Result<Box<dyn Device + 'a>> {
    if scenario.target.input_words() == 2 {
        let rtl = Simulator::start(&Settings { reset_steps: 2 * settings.reset_steps, ..settings.clone() })?;
        return Ok(Box::new(TwoWordsAStep { rtl, outputs: Vec::new() }));
    }
    let rtl = Simulator::start(settings)?;
    let Some(chip) = scenario.target.chip().filter(|_| rules.tolerance.is_some()) else { return Ok(Box::new(rtl)) };
    let (media, detail) = (scenario.open_media()?, Detail::default());
    let own = chip.output_mask(Role::Dac) | chip.output_mask(Role::SdaPull) & !rules.unconnected;
    let missing = rules.masked & !own;
    let leader = RtlWithModel {
        rtl,
        model: (chip.model)(detail.isa),
        missing,
        edges: Vec::new(),
        traced: false,
        trace: Vec::new(),
        ended: None,
    };
    let bench = ChipBench::led_by(leader, chip, scenario, &media, detail);
    Ok(Box::new(OnOwnBench { bench, media, outputs: Vec::new(), judges_answers: scenario.rtl_answers }))
}

/// RTL that is given the same input words as the model.
impl Device for Simulator {
    fn has_room(&self) -> bool {
        !self.is_full()
    }

    fn submit(&mut self, batch: &Batch) -> Result<()> {
        Simulator::submit(self, &batch.inputs, &batch.edges, batch.kind.traced, 0)
    }

    fn collect(&mut self, batch: &Batch) -> Result<Response<'_>> {
        let stop = Simulator::collect(self)?;
        let trace = if batch.kind.traced { self.take_trace()? } else { Vec::new() };
        Ok(Response { outputs: self.outputs(), trace, stop })
    }

    fn finish(&mut self) -> Result<Option<Stop>> {
        Simulator::finish(self)
    }
}

/// RTL whose inputs take two words. The simulator gives it one a tick, and its wrapper clocks it on every second tick.
struct TwoWordsAStep {
    rtl: Simulator,
    outputs: Vec<u64>,
}

impl Device for TwoWordsAStep {
    fn has_room(&self) -> bool {
        self.rtl.has_room()
    }

    fn submit(&mut self, batch: &Batch) -> Result<()> {
        let words = batch.second_inputs.iter().zip(&batch.inputs).flat_map(|(second, first)| [*second, *first]);
        self.rtl.submit(&Vec::from_iter(words), &batch.edges, batch.kind.traced, 0)
    }

    fn collect(&mut self, batch: &Batch) -> Result<Response<'_>> {
        let Response { outputs, trace, stop } = Device::collect(&mut self.rtl, batch)?;
        self.outputs = outputs.iter().copied().skip(1).step_by(2).collect();
        Ok(Response { outputs: &self.outputs, trace, stop: stop.map(|stop| Stop { step: stop.step / 2, ..stop }) })
    }

    fn finish(&mut self) -> Result<Option<Stop>> {
        self.rtl.finish()
    }
}

/// A design that is judged by tolerance may time its syncs and requests in its own way. So it gets a bench of its own,
/// whose board reacts to the design's pins and not to the model's.
struct OnOwnBench<'a> {
    bench: ChipBench<'a, RtlWithModel>,
    media: Media,
    outputs: Vec<u64>,
    /// Whether a wrong answer counts although the model's bench goes on.
    judges_answers: bool,
}

impl Device for OnOwnBench<'_> {
    fn has_room(&self) -> bool {
        false
    }

    fn submit(&mut self, _: &Batch) -> Result<()> {
        Ok(())
    }

    /// Runs as many steps as `batch` has, unless the design stops or its bench ends.
    fn collect(&mut self, batch: &Batch) -> Result<Response<'_>> {
        self.bench.leader.traced = batch.kind.traced;
        self.outputs.clear();
        while self.bench.leader.ended.is_none()
            && let Some(own) = self.bench.next_batch(&mut self.media, batch.inputs.len() - self.outputs.len(), None)?
        {
            self.outputs.extend(own.expected);
        }
        let counts = self.judges_answers || self.outputs.len() < batch.inputs.len();
        let wrong = self.bench.status().wrong_answer.filter(|_| counts);
        let wrong = wrong.map(|wrong| {
            let cause = format!("gave a wrong answer: {}{}", wrong.place, wrong.cause);
            Stop { step: wrong.step, hung: false, cause, printed: None }
        });
        let stop = self.bench.leader.ended.take().transpose()?.or(wrong);
        self.outputs
            .truncate(stop.as_ref().map_or(usize::MAX, |stop| stop.step.saturating_sub(batch.first_step) as usize));
        Ok(Response { outputs: &self.outputs, trace: std::mem::take(&mut self.bench.leader.trace), stop })
    }

    fn finish(&mut self) -> Result<Option<Stop>> {
        self.bench.leader.rtl.finish()
    }
}

/// RTL that leads a bench, with the model in step beside it.
struct RtlWithModel {
    rtl: Simulator,
    model: Box<dyn Model>,
    /// The output bits for which the design has no port, and which the board takes from the model.
    missing: u64,
    edges: Vec<NextEdge>,
    traced: bool,
    trace: Vec<u8>,
    ended: Option<Result<Stop>>,
}

impl Leader for RtlWithModel {
    fn model(&self) -> &dyn Model {
        &*self.model
    }

    fn follow(&mut self, edges: impl Iterator<Item = NextEdge>) {
        self.edges = edges.collect();
    }

    fn lead(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
        let model_leads = watch & !self.missing == 0;
        let mut steps = if model_leads { self.model.run(inputs, outputs, watch) } else { inputs.len() };
        if self.ended.is_none() {
            self.ended = self.run(&inputs[..steps], watch & !self.missing).transpose();
        }
        let own = if matches!(self.ended, Some(Err(_))) { &[][..] } else { self.rtl.outputs() };
        if !model_leads {
            steps = if self.ended.is_none() { own.len() } else { steps };
            self.model.run(&inputs[..steps], &mut outputs[..steps], 0);
        }
        outputs.iter_mut().zip(own).for_each(|(word, own)| *word = *word & self.missing | own & !self.missing);
        steps
    }
}

impl RtlWithModel {
    fn run(&mut self, inputs: &[u64], watch: u64) -> Result<Option<Stop>> {
        self.rtl.submit(inputs, &self.edges, self.traced, watch)?;
        let stop = self.rtl.collect()?;
        if self.traced {
            self.trace.extend(self.rtl.take_trace()?);
        }
        Ok(stop)
    }
}
