//! The harness and the RTL, through the command line.

mod builds;
mod bus;
mod errors;
mod faults;
mod icarus;
mod polarity;
mod random;
mod reports;
mod runs;
mod scan_converter;
#[path = "../support/mod.rs"]
mod support;
mod surroundings;
mod vectors;
mod waves;

/// A test for each chip, which calls `$check` with the chip's name.
macro_rules! for_each_chip {
    ($check:ident) => {
        mod $check {
            crate::for_each_chip!($check: vp5313 bt868 ait1168);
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
