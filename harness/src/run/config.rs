//! The options of a run, checked and turned into typed values. Nothing after this reads `RunOptions`.

use std::path::{Path, PathBuf};
use std::sync::Arc;
use std::time::Duration;

use clap::ValueEnum;
use once_cell::unsync::OnceCell;
use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::output::Scratch;
use tvcosim_base::text::printable;
use tvcosim_engine::bench;
use tvcosim_engine::reference::{NewModel, OldVersion, Reference};
use tvcosim_engine::run::engine::Rtl;
use tvcosim_inputs::baseline;
use tvcosim_inputs::dut::Dut;
use tvcosim_inputs::media::{Input, Pattern};
use tvcosim_inputs::rules::CompareRules;
use tvcosim_inputs::scenario::Scenario;
use tvcosim_model::internal::Isa;
use tvcosim_sim::{BuildProfile, Opened, Settings};

use super::old_version;
use super::options::{PowerUp, RunOptions};
use crate::design::{BlockDesign, Design, Elaborated, PixelsFrom};

pub(super) struct Config {
    pub scenario: Scenario,
    pub isa: Isa,
    /// `None` for the model alone.
    pub rtl: Option<RtlConfig>,
    /// Where reports and failure files go.
    pub folder: PathBuf,
    pub dac_out: Option<PathBuf>,
    pub picture: Option<PathBuf>,
    pub report: Option<PathBuf>,
    pub waves: Option<WavesConfig>,
    pub baseline: Option<BaselineConfig>,
    pub is_against_old: bool,
    /// Whether a DUT file's limit on a figure that was not measured is left to other runs.
    pub skips_unchecked: bool,
    /// Whether every figure is printed.
    pub lists_figures: bool,
    /// Whether time goes into a failure's waves, stage and shift.
    pub explains: bool,
    /// A shell command that repeats the run, without its outputs.
    pub repeat: String,
}

pub(super) struct RtlConfig {
    pub design: Design,
    /// Whether its crossings are checked. Those of our own RTL, a block, a mutant and an old version are not.
    pub is_judged: bool,
    /// The same for its reset, which is also checked for a mutant.
    pub checks_reset: bool,
    rules: CompareRules,
    profile: BuildProfile,
    /// The design's shared object, if it is built already.
    library: Option<PathBuf>,
    /// The design as it was read for the run, so that a later build for its waves does not see a later edit.
    elaborated: OnceCell<Elaborated>,
    coverage: Option<PathBuf>,
    /// `None` for a random state, and then a short check from zeros and from ones.
    pub power_up: Option<PowerUp>,
    hang_timeout: Duration,
    plusargs: Vec<String>,
    other_side: Option<OtherSide>,
}

/// What the RTL is compared with in place of a chip's model.
enum OtherSide {
    Old { config: Box<RtlConfig>, scenario: Box<Scenario>, _checkout: Option<Scratch> },
    Model(NewModel),
}

pub(super) struct WavesConfig {
    pub path: PathBuf,
    pub window: String,
    pub pins_only: bool,
}

pub(super) struct BaselineConfig {
    pub path: PathBuf,
    /// That of this run's record.
    pub name: String,
    pub accepts: bool,
}

fn folder(options: &RunOptions, scenario: &Scenario) -> PathBuf {
    let is_plain = |c: char| c.is_alphanumeric() || "-_".contains(c);
    let name: String = scenario.name.chars().take(60).map(|c| if is_plain(c) { c } else { '_' }).collect();
    options.out.clone().unwrap_or_else(|| Path::new("out").join(name))
}

/// Where the report goes, if one is asked for and that can be told without a `scenario` that has failed to load.
pub(super) fn report_path(options: &RunOptions, scenario: Option<&Scenario>) -> Option<PathBuf> {
    let by_file_name = || Some(Path::new("out").join(options.scenario.as_ref()?.file_stem()?));
    let folder = scenario.map(|scenario| folder(options, scenario)).or(options.out.clone()).or_else(by_file_name);
    options.report.clone()?.or(folder.map(|folder| folder.join("report.html")))
}

