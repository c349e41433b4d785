//! The Bt868 against real drivers' scripts and its datasheet's tables.

use std::collections::{BTreeSet, HashMap};
use std::fs;

use serde_json::Value;

use crate::shared;
use crate::support::{Sandbox, each, quoted, text};
#[path = "../support/wedge.rs"]
mod wedge;

fn table(name: &str) -> Vec<HashMap<String, String>> {
    csv::Reader::from_path(shared(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(text: &str) -> f64 {
    text.strip_prefix("0x").map_or_else(|| text.parse().unwrap(), |hex| u32::from_str_radix(hex, 16).unwrap().into())
}

#[test]
fn mode_finds_every_row_of_the_overscan_tables_from_its_overscan() {
    let (sandbox, rows) = (Sandbox::new(), table("tables/bt868-overscan.csv"));
    assert_eq!(rows.len(), 412);
    for row in rows {
        let cell = |name: &str| number(&row[name]);
        let [standard, width, height, character, across, down] =
            ["standard", "width", "height", "resolution_px", "h_overscan_pct", "v_overscan_pct"].map(|name| &row[name]);
        let mode = sandbox.json(&format!(
            "mode --chip bt868 --standard {standard} --size {width}x{height} --character {character} --overscan {across},{down}"
        ));
        let fields = &mode["fields"];
        for (found, due, tolerance) in [
            (&fields["H_CLKI"], cell("h_clki"), 0.0),
            (&fields["V_LINESI"], cell("v_linesi"), 0.0),
            (&fields["H_CLKO"], 2.0 * cell("h_clko_pixels"), 0.0),
            (&fields["V_SCALE"], cell("derived_V_SCALE"), 0.0),
            // The tables leave out the lines that hold the filter's tails.
            (&fields["V_ACTIVEO"], cell("v_activeo") + 1.5, 0.5),
            (&mode["h_overscan"], cell("h_overscan_pct"), 0.00501),
            (&mode["v_overscan"], cell("v_overscan_pct"), 0.00501),
            // Half a step of the PLL.
            (&mode["clock_hz"], cell("derived_clk_hz"), 18.0),
        ] {
            assert!((found.as_f64().unwrap() - due).abs() <= tolerance, "{found} against {due} in {row:?}");
        }
        let codes: BTreeSet<_> = codes(&mode["warnings"]);
        assert_eq!(codes.contains("input_blanking"), !row["note"].is_empty(), "{row:?}");
        assert!(codes.iter().all(|code| *code == "input_blanking"), "{:#} for {row:?}", mode["warnings"]);
    }
}

#[test]
fn the_chip_loads_and_mode_works_out_the_auto_configurations() {
    let (sandbox, rows) = (Sandbox::new(), table("tables/bt868-autoconfig.csv"));
    assert_eq!(rows.len(), 8);
    for row in rows {
        let [config, standard, width, height] = ["mode", "standard", "width", "height"].map(|name| &row[name]);
        sandbox.write("auto.i2c", format!("w 0x44 0xb8 {config}"));
        let loaded = sandbox.json("regs --chip bt868 auto.i2c");
        let mode = sandbox.json(&format!("mode --chip bt868 --standard {standard} --size {width}x{height}"));
        let printed = each(&loaded["fields"]).filter_map(|field| Some((field, row.get(text(&field["name"]))?)));
        let compared = printed.inspect(|(field, due)| {
            let worked_out = &mode["fields"][text(&field["name"])];
            assert_eq!([&field["value"], worked_out].map(Value::as_f64), [Some(number(due)); 2], "{config}: {field}");
        });
        assert!(compared.count() >= 35);
        for clock in [&loaded["clocks"][0]["hz"], &mode["clock_hz"]] {
            assert!((clock.as_f64().unwrap() - number(&row["clko_hz"])).abs() <= 1.0, "{config}: {clock}");
        }
    }
}

fn codes(warnings: &Value) -> BTreeSet<&str> {
    each(warnings).map(|warning| text(&warning["code"])).collect()
}

/// A script, and the host's timing as its heading gives it.
struct Driver {
    name: String,
    /// For `run` and `regs`.
    options: String,
    size: [u64; 2],
    /// Source rows to a row of the TV's frame.
    step: f64,
    own_bars: bool,
}

fn drivers() -> Vec<Driver> {
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let script = fs::read_to_string(&path).unwrap();
        let words: Vec<_> = script.lines().next().unwrap().split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let after = |key: &str| words[words.iter().position(|word| *word == key).unwrap() + 1].replace('-', " ");
        let (width, height) = words[3].split_once('x').unwrap();
        let [clock, hsync, htotal, vsync, vtotal] = ["clock", "hsync", "htotal", "vsync", "vtotal"].map(after);
        let mut options = format!("--chip bt868 --i2c {}", quoted(&path));
        if script.contains("the encoder is timing slave") {
            options += &format!(" --modeline '{clock} {width} {hsync} {htotal} {height} {vsync} {vtotal}'");
        }
        Driver {
            name: path.file_stem().unwrap().display().to_string(),
            options,
            size: [width, height].map(|side| side.parse().unwrap()),
            step: number(&vtotal) / if words[2] == "PAL" { 625.0 } else { 525.0 },
            own_bars: script.contains("internal colour bars"),
        }
    };
    let drivers: Vec<_> = fs::read_dir(shared("drivers/bt868")).unwrap().map(read).collect();
    assert!(drivers.len() >= 12);
    drivers
}

impl Driver {
    fn explain(&self, sandbox: &Sandbox) -> Value {
        sandbox.json(&format!("regs {} --waivers known.toml", self.options.replacen("--i2c ", "", 1)))
    }
}

/// The scripts that break the standard, and how. No other may need a waiver.
const FAULTS: [(&str, &[&str]); 4] = [
    ("haiku-ntsc-720x480", &["line_rate", "subcarrier"]),
    ("haiku-ntsc-800x600", &["burst"]),
    ("haiku-pal-800x600-unscaled", &["blanking"]),
    ("lmsensors-ntsc-720x480", &["blanking", "line_rate", "subcarrier"]),
];

#[test]
fn drivers_cosimulate_and_meet_the_standard_but_for_the_faults_that_regs_names() {
    let sandbox = Sandbox::new();
    for driver in drivers() {
        let (name, explained) = (&driver.name, driver.explain(&sandbox));
        let spoiling = || each(&explained["warnings"]).filter(|warning| each(&warning["figures"]).len() > 0);
        let due = FAULTS.iter().find(|(known, _)| known == name).map_or(&[][..], |(_, faults)| faults);
        let found: BTreeSet<_> = spoiling().map(|warning| text(&warning["code"])).collect();
        assert_eq!(found, due.iter().copied().collect(), "{name}");

        let run = sandbox.json(&format!("run known.toml {}", driver.options));
        assert!(run["compared"].as_u64().unwrap() > 4_000_000, "{name}");
        crate::waivers::assert_recorded(&format!("bt868/{name}"), &run);
        let measured = |figure: &Value| each(&run["measure"]["figures"]).find(|found| found["name"] == *figure);
        assert!(measured(&"bar_red_phase".into()).is_some(), "{name}");
        let named: Vec<_> = spoiling().flat_map(|warning| each(&warning["figures"])).collect();
        assert_eq!(
            Vec::from_iter(each(&explained["waivers"]).filter(|it| !named.contains(&&it["figure"]))),
            [&Value::Null; 0]
        );
        for warning in spoiling() {
            let mut figures = each(&warning["figures"]).filter_map(measured);
            assert!(figures.any(|figure| figure["waiver"].is_object()), "{name}: {warning}");
        }
    }
}

/// The rows that a script puts outside the TV's field or its own V_BLANKO and V_ACTIVEO, at the top and at the bottom.
const CROPPED: [(&str, [f64; 2]); 5] = [
    ("haiku-ntsc-720x480", [18.0, 0.0]),
    ("haiku-pal-800x600-unscaled", [2.0, 24.0]),
    ("lmsensors-ntsc-640x480", [0.0, 3.0]),
    ("lmsensors-ntsc-720x480", [0.0, 5.0]),
    ("lmsensors-pal-640x480-svideo", [0.0, 3.0]),
];

#[test]
fn drivers_show_every_row_that_the_raster_holds_with_the_fields_in_order() {
    let sandbox = Sandbox::new();
    for driver in drivers().iter().filter(|driver| !driver.own_bars) {
        let (name, [width, height]) = (&driver.name, driver.size);
        sandbox.write("wedge.y4m", wedge::video(width, height));
        let run = sandbox.json(&format!("run {} --input wedge.y4m --picture tv.png --model-only", driver.options));
        let rows = wedge::rows(&sandbox.path("tv.png"), run["dac_rate_hz"].as_f64().unwrap() / 2.0);
        assert!(wedge::in_order(&rows, driver.step), "{name}: {rows:.1?}");
        let lost = wedge::lost(&rows, height);
        let due = CROPPED.iter().find(|(known, _)| known == name).map_or([0.0; 2], |(_, rows)| *rows);
        assert!((0..2).all(|side| (lost[side] - due[side]).abs() < 2.0), "{name}: {lost:.1?}");
        assert_eq!(codes(&driver.explain(&sandbox)["warnings"]).contains("cropped"), due != [0.0; 2], "{name}");
    }
}
