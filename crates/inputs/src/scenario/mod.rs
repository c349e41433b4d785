//! A scenario: the chip, its set-up and what it is fed. It comes from a file, from options, or from both.

mod captures;
mod overrides;
mod pin_dump;
mod setup;

use std::path::{Path, PathBuf};
use std::sync::Arc;

use tvcosim_base::error::{Place, Result};
use tvcosim_base::steps::RESET_STEPS;
use tvcosim_base::table::{self, Entry, Table};
use tvcosim_base::text;
use tvcosim_model::internal::{CHIPS, Chip};

pub use self::overrides::ScenarioOverrides;
use self::overrides::named;
pub use self::pin_dump::PinDump;
pub use self::setup::{Event, MAX_FRAMES, Setup};
use crate::conformance::{Conformance, MEASURED_FRAMES};
use crate::dut::Dut;
use crate::library::Library;
use crate::lookup;
use crate::media::{Input, Media};
use crate::target::Target;

const FORMAT: u64 = 1;
const LIMIT_MIB: u64 = 1;
/// The fewest that hold a whole frame of a design's own, wherever its raster begins.
const ENCODER_FRAMES: u32 = 2;
const KEYS: &[&str] = &[
    "format",
    "name",
    "about",
    "chip",
    "mode",
    "i2c",
    "script",
    "set",
    "pins",
    "i2c_khz",
    "board",
    "input",
    "captions",
    "teletext",
    "frames",
    "seed",
    "at",
    "modeline",
    "ppm",
    "measure",
    "profile",
    "limits",
    "waiver",
    "address",
    "bus_timing",
    "bus_unchecked",
    "bus_signals",
    "steps",
    "stimulus",
    "stimulus_pins",
    "stimulus_start",
];

#[derive(Clone, Debug)]
pub struct Scenario {
    pub name: String,
    pub target: Arc<Target>,
    pub dut: Option<Arc<Dut>>,
    pub setup: Setup,
    pub input: Input,
    /// For the first field, and for the second.
    pub captions: Vec<PathBuf>,
    pub teletext: Option<PathBuf>,
    pub frames: u32,
    /// The run ends after so many, even within the set-up.
    pub steps: u64,
    pub seed: u64,
    pub conformance: Conformance,
    /// Whether reads and acknowledges are checked against the RTL's, so that a wrong one of the model's ends nothing.
    pub rtl_answers: bool,
    /// Holds the files of a built-in scenario.
    _library: Option<Arc<Library>>,
}

impl Scenario {
    /// Reads the file that `options` name, if any, and lets the options override it.
    pub fn load(options: &ScenarioOverrides) -> Result<Self> {
        let (library, built_in) =
            options.scenario.as_deref().map(Library::standing_in_for).transpose()?.flatten().unzip();
        let file = built_in.as_deref().or(options.scenario.as_deref()).map(read_file).transpose()?.unwrap_or_default();
        let dut = options.dut.as_deref().map(Dut::read).transpose()?.map(Arc::new);
        let part = named(&options.chip, "--chip", &file, "chip")?;
        let chip = part.as_ref().map(|(name, place)| lookup::chip(name, place)).transpose()?;
        let block = options.block.as_ref().map(|name| lookup::block(name, &Place::Option("--block"))).transpose()?;
        let target = match (&dut, block) {
            (Some(dut), _) => chip.map_or(Ok(()), |chip| dut.check_chip(chip)).map(|()| Arc::clone(&dut.target))?,
            (None, Some(block)) => Arc::new(Target::of_block(block, &options.param, &Place::Option("--param"))?),
            (None, None) => Arc::new(Target::of_chip(chip.unwrap_or(CHIPS[0]))),
        };
        let setup = match (target.chip(), &dut) {
            (None, Some(dut)) => Setup::of_encoder(dut, options, &file)?,
            (None, None) => Setup::default(),
            (chip, _) => {
                let part = part.map(|(name, _)| name);
                Setup::of_chip((&target, chip.unwrap_or(CHIPS[0])), part.as_deref(), options, &file)?
            }
        };
        let input = match (&options.input, file.get("input")) {
            (Some(text), _) => Input::parse(text, Path::new(""), &Place::Option("--input"))?,
            (None, Some(entry)) => Input::parse(&entry.text()?.replace('\\', "/"), entry.folder(), &entry.place())?,
            (None, None) => Input::default(),
        };
        let captions = match &options.captions[..] {
            [] => file.read("captions", |entry| entry.items().iter().map(Entry::file).collect())?.unwrap_or_default(),
            paths => paths.to_vec(),
        };
        let own = Conformance::read(&file, options.measure, options.profile)?;
        let design = dut.as_ref().filter(|_| own.required || !options.no_measure);
        let conformance = design.iter().fold(own, |own, dut| own.and(&dut.conformance)).with(&setup.deviations);
        let frames = frames(options, &file, conformance.required, &target)?;
        let name = file.read("name", Entry::text)?;
        let whole_run = target.block().map_or(u64::MAX, |block| block.steps());
        Ok(Self {
            name: name.map_or_else(|| default_name(options, &target, &setup.mode), str::to_owned),
            target,
            dut,
            setup,
            input,
            captions,
            teletext: options.teletext.clone().or(file.read("teletext", Entry::file)?),
            frames,
            steps: steps(options, &file)?.unwrap_or(whole_run),
            _library: library.map(Arc::new),
            conformance,
            rtl_answers: false,
            seed: options.seed.or(file.read("seed", |entry| entry.integer(0..=u64::MAX))?).unwrap_or(1),
        })
    }

