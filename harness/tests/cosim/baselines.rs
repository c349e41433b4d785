//! Baselines: recording, what a change says, and accepting it.

use std::fs;

use crate::own_encoder::example;
use crate::support::{Sandbox, each};

fn edit(sandbox: &Sandbox, file: &str, from: &str, to: &str) {
    let text = fs::read_to_string(sandbox.path(file)).unwrap();
    assert!(text.contains(from), "{from}");
    sandbox.write(file, text.replace(from, to));
}

#[test]
fn one_code_on_one_line_fails_and_is_found_with_or_without_the_old_codes() {
    let sandbox = example(&[("format = 1", "format = 1\nbaseline = 'base.toml'")]);
    let fails = |options: &str| sandbox.run(&format!("run --dut dut.toml --json {options}")).exits(1).json();
    assert_eq!(fails("")["baseline"]["verdict"], "missing");
    let recorded = sandbox.json("run --dut dut.toml --accept");
    assert_eq!(recorded["baseline"]["digest"], recorded["digest"]);
    assert!(fs::metadata(sandbox.path("base.toml")).unwrap().len() < 12_000);
    assert_eq!(sandbox.json("run --dut dut.toml --seed 9")["baseline"]["verdict"], "same");

    edit(&sandbox, "ntsc4fsc.v", "(level + 512) >>> 10", "(level + (line == 300 && h == 505 ? 4608 : 512)) >>> 10");
    let changed = fails("--report");
    let first = &changed["baseline"]["change"]["first"];
    assert_eq!(changed["failure"]["kind"], "baseline");
    assert_eq!([&first["field"], &first["line"]], [2, 300]);
    // The output is five clocks behind the raster, and the middle of the sync edge is that of the design's sample 1.
    assert!((499..=501).contains(&first["sample_in_line"].as_u64().unwrap()), "{first}");
    assert_eq!(first["after"].as_i64().unwrap() - first["before"].as_i64().unwrap(), 4);
    let report = fs::read_to_string(sandbox.path("out/ntsc4fsc/report.html")).unwrap();
    assert!(report.contains("alt=\"Before\"") && report.contains("alt=\"After\""));
    let marks = image::open(sandbox.path("out/ntsc4fsc/change.png")).unwrap().into_rgb8();
    let rows: Vec<_> = marks.enumerate_pixels().filter(|(.., pixel)| pixel[0] > pixel[1]).map(|(_, y, _)| y).collect();
    // BT.656: line 300 is row 29. The comb spreads it to the lines beside it.
    assert!(rows.contains(&29) && rows.iter().all(|row| row.abs_diff(29) <= 4), "{rows:?}");

    fs::remove_dir_all(sandbox.path("base.toml.codes")).unwrap();
    let first = &fails("")["baseline"]["change"]["first"];
    assert!(first["line"] == 300 && first["sample_in_line"].is_null(), "{first}");
    assert_eq!(sandbox.json("run --dut dut.toml --accept")["baseline"]["verdict"], "accepted");
    assert_eq!(sandbox.json("run --dut dut.toml")["baseline"]["verdict"], "same");

    // The same codes into another load are another signal.
    edit(&sandbox, "dut.toml", "0.005102", "0.00511");
    let changed = fails("--report");
    assert!(each(&changed["baseline"]["change"]["figures"]).any(|figure| figure["name"] == "white_level"));
    let report = fs::read_to_string(sandbox.path("out/ntsc4fsc/report.html")).unwrap();
    assert!(report.split("white_level was ").nth(1).is_some_and(|rest| rest[..20].contains(" mV and is ")));
}

#[test]
fn a_design_that_depends_on_its_power_up_state_is_recorded_only_with_that_state() {
    let sandbox = example(&[]);
    let free = "reg odd;\n  always @(posedge clk) odd <= !odd;\n  wire signed [19:0] code = (level + (odd && h == 505 ? 1536 : 512))";
    edit(&sandbox, "ntsc4fsc.v", "wire signed [19:0] code = (level + 512)", free);
    let run = |options: &str| sandbox.run(&format!("run --dut dut.toml --baseline base.toml --json {options}"));
    assert_eq!(run("--accept").exits(1).json()["failure"]["kind"], "power-up");
    assert!(!sandbox.path("base.toml").exists());
    run("--accept --power-up zeros").exits(0);
    run("--power-up zeros").exits(0);
    assert!(run("").exits(1).json()["failure"]["message"].as_str().unwrap().ends_with("only with --power-up zeros"));
}

#[test]
fn a_chip_has_a_record_for_each_run_and_one_that_fails_is_not_recorded() {
    let sandbox = Sandbox::new();
    let run = |options: &str| sandbox.run(&format!("run --mode pal --baseline base.toml --json {options}"));
    run("--steps 50000 --accept").exits(0);
    run("--frames 1 --model-only --accept").exits(0);
    assert_eq!(run("--steps 50000 --model-only").exits(0).json()["baseline"]["verdict"], "same");
    assert_eq!(run("--frames 1 --model-only --input ramp").exits(1).json()["baseline"]["verdict"], "missing");

    sandbox.write("strict.toml", "limits.sync_width = { max = 4 }");
    let kept = fs::read(sandbox.path("base.toml")).unwrap();
    assert_eq!(run("strict.toml --model-only --accept").exits(1).json()["baseline"]["verdict"], "refused");
    assert_eq!(fs::read(sandbox.path("base.toml")).unwrap(), kept);
    assert!(sandbox.run("run --accept").exits(2).stderr.contains("--baseline"));
}
