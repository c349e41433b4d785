//! Faults planted in copies of the RTL: each must fail, explain itself, and leave a dump that holds the failing cycle.

use std::fs;
use std::process::Stdio;
use std::time::Duration;

use serde_json::Value;

use crate::support::{Ran, Sandbox, text};
use crate::waves::Dump;

/// A sandbox whose folder `my rtl` is our RTL with `from` replaced in one file.
fn planted(file: &str, from: &str, to: &str) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export 'my rtl'").exits(0);
    let path = sandbox.path("my rtl").join(file);
    let source = fs::read_to_string(&path).unwrap();
    assert_eq!(source.matches(from).count(), 1, "{from}");
    fs::write(path, source.replace(from, to)).unwrap();
    sandbox
}

/// RTL that misbehaves on line 100 in the way that TTXDD picks, so that one build serves many tests.
pub fn misbehaving() -> Sandbox {
    let faults = r#"
  logic spin, loop_a, loop_b, now;
  assign now = run_q && line == 10'd100 && h == 11'd500;
  assign loop_a = now && ttxdd == 8'd17 ? !loop_b : 1'b0;
  assign loop_b = loop_a ^ spin;
  always @(posedge pxck_i) begin
    spin = 1'b0;
    if (now) case (ttxdd)
      8'd10: $finish;
      8'd11: begin $finish; $finish; end
      8'd12: $stop;
      8'd13: $fatal(1, "planted <&> fault");
      8'd14: while (now) spin = !spin;
      8'd15: $c("std::abort();");
      8'd16: $c("std::exit(0);");
      8'd18: assert (h != 11'd500);
      8'd19: $display("a harmless print", loop_b);
      8'd20: while (now) $display("spinning");
      default: ;
    endcase
  end
endmodule"#;
    planted("vp5313/vp5313.sv", "endmodule", faults)
}

/// Runs a failing command, and checks what every failure must have: a dump around it, and a command that repeats it.
fn failure(sandbox: &Sandbox, options: &str) -> (Value, Dump) {
    let result = sandbox.run(&format!("run --rtl 'my rtl' {options} --json")).exits(1).json();
    assert_eq!(result["verdict"], "fail");
    let site = &result["mismatch"];
    let path = sandbox.path(text(&site["waves"]));
    let dump = Dump::read(&path);
    // Three lines of PAL. The bytes for a step depend on the picture, and on which signals a Verilator keeps.
    assert!(dump.steps().count() <= 3 * 1728 + 1);
    assert!(dump.signals().filter(|name| name.starts_with("rtl.vp5313.u_")).count() > 100);

    let arguments = text(&site["repeat"]).strip_prefix("tvcosim ").unwrap();
    let repeated = sandbox.run(&format!("{arguments} --out again --json")).exits(1).json();
    assert_eq!(repeated["failure"], result["failure"]);
    (result, dump)
}

/// Also checks that the dump shows the two values, and no difference before them.
fn mismatch(sandbox: &Sandbox, options: &str) -> Value {
    let (result, dump) = failure(sandbox, options);
    let site = result["mismatch"].clone();
    let (step, pin) = (site["step"].as_u64().unwrap(), text(&site["pin"]));
    assert_ne!(site["model"], site["rtl"]);
    assert_eq!(site["model"], dump.at(step, &format!("model.{pin}")));
    assert_eq!(site["rtl"], dump.at(step, &format!("rtl.{pin}")));
    assert_eq!(site["rtl"], dump.at(step, &format!("rtl.vp5313.{pin}_o")));
    assert_eq!(dump.steps().find(|step| dump.at(*step, "bench.mismatch") == 1), Some(step));
    site
}

#[test]
fn an_off_by_one_rounding_is_found_and_explained() {
    let sandbox = planted("vp5313/vp5313_dacs.sv", "CHROMA_ZERO = 4104", "CHROMA_ZERO = 4103");
    let site = mismatch(&sandbox, "--mode pal-yc --input noise --seed 7");
    assert_eq!(site["pin"], "red_c");
    assert_eq!(site["model"].as_u64().unwrap(), site["rtl"].as_u64().unwrap() + 1);
    insta::assert_snapshot!(sandbox.run("run --rtl 'my rtl' --mode pal-yc --input noise --seed 7").exits(1).stdout);
}

#[test]
fn a_missing_reset_fails_with_every_seed() {
    // One flip-flop, which a random power-up leaves at its reset value half of the time.
    let sandbox = planted(
        "common/tv_i2c_target.sv",
        "      pointer_q <= '0;\n      pull_q    <= 1'b0;",
        "      pointer_q <= '0;",
    );
    for seed in 1..=6 {
        assert_eq!(mismatch(&sandbox, &format!("--frames 1 --seed {seed}"))["pin"], "sda_pull");
    }
    sandbox.run("run --rtl 'my rtl' --frames 1 --power-up zeros").exits(0);
}

