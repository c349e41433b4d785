//! `tvcosim check` and the project file. `python/tests/test_ci.py` has its reports in CI jobs.

use std::fs;

use serde_json::{Value, json};

use crate::crossings::{UNRELATED, watched};
use crate::own_encoder::example;
use crate::regress::junit;
use crate::support::{Ran, Sandbox, each, text};

const DESIGN: &str = "format = 1\n[[design]]\ndut = 'dut.toml'\n";

fn verdicts(result: &Value) -> Vec<String> {
    each(&result["checks"]).map(|check| format!("{} {}", text(&check["name"]), text(&check["verdict"]))).collect()
}

fn run_in(sandbox: &Sandbox, folder: &str, arguments: &str) -> Ran {
    fs::create_dir_all(sandbox.path(folder)).unwrap();
    Ran::of(sandbox.command(arguments).current_dir(sandbox.path(folder)))
}

/// Adds to the project the lines that `init` has printed.
fn paste(sandbox: &Sandbox, said: &str) {
    let project = fs::read_to_string(sandbox.path("tvcosim.toml")).unwrap();
    sandbox.write("tvcosim.toml", project + said.split_once(", add\n").unwrap().1);
}

#[test]
fn a_project_that_is_wrong_or_would_check_nothing_is_refused_at_its_line() {
    let sandbox = example(&[]);
    sandbox.write("empty/notes.txt", "");
    let with = |lines: &str| format!("{DESIGN}{lines}");
    for (project, message) in [
        (String::new(), "tvcosim.toml: there is no [[design]]"),
        ("format = 2\nlater = 1".to_owned(), "tvcosim.toml:1: this tvcosim reads project files up to format 1"),
        (
            "[[design]]\nchip = 'bt868'".to_owned(),
            "tvcosim.toml:1: a design has either `dut`, or both `rtl` and `chip`",
        ),
        ("[[design]]\ndut = 'gone.toml'".to_owned(), "tvcosim.toml:2: there is no file gone.toml"),
        (with("input = 'noise'"), "tvcosim.toml:4: unknown key `input`; did you mean `inputs`?"),
        (with("inputs = []"), "tvcosim.toml:2: nothing would check this design"),
        (with("inputs = []\nregress = 'full'\nbaseline = 'b.toml'"), "tvcosim.toml:2: with no `inputs` or `scenarios`"),
        (with("inputs = [\n'ramp',\n'Ramp']"), "tvcosim.toml:6: the name `ramp` is taken"),
        (with("inputs = 'gone.png'"), "tvcosim.toml:4: there is no file gone.png"),
        (with("scenarios = 'empty'"), "tvcosim.toml:4: this folder has no scenario"),
        (with("regress = 'quik'"), "tvcosim.toml:4: unknown regress `quik`; did you mean `quick`?"),
        (with("name = '../up'"), "tvcosim.toml:4: a design's name has"),
        (with("[[design]]\ndut = 'dut.toml'"), "tvcosim.toml:4: there are two designs called `ntsc4fsc`"),
        (
            with("baseline = 'b.toml'\n[[design]]\nname = 'two'\ndut = 'dut.toml'\nbaseline = './b.toml'"),
            "tvcosim.toml:5: an earlier design has this baseline",
        ),
    ] {
        sandbox.write("tvcosim.toml", &project);
        let ran = sandbox.run("check").exits(2);
        assert!(ran.stderr.contains(message), "{project}\n{}", ran.stderr);
    }
    assert_eq!(junit(&sandbox, "out/check/junit.xml", "//testcase[error]/@name"), "project");
    sandbox.write("tvcosim.toml", DESIGN);
    assert!(sandbox.run("check --accept").exits(2).stderr.contains("none of these checks has a `baseline`"));
    assert!(sandbox.run("check ntsc4fsc/testcart").exits(2).stderr.contains("did you mean `ntsc4fsc/testcard`?"));
}

