//! The generated VHDL bench under GHDL, and the exported cores under FuseSoC.

use std::fs;

use serde_json::Value;

use crate::for_each_chip;
use crate::icarus::{NO_ACKNOWLEDGE, brief, generated};
use crate::support::{Sandbox, each, text};

/// `stand_in.vhd` for the chip in `manifest`, from what that says about the pins and nothing else.
fn stand_in(manifest: &Value, fault: i64) -> String {
    let [inputs, outputs] = ["inputs", "outputs"].map(|side| each(&manifest[side]["pins"]).collect::<Vec<_>>());
    let number = |pin: &Value, key: &str| pin[key].as_u64().unwrap();
    let bits = |word: &str, lsb: u64, width: u64| match width {
        1 => format!("{word}({lsb})"),
        _ => format!("{word}({} downto {lsb})", lsb + width - 1),
    };
    let of = |word: &str, pin: &Value| bits(word, number(pin, "lsb"), number(pin, "width"));
    let declaration = |pin: &Value, direction: &str| {
        let kind =
            if pin["width"] == 1 { "std_logic".to_owned() } else { bits("std_logic_vector", 0, number(pin, "width")) };
        let first = if pin["width"] == 1 { "'0'" } else { "(others => '0')" };
        Some(format!("{} : {direction} {kind} := {first}", pin["port"].as_str()?))
    };
    let ports =
        inputs.iter().map(|pin| declaration(pin, "in")).chain(outputs.iter().map(|pin| declaration(pin, "out")));
    let clocks: Vec<_> = inputs.iter().filter(|pin| pin["role"] == "clock").map(|pin| text(&pin["port"])).collect();
    let last_clock = clocks[clocks.len() - 1];
    let pull = text(&outputs.iter().find(|pin| pin["role"] == "sda_pull").unwrap()["port"]);

    let (mut falls, mut checks) = (String::new(), String::new());
    for pin in &inputs {
        let wanted = of("stimulus", pin);
        let holds =
            match (pin["falling_edge_of"].as_str(), pin["port"].as_str().unwrap_or_default(), text(&pin["role"])) {
                (Some(name), ..) => {
                    let port = if pin["width"] == 1 {
                        format!("{name}_i")
                    } else {
                        bits(&format!("{name}_i"), 0, number(pin, "width"))
                    };
                    falls += &format!("{} := {port};\n", of("fallen", pin));
                    format!("step = 0 or not rising_edge({last_clock}) or {} = {wanted}", of("fallen", pin))
                }
                (_, port, "clock") => format!("rising_edge({port}) = ({wanted} = '1')"),
                (_, port, "sda") => format!("{port} = ({wanted} and not {pull})"),
                (_, port, _) => format!("{port} = {wanted}"),
            };
        checks += &format!("assert {holds} report {} severity failure;\n", pin["name"]);
    }
    let marks = [
        ("@CHIP@", text(&manifest["chip"]).to_owned()),
        ("@FAULT@", fault.to_string()),
        ("@PORTS@", ports.flatten().collect::<Vec<_>>().join("; ")),
        ("@CLOCKS@", clocks.join(", ")),
        ("@LAST_CLOCK@", last_clock.to_owned()),
        ("@RISES@", clocks.iter().map(|clock| format!("rising_edge({clock})")).collect::<Vec<_>>().join(" or ")),
        ("@IN@", manifest["inputs"]["bits"].to_string()),
        ("@OUT@", manifest["outputs"]["bits"].to_string()),
        ("@FALLS@", falls),
        ("@CHECKS@", checks),
        (
            "@DRIVES@",
            outputs.iter().map(|pin| format!("{} <= {};\n", text(&pin["port"]), of("expected", pin))).collect(),
        ),
    ];
    marks.iter().fold(include_str!("stand_in.vhd").to_owned(), |source, (mark, value)| source.replace(mark, value))
}

for_each_chip!(the_vhdl_bench_drives_every_pin_and_finds_a_wrong_bit);
fn the_vhdl_bench_drives_every_pin_and_finds_a_wrong_bit(chip: &str) {
    let (sandbox, steps) = generated(&brief(chip));
    let manifest = serde_json::from_slice(&fs::read(sandbox.path("manifest.json")).unwrap()).unwrap();
    let replay = |fault| {
        sandbox.write("chip.vhd", stand_in(&manifest, fault));
        sandbox.tool("ghdl -a --std=08 chip.vhd replay.vhd").exits(0);
        sandbox.tool("ghdl --elab-run --std=08 replay")
    };
    assert_eq!(replay(-1).exits(0).stdout, format!("PASS: {steps} cycles\n"));
    let failure = format!("FAIL at cycle 123: {} is ", text(&manifest["outputs"]["pins"][0]["name"]));
    assert!(replay(123).exits(1).stdout.starts_with(&failure));
    sandbox.write("stimulus.hex", "");
    assert!(replay(-1).exits(1).stdout.starts_with("FAIL at cycle 0: stimulus.hex is cut off"));
}

#[test]
#[ignore = "needs FuseSoC from pip; .ci/run runs it"]
fn the_lint_and_sim_targets_of_each_core_pass_and_can_fail() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    // Make cannot take the space in the sandbox's name, and FuseSoC gives it only relative paths.
    let run = |target: &str, chip: &str, options: &str| {
        sandbox
            .tool(&format!("fusesoc --cores-root rtl run --clean --target {target} tvcosim:encoders:{chip} {options}"))
    };
    let chips = sandbox.chips();
    for chip in &chips {
        run("lint", chip, "").exits(0);
        assert!(run("sim", chip, "--STEPS 5000").exits(0).stdout.contains("PASS: 5000 cycles"));
    }
    assert!(run("sim", "vp5313", "").exits(0).stdout.contains("PASS: 60000 cycles"));

    sandbox.plant("rtl", NO_ACKNOWLEDGE);
    assert!(run("sim", "bt868", "").exits(1).stdout.contains("FAIL at cycle"));
    sandbox.plant("rtl", ["common/tv_sine.sv", "endmodule", "  logic spare;\nendmodule"]);
    let linted = run("lint", "bt868", "").exits(1);
    assert!((linted.stdout + &linted.stderr).contains("UNUSED"));
}
