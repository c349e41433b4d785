//! Holds each driver's script to the figures that `waivers.toml` records for it, so that a waiver cannot hide a new fault.

use serde_json::Value;

use crate::support::{each, text};

/// The figures of a run that have a waiver which is not recorded for `script`, under the same heading.
fn unrecorded<'a>(script: &str, run: &'a Value) -> Vec<(&'static str, &'a str)> {
    let record: toml::Table = include_str!("waivers.toml").parse().unwrap();
    let is_recorded = |heading: &str, name: &str| {
        let names = record.get(script).and_then(|entry| entry.get(heading)?.as_str());
        names.is_some_and(|names| names.split_whitespace().any(|known| known == name))
    };
    let heading = |figure: &Value| if figure["waiver"]["unverified"] == true { "unverified" } else { "waived" };
    let waived = each(&run["measure"]["figures"]).filter(|figure| figure["waiver"].is_object());
    let found = waived.map(|figure| (heading(figure), text(&figure["name"])));
    found.filter(|(heading, name)| !is_recorded(heading, name)).collect()
}

/// `script` is the chip, a slash and the file's stem.
pub fn assert_recorded(script: &str, run: &Value) {
    let new = unrecorded(script, run);
    assert!(new.is_empty(), "{script} has new waivers: {new:?}. Record them only if the script itself is at fault.");
}

#[test]
fn a_new_waiver_is_noticed() {
    let figure = |name: &str, unverified: bool| serde_json::json!({"name": name, "waiver": {"unverified": unverified}});
    let figures = [figure("line_rate", false), figure("sync_width", false), figure("fsc", true)];
    let run = serde_json::json!({"measure": {"figures": figures}});
    let new = unrecorded("vt1622/ntsc-640x480-784x600-cvbs-yc", &run);
    assert_eq!(new, [("waived", "sync_width"), ("unverified", "fsc")]);
    assert_eq!(unrecorded("vt1622/unknown", &run).len(), 3);
}
