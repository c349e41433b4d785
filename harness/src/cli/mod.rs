//! The command line: one module per command.

mod capture_args;
mod decode;
mod measure;

use std::io::{self, Write};
use std::path::Path;
use std::process::ExitCode;

use clap::Parser;

use crate::error::{Error, Result};

/// Co-simulate TV encoder RTL against bit-accurate golden models.
#[derive(Parser)]
#[command(name = "tvcosim", version, arg_required_else_help = true, max_term_width = 110)]
struct Cli {
    #[command(subcommand)]
    command: Command,
    /// Print the result as JSON
    #[arg(long, global = true, display_order = 900)]
    json: bool,
}

#[derive(clap::Subcommand)]
enum Command {
    /// Show what a TV would make of a signal file, with its captions and teletext
    Decode(decode::Args),
    /// Measure a signal against its television standard
    Measure(measure::Args),
}

/// What a command has to say, for people and for machines.
struct Answer {
    passed: bool,
    text: String,
    /// An object, to which `format` is added.
    json: serde_json::Value,
}

pub fn main() -> ExitCode {
    let cli = Cli::parse();
    match execute(cli.command).and_then(|answer| print(answer, cli.json)) {
        Ok(passed) => ExitCode::from(u8::from(!passed)),
        Err(error) => {
            let _ = writeln!(io::stderr(), "error: {error}");
            ExitCode::from(error.exit_code())
        }
    }
}

fn execute(command: Command) -> Result<Answer> {
    match command {
        Command::Decode(args) => decode::execute(args),
        Command::Measure(args) => measure::execute(args),
    }
}

fn print(answer: Answer, json: bool) -> Result<bool> {
    let text = if json {
        let mut object = serde_json::Map::from_iter([("format".to_owned(), 1.into())]);
        object.extend(answer.json.as_object().cloned().unwrap_or_default());
        format!("{:#}\n", serde_json::Value::Object(object))
    } else {
        answer.text
    };
    match io::stdout().write_all(text.as_bytes()).and_then(|()| io::stdout().flush()) {
        Err(error) if error.kind() != io::ErrorKind::BrokenPipe => {
            Err(Error::writing(Path::new("standard output"))(error))
        }
        _ => Ok(answer.passed),
    }
}
