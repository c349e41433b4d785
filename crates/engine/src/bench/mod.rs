//! The bench: what makes a run's input words, and the devices that turn them into output words.

pub mod after_setup;
pub mod blanking;
pub mod block;
mod chip;
mod clocks;
pub mod device;
mod driver;
mod encoder;
mod events;
mod falling;
mod pace;
mod pattern;
mod playback;
mod probe;
pub mod raster;
mod raster_source;
mod stimulus;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::text;
use tvcosim_inputs::media::Media;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_inputs::target::TargetKind;
use tvcosim_model::internal::Isa;

use self::block::BlockBench;
pub use self::chip::ChipBench;
pub use self::driver::{Exchange, Question, Unsent, Write, WrongAnswer};
use self::encoder::EncoderBench;
pub use self::stimulus::{Batch, Detail, Status, Stimulus};

/// The stimulus that suits the scenario's target.
pub fn stimulus<'a>(scenario: &'a Scenario, media: &Media, detail: Detail) -> Box<dyn Stimulus + 'a> {
    match &scenario.target.kind {
        TargetKind::Chip(chip) => Box::new(ChipBench::new(chip, scenario, media, detail)),
        TargetKind::Block(block) => Box::new(BlockBench::new(block, scenario, detail)),
        TargetKind::Encoder(encoder) => Box::new(EncoderBench::new(encoder, scenario, detail)),
    }
}

/// The model's instruction set: the best, unless `TVCOSIM_ISA` names another.
pub fn isa() -> Result<Isa> {
    let Ok(name) = std::env::var("TVCOSIM_ISA") else { return Ok(Isa::best()) };
    let available = Isa::available();
    let found = available.iter().find(|isa| text::same_name(isa.name(), &name)).copied();
    found.ok_or_else(|| {
        Place::Option("TVCOSIM_ISA").unknown("instruction set", &name, available.iter().map(|isa| isa.name()))
    })
}
