//! `regress`, `vectors` and `mutate` on an encoder that is none of our chips.

use std::fs;

use serde_json::Value;

use crate::own_encoder::example;
use crate::support::{Sandbox, each, text};

const FILE: &str = "ntsc4fsc.v";
const MORE_RED: [&str; 3] = [FILE, "156 * r", "160 * r"];

fn with_keys(keys: &str) -> Sandbox {
    example(&[("[encoder]", &format!("{keys}\n[encoder]"))])
}

fn listed(sandbox: &Sandbox) -> String {
    sandbox.run("regress --dut dut.toml --seeds 1 --list").exits(0).stdout.replace("ntsc4fsc/", "").replace('\n', " ")
}

#[test]
fn the_scenarios_suit_the_design() {
    let usual = listed(&example(&[]));
    assert!(
        usual.starts_with("pattern/bars75 ") && usual.ends_with(" power-up/zeros power-up/ones random/1 "),
        "{usual}"
    );
    assert!(!listed(&with_keys("power_up = 'zeros'")).contains("power-up"));
    let drawn = example(&[("\"address\"\nwidth = 758\nheight = 480", "'none'")]);
    assert_eq!(listed(&drawn), "own-picture power-up/zeros power-up/ones random/1 ");
}

#[test]
fn a_regression_fails_a_short_sync_and_its_command_repeats_that() {
    let sandbox = example(&[("[ports]", "[parameters]\nSYNC_CLOCKS = 57\n[ports]")]);
    let result = sandbox.run("regress --dut dut.toml --filter power-up/ones --shrink 0 --json").exits(1).json();
    assert_eq!(result["groups"][0]["kind"], "signal");
    let repeat = text(&result["scenarios"][0]["repeat"]);
    assert!(repeat.ends_with("--power-up ones"), "{repeat}");
    sandbox.run(repeat.strip_prefix("tvcosim ").unwrap()).exits(1);
}

#[test]
fn a_limit_must_be_checked_by_one_scenario_and_not_by_all() {
    let sandbox = example(&[("[ports]", "[limits]\nresponse_1mhz = { max = 20 }\n[ports]")]);
    let regress = "regress --dut dut.toml --filter bars75";
    let said = sandbox.run(regress).exits(1).stdout;
    assert!(said.contains("1 scenario passed; the limit on `response_1mhz` was never checked"), "{said}");
    sandbox.run(&format!("{regress} --filter multiburst --shard 1/2")).exits(0);
    sandbox.run(&format!("{regress} --filter multiburst")).exits(0);
}

#[test]
fn a_regression_repeats_the_runs_of_a_baseline() {
    let sandbox = with_keys("baseline = 'baseline.toml'");
    let regress = "regress --dut dut.toml --filter baseline --json";
    assert!(listed(&sandbox).starts_with("baseline pattern/"));
    sandbox.run("run --dut dut.toml --input testcard --frames 2 --power-up zeros --accept").exits(0);
    assert_eq!(sandbox.run(&format!("{regress} --filter ramp")).exits(0).json()["passed"], 2);
    sandbox.plant(".", MORE_RED);
    assert_eq!(sandbox.run(regress).exits(1).json()["groups"][0]["kind"], "baseline");
}

#[test]
fn vectors_replay_into_the_sources_and_fail_once_those_change() {
    let sandbox = example(&[]);
    sandbox.run("vectors generate --dut dut.toml --steps 21000 --out .").exits(0);
    assert!(sandbox.replay("+dump=sim.vcd").exits(0).stdout.contains("PASS: 21000 cycles"));
    assert_eq!(sandbox.json("vectors check . --dump sim.vcd")["compared"], 21_000 - 256);
    sandbox.plant(".", MORE_RED);
    assert!(sandbox.replay("+outputs=sim.hex").exits(1).stdout.contains("cvbs is"));
    assert_eq!(sandbox.run("vectors check . --dump sim.hex --json").exits(1).json()["mismatch"]["pin"], "cvbs");
    assert!(sandbox.run("vectors generate --dut dut.toml --steps 99").exits(2).stderr.contains("reset alone"));
}