#[test]
fn a_fault_that_shows_only_in_field_8_needs_the_fourth_frame() {
    // The chip comes out of reset in fields 7 and 8, so the fault waits until it has seen field 1.
    let fault = "logic armed_q;
  always_ff @(posedge pxck_i) armed_q <= run_q && (armed_q || frame == 2'd0);
  assign setup = ntsc && vocr.peden || armed_q && frame == 2'd3 && line == 10'd400;";
    let sandbox = planted("vp5313/vp5313.sv", "assign setup = ntsc && vocr.peden;", fault);
    sandbox.run("run --rtl 'my rtl' --mode pal --frames 3").exits(0);
    assert!(!sandbox.path("out").exists(), "a pass leaves no files");
    let site = mismatch(&sandbox, "--mode pal --frames 5");
    assert_eq!((&site["field"], &site["line"]), (&8.into(), &400.into()));
}

#[test]
fn rtl_that_holds_sda_low_or_gives_no_sync_fails_at_once() {
    let stuck = "assign sda_pull_o = pull_q || pointer_q == 8'h42;";
    let sandbox = planted("common/tv_i2c_target.sv", "assign sda_pull_o = pull_q;", stuck);
    let gates = sandbox.path("my rtl/vp5313/vp5313.sv");
    let source = fs::read_to_string(&gates).unwrap();
    fs::write(gates, source.replace("run_q <= !tsurst;", "run_q <= !tsurst && !master;")).unwrap();
    sandbox.write("s.i2c", "w 0x0c 0x42");
    assert_eq!(mismatch(&sandbox, "--i2c s.i2c")["pin"], "sda_pull");
    assert!(mismatch(&sandbox, "--mode pal-master")["step"].as_u64().unwrap() < 20_000);
}

#[test]
fn rtl_that_stops_crashes_or_hangs_fails_with_its_cycle_and_a_dump() {
    let sandbox = misbehaving();
    for (selector, kind, words) in [
        (10, "stop", "called $finish at vp5313/vp5313.sv:"),
        (11, "stop", "called $finish"),
        (12, "stop", "$stop"),
        (13, "stop", "$fatal"),
        (14, "hang", "did not finish in 1 s"),
        (15, "stop", "crashed (Aborted)"),
        (16, "stop", "ended its process with status 0"),
        (17, "stop", "never settles"),
        (18, "stop", "failed an assertion"),
    ] {
        let (result, dump) = failure(&sandbox, &format!("--mode ntsc-master --set TTXDD={selector} --hang-timeout 1"));
        assert_eq!(result["failure"]["kind"], kind);
        assert!(text(&result["failure"]["message"]).contains(words), "{result}");
        assert_eq!(result["mismatch"]["line"], 100);
        let before = result["mismatch"]["step"].as_u64().unwrap() - 1;
        assert_eq!(dump.at(before, "rtl.vp5313.line"), 100);
        assert_eq!(dump.at(before - 1716, "rtl.vp5313.line"), 99);
    }
    let fatal = sandbox.run("run --rtl 'my rtl' --set TTXDD=13").exits(1);
    assert!(fatal.stdout.lines().any(|line| line.starts_with("  printed") && line.contains("planted <&> fault")));
}

#[test]
fn a_dump_that_was_asked_for_is_well_formed_after_a_hang() {
    let (sandbox, options) = (misbehaving(), "run --rtl 'my rtl' --mode ntsc-master --hang-timeout 1 --json");
    let step = sandbox.run(&format!("{options} --set TTXDD=10")).json()["mismatch"]["step"].as_u64().unwrap();
    sandbox.run(&format!("{options} --set TTXDD=14 --waves w.vcd --window {}..", step - 100)).exits(1);
    let dump = Dump::read(&sandbox.path("w.vcd"));
    assert_eq!(dump.steps().collect::<Vec<_>>(), (step - 100..=step).collect::<Vec<_>>());
    assert_eq!(dump.at(step - 1, "rtl.vp5313.h"), 500);
}

#[test]
fn what_the_rtl_prints_stays_out_of_the_json() {
    let ran = misbehaving().run("run --rtl 'my rtl' --set TTXDD=19 --frames 1 --json").exits(0);
    assert_eq!(ran.json()["verdict"], "pass");
    assert!(ran.stderr.contains("a harmless print"));
}

#[test]
fn no_child_and_no_partial_file_outlives_an_interrupt() {
    use std::io::{BufRead, BufReader};

    use rustix::process::{Pid, Signal, kill_process};

    let sandbox = misbehaving();
    for signal in [Signal::INT, Signal::TERM, Signal::KILL] {
        let mut command = sandbox.command("run --rtl 'my rtl' --set TTXDD=20 --hang-timeout 60 --dac-out part/a.wav");
        let mut run = command.stderr(Stdio::piped()).spawn().unwrap();
        assert!(BufReader::new(run.stderr.as_mut().unwrap()).lines().any(|line| line.unwrap() == "spinning"));
        let children = fs::read_to_string(format!("/proc/{0}/task/{0}/children", run.id())).unwrap_or_else(|_| {
            Ran::of(std::process::Command::new("pgrep").args(["-P", &run.id().to_string()])).stdout
        });
        let status = format!("/proc/{}/status", children.trim().parse::<u32>().unwrap());
        kill_process(Pid::from_child(&run), signal).unwrap();
        assert!(!run.wait().unwrap().success());
        let alive = || fs::read_to_string(&status).is_ok_and(|status| !status.contains("zombie"));
        assert!((0..600).any(|_| {
            std::thread::sleep(Duration::from_millis(100));
            !alive()
        }));
        assert!(signal == Signal::KILL || fs::read_dir(sandbox.path("part")).unwrap().count() == 0);
    }
}