impl Config {
    pub(super) fn new(options: &RunOptions, mut scenario: Scenario, model: Option<NewModel>) -> Result<Self> {
        let folder = folder(options, &scenario);
        if folder.exists() && !folder.is_dir() {
            return Err(Error::writing(&folder)(std::io::ErrorKind::NotADirectory.into()));
        }
        if let Some(figure) = scenario.conformance.limits.keys().next().filter(|_| !scenario.conformance.required) {
            return Err(
                Place::Nowhere.error(format!("`measure = false` would leave the limit on `{figure}` unchecked"))
            );
        }
        let baseline = BaselineConfig::new(options, &scenario)?;
        let is_compared = baseline.is_some() || options.against.is_some() || model.is_some();
        if let Some(dut) = scenario.dut.as_ref().filter(|dut| dut.target.encoder().is_some())
            && !(scenario.conformance.required || dut.picture.check || is_compared)
        {
            let cause =
                "with `measure = false` and `check = false` nothing judges the design; give a baseline or --against";
            return Err(Place::file(&dut.path).error(cause));
        }
        let is_watched =
            |dut: &&Arc<Dut>| scenario.steps == u64::MAX || scenario.conformance.required || dut.picture.check;
        let shows_picture = scenario.target.encoder().and(scenario.dut.as_ref()).filter(is_watched).is_some();
        let is_implied = options.window.is_some() || options.pins_only;
        let waves = options.waves.clone().or_else(|| is_implied.then(|| folder.join("waves.vcd"))).map(|path| {
            WavesConfig { path, window: options.window.clone().unwrap_or("..".into()), pins_only: options.pins_only }
        });
        let isa = bench::isa()?;
        let rtl = RtlConfig::new(options, &scenario, waves.as_ref().is_some_and(|waves| !waves.pins_only), model)?;
        scenario.rtl_answers = rtl.as_ref().is_some_and(|rtl| rtl.may_answer_otherwise(&scenario));
        Ok(Self {
            isa,
            rtl,
            dac_out: options.dac_out.clone(),
            // With no model to agree with, the picture is what shows that an encoder works.
            picture: options.picture.clone().or(shows_picture.then(|| folder.join("picture.png"))),
            report: report_path(options, Some(&scenario)),
            waves,
            baseline,
            is_against_old: options.against.is_some(),
            skips_unchecked: options.skip_unchecked,
            lists_figures: options.measure,
            explains: !(options.no_dump || options.quick_build || options.coverage.is_some()),
            repeat: options.repeat(scenario.seed),
            folder,
            scenario,
        })
    }
}

impl BaselineConfig {
    fn new(options: &RunOptions, scenario: &Scenario) -> Result<Option<Self>> {
        let of_design = scenario.dut.as_ref().and_then(|dut| dut.baseline.clone()).filter(|_| !options.no_baseline);
        match options.baseline.clone().or(of_design) {
            Some(path) => {
                let name = record_name(options, scenario);
                let is_asked_for = !options.skip_unchecked || options.baseline.is_some() || options.accept;
                let applies = is_asked_for || baseline::read(&path)?.iter().any(|record| record.name == name);
                Ok(applies.then_some(Self { path, name, accepts: options.accept }))
            }
            None if options.accept => {
                Err(Place::Option("--accept")
                    .error("name the file with --baseline, or with `baseline` in the DUT file"))
            }
            None => Ok(None),
        }
    }
}

