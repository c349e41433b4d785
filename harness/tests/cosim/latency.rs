//! Designs that are later than the model, or only near it: latencies, masks and tolerances.

use serde_json::{Value, json};

use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

/// A sandbox whose `dut.toml` is `chip` inside a module `late`, where `body` makes each output `NAME` from `NAME_own`.
/// An output for which `body` gives nothing goes straight through.
fn wrapped(chip: &str, keys: &str, body: impl Fn(&Value, &str) -> Option<String>) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    let mut list = sandbox.json(&format!("list {chip}"));
    let dacs = sandbox.json(&format!("run --chip {chip} --model-only --frames 1"))["dacs"].clone();
    for pin in list["pins"].as_array_mut().unwrap() {
        pin["dac"] = each(&dacs).any(|dac| dac["name"] == pin["name"]).into();
    }
    let pins = || each(&list["pins"]).filter(|pin| !text(&pin["name"]).ends_with("_fall"));
    let port = |pin: &Value| format!("{}_{}", text(&pin["name"]), &text(&pin["direction"])[..1]);
    let clock = port(pins().find(|pin| pin["clock"] == true).unwrap());
    let (mut ports, mut connections, mut logic) = (vec![], vec![], String::new());
    for pin in pins() {
        let (name, width) = (port(pin), &pin["width"]);
        ports.push(format!("{} logic [{width}-1:0] {name}", text(&pin["direction"])));
        let made = body(pin, &name).filter(|_| pin["direction"] == "output");
        connections.push(format!(".{name}({name}{})", if made.is_some() { "_own" } else { "" }));
        logic.extend(made.map(|made| format!("logic [{width}-1:0] {name}_own, {name}_q;\n{made}\n")));
    }
    let (ports, connections, logic) = (ports.join(", "), connections.join(", "), logic.replace("CLOCK", &clock));
    sandbox.write("late.sv", format!("module late ({ports});\n{logic}{chip} u_chip ({connections});\nendmodule\n"));
    sandbox.write("dut.toml", format!("chip = '{chip}'\ntop = 'late'\nsources = ['rtl/{chip}.f', 'late.sv']\n{keys}"));
    sandbox
}

fn two_clocks_late(name: &str) -> String {
    format!("always_ff @(posedge CLOCK) {{{name}, {name}_q}} <= {{{name}_q, {name}_own}};")
}

fn late_dacs(chip: &str) -> Sandbox {
    wrapped(chip, "", |pin, name| (pin["dac"] == true).then(|| two_clocks_late(name)))
}

for_each_chip!(late_dacs_are_reported_as_a_shift_and_pass_with_their_latency);
fn late_dacs_are_reported_as_a_shift_and_pass_with_their_latency(chip: &str) {
    let sandbox = late_dacs(chip);
    let failed = sandbox.run("run --dut dut.toml --frames 1 --json").exits(1).json();
    let shift = text(&failed["failure"]["shift"]);
    assert!(shift.strip_prefix("--latency ").unwrap().split(',').all(|pin| pin.ends_with("=2")), "{shift}");
    for wrong in [1, 3] {
        sandbox.run(&format!("run --dut dut.toml --frames 1 --latency {wrong} --no-dump")).exits(1);
    }
    let passed = sandbox.json("run --dut dut.toml --frames 1 --latency 2");
    assert_eq!(passed["digest"], sandbox.json(&format!("run --chip {chip} --frames 1 --model-only"))["digest"]);
}

#[test]
fn a_latency_is_found_for_each_pin_and_a_pin_can_be_masked() {
    let sandbox = wrapped("vp5313", "", |pin, name| match text(&pin["name"]) {
        "cvbs1" => Some(two_clocks_late(name)),
        "compsync_n" => Some(format!("always_ff @(posedge CLOCK) {name} <= {name}_own;")),
        "red_c" => Some(format!("assign {name} = {name}_own == 9'd300 ? 9'd301 : {name}_own;")),
        _ => None,
    });
    let run = |options| sandbox.run(&format!("run --dut dut.toml --frames 1 --input noise --json {options}"));
    let found = run("--latency auto --mask red_c").exits(0).json();
    assert_eq!(found["leeway"]["latency"], json!({"cvbs1": 2, "compsync_n": 1}));
    assert_eq!(found["leeway"]["masked"], json!(["red_c"]));

    // A real fault is no shift, and shows through the latencies.
    assert_eq!(run("").exits(1).json()["failure"]["shift"], Value::Null);
    let fault = run("--latency auto").exits(1).json();
    assert_eq!([&fault["mismatch"]["pin"], &fault["mismatch"]["rtl"]], [&json!("red_c"), &json!(301)]);
    assert_eq!(fault["failure"]["shift"], Value::Null);
}

