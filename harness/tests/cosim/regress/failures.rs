//! What a regression makes of RTL that is wrong, stops or hangs.

use std::fs;
use std::os::unix::process::ExitStatusExt;
use std::process::Stdio;

use rustix::process::{Pid, Signal, kill_process};
use serde_json::Value;

use super::{add_scenario, junit, read, verdicts, wait_until};
use crate::faults::misbehaving;
use crate::support::{Sandbox, each, text};

const MINE: &str = "regress --scenarios mine --directed-only --rtl 'my rtl'";
/// No file name can hold a `/`.
const AWKWARD_NAME: &str = "<script>a & b]]>\"$(touch planted)\x01";

fn signatures(result: &Value) -> Vec<(&str, usize)> {
    each(&result["groups"]).map(|group| (text(&group["signature"]), each(&group["scenarios"]).count())).collect()
}

#[test]
fn failures_are_grouped_and_shrunk_to_their_cause() {
    let sandbox = misbehaving();
    let noise = |count: u8| (0..count).map(|value| format!("set SCH {value}\nwait 9 clocks\n")).collect::<String>();
    let script = format!("{}set TTXDD 13\n{}", noise(5), noise(3));
    let long = format!(
        "input = 'noise'\ncaptions = 'c.scc'\n[set]\nCHRBW = 0\n[[at]]\nfield = 1\nline = 9\nscript = '''\n{script}'''"
    );
    sandbox.write("mine/vp5313/c.scc", "Scenarist_SCC V1.0\n\n00:00:00;00\t9420\n");
    add_scenario(&sandbox, "long", &long);
    add_scenario(&sandbox, "later", "[[at]]\nfield = 1\nline = 9\nset = { TTXDD = 13 }\n[board]\nstart_line = 20");
    add_scenario(&sandbox, AWKWARD_NAME, "[set]\nTTXDD = 15");
    add_scenario(&sandbox, "good", "");
    let result = sandbox.run(&format!("{MINE} --jobs 3 --junit r.xml --json")).exits(1).json();
    assert_eq!((&result["passed"], &result["failed"]), (&1.into(), &3.into()));
    assert_eq!(signatures(&result).iter().map(|(_, count)| *count).collect::<Vec<_>>(), [2, 1]);

    let group = &result["groups"][0];
    assert_eq!(group["scenarios"][0], "vp5313/long");
    let shrunk = read(&sandbox, text(&group["shrunk"]));
    insta::assert_snapshot!(shrunk);
    let repeat = text(&group["report"]).lines().find_map(|line| line.strip_prefix("  repeat   tvcosim ")).unwrap();
    assert!(sandbox.run(repeat).exits(1).stdout.contains("planted <&> fault"));
    assert!(sandbox.path("out/regress/failures/vp5313/long/mismatch.vcd").is_file());
    let repeat = text(&result["scenarios"][0]["repeat"]).strip_prefix("tvcosim ").unwrap();
    assert_eq!(sandbox.run(&format!("{repeat} --json")).exits(1).json()["steps"], result["scenarios"][0]["steps"]);

    assert_eq!(junit(&sandbox, "r.xml", "/testsuites/@failures"), "3");
    assert!(junit(&sandbox, "r.xml", "//testcase/@name").starts_with("vp5313/<script>a & b]]>\""));
    assert!(junit(&sandbox, "r.xml", "//testcase[@name='vp5313/later']/failure").contains("long/mismatch.vcd"));
    let page = read(&sandbox, "out/regress/summary.html");
    assert!(page.contains("&lt;script&gt;a &amp; b") && !page.contains("<script") && !page.contains('\x01'));

    let serial = sandbox.run(&format!("{MINE} --jobs 1 --shrink 0 --out serial --json")).exits(1).json();
    assert_eq!((verdicts(&serial), signatures(&serial)), (verdicts(&result), signatures(&result)));
}

#[test]
fn a_fault_that_only_a_rare_register_value_shows_is_found_by_a_random_scenario() {
    let sandbox = misbehaving();
    let path = sandbox.path("my rtl/vp5313/vp5313_registers.sv");
    let source = fs::read_to_string(&path).unwrap();
    fs::write(path, source.replace("ntsc_o = vfs_q == 2'd1", "ntsc_o = vfs_q[0]")).unwrap();
    let command = "regress --chip vp5313 --rtl 'my rtl' --random-only --seed 1 --seeds 1 --json";
    let result = sandbox.run(command).exits(1).json();
    let group = &result["groups"][0];
    assert_eq!(group["kind"], "mismatch");
    let (before, after) =
        (read(&sandbox, "out/regress/scenarios/vp5313/random/1.toml"), read(&sandbox, text(&group["shrunk"])));
    assert!(before.lines().count() > 500 && after.lines().count() < 15, "{after}");
    sandbox.run(&format!("run {} --rtl 'my rtl'", group["shrunk"])).exits(1);
    sandbox.run(&format!("run {}", group["shrunk"])).exits(0);
}

/// The processes that work in the sandbox.
fn processes(sandbox: &Sandbox) -> usize {
    let folder = fs::canonicalize(sandbox.path("")).unwrap();
    let is_ours = |entry: &fs::DirEntry| fs::read_link(entry.path().join("cwd")).is_ok_and(|cwd| cwd == folder);
    fs::read_dir("/proc").unwrap().flatten().filter(is_ours).count()
}

#[test]
#[cfg(target_os = "linux")]
fn a_hang_costs_one_scenario_and_no_process_outlives_an_interrupt() {
    let sandbox = misbehaving();
    add_scenario(&sandbox, "a-good", "");
    add_scenario(&sandbox, "b-hangs", "[set]\nTTXDD = 14");
    sandbox.run(&format!("{MINE} --filter good")).exits(0);
    for signal in [Signal::INT, Signal::KILL] {
        let mut command = sandbox.command(&format!("{MINE} --hang-timeout 1000"));
        let mut child = command.stdout(Stdio::null()).stderr(Stdio::null()).spawn().unwrap();
        // The regression, the scenario's run and its simulator, for longer than a tool would take.
        let mut seen = 0;
        wait_until(|| {
            seen = if processes(&sandbox) >= 3 { seen + 1 } else { 0 };
            seen > 10
        });
        assert!(sandbox.run(MINE).exits(2).stderr.contains("another tvcosim is working in this folder"));
        kill_process(Pid::from_child(&child), signal).unwrap();
        assert_eq!(child.wait().unwrap().signal(), Some(signal.as_raw()));
        wait_until(|| processes(&sandbox) == 0);
        assert!(!sandbox.path("out/regress/results.json").exists());
    }
    for (options, kind) in [("--hang-timeout 1", "hang"), ("--hang-timeout 1000 --timeout 1", "timeout")] {
        let ran = sandbox.run(&format!("{MINE} {options} --shrink 0 --junit r.xml --json")).exits(1);
        assert!(ran.stderr.contains("1 results are from an earlier run"), "{}", ran.stderr);
        assert_eq!((&ran.json()["passed"], &ran.json()["groups"][0]["kind"]), (&1.into(), &kind.into()));
        assert_eq!(junit(&sandbox, "r.xml", "//testcase/*/@type"), kind);
        wait_until(|| processes(&sandbox) == 0);
    }
}
