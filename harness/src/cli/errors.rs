//! How a command that has no verdict says so: to people on standard error, and to machines in JSON and JUnit.

use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;
use std::time::Duration;

use clap::error::ContextKind;
use tvcosim_base::error::{Error, Place};
use tvcosim_base::guard::{self, FileKind};
use tvcosim_base::json::json_text;
use tvcosim_base::output::OutputFile;

use crate::run::junit;
use crate::{check, regress};

pub(super) fn report(error: &Error, json: bool) {
    let _ = writeln!(io::stderr(), "error: {error}");
    if json {
        print_json(error);
    }
}

fn print_json(error: &Error) {
    let _ = io::stdout().write_all(json_text(crate::error::json(error)).as_bytes());
}

/// clap's tips name hidden options and commands too. This drops such a tip.
pub(super) fn without_hidden_tips(mut usage: clap::Error, program: &clap::Command) -> clap::Error {
    let chosen = std::env::args_os().skip(1).find_map(|word| program.find_subcommand(word));
    let commands =
        || program.get_subcommands().filter(|command| chosen.is_none_or(|it| it.get_name() == command.get_name()));
    let options = commands().flat_map(clap::Command::get_arguments).filter(|option| option.is_hide_set());
    let hidden: Vec<_> = (options.filter_map(clap::Arg::get_long))
        .chain(commands().filter(|command| command.is_hide_set()).map(clap::Command::get_name))
        .collect();
    for kind in [ContextKind::SuggestedArg, ContextKind::SuggestedSubcommand, ContextKind::Suggested] {
        let tip = usage.get(kind).map(ToString::to_string).unwrap_or_default();
        if tip.split([' ', ',', '\'']).any(|word| hidden.contains(&word.trim_start_matches('-'))) {
            usage.remove(kind);
        }
    }
    usage
}

/// Ends the program as clap would. The options could not be parsed, so those that a CI job relies on are looked for
/// by their names.
pub(super) fn exit_on_usage(usage: &clap::Error) -> ! {
    let words: Vec<OsString> = std::env::args_os().take_while(|word| word != "--").collect();
    let text = usage.render().to_string();
    let error = Place::Nowhere.error(text.trim_start_matches("error: ").split("\n\n").next().unwrap_or_default());
    if usage.use_stderr() {
        let report = junit::report("usage", Err(&error), Duration::ZERO).ok();
        if let Some((path, report)) = value(&words, "--junit").filter(|path| path.is_file()).zip(report) {
            let _ = OutputFile::save(&path, FileKind::JUNIT, report);
        }
        value(&words, "--report").iter().for_each(|path| drop(guard::discard(path, FileKind::PAGE)));
        let has = |wanted: &str| words.iter().any(|word| word == wanted);
        if has("regress") && !has("--merge") {
            let _ = regress::discard_reports(&value(&words, "--out").unwrap_or(regress::OUT.into()));
        }
        if words.iter().skip(1).find(|word| *word != "--json").is_some_and(|command| command == "check") {
            let (project, out) = (value(&words, "--project"), value(&words, "--out"));
            let _ = check::discard_reports(&check::Options { project, out, ..Default::default() });
        }
        if has("--json") {
            print_json(&error);
        }
    }
    usage.exit()
}

/// The value of `--flag VALUE` or `--flag=VALUE`.
fn value(words: &[OsString], flag: &str) -> Option<PathBuf> {
    let apart = words.windows(2).find(|pair| pair[0] == flag).map(|pair| PathBuf::from(&pair[1]));
    apart.or_else(|| words.iter().find_map(|word| Some(word.to_str()?.strip_prefix(flag)?.strip_prefix('=')?.into())))
}
