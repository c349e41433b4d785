//! The command line: one module per command.

mod capture_args;
mod check;
mod columns;
mod crossings;
mod decode;
mod doctor;
mod errors;
mod init;
mod list;
mod list_block;
mod measure;
mod mode;
mod mutate;
mod reference;
mod regress;
mod regs;
mod rtl;
mod signals;
mod vectors;
mod waived_scenario;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;
use std::{panic, thread};

use clap::{CommandFactory, Parser};
use tvcosim_base::error::{Error, Result};
use tvcosim_base::json::json_text;
use tvcosim_inputs::dump::FST_THREAD;

use crate::RunOptions;

const EXIT_CODES: &str = "\
Exit codes:
  0  passed
  1  the design failed
  2  bad input or usage
  3  a tool is missing, or a build or a write failed";

const RUN_EXAMPLES: &str = "\
Examples:
  tvcosim run --chip vp5313 --mode pal --input photo.jpg
  tvcosim run --set CHRBW=0 --model-only --dac-out bars.wav
  tvcosim run --rtl my-rtl --waves start.vcd --window 0..5000
  tvcosim run --block tv_subcarrier --param WIDTH=24 --rtl my_nco.sv --top my_nco
  tvcosim run vectors/vp5313/registers.toml --junit report.xml";

const COMPLETION_EXAMPLES: &str = "\
Examples:
  tvcosim completions bash > ~/.local/share/bash-completion/completions/tvcosim
  tvcosim completions zsh > ~/.zfunc/_tvcosim
  tvcosim completions fish > ~/.config/fish/completions/tvcosim.fish";

/// Co-simulate TV encoder RTL against bit-accurate golden models.
#[derive(Parser)]
#[command(name = "tvcosim", version, arg_required_else_help = true, max_term_width = 110, after_help = EXIT_CODES)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show the chips and the blocks, or one's modes, pins and registers
    List(list::Args),
    /// Co-simulate: drive the golden model and the RTL alike, and compare every output pin on every clock
    #[command(long_about = None, after_help = RUN_EXAMPLES)]
    Run(Box<RunOptions>),
    /// Write a DUT file for your own encoder, from the ports of its top module, and a tvcosim.toml that names it or an export of our RTL
    Init(Box<init::Args>),
    /// Run the checks that your repository's tvcosim.toml names
    #[command(after_help = check::EXAMPLES)]
    Check(Box<check::Args>),
    /// Show what a TV would make of a signal file, with its captions and teletext
    Decode(decode::Args),
    /// Measure a signal against its television standard
    Measure(measure::Args),
    /// Explain a register script or a bus capture, and warn of what is off
    Regs(Box<regs::Args>),
    /// Work out the registers for a picture size, a standard and an overscan
    Mode(Box<mode::Args>),
    /// Write test vectors for any simulator, or check digests and dumps
    Vectors(Box<vectors::Args>),
    /// Run the directed scenarios and seeded random ones, and shrink what fails
    Regress(Box<regress::Args>),
    /// Plant faults in the RTL, and see which of them the regression catches
    Mutate(Box<mutate::Args>),
    /// Work with the RTL
    #[command(subcommand)]
    Rtl(rtl::Command),
    /// Say which outside tools were found, and how to get the rest
    Doctor,
    /// Print the script that completes tvcosim's commands and options in a shell
    #[command(after_help = COMPLETION_EXAMPLES)]
    Completions { shell: clap_complete::Shell },
    /// For scripts/bench: write a run's RTL and stimulus into --out
    #[command(hide = true)]
    Baseline(Box<RunOptions>),
    /// For the manual: print docs/options.md
    #[command(hide = true)]
    Reference,
}

/// What a command has to say, for people and for machines.
struct Answer {
    passed: bool,
    text: String,
    /// An object, to which `format` is added.
    json: serde_json::Value,
}

