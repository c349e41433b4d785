//! What a failure says of a design that is wrapped, late or different on purpose.

use std::fs;

use serde_json::json;

use crate::support::{Sandbox, each, repository, text};

const RUN: &str = "run --dut dut.toml --mode pal --steps 30000";

/// A VP5313 inside another module, with revision 2, and with one more register before its composite pin and one before
/// its luma stage. A plusarg turns each fault on, so that one build serves all tests.
fn changed() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox.write("top.sv", fs::read(repository().join("examples/changed-filter/smooth5313.sv")).unwrap());
    let edits = [
        ("top.sv", "10'((32'(code) + 14 * 32'(code1_q) + 32'(code2_q) + 4) >> 3)", "{code, 1'b0}"),
        ("rtl/vp5313/vp5313_luma.sv", "level_d, level_q;", "level_d, level_q, early_q;"),
        ("rtl/vp5313/vp5313_luma.sv", "level_q <= '0;", "{level_q, early_q} <= '0;"),
        ("rtl/vp5313/vp5313_luma.sv", "level_q <= level_d;", "{level_q, early_q} <= {early_q, level_d};"),
        (
            "rtl/vp5313/vp5313_dacs.sv",
            "assign sum = ",
            "logic signed [14:0] late_q;\n  always_ff @(posedge clk_i) late_q <= chroma_i;\n  assign sum = ",
        ),
        ("rtl/vp5313/vp5313_dacs.sv", "32'(luma_i) + 32'(chroma_i)", "32'(luma_i) + 32'(late_q)"),
        ("rtl/vp5313/vp5313_registers.sv", "REV_ID: data_o = 8'h01;", "REV_ID: data_o = 8'h02;"),
        (
            "rtl/common/tv_modulator.sv",
            "(WIDTH + 1)'(v_cos_q);",
            "(WIDTH + 1)'(v_cos_q) - (u_sin_q < -100 && $test$plusargs(\"chroma\") ? (WIDTH + 1)'(64) : '0);",
        ),
    ];
    for (file, from, to) in edits {
        let source = fs::read_to_string(sandbox.path(file)).unwrap();
        assert_eq!(source.matches(from).count(), 1, "{from}");
        sandbox.write(file, source.replace(from, to));
    }
    let ports = "[ports]\n'cvbs1[9:1]' = 'cvbs1'";
    sandbox.write("dut.toml", format!("chip = 'vp5313'\ntop = 'smooth5313'\nsources = ['rtl/vp5313.f', 'top.sv']\nlatency = 2\nmask_after_write = 40\n{ports}"));
    sandbox
}

#[test]
fn a_signed_stage_is_named_under_a_wrapper_and_past_a_stage_that_is_only_late() {
    let sandbox = changed();
    sandbox.run(RUN).exits(0);
    let site = sandbox.run(&format!("{RUN} --plusarg +chroma --json")).exits(1).json()["mismatch"].clone();
    let stage = &site["stage"];
    assert_eq!([&stage["signal"], &stage["signed"]], [&json!("u_chip.u_modulator.chroma_q"), &json!(true)]);
    let model = stage["model"].as_i64().unwrap() - (1 << 15);
    let said = sandbox.run(&format!("{RUN} --plusarg +chroma")).stdout;
    assert!(model < 0 && said.contains(&format!("model {model}, rtl {}\n", model - 64)), "{said}");

    let path = sandbox.path(text(&site["waves"]));
    let (dump, view) = (crate::waves::Dump::read(&path), fs::read_to_string(path.with_extension("gtkw")).unwrap());
    let [cursor, marker] = [&site, stage].map(|at| dump.picoseconds(at["step"].as_u64().unwrap()));
    assert!(view.contains(&format!(" {cursor} {marker} -1")) && view.contains("[markername] Achroma"), "{view}");
    assert!(view.contains("+{rtl:chroma} rtl.vp5313.u_chip.u_modulator.chroma_q[14:0]"), "{view}");
}

