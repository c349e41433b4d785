//! What a run is asked to do.

use std::path::PathBuf;

use tvcosim_base::text;
use tvcosim_inputs::rules::MAX_CLOCKS;
use tvcosim_inputs::scenario::ScenarioOverrides;
use tvcosim_signal::receiver::profile::Profile;

/// What the RTL's registers and memories hold before reset.
#[derive(Clone, Copy, Debug, PartialEq, Eq, clap::ValueEnum)]
#[non_exhaustive]
pub enum PowerUp {
    Zeros = 0,
    Ones = 1,
    Random = 2,
}

impl PowerUp {
    pub(crate) fn name(self) -> &'static str {
        match self {
            Self::Zeros => "zeros",
            Self::Ones => "ones",
            Self::Random => "random",
        }
    }
}

/// The options of both `run` and `vectors generate` that are about a whole encoder.
pub(crate) const NOT_FOR_A_BLOCK: [&str; 17] = [
    "scenario",
    "chip",
    "mode",
    "i2c",
    "address",
    "bus_timing",
    "modeline",
    "set",
    "input",
    "captions",
    "teletext",
    "stimulus",
    "stimulus_pin",
    "stimulus_start",
    "frames",
    "dut",
    "mask_after_write",
];

/// The options of `tvcosim run`. Start from `RunOptions::default()`.
#[derive(Clone, Debug, Default, clap::Args)]
#[non_exhaustive]
pub struct RunOptions {
    /// A scenario file; options override it
    #[arg(value_name = "SCENARIO.toml")]
    pub scenario: Option<PathBuf>,

    /// The chip; `tvcosim list` names them (default: vp5313)
    #[arg(long, help_heading = "Set-up")]
    pub chip: Option<String>,
    /// Run one block alone, under random and corner values; `tvcosim list` names them
    #[arg(long, conflicts_with_all = NOT_FOR_A_BLOCK, help_heading = "Set-up")]
    #[arg(conflicts_with_all = ["bus_unchecked", "bus_signals", "against", "measure", "no_measure", "profile"])]
    #[arg(conflicts_with_all = ["baseline", "accept", "no_baseline", "dac_out", "picture", "report"])]
    pub(crate) block: Option<String>,
    /// A parameter of the block; may repeat (default: each set that `tvcosim list BLOCK` shows, in turn)
    #[arg(long, value_name = "NAME=VALUE", requires = "block", conflicts_with_all = NOT_FOR_A_BLOCK, help_heading = "Set-up")]
    pub(crate) param: Vec<String>,
    /// A named mode; `tvcosim list CHIP` names them (default: the first, unless there is a script)
    #[arg(long, help_heading = "Set-up")]
    pub mode: Option<String>,
    /// A register script or a bus capture, sent after the mode's writes
    #[arg(long, value_name = "FILE", help_heading = "Set-up")]
    pub i2c: Option<PathBuf>,
    /// The chip's address in a bus capture that holds other devices' traffic too
    #[arg(long, value_name = "ADDR", help_heading = "Set-up")]
    pub address: Option<String>,
    /// Keep a bus capture's idle gaps, which are otherwise shortened
    #[arg(long, help_heading = "Set-up")]
    pub bus_timing: bool,
    /// Do not check a bus capture's acknowledges and reads, and take the whole bytes of a broken transfer
    #[arg(long, help_heading = "Set-up")]
    pub bus_unchecked: bool,
    /// The bus in a dump, if it cannot be found
    #[arg(long, value_name = "SCL,SDA", help_heading = "Set-up")]
    pub bus_signals: Option<String>,
    /// The source's timing, where the registers don't give it: "MHZ HD HSS HSE HT VD VSS VSE VT"
    #[arg(long, help_heading = "Set-up")]
    pub modeline: Option<String>,
    /// Set a register field by its datasheet name, last of all; may repeat
    #[arg(long, value_name = "FIELD=VALUE", help_heading = "Set-up")]
    pub set: Vec<String>,

