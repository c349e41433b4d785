//! The blocks of `rtl/common/` alone. Every block is replayed under Icarus, which takes no time to build.

use std::fs;

use serde_json::{Value, json};

use crate::icarus::generated;
use crate::support::{Sandbox, each, repository, text};

/// For each block, a text of its RTL and what makes it wrong, mostly for rare values alone.
const FAULTS: [[&str; 3]; 22] = [
    ["tv_boxcar", "oldest ^ BIAS", "oldest | BIAS"],
    ["tv_bt656_codes", "byte_i == 8'hff", "byte_i >= 8'hfe"],
    ["tv_caption_waveform", "{word_i, 1'b1}", "{word_i[14:0], 1'b1}"],
    ["tv_centred_edge", "along < 14'd512", "along < 14'd513"],
    ["tv_chroma_channel", "$signed(32'(picture_i))", "$signed(32'(picture_i[6:0]))"],
    ["tv_delay", "chain_q <= '0", "chain_q <= chain_q & 1'b1"],
    ["tv_edge_rate", "82250 : 64200", "82250 : 64100"],
    ["tv_edge_shaper", "posedge clk_i or negedge rst_ni", "posedge clk_i"],
    ["tv_edge_table", "case (index_i)", "case (index_i == 7'd77 ? 7'd76 : index_i)"],
    ["tv_field_pulses", "4'd15 : 4'd13", "4'd14 : 4'd13"],
    ["tv_field_structure", "lines_from(622)", "lines_from(623)"],
    ["tv_i2c_filter", "&samples", "^samples"],
    ["tv_i2c_target", "WAIT_BITS'(HOLD);", "WAIT_BITS'(HOLD - 1);"],
    ["tv_luma_interpolator", "PAIR = WIDTH + 1", "PAIR = WIDTH"],
    ["tv_modulator", "angle_i + 11'd512", "angle_i + 11'd513"],
    ["tv_noise", "state_q <= 15'd1", "state_q <= 15'h4001"],
    ["tv_reset_sync", ".generated_n_i(", ".generated_n_i(reset_n_i | "],
    ["tv_rgb_luma", "+ 128", "+ 127"],
    ["tv_saturate", "x_i[WIDTH-1:BITS] == '0", "x_i[WIDTH-2:BITS] == '0"],
    ["tv_sine", "{9{angle_i[9]}}", "{9{angle_i[9] && angle_i != 11'd1636}}"],
    ["tv_subcarrier", "+ nudge_i", "+ (&nudge_i ? '0 : nudge_i)"],
    ["tv_vertical_filter", "< LOW ?", "< LOW - 1 ?"],
];