#[test]
fn the_project_is_found_from_any_folder_of_its_repository_and_from_no_other() {
    let sandbox = example(&[]);
    sandbox.run("rtl export rtl").exits(0);
    ["tests/b.toml", "tests/a.TOML"].iter().for_each(|name| sandbox.write(name, "frames = 1"));
    let copy = "[[design]]\nrtl = 'rtl'\nchip = 'bt869'\nscenarios = '.\\tests'";
    sandbox.write("tvcosim.toml", format!("\u{feff}{DESIGN}{copy}").replace('\n', "\r\n"));
    let all = json!(["ntsc4fsc/bars75", "ntsc4fsc/testcard", "bt868/a", "bt868/b", "bt868/regress"]);
    assert_eq!(run_in(&sandbox, "deep/down", "check --list --json").exits(0).json()["checks"], all);
    assert_eq!(sandbox.run("check --list bt868/b ntsc4fsc").stdout, "ntsc4fsc/bars75\nntsc4fsc/testcard\nbt868/b\n");

    sandbox.write("other/.git", "gitdir: elsewhere");
    assert!(run_in(&sandbox, "other/inner", "check").exits(2).stderr.contains("there is no tvcosim.toml"));
    assert!(!sandbox.path("other/inner/out").exists());
    assert_eq!(run_in(&sandbox, "other", "check --list --json --project ..").exits(0).json()["checks"], all);
}

#[test]
fn some_run_must_measure_each_limit_and_every_run_needs_its_record() {
    let sandbox = example(&[("[ports]", "[limits]\nbar_red_luma = { min = 100 }\n[ports]")]);
    sandbox.write("grey.toml", "input = 'ramp'\nframes = 2");
    sandbox.write("lines.toml", "input = 'stripes'\nframes = 2");
    sandbox.write("tvcosim.toml", format!("{DESIGN}scenarios = ['grey.toml', 'lines.toml']"));
    let result = sandbox.run("check --json").exits(1).json();
    assert_eq!(verdicts(&result), ["ntsc4fsc/grey pass", "ntsc4fsc/lines pass", "ntsc4fsc/limits fail"]);
    assert_eq!(sandbox.run("check --list ntsc4fsc/limits").stdout, "ntsc4fsc/grey\nntsc4fsc/lines\nntsc4fsc/limits\n");
    assert_eq!(sandbox.run("check --list ntsc4fsc/grey").stdout, "ntsc4fsc/grey\n");

    sandbox.write("bars.toml", "frames = 2");
    sandbox.write("tvcosim.toml", format!("{DESIGN}scenarios = ['grey.toml', 'bars.toml']\nbaseline = 'b.toml'"));
    run_in(&sandbox, "deep", "check ntsc4fsc/bars --accept --junit mine.xml").exits(0);
    assert_eq!(junit(&sandbox, "deep/mine.xml", "//testcase/@name"), "ntsc4fsc/bars");
    let result = sandbox.run("check --json").exits(1).json();
    assert_eq!(verdicts(&result), ["ntsc4fsc/grey fail", "ntsc4fsc/bars pass"]);
    let failure = &result["checks"][0]["result"]["failure"];
    assert!(text(&failure["message"]).contains("has no record"), "{failure}");
    assert!(!sandbox.path("out/check/ntsc4fsc/grey/failure.vcd").exists(), "nothing is wrong in the waves");
    assert!(!sandbox.path("out/check/ntsc4fsc/lines").exists(), "that check is gone");
    let repeated = sandbox.run(text(&failure["repeat"]).strip_prefix("tvcosim ").unwrap()).exits(1);
    assert!(repeated.stdout.contains("has no record"));

    let old = fs::read_to_string(sandbox.path("b.toml")).unwrap();
    sandbox.write("b.toml", old.clone() + &old[old.find("[[run]]").unwrap()..].replace("\"bars, ", "\"other, "));
    sandbox.write("tvcosim.toml", format!("{DESIGN}scenarios = 'bars.toml'\nbaseline = 'b.toml'"));
    assert_eq!(
        sandbox.json("check")["notes"],
        json!(["no input or scenario repeats `other, bars75, 2 frames` in b.toml"])
    );
}