#[test]
fn vectors_replay_with_two_clocks_a_two_way_bus_a_define_an_include_and_a_table() {
    let sandbox = Sandbox::new();
    let top = "module top(input clock, fast, reset, scl, inout sda, input [23:0] rgb, output reg [7:0] cvbs);\n\
        `include \"offset.vh\"\n  reg [7:0] rom[0:3];\n  reg [1:0] n;\n  initial $readmemh(\"rom.hex\", rom);\n  \
        assign sda = n == 3 ? 1'b0 : 1'bz;\n  always @(posedge clock) n <= reset ? 0 : n + 1;\n  \
        always @(posedge fast) cvbs <= rom[n] + rgb[7:0] + OFFSET + `K;\nendmodule\n";
    let dut = "top = 'top'\nsources = ['top.v']\nincludes = ['inc']\ndefines = ['K=3']\n\
        [encoder]\nstandard = 'ntsc-m'\nclock_mhz = 13.5\nhandshake = 'raster'\n\
        modeline = '13.5 720 736 800 858 240 244 247 262'\n[clocks]\nfast = 'clock*3/2'\n\
        [bus]\nkind = 'i2c'\naddress = 0x40\n[[dac]]\nsignal = 'cvbs'\nbits = 8\nvolts_per_code = 0.005\n";
    let files =
        [("top.v", top), ("dut.toml", dut), ("inc/offset.vh", "localparam OFFSET = 4;\n"), ("rom.hex", "1 2 3 9\n")];
    files.iter().for_each(|(name, text)| sandbox.write(&format!("design/{name}"), text));
    sandbox.run("vectors generate --dut design/dut.toml --steps 3000 --out .").exits(0);
    sandbox.replay("").exits(0);
    sandbox.plant("design", ["inc/offset.vh", "4", "5"]);
    sandbox.replay("").exits(1);
}

#[test]
fn vectors_that_depend_on_the_power_up_state_need_it_stated() {
    let sandbox = example(&[]);
    sandbox.plant(".", [FILE, "phase <= rst ? 0 : phase + 1;", "phase <= phase == 2 ? 0 : phase + 1;"]);
    let generate = "vectors generate --dut dut.toml --steps 12000 --out v";
    assert!(sandbox.run(generate).exits(2).stderr.contains("depends on the state before reset"));
    assert!(!sandbox.path("v/expected.hex").exists());
    // The counter runs in reset, so the vectors keep all of that: a cycle for each pixel.
    assert_eq!(sandbox.json(&format!("{generate} --power-up zeros"))["vectors"][0]["steps"], 758 * 480 + 12_000 - 256);
}

#[test]
fn a_mutant_is_caught_by_a_check_or_by_its_signal_or_survives() {
    let sandbox = example(&[]);
    sandbox.write("mine/ntsc4fsc/brief.toml", "frames = 2");
    let mutate = "mutate --dut dut.toml --scenarios mine --directed-only";
    let all = sandbox.json(&format!("{mutate} --count 9999 --list"));
    let find = |result: &Value, part: &str| {
        each(&result["chips"][0]["mutants"]).find(|mutant| text(&mutant["becomes"]).contains(part)).unwrap().clone()
    };
    let parts = ["BLANK + shaped", "SETUP + 157 * r", "code <= 0 ?"];
    let ids = parts.map(|part| text(&find(&all, part)["id"]).to_owned());
    let before = fs::read(sandbox.path(FILE)).unwrap();
    let command = format!("{mutate} --only {} --json", ids.join(" --only "));
    let result = sandbox.run(&format!("{command} --proof-time 0")).exits(1).json();
    let [inverted, subtle, same] = parts.map(|part| find(&result, part));
    assert_eq!([&inverted["needs_comparison"], &subtle["needs_comparison"]], [false, true]);
    assert!(fs::read_to_string(sandbox.path(text(&same["rtl"]))).unwrap().contains(parts[2]));
    assert_eq!(fs::read(sandbox.path(FILE)).unwrap(), before);
    let proved = find(&sandbox.run(&command).exits(0).json(), parts[2]);
    assert!(text(&proved["proof"]).contains("by induction"), "{proved}");
}
