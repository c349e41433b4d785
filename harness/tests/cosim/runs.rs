//! Ordinary runs: options, files as people save them, and the JSON and WAV that scripts rely on.

use std::fs;

use serde_json::json;

use crate::for_each_chip;
use crate::support::{Ran, Sandbox, each, repository};

#[test]
fn the_json_has_the_keys_of_the_contract() {
    let sandbox = Sandbox::new();
    let result = sandbox.json("run --chip VP5513 --mode PAL_YC --frames 1");
    for (key, value) in [
        ("format", json!(1)),
        ("verdict", json!("pass")),
        ("chip", json!("vp5313")),
        ("dac_rate_hz", json!(27_000_000)),
    ] {
        assert_eq!(result[key], value);
    }
    assert!(each(&result["dacs"]).map(|dac| &dac["signal"]).eq(["cvbs", "c", "y", "cvbs"].iter()));
    // 66.83 uA into 37.5 ohms.
    assert!(
        each(&result["dacs"])
            .all(|dac| dac["bits"] == 9 && (dac["volts_per_code"].as_f64().unwrap() - 2.506e-3).abs() < 1e-6)
    );
    assert!(result.get("mismatch").is_none());
    let mode = &sandbox.json("list vp5313")["modes"][0];
    assert_eq!(
        json!([mode["standard"], mode["scan"], mode["width"], mode["height"]]),
        json!(["ntsc-m", "interlaced", 720, 480])
    );
}

#[test]
fn the_dac_file_holds_whole_frames_at_the_datasheets_levels() {
    let sandbox = Sandbox::new();
    // Sync tip, blanking, black and white, from "DC characteristics DACs" in steps of 66.83 uA.
    for (mode, line, lines, levels) in [("ntsc", 1716, 525, [6, 120, 141, 405]), ("pal", 1728, 625, [0, 120, 120, 400])]
    {
        sandbox.json(&format!("run --mode {mode} --frames 1 --dac-out rtl.wav"));
        sandbox.json(&format!("run --mode {mode} --frames 1 --dac-out model.wav --model-only"));
        assert!(fs::read(sandbox.path("rtl.wav")).unwrap() == fs::read(sandbox.path("model.wav")).unwrap());
        let mut reader = hound::WavReader::open(sandbox.path("rtl.wav")).unwrap();
        assert_eq!(
            (reader.spec().sample_rate, reader.spec().channels, reader.duration()),
            (27_000_000, 4, line * lines)
        );
        let composite: Vec<i16> = reader.samples().step_by(4).map(Result::unwrap).collect();
        assert_eq!([60, 235, 1600, 350].map(|clock| composite[99 * line as usize + clock]), levels);
    }
}

#[test]
fn options_files_and_spellings_that_mean_the_same_give_the_same_digest() {
    let sandbox = Sandbox::new();
    let digest = |arguments: &str| sandbox.json(&format!("run --model-only {arguments}"))["digest"].clone();
    sandbox.write("in/s.i2c", "w 0x0d 0x06 0x02\n");
    let wanted = digest("--mode pal --i2c in/s.i2c --set SCH=0x1f --input noise --seed 9 --frames 1");

    let windows = |text: &str| {
        format!("\u{feff}{}", text.replace('\n', "\r\n")).encode_utf16().flat_map(u16::to_le_bytes).collect::<Vec<_>>()
    };
    sandbox.write("in/sub/W.I2C", windows("# é\nW 0DH, 06H, 02H\n"));
    sandbox.write(
        "in/w.toml",
        windows("Mode = 'PAL'\nI2C = 'sub\\W.I2C'\nInput = 'Noise'\nSeed = 9\nFrames = 1\n[Set]\nsch = '$1F'\n"),
    );
    assert_eq!(digest("in/w.toml"), wanted);
    sandbox.write("in/other.toml", "mode = 'ntsc'\nscript = ['w 13 6 2']\nseed = 1\nframes = 3\n");
    assert_eq!(digest("in/other.toml --mode pal --set sch=31 --input noise --seed 9 --frames 1"), wanted);
    assert_ne!(digest("in/w.toml --seed 10"), wanted);
}

for_each_chip!(the_portable_path_and_every_power_up_give_the_same_bits);
fn the_portable_path_and_every_power_up_give_the_same_bits(chip: &str) {
    let sandbox = Sandbox::new();
    let run = format!("run --chip {chip} --input noise --frames 1 --json");
    let best = sandbox.run(&format!("{run} --power-up ones")).exits(0).json();
    let portable =
        Ran::of(sandbox.command(&format!("{run} --power-up zeros")).env("TVCOSIM_ISA", "portable")).exits(0).json();
    assert_eq!(best["digest"], portable["digest"]);
}

#[test]
fn a_raster_that_is_stuck_still_ends_and_says_so() {
    let result = Sandbox::new().json("run --model-only --set TSURST=1 --frames 1");
    assert!(result["notes"][0].as_str().unwrap().contains("did not reach the start of a colour sequence"));
    assert!(result["notes"][0].as_str().unwrap().contains("`tvcosim regs`"));
}

#[test]
fn the_manuals_example_scenario_passes() {
    let page = fs::read_to_string(repository().join("docs/scenarios.md")).unwrap();
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", page.split("```toml").nth(1).unwrap().split("```").next().unwrap());
    assert!(sandbox.run("run s.toml").exits(0).stdout.starts_with("pass: vp5313: RTL and model agree"));
}

#[test]
fn from_rust_rtl_that_would_not_be_run_is_an_input_error() {
    let (copy, dut) = (repository().join("rtl"), repository().join("examples/own-encoder/dut.toml"));
    for (model_only, rtl, dut) in
        [(true, Some(&copy), None), (true, None, Some(&dut)), (false, Some(&copy), Some(&dut))]
    {
        let mut options = tvcosim::RunOptions::default();
        (options.model_only, options.rtl, options.dut) = (model_only, rtl.cloned(), dut.cloned());
        assert!(matches!(tvcosim::run(&options), Err(tvcosim::Error::Input { .. })), "{options:?}");
    }
}
