//! Finding the tools, and the cache of built RTL.

use std::fs::{self, File, Permissions};
use std::os::unix::fs::PermissionsExt;
use std::process::Stdio;
use std::time::SystemTime;

use crate::support::{Ran, Sandbox, each, text};

const BUILDING: &str = "building the RTL";

fn script(sandbox: &Sandbox, name: &str, body: &str) -> std::path::PathBuf {
    sandbox.write(name, format!("#!/bin/sh\n{body}\n"));
    fs::set_permissions(sandbox.path(name), Permissions::from_mode(0o755)).unwrap();
    sandbox.path(name)
}

fn real(variable: &str, default: &str) -> String {
    std::env::var(variable).unwrap_or(default.to_owned())
}

#[test]
fn a_missing_or_old_tool_is_named_and_the_model_runs_without_it() {
    let sandbox = Sandbox::new();
    let without_tools = |arguments| Ran::of(sandbox.command(arguments).env("PATH", "").env_remove("VERILATOR"));
    without_tools("run --model-only").exits(0);
    let old = script(&sandbox, "old", "echo 'Verilator 4.228 2022-10-01 rev v4.228'");
    let messages = [
        without_tools("run"),
        Ran::of(sandbox.command("run").env("VERILATOR", old)),
        Ran::of(sandbox.command("run").env("CXX", "no-such-c++")),
    ];
    insta::assert_snapshot!(messages.map(|ran| ran.exits(3).stderr).concat());
}

#[test]
fn a_change_of_source_include_define_or_tool_rebuilds_and_nothing_else_does() {
    // A shell of the chip that says what it was built from.
    let sandbox = Sandbox::new();
    let ports = Vec::from_iter(each(&sandbox.json("list vp5313")["pins"]).map(|pin| {
        let (direction, name) = (text(&pin["direction"]), text(&pin["name"]));
        format!("{direction} wire [{}-1:0] {name}_{}", pin["width"], &direction[..1])
    }));
    let write = |name: &str, content: &str| {
        sandbox.write(name, content);
        File::options().write(true).open(sandbox.path(name)).unwrap().set_modified(SystemTime::UNIX_EPOCH).unwrap();
    };
    let source = |number: &str| {
        let says = format!("initial $fatal(1, \"built from %0d%0d%0d\", {number}, `INCLUDED, `DEFINED);");
        write("rtl/top.sv", &format!("`include \"a.svh\"\nmodule vp5313({});\n{says}\nendmodule\n", ports.join(", ")));
    };
    let include = |number| write("elsewhere/a.svh", &format!("`define INCLUDED {number}\n"));
    let define = |number| write("rtl/vp5313.f", &format!("+incdir+../elsewhere\n+define+DEFINED={number}\ntop.sv\n"));
    let unique = sandbox
        .path("")
        .display()
        .to_string()
        .bytes()
        .map(u64::from)
        .fold(0, |hash, byte| (hash * 31 + byte) % 999_983);
    let check = |numbers: &str, builds: bool| {
        let ran = sandbox.run("run --rtl rtl").exits(1);
        assert!(ran.stdout.contains(&format!("built from {unique}{numbers}")), "{}", ran.stdout);
        let notes = ran.stderr.lines().filter(|line| line.contains(BUILDING));
        let for_waves = Vec::from_iter(notes.map(|line| line.contains("for the waves")));
        assert_eq!(for_waves, if builds { vec![false, true] } else { vec![] }, "{}", ran.stderr);
    };
    source(&format!("{unique}1"));
    include(1);
    define(1);
    check("111", true);
    check("111", false);
    source(&format!("{unique}2"));
    check("211", true);
    include(2);
    check("221", true);
    define(2);
    check("222", true);

    // The newer tool refuses to build, which shows that it was asked to.
    let cases = "--version) echo Verilator 9.999;; --cc*) echo asked to build >&2; exit 1";
    let newer = script(
        &sandbox,
        "newer",
        &format!("case $1 in {cases};; *) exec '{}' \"$@\";; esac", real("VERILATOR", "verilator")),
    );
    assert!(
        Ran::of(sandbox.command("run --rtl rtl").env("VERILATOR", newer)).exits(3).stderr.contains("asked to build")
    );

    source("1 +* 1");
    let broken = sandbox.run("run --rtl rtl").exits(3);
    assert!(
        broken.stderr.contains("the RTL in rtl does not build") && broken.stderr.contains("top.sv:3"),
        "{}",
        broken.stderr
    );
}

