//! `tvcosim vectors generate`.

use std::fs;
use std::io::{self, Write};
use std::path::{Path, PathBuf};

use indicatif::HumanCount;
use serde_json::json;
use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::output::Scratch;
use tvcosim_base::text;
use tvcosim_engine::vectors::{Generated, Generation, SHORT};
use tvcosim_inputs::dut::Dut;
use tvcosim_inputs::library::Library;
use tvcosim_inputs::rules::{CompareRules, MAX_CLOCKS};
use tvcosim_inputs::scenario::{Scenario, ScenarioOverrides};

use super::{Answer, chips, shown};
use crate::regress::generate::compact;
use crate::run::{self, NOT_FOR_A_BLOCK, PowerUp, RunOptions};

/// The most bytes that a step takes in the hex files, and in the binary ones.
const STEP_BYTES: [u64; 2] = [34, 16];
/// Chosen: Icarus replays so many in about a second.
const BLOCK_STEPS: u64 = 30_000;

#[derive(clap::Args)]
pub(super) struct Args {
    /// A scenario file, which options override; or a folder of CHIP/NAME.toml, for all of those
    #[arg(value_name = "SCENARIO.toml|DIR")]
    scenario: Option<PathBuf>,
    /// Every scenario in vectors/, or that the program carries; with --chip, only that chip's
    #[arg(long, conflicts_with = "scenario")]
    all: bool,
    /// The short set, for slow simulators: of --chip, or else of each chip
    #[arg(long, conflicts_with_all = ["scenario", "all"])]
    short: bool,
    /// Likewise the compact set, which is longer: the chip's functions, every register and the bus's corners
    #[arg(long, conflicts_with_all = ["scenario", "all", "short", "block", "param", "dut"])]
    compact: bool,

    /// The chip; `tvcosim list` names them (default: vp5313)
    #[arg(long, help_heading = "Set-up")]
    chip: Option<String>,
    /// One block alone, under random and corner values
    #[arg(long, conflicts_with_all = NOT_FOR_A_BLOCK, conflicts_with_all = ["all", "short", "power_up"], help_heading = "Set-up")]
    block: Option<String>,
    /// A parameter of the block; may repeat
    #[arg(long, value_name = "NAME=VALUE", requires = "block", conflicts_with_all = NOT_FOR_A_BLOCK, conflicts_with_all = ["all", "short"], help_heading = "Set-up")]
    param: Vec<String>,
    /// A named mode
    #[arg(long, help_heading = "Set-up")]
    mode: Option<String>,
    /// A register script or bus capture, sent after the mode's writes
    #[arg(long, value_name = "FILE", help_heading = "Set-up")]
    i2c: Option<PathBuf>,
    /// The chip's address in a bus capture
    #[arg(long, value_name = "ADDR", help_heading = "Set-up")]
    address: Option<String>,
    /// Keep a bus capture's idle gaps
    #[arg(long, help_heading = "Set-up")]
    bus_timing: bool,
    /// The source's timing: "MHZ HD HSS HSE HT VD VSS VSE VT"
    #[arg(long, help_heading = "Set-up")]
    modeline: Option<String>,
    /// Set a register field, last of all; may repeat
    #[arg(long, value_name = "FIELD=VALUE", help_heading = "Set-up")]
    set: Vec<String>,

    /// A picture or video file, or a pattern (default: bars75)
    #[arg(long, value_name = "SRC", help_heading = "Stimulus")]
    input: Option<String>,
    /// Closed captions; a second file goes to the second field
    #[arg(long, value_name = "FILE.scc", help_heading = "Stimulus")]
    captions: Vec<PathBuf>,
    /// Teletext packets
    #[arg(long, value_name = "FILE.t42", help_heading = "Stimulus")]
    teletext: Option<PathBuf>,
    /// A dump of pixel and sync pins, in place of --input
    #[arg(long, value_name = "DUMP", help_heading = "Stimulus")]
    stimulus: Option<PathBuf>,
    /// The dump's signal for a pin or the clock; may repeat
    #[arg(long, value_name = "PIN=SIGNAL", help_heading = "Stimulus")]
    stimulus_pin: Vec<String>,
    /// When the dump begins to play (default: reset)
    #[arg(long, value_name = "reset|capture", help_heading = "Stimulus")]
    stimulus_start: Option<String>,
    /// TV frames after set-up and lock (default: 2, or 5 for a design that is measured)
    #[arg(long, value_name = "N", help_heading = "Stimulus")]
    frames: Option<u32>,
    /// End after this many cycles, if the frames last longer
    #[arg(long, value_name = "N", value_parser = run::number, help_heading = "Stimulus")]
    steps: Option<u64>,
    /// The seed of every random choice (default: 1)
    #[arg(long, value_name = "S", value_parser = run::number, help_heading = "Stimulus")]
    seed: Option<u64>,

