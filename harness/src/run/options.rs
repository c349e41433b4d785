//! What a run is asked to do.

use std::ops::Range;
use std::path::{Path, PathBuf};

use crate::compare::MOST_CLOCKS;
use crate::error::{Place, Result};
use crate::media::Input;
use crate::sim::PowerUp;
use crate::text;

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
    /// A named mode; `tvcosim list CHIP` names them (default: the first, unless there is a script)
    #[arg(long, help_heading = "Set-up")]
    pub mode: Option<String>,
    /// A register script, sent after the mode's writes
    #[arg(long, value_name = "FILE", help_heading = "Set-up")]
    pub i2c: Option<PathBuf>,
    /// The chip's address in a bus capture that holds other devices' traffic too
    #[arg(long, value_name = "ADDR", help_heading = "Set-up")]
    pub address: Option<String>,
    /// Keep a bus capture's idle gaps, which are otherwise shortened
    #[arg(long, help_heading = "Set-up")]
    pub bus_timing: bool,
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
    /// TV frames to run after set-up and lock (default: 2, or 5 to measure)
    #[arg(long, value_name = "N", help_heading = "Stimulus")]
    pub frames: Option<u32>,
    /// The seed of every random choice (default: 1)
    #[arg(long, value_name = "S", value_parser = seed, help_heading = "Stimulus")]
    pub seed: Option<u64>,

    /// Run the golden model alone; needs no Verilator
    #[arg(long, conflicts_with_all = ["rtl", "dut", "latency", "mask", "mask_after_write", "power_up"], help_heading = "Design")]
    pub model_only: bool,
    /// An edited copy of the RTL, from `tvcosim rtl export DIR`
    #[arg(long, value_name = "DIR", help_heading = "Design")]
    pub rtl: Option<PathBuf>,
    /// Anybody's RTL, as a DUT file describes it
    #[arg(long, value_name = "FILE.toml", conflicts_with = "rtl", help_heading = "Design")]
    pub dut: Option<PathBuf>,
    /// By how many clocks the RTL's pins are late: N for the DACs, PIN=N, or auto to find out; may repeat
    #[arg(long, value_name = "[PIN=]N|auto", allow_negative_numbers = true, help_heading = "Design")]
    pub latency: Vec<String>,
    /// An output pin to leave out of the comparison; may repeat
    #[arg(long, value_name = "PIN", help_heading = "Design")]
    pub mask: Vec<String>,
    /// Compare only SDA for this many clocks after each register write
    #[arg(long, value_name = "CLOCKS", value_parser = clap::value_parser!(u32).range(..=i64::from(MOST_CLOCKS)), help_heading = "Design")]
    pub mask_after_write: Option<u32>,
    /// The RTL's state before reset (default: random, then a short check from zeros and from ones)
    #[arg(long, value_name = "STATE", ignore_case = true, help_heading = "Design")]
    pub power_up: Option<PowerUp>,
    /// How long one clock edge may take before the RTL counts as hung (default: 5)
    #[arg(long, value_name = "SECONDS", value_parser = clap::value_parser!(u32).range(1..), help_heading = "Design")]
    pub hang_timeout: Option<u32>,
    /// Also fail if the last five frames are outside their television standard
    #[arg(long, help_heading = "Design")]
    pub measure: bool,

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
    /// The steps to dump, from A up to but not including B; either may be left out (default: all)
    #[arg(long, value_name = "A..B", help_heading = "Output")]
    pub window: Option<String>,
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

fn seed(text: &str) -> std::result::Result<u64, &'static str> {
    text::integer(text).ok_or("expected a whole number below 2^64")
}

impl RunOptions {
    /// The steps to dump.
    pub(super) fn traced(&self) -> Result<Range<u64>> {
        let Some(window) = &self.window else { return Ok(0..if self.waves.is_some() { u64::MAX } else { 0 }) };
        let bound = |text: &str, default| if text.trim().is_empty() { Some(default) } else { text::integer(text) };
        let range = window.split_once("..").and_then(|(start, end)| Some(bound(start, 0)?..bound(end, u64::MAX)?));
        range.filter(|range| !range.is_empty()).ok_or_else(|| {
            let cause =
                format!("expected steps A..B with A below B, such as 1000..5000, not `{}`", text::excerpt(window));
            Place::Option("--window").error(cause)
        })
    }

    /// Refuses two options that name one file, unless both only read it.
    pub(super) fn check_files(&self, input: Option<&Input>) -> Result<()> {
        let input = if let Some(Input::File(path)) = input { Some(path.as_path()) } else { None };
        let identity = |path: &Path| std::fs::canonicalize(path).or_else(|_| std::path::absolute(path)).ok();
        let read = [&self.scenario, &self.dut, &self.i2c, &self.teletext].into_iter().flatten().chain(&self.captions);
        let mut taken: Vec<_> = read.map(PathBuf::as_path).chain(input).map(identity).collect();
        let report = self.report.clone().flatten();
        let written = [&self.dac_out, &self.picture, &report, &self.waves, &self.junit].into_iter().flatten();
        for path in written.filter(|path| path.is_file() || !path.exists()) {
            if taken.contains(&identity(path)) {
                return Err(Place::file(path).error("this run already reads or writes that file"));
            }
            taken.push(identity(path));
        }
        Ok(())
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
        option("--mode", &mut self.mode.iter().cloned());
        option("--i2c", &mut self.i2c.iter().map(path));
        option("--address", &mut self.address.iter().cloned());
        option("--modeline", &mut self.modeline.iter().cloned());
        option("--set", &mut self.set.iter().cloned());
        option("--input", &mut self.input.iter().cloned());
        option("--captions", &mut self.captions.iter().map(path));
        option("--teletext", &mut self.teletext.iter().map(path));
        option("--frames", &mut self.frames.iter().map(u32::to_string));
        option("--rtl", &mut self.rtl.iter().map(path));
        option("--dut", &mut self.dut.iter().map(path));
        option("--latency", &mut self.latency.iter().cloned());
        option("--mask", &mut self.mask.iter().cloned());
        option("--mask-after-write", &mut self.mask_after_write.iter().map(u32::to_string));
        option("--power-up", &mut self.power_up.iter().map(|state| state.name().to_owned()));
        option("--hang-timeout", &mut self.hang_timeout.iter().map(u32::to_string));
        option("--seed", &mut [seed.to_string()].into_iter());
        words.extend(self.bus_timing.then(|| "--bus-timing".to_owned()));
        words.extend(self.measure.then(|| "--measure".to_owned()));
        words.extend(self.model_only.then(|| "--model-only".to_owned()));
        let is_plain =
            |word: &str| !word.is_empty() && word.chars().all(|c| c.is_ascii_alphanumeric() || "=-_./".contains(c));
        let quote = |word: &String| {
            if is_plain(word) { word.clone() } else { shlex::try_quote(word).unwrap_or_default().into() }
        };
        words.iter().map(quote).collect::<Vec<_>>().join(" ")
    }
}
