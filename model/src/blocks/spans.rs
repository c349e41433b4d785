//! `Model::run` for a chip that cuts its steps into spans.

use crate::simd::{Isa, Kernel};

pub trait Spans {
    /// Runs at least one step, and returns how many. Only the last of them can change a watched pin.
    fn run_span(&mut self, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize;

    /// Where the chip keeps its latest output word.
    fn latest(&mut self) -> &mut u64;
}

/// The arguments of `run`, to be compiled for each instruction set.
struct Run<'a, Chip> {
    chip: &'a mut Chip,
    inputs: &'a [u64],
    outputs: &'a mut [u64],
    watch: u64,
}

impl<Chip: Spans> Kernel for Run<'_, Chip> {
    type Output = usize;

    #[inline(always)]
    fn run(self) -> usize {
        let Self { chip, inputs, outputs, watch } = self;
        let mut done = 0;
        while done < inputs.len() {
            let len = chip.run_span(&inputs[done..], &mut outputs[done..], watch);
            done += len;
            let latest = std::mem::replace(chip.latest(), outputs[done - 1]);
            let before = if len > 1 { outputs[done - 2] } else { latest };
            if (before ^ outputs[done - 1]) & watch != 0 {
                break;
            }
        }
        done
    }
}

/// Runs span after span, until the inputs end or a watched pin changes.
pub fn run(isa: Isa, chip: &mut impl Spans, inputs: &[u64], outputs: &mut [u64], watch: u64) -> usize {
    isa.run(Run { chip, inputs, outputs, watch })
}
