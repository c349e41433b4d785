//! The AIT1168 finds each of its modes, and each polarity of its syncs, with no help from the bus.

use std::fs;

use crate::support::Sandbox;

const MODES: [&str; 7] = [
    "ntsc-640-over",
    "ntsc-640-under",
    "ntsc-800-under",
    "pal-640-over",
    "pal-640-under",
    "pal-800-over",
    "pal-800-under",
];

/// The DACs give the same codes whichever way up the syncs are. `with_rtl` picks, by the index of the mode and of the
/// polarities, the runs in which the RTL must agree too.
fn every_polarity_gives_one_signal(with_rtl: fn(usize, usize) -> bool) {
    let sandbox = Sandbox::new();
    for (index, mode) in MODES.into_iter().enumerate() {
        let signals = [0, 1, 2, 3].map(|polarities| {
            let board = format!("board = {{ hsync_high = {}, vsync_high = {} }}", polarities & 1, polarities >> 1);
            sandbox
                .write("s.toml", format!("chip = 'ait1168'\nmode = '{mode}'\ninput = 'noise'\nframes = 1\n{board}\n"));
            let design = if with_rtl(index, polarities) { "" } else { "--model-only" };
            let standard = if mode.starts_with("pal") { "pal" } else { "ntsc-m" };
            assert_eq!(sandbox.json(&format!("run s.toml --dac-out s.wav {design}"))["standard"], standard, "{board}");
            fs::read(sandbox.path("s.wav")).unwrap()
        });
        assert!(signals.iter().all(|signal| *signal == signals[0]), "{mode}");
    }
}

#[test]
fn every_mode_in_one_polarity_on_the_rtl_and_in_all_on_the_model() {
    // The scenarios in vectors/ have both syncs active low.
    every_polarity_gives_one_signal(|mode, polarities| polarities == 1 + mode % 3);
}

#[test]
#[ignore = "co-simulates 28 runs"]
fn every_mode_in_every_polarity_on_the_rtl() {
    every_polarity_gives_one_signal(|_, _| true);
}
