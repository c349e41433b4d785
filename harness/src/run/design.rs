//! The RTL side of a run: which design is built, and how its outputs are compared.

use std::path::PathBuf;
use std::time::Duration;

use tvcosim_model::internal::Chip;
use twox_hash::XxHash3_128;

use super::engine::{self, Fault};
use super::{RunOptions, progress, shift};
use crate::bench::RESET_STEPS;
use crate::compare::Leeway;
use crate::dut::Dut;
use crate::error::{Error, Place, Result};
use crate::scenario::Scenario;
use crate::sim::{Builder, Flavour, PowerUp, Settings, sources, wrapper};

pub(crate) struct Built {
    pub library: PathBuf,
    /// Of the preprocessed RTL and its wrapper alone.
    pub source_digest: String,
    /// What a DUT file and its ports ask for.
    leeway: Leeway,
}

/// Builds the design that `options` name, or takes it from the cache.
pub(crate) fn prebuild(options: &RunOptions, chip: &Chip) -> Result<Built> {
    build(options, chip, options.dut.as_deref().map(Dut::read).transpose()?.as_ref())
}

/// Our own RTL is not expected to fail, so it is built for tracing only when its insides are wanted.
fn is_untraced(options: &RunOptions, dut: Option<&Dut>) -> bool {
    let wants_insides = (options.waves.is_some() || options.window.is_some()) && !options.pins_only;
    options.rtl.is_none() && dut.is_none() && !wants_insides
}

/// The settings under which a failure's insides can be dumped.
pub(super) fn traced(options: &RunOptions, scenario: &Scenario, settings: &Settings) -> Result<Settings> {
    if !is_untraced(options, scenario.dut.as_deref()) {
        return Ok(settings.clone());
    }
    let options = RunOptions { window: Some("..".into()), ..RunOptions::default() };
    Ok(Settings { library: build(&options, scenario.chip, None)?.library, ..settings.clone() })
}

fn build(options: &RunOptions, chip: &Chip, dut: Option<&Dut>) -> Result<Built> {
    let builder = Builder::new()?;
    let (source, wrapper, leeway) = match dut {
        Some(dut) => dut.elaborate(&builder)?,
        None => (sources::of_chip(&builder, chip, options.rtl.as_deref())?, wrapper::wrapper(chip), Leeway::default()),
    };
    let flavour = match (&options.coverage, options.quick_build) {
        (Some(_), _) => Flavour::Coverage,
        (None, true) => Flavour::Quick,
        (None, false) if is_untraced(options, dut) => Flavour::Untraced,
        (None, false) => Flavour::Traced,
    };
    // `mutate` makes hundreds of quick builds, and shows its own progress.
    let announce = |version: &str| {
        if flavour != Flavour::Quick {
            progress::note(&format!("building the RTL with {version}"));
        }
    };
    let library = match &options.library {
        Some(library) => library.clone(),
        None => builder.build(&source, &wrapper, flavour, announce)?,
    };
    let source_digest = format!("{:032x}", XxHash3_128::oneshot(&[&source.rtl, wrapper.as_bytes()].concat()));
    Ok(Built { library, source_digest, leeway })
}

/// Adds what `options` ask for to `leeway`.
pub(crate) fn leeway(options: &RunOptions, chip: &Chip, mut leeway: Leeway) -> Result<Leeway> {
    for item in options.latency.iter().flat_map(|list| list.split(',')) {
        leeway.read_latency(chip, item, &Place::Option("--latency"))?;
    }
    for pin in options.mask.iter().flat_map(|list| list.split(',')) {
        leeway.read_mask(chip, pin, &Place::Option("--mask"))?;
    }
    Ok(Leeway { after_write: options.mask_after_write.unwrap_or(leeway.after_write), ..leeway })
}

/// Builds the design, and finds its latencies if that is asked for.
pub(super) fn settings(options: &RunOptions, scenario: &Scenario) -> Result<Settings> {
    let dut = scenario.dut.as_deref();
    let (library, own) = match (&options.library, dut) {
        (Some(library), None) => (library.clone(), Leeway::default()),
        _ => build(options, scenario.chip, dut).map(|built| (built.library, built.leeway))?,
    };
    let mut settings = Settings {
        library: std::path::absolute(&library).map_err(Error::reading(&library))?,
        folder: dut.map(|dut| dut.folder().to_owned()).unwrap_or_default(),
        leeway: leeway(options, scenario.chip, own)?,
        coverage: None,
        power_up: options.power_up.unwrap_or(PowerUp::Random),
        seed: scenario.seed,
        reset_steps: RESET_STEPS,
        patience: Duration::from_secs(options.hang_timeout.unwrap_or(5).into()),
        echo: false,
    };
    if settings.leeway.find_latency
        && let Some(Fault::Mismatch { step, .. }) =
            engine::first_fault(scenario, &mut scenario.open_media()?, &settings, u64::MAX)?
        && let Some(shift) = shift::search(scenario, &settings, step)?
    {
        settings.leeway.latencies = shift.leeway.latencies;
    }
    Ok(Settings { echo: true, ..settings })
}