/// What tells one run of a design from another. It has no folder in it, so it is the same on every machine. `regress`
/// reads these names, to repeat the runs.
pub(crate) fn record_name(options: &RunOptions, scenario: &Scenario) -> String {
    let file = |path: &PathBuf| path.file_name().unwrap_or_default().to_string_lossy().into_owned();
    let input = if let Input::File(path) = &scenario.input { file(path) } else { scenario.input.to_string() };
    let plural = if scenario.frames == 1 { "" } else { "s" };
    let mut parts = vec![scenario.name.clone(), input, format!("{} frame{plural}", scenario.frames)];
    // Of the stimulus, only noise depends on the seed.
    parts.extend((scenario.input == Input::Pattern(Pattern::Noise)).then(|| format!("seed {}", scenario.seed)));
    parts.extend(options.steps.map(|steps| format!("{steps} steps")));
    let words = [&options.chip, &options.mode, &options.modeline].into_iter().flatten().chain(&options.set).cloned();
    let files = [&options.i2c, &options.teletext, &options.stimulus].into_iter().flatten().chain(&options.captions);
    let more = words.chain(files.map(file));
    parts.extend(more.filter(|part| !scenario.name.split('-').any(|word| word == part)));
    printable(&parts.join(", "))
}

impl RtlConfig {
    pub(super) fn new(
        options: &RunOptions,
        scenario: &Scenario,
        wants_internals: bool,
        model: Option<NewModel>,
    ) -> Result<Option<Self>> {
        if options.model_only {
            return match options.rtl.is_some() || options.dut.is_some() {
                false if model.is_some() => Err(Place::Option("--model-only").error("a model of your own needs RTL")),
                true => {
                    Err(Place::Option("--model-only").error("this runs no RTL, so it cannot go with --rtl or --dut"))
                }
                false => Ok(None),
            };
        }
        let design = match &scenario.dut {
            Some(dut) => Design::of_dut(dut, options.rtl.as_deref())?,
            None if scenario.target.block().is_some() => {
                Design::Block(BlockDesign::new(&scenario.target, options.rtl.as_deref(), options.top.as_deref())?)
            }
            None => Design::of_chip(scenario.chip()?, options.rtl.as_deref())?,
        };
        let other_side = match (&options.against, model) {
            (Some(_), Some(_)) => {
                return Err(Place::Option("--against").error("give an old version or a model, not both"));
            }
            (Some(against), None) => {
                let (mut old, _checkout) = old_version::load(against, scenario, options.overrides())?;
                old.rtl_answers = true;
                let alone = RunOptions { against: None, library: None, coverage: None, ..options.clone() };
                let config = Self::new(&alone, &old, wants_internals, None)?
                    .map(|old| Box::new(Self { is_judged: false, ..old }));
                config.map(|config| OtherSide::Old { config, scenario: Box::new(old), _checkout })
            }
            (None, model) => model.map(OtherSide::Model),
        };
        // A DUT file's latencies and masks are those against a model.
        let mut rules = if options.against.is_some() { CompareRules::default() } else { design.rules() };
        // Our model has no value for them.
        rules.masked |= if other_side.is_none() { scenario.target.added_outputs() } else { 0 };
        let stated = scenario.dut.as_ref().and_then(|dut| PowerUp::from_str(dut.power_up?, false).ok());
        let RunOptions { latency, mask, mask_after_write, .. } = options;
        Ok(Some(Self {
            rules: rules.with_options(&scenario.target, latency, mask, *mask_after_write)?,
            profile: match (&options.coverage, options.quick_build) {
                (Some(_), _) => BuildProfile::Coverage,
                (None, true) => BuildProfile::Quick,
                (None, false) if wants_internals => BuildProfile::Traced,
                (None, false) => BuildProfile::Untraced,
            },
            plusargs: design.plusargs(&options.plusarg)?,
            is_judged: !options.quick_build && !matches!(design, Design::BuiltIn(_) | Design::Block(_)),
            checks_reset: options.quick_build || !matches!(design, Design::BuiltIn(_) | Design::Block(_)),
            design,
            library: options.library.clone(),
            elaborated: OnceCell::new(),
            coverage: options.coverage.clone(),
            // Two designs do not get the same random state from one seed.
            power_up: options.power_up.or(stated).or(options.against.as_ref().map(|_| PowerUp::Zeros)),
            other_side,
            hang_timeout: Duration::from_secs(options.hang_timeout.unwrap_or(5).max(1).into()),
        }))
    }