#[test]
fn a_chip_gets_its_scenarios_and_a_regression_and_one_error_stops_no_other_check() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export 'my rtl'").exits(0);
    sandbox.write("short.toml", "steps = 3000");
    sandbox.write("wrong.toml", "steps = 9000\nscript = 'r 0x0c 0x01 0x54'");
    let design = "[[design]]\nrtl = 'my rtl'\nchip = 'vp5313'\n";
    sandbox.write(
        "tvcosim.toml",
        format!("{design}scenarios = ['gone.toml', 'short.toml', 'wrong.toml']\nmask = 'clamp'"),
    );
    let result = sandbox.run("check --json vp5313/gone vp5313/short").exits(2).json();
    assert_eq!(verdicts(&result), ["vp5313/gone error", "vp5313/short pass"]);
    assert_eq!(result["checks"][1]["result"]["leeway"]["masked"], json!(["clamp"]));
    let result = sandbox.run("check --json vp5313/gone vp5313/wrong").exits(1).json();
    assert_eq!([&result["checks"][1]["file"], &result["checks"][1]["line"]], [&json!("wrong.toml"), &json!(2)]);
    assert_eq!(junit(&sandbox, "out/check/junit.xml", "//testcase[failure]/@name"), "vp5313/wrong");

    let waves = sandbox.path("out/check/vp5313/wrong/mismatch.vcd");
    assert!(waves.exists());
    sandbox.write("wrong.toml", "steps = 3000");
    let said = sandbox.run("check vp5313/wrong").exits(0).stdout;
    assert!(!waves.exists());
    for (kind, words) in [("masked", "not compared: clamp"), ("short", "after 3,000 cycles, of which 2,9")] {
        let skipped = format!("//testcase[@name='vp5313/wrong: {kind}']/skipped/@message");
        let summary = fs::read_to_string(sandbox.path("out/check/summary.md")).unwrap();
        for report in [&said, &summary, &junit(&sandbox, "out/check/junit.xml", &skipped)] {
            assert!(report.contains(words), "{report}");
        }
    }

    sandbox.write("my rtl/vp5313/vp5313.sv", "module vp5313;\n\n  wire wire;\nendmodule\n");
    let result = sandbox.run("check --json vp5313/regress").exits(3).json();
    let check = &result["checks"][0];
    assert_eq!([&check["file"], &check["line"]], [&json!("my rtl/vp5313/vp5313.sv"), &json!(3)], "{result}");
}

#[test]
fn a_regression_tells_what_its_runs_left_out_and_whether_they_are_reused() {
    let sandbox = watched(1, UNRELATED);
    sandbox.write("brief.toml", "frames = 1");
    sandbox.write("tvcosim.toml", format!("{DESIGN}scenarios = 'brief.toml'\nregress = 'quick'"));
    let check =
        |more: &str| Ran::of(sandbox.command(&format!("check {more}")).env("YOSYS", "no-such-yosys")).exits(0).stdout;
    let read = |name: &str| fs::read_to_string(sandbox.path(&format!("out/check/{name}"))).unwrap();
    let said = check("");
    assert!(!said.contains("reused"), "{said}");
    for report in [said, read("summary.md")] {
        assert_eq!(report.matches("warning  crossings were not checked").count(), 2, "{report}");
    }
    for name in ["brief", "regress"] {
        let skipped = format!("//testcase[@name='top/{name}: warning']/skipped");
        assert!(junit(&sandbox, "out/check/junit.xml", &skipped).contains("apt install yosys"));
    }
    let annotations = read("github-annotations.txt");
    assert!(annotations.starts_with("::warning title=tvcosim top/brief,file=tvcosim.toml,line=4::crossings were not"));
    assert_eq!(annotations.lines().count(), 1);
    assert!(read("gitlab-code-quality.json").contains("\"minor\""));

    let said = check("top/regress");
    assert!(said.contains("reused from an earlier run") && said.contains("warning  crossings"), "{said}");
    assert!(!check("top/regress --fresh").contains("reused"));
}

#[test]
fn no_scenario_is_dropped_or_taken_for_another() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    for name in ["b", "pal/b", "pal_b", "vp5313/deep/c", "bt868/d"] {
        sandbox.write(&format!("sc/{name}.toml"), "steps = 3000");
    }
    std::os::unix::fs::symlink("..", sandbox.path("sc/pal/up")).unwrap();
    sandbox.write("sc/other.toml", "steps = 3000\nChip = 'bt869'");
    let design = "[[design]]\nrtl = 'rtl'\nchip = 'vp5313'\nscenarios = 'sc'\nregress = 'none'\n";
    sandbox.write("tvcosim.toml", design);
    let names = ["b", "other", "pal/b", "pal_b", "vp5313/deep/c"].map(|name| format!("vp5313/{name}"));
    assert_eq!(sandbox.json("check --list")["checks"], json!(names));
    let said = sandbox.run("check vp5313/other").exits(2).stdout;
    assert!(said.contains("sc/other.toml:2: the design is vp5313, but this scenario is for bt868"), "{said}");
    assert!(junit(&sandbox, "out/check/junit.xml", "//skipped").contains("sc/bt868 is for another chip"));

    sandbox.write("tvcosim.toml", format!("{design}baseline = 'b.toml'"));
    let said = sandbox.run("check --accept vp5313/b").exits(2).stderr;
    assert!(said.contains("tvcosim.toml:4: the checks `b` and `pal/b` would share the baseline's record"), "{said}");
}