#[test]
fn after_an_interrupted_build_eight_runs_at_once_build_once_and_agree() {
    let sandbox = Sandbox::new();
    let command = || {
        let mut command = sandbox.command("run --input noise --frames 1 --json");
        command.env("TVCOSIM_CACHE", sandbox.path("cold cäche")).stdout(Stdio::piped()).stderr(Stdio::piped());
        command
    };
    // A compiler that leaves half an object file and kills the build.
    let body = "for last; do :; done; echo half > \"$last\"; kill -9 $PPID";
    let killer = script(&sandbox, "killer", &format!("[ $1 = --version ] && exec {} $1\n{body}", real("CXX", "c++")));
    assert_eq!(Ran::of(command().env("CXX", killer)).code, None);

    let runs: Vec<_> = (0..8).map(|_| command().spawn().unwrap()).collect();
    let runs: Vec<_> = runs.into_iter().map(|run| Ran::from(run.wait_with_output().unwrap()).exits(0)).collect();
    assert_eq!(runs.iter().filter(|ran| ran.stderr.contains(BUILDING)).count(), 1);
    let serial = sandbox.json("run --input noise --frames 1");
    runs.iter().for_each(|ran| assert_eq!(ran.json()["digest"], serial["digest"]));
}

#[test]
fn a_compiler_without_a_flag_and_a_cache_without_locks_or_with_damage_still_build() {
    let sandbox = Sandbox::new();
    sandbox.write("top.v", "module top (output [8:0] cvbs1); initial $fatal(1, \"it runs\"); endmodule");
    sandbox.write("dut.toml", "chip = 'vp5313'\ntop = 'top'\nsources = 'top.v'");
    // As GCC 9 does.
    let refusal = "case \"$*\" in *-fno-finite-loops*) exit 1; esac";
    let compiler = script(&sandbox, "old", &format!("{refusal}\nexec {} \"$@\" -O0", real("CXX", "c++")));
    sandbox.write("flock.c", "#include <errno.h>\nint flock(int file, int how) { errno = ENOLCK; return -1; }");
    let mut preload = std::process::Command::new("cc");
    Ran::of(preload.args(["-shared", "-fPIC", "flock.c", "-o", "flock.so"]).current_dir(sandbox.path(""))).exits(0);
    let run = |preload| {
        let mut command = sandbox.command("run --dut dut.toml");
        let ran =
            Ran::of(command.env("CXX", &compiler).env("TVCOSIM_CACHE", "cache").env("LD_PRELOAD", preload)).exits(1);
        assert!(ran.stdout.contains("it runs"), "{}", ran.stdout);
        ran.stderr
    };
    let said = run("./flock.so");
    assert!(said.contains("has no locks") && said.contains("$TVCOSIM_CACHE"), "{said}");
    for entry in fs::read_dir(sandbox.path("cache")).unwrap().map(|entry| entry.unwrap().path()) {
        if entry.extension().is_some_and(|ending| ending == "so" || ending == "h") {
            let whole = fs::read(&entry).unwrap();
            fs::write(&entry, &whole[..whole.len() / 4]).unwrap();
        }
    }
    assert_eq!([run(""), run("")].map(|said| said.contains(BUILDING)), [true, false]);
}

#[test]
fn export_keeps_an_edited_file_unless_forced() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export copy").exits(0);
    sandbox.run("rtl export copy").exits(0);
    sandbox.write("copy/vp5313/vp5313.sv", "my work");
    sandbox.run("rtl export copy").exits(2);
    assert_eq!(fs::read_to_string(sandbox.path("copy/vp5313/vp5313.sv")).unwrap(), "my work");
    sandbox.run("rtl export copy --force").exits(0);
    sandbox.run("run --rtl copy --frames 1").exits(0);
}

#[test]
fn a_syntax_error_names_only_the_file_that_has_it() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox.write("rtl/common/tv_saturate.sv", "module tv_saturate;\n  +*\nendmodule\n");
    let message = sandbox.run("run --rtl rtl").exits(3).stderr;
    assert!(message.contains("common/tv_saturate.sv:2") && !message.contains("included from"), "{message}");
}