    /// Whether it can answer on the bus otherwise than our model does, and that is no mismatch.
    fn may_answer_otherwise(&self, scenario: &Scenario) -> bool {
        let loose = self.rules.latencies.iter().fold(self.rules.masked, |bits, latency| bits | latency.bits);
        scenario.target.chip().is_some() && (self.other_side.is_some() || loose & scenario.target.bus_lines().pull != 0)
    }

    /// Builds the design, or takes it from the cache.
    pub(super) fn build(&self, seed: u64) -> Result<Rtl> {
        let (library, rules) = match (&self.library, &self.design) {
            (Some(library), Design::BuiltIn(_) | Design::Edited(..)) => (library.clone(), self.rules.clone()),
            (library, _) => {
                let elaborated = self.elaborated()?;
                (library.clone().map_or_else(|| elaborated.build(self.profile), Ok)?, elaborated.rules.clone())
            }
        };
        let settings = Settings {
            library: std::path::absolute(&library).map_err(Error::reading(&library))?,
            folder: self.design.folder().to_owned(),
            coverage: self.coverage.clone(),
            power_up: self.power_up.unwrap_or(PowerUp::Random) as i32,
            seed,
            reset_steps: self.design.target().reset_steps(),
            hang_timeout: self.hang_timeout,
            echo: true,
            whole_run: true,
            plusargs: self.plusargs.clone(),
            opened: Opened::default(),
        };
        let (rules, reference) = match &self.other_side {
            Some(OtherSide::Old { config, scenario, .. }) => {
                let old = config.build(seed)?;
                let settings = Settings { power_up: settings.power_up, ..old.settings };
                let old = Reference::Old(Arc::new(OldVersion { scenario: (**scenario).clone(), settings }));
                // A pin that has lost its port has changed, and a two-way port is the same kind of thing in both.
                (CompareRules { unconnected: rules.unconnected, ..self.rules.clone() }, Some(old))
            }
            Some(OtherSide::Model(model)) => (rules, Some(Reference::Model(Arc::clone(model)))),
            None => (rules, None),
        };
        Ok(Rtl { settings, rules, reference })
    }

    /// `rtl` in a build whose internal signals can be dumped.
    pub(super) fn traced(&self, rtl: &Rtl) -> Result<Rtl> {
        let mut traced = rtl.quiet();
        if self.profile == BuildProfile::Untraced {
            traced.settings.library = self.elaborated()?.build(BuildProfile::Traced)?;
            if let (Some(OtherSide::Old { config, scenario, .. }), Some(Reference::Old(old))) =
                (&self.other_side, &mut traced.reference)
            {
                let library = config.elaborated()?.build(BuildProfile::Traced)?;
                let settings = Settings { library, ..old.settings.clone() };
                *old = Arc::new(OldVersion { scenario: (**scenario).clone(), settings });
            }
        }
        Ok(traced)
    }

    /// The files that were read, if it is a user's copy of a block.
    pub(super) fn block_files(&self) -> Result<Vec<String>> {
        let is_copy = matches!(&self.design, Design::Block(block) if block.copy.is_some());
        let files = if is_copy { self.elaborated()?.files() } else { &[] };
        Ok(files.iter().map(|path| path.to_string_lossy().into_owned()).collect())
    }

    fn elaborated(&self) -> Result<&Elaborated> {
        self.elaborated.get_or_try_init(|| match self.is_judged {
            true => self.design.elaborate(self.rules.clone()),
            false => self.design.elaborate_with(self.rules.clone(), PixelsFrom::Source),
        })
    }
}
