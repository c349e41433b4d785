//! Runs the shards as the tasks of a Slurm job array, on machines that share this file system.

use std::ffi::{OsStr, OsString};
use std::io::Write;
use std::os::unix::process::CommandExt;
use std::path::{Path, PathBuf};
use std::process::{Command, Stdio};
use std::time::{Duration, Instant};

use tvcosim_base::error::{Error, Place, Result};
use tvcosim_base::guard::FileKind;
use tvcosim_base::output::{OutputFile, note};

use super::options::Options;
use super::results::Results;
use super::selection::Shard;
use super::store::Store;

/// Set in a task, which gets the command line of the `regress` that submitted it.
const TASK: &str = "TVCOSIM_SLURM_TASK";
const LOG: &str = "log.txt";
/// How often a task that leaves no results is submitted.
const ATTEMPTS: u32 = 3;
/// The queue is asked often at first, and then seldom, as a cluster's controller serves many.
const POLL: [Duration; 2] = [Duration::from_millis(500), Duration::from_secs(30)];
/// A controller that is restarting does not answer for some minutes.
const FAILED_POLLS: u32 = 20;
/// How long NFS may go on saying that a file is not there: the default of its `acdirmax`.
const NFS_DELAY: Duration = Duration::from_secs(60);
/// The states of a task that did not come to its own end.
const KILLED: &str = "BOOT_FAIL,CANCELLED,DEADLINE,NODE_FAIL,OUT_OF_MEMORY,PREEMPTED,TIMEOUT";

struct Job {
    number: String,
    /// `--clusters=NAME`, if `sbatch` has named the cluster that it chose.
    cluster: Option<String>,
}

impl Job {
    /// A user's `SQUEUE_STATES`, `SCANCEL_PARTITION` and the like would hide our tasks, or list finished ones.
    fn command(&self, program: &str, arguments: &[&str]) -> Command {
        let mut command = Command::new(program);
        let is_filter =
            |name: &OsString| ["SQUEUE_", "SCANCEL_"].iter().any(|start| name.to_string_lossy().starts_with(start));
        std::env::vars_os().map(|(name, _)| name).filter(is_filter).for_each(|name| _ = command.env_remove(name));
        command.args(arguments).args(&self.cluster);
        command
    }

    /// The names of its tasks, as `JOB_TASK`: those in these `states`, or else those that have not ended.
    fn tasks(&self, states: Option<&str>) -> Result<Vec<String>> {
        let mut command = self.command("squeue", &["--noheader", "--array", "--format=%i", "--jobs", &self.number]);
        let answer = ask(command.args(states.map(|states| format!("--states={states}"))))?;
        // It may put a line with the cluster's name first.
        let tasks = answer.lines().map(str::trim).filter(|line| line.starts_with(|c: char| c.is_ascii_digit()));
        Ok(tasks.map(str::to_owned).collect())
    }
}

/// The options of the task that this process is, if it is one.
pub(super) fn as_task(options: &Options) -> Option<Options> {
    let shard = Shard { number: std::env::var(TASK).ok()?.parse().ok()?, of: options.slurm? };
    let mut task = Options { slurm: None, junit: None, require_coverage: false, ..options.clone() };
    (task.out, task.effort.shard) = (folder(&options.out, shard.number), Some(shard));
    (1..=shard.of).contains(&shard.number).then_some(task)
}

fn folder(out: &Path, task: u32) -> PathBuf {
    out.join("shards").join(task.to_string())
}

const JOB: FileKind = FileKind { name: "a job script from tvcosim", fits: |_, head| head.contains(TASK) };

pub(super) fn run(options: &Options, tasks: u32) -> Result<Results> {
    let out = &options.out;
    let _store = Store::open(out, false)?;
    let folders: Vec<_> = (1..=tasks).map(|task| folder(out, task)).collect();
    for folder in &folders {
        std::fs::create_dir_all(folder).map_err(Error::writing(folder))?;
        Results::discard(folder)?;
    }
    let script = out.join("slurm-job.sh");
    OutputFile::save(&script, JOB, job_script(out)?)?;
    let unfinished = || (1..=tasks).filter(|task| !Results::path(&folder(out, *task)).exists()).collect::<Vec<_>>();
    for attempt in 1..=ATTEMPTS {
        let array = match (attempt, unfinished()) {
            (1, _) => format!("1-{tasks}"),
            (_, lost) if lost.is_empty() => break,
            (_, lost) => lost.iter().map(u32::to_string).collect::<Vec<_>>().join(","),
        };
        let job = submit(options, &script, &array)?;
        let again = if attempt == 1 { "" } else { ", which left no results before" };
        note(&format!("Slurm job {} has tasks {array}{again}", job.number));
        wait(&job)?;
        await_results(&job, out, unfinished());
    }
    for log in unfinished().into_iter().map(|task| folder(out, task).join(LOG)) {
        let cause = last_error(&log).unwrap_or("the task did not finish".to_owned());
        note(&format!("{}: {cause}", log.display()));
    }
    Results::merged(&folders)
}

fn last_error(log: &Path) -> Option<String> {
    std::fs::read_to_string(log).ok()?.lines().rfind(|line| line.starts_with("error: ")).map(str::to_owned)
}