#[test]
fn a_scripted_read_is_checked_against_the_rtl_and_a_failure_gives_the_transfer_and_the_bit() {
    let sandbox = changed();
    sandbox.write("one.i2c", "r 0x0c 0x02 0x13 0x01");
    sandbox.write("two.i2c", "r 0x0c 0x02 0x13 0x02");
    let run = |options: &str| sandbox.run(&format!("{RUN} {options}"));
    assert_eq!(run("--i2c two.i2c --mask sda_pull --json").exits(0).json()["steps"], 30000);
    let said = run("--i2c one.i2c --mask sda_pull").exits(1).stdout;
    assert!(said.contains("one.i2c:1: REV_ID (0x03) reads 0x02, but 0x01 was expected"), "{said}");
    assert!(said.contains("PART_ID0 is 13, REV_ID is 02; wrong at bit 1 of REV_ID (0x03)"), "{said}");
    let said = run("--i2c one.i2c").exits(1).stdout;
    assert!(said.contains("write 0c, at PART_ID0, read 0c, PART_ID0 is 13; wrong at bit 1 of REV_ID (0x03)"), "{said}");

    let dut = fs::read_to_string(sandbox.path("dut.toml")).unwrap();
    sandbox.write("dut.toml", format!("tolerance = 1\nmeasure = false\n{dut}"));
    run("--i2c two.i2c --mask sda_pull").exits(0);
    assert!(run("--i2c one.i2c --mask sda_pull").exits(1).stdout.contains("REV_ID (0x03) reads 0x02"));
}

#[test]
fn list_shows_each_stage_and_whether_it_is_signed() {
    let sandbox = Sandbox::new();
    for chip in sandbox.chips() {
        let (shown, tables) = (sandbox.run(&format!("list {chip}")).stdout, sandbox.json(&format!("list {chip}")));
        assert!(each(&tables["stages"]).all(|stage| shown.contains(text(&stage["rtl"]))));
        let signed = |name| each(&tables["stages"]).find(|stage| stage["name"] == name).unwrap()["signed"] == true;
        assert_eq!(["luma", "chroma", "subcarrier", "i2c_pointer"].map(signed), [true, true, false, false], "{chip}");
    }
}

#[test]
fn no_tip_names_a_hidden_option() {
    let sandbox = Sandbox::new();
    let has_tip = |arguments| {
        sandbox.run(arguments).exits(2).stderr.lines().any(|line| line.contains("similar") || line.contains("exists"))
    };
    assert_eq!(["run --librar", "run --coverag", "run --no-dum", "--quick-build run"].map(has_tip), [false; 4]);
    assert!(!sandbox.run("basline").exits(2).stderr.contains("baseline"));
    assert_eq!(["run --chipp", "regress --coverag", "run --baselin"].map(has_tip), [true; 3]);
}

#[test]
fn regs_predicts_what_a_dac_leaves_of_bars_that_it_clips() {
    let sandbox = Sandbox::new();
    let setup = "--chip bt868 --mode ntsc --set MY=255";
    let predicted = sandbox.run(&format!("regs {setup} --json")).json();
    let measured = sandbox.run(&format!("run {setup} --model-only --measure --json")).exits(1).json();
    for name in ["white_level", "bar_yellow_luma", "bar_yellow_chroma_pp", "bar_cyan_chroma_pp", "bar_blue_luma"] {
        let [predicted, measured] = [&predicted, &measured["measure"]].map(|result| {
            each(&result["figures"]).find(|figure| figure["name"] == name).unwrap()["value"].as_f64().unwrap()
        });
        assert!((predicted - measured).abs() < 10.0, "{name}: {predicted} against {measured}");
    }
}

#[test]
fn a_repeat_command_follows_results_that_were_moved() {
    let sandbox = changed();
    let regress = "regress --dut dut.toml --plusarg +chroma --filter vp5313/short --shrink 0 --out 'on ci/shard'";
    sandbox.run(regress).exits(1);
    fs::rename(sandbox.path("on ci/shard"), sandbox.path("my download")).unwrap();
    let merged = sandbox.run("regress --merge 'my download' --out merged --json").exits(1).json();
    let in_report = text(&merged["groups"][0]["report"]).lines().find_map(|line| line.strip_prefix("  repeat   "));
    for command in [text(&merged["scenarios"][0]["repeat"]), in_report.unwrap()] {
        sandbox.run(command.strip_prefix("tvcosim ").unwrap()).exits(1);
    }
}

#[test]
fn a_stage_that_is_still_emptying_after_a_short_reset_is_not_blamed() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox.plant("rtl", ["bt868/bt868_chroma.sv", "dchroma_i ? '0", "dchroma_i ? 12'd999"]);
    let script = "wait 800 clocks\npin reset_n 0\nwait 1 clocks\npin reset_n free\nwait 1 lines\nw 0x44 0xc4 0x02";
    sandbox.write("s.toml", format!("[[at]]\nfield = 1\nline = 60\nscript = '''\n{script}'''\n"));
    let result = sandbox.run("run s.toml --chip bt868 --rtl rtl --input noise --frames 1 --json").exits(1).json();
    assert_eq!(result["mismatch"]["stage"]["name"], "u");
}
