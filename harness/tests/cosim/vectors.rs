//! The scenarios in vectors/, and the named modes.

use std::collections::HashSet;
use std::fs;

use crate::for_each_chip;
use crate::support::{Sandbox, each, quoted, repository, text};

for_each_chip!(scenarios_pass_with_their_recorded_digests);
/// After a deliberate change of a chip's output, `TVCOSIM_RECORD=1` records the digests of the scenarios that pass.
fn scenarios_pass_with_their_recorded_digests(chip: &str) {
    let (sandbox, folder) = (Sandbox::new(), repository().join("vectors").join(chip));
    let mut scenarios: Vec<_> = fs::read_dir(&folder).unwrap().map(|entry| entry.unwrap().path()).collect();
    scenarios.retain(|path| path.extension().is_some_and(|extension| extension == "toml"));
    scenarios.sort();
    assert!(!scenarios.is_empty());
    let mut digests = String::from("format 1\n");
    for path in scenarios {
        let result = sandbox.json(&format!("run {}", quoted(&path)));
        assert_eq!(result["chip"], chip);
        digests += &format!("{} {}\n", text(&result["digest"]), path.file_name().unwrap().display());
    }
    if std::env::var_os("TVCOSIM_RECORD").is_some() {
        fs::write(folder.join("digests.txt"), &digests).unwrap();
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