    /// Record your own encoder, as a DUT file describes it; this needs Verilator
    #[arg(long, value_name = "FILE.toml", conflicts_with_all = ["all", "short"], help_heading = "Design")]
    dut: Option<PathBuf>,
    /// Its state before reset (default: as the DUT file says, or else its outputs must not depend on that)
    #[arg(long, value_name = "STATE", ignore_case = true, requires = "dut", help_heading = "Design")]
    power_up: Option<PowerUp>,

    /// The folder to write, or for several scenarios DIR/CHIP/NAME (default: out/vectors)
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    out: Option<PathBuf>,
    /// Also write the words as raw binary: 8 bytes each, lowest first
    #[arg(long, help_heading = "Output")]
    binary: bool,
    /// Also write the values of each of the chip's pipeline stages, as stage_NAME.hex
    #[arg(long, conflicts_with_all = ["dut", "block"], help_heading = "Output")]
    stages: bool,
    /// By how many clocks your design's pins are late, or early if negative: N for the DACs, or PIN=N; may repeat
    #[arg(long, value_name = "[PIN=]N", allow_negative_numbers = true, help_heading = "Output")]
    latency: Vec<String>,
    /// An output pin that does not count; may repeat
    #[arg(long, value_name = "PIN", value_delimiter = ',', help_heading = "Output")]
    mask: Vec<String>,
    /// Only SDA counts for this many clocks after each register write
    #[arg(long, value_name = "CLOCKS", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_CLOCKS)), help_heading = "Output")]
    mask_after_write: Option<u32>,
    /// Replace files that have been edited
    #[arg(long, help_heading = "Output")]
    force: bool,
}

impl Args {
    fn load(&self, scenario: Option<PathBuf>) -> Result<Scenario> {
        Scenario::load(&ScenarioOverrides {
            scenario,
            chip: self.chip.clone(),
            block: self.block.clone(),
            param: self.param.clone(),
            mode: self.mode.clone(),
            i2c: self.i2c.clone(),
            address: self.address.clone(),
            bus_timing: self.bus_timing,
            modeline: self.modeline.clone(),
            set: self.set.clone(),
            input: self.input.clone(),
            captions: self.captions.clone(),
            teletext: self.teletext.clone(),
            stimulus: self.stimulus.clone(),
            stimulus_pin: self.stimulus_pin.clone(),
            stimulus_start: self.stimulus_start.clone(),
            frames: self.frames,
            steps: self.steps.or(self.block.as_ref().map(|_| BLOCK_STEPS)),
            seed: self.seed,
            dut: self.dut.clone(),
            ..ScenarioOverrides::default()
        })
    }

    /// Writes the compact sets that are wanted as a library in a scratch folder.
    fn compact_sets(&self) -> Result<Scratch> {
        let scratch = Scratch::inside(&std::env::temp_dir())?;
        for chip in chips(self.chip.as_deref())? {
            let (folder, text) = (scratch.path().join(chip.name), compact(chip)?);
            let path = folder.join("compact.toml");
            fs::create_dir(folder).and_then(|()| fs::write(&path, text)).map_err(Error::writing(&path))?;
        }
        Ok(scratch)
    }

    /// The library whose scenarios are wanted, if it is not just one scenario.
    fn library(&self, generated: Option<&Path>) -> Result<Option<Library>> {
        match generated.or(self.scenario.as_deref()).filter(|path| path.is_dir()) {
            Some(folder) => Library::open(Some(folder)).map(Some),
            None if self.short => Library::open(None).map(Some),
            None => self.all.then(Library::nearest).transpose(),
        }
    }