#[test]
fn a_run_with_every_pin_masked_fails() {
    let sandbox = Sandbox::new();
    let list = sandbox.json("list vp5313");
    let outputs: Vec<_> =
        each(&list["pins"]).filter(|pin| pin["direction"] == "output").map(|pin| text(&pin["name"])).collect();
    let result = sandbox.run(&format!("run --frames 1 --json --mask {}", outputs.join(","))).exits(1).json();
    assert_eq!(result["failure"]["kind"], "nothing");
}

#[test]
fn a_stage_before_a_register_s_reader_needs_a_mask_after_writes_and_no_longer_than_is_said() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export my-rtl").exits(0);
    let patch = crate::support::repository().join("examples/repipelined/bt868.patch");
    let mut command = std::process::Command::new("patch");
    crate::support::Ran::of(command.arg("-p1").arg("-i").arg(patch).current_dir(sandbox.path("my-rtl"))).exits(0);
    sandbox.write("mode.toml", "chip = 'bt868'\nframes = 1\n[[at]]\nfield = 1\nline = 100\nset = { DACDISA = 1 }\n");
    let run = |options: &str| sandbox.run(&format!("run mode.toml --rtl my-rtl --json {options}"));
    let failed = run("--latency 1").exits(1).json();
    let clocks: u32 = text(&failed["failure"]["shift"]).strip_prefix("--mask-after-write ").unwrap().parse().unwrap();
    run(&format!("--latency 1 --mask-after-write {clocks}")).exits(0);
    run(&format!("--latency 1 --mask-after-write {} --no-dump", clocks - 1)).exits(1);
}

#[test]
fn a_design_with_a_filter_of_its_own_is_held_to_its_tolerance_and_to_the_standard() {
    // Each code is rounded down to a multiple of four, so none is more than three off.
    let coarse = |keys| {
        wrapped("vp5313", keys, |pin, name| {
            (pin["name"] == "cvbs1").then(|| format!("assign {name} = {name}_own & ~9'd3;"))
        })
    };
    let passed = coarse("tolerance = 3").json("run --dut dut.toml");
    assert_eq!([&passed["measure"]["verdict"], &passed["leeway"]["tolerance"]], [&json!("pass"), &json!(3)]);
    let failed = coarse("tolerance = 2").run("run --dut dut.toml --json").exits(1).json();
    assert_eq!(failed["mismatch"]["model"].as_u64().unwrap() - failed["mismatch"]["rtl"].as_u64().unwrap(), 3);
    let outside = coarse("tolerance = 3\n[limits]\nsync_width = { max = 4 }").run("run --dut dut.toml --json").exits(1);
    assert_eq!(outside.json()["failure"]["kind"], "signal");
}

#[test]
fn a_design_that_is_judged_by_tolerance_leads_its_own_source() {
    // The syncs are as late as the DACs.
    let sandbox = wrapped("bt868", "", |pin, name| {
        (pin["name"] != "sda_pull" && pin["width"] == 1 || pin["dac"] == true).then(|| two_clocks_late(name))
    });
    let dut = std::fs::read_to_string(sandbox.path("dut.toml")).unwrap();
    sandbox.write("leads.toml", format!("{dut}tolerance = 0\nmeasure = false"));
    let run = |dut| sandbox.run(&format!("run --dut {dut} --frames 1 --latency auto --json"));
    // Replaying the model's stimulus, it is a pure shift. Its own source, which follows the late syncs, moves the picture.
    run("dut.toml").exits(0);
    let moved = run("leads.toml").exits(1).json();
    assert!(text(&moved["mismatch"]["pin"]).starts_with("dac_"), "{moved}");
    assert!(moved["mismatch"]["line"].as_u64().unwrap() > 10, "{moved}");
}

#[test]
fn bad_leeway_is_refused() {
    let sandbox = Sandbox::new();
    let options = ["--latency two", "--latency cvbs=1", "--latency 1@clk", "--latency 9000", "--mask clmp"];
    insta::assert_snapshot!(options.map(|option| sandbox.run(&format!("run {option}")).exits(2).stderr).concat());
}
