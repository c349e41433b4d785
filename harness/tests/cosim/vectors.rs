//! The scenarios in vectors/, the named modes, and the files of `vectors generate`.

use std::collections::HashSet;
use std::fs;

use serde_json::{Value, json};
use tvcosim_engine::bus_coverage::{self, Monitor, Seen};
use tvcosim_model::internal::CHIPS;

use crate::for_each_chip;
use crate::icarus::generated;
use crate::support::{Ran, Sandbox, each, quoted, repository, text};

for_each_chip!(scenarios_pass_with_their_recorded_digests);
/// After a deliberate change of a chip's output, give it a new revision and run `tvcosim vectors check --record`.
fn scenarios_pass_with_their_recorded_digests(chip: &str) {
    let (sandbox, folder) = (Sandbox::new(), repository().join("vectors").join(chip));
    let mut scenarios: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    scenarios.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    scenarios.sort();
    assert!(!scenarios.is_empty());
    let revision = &sandbox.json(&format!("list {chip}"))["revision"];
    let mut digests = format!("format 1\n# tvcosim model revision {revision}\n");
    for path in scenarios {
        let result = sandbox.json(&format!("run {}", quoted(&path)));
        assert_eq!(result["chip"], chip);
        digests += &format!("{} {}\n", text(&result["digest"]), path.file_name().unwrap().display());
    }
    let recorded = fs::read_to_string(folder.join("digests.txt")).unwrap();
    assert_eq!(digests.lines().collect::<Vec<_>>(), recorded.lines().collect::<Vec<_>>());
}

for_each_chip!(a_mode_of_each_standard_agrees_on_noise);
fn a_mode_of_each_standard_agrees_on_noise(chip: &str) {
    let (sandbox, mut seen) = (Sandbox::new(), HashSet::new());
    // The whole colour sequence and its wrap on the chip that simulates fastest.
    let frames = if chip == "vp5313" { 5 } else { 1 };
    for mode in
        each(&sandbox.json(&format!("list {chip}"))["modes"]).filter(|mode| seen.insert(mode["standard"].clone()))
    {
        let result =
            sandbox.json(&format!("run --chip {chip} --mode {} --input noise --frames {frames}", mode["name"]));
        assert_eq!((&result["standard"], &result["scan"]), (&mode["standard"], &mode["scan"]), "{}", mode["name"]);
        assert!(result["compared"].as_u64().unwrap() > frames * 400_000);
        assert_eq!(each(&result["notes"]).count(), 0);
    }
}

for_each_chip!(the_short_set_is_the_same_bytes_anywhere_and_has_its_recorded_digest);
fn the_short_set_is_the_same_bytes_anywhere_and_has_its_recorded_digest(chip: &str) {
    let (sandbox, _) = generated(&format!("--short --chip {chip}"));
    let (other, _) = generated(&quoted(&repository().join(format!("vectors/{chip}/short.toml"))));
    sandbox.tool(&format!("diff -r . {}", quoted(&other.path("")))).exits(0);
    let manifest: Value = serde_json::from_slice(&fs::read(sandbox.path("manifest.json")).unwrap()).unwrap();
    let recorded = fs::read_to_string(repository().join(format!("vectors/{chip}/digests.txt"))).unwrap();
    assert!(recorded.contains(&format!("{} short.toml", text(&manifest["digests"]["expected"]))));
}

for_each_chip!(the_compact_set_writes_and_reads_every_register_and_meets_every_corner_of_the_bus);
fn the_compact_set_writes_and_reads_every_register_and_meets_every_corner_of_the_bus(name: &str) {
    let (sandbox, steps) = generated(&format!("--compact --chip {name} --binary"));
    assert!(steps <= 1_700_000, "{steps}");
    let [inputs, outputs] = ["stimulus.bin", "expected.bin"].map(|file| -> Vec<u64> {
        fs::read(sandbox.path(file)).unwrap().as_chunks().0.iter().map(|word| u64::from_le_bytes(*word)).collect()
    });
    let chip = CHIPS.iter().find(|chip| chip.name == name).unwrap();
    let seen = Monitor::new(chip).watch(&inputs, &outputs);
    for register in chip.registers {
        let written = seen.iter().filter_map(|seen| match *seen {
            Seen::Write(address, byte) if address == register.address => Some(byte),
            _ => None,
        });
        let ones_and_zeros = written.fold((0, 0), |(ones, zeros), byte| (ones | byte, zeros | !byte));
        assert_eq!(ones_and_zeros, (0xff, 0xff), "{}", register.name);
        assert!(!chip.bus.addressed_reads || seen.contains(&Seen::Read(register.address)), "{}", register.name);
    }
    bus_coverage::corners(chip).for_each(|corner| assert!(seen.contains(&Seen::Corner(corner)), "{corner}"));
}

#[test]
fn the_compact_set_is_the_scenario_that_a_regression_runs() {
    let sandbox = Sandbox::new();
    let ran = sandbox.json("regress --filter vp5313/compact");
    let written = sandbox.json("vectors generate --compact --chip vp5313 --out v");
    let again = sandbox.json("vectors generate out/regress/scenarios/vp5313/compact.toml --out again");
    assert_eq!(ran["scenarios"][0]["steps"], written["vectors"][0]["steps"]);
    assert_eq!(written["vectors"][0]["digest"], again["vectors"][0]["digest"]);
    sandbox.run("vectors check v").exits(0);
}

