//! Runs one scenario in a process of its own, so that a crash or a hang costs no other.

use std::collections::BTreeMap;
use std::ffi::OsString;
use std::fs::File;
use std::io::{self, Read, Seek};
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, ExitStatus, Stdio};
use std::time::{Duration, Instant, SystemTime};

use rustix::process::{Pid, Signal, kill_process_group};
use serde::{Deserialize, Serialize};
use serde_json::Value;
use tvcosim_base::error::{Error, Result};
use tvcosim_base::output::Scratch;
use tvcosim_base::text::printable;

use super::data::DataDigests;
use super::suite::Case;
use crate::run::Caveat;

/// Set for a child, which then ends as soon as its standard input does: when its parent is gone, however that came about.
pub(crate) const LIFELINE: &str = "TVCOSIM_LIFELINE";
const POLL: Duration = Duration::from_millis(10);
const KEPT_LINES: usize = 8;

/// How a scenario ended.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
pub(crate) struct CaseResult {
    pub steps: u64,
    /// Of a chip's model's outputs, or of an encoder's signal.
    pub digest: String,
    pub seconds: f64,
    pub fault: Option<Fault>,
    #[serde(default, skip_serializing_if = "DataDigests::is_empty")]
    pub data: DataDigests,
    /// The figures with a limit in the DUT file that it did not measure, and a message for each.
    #[serde(default, skip_serializing_if = "BTreeMap::is_empty")]
    pub unchecked_limits: BTreeMap<String, String>,
    /// The figures that are outside their limits, and excused only by a scale that the model chose.
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub unverified: Vec<String>,
    #[serde(default, skip_serializing_if = "Vec::is_empty")]
    pub caveats: Vec<Caveat>,
}

#[derive(Clone, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub(crate) struct Fault {
    /// A kind of failure of `run`; or `timeout`, `crash`, or `error` where `run` refused to give a verdict.
    pub kind: String,
    pub message: String,
    /// The same for failures that probably have one cause.
    pub signature: String,
}

impl Fault {
    fn new(chip: &str, kind: &str, message: &str, pin: Option<&str>) -> Self {
        let message = message.strip_prefix(&format!("{chip}: ")).unwrap_or(message).to_owned();
        let what =
            pin.map_or_else(|| format!("{kind}: {}", generalised(kind, &message)), |pin| format!("{kind} on {pin}"));
        Self { kind: kind.to_owned(), signature: format!("{chip}: {what}"), message }
    }

    /// Whether `run` came to it, so that it says something of the design and would come out the same again.
    pub(crate) fn is_verdict(&self) -> bool {
        !["timeout", "crash", "error"].contains(&self.kind.as_str())
    }
}

/// A message without what differs from one scenario to the next: the cycle, the script's line and measured values.
fn generalised(kind: &str, message: &str) -> String {
    let message = message.lines().next().unwrap_or_default();
    let message =
        if kind == "answer" { message.rsplit_once(": ").map_or(message, |(_, cause)| cause) } else { message };
    let message = message.split_once(", at cycle ").map_or(message, |(cause, _)| cause);
    let message =
        message.strip_prefix("at cycle ").and_then(|rest| rest.split_once(' ')).map_or(message, |(_, rest)| rest);
    let is_number = |word: &str| word.trim_matches(['(', ')', ',', ';']).parse::<f64>().is_ok();
    let varies = |word: &str| ["signal", "picture", "crash"].contains(&kind) && is_number(word);
    message.split(' ').map(|word| if varies(word) { "N" } else { word }).collect::<Vec<_>>().join(" ")
}

impl CaseResult {
    pub(crate) fn without_verdict(chip: &str, kind: &str, message: &str) -> Self {
        Self { fault: Some(Fault::new(chip, kind, message, None)), ..Self::default() }
    }
}

/// Runs a scenario, and what is left of it as it is shrunk, on one build of a design.
#[derive(Clone)]
pub(crate) struct Runner {
    /// That of the chip or the encoder.
    name: String,
    /// The design's options and the scenario's, which a repeat command has too.
    arguments: Vec<OsString>,
    library: PathBuf,
    timeout: Duration,
}

struct Finished {
    /// None after the timeout.
    status: Option<ExitStatus>,
    stdout: String,
    stderr: String,
}

impl Runner {
    /// `design` are the options of `run` that say what is tested.
    pub(crate) fn new(case: &Case, design: &[OsString], library: &Path, timeout: Duration) -> Self {
        let chip = case.part.iter().flat_map(|part| ["--chip", part]).map(OsString::from);
        let own = case.power_up.into_iter().flat_map(|state| ["--power-up", state]);
        let own = own.chain(case.skips_unchecked.then_some("--skip-unchecked")).map(OsString::from);
        let arguments = chip.chain(design.iter().cloned()).chain(own).collect();
        Self { name: case.target.name.clone(), arguments, library: library.to_owned(), timeout }
    }