    /// Each scenario of `library` that is wanted, and its folder.
    fn jobs(&self, library: &Library, out: &Path) -> Result<Vec<(Scenario, PathBuf)>> {
        let mut jobs = Vec::new();
        let names = match &self.dut {
            Some(path) => vec![Dut::read(path)?.target.name.clone()],
            None => chips(self.chip.as_deref())?.iter().map(|chip| chip.name.to_owned()).collect(),
        };
        for name in &names {
            for path in library.scenarios(name)?.into_iter().filter(|path| !self.short || path.ends_with(SHORT)) {
                let folder = match (self.short || self.compact) && self.chip.is_some() {
                    true => out.to_owned(),
                    false => out.join(name).join(path.file_stem().unwrap_or_default()),
                };
                jobs.push((self.load(Some(path))?, folder));
            }
        }
        let place = self.scenario.as_deref().map_or(Place::Nowhere, Place::file);
        if jobs.is_empty() { Err(place.error("there are no scenarios, as CHIP/NAME.toml")) } else { Ok(jobs) }
    }
}

pub(super) fn execute(args: &Args) -> Result<Answer> {
    let out = args.out.clone().unwrap_or_else(|| "out/vectors".into());
    let generated = args.compact.then(|| args.compact_sets()).transpose()?;
    let library = args.library(generated.as_ref().map(Scratch::path))?;
    let jobs = match &library {
        Some(library) => args.jobs(library, &out)?,
        None => vec![(args.load(args.scenario.clone())?, out)],
    };
    let (mut generations, mut bytes) = (Vec::new(), 0.0);
    for (scenario, _) in &jobs {
        let rules =
            CompareRules::default().with_options(&scenario.target, &args.latency, &args.mask, args.mask_after_write)?;
        if rules.find_latency {
            let cause = "with no design to try, vectors need a number of clocks; `vectors check --dump` takes `auto`";
            return Err(Place::Option("--latency").error(cause));
        }
        if scenario.dut.is_some() && !rules.latencies.is_empty() {
            return Err(Place::Option("--latency").error("a design's own vectors have its latency already"));
        }
        generations.push(Generation { rules, binary: args.binary, stages: args.stages, force: args.force });
        let stages = scenario.target.taps().iter().filter(|_| args.stages);
        let sizes = stages.map(|tap| [u64::from(tap.width).div_ceil(4) + 1, 8]).chain([STEP_BYTES]);
        let step_bytes: u64 = sizes.map(|[hex, binary]| hex + u64::from(args.binary) * binary).sum();
        bytes += run::planned_steps(scenario)? as f64 * step_bytes as f64;
    }
    let gigabytes = bytes / 1e9;
    if gigabytes > 1.0 {
        let _ = writeln!(
            io::stderr(),
            "warning: these vectors take up to {gigabytes:.1} GB; --short or --steps makes them smaller"
        );
    }
    let Args { power_up, mask_after_write, .. } = *args;
    let options = RunOptions { power_up, mask: args.mask.clone(), mask_after_write, ..RunOptions::default() };
    let written = jobs.iter().zip(generations).map(|((scenario, folder), generation)| match scenario.dut {
        Some(_) => run::vectors::record(&options, scenario, None, generation, folder),
        None => generation.write(scenario, folder),
    });
    let written = written.collect::<Result<Vec<_>>>()?;
    let line = |Generated { chip, scenario, steps, digest, folder }: &Generated| {
        let (scenario, folder) = (text::printable(scenario), shown(Path::new(folder)));
        format!("wrote {folder}: {chip}, {scenario}, {} cycles, digest {digest}\n", HumanCount(*steps))
    };
    let mut text: String = written.iter().map(line).collect();
    let dut = jobs[0].0.dut.as_ref();
    text.extend(dut.map(|_| "the expected outputs are the RTL's own, so a replay shows a change, not a fault\n"));
    let plusargs = dut.iter().flat_map(|dut| &dut.plusargs).filter_map(|plusarg| shlex::try_quote(plusarg).ok());
    let plusargs: String = plusargs.map(|plusarg| format!(" {plusarg}")).collect();
    text += &format!("to replay, in that folder: iverilog -g2012 -f files.f && vvp a.out{plusargs}\n");
    Ok(Answer { passed: true, text, json: json!({"vectors": written}) })
}
