//! The co-simulation loop. The bench runs ahead while the RTL, in its own process, works through earlier blocks.

use std::collections::VecDeque;
use std::ops::ControlFlow;

use crate::bench::{Bench, Block, RESET_STEPS};
use crate::error::Result;
use crate::media::Media;
use crate::sim::{BLOCK_STEPS, Simulator, Stop};
use crate::waves::Observed;

/// The RTL did not do as the model did.
#[derive(Clone, Debug)]
pub(super) enum Fault {
    /// The output words at `step`.
    Mismatch {
        step: u64,
        model: u64,
        rtl: u64,
    },
    Stop(Stop),
}

impl Fault {
    pub(super) fn step(&self) -> u64 {
        match self {
            Self::Mismatch { step, .. } | Self::Stop(Stop { step, .. }) => *step,
        }
    }
}

/// Runs `bench`, and `rtl` if there is one, up to step `end` or the end of the scenario. `take` gets each block in order,
/// with the first fault in it. The loop ends when `take` breaks or the RTL stops.
pub(super) fn drive(
    bench: &mut Bench,
    media: &mut Media,
    mut rtl: Option<Simulator>,
    end: u64,
    mut take: impl FnMut(&Block, Option<Observed>, Option<Fault>) -> Result<ControlFlow<()>>,
) -> Result<()> {
    let mut in_flight: VecDeque<Block> = VecDeque::new();
    let mut spare = None;
    loop {
        // Nothing is queued behind a traced block, so that its text can be taken.
        while in_flight.back().is_none_or(|last| !last.kind.traced && rtl.as_ref().is_some_and(|rtl| !rtl.is_full())) {
            // Reset is a block of its own, after which the RTL's assertions are enabled.
            let most = (end - bench.step()).min(if bench.step() == 0 { RESET_STEPS } else { BLOCK_STEPS as u64 });
            let Some(block) = bench.next_block(media, most as usize, spare.take())? else { break };
            rtl.iter_mut().try_for_each(|rtl| rtl.submit(&block.inputs, block.kind.traced))?;
            in_flight.push_back(block);
        }
        let Some(block) = in_flight.pop_front() else { return Ok(()) };
        let flow = match &mut rtl {
            None => take(&block, None, None)?,
            Some(rtl) => {
                let stop = rtl.collect()?;
                let trace = if block.kind.traced { rtl.take_trace()? } else { Vec::new() };
                let (outputs, stopped) = (rtl.outputs(), stop.is_some());
                let fault = first_mismatch(block.first_step, &block.expected, outputs).or(stop.map(Fault::Stop));
                let flow = take(&block, Some(Observed { outputs, trace: &trace }), fault)?;
                if stopped { ControlFlow::Break(()) } else { flow }
            }
        };
        if flow.is_break() {
            return Ok(());
        }
        spare = Some(block);
    }
}

/// Outputs are compared from the end of reset.
fn first_mismatch(first_step: u64, expected: &[u64], outputs: &[u64]) -> Option<Fault> {
    if expected == outputs {
        return None;
    }
    let mut steps = (first_step..).zip(expected.iter().zip(outputs));
    let (step, (&model, &rtl)) = steps.find(|(step, (model, rtl))| *step >= RESET_STEPS && model != rtl)?;
    Some(Fault::Mismatch { step, model, rtl })
}
