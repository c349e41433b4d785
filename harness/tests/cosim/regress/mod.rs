//! `tvcosim regress`. Most of these use the chip that simulates fastest.

mod coverage;
mod failures;
mod shards;
mod slurm;

use std::fs;
use std::process::Command;
use std::time::{Duration, Instant};

use serde_json::Value;

use crate::support::{Ran, Sandbox, each, text};

/// Writes a scenario of one frame for the VP5313, as `mine/vp5313/NAME.toml`.
fn add_scenario(sandbox: &Sandbox, name: &str, more: &str) {
    sandbox.write(&format!("mine/vp5313/{name}.toml"), format!("chip = 'vp5313'\nmode = 'ntsc'\nframes = 1\n{more}\n"));
}

/// Each scenario's name, verdict, steps and digest.
fn verdicts(result: &Value) -> Vec<String> {
    let line = |scenario: &Value| ["name", "verdict", "steps", "digest"].map(|key| scenario[key].to_string()).join(" ");
    each(&result["scenarios"]).map(line).collect()
}

fn read(sandbox: &Sandbox, name: &str) -> String {
    fs::read_to_string(sandbox.path(name)).unwrap()
}

/// Checks a JUnit report against the schema, and answers an XPath query on it.
pub fn junit(sandbox: &Sandbox, file: &str, query: &str) -> String {
    sandbox.write("junit.xsd", include_str!("../junit.xsd"));
    let xmllint =
        |arguments: &[&str]| Ran::of(Command::new("xmllint").args(arguments).arg(file).current_dir(sandbox.path("")));
    xmllint(&["--noout", "--schema", "junit.xsd"]).exits(0);
    xmllint(&["--xpath", &format!("string({query})")]).stdout.trim().to_owned()
}

#[track_caller]
fn wait_until(mut condition: impl FnMut() -> bool) {
    let began = Instant::now();
    while !condition() {
        assert!(began.elapsed() < Duration::from_secs(300), "it never happened");
        std::thread::sleep(Duration::from_millis(20));
    }
}

#[test]
fn a_scenario_keeps_its_sister_part_and_is_refused_in_another_chips_folder() {
    let sandbox = Sandbox::new();
    let regress = || sandbox.run("regress --scenarios mine --directed-only --chip bt868");
    // The ID's bit 5 tells the two parts apart (Bt868 datasheet, table 2-2).
    let reads_id =
        |chip: &str| format!("chip = '{chip}'\nmode = 'ntsc'\nsteps = 200000\nscript = 'r 0x44 - 0x20/0x20'\n");
    sandbox.write("mine/bt868/id.toml", reads_id("bt869"));
    regress().exits(0);
    sandbox.write("mine/bt868/id.toml", reads_id("bt868"));
    regress().exits(1);
    sandbox.write("mine/bt868/id.toml", reads_id("vp5313"));
    assert!(regress().exits(2).stderr.contains("the design is bt868, but this scenario is for vp5313"));
}

#[test]
fn options_pick_the_scenarios() {
    let sandbox = Sandbox::new();
    let names = |options: &str| -> Vec<String> {
        each(&sandbox.json(&format!("regress --list {options}"))["scenarios"])
            .map(|name| text(name).to_owned())
            .collect()
    };
    assert_eq!(
        names("--chip bt869,vp5313 --random-only --seed 7 --seeds 2"),
        ["vp5313/random/7", "bt868/random/7", "vp5313/random/8", "bt868/random/8"]
    );
    assert_eq!(names("--filter VP5313/mode/ --skip ntsc"), ["vp5313/mode/pal", "vp5313/mode/pal-nc"]);
    assert_eq!(names("--filter vp5313/mode/ --all-modes").len(), each(&sandbox.json("list vp5313")["modes"]).count());
    assert!(names("--directed-only").iter().all(|name| name.matches('/').count() == 1));
    let mut shares = [1, 2, 3].map(|shard| names(&format!("--shard {shard}/3"))).concat();
    let mut all = names("");
    shares.sort();
    all.sort();
    assert_eq!(shares, all);
    assert!(!sandbox.path("out").exists());
}

#[test]
fn bad_options_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("empty/notes.txt", "");
    sandbox.write("newer.json", r#"{"format": 2}"#);
    sandbox.write("cut.json", r#"{"format": 1, "parts": ["#);
    sandbox.write("unreasoned.toml", "[[toggle]]\nfile = 'a.sv'\nsignals = ['x']\n");
    sandbox.write("blank.toml", "[[bin]]\nnames = 'x'\nreason = ' '\n");
    sandbox.write("newer.toml", "format = 2\n");
    let mut messages = String::new();
    for options in [
        "--filter nothing",
        "--chip bt686",
        "--random-only --seeds 0",
        "--scenarios empty --directed-only",
        "--shard 0/4",
        "--shard 5/4",
        "--time soon",
        "--rtl empty",
        "--chip vp5313 --mask nopin",
        "--require-coverage",
        "--merge nowhere",
        "--merge newer.json",
        "--merge cut.json",
        "--waivers unreasoned.toml",
        "--waivers blank.toml",
        "--waivers newer.toml",
    ] {
        let ran = sandbox.run(&format!("regress {options}")).exits(2);
        messages += &format!("{options}\n  {}\n", ran.stderr.lines().next().unwrap());
    }
    insta::assert_snapshot!(messages);
    sandbox.run("regress --junit empty/notes.txt/r.xml").exits(3);
}

#[test]
fn a_time_budget_ends_the_run_and_the_next_resumes() {
    let sandbox = Sandbox::new();
    ["a", "b"].iter().for_each(|name| add_scenario(&sandbox, name, ""));
    let command = "regress --chip vp5313 --scenarios mine --directed-only --jobs 1 --junit r.xml";
    let first = sandbox.json(&format!("{command} --time 0.001"));
    assert_eq!((&first["passed"], &first["not_run"]), (&1.into(), &1.into()));
    assert_eq!(junit(&sandbox, "r.xml", "count(//skipped)"), "1");
    let resumed = |options: &str| {
        let stderr = sandbox.run(&format!("{command} {options}")).exits(0).stderr;
        stderr.lines().find(|line| line.contains("from an earlier run")).map(|line| line[..1].to_owned())
    };
    assert_eq!(resumed("").as_deref(), Some("1"));
    // A result is kept only for the very scenario and options that gave it.
    add_scenario(&sandbox, "b", "seed = 2");
    assert_eq!(resumed("").as_deref(), Some("1"));
    assert_eq!(resumed("--filter /a --mask clamp"), None);
    assert_eq!(resumed("--filter /a --fresh"), None);
}

#[test]
fn a_scenario_that_cannot_run_is_no_pass_and_costs_no_other() {
    let sandbox = Sandbox::new();
    add_scenario(&sandbox, "bad", "[set]\nNOSUCH = 1");
    add_scenario(&sandbox, "good", "");
    let ran = sandbox.run("regress --scenarios mine --directed-only --junit r.xml").exits(3);
    assert!(
        ran.stderr.contains("bad.toml:5: unknown vp5313 field") && ran.stderr.contains("1 passed"),
        "{}",
        ran.stderr
    );
    assert_eq!(junit(&sandbox, "r.xml", "//testcase[error]/@name"), "vp5313/bad");
}
