//! A running design: blocks of input words go in, and blocks of output words come back.

pub(super) mod control;

use std::fs::File;
use std::io::{self, Read, Seek, Write};
use std::ops::Range;
use std::os::fd::AsRawFd;
use std::os::unix::ffi::OsStrExt;
use std::path::{Path, PathBuf};
use std::time::{Duration, Instant};

use cxx::UniquePtr;
use rand::{Rng, SeedableRng};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::OutputFile;
use tvcosim_base::steps::BATCH_STEPS;
use tvcosim_model::internal::Hertz;

use super::bridge::{self, ClockSchedule, Job, Launch, Progress, Worker};
use super::opened::Opened;
use super::wrapper;

/// Enough blocks in flight that the child never waits for the bench.
const SLOTS: usize = 8;
const POLL: Duration = Duration::from_millis(50);
/// How much of what the RTL prints is passed on to standard error, and how much is kept for a failure's message.
const ECHO_BYTES: usize = 1 << 20;
const KEPT_BYTES: usize = 1 << 10;

#[derive(Clone, Debug)]
pub struct Settings {
    /// The design's shared object.
    pub library: PathBuf,
    /// Where the design runs, and so finds its `$readmemh` files. Empty for the current folder.
    pub folder: PathBuf,
    /// Where `finish` writes the counts of a build for coverage.
    pub coverage: Option<PathBuf>,
    /// What registers and memories hold before reset, as Verilator's `randReset` takes it: 0, 1, or 2 for random bits.
    pub power_up: i32,
    pub seed: u64,
    pub reset_steps: u64,
    /// How long one step may take.
    pub hang_timeout: Duration,
    /// Whether what the RTL prints goes to standard error.
    pub echo: bool,
    /// Whether this is the run itself, which ends with the design's `final` blocks, and not a replay, which leaves
    /// the files that the design has written as they are.
    pub whole_run: bool,
    /// Each begins with `+`.
    pub plusargs: Vec<String>,
    /// Gets the files that the design has opened when a simulator ends.
    pub opened: Opened,
}

/// From a step of a block on, a clock has its next edge at this time, and then one in each period. A step is an edge
/// of each clock whose bit is set in its input word.
#[derive(Clone, Copy, Debug)]
pub struct NextEdge {
    /// From the block's first.
    pub step: usize,
    /// The clock's bit in the input word.
    pub bit: u64,
    pub rate: Hertz,
    pub time_fs: u128,
}

/// The design did not finish a step.
#[derive(Clone, Debug)]
pub struct Stop {
    pub step: u64,
    pub hung: bool,
    /// What it did, such as "called $finish at top.sv:12".
    pub cause: String,
    /// The last line that it printed.
    pub printed: Option<String>,
}

pub struct Simulator {
    worker: UniquePtr<Worker>,
    settings: Settings,
    trace: File,
    opened: File,
    submitted: u64,
    collected: u64,
    /// The steps of the block last collected.
    collected_steps: Range<u64>,
    printed: Vec<u8>,
    echoed: usize,
}

impl Simulator {
    pub fn start(settings: &Settings) -> Result<Self> {
        let temporary = || tempfile::tempfile().map_err(Error::writing(&std::env::temp_dir()));
        let (trace, opened) = (temporary()?, temporary()?);
        let launch = Launch {
            slots: SLOTS,
            slot_steps: BATCH_STEPS,
            power_up: settings.power_up,
            // Verilator takes a positive `int`, and treats 0 as "pick one".
            seed: (rand_pcg::Pcg32::seed_from_u64(settings.seed).next_u32() >> 1).max(1) as i32,
            reset_steps: settings.reset_steps,
            replay: !settings.whole_run,
            plusargs: settings.plusargs.clone(),
            trace_fd: trace.as_raw_fd(),
            opened_fd: opened.as_raw_fd(),
        };
        let [library, folder] = [&settings.library, &settings.folder].map(|path| path.as_os_str().as_bytes());
        let worker = bridge::launch(library, folder, &launch).map_err(failed)?;
        let settings = settings.clone();
        Ok(Self {
            worker,
            settings,
            trace,
            opened,
            submitted: 0,
            collected: 0,
            collected_steps: 0..0,
            printed: vec![],
            echoed: 0,
        })
    }

    /// Whether a block must be collected before another is submitted.
    pub fn is_full(&self) -> bool {
        self.submitted - self.collected == SLOTS as u64
    }

    /// Queues a block, which ends early after a step that changes an output bit of `watch`.
    /// `edges` are in the order of their steps, and have every clock at step 0.
    pub fn submit(&mut self, inputs: &[u64], edges: &[NextEdge], trace: bool, watch: u64) -> Result<()> {
        let schedule = |&NextEdge { step, bit, rate, time_fs }: &NextEdge| {
            let period_fs = 1e15 * rate.denominator as f64 / rate.numerator as f64;
            ClockSchedule { step: step as u64, bit, time_fs: time_fs as u64, period_fs }
        };
        self.queue(
            inputs,
            &Vec::from_iter(edges.iter().map(schedule)),
            if trace { Job::Trace } else { Job::Run },
            watch,
        )
    }