    /// A picture or video file, or one of bars75 (default), bars100, ramp, multiburst, zoneplate, testcard, stripes, noise
    #[arg(long, value_name = "SRC", help_heading = "Stimulus")]
    pub input: Option<String>,
    /// Closed captions; a second file goes to the second field
    #[arg(long, value_name = "FILE.scc", help_heading = "Stimulus")]
    pub captions: Vec<PathBuf>,
    /// Teletext packets
    #[arg(long, value_name = "FILE.t42", help_heading = "Stimulus")]
    pub teletext: Option<PathBuf>,
    /// A dump of pixel and sync pins (.vcd, .fst or .csv), in place of --input
    #[arg(long, value_name = "DUMP", help_heading = "Stimulus")]
    pub stimulus: Option<PathBuf>,
    /// The dump's signal for a pin or the clock, where it does not have the pin's name; may repeat
    #[arg(long, value_name = "PIN=SIGNAL", help_heading = "Stimulus")]
    pub stimulus_pin: Vec<String>,
    /// When the dump begins to play: at the end of reset (default), or with the capture
    #[arg(long, value_name = "reset|capture", help_heading = "Stimulus")]
    pub stimulus_start: Option<String>,
    /// TV frames to run after set-up and lock (default: 2, or 5 to measure)
    #[arg(long, value_name = "N", help_heading = "Stimulus")]
    pub frames: Option<u32>,
    /// End after this many cycles, if the frames last longer
    #[arg(long, value_name = "N", value_parser = number, help_heading = "Stimulus")]
    pub steps: Option<u64>,
    /// The seed of every random choice (default: 1)
    #[arg(long, value_name = "S", value_parser = number, help_heading = "Stimulus")]
    pub seed: Option<u64>,

    /// Run the golden model alone; needs no Verilator
    #[arg(long, conflicts_with_all = ["rtl", "dut", "latency", "mask", "mask_after_write", "power_up"], help_heading = "Design")]
    pub model_only: bool,
    /// An edited copy of the RTL, from `tvcosim rtl export DIR`; for a block, also a source or a file list
    #[arg(long, value_name = "DIR", help_heading = "Design")]
    pub rtl: Option<PathBuf>,
    /// The block's module in --rtl, if it has another name
    #[arg(long, value_name = "MODULE", requires = "block", requires = "rtl", conflicts_with_all = NOT_FOR_A_BLOCK, help_heading = "Design")]
    pub(crate) top: Option<String>,
    /// Anybody's RTL, as a DUT file describes it
    #[arg(long, value_name = "FILE.toml", conflicts_with = "rtl", help_heading = "Design")]
    pub dut: Option<PathBuf>,
    /// An old version to run in step with --dut and compare: its DUT file, its folder, or a git revision
    #[arg(long, value_name = "OLD.toml|DIR|REVISION", requires = "dut", help_heading = "Design")]
    pub against: Option<String>,
    /// By how many clocks the RTL's pins are late: N for the DACs, PIN=N, or auto to find out; may repeat
    #[arg(long, value_name = "[PIN=]N|auto", allow_negative_numbers = true, help_heading = "Design")]
    pub latency: Vec<String>,
    /// An output pin to leave out of the comparison; may repeat
    #[arg(long, value_name = "PIN", help_heading = "Design")]
    pub mask: Vec<String>,
    /// Compare only SDA for this many clocks after each register write
    #[arg(long, value_name = "CLOCKS", value_parser = clap::value_parser!(u32).range(..=i64::from(MAX_CLOCKS)), help_heading = "Design")]
    pub mask_after_write: Option<u32>,
    /// The RTL's state before reset (default: as the DUT file says, or else random and then a short check from zeros and from ones)
    #[arg(long, value_name = "STATE", ignore_case = true, help_heading = "Design")]
    pub power_up: Option<PowerUp>,
    /// How long one clock edge may take before the RTL counts as hung (default: 5)
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Design")]
    pub hang_timeout: Option<u32>,
    /// An argument for the design's $test$plusargs and $value$plusargs; may repeat
    #[arg(long, value_name = "+NAME[=VALUE]", conflicts_with = "model_only", help_heading = "Design")]
    pub plusarg: Vec<String>,
    /// Also fail if the last five frames are outside their television standard, and print every figure
    #[arg(long, help_heading = "Design")]
    pub measure: bool,
    /// Measure only if the scenario asks for it, whatever the DUT file says
    #[arg(long, conflicts_with_all = ["measure", "profile"], help_heading = "Design")]
    pub no_measure: bool,
    /// Measure, and judge by these limits (default: broadcast)
    #[arg(long, ignore_case = true, help_heading = "Design")]
    pub profile: Option<Profile>,
    /// Also fail unless the outputs are as this file records them (default: the DUT file's `baseline`)
    #[arg(long, value_name = "FILE", help_heading = "Design")]
    pub baseline: Option<PathBuf>,
    /// Record the outputs in the baseline, in place of what it has for this run
    #[arg(long, help_heading = "Design")]
    pub accept: bool,
    /// Leave out the DUT file's baseline
    #[arg(long, conflicts_with_all = ["baseline", "accept"], help_heading = "Design")]
    pub no_baseline: bool,
    /// Pass over the DUT file's limits that this input cannot measure, and the DUT file's baseline if that has no record of this run
    #[arg(long, requires = "dut", help_heading = "Design")]
    pub(crate) skip_unchecked: bool,

