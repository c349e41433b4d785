//! A scenario's input words and its model's output words, in temporary files.

use std::fs::File;
use std::io::{self, Write};
use std::os::unix::fs::FileExt;
use std::sync::Arc;

use tvcosim_base::error::{Error, Result};
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::Target;

use crate::bench::{Detail, Status, Unsent};
use crate::run::digest::Digest;
use crate::run::engine::{Run, Steps};

/// What the model alone makes of a scenario.
#[derive(Clone, Debug, serde::Serialize, serde::Deserialize)]
pub struct Summary {
    pub steps: u64,
    pub digest: String,
    /// Why it would fail on any RTL.
    pub fault: Option<String>,
}

pub struct Recording {
    pub(super) target: Arc<Target>,
    pub steps: u64,
    /// The steps at which an output bit has a level for the first time since reset.
    pub(super) new_levels: Vec<u64>,
    inputs: File,
    expected: File,
}

fn run_model(scenario: &Scenario, mut take: impl FnMut(&Steps) -> io::Result<()>) -> Result<Status> {
    let (mut media, folder) = (scenario.open_media()?, std::env::temp_dir());
    let run = Run::new(scenario, &mut media, None, Detail::default())?;
    Ok(run.for_each(u64::MAX, |steps| take(&steps).map_err(Error::writing(&folder)))?.status)
}

pub fn summarise(scenario: &Scenario) -> Result<Summary> {
    let mut digest = Digest::new(&scenario.target);
    let status = run_model(scenario, |steps| {
        digest.add(steps);
        Ok(())
    })?;
    let wrong = status.wrong_answer.map(|wrong| format!("{}{}, at cycle {}", wrong.place, wrong.cause, wrong.step));
    let unsent = status.unsent.filter(|unsent| !unsent.is_begun_write);
    let unsent = unsent.map(|Unsent { place, .. }| format!("{place}this was never sent, as `steps` ends the run"));
    Ok(Summary { steps: status.step, digest: digest.text(), fault: wrong.or(unsent) })
}

impl Recording {
    pub fn new(scenario: &Scenario) -> Result<Self> {
        let temporary = || tempfile::tempfile().map_err(Error::writing(&std::env::temp_dir()));
        let (mut inputs, mut expected, target) = (temporary()?, temporary()?, Arc::clone(&scenario.target));
        let (reset_steps, mut new_levels, mut high, mut low) = (target.reset_steps(), Vec::new(), 0, 0);
        let status = run_model(scenario, |Steps { batch, .. }| {
            for (step, word) in (batch.first_step..).zip(&batch.expected) {
                if word & !high | !word & !low != 0 && step >= reset_steps {
                    (high, low) = (high | word, low | !word);
                    new_levels.push(step);
                }
            }
            inputs.write_all(bytemuck::cast_slice(&batch.inputs))?;
            expected.write_all(bytemuck::cast_slice(&batch.expected))
        })?;
        Ok(Self { target, steps: status.step, new_levels, inputs, expected })
    }

    /// The input words and the expected words of `count` steps from `first` on.
    pub(super) fn read(&self, first: u64, count: usize, words: &mut [Vec<u64>; 2]) -> Result<()> {
        for (file, words) in [&self.inputs, &self.expected].into_iter().zip(words) {
            words.resize(count, 0);
            let read = file.read_exact_at(bytemuck::cast_slice_mut(words), 8 * first);
            read.map_err(Error::reading(&std::env::temp_dir()))?;
        }
        Ok(())
    }
}