pub fn main() -> ExitCode {
    let cli = Cli::try_parse()
        .unwrap_or_else(|error| errors::exit_on_usage(&errors::without_hidden_tips(error, &Cli::command())));
    signals::install();
    // A panic in the FST library is reported as a damaged file.
    let report = panic::take_hook();
    panic::set_hook(Box::new(move |panic| {
        if thread::current().name() != Some(FST_THREAD) {
            report(panic)
        }
    }));
    let failure = if matches!(cli.command, Command::Doctor) { 3 } else { 1 };
    let answer = execute(cli.command);
    signals::yield_to_interrupt();
    // `check` goes on after an error, and so has an answer that holds it.
    let inner_error = answer.as_ref().ok().and_then(|answer| answer.json["error"]["exit_code"].as_u64());
    let failure = inner_error.map_or(failure, |code| code as u8);
    match answer.and_then(|answer| print(answer, cli.json)) {
        Ok(passed) => ExitCode::from(if passed { 0 } else { failure }),
        Err(error) => {
            errors::report(&error, cli.json);
            ExitCode::from(error.exit_code())
        }
    }
}

fn execute(command: Command) -> Result<Answer> {
    match command {
        Command::Init(args) => init::execute(&args),
        Command::Check(args) => check::execute(&args),
        Command::Decode(args) => decode::execute(args),
        Command::Measure(args) => measure::execute(args),
        Command::Regs(args) => regs::execute(*args),
        Command::Mode(args) => mode::execute(*args),
        Command::Vectors(args) => vectors::execute(*args),
        Command::Regress(args) => regress::execute(*args),
        Command::Mutate(args) => mutate::execute(*args),
        Command::List(args) => list::execute(&args),
        Command::Run(mut options) => {
            // In `run --report scenario.toml` the file is not the report's name.
            if let Some(name) = options.report.as_mut().filter(|_| options.scenario.is_none()) {
                options.scenario =
                    name.take_if(|name| name.extension().is_some_and(|end| end.eq_ignore_ascii_case("toml")));
            }
            let outcome = crate::run::outcome_of(&options)?;
            Ok(Answer { passed: outcome.passed(), text: outcome.to_string(), json: outcome.json() })
        }
        Command::Baseline(options) => {
            crate::run::bare_run::write(&options)?;
            Ok(Answer { passed: true, text: String::new(), json: serde_json::json!({}) })
        }
        Command::Reference => {
            Ok(Answer { passed: true, text: reference::page(Cli::command()), json: serde_json::json!({}) })
        }
        Command::Rtl(command) => rtl::execute(&command),
        Command::Doctor => Ok(doctor::execute()),
        Command::Completions { shell } => {
            let mut script = Vec::new();
            clap_complete::generate(shell, &mut without_hidden(&Cli::command()), "tvcosim", &mut script);
            let text = String::from_utf8_lossy(&script).into_owned();
            Ok(Answer { passed: true, json: serde_json::json!({"script": text}), text })
        }
    }
}

/// clap_complete would offer hidden options and commands, and clap cannot take any away.
fn without_hidden(command: &clap::Command) -> clap::Command {
    let inner = command.get_subcommands().filter(|inner| !inner.is_hide_set()).map(without_hidden);
    let shown = clap::Command::new(&*command.get_name().to_owned().leak())
        .about(command.get_about().cloned().unwrap_or_default());
    let shown = shown.args(command.get_arguments().filter(|option| !option.is_hide_set())).subcommands(inner);
    // An option may conflict with a group.
    let is_shown =
        |id: &&clap::Id| command.get_arguments().any(|option| option.get_id() == *id && !option.is_hide_set());
    let group = |group: &clap::ArgGroup| {
        clap::ArgGroup::new(group.get_id().clone()).multiple(true).args(group.get_args().filter(is_shown).cloned())
    };
    let shown = shown.groups(command.get_groups().map(group));
    if command.get_version().is_some() { shown.version(env!("CARGO_PKG_VERSION")) } else { shown }
}

fn print(answer: Answer, json: bool) -> Result<bool> {
    let text = if json { json_text(answer.json) } else { answer.text };
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::writing(Path::new("standard output"))(error))
        }
        _ => Ok(answer.passed),
    }
}
