//! The VT1621 and VT1622 against real drivers' scripts and their datasheets' tables.

use std::collections::HashMap;
use std::fs;

use serde_json::Value;

use crate::shared;
use crate::support::{Sandbox, each, quoted, text};
#[path = "../support/chart.rs"]
mod chart;

/// The mode tables, a row at a time.
fn rows(chip: &str) -> Vec<HashMap<String, String>> {
    let mut table = csv::Reader::from_path(shared(&format!("tables/{chip}-modes.csv"))).unwrap();
    table.deserialize().map(Result::unwrap).collect()
}

fn assert_rate(found: &Value, megahertz: &str, ppm: f64, what: &str) {
    let error = found.as_f64().unwrap() / megahertz.parse::<f64>().unwrap() - 1e6;
    assert!(error.abs() <= ppm, "{what} is {error} ppm from {megahertz} MHz");
}

#[test]
fn every_row_of_the_tables_is_a_named_mode_and_is_found_by_the_pll_search() {
    let sandbox = Sandbox::new();
    for (chip, count) in [("vt1621", 28 + 14), ("vt1622", 49)] {
        assert_eq!(rows(chip).len(), count);
        for row in rows(chip) {
            let [width, height, htotal, vtotal] = ["width", "height", "htotal", "vtotal"].map(|name| &row[name]);
            let (standard, interlaced) =
                (row["standard"].to_lowercase(), row.get("interlaced_input").is_some_and(|it| it == "1"));
            let name = format!("{standard}-{width}x{height}{}-{htotal}x{vtotal}", if interlaced { "i" } else { "" });
            let explained = sandbox.json(&format!("regs --chip {chip} --mode {name}"));
            assert_rate(&explained["clocks"][0]["hz"], &row["calc_tv_clock_mhz"], 0.1, &name);
            let fsci = each(&explained["fields"]).find(|field| field["name"] == "FSCI").unwrap();
            let due = u64::from_str_radix(&row["calc_fsci"][2..], 16).unwrap();
            assert!(fsci["value"].as_u64().unwrap().abs_diff(due) <= 1, "{name}");

            let request = format!("--size {width}x{height} --standard {standard} --htotal {htotal} --vtotal {vtotal}");
            let designed = sandbox.json(&format!("mode --chip {chip} {request}"));
            // The table of PAL-M prints clocks for 60 Hz.
            let rate = &row[if standard == "pal-m" { "calc_pixel_clock_mhz" } else { "pixel_clock_mhz" }];
            assert_rate(
                &designed["pixel_clock_hz"],
                rate,
                row["calc_error_ppm"].parse::<f64>().unwrap().abs() + 1.0,
                &request,
            );
        }
    }
}

/// A script, and the host's timing as its heading gives it.
struct Driver {
    name: String,
    /// For `run`.
    options: String,
    size: [u32; 2],
}

fn drivers(chip: &str) -> Vec<Driver> {
    let read = |entry: std::io::Result<fs::DirEntry>| {
        let path = entry.unwrap().path();
        let script = fs::read_to_string(&path).unwrap();
        let words: Vec<_> = script.lines().next().unwrap().split([' ', ',']).filter(|word| !word.is_empty()).collect();
        let value = |key: &str| words.iter().find_map(|word| word.strip_prefix(key)?.strip_prefix('=')).unwrap();
        let (width, height) = words[3].split_once('x').unwrap();
        let [across, down] = [["hsync_start", "hsync_end", "htotal"], ["vsync_start", "vsync_end", "vtotal"]]
            .map(|keys| keys.map(value).join(" "));
        let megahertz = value("pll_clock_hz").parse::<f64>().unwrap() / 1e6;
        Driver {
            name: format!("{chip}/{}", path.file_stem().unwrap().display()),
            options: format!(
                "--chip {chip} --modeline '{megahertz} {width} {across} {height} {down}' --i2c {}",
                quoted(&path)
            ),
            size: [width, height].map(|side| side.parse().unwrap()),
        }
    };
    let drivers: Vec<_> = fs::read_dir(shared(&format!("drivers/{chip}"))).unwrap().map(read).collect();
    assert!(drivers.len() >= 12);
    drivers
}

