//! The harness and the RTL, through the command line.

mod asic;
mod assertions;
mod baselines;
mod blocks;
mod board_settings;
mod bt868;
mod builds;
mod bus;
mod captures;
mod check;
mod crossings;
mod dut;
mod encoder_bench;
mod encoder_commands;
mod errors;
mod evidence;
mod explanations;
mod faults;
mod guides;
mod icarus;
mod imports;
mod init;
mod install;
mod latency;
mod lockstep;
mod mode;
mod mode_via;
mod mutate;
mod outputs;
mod own_encoder;
mod picture;
mod pin_dumps;
mod polarity;
mod public_api;
mod random;
mod regress;
mod regs;
mod replay;
mod reports;
mod revisions;
mod runs;
mod scan_converter;
mod services;
mod signal;
mod simulation;
mod source_lists;
mod stepping;
mod stored;
#[path = "../support/mod.rs"]
mod support;
mod thin_lines;
mod tolerance;
mod vectors;
mod vendor_cells;
mod verilog_2005;
mod vhdl;
mod vt162x;
mod waves;
mod wiring;

/// A test for each chip, which calls `$check` with the chip's name.
macro_rules! for_each_chip {
    ($check:ident) => {
        mod $check {
            crate::for_each_chip!($check: vp5313 bt868 vt1621 vt1622 ait1168);
        }
    };
    ($check:ident: $($chip:ident)*) => {
        $(#[test]
        fn $chip() {
            super::$check(stringify!($chip));
        })*
    };
}
use for_each_chip;

#[test]
fn every_chip_is_in_for_each_chip() {
    let list = include_str!("main.rs").lines().find(|line| line.contains("for_each_chip!($check: ")).unwrap();
    for chip in support::Sandbox::new().chips() {
        assert!(list.contains(&chip), "{chip}");
    }
}
