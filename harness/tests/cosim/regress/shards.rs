//! Shards, their merge, and the CI examples that use them.

use std::fs;
use std::process::Command;

use super::{add_scenario, junit, verdicts};
use crate::support::{Ran, Sandbox, repository};

#[test]
fn merged_shards_equal_one_run_and_a_missing_one_is_no_pass() {
    let sandbox = Sandbox::new();
    add_scenario(&sandbox, "a", "");
    add_scenario(&sandbox, "b", "script = 'r 0x0c 0x01 0x54'");
    let command = "regress --chip vp5313 --scenarios mine --directed-only";
    let whole = sandbox.run(&format!("{command} --json")).exits(1).json();
    // The third has nothing to do.
    for (shard, code) in [(1, 0), (2, 1), (3, 0)] {
        sandbox.run(&format!("{command} --shard {shard}/3 --out s{shard}")).exits(code);
    }
    let merged = sandbox.run("regress --merge s3 s2/results.json s1 s1 --out m --json").exits(1).json();
    assert_eq!(verdicts(&merged), verdicts(&whole));
    assert_eq!(merged["groups"][0]["signature"], whole["groups"][0]["signature"]);

    let ran = sandbox.run("regress --merge s1 s3 --out m --junit r.xml").exits(3);
    assert!(ran.stderr.contains("missing: shard 2/3"), "{}", ran.stderr);
    assert_eq!(junit(&sandbox, "r.xml", "//testcase[error]/@name"), "shard 2/3");
    sandbox.write("unfinished/log.txt", "");
    sandbox.run("regress --merge unfinished --out m").exits(3);

    sandbox.run(&format!("{command} --shard 1/3 --mask clamp --out other")).exits(0);
    assert!(sandbox.run("regress --merge s2 other").exits(2).stderr.contains("tested another vp5313"));
}

#[test]
fn the_commands_of_the_ci_examples_work() {
    for (file, shard, shards) in
        [("github-shards.yml", "SHARD", "SHARDS"), ("gitlab-shards.yml", "CI_NODE_INDEX", "CI_NODE_TOTAL")]
    {
        let (sandbox, example) =
            (Sandbox::new(), fs::read_to_string(repository().join("examples/ci").join(file)).unwrap());
        sandbox.run("rtl export rtl").exits(0);
        let commands = Vec::from_iter(example.lines().filter_map(|line| line.find("regress --").map(|at| &line[at..])));
        let shell = |command: &str, number: u32| {
            let program = sandbox.command("");
            let mut shell = Command::new("sh");
            shell.args(["-c", &format!("\"$0\" {command}")]).arg(program.get_program()).current_dir(sandbox.path(""));
            shell.envs(program.get_envs().filter_map(|(name, value)| Some((name, value?))));
            Ran::of(shell.env("SEED", "7000").env(shard, number.to_string()).env(shards, "2")).exits(0)
        };
        (1..=2).for_each(|number| _ = shell(&format!("{} --filter vp5313/ramp-ntsc", commands[0]), number));
        assert!(shell(commands[1], 0).stdout.ends_with("pass: 1 scenario passed\n"));
        assert_eq!(junit(&sandbox, "out/merged/junit.xml", "/testsuites/@tests"), "1");
    }
}
