//! Writes `docs/options.md` from the parser's own description of the commands.

use std::fmt::Write;

use clap::{Arg, Command};

const HEADING: &str = "\
# Options

<!-- Do not edit. `scripts/run reference > docs/options.md` writes this page from the program. -->

This page lists every command of `tvcosim` and every option, as `tvcosim COMMAND --help` does. [Commands](commands.md) says
what the commands have in common, and which page explains each. Every command takes `--json`, which prints its result as JSON.
";

pub(super) fn page(mut program: Command) -> String {
    program.build();
    let (commands, mut page) = (leaves(&program), HEADING.to_owned());
    let name = |command: &Command| command.get_bin_name().unwrap_or_default().replacen("tvcosim ", "", 1);
    let about = |command: &Command| escaped(&command.get_about().unwrap_or_default().to_string());
    page += "\n| Command | What it does |\n|---|---|\n";
    for command in &commands {
        let _ = writeln!(page, "| [`{}`](#{}) | {} |", name(command), name(command).replace(' ', "-"), about(command));
    }
    for command in commands {
        let usage = command.clone().render_usage();
        let examples = command.get_after_help().map_or(String::new(), |examples| format!("\n\n{examples}"));
        let _ = write!(page, "\n## {}\n\n{}.\n\n```text\n{usage}{examples}\n```\n", name(command), about(command));
        page += &tables(command);
    }
    page
}

/// The commands that do something, in the order of the help.
fn leaves(command: &Command) -> Vec<&Command> {
    let shown = command.get_subcommands().filter(|inner| !inner.is_hide_set() && inner.get_name() != "help");
    shown.flat_map(|inner| if inner.has_subcommands() { leaves(inner) } else { vec![inner] }).collect()
}

/// One for each heading of the command's help.
fn tables(command: &Command) -> String {
    let is_shown = |arg: &&Arg| !arg.is_hide_set() && !arg.is_global_set() && arg.get_id() != "help";
    let mut tables = Vec::<(&str, String)>::new();
    for arg in command.get_arguments().filter(is_shown) {
        let heading = arg.get_help_heading().unwrap_or("Option");
        match tables.iter_mut().find(|(known, _)| *known == heading) {
            Some((_, rows)) => *rows += &row(arg),
            None => tables.push((heading, row(arg))),
        }
    }
    tables.iter().map(|(heading, rows)| format!("\n| {heading} | Meaning |\n|---|---|\n{rows}")).collect()
}

fn row(arg: &Arg) -> String {
    let short = arg.get_short().filter(|_| arg.get_long().is_some()).map_or(String::new(), |it| format!("`-{it}`, "));
    let mut meaning = escaped(&arg.get_long_help().or(arg.get_help()).unwrap_or_default().to_string());
    let values = arg.get_possible_values().into_iter().filter(|value| !value.is_hide_set()).map(|value| {
        let help = value.get_help().map_or(String::new(), |help| format!(" ({})", escaped(&help.to_string())));
        format!("`{}`{help}", value.get_name())
    });
    let defaults = arg.get_default_values().iter().map(|value| format!("`{}`", value.display()));
    for (label, words) in [("Values", Vec::from_iter(values)), ("Default", defaults.collect())] {
        if !words.is_empty() && arg.get_action().takes_values() {
            let stop = if meaning.is_empty() { "" } else { ". " };
            meaning = format!("{}{stop}{label}: {}", meaning.trim_end_matches('.'), words.join(", "));
        }
    }
    format!("| {short}`{}` | {meaning} |\n", arg.to_string().replace('|', "\\|"))
}

/// Help as the text of a table's cell. What it has in backquotes stays code.
fn escaped(help: &str) -> String {
    let mut is_code = false;
    let escape = |c: char| {
        is_code ^= c == '`';
        if c == '|' || !is_code && "\\*<$".contains(c) { format!("\\{c}") } else { c.to_string() }
    };
    Vec::from_iter(help.split_whitespace()).join(" ").chars().map(escape).collect()
}