    /// Write the DAC codes: 16-bit PCM, a channel for each DAC
    #[arg(long, value_name = "FILE.wav", help_heading = "Output")]
    pub dac_out: Option<PathBuf>,
    /// Write the receiver's picture of the last frame
    #[arg(long, value_name = "FILE.png", help_heading = "Output")]
    pub picture: Option<PathBuf>,
    /// Write an HTML page with the pictures, waveforms and figures (default: report.html in --out)
    #[arg(long, value_name = "FILE.html", help_heading = "Output")]
    pub report: Option<Option<PathBuf>>,
    /// Write a waveform dump; a failing run leaves one without being asked
    #[arg(long, value_name = "FILE.vcd|.fst", help_heading = "Output")]
    pub waves: Option<PathBuf>,
    /// What to dump, from A up to but not including B: steps, or fields and lines as in f1l21..f1l24 or f2 (default: all)
    #[arg(long, value_name = "A..B", help_heading = "Output")]
    pub window: Option<String>,
    /// Leave the stages and the RTL's insides out of the dump, which is much faster
    #[arg(long, help_heading = "Output")]
    pub pins_only: bool,
    /// Where reports and failure files go (default: out/SCENARIO)
    #[arg(long, value_name = "DIR", help_heading = "Output")]
    pub out: Option<PathBuf>,
    /// Write a JUnit XML report
    #[arg(long, value_name = "FILE", help_heading = "Output")]
    pub junit: Option<PathBuf>,

    /// For `regress`: count lines and toggles, and write Verilator's data to this file
    #[arg(long, hide = true)]
    pub(crate) coverage: Option<PathBuf>,
    /// For `mutate`: build with less optimisation and no tracing
    #[arg(long, hide = true)]
    pub(crate) quick_build: bool,
    /// For `regress`: the design's shared object, built already
    #[arg(long, hide = true)]
    pub(crate) library: Option<PathBuf>,
    /// For `regress`: spend no time on a failure's waves, or on whether it is a shift
    #[arg(long, hide = true)]
    pub(crate) no_dump: bool,
}

pub(crate) fn number(text: &str) -> Result<u64, &'static str> {
    text::integer(text).ok_or("expected a whole number below 2^64")
}

impl RunOptions {
    pub(crate) fn overrides(&self) -> ScenarioOverrides {
        ScenarioOverrides {
            scenario: self.scenario.clone(),
            chip: self.chip.clone(),
            block: self.block.clone(),
            param: self.param.clone(),
            mode: self.mode.clone(),
            i2c: self.i2c.clone(),
            address: self.address.clone(),
            bus_timing: self.bus_timing,
            bus_unchecked: self.bus_unchecked,
            bus_signals: self.bus_signals.clone(),
            modeline: self.modeline.clone(),
            set: self.set.clone(),
            input: self.input.clone(),
            captions: self.captions.clone(),
            teletext: self.teletext.clone(),
            stimulus: self.stimulus.clone(),
            stimulus_pin: self.stimulus_pin.clone(),
            stimulus_start: self.stimulus_start.clone(),
            frames: self.frames,
            steps: self.steps,
            seed: self.seed,
            dut: self.dut.clone(),
            measure: self.measure,
            no_measure: self.no_measure,
            profile: self.profile,
        }
    }