    /// Ends a whole run: the design's `final` blocks run, which may stop it, and its coverage is written if that is
    /// wanted. No block may be outstanding.
    pub fn finish(&mut self) -> Result<Option<Stop>> {
        if !self.settings.whole_run {
            return Ok(None);
        }
        self.take_trace()?;
        self.queue(&[], &[], Job::Finish, 0)?;
        let stop = self.collect()?;
        if let Some(path) = self.settings.coverage.clone().filter(|_| stop.is_none()) {
            OutputFile::save(&path, FileKind::OURS, self.take_trace()?)?;
        }
        Ok(stop)
    }

    fn queue(&mut self, inputs: &[u64], clocks: &[ClockSchedule], job: Job, watch: u64) -> Result<()> {
        assert!(!self.is_full(), "a slot would be overwritten");
        self.submitted += 1;
        self.worker.pin_mut().submit(inputs, clocks, job, watch).map_err(failed)
    }

    /// Waits until the oldest block has been run, or the design stops in it.
    pub fn collect(&mut self) -> Result<Option<Stop>> {
        let stop = self.wait()?;
        let first = self.collected_steps.end;
        let end = first + self.worker.outputs(self.collected).len() as u64;
        self.collected_steps = first..stop.as_ref().map_or(end, |stop| stop.step.clamp(first, end));
        self.collected += 1;
        Ok(stop)
    }

    /// The output words of the block last collected, up to the stop if there was one.
    pub fn outputs(&self) -> &[u64] {
        &self.worker.outputs(self.collected - 1)[..(self.collected_steps.end - self.collected_steps.start) as usize]
    }

    /// Takes the VCD text that has been written. No traced block may be outstanding.
    pub fn take_trace(&mut self) -> Result<Vec<u8>> {
        let mut text = Vec::new();
        let mut take = || -> io::Result<()> {
            self.trace.rewind()?;
            self.trace.read_to_end(&mut text)?;
            self.trace.set_len(0)?;
            self.trace.rewind()
        };
        take().map_err(Error::writing(Path::new("a temporary trace")))?;
        Ok(text)
    }

    fn wait(&mut self) -> Result<Option<Stop>> {
        let (mut step, mut stalled) = (self.worker.steps_done(), Duration::ZERO);
        loop {
            let began = Instant::now();
            let mut printed = Vec::new();
            let progress = self.worker.pin_mut().wait(POLL.as_millis() as i32, &mut printed).map_err(failed)?;
            self.note(&printed);
            // The cap keeps a suspended job from looking like a hang when it is resumed.
            stalled += began.elapsed().min(2 * POLL);
            if step != self.worker.steps_done() {
                (step, stalled) = (self.worker.steps_done(), Duration::ZERO);
            }
            let (hung, cause) = match progress {
                Progress::BlockDone => return Ok(None),
                Progress::HostFailed => return Err(failed(self.worker.last_words())),
                Progress::Stopped => (false, self.worker.last_words()),
                _ if stalled < self.settings.hang_timeout => continue,
                _ => {
                    let seconds = self.settings.hang_timeout.as_secs();
                    (true, format!("hangs: one clock edge did not finish in {seconds} s, as in a loop that never ends"))
                }
            };
            let printed = String::from_utf8_lossy(&self.printed);
            let printed = printed.lines().rfind(|line| !line.trim().is_empty()).map(tvcosim_base::text::printable);
            let cause = printed.as_deref().and_then(|line| failed_assertion(&cause, line)).unwrap_or(cause);
            return Ok(Some(Stop { step, hung, cause, printed }));
        }
    }

    fn note(&mut self, printed: &[u8]) {
        if self.settings.echo && self.echoed < ECHO_BYTES {
            self.echoed += printed.len();
            let _ = io::stderr().write_all(printed);
            if self.echoed >= ECHO_BYTES {
                let _ = writeln!(io::stderr(), "\nnote: the RTL has printed 1 MiB; the rest is not shown");
            }
        }
        self.printed.extend(printed);
        self.printed.drain(..self.printed.len().saturating_sub(KEPT_BYTES));
    }
}

impl Drop for Simulator {
    fn drop(&mut self) {
        let mut record = Vec::new();
        let read = self.opened.rewind().and_then(|()| self.opened.read_to_end(&mut record));
        self.settings.opened.add(&self.settings.folder, if read.is_ok() { &record } else { b"\0" });
    }
}

/// The `cause` with the assertion's name, if the line that Verilator `printed` last says that one failed.
fn failed_assertion(cause: &str, printed: &str) -> Option<String> {
    let (_, place) = cause.split_once("failed an assertion")?;
    let (_, scope) = printed.strip_suffix(": 'assert' failed.")?.split_once("Assertion failed in ")?;
    let name = scope.split_once(wrapper::INSTANCE)?.1.strip_prefix('.')?;
    Some(format!("failed an assertion ({name}){place}"))
}

fn failed(cause: impl std::fmt::Display) -> Error {
    Error::tool("simulation", cause)
}
