//! Finds and runs Verilator and the C++ compiler.

use std::env;
use std::ffi::OsString;
use std::io::ErrorKind;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::sync::{Mutex, PoisonError};

use rustix::process::{Pid, Signal, kill_process_group};
use tvcosim_base::error::{Error, Result};

const OLDEST_VERILATOR: (u32, u32) = (5, 6);
const GET_VERILATOR: &str = "Verilator 5.006 or newer is needed. Install it (Debian, Ubuntu: apt install verilator), \
    name it in $VERILATOR, or use --model-only";
const GET_COMPILER: &str = "Install a C++ compiler (Debian, Ubuntu: apt install g++), or name it in $CXX";
const GET_GHDL: &str =
    "VHDL needs GHDL 2.0 or newer. Install it (Debian, Ubuntu: apt install ghdl), or name it in $GHDL";
const GET_YOSYS: &str = "Install Yosys (Debian, Ubuntu: apt install yosys), or name it in $YOSYS";
const LOG_LINES: usize = 30;

/// The process groups of the tools that are running now.
static RUNNING: Mutex<Vec<Pid>> = Mutex::new(Vec::new());

pub struct Tool {
    name: &'static str,
    /// The program, and any arguments that come first.
    words: Vec<OsString>,
    /// The program that the first of them starts, if that is only a script in front of it.
    binary: Option<PathBuf>,
    advice: &'static str,
    /// What `--version` prints.
    pub version: String,
}

impl Tool {
    pub fn verilator() -> Result<Self> {
        let tool = Self::find("verilator", "VERILATOR", "verilator", GET_VERILATOR)?;
        let number = tool.version.split_whitespace().nth(1).unwrap_or_default();
        let parsed = number.split_once('.').and_then(|(major, minor)| Some((major.parse().ok()?, minor.parse().ok()?)));
        if parsed.is_none_or(|found| found < OLDEST_VERILATOR) {
            let found = tvcosim_base::text::excerpt(tool.version.trim());
            return Err(Error::tool(tool.name, format!("found `{found}`. {GET_VERILATOR}")));
        }
        Ok(tool)
    }

    pub fn compiler() -> Result<Self> {
        Self::find("C++ compiler", "CXX", "c++", GET_COMPILER)
    }

    pub fn ghdl() -> Result<Self> {
        Self::find("ghdl", "GHDL", "ghdl", GET_GHDL)
    }

    pub(super) fn yosys() -> Result<Self> {
        Self::find("yosys", "YOSYS", "yosys", GET_YOSYS)
    }

    /// The model checker that comes with this Yosys, under its name with `-abc` added.
    pub(super) fn abc(&self) -> Result<Self> {
        let mut words = self.words.clone();
        words.last_mut().into_iter().for_each(|program| program.push("-abc"));
        let abc = Self { name: "yosys-abc", words, binary: None, advice: GET_YOSYS, version: String::new() };
        abc.run(abc.command().args(["-s", "-q", "version"]), "it does not run").map(|_| abc)
    }

    fn find(name: &'static str, variable: &str, default: &str, advice: &'static str) -> Result<Self> {
        let value = env::var_os(variable).filter(|value| !value.is_empty()).unwrap_or(default.into());
        // A path, which must survive a change of directory, or a command such as `ccache g++`.
        let words = match value.to_string_lossy() {
            text if text.contains('/') && Path::new(&value).is_file() => {
                vec![std::path::absolute(&value).map_or(value.clone(), OsString::from)]
            }
            text => text.split_whitespace().map(OsString::from).collect(),
        };
        let binary = verilator_binary(&words);
        let mut tool = Self { name, words, binary, advice, version: String::new() };
        let version = tool.run(tool.light_command().arg("--version"), &format!("it does not run. {advice}"))?;
        tool.version = String::from_utf8_lossy(&version).into_owned();
        Ok(tool)
    }

    pub(super) fn command(&self) -> Command {
        let mut command = Command::new(self.words.first().cloned().unwrap_or_default());
        command.args(self.words.iter().skip(1));
        command
    }

    /// For a job that takes less time than Verilator's Perl script does to start, and that needs no large stack.
    pub(super) fn light_command(&self) -> Command {
        self.binary.as_ref().map_or_else(|| self.command(), Command::new)
    }

    /// Whether it succeeds with these arguments.
    pub(super) fn takes(&self, arguments: impl IntoIterator<Item = impl AsRef<std::ffi::OsStr>>) -> bool {
        self.run(self.command().args(arguments), "").is_ok()
    }

    /// Runs one of this tool's commands and returns its standard output. If it fails, the error says `failure` and quotes
    /// the tool.
    pub(super) fn run(&self, command: &mut Command, failure: &str) -> Result<Vec<u8>> {
        // In a group of its own, so that `stop_all` also reaches the programs that it starts.
        command.stdin(Stdio::null()).stdout(Stdio::piped()).stderr(Stdio::piped()).process_group(0);
        let output = command.spawn().and_then(|child| {
            let group = Pid::from_child(&child);
            RUNNING.lock().unwrap_or_else(PoisonError::into_inner).push(group);
            let output = child.wait_with_output();
            RUNNING.lock().unwrap_or_else(PoisonError::into_inner).retain(|running| *running != group);
            output
        });
        let program = command.get_program().display();
        let cause = match output {
            Ok(output) if output.status.success() => return Ok(output.stdout),
            Ok(output) => format!("{failure}{}", quote(&String::from_utf8_lossy(&output.stderr))),
            Err(error) if error.kind() == ErrorKind::NotFound => format!("`{program}` was not found. {}", self.advice),
            Err(error) => format!("cannot run `{program}`: {error}"),
        };
        Err(Error::tool(self.name, cause))
    }
}

/// The binary beside Verilator's script, if it was installed there and the environment does not name another.
fn verilator_binary(words: &[OsString]) -> Option<PathBuf> {
    let [program] = words else { return None };
    let is_plain = ["VERILATOR_ROOT", "VERILATOR_BIN"].iter().all(|name| env::var_os(name).is_none());
    (is_plain && Path::new(program).file_name()? == "verilator").then_some(())?;
    let script = env::split_paths(&env::var_os("PATH")?).map(|folder| folder.join(program)).find(|it| it.is_file())?;
    let binary = script.canonicalize().ok()?.with_file_name("verilator_bin");
    // An installation that has been moved needs the script to tell it where it is.
    let root = Command::new(&binary).args(["--getenv", "VERILATOR_ROOT"]).output().ok()?.stdout;
    Path::new(str::from_utf8(&root).ok()?.trim()).starts_with(binary.parent()?.parent()?).then_some(binary)
}

/// A tool's log from its first error on, indented.
fn quote(log: &str) -> String {
    let first = log.lines().position(|line| line.starts_with("%Error")).unwrap_or(0);
    log.lines().skip(first).take(LOG_LINES).map(|line| format!("\n  {}", tvcosim_base::text::printable(line))).collect()
}

/// Ends every running tool. For a process that is about to end without unwinding.
pub fn stop_all() {
    for group in RUNNING.lock().unwrap_or_else(PoisonError::into_inner).iter() {
        let _ = kill_process_group(*group, Signal::TERM);
    }
}
