//! The files from which `scripts/bench` builds its bare C++ loop, so that it runs the same RTL on the same stimulus.

use std::io::Write;
use std::ops::ControlFlow;

use tvcosim_model::internal::Isa;

use super::{RunOptions, engine};
use crate::bench::{Bench, RESET_STEPS};
use crate::error::{Error, Result};
use crate::output::OutputFile;
use crate::scenario::Scenario;
use crate::sim::{sources, wrapper};

/// Writes `design.sv`, `wrapper.sv` and `stimulus.bin`, and returns the sum of the model's output words after reset.
pub(crate) fn write(options: &RunOptions) -> Result<u64> {
    let (scenario, folder) = (Scenario::load(options)?, options.out.clone().unwrap_or_default());
    OutputFile::save(&folder.join("design.sv"), sources::built_in(scenario.chip))?;
    OutputFile::save(&folder.join("wrapper.sv"), wrapper::wrapper(scenario.chip))?;
    let mut stimulus = OutputFile::create(&folder.join("stimulus.bin"))?;
    let (mut media, mut sum) = (scenario.open_media()?, 0_u64);
    engine::drive(&mut Bench::new(&scenario, &media, Isa::best()), &mut media, None, u64::MAX, |block, _, _| {
        if block.first_step >= RESET_STEPS {
            sum = block.expected.iter().fold(sum, |sum, word| sum.wrapping_add(*word));
        }
        stimulus
            .write_all(bytemuck::cast_slice(&block.inputs))
            .map(ControlFlow::Continue)
            .map_err(Error::writing(&folder))
    })?;
    stimulus.finish().map(|()| sum)
}