#[test]
fn no_report_outlasts_an_error_and_no_other_file_is_replaced() {
    let sandbox = example(&[]);
    sandbox.write("tvcosim.toml", "");
    let files = || fs::read_dir(sandbox.path("out/check")).unwrap().count();
    for _ in 0..2 {
        sandbox.run("check").exits(2);
        assert_eq!(files(), 5);
    }
    run_in(&sandbox, "deep", "check --acept").exits(2);
    assert_eq!(files(), 0);

    sandbox.write("tvcosim.toml", DESIGN);
    sandbox.write("notes/summary.md", "mine");
    for options in ["--out notes", "--junit tvcosim.toml"] {
        assert!(sandbox.run(&format!("check {options}")).exits(2).stderr.contains("so it is kept"));
    }
    assert_eq!(fs::read_to_string(sandbox.path("notes/summary.md")).unwrap(), "mine");
    assert_eq!(fs::read_to_string(sandbox.path("tvcosim.toml")).unwrap(), DESIGN);
}

#[test]
fn init_names_an_export_in_the_project() {
    let sandbox = Sandbox::new();
    sandbox.write(".git", "gitdir: elsewhere");
    sandbox.run("rtl export 'ip/my rtl'").exits(0);
    let init = |arguments: &str| run_in(&sandbox, "ip", &format!("init {arguments}"));
    for (arguments, message) in [
        ("'my rtl'", "name the chip that you use; the folder has: vp5313, bt868"),
        ("'my rtl' --chip bt886", "unknown chip `bt886`"),
        ("'my rtl/bt868.f' --chip bt868", "this goes with one folder"),
        (". --chip bt868", "the folder has no bt868.f"),
        ("'my rtl' --chip bt868 --out a.toml", "cannot be used with"),
    ] {
        let said = init(arguments).exits(2).stderr;
        assert!(said.contains(message) && !sandbox.path("tvcosim.toml").exists(), "{said}");
    }
    assert_eq!(init("'my rtl' --chip Bt869 --json").exits(0).json()["project"], "../tvcosim.toml");
    paste(&sandbox, &init("'my rtl' --chip vp5313").exits(0).stdout);
    paste(&sandbox, &init("'my rtl' --chip bt868").exits(0).stdout);
    assert_eq!(sandbox.run("check --list").exits(0).stdout, "bt868/regress\nvp5313/regress\nbt868-my_rtl/regress\n");
}

#[test]
fn init_writes_the_project_at_the_top_of_the_repository_and_never_replaces_it() {
    let sandbox = example(&[]);
    sandbox.write(".git", "gitdir: elsewhere");
    sandbox.write("rtl/own.v", "module own(input clk, output [7:0] cvbs); endmodule");
    let result = run_in(&sandbox, "sim", "init ../ntsc4fsc.v --top ntsc4fsc --json").exits(0).json();
    assert_eq!(result["project"], "../tvcosim.toml");
    let first = fs::read_to_string(sandbox.path("tvcosim.toml")).unwrap();

    let ran = run_in(&sandbox, "rtl", "init own.v --top own").exits(0);
    assert_eq!(fs::read_to_string(sandbox.path("tvcosim.toml")).unwrap(), first);
    paste(&sandbox, &ran.stdout);
    assert_eq!(sandbox.run("check --list").exits(0).stdout, "ntsc4fsc/bars75\nntsc4fsc/testcard\nown/own-picture\n");
    for out in ["pal.toml", "more/pal.toml"] {
        paste(&sandbox, &run_in(&sandbox, "rtl", &format!("init own.v --top own --out {out}")).exits(0).stdout);
    }
    assert!(sandbox.run("check --list").exits(0).stdout.ends_with("own-pal/own-picture\nown-pal-2/own-picture\n"));
    run_in(&sandbox, "rtl", "init own.v --top own --out tvcosim.toml").exits(2);
}