impl Driver {
    /// Also writes the waivers.
    fn explain(&self, sandbox: &Sandbox) -> Value {
        sandbox.json(&format!("regs {} --waivers known.toml", self.options.replacen("--i2c ", "", 1)))
    }
}

/// The waivers come from the script alone, and the measurement must match each.
fn meet_the_standard_but_for_what_regs_predicts(chip: &str) {
    let (sandbox, mut errors) = (Sandbox::new(), HashMap::<_, Vec<f64>>::new());
    for driver in drivers(chip) {
        let explained = driver.explain(&sandbox);
        let run = sandbox.json(&format!("run known.toml {} --model-only", driver.options));
        let figures = || each(&run["measure"]["figures"]);

        let codes: Vec<_> = each(&explained["warnings"]).map(|warning| text(&warning["code"])).collect();
        assert!(
            codes.contains(&"cropped") || figures().any(|figure| figure["name"] == "bar_red_phase"),
            "{}",
            driver.name
        );
        crate::waivers::assert_recorded(&driver.name, &run);

        let is_colour = |figure: &&Value| {
            let name = text(&figure["name"]);
            name == "burst_pp" || name.starts_with("bar_") && name.ends_with("_chroma_pp")
        };
        for figure in figures().filter(is_colour).filter(|_| driver.name.contains("cvbs")) {
            let key = format!("{} {}", text(&run["standard"]), text(&figure["name"]));
            let [value, nominal] = ["value", "nominal"].map(|part| figure[part].as_f64().unwrap());
            errors.entry(key).or_default().push(value / nominal - 1.0);
        }
    }
    // The scripts gave good colour on real chips, so their errors must not lean one way.
    assert_eq!(errors.len(), 2 * 7);
    for (key, mut errors) in errors {
        errors.sort_by(f64::total_cmp);
        let median = errors[errors.len() / 2].midpoint(errors[(errors.len() - 1) / 2]);
        assert!(median.abs() <= 0.03, "{chip} {key}: {errors:.3?}");
    }
}

/// `regs` says where the picture lands. The script decides that, so it need not be the centre.
fn cosimulate_and_show_their_picture_in_field_order(chip: &str) {
    let sandbox = Sandbox::new();
    for driver in drivers(chip) {
        let (name, explained) = (&driver.name, driver.explain(&sandbox));
        chart::save(&sandbox.path("chart.png"), driver.size);
        let run = sandbox.json(&format!("run {} --input chart.png --frames 1 --picture tv.png", driver.options));
        assert!(run["compared"].as_u64().unwrap() > 1_000_000, "{name}");
        let seen = chart::read(&sandbox.path("tv.png"), driver.size[1], 1);
        println!("{name}: {seen:.2?}");
        assert!(seen.disorder < 0.4 && seen.missing_rows == 0, "{name}: {seen:?}");
        let cropped = each(&explained["warnings"]).any(|warning| warning["code"] == "cropped");
        assert!(cropped || seen.missing.is_empty(), "{name}: {seen:?}");

        let words = text(&explained["facts"]["picture"]).split([' ', '%']);
        let said: Vec<f64> = words.filter_map(|word| word.parse().ok()).collect();
        let [wide, tall, _, _, right, low] = said[..] else { panic!("{said:?}") };
        let (found, due) = ([seen.size, seen.offset].concat(), [13.5 * wide, tall, 13.5 * right, low]);
        assert!(
            (0..4).all(|index| (found[index] - due[index]).abs() < [10.0, 1.5, 2.5, 1.0][index]),
            "{name}: {due:?}"
        );
    }
}

#[test]
fn vt1621_drivers_meet_the_standard_but_for_what_regs_predicts() {
    meet_the_standard_but_for_what_regs_predicts("vt1621");
}

#[test]
fn vt1622_drivers_meet_the_standard_but_for_what_regs_predicts() {
    meet_the_standard_but_for_what_regs_predicts("vt1622");
}

#[test]
fn vt1621_drivers_cosimulate_and_show_their_picture_in_field_order() {
    cosimulate_and_show_their_picture_in_field_order("vt1621");
}

#[test]
fn vt1622_drivers_cosimulate_and_show_their_picture_in_field_order() {
    cosimulate_and_show_their_picture_in_field_order("vt1622");
}
