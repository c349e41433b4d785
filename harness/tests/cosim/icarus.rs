//! The generated Verilog bench and our RTL in a four-state simulator.

use std::fs;
use std::process::Command;

use crate::for_each_chip;
use crate::support::{Ran, Sandbox, each, text};

/// A fault in the I²C target, which shows in the first transfer, and one in the chroma, which shows in the first burst.
pub const NO_ACKNOWLEDGE: [&str; 3] =
    ["common/tv_i2c_target.sv", "assign sda_pull_o = pull_q;", "assign sda_pull_o = 1'b0;"];
const WRONG_CHROMA: [&str; 3] = ["common/tv_modulator.sv", "angle_i + 11'd512", "angle_i + 11'd520"];

impl Sandbox {
    /// Another program, with its arguments split as a shell would.
    pub fn tool(&self, line: &str) -> Ran {
        let words = shlex::split(line).unwrap();
        Ran::of(Command::new(&words[0]).args(&words[1..]).current_dir(self.path("")))
    }

    /// Replaces a text in a file of the RTL in `folder`.
    pub fn plant(&self, folder: &str, [file, from, to]: [&str; 3]) {
        let name = format!("{folder}/{file}");
        let source = fs::read_to_string(self.path(&name)).unwrap();
        assert_eq!(source.matches(from).count(), 1, "{from}");
        self.write(&name, source.replace(from, to));
    }

    /// Builds and runs the bench of the vectors in this folder.
    pub fn replay(&self, arguments: &str) -> Ran {
        self.tool("iverilog -g2012 -f files.f").exits(0);
        self.tool(&format!("vvp a.out {arguments}"))
    }
}

/// A sandbox that holds vectors, and their number of steps.
pub fn generated(options: &str) -> (Sandbox, u64) {
    let sandbox = Sandbox::new();
    let steps = sandbox.json(&format!("vectors generate {options} --out ."))["vectors"][0]["steps"].as_u64().unwrap();
    (sandbox, steps)
}

/// Options for a brief run with a transfer in it, and for the chips with two clocks, edges that are not coincident.
pub fn brief(chip: &str) -> String {
    let field = match chip {
        "vp5313" => "CHRBW=1",
        "ait1168" => "BARS=1",
        "bt868" => "IN_MODE=0",
        _ => return format!("--chip {chip} --input noise --steps 32000"),
    };
    format!("--chip {chip} --set {field} --input noise --steps 6000")
}

for_each_chip!(the_start_of_a_run_replays_and_its_dumps_are_accepted);
fn the_start_of_a_run_replays_and_its_dumps_are_accepted(chip: &str) {
    let (sandbox, steps) = generated(&brief(chip));
    let printed = sandbox.replay("-fst +outputs=o.hex +dump=d.fst").exits(0).stdout;
    assert!(printed.ends_with(&format!("PASS: {steps} cycles\n")), "{printed}");
    for dump in ["o.hex", "d.fst"] {
        let result = sandbox.json(&format!("vectors check --dump {dump}"));
        assert_eq!(result["compared"], steps - 16);
        assert_eq!(result["left_out"], serde_json::json!([]));
    }

    sandbox.plant("rtl", NO_ACKNOWLEDGE);
    let printed = sandbox.replay("").exits(1).stdout;
    assert!(printed.starts_with("FAIL at cycle ") && printed.ends_with("_pull is 0, not 1;\n"), "{printed}");
}

fn short_set_replays_and_finds_a_fault(chip: &str) {
    let (sandbox, steps) = generated(&format!("--short --chip {chip}"));
    assert_eq!(sandbox.replay("").exits(0).stdout, format!("PASS: {steps} cycles\n"));
    sandbox.plant("rtl", WRONG_CHROMA);
    assert!(sandbox.replay("").exits(1).stdout.starts_with("FAIL at cycle "));
}

#[test]
#[ignore = "takes a minute or two; .ci/run runs it"]
fn each_short_set_replays_and_finds_a_fault() {
    Sandbox::new().chips().iter().for_each(|chip| short_set_replays_and_finds_a_fault(chip));
}

#[test]
fn a_missing_reset_shows_as_an_unknown_pin_in_the_bench_and_in_its_dumps() {
    let (sandbox, _) = generated("--steps 100");
    sandbox.plant("rtl", ["vp5313/vp5313_dacs.sv", "cvbs1_o      <= '0;", ""]);
    let printed = sandbox.replay("+outputs=o.hex +dump=d.vcd").exits(1).stdout;
    assert!(printed.contains("FAIL at cycle 16: cvbs1 is xxx"), "{printed}");
    for dump in ["o.hex", "d.vcd"] {
        let site = &sandbox.run(&format!("vectors check --dump {dump} --json")).exits(1).json()["mismatch"];
        assert_eq!((&site["step"], &site["pin"], site["dump"].is_null()), (&16.into(), &"cvbs1".into(), true));
    }
}