    /// A shell command that repeats the run, without its outputs.
    pub(super) fn repeat(&self, seed: u64) -> String {
        let path = |path: &PathBuf| path.to_string_lossy().into_owned();
        let mut words = vec!["tvcosim".to_owned(), "run".to_owned()];
        words.extend(
            self.scenario.iter().map(path).map(|path| if path.starts_with('-') { format!("./{path}") } else { path }),
        );
        let mut option = |flag: &str, values: &mut dyn Iterator<Item = String>| {
            for value in values {
                words.extend(if value.starts_with('-') {
                    vec![format!("{flag}={value}")]
                } else {
                    vec![flag.to_owned(), value]
                });
            }
        };
        option("--chip", &mut self.chip.iter().cloned());
        option("--block", &mut self.block.iter().cloned());
        option("--param", &mut self.param.iter().cloned());
        option("--mode", &mut self.mode.iter().cloned());
        option("--i2c", &mut self.i2c.iter().map(path));
        option("--address", &mut self.address.iter().cloned());
        option("--bus-signals", &mut self.bus_signals.iter().cloned());
        option("--modeline", &mut self.modeline.iter().cloned());
        option("--set", &mut self.set.iter().cloned());
        option("--input", &mut self.input.iter().cloned());
        option("--captions", &mut self.captions.iter().map(path));
        option("--teletext", &mut self.teletext.iter().map(path));
        option("--stimulus", &mut self.stimulus.iter().map(path));
        option("--stimulus-pin", &mut self.stimulus_pin.iter().cloned());
        option("--stimulus-start", &mut self.stimulus_start.iter().cloned());
        option("--steps", &mut self.steps.iter().map(u64::to_string));
        option("--frames", &mut self.frames.iter().map(u32::to_string));
        option("--rtl", &mut self.rtl.iter().map(path));
        option("--top", &mut self.top.iter().cloned());
        option("--dut", &mut self.dut.iter().map(path));
        option("--against", &mut self.against.iter().cloned());
        option("--latency", &mut self.latency.iter().cloned());
        option("--mask", &mut self.mask.iter().cloned());
        option("--mask-after-write", &mut self.mask_after_write.iter().map(u32::to_string));
        option("--hang-timeout", &mut self.hang_timeout.iter().map(u32::to_string));
        option("--profile", &mut self.profile.iter().map(Profile::to_string));
        option("--baseline", &mut self.baseline.iter().map(path));
        option("--plusarg", &mut self.plusarg.iter().cloned());
        option("--seed", &mut [seed.to_string()].into_iter());
        words.extend(self.bus_timing.then(|| "--bus-timing".to_owned()));
        words.extend(self.bus_unchecked.then(|| "--bus-unchecked".to_owned()));
        words.extend(self.measure.then(|| "--measure".to_owned()));
        words.extend(self.no_measure.then(|| "--no-measure".to_owned()));
        words.extend(self.no_baseline.then(|| "--no-baseline".to_owned()));
        words.extend(self.skip_unchecked.then(|| "--skip-unchecked".to_owned()));
        words.extend(self.model_only.then(|| "--model-only".to_owned()));
        // Last, as a run that finds the state in which the design fails adds it.
        words.extend(self.power_up.iter().flat_map(|state| ["--power-up", state.name()].map(str::to_owned)));
        words.iter().map(|word| quoted(word)).collect::<Vec<_>>().join(" ")
    }
}

/// `word` as a shell takes it.
pub(super) fn quoted(word: &str) -> String {
    let is_plain = !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "=-_./,".contains(c));
    if is_plain { word.to_owned() } else { shlex::try_quote(word).unwrap_or_default().into() }
}