#[test]
fn the_manifest_says_where_the_pins_are_and_how_fast_the_clock_is() {
    let (sandbox, _) = generated("--chip vp5313 --steps 20 --seed 9");
    let manifest: Value = serde_json::from_slice(&fs::read(sandbox.path("manifest.json")).unwrap()).unwrap();
    assert_eq!([&manifest["format"], &manifest["seed"], &manifest["steps"]], [1, 9, 20]);
    assert_eq!(
        manifest["clocks"],
        json!([{"pin": "pxck", "rates": [{"step": 0, "numerator": 27_000_000, "denominator": 1}]}])
    );
    let reset = each(&manifest["inputs"]["pins"]).find(|pin| pin["role"] == "reset").unwrap()["lsb"].as_u64().unwrap();
    let stimulus = fs::read_to_string(sandbox.path("stimulus.hex")).unwrap();
    let released = stimulus.lines().position(|word| u64::from_str_radix(word, 16).unwrap() >> reset & 1 == 1);
    assert_eq!(manifest["reset_steps"], released.unwrap());
}

#[test]
fn a_folder_of_scenarios_is_recorded_checked_and_generated_with_no_verilator() {
    let sandbox = Sandbox::new();
    let run = |arguments: &str| Ran::of(sandbox.command(arguments).env("PATH", "").env_remove("VERILATOR"));
    sandbox.write("vectors/vp5313/a.toml", "steps = 900");
    sandbox.write("vectors/bt868/b.toml", "chip = 'bt868'\nsteps = 900");
    run("vectors check vectors --record").exits(0);
    assert_eq!(run("vectors check").exits(0).stdout, "pass: verified 2 digests\n");
    run("vectors generate --all --out all").exits(0);
    assert_eq!(run("vectors check all").exits(0).stdout, "pass: verified 6 digests\n");

    sandbox.write("vectors/vp5313/a.toml", "steps = 901");
    fs::rename(sandbox.path("vectors/bt868/b.toml"), sandbox.path("vectors/bt868/c.toml")).unwrap();
    let printed = run("vectors check").exits(1).stdout;
    for words in
        ["a.toml has the digest", "c.toml has no recorded digest", "b.toml has a recorded digest, but is not there"]
    {
        assert!(printed.contains(words), "{printed}");
    }
    sandbox.write("vectors/vp5313/digests.txt", "format 2\n");
    assert!(run("vectors check").exits(2).stderr.contains("digests.txt:1: this tvcosim reads digests up to format 1"));
}

#[test]
fn damaged_vectors_are_named_with_the_place() {
    let (sandbox, _) = generated("--steps 100 --binary");
    let damaged = |name: &str, code, edit: &dyn Fn(&[u8]) -> Vec<u8>| {
        let whole = fs::read(sandbox.path(name)).unwrap();
        sandbox.write(name, edit(&whole));
        let ran = sandbox.run("vectors check .").exits(code);
        sandbox.write(name, whole);
        ran.stdout + &ran.stderr
    };
    let replacing = |from: &'static str, to: &'static str| {
        move |bytes: &[u8]| String::from_utf8_lossy(bytes).replace(from, to).into_bytes()
    };
    assert!(damaged("expected.hex", 1, &|bytes| [b"f", &bytes[1..]].concat()).contains("expected.hex has the digest"));
    assert!(damaged("stimulus.bin", 1, &|bytes| bytes[8..].to_vec()).contains("stimulus.bin has the digest"));
    assert!(
        damaged("expected.hex", 2, &|bytes| bytes[..750].to_vec()).contains("expected.hex:50: the file is cut off")
    );
    assert!(
        damaged("manifest.json", 2, &|bytes| bytes[..30].to_vec()).contains("manifest.json:3: the file is cut off")
    );
    assert!(
        damaged("manifest.json", 2, &replacing("\"format\": 1", "\"format\": 2"))
            .contains("up to format 1; upgrade it")
    );
    // As Git checks it out on Windows.
    damaged("expected.hex", 0, &replacing("\n", "\r\n"));
}

#[test]
fn an_edited_file_is_kept_unless_forced() {
    let (sandbox, _) = generated("--steps 100");
    sandbox.run("vectors generate --steps 200 --out .").exits(0);
    sandbox.write("files.f", "replay.v\nmy_chip.v\n");
    assert!(sandbox.run("vectors generate --steps 300 --out .").exits(2).stderr.contains("files.f"));
    assert_eq!(fs::read_to_string(sandbox.path("expected.hex")).unwrap().lines().count(), 200);
    sandbox.run("vectors generate --steps 300 --out . --force").exits(0);
}

#[test]
fn vectors_with_a_latency_pass_only_a_design_that_is_so_late() {
    let sandbox = Sandbox::new();
    sandbox.run("vectors generate --chip vp5313 --steps 600 --latency cvbs1=1 --out v").exits(0);
    let passes = || {
        let mut replay = std::process::Command::new("sh");
        replay.args(["-c", "iverilog -g2012 -f files.f && vvp a.out"]).current_dir(sandbox.path("v"));
        replay.output().unwrap().status.success()
    };
    assert!(!passes());
    let file = "v/rtl/vp5313/vp5313_dacs.sv";
    let late = std::fs::read_to_string(sandbox.path(file)).unwrap().replace("] sum_code,", "] late_q, sum_code,");
    let late = late.replace("cvbs1_o      <= '0;", "{cvbs1_o, late_q} <= '0;");
    sandbox.write(file, late.replace("cvbs1_o      <= cvbs;", "{cvbs1_o, late_q} <= {late_q, cvbs};"));
    assert!(passes());
    sandbox.run("vectors generate --chip vp5313 --latency auto --out w").exits(2);
}
