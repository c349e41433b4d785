//! The AIT1168 finds each of its modes, and each polarity of its syncs, with no help from the bus.

use std::fs;

use crate::support::Sandbox;

/// Model and RTL agree, and the DACs give the same codes whichever way up the syncs are.
fn every_polarity_gives_one_signal(mode: &str, standard: &str) {
    let sandbox = Sandbox::new();
    let signals = [(0, 0), (0, 1), (1, 0), (1, 1)].map(|(hsync, vsync)| {
        let board = format!("board = {{ hsync_high = {hsync}, vsync_high = {vsync} }}");
        sandbox.write("s.toml", format!("chip = 'ait1168'\nmode = '{mode}'\ninput = 'noise'\nframes = 1\n{board}\n"));
        // The scenarios in vectors/ already co-simulate each mode with both syncs active low.
        let design = if hsync + vsync == 0 { "--model-only" } else { "" };
        assert_eq!(sandbox.json(&format!("run s.toml --dac-out s.wav {design}"))["standard"], standard, "{board}");
        fs::read(sandbox.path("s.wav")).unwrap()
    });
    assert!(signals.iter().all(|signal| *signal == signals[0]), "{mode}");
}

#[test]
fn ntsc() {
    for mode in ["ntsc-640-over", "ntsc-640-under", "ntsc-800-under"] {
        every_polarity_gives_one_signal(mode, "ntsc-m");
    }
}

#[test]
fn pal() {
    for mode in ["pal-640-over", "pal-640-under", "pal-800-over", "pal-800-under"] {
        every_polarity_gives_one_signal(mode, "pal");
    }
}