#[test]
fn a_masked_pin_may_be_wrong() {
    let (sandbox, _) = generated("--set CHRBW=1 --steps 3000 --mask sda_pull");
    sandbox.plant("rtl", ["vp5313/vp5313.sv", "endmodule", "  initial force sda_pull_o = 1'b0;\nendmodule"]);
    sandbox.replay("").exits(0);
    sandbox.run("vectors generate --set CHRBW=1 --steps 3000 --out unmasked").exits(0);
    fs::copy(sandbox.path("unmasked/masks.hex"), sandbox.path("masks.hex")).unwrap();
    assert!(sandbox.replay("").exits(1).stdout.contains("sda_pull is 0, not 1"));
}

#[test]
fn the_bench_fails_on_a_file_that_is_cut_off_or_missing() {
    let (sandbox, _) = generated("--steps 100");
    let whole = fs::read_to_string(sandbox.path("expected.hex")).unwrap();
    sandbox.write("expected.hex", &whole[..whole.len() / 2]);
    assert_eq!(sandbox.replay("").exits(1).stdout, "FAIL at cycle 50: expected.hex is cut off or damaged at line 51\n");
    fs::remove_file(sandbox.path("masks.hex")).unwrap();
    assert!(sandbox.replay("").exits(1).stdout.starts_with("FAIL at cycle 0"));
}

#[test]
fn readmemh_takes_the_words_that_the_binary_files_hold() {
    let (sandbox, _) = generated("--chip bt868 --input noise --steps 200 --binary");
    for name in ["stimulus", "expected"] {
        let body = format!("$readmemh(\"{name}.hex\", m); for (int i = 0; i < 200; i++) $display(\"%h\", m[i]);");
        sandbox.write("files.f", "read.sv\n");
        sandbox.write("read.sv", format!("module read; logic [63:0] m[0:199]; initial begin {body} end endmodule"));
        let bytes = fs::read(sandbox.path(&format!("{name}.bin"))).unwrap();
        let words: Vec<_> =
            bytes.as_chunks().0.iter().map(|word| format!("{:016x}", u64::from_le_bytes(*word))).collect();
        assert_eq!(sandbox.replay("").exits(0).stdout.lines().collect::<Vec<_>>(), words);
    }
}

#[test]
fn the_stages_in_the_vectors_are_those_of_the_rtl() {
    let (sandbox, steps) = generated("--input noise --steps 3000 --stages");
    let manifest: serde_json::Value =
        serde_json::from_slice(&fs::read(sandbox.path("manifest.json")).unwrap()).unwrap();
    let stages: Vec<_> = each(&manifest["stages"]).map(|stage| [text(&stage["rtl"]), text(&stage["file"])]).collect();
    assert_eq!(stages.len(), sandbox.json("list vp5313")["stages"].as_array().unwrap().len());
    let shown: String = stages.iter().map(|[path, _]| format!("$display(\"%h\", dut.{path}); ")).collect();
    sandbox.plant(".", ["replay.v", "if (care != 0) compared = 1;", &format!("compared = 1; {shown}")]);
    let printed = sandbox.replay("").exits(0).stdout;
    for (index, [path, file]) in stages.iter().enumerate() {
        let written = fs::read_to_string(sandbox.path(file)).unwrap();
        let simulated = printed.lines().skip(index).step_by(stages.len()).take(steps as usize);
        assert!(simulated.skip(16).eq(written.lines().skip(16)), "{path}");
    }

    // They are checked like the other data, and go when vectors without them take their place.
    let (sandbox, _) = generated("--steps 3000 --stages");
    sandbox.run("vectors check .").exits(0);
    let (file, luma) = ("stage_luma.hex", fs::read(sandbox.path("stage_luma.hex")));
    sandbox.write(file, "0000\n".repeat(3000));
    assert!(sandbox.run("vectors check .").exits(1).stdout.contains(file));
    sandbox.run("vectors generate --steps 3000 --out .").exits(2);
    sandbox.write(file, luma.unwrap());
    sandbox.run("vectors generate --steps 3000 --out .").exits(0);
    assert!(!sandbox.path(file).exists());
}

#[test]
fn vectors_with_a_negative_latency_pass_a_design_that_is_so_early_and_no_other() {
    let (sandbox, _) = generated("--block tv_delay --param CLOCKS=5 --latency -2 --steps 3000");
    sandbox.replay("").exits(1);
    sandbox.plant(".", ["pins.sv", ".CLOCKS(5)", ".CLOCKS(3)"]);
    sandbox.replay("").exits(0);
}
