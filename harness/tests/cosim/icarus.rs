//! The exported RTL in a four-state simulator: no pin is unknown after reset, and the pins are the model's.

use std::fmt::Write;
use std::fs;
use std::process::Command;

use crate::for_each_chip;
use crate::support::{Ran, Sandbox};

/// The set-up and some lines; Icarus is slow.
const STEPS: usize = 20_000;

/// Replays the start of a run under Icarus, after `edit` has seen the exported RTL. Returns what the testbench printed.
fn replay(chip: &str, edit: impl FnOnce(&Sandbox)) -> String {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export .").exits(0);
    sandbox.run(&format!("baseline --chip {chip} --input noise --frames 1 --out .")).exits(0);
    edit(&sandbox);
    for name in ["stimulus", "expected"] {
        let mut hex = String::new();
        for word in fs::read(sandbox.path(&format!("{name}.bin"))).unwrap().as_chunks().0.iter().take(STEPS) {
            writeln!(hex, "{:016x}", u64::from_ne_bytes(*word)).unwrap();
        }
        sandbox.write(&format!("{name}.hex"), hex);
    }
    sandbox.write("bench.sv", include_str!("icarus_bench.sv"));
    let run = |command: &mut Command| Ran::of(command.current_dir(sandbox.path(""))).exits(0).stdout;
    let steps = format!("-Picarus_bench.STEPS={STEPS}");
    run(Command::new("iverilog").args([
        "-g2012",
        "-s",
        "icarus_bench",
        &steps,
        "-f",
        &format!("{chip}.f"),
        "wrapper.sv",
        "bench.sv",
    ]));
    run(Command::new("vvp").arg("a.out"))
}

for_each_chip!(no_pin_is_unknown_after_reset);
fn no_pin_is_unknown_after_reset(chip: &str) {
    assert_eq!(replay(chip, |_| {}), "PASS\n");
}

#[test]
fn a_missing_reset_shows_as_an_unknown_pin() {
    let printed = replay("vp5313", |sandbox| {
        let source = fs::read_to_string(sandbox.path("vp5313/vp5313_dacs.sv")).unwrap();
        sandbox.write("vp5313/vp5313_dacs.sv", source.replace("cvbs1_o      <= '0;", ""));
    });
    assert!(printed.starts_with("FAIL at step 16") && printed.contains('x'), "{printed}");
}