/// A boxcar that is written otherwise than ours, with a fixed WIDTH. `+late` and `+wrong` change it.
const OWN_BOXCAR: &str = "
module my_sum #(parameter TAPS = 4) (input clk_i, rst_ni, input signed [7:0] x_i, output signed [7+$clog2(TAPS):0] sum_o);
  reg signed [7:0] past[1:TAPS-1];
  reg signed [7+$clog2(TAPS):0] sum, late;
  always @* begin
    sum = $test$plusargs(\"wrong\") && x_i == -128 ? -127 : x_i;
    for (integer age = 1; age < TAPS; age++) sum += past[age];
  end
  always @(posedge clk_i or negedge rst_ni)
    for (integer age = 1; age < TAPS; age++) past[age] <= !rst_ni ? 0 : age == 1 ? x_i : past[age-1];
  always @(posedge clk_i or negedge rst_ni) late <= rst_ni ? sum : 0;
  assign sum_o = $test$plusargs(\"late\") ? late : sum;
endmodule
";

fn names(sandbox: &Sandbox) -> Vec<String> {
    each(&sandbox.json("list")["blocks"]).map(|block| text(&block["name"]).to_owned()).collect()
}

fn options(block: &str, set: &Value) -> String {
    let settings = set.as_object().unwrap().iter().map(|(name, value)| format!(" --param {name}={value}"));
    format!("--block {block}{}", settings.collect::<String>())
}

#[test]
fn every_file_that_names_a_model_is_a_block_with_a_fault_to_find() {
    let files = fs::read_dir(repository().join("rtl/common")).unwrap().map(|entry| entry.unwrap().path());
    let modelled = files.filter(|path| fs::read_to_string(path).unwrap().contains("Model: blocks/"));
    let listed = names(&Sandbox::new());
    // That table is the inside of `tv_sine`.
    for path in modelled.filter(|path| !path.ends_with("tv_sine_rom.sv")) {
        assert!(listed.iter().any(|name| path.ends_with(format!("{name}.sv"))), "{}", path.display());
    }
    assert_eq!(listed, FAULTS.map(|[block, ..]| block));
}

#[test]
fn every_block_replays_with_each_set_of_parameters() {
    let sandbox = Sandbox::new();
    for block in names(&sandbox) {
        for set in each(&sandbox.json(&format!("list {block}"))["sets"]) {
            let (vectors, _) = generated(&format!("{} --steps 5000", options(&block, set)));
            assert_eq!(vectors.replay("").stdout, "PASS: 5000 cycles\n", "{block} {set}");
        }
    }
}

#[test]
fn the_vectors_of_each_block_catch_a_fault() {
    let mut missed = Vec::new();
    for [block, from, to] in FAULTS {
        let last = Sandbox::new().json(&format!("list {block}"))["sets"].as_array().unwrap().last().cloned().unwrap();
        let (vectors, _) = generated(&options(block, &last));
        vectors.plant("rtl/common", [&format!("{block}.sv"), from, to]);
        let printed = vectors.replay("").stdout;
        // An unknown level would fail whatever the stimulus.
        missed.extend((!printed.starts_with("FAIL") || printed.contains(" is x")).then_some((block, printed)));
    }
    assert_eq!(missed, []);
}

#[test]
fn the_vectors_of_a_wide_block_are_checked_and_so_are_their_dumps() {
    let (sandbox, _) = generated("--block subcarrier --steps 2000 --binary");
    sandbox.replay("+outputs=o.hex +dump=d.vcd").exits(0);
    assert_eq!(sandbox.json("vectors check .")["digests"].as_array().unwrap().len(), 6);
    for dump in ["o.hex", "d.vcd"] {
        assert!(sandbox.json(&format!("vectors check --dump {dump}"))["compared"].as_u64().unwrap() > 1900);
    }
    sandbox.plant("rtl/common", ["tv_subcarrier.sv", " + nudge_i", ""]);
    sandbox.replay("+outputs=o.hex").exits(1);
    assert_eq!(sandbox.run("vectors check --dump o.hex --json").exits(1).json()["mismatch"]["pin"], "phase");

    // The first digit is in the second word.
    let stimulus = fs::read_to_string(sandbox.path("stimulus.hex")).unwrap();
    sandbox.write("stimulus.hex", format!("1{}", &stimulus[1..]));
    assert!(sandbox.run("vectors check .").exits(1).stdout.contains("stimulus.hex has the digest"));
}

#[test]
fn a_block_runs_with_each_of_its_sets() {
    let result = Sandbox::new().json("run --block tv_subcarrier");
    assert_eq!(result["block"], json!({"parameters": {"WIDTH": 32}, "also_passed": [{"WIDTH": 26}]}));
    assert_eq!(result["compared"], (1 << 18) - 16);
}

#[test]
fn a_fault_in_a_later_set_of_a_wide_block_is_explained_and_repeats() {
    let sandbox = Sandbox::new();
    let ours = fs::read_to_string(repository().join("rtl/common/tv_subcarrier.sv")).unwrap();
    sandbox.write("mine/tv_subcarrier.sv", ours);
    sandbox.plant("mine", ["tv_subcarrier.sv", "+ nudge_i", "+ (WIDTH == 26 && &nudge_i ? '0 : nudge_i)"]);
    let result = sandbox.run("run --block tv_subcarrier --rtl mine --json").exits(1).json();
    let (mismatch, repeat) = (&result["mismatch"], text(&result["failure"]["repeat"]));
    assert_eq!(repeat, "tvcosim run --block tv_subcarrier --param WIDTH=26 --rtl mine --seed 1");
    let [step, model, rtl] = ["step", "model", "rtl"].map(|key| mismatch[key].as_u64().unwrap());
    assert_eq!(rtl, (model + 1) % (1 << 26));
    let said = sandbox.run(repeat.strip_prefix("tvcosim").unwrap()).exits(1).stdout;
    assert!(said.contains(&format!("disagree on phase_o at cycle {step}\n  with     WIDTH=26\n")), "{said}");

    // In the waves, the register inside the block is the pin, and its inputs are the bench's.
    let mut waves = wellen::simple::read(sandbox.path(text(&mismatch["waves"]))).unwrap();
    let mut changes = |scopes: &[&str], name: &str| {
        let signal = waves.hierarchy()[waves.hierarchy().lookup_var(scopes, name).unwrap()].signal_ref();
        waves.load_signals(&[signal]);
        let changes = waves.get_signal(signal).unwrap().iter_changes().map(|(time, value)| (time, value.to_string()));
        changes.collect::<Vec<_>>().split_off(2)
    };
    let (inside, pin) = (changes(&["rtl", "tv_subcarrier"], "phase_q"), changes(&["rtl"], "phase"));
    assert_eq!(inside[inside.len() - 5..], pin[pin.len() - 5..]);
    let (inside, pin) = (changes(&["rtl", "tv_subcarrier"], "nudge_i"), changes(&["inputs"], "nudge"));
    assert_eq!(inside.last().map(|(_, value)| value), pin.last().map(|(_, value)| value));
}

#[test]
fn a_module_that_is_written_otherwise_passes_unless_it_is_wrong_or_late() {
    let sandbox = Sandbox::new();
    sandbox.write("sum.sv", OWN_BOXCAR);
    let run = |more: &str| sandbox.run(&format!("run --block boxcar --rtl sum.sv --top my_sum --param TAPS=5 {more}"));
    assert!(run("").exits(0).stdout.contains("with     WIDTH=8,TAPS=5"));
    let said = run("--plusarg +wrong").exits(1).stdout;
    assert!(said.contains(", clocked in by the latest edge: rst_ni=1 x_i="), "{said}");
    assert!(said.contains(", not clocked in yet: rst_ni=1 x_i=-128\n  model    -"), "{said}");
    assert!(said.contains("  tested   sum.sv\n"), "{said}");
    assert!(run("--plusarg +late").exits(1).stdout.contains("the whole run agrees with --latency sum=1"));
    run("--plusarg +late --latency 1").exits(0);
    let said = run("--param WIDTH=9").exits(2).stderr;
    assert!(said.contains("x_i of my_sum has 8 bits, but that of tv_boxcar with WIDTH=9,TAPS=5 has 9"), "{said}");
    assert!(said.contains("; --param WIDTH=8,TAPS=5 fits its ports"), "{said}");
}

/// Copies these modules of ours into `folder`.
fn copy(sandbox: &Sandbox, folder: &str, names: &[&str]) {
    for name in names {
        let ours = fs::read_to_string(repository().join(format!("rtl/common/{name}.sv"))).unwrap();
        sandbox.write(&format!("{folder}/{name}.sv"), ours);
    }
}

#[test]
fn a_target_that_answers_the_general_call_fails() {
    let sandbox = Sandbox::new();
    copy(&sandbox, "mine", &["tv_i2c_target", "tv_i2c_filter", "tv_synchroniser", "tv_pkg"]);
    sandbox.plant("mine", ["tv_i2c_target.sv", "assign addressed = ", "assign addressed = shift_q == 8'h00 || "]);
    for seed in 1..4 {
        let result = sandbox.run(&format!("run --block i2c_target --rtl mine --seed {seed} --json")).exits(1).json();
        assert_eq!(result["mismatch"]["pin"], "sda_pull");
        assert_eq!(result["tested"].as_array().unwrap().len(), 4);
    }
}

#[test]
fn a_synchronous_reset_is_named() {
    let sandbox = Sandbox::new();
    copy(&sandbox, "mine", &["tv_noise"]);
    sandbox.plant("mine", ["tv_noise.sv", " or negedge rst_ni", ""]);
    let said = sandbox.run("run --block noise --rtl mine").exits(1).stdout;
    assert!(said.contains("the reset must be asynchronous"), "{said}");
}

#[test]
fn a_copy_with_a_file_too_many_or_too_few_is_refused() {
    let sandbox = Sandbox::new();
    let refusal = |options: &str| sandbox.run(&format!("run --block {options}")).exits(2).stderr;
    copy(&sandbox, "few", &["tv_i2c_target", "tv_chroma_channel"]);
    let said = refusal("i2c_target --rtl few");
    assert!(said.contains("needs common/tv_i2c_filter.sv, common/tv_pkg.sv, common/tv_synchroniser.sv;"), "{said}");
    assert!(refusal("chroma_channel --rtl few").contains("needs common/tv_boxcar.sv, common/tv_delay.sv;"));

    copy(&sandbox, "two/common", &["tv_boxcar", "tv_delay"]);
    sandbox.write("two/old.sv", "module tv_delay; endmodule");
    for block in ["delay", "boxcar"] {
        let said = refusal(&format!("{block} --rtl two"));
        assert!(said.contains("tv_delay is declared in both two/old.sv and two/common/tv_delay.sv"), "{said}");
    }
}

#[test]
fn a_module_of_ours_that_is_no_block_is_said_to_have_no_model() {
    let sandbox = Sandbox::new();
    let blocks = names(&sandbox);
    for entry in fs::read_dir(repository().join("rtl/common")).unwrap() {
        let name = entry.unwrap().path().file_stem().unwrap().to_string_lossy().into_owned();
        if !blocks.contains(&name) {
            assert!(sandbox.run(&format!("run --block {name}")).exits(2).stderr.contains("has no model"), "{name}");
        }
    }
}

#[test]
fn a_block_lists_the_files_that_it_needs_and_no_others() {
    let listed = Sandbox::new().json("list tv_chroma_channel");
    assert_eq!(listed["files"], json!(["common/tv_chroma_channel.sv", "common/tv_boxcar.sv", "common/tv_delay.sv"]));
    assert_eq!(listed["parameters"][1], json!({"name": "TAPS", "default": 7, "min": 5, "max": 8}));
}

#[test]
fn bad_options_are_refused_with_their_cause() {
    let sandbox = Sandbox::new();
    sandbox.write("empty/a.sv", "module a; endmodule");
    sandbox.write("more.sv", "module tv_noise(input clk_i, rst_ni, enable_i, seed_i, output [3:0] noise_o); endmodule");
    for (options, cause) in [
        ("--block tv_boxcr", "did you mean `tv_boxcar`"),
        ("--block boxcar --param TAP=3", "did you mean `TAPS`"),
        ("--block boxcar --param TAPS", "expected NAME=VALUE"),
        ("--block boxcar --param TAPS=17", "takes a TAPS from 2 to 16, not `17`"),
        ("--block saturate --param BITS=11", "WIDTH must be at least BITS + 2"),
        ("--block boxcar --mode pal", "cannot be used with"),
        ("--chip bt868 --param TAPS=3", "cannot be used with"),
        ("--block boxcar --window f1l21", "a block has no fields or lines"),
        ("--block boxcar --rtl none", "cannot read none"),
        ("--block boxcar --rtl empty", "there is no module tv_boxcar"),
        ("--block boxcar --rtl empty --top a", "a lacks the input clk_i"),
        ("--block noise --rtl more.sv", "tv_noise has no input seed_i"),
    ] {
        let said = sandbox.run(&format!("run {options}")).exits(2).stderr;
        assert!(said.contains(cause), "{options}: {said}");
    }
}