    /// Writes no file but `coverage`. The error is that of a machine that cannot run anything.
    pub(crate) fn run(&self, scenario: &Path, coverage: Option<&Path>) -> Result<CaseResult> {
        let (began, date) = (Instant::now(), SystemTime::now());
        let mut command = self.command(scenario)?;
        command.args(["--json", "--no-dump"]).args(coverage.map(|path| joined("--coverage=", path)));
        // An encoder's run always leaves its picture, and a change from a baseline leaves three.
        let has_dut = self.arguments.iter().any(|word| word.as_encoded_bytes().starts_with(b"--dut"));
        let pictures = has_dut.then(|| Scratch::inside(&std::env::temp_dir())).transpose()?;
        command.args(pictures.iter().map(|folder| joined("--out=", folder.path())));
        let Finished { status, stdout, stderr } = finish(command, self.timeout)?;
        let answer = serde_json::from_str::<Value>(&stdout).ok().filter(|answer| answer["verdict"].is_string());
        let lines: Vec<_> = stderr.lines().filter(|line| !line.is_empty()).map(printable).collect();
        let from = |mark: &str| {
            let first = lines.iter().rposition(|line| line.contains(mark)).unwrap_or(lines.len());
            lines[first..].iter().take(KEPT_LINES).cloned().collect::<Vec<_>>().join("\n")
        };
        let unjudged = |kind, message: &str| CaseResult::without_verdict(&self.name, kind, message.trim());
        let result = match (status, status.and_then(|status| status.code()), answer) {
            (_, Some(0 | 1), Some(answer)) => self.judged(&answer, date),
            (_, Some(2 | 3), _) => unjudged("error", from("error: ").trim_start_matches("error: ")),
            (Some(status), ..) => unjudged("crash", &format!("tvcosim ended with {status}\n{}", from("panicked"))),
            (None, ..) => unjudged("timeout", &format!("it did not end within {:?}", self.timeout)),
        };
        Ok(CaseResult { seconds: began.elapsed().as_secs_f64(), ..result })
    }

    fn judged(&self, answer: &Value, began: SystemTime) -> CaseResult {
        let text = |value: &Value| value.as_str().unwrap_or_default().to_owned();
        let (failure, pin) = (&answer["failure"], answer["mismatch"]["pin"].as_str());
        let fault = || Fault::new(&self.name, &text(&failure["kind"]), &text(&failure["message"]), pin);
        CaseResult {
            steps: answer["steps"].as_u64().unwrap_or(0),
            digest: text(&answer["digest"]),
            seconds: 0.0,
            fault: (answer["verdict"] != "pass").then(fault),
            data: DataDigests::of_run(&answer["data_files"], began),
            unchecked_limits: serde_json::from_value(answer["unchecked_limits"].clone()).unwrap_or_default(),
            unverified: serde_json::from_value(answer["measure"]["unverified"].clone()).unwrap_or_default(),
            caveats: serde_json::from_value(answer["caveats"].clone()).unwrap_or_default(),
        }
    }

    /// What `run` prints of the scenario. Its dump goes into `folder`.
    pub(super) fn explain(&self, scenario: &Path, folder: &Path) -> Result<String> {
        let mut command = self.command(scenario)?;
        command.arg(joined("--out=", folder));
        Ok(finish(command, self.timeout)?.stdout)
    }

    /// The shell command with which a user runs the scenario.
    pub(crate) fn repeat(&self, scenario: &Path) -> String {
        let words = [OsString::from("tvcosim"), "run".into(), as_argument(scenario).into()];
        let quoted = |word: &OsString| shlex::try_quote(&word.to_string_lossy()).unwrap_or_default().into_owned();
        words.iter().chain(&self.arguments).map(quoted).collect::<Vec<_>>().join(" ")
    }

    fn command(&self, scenario: &Path) -> Result<Command> {
        let mut command = Command::new(crate::paths::program()?);
        command.arg("run").arg(as_argument(scenario)).args(&self.arguments);
        command.arg(joined("--library=", &self.library));
        Ok(command)
    }
}

fn joined(flag: &str, path: &Path) -> OsString {
    [flag.as_ref(), path.as_os_str()].into_iter().collect()
}

/// So that it is not taken for an option.
fn as_argument(path: &Path) -> PathBuf {
    if path.as_os_str().as_encoded_bytes().starts_with(b"-") { Path::new(".").join(path) } else { path.to_owned() }
}

fn finish(mut command: Command, timeout: Duration) -> Result<Finished> {
    let text = |mut file: File| -> io::Result<String> {
        let mut bytes = Vec::new();
        file.rewind().and_then(|()| file.read_to_end(&mut bytes))?;
        Ok(String::from_utf8_lossy(&bytes).into_owned())
    };
    let mut run = || -> io::Result<Finished> {
        let (began, stdout, stderr) = (Instant::now(), tempfile::tempfile()?, tempfile::tempfile()?);
        command.env(LIFELINE, "1").stdin(Stdio::piped()).stdout(stdout.try_clone()?).stderr(stderr.try_clone()?);
        // In a group of its own, which a timeout ends whole, and which a terminal's Ctrl-C does not reach before us.
        let mut child = command.process_group(0).spawn()?;
        let mut status = child.try_wait()?;
        while status.is_none() && began.elapsed() < timeout {
            std::thread::sleep(POLL);
            status = child.try_wait()?;
        }
        if status.is_none() {
            let _ = kill_process_group(Pid::from_child(&child), Signal::KILL);
            child.wait()?;
        }
        Ok(Finished { status, stdout: text(stdout)?, stderr: text(stderr)? })
    };
    run().map_err(|error| Error::tool("tvcosim", format!("cannot run a scenario: {error}")))
}
