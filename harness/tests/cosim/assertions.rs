//! The assertions in our RTL, which also guard a user's changed copy of it.

use std::fs;

use crate::support::{Sandbox, text};

const FILE: &str = "common/tv_i2c_target.sv";
const CLAIM: &str = "the_wait_is_at_most_hold : assert (wait_q <= WAIT_BITS'(HOLD));";
/// The count then rests at all ones, which no pin shows.
const OVERRUNS: [&str; 3] = [FILE, "if (wait_q != '0)", "if (wait_q != '1)"];
const SHORT: &str = "--set CHRBW=1 --steps 30000";

fn copy_with(edit: [&str; 3]) -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox.plant("rtl", edit);
    sandbox.write("dut.toml", "chip = 'vp5313'\ntop = 'vp5313'\nsources = 'rtl/vp5313.f'\n");
    sandbox
}

#[test]
fn one_fires_and_is_named_although_the_pins_agree() {
    let sandbox = copy_with(OVERRUNS);
    let source = fs::read_to_string(sandbox.path("rtl").join(FILE)).unwrap();
    let line = 1 + source.lines().position(|line| line.contains(CLAIM)).unwrap();
    for design in ["--rtl rtl", "--dut dut.toml"] {
        let result = sandbox.run(&format!("run {design} {SHORT} --no-dump --json")).exits(1).json();
        let message = text(&result["failure"]["message"]);
        assert!(message.contains("failed an assertion (u_i2c.the_wait_is_at_most_hold) at "), "{message}");
        assert!(message.ends_with(&format!("{FILE}:{line}")), "{message}");
    }
    sandbox.plant("rtl", [FILE, CLAIM, ""]);
    sandbox.run(&format!("run --rtl rtl {SHORT}")).exits(0);
}

#[test]
fn none_fires_on_a_sound_edit() {
    copy_with([FILE, OVERRUNS[1], "if (|wait_q)"]).run(&format!("run --rtl rtl {SHORT}")).exits(0);
}
