//! The program as a newcomer meets it: `doctor`, completions, the reference, and the commands that need no Verilator.

use std::fs;
use std::process::Command;

use crate::support::{Ran, Sandbox, each, repository};

fn read(page: &str) -> String {
    fs::read_to_string(repository().join(page)).unwrap()
}

fn without_tools(sandbox: &Sandbox, arguments: &str) -> Ran {
    Ran::of(sandbox.command(arguments).env("PATH", sandbox.path("bin")).env_remove("VERILATOR").env_remove("CXX"))
}

#[test]
fn doctor_finds_the_tools_or_says_how_to_get_them() {
    let sandbox = Sandbox::new();
    let here = sandbox.json("doctor");
    assert_eq!(here["ready"], true);
    assert!(each(&here["tools"]).any(|tool| tool["name"] == "iverilog" && tool["found"] == true));

    sandbox.write("bin/ffmpeg", "a file that cannot be run");
    let bare = without_tools(&sandbox, "doctor").exits(3).stdout;
    for advice in ["apt install verilator", "apt install g++", "apt install ffmpeg", "cannot co-simulate"] {
        assert!(bare.contains(advice), "{bare}");
    }
    let blocked = Ran::of(sandbox.command("doctor").env("TVCOSIM_CACHE", "bin/ffmpeg/cache")).exits(3).stdout;
    assert!(blocked.contains("missing  cache") && blocked.contains("found    verilator"), "{blocked}");
}

#[test]
fn the_model_the_vectors_and_the_receiver_need_no_other_program() {
    let sandbox = Sandbox::new();
    without_tools(&sandbox, "run --frames 1").exits(3);
    without_tools(&sandbox, "run --model-only --frames 5 --dac-out bars.wav").exits(0);
    without_tools(&sandbox, "measure bars.wav").exits(0);
    without_tools(&sandbox, "decode bars.wav -o bars.png").exits(0);
}

#[test]
fn bash_completes_commands_and_options() {
    let sandbox = Sandbox::new();
    sandbox.write("completions", sandbox.run("completions bash").exits(0).stdout);
    let complete = |words: &[&str]| {
        let script = r#"source completions; COMP_WORDS=("$@"); COMP_CWORD=$(($# - 1))
            _tvcosim tvcosim "${COMP_WORDS[-1]}" "${COMP_WORDS[-2]}"; echo -n "${COMPREPLY[@]}""#;
        Ran::of(Command::new("bash").args(["-c", script, "bash"]).args(words).current_dir(sandbox.path(""))).stdout
    };
    assert_eq!(complete(&["tvcosim", "mea"]), "measure");
    assert_eq!(complete(&["tvcosim", "run", "--mask"]), "--mask --mask-after-write");
    for shell in ["bash", "zsh", "fish", "elvish", "powershell"] {
        let script = sandbox.run(&format!("completions {shell}")).exits(0).stdout;
        assert!(
            script.contains("hang-timeout") && !script.contains("quick-build") && !script.contains("scripts/bench")
        );
    }
    sandbox.run("completions cmd").exits(2);
}

#[test]
fn the_option_reference_is_as_the_program_writes_it() {
    let (page, written) = (read("docs/options.md"), Sandbox::new().run("reference").exits(0).stdout);
    assert!(page == written, "docs/options.md is stale; run `scripts/run reference > docs/options.md`");
    for row in
        ["## vectors check\n", "| `-o`, `--out <FILE>` |", "| `--latency <[PIN=]N\\|auto>` |", "Default: `10m` |"]
    {
        assert!(page.contains(row), "{row}");
    }
    assert!(!page.contains("--no-dump") && !page.contains("## baseline"));
}

#[test]
fn the_manual_introduces_every_command() {
    let (options, page) = (read("docs/options.md"), read("docs/commands.md"));
    for command in options.lines().filter_map(|line| line.strip_prefix("## ")) {
        assert!(page.contains(&format!("`{command}")), "{command}");
    }
}
