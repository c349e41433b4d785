//! The switches of the mutants that are built into a design, and its snapshots. `cpp/mutants.h` is the other side.

use tvcosim_base::error::Result;

use super::{Job, Simulator, failed};

/// How many mutants one build can hold.
pub const SWITCHES: usize = 1024;

/// A Verilog expression of one bit that is set while this switch is on.
pub fn switch_expression(number: usize) -> String {
    format!("$c1(\"__builtin_expect(({{extern bool tvcosim_on[]; tvcosim_on[{number}];}}), 0)\")")
}

/// Starts a design with this switch on.
pub fn switch_plusarg(number: usize) -> String {
    format!("+tvcosim+mutant={number}")
}

/// No block may be outstanding during these. Snapshots are for designs whose state is all in plain variables.
impl Simulator {
    /// Turns these switches on, and all others off.
    pub fn switch(&mut self, on: &[usize]) -> Result<()> {
        self.control(&Vec::from_iter([0].iter().chain(on).map(|word| *word as u64))).map(drop)
    }

    /// Keeps the design's state in one of 128 slots. Reset must be over, and a block must have been run since.
    pub fn save(&mut self, slot: usize) -> Result<()> {
        self.control(&[1, slot as u64]).map(drop)
    }

    pub fn restore(&mut self, slot: usize) -> Result<()> {
        self.control(&[2, slot as u64]).map(drop)
    }

    /// The trial of `cpp/reset_probe.h`, unless the design stops in it. The state stays as it was.
    pub fn try_reset(&mut self, reset: u64, clocks: u64, levels: u64) -> Result<Option<[u64; 3]>> {
        Ok(self.control(&[3, reset, clocks, levels])?.try_into().ok())
    }

    /// Queues a block. If the design fails an assertion in it, the block only ends early, and a snapshot can be restored.
    pub fn attempt(&mut self, inputs: &[u64]) -> Result<()> {
        self.queue(inputs, &[], Job::Attempt, 0)
    }

    fn control(&mut self, request: &[u64]) -> Result<Vec<u64>> {
        self.queue(request, &[], Job::Control, 0)?;
        let answer = match self.collect()? {
            Some(stop) => return Err(failed(format!("the RTL {}", stop.cause))),
            None => self.outputs().to_vec(),
        };
        self.collected_steps = self.worker.steps_done()..self.worker.steps_done();
        Ok(answer)
    }
}
