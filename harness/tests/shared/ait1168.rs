//! The AIT1168 against its datasheet's tables.

use std::collections::HashMap;

use serde_json::Value;

use crate::shared;
use crate::support::{Sandbox, each, text};

type Row = HashMap<String, String>;

fn table(name: &str) -> Vec<Row> {
    csv::Reader::from_path(shared(name)).unwrap().deserialize().map(Result::unwrap).collect()
}

fn number(row: &Row, column: &str) -> f64 {
    let cell = &row[column];
    cell.strip_prefix("0x")
        .map_or_else(|| cell.parse().unwrap(), |digits| u32::from_str_radix(digits, 16).unwrap().into())
}

/// Runs a source with a row's line count and rates, and porches that the table leaves open.
fn run(sandbox: &Sandbox, row: &Row, lines: &str, options: &str) -> Value {
    let scan = row["scan"].trim_end_matches("scan");
    let mode = format!("{}-{}-{scan}", row["standard"].to_lowercase(), row["active_w"]);
    sandbox.write("s.toml", format!("chip = 'ait1168'\nmode = '{mode}'\ninput = 'p.png'\n{lines}\n"));
    sandbox.json(&format!("run s.toml --picture tv.png {options}"))
}

/// A white box that is half as wide and half as high as the picture, since blanking crops the whole in one mode.
fn write_box(sandbox: &Sandbox, row: &Row) {
    let [width, height] = ["active_w", "active_h"].map(|side| number(row, side) as u32);
    let inside = |at: u32, size: u32| (size / 4..size * 3 / 4).contains(&at);
    let white = |x, y| [255 * u8::from(inside(x, width) && inside(y, height)); 3].into();
    image::RgbImage::from_fn(width, height, white).save(sandbox.path("p.png")).unwrap();
}

/// The size and the middle of the box on the television: across in microseconds, and down in rows.
fn shown(sandbox: &Sandbox) -> [(f64, f64); 2] {
    let picture = image::open(sandbox.path("tv.png")).unwrap().into_luma8();
    let extent = |levels: Vec<u8>, unit: f64| {
        let white = f64::from(levels[levels.len() / 2]);
        let sum: f64 = levels.iter().map(|&level| f64::from(level)).sum();
        let moment: f64 = levels.iter().zip(0..).map(|(&level, at)| f64::from(level) * f64::from(at)).sum();
        (unit * sum / white, unit * moment / sum)
    };
    let (width, height) = picture.dimensions();
    [
        extent((0..width).map(|x| picture[(x, height / 2)][0]).collect(), 1.0 / 13.5),
        extent((0..height).map(|y| picture[(width / 2, y)][0]).collect(), 1.0),
    ]
}

#[test]
fn each_mode_is_found_and_shows_the_picture_at_the_size_of_the_table() {
    let (sandbox, rows) = (Sandbox::new(), table("tables/ait1168-modes.csv"));
    assert_eq!(rows.len(), 7);
    for row in &rows {
        write_box(&sandbox, row);
        let result = run(&sandbox, row, "frames = 1", "--dac-out s.wav");
        assert!(text(&result["standard"]).starts_with(&row["standard"].to_lowercase()), "{row:?}");
        assert!((result["dac_rate_hz"].as_f64().unwrap() - number(row, "pxck_hz")).abs() < 1.0, "{row:?}");
        let samples = hound::WavReader::open(sandbox.path("s.wav")).unwrap().duration();
        assert_eq!(f64::from(samples), number(row, "tv_lines") * number(row, "clocks_per_tv_line"), "{row:?}");
        let [(us, _), (lines, _)] = shown(&sandbox);
        assert!((2.0 * us - number(row, "picture_us")).abs() < 0.15, "{us} us in {row:?}");
        assert!((2.0 * lines - number(row, "picture_tv_lines")).abs() < 1.0, "{lines} lines in {row:?}");
    }
}

#[test]
fn the_tables_defaults_and_widths_of_vsync_do_what_the_registers_do() {
    let sandbox = Sandbox::new();
    for row in &table("tables/ait1168-modes.csv") {
        write_box(&sandbox, row);
        let luma = |lines: &str| {
            run(&sandbox, row, &format!("frames = 1\n{lines}"), "--model-only --dac-out s.wav");
            let mut reader = hound::WavReader::open(sandbox.path("s.wav")).unwrap();
            reader.samples::<i16>().skip(1).step_by(3).map(Result::unwrap).collect::<Vec<_>>()
        };
        let defaults = format!("set = {{ HPOS = {}, VPOS = {} }}", row["hpos_default"], row["vpos_default"]);
        let filtered = ["vs_lines_3line", "vs_lines_2line", "vs_lines_nofilter"]
            .map(|column| luma(&format!("board.vsync_lines = {}", row[column])));
        assert!(filtered[0] != filtered[1] && filtered[1] != filtered[2], "{row:?}");
        assert!(luma(&defaults) == filtered[0], "{row:?}");
        for (filter, by_vsync) in filtered.iter().enumerate() {
            assert!(luma(&format!("set = {{ MODE = {}, FILTER = {filter} }}", row["mode"])) == *by_vsync, "{row:?}");
        }
    }
}

#[test]
fn every_field_of_the_register_table_is_where_the_table_has_it() {
    let tables = Sandbox::new().json("list ait1168");
    let parts: Vec<_> = each(&tables["fields"])
        .flat_map(|field| each(&field["parts"]).map(move |part| (text(&field["name"]), part)))
        .map(|(name, part)| (name, ["address", "lsb", "width"].map(|key| part[key].as_u64().unwrap())))
        .collect();
    let mut bits = 0;
    for row in table("tables/ait1168-registers.csv").iter().filter(|row| row["field"] != "reserved") {
        let ends: Vec<u64> = row["bits"].split(':').map(|bit| bit.parse().unwrap()).collect();
        let (address, lsb, width) =
            (number(row, "address") as u64, ends[ends.len() - 1], ends[0] - ends[ends.len() - 1] + 1);
        let holds = |[at, from, count]: [u64; 3]| at == address && from <= lsb && lsb + width <= from + count;
        let (name, _) = parts.iter().find(|(_, part)| holds(*part)).unwrap_or_else(|| panic!("{row:?}"));
        // The PLL's analog settings are one field, and a name that two registers have gets a prefix in one.
        assert!(*name == "PLL_SETUP" || name.ends_with(row["field"].split('[').next().unwrap()), "{name}: {row:?}");
        bits += width;
    }
    assert_eq!(parts.iter().map(|(_, [.., width])| width).sum::<u64>(), bits);
}
