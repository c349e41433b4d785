//! The AIT1168's signal, as the receiver judges it. `polarity.rs` shows that the syncs' polarities do not change it.

use serde_json::Value;

use crate::support::{Sandbox, each, quoted, repository, text};

/// The measurement of a scenario with these lines, which must pass.
fn measured(sandbox: &Sandbox, lines: &str) -> Value {
    sandbox.write("s.toml", format!("chip = 'ait1168'\n{lines}\n"));
    sandbox.json("run s.toml --model-only --measure")["measure"].take()
}

fn figure(measurement: &Value, name: &str) -> f64 {
    let found = each(&measurement["figures"]).find(|figure| figure["name"] == name);
    found.unwrap_or_else(|| panic!("{name} was not measured"))["value"].as_f64().unwrap()
}

/// The phases of the six colours (SMPTE 170M), within a degree.
fn assert_hues(measurement: &Value) {
    let hues =
        [("yellow", 167.1), ("cyan", 283.5), ("green", 240.7), ("magenta", 60.7), ("red", 103.5), ("blue", 347.1)];
    for (bar, degrees) in hues {
        assert!((figure(measurement, &format!("bar_{bar}_phase")) - degrees).abs() < 1.0, "{bar}");
    }
}

/// With a crystal that is `ppm` off, the subcarrier is too, within the standard's 5 Hz.
fn assert_subcarrier(measurement: &Value, ppm: f64) {
    let nominal = if measurement["standard"] == "pal" { 4_433_618.75 } else { 3_579_545.45 };
    let error = figure(measurement, "fsc") - nominal * (1.0 + ppm / 1e6);
    assert!(error.abs() < 5.0, "{error} Hz");
}

#[test]
fn every_mode_meets_its_standard_but_for_sch() {
    let sandbox = Sandbox::new();
    for mode in each(&sandbox.json("list ait1168")["modes"]) {
        let measurement = measured(&sandbox, &format!("mode = {}", mode["name"]));
        assert_eq!(measurement["standard"], mode["standard"]);
        assert_hues(&measurement);
        assert_subcarrier(&measurement, 0.0);
        let skipped = each(&measurement["skipped"]).find(|skipped| skipped["name"] == "sch_phase").unwrap();
        assert!(text(&skipped["reason"]).contains("crystal"));
    }
}

#[test]
fn hue_holds_with_either_crystal_30_ppm_off() {
    let sandbox = Sandbox::new();
    let slow = |word| format!("board.crystal_hz = 14318182\nset.T = {word}");
    for (mode, ppm, crystal) in [
        ("ntsc-640-over", 30.0, String::new()),
        ("pal-640-over", -30.0, String::new()),
        ("ntsc-640-under", -30.0, slow("0x3FFFFF")),
        ("pal-800-under", 30.0, slow("0x4F4531")),
    ] {
        let measurement = measured(&sandbox, &format!("mode = '{mode}'\nppm.xtal = {ppm}\n{crystal}"));
        assert_hues(&measurement);
        assert_subcarrier(&measurement, ppm);
    }
}

#[test]
fn a_crystal_beyond_the_datasheets_tolerance_fails_in_a_run_and_in_its_dac_file() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "chip = 'ait1168'\nppm.xtal = 35\n");
    let run = sandbox.run("run s.toml --model-only --measure --dac-out s.wav --json").exits(1).json();
    for measurement in [&run["measure"], &sandbox.run("measure s.wav --json").exits(1).json()] {
        let failed = each(&measurement["figures"]).filter(|figure| figure["pass"] == false);
        assert_eq!(failed.map(|figure| text(&figure["name"])).collect::<Vec<_>>(), ["fsc", "yc_fsc"]);
    }
}

#[test]
fn the_chips_own_bars_meet_the_standard() {
    for mode in ["ntsc-800-under", "pal-640-over"] {
        assert_hues(&measured(&Sandbox::new(), &format!("mode = '{mode}'\ninput = 'noise'\nset.ENC_BARS = 1")));
    }
}

#[test]
fn an_unknown_line_count_gives_a_proper_ntsc_raster() {
    let measurement = measured(&Sandbox::new(), "modeline = '25.174825 640 656 752 800 400 412 414 449'");
    assert_eq!((text(&measurement["standard"]), figure(&measurement, "lines")), ("ntsc-m", 525.0));
}

#[test]
fn the_signal_is_right_again_after_each_upset() {
    for (name, standard) in [("mode-change", "pal"), ("unknown-lines", "pal"), ("lost-syncs", "ntsc-m")] {
        let path = quoted(&repository().join(format!("vectors/ait1168/{name}.toml")));
        let measurement = &Sandbox::new().json(&format!("run {path} --model-only --measure --frames 9"))["measure"];
        assert_eq!(measurement["standard"], standard, "{name}");
        assert_hues(measurement);
        assert_subcarrier(measurement, 0.0);
    }
}