    /// For what needs a golden model.
    pub fn chip(&self) -> Result<&'static Chip> {
        self.target.chip().ok_or_else(|| Place::Nowhere.error(format!("{} is none of our chips", self.target.name)))
    }

    /// The pictures and data, from their beginning.
    pub fn open_media(&self) -> Result<Media> {
        Media::open(&self.input, &self.captions, self.teletext.as_deref(), self.seed)
    }
}

fn read_file(path: &Path) -> Result<Table> {
    let extension = path.extension().unwrap_or_default().to_string_lossy().to_lowercase();
    for (flag, extensions) in [("--i2c", &["i2c"][..]), ("--input", &["png", "jpg", "jpeg", "y4m"])] {
        if extensions.contains(&extension.as_str()) {
            return Err(Place::file(path).error(format!("this is not a scenario (.toml); put {flag} before it")));
        }
    }
    let root = table::parse(&text::read(path, LIMIT_MIB)?, path)?;
    root.check_format("scenarios", FORMAT)?;
    if root.pairs()?.is_empty() {
        return Err(Place::file(path).error("the scenario is empty"));
    }
    root.table(KEYS)
}

fn frames(options: &ScenarioOverrides, file: &Table, measured: bool, target: &Target) -> Result<u32> {
    let (frames, place) = match (options.frames, file.get("frames")) {
        (Some(frames), _) => (frames, Place::Option("--frames")),
        (None, Some(entry)) => (entry.integer(1..=MAX_FRAMES)?, entry.place()),
        (None, None) if target.block().is_some() => return Ok(1),
        (None, None) => return Ok(if measured { MEASURED_FRAMES } else { 2 }),
    };
    if !(1..=MAX_FRAMES).contains(&frames) {
        Err(place.error(format!("a run has 1 to {MAX_FRAMES} frames, not {frames}")))
    } else if target.encoder().is_some() {
        Ok(frames.max(ENCODER_FRAMES))
    } else if measured && frames < MEASURED_FRAMES {
        Err(place
            .error(format!("measuring takes nine fields, so it needs {MEASURED_FRAMES} frames or more, not {frames}")))
    } else {
        Ok(frames)
    }
}

fn steps(options: &ScenarioOverrides, file: &Table) -> Result<Option<u64>> {
    match options.steps {
        Some(..=RESET_STEPS) => Err(Place::Option("--steps").error(format!("reset alone takes {RESET_STEPS} steps"))),
        Some(steps) => Ok(Some(steps)),
        None => file.read("steps", |entry| entry.integer(RESET_STEPS + 1..=u64::MAX)),
    }
}

fn default_name(options: &ScenarioOverrides, target: &Target, mode: &Option<String>) -> String {
    let stem = |path: &Option<PathBuf>| Some(path.as_ref()?.file_stem()?.to_string_lossy().into_owned());
    let setup = stem(&options.i2c).or(mode.clone()).map_or(String::new(), |setup| format!("-{setup}"));
    stem(&options.scenario).unwrap_or_else(|| format!("{}{setup}", target.name))
}