/// On NFS, what a task has written appears here late. So this waits for each of `tasks` that is not known to have failed.
fn await_results(job: &Job, out: &Path, mut tasks: Vec<u32>) {
    let killed = if tasks.is_empty() { Vec::new() } else { job.tasks(Some(KILLED)).unwrap_or_default() };
    tasks.retain(|task| !killed.contains(&format!("{}_{task}", job.number)));
    let is_awaited = |task: &u32| {
        let folder = folder(out, *task);
        // Opening a folder makes the client ask the server about it again.
        let _ = std::fs::read_dir(&folder);
        !Results::path(&folder).exists() && last_error(&folder.join(LOG)).is_none()
    };
    let began = Instant::now();
    while tasks.iter().any(is_awaited) && began.elapsed() < NFS_DELAY {
        std::thread::sleep(POLL[0]);
    }
}

/// Every word is quoted, and Slurm reads no name from the user, so none can become a command, a directive or a pattern.
fn job_script(out: &Path) -> Result<Vec<u8>> {
    let quote = |word: &OsStr| {
        let quoted = shlex::bytes::try_quote(word.as_encoded_bytes());
        quoted.map(|quoted| quoted.into_owned()).map_err(|error| Place::Option("--slurm").error(error))
    };
    let here = std::env::current_dir().map_err(Error::reading(Path::new(".")))?;
    let words: Vec<OsString> =
        [crate::paths::program()?.into()].into_iter().chain(std::env::args_os().skip(1)).collect();
    let command = words.iter().map(|word| quote(word)).collect::<Result<Vec<_>>>()?.join(&b' ');
    let (start, shards) = (format!(" || exit 3\nexport {TASK}=\"$SLURM_ARRAY_TASK_ID\"\nexec "), out.join("shards"));
    let pieces: [&[u8]; 7] = [
        b"#!/bin/sh\ncd ",
        &quote(here.as_os_str())?,
        start.as_bytes(),
        &command,
        b" >>",
        &quote(shards.as_os_str())?,
        b"/\"$SLURM_ARRAY_TASK_ID\"/log.txt 2>&1\n",
    ];
    Ok(pieces.concat())
}

fn submit(options: &Options, script: &Path, array: &str) -> Result<Job> {
    let mut command = Command::new("sbatch");
    command.args(["--parsable", "--job-name=tvcosim", "--output=/dev/null", "--no-requeue"]);
    command.args(options.effort.jobs.map(|jobs| format!("--cpus-per-task={jobs}")));
    command.args(&options.sbatch).arg(format!("--array={array}")).arg(Path::new(".").join(script));
    let answer = ask(&mut command)?;
    let job = |line: &str| {
        let (number, cluster) = line.split_once(';').map_or((line, None), |(number, cluster)| (number, Some(cluster)));
        let cluster = cluster.map(|name| format!("--clusters={name}"));
        number.parse::<u64>().is_ok().then(|| Job { number: number.to_owned(), cluster })
    };
    (answer.lines().rev().map(str::trim).find_map(job))
        .ok_or_else(|| Error::tool("sbatch", format!("gave no job number: {}", tvcosim_base::text::excerpt(&answer))))
}

fn wait(job: &Job) -> Result<()> {
    // However this process ends, the pipe closes, and unless a line came through it first the job is cancelled.
    let mut guard = job.command("sh", &["-c", "read -r _ || scancel \"$@\" \"$0\"", &job.number]);
    guard.stdin(Stdio::piped()).stdout(Stdio::null()).stderr(Stdio::null());
    let mut guard = guard.process_group(0).spawn().map_err(|error| Error::tool("sh", error))?;
    let (mut pause, mut failures, mut before) = (POLL[0], 0, 0);
    let waited = loop {
        std::thread::sleep(pause);
        pause = pause.mul_f32(1.1).min(POLL[1]);
        match job.tasks(None) {
            Ok(tasks) if tasks.is_empty() => break Ok(()),
            Ok(tasks) => {
                let left = tasks.len();
                if std::mem::replace(&mut before, left) != left {
                    note(&format!("Slurm job {}: {left} to go", job.number));
                }
                failures = 0;
            }
            // The controller has already forgotten the job.
            Err(error) if error.to_string().contains("Invalid job id") => break Ok(()),
            Err(error) if failures == FAILED_POLLS => break Err(error),
            Err(_) => failures += 1,
        }
    };
    if let Some(mut line) = guard.stdin.take().filter(|_| waited.is_ok()) {
        let _ = line.write_all(b"\n");
    }
    let _ = guard.wait();
    waited
}

fn ask(command: &mut Command) -> Result<String> {
    let name = command.get_program().to_string_lossy().into_owned();
    match command.stdin(Stdio::null()).output() {
        Ok(output) if output.status.success() => Ok(String::from_utf8_lossy(&output.stdout).into_owned()),
        Ok(output) => {
            Err(Error::tool(name, tvcosim_base::text::printable(String::from_utf8_lossy(&output.stderr).trim())))
        }
        Err(error) => {
            Err(Error::tool(name, format!("cannot run it: {error}. --slurm needs Slurm's commands on the PATH")))
        }
    }
}
