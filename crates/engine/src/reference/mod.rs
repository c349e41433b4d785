//! What a user's RTL is compared with, besides a chip's model: an old version of it, or a model of the user's own.

mod insides;
mod model;
mod old;
mod ports;

use std::fmt;
use std::sync::Arc;

use tvcosim_base::error::Result;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_sim::Settings;

use self::model::ModelRun;
pub use self::model::{Model, Pins};
use self::old::OldRun;
pub use self::old::OldVersion;
use self::ports::PortReader;
use crate::bench::{Batch, Detail};

/// Makes the model in its state at power-up. A failure is explained by running again, so it is called more than once.
pub type NewModel = Arc<dyn Fn() -> Box<dyn Model> + Send + Sync>;

#[derive(Clone)]
pub enum Reference {
    Old(Arc<OldVersion>),
    Model(NewModel),
}

impl fmt::Debug for Reference {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(if matches!(self, Self::Old(_)) { "Old" } else { "Model" })
    }
}

/// Adds to each batch what the stimulus cannot know.
pub(crate) trait Companion {
    fn complete(&mut self, batch: &mut Batch) -> Result<()>;
}

/// Those that a run of the RTL with `settings` needs, in the order in which they work.
pub(crate) fn companions<'a>(
    scenario: &'a Scenario,
    settings: &Settings,
    reference: Option<&'a Reference>,
    detail: &Detail,
) -> Result<Vec<Box<dyn Companion + 'a>>> {
    let mut companions: Vec<Box<dyn Companion>> = Vec::new();
    let source = scenario.target.encoder().and_then(|encoder| encoder.source.as_ref());
    let needs_ports = detail.at_ports || matches!(reference, Some(Reference::Model(_)));
    if let Some(source) = source.filter(|source| needs_ports && source.is_in_wrapper()) {
        companions.push(Box::new(PortReader::start(source, settings)?));
    }
    match reference {
        Some(Reference::Old(old)) => companions.push(Box::new(OldRun::start(old)?)),
        Some(Reference::Model(new)) => companions.push(Box::new(ModelRun::new(&scenario.target, new()))),
        None => {}
    }
    Ok(companions)
}
