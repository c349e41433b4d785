//! The subcarrier's frequency and the burst's place in every mode, and after a change of mode.

use serde_json::Value;
use tvcosim_model::internal::CHIPS;

use super::colour::check_hues;
use super::wave::{Capture, PLAIN_LINE, Wave, crossing, mode, modes, refuses, wrap};
use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

/// `wave` carries the subcarrier.
fn check_subcarrier(wave: &Wave) {
    // The slip against the standard's cycles in a line. An error of a whole line rate would turn the hues.
    let step = |line: usize| wrap(wave.phase(line + 1) - wave.phase(line) - 360.0 * wave.cycles());
    let cycles = wave.cycles() + (30..250).map(step).sum::<f64>() / 220.0 / 360.0;
    let line_hz = if wave.line_us() > 63.8 { 15_625.0 } else { 4.5e6 / 286.0 };
    let error = cycles * 1e6 / wave.line_us() - wave.cycles() * line_hz;
    // A PLL may miss its clock by 100 ppm. `measure` holds each mode to the standard, or to its waiver.
    assert!(error.abs() < 1e-4 * wave.cycles() * line_hz, "{}: the subcarrier is {error:.1} Hz out", wave.name);
    check_hues(wave);

    let colour = wave.colour(PLAIN_LINE);
    let start = crossing(4.0, 6.6, |time| (colour(time).1 / colour(6.6).1).re - 0.5);
    let due = match wave.standard.as_str() {
        "ntsc-m" | "ntsc-j" => 4.71..5.71,
        // BT.1700 has 5.3 us, and BT.470-6 has 5.8.
        "pal-m" => 5.2..5.9,
        _ => 5.5..5.7,
    };
    assert!(due.contains(&start), "{}: the burst starts at {start:.2} us", wave.name);
}

/// Checks at most so many of a chip's modes, evenly spread.
fn check_modes(chip: &str, most: usize) {
    let (sandbox, modes) = (Sandbox::new(), modes(chip));
    let has_subcarrier = |mode: &&Value| {
        let capture = Capture::new(&sandbox, chip, mode, "--frames 1");
        assert_eq!(capture.run["standard"], mode["standard"]);
        let signal = ["cvbs", "c"].into_iter().find(|signal| capture.signals().contains(signal));
        signal.inspect(|signal| check_subcarrier(&capture.wave(signal))).is_some()
    };
    let checked = modes.iter().step_by(modes.len().div_ceil(most)).filter(has_subcarrier).count();
    assert!(2 * checked > modes.len().min(most / 2), "most modes have a subcarrier");
}

for_each_chip!(modes_have_their_subcarrier_and_their_burst_in_place);
fn modes_have_their_subcarrier_and_their_burst_in_place(chip: &str) {
    check_modes(chip, 14);
}

#[test]
#[ignore = "runs a frame of each of nearly 200 modes"]
fn every_mode_has_its_subcarrier_and_its_burst_in_place() {
    Sandbox::new().chips().iter().for_each(|chip| check_modes(chip, usize::MAX));
}

#[test]
fn faults_of_a_mode_show_up() {
    let wave = |options| Capture::new(&Sandbox::new(), "vp5313", &mode("vp5313", "pal"), options).wave("cvbs");
    refuses("Hz out", || check_subcarrier(&wave("--frames 1 --set SC=0x1c --set FR=0xa85000")));
    let late = |wave: &mut Wave| (0..625).for_each(|line| wave.delay(line, 5.1, 62.0, 6));
    wave("--frames 1").shows_up(check_subcarrier, "burst starts", late);
}

/// What `[[at]]` needs to set a mode up.
fn change_to(chip: &str, name: &str) -> String {
    let chip = CHIPS.iter().find(|known| known.name == chip).unwrap();
    let mode = (chip.modes)().into_iter().find(|mode| mode.name == name).unwrap();
    let write = |bytes: &Vec<u8>| {
        let bytes = chip.bus.addresses[..1].iter().chain(bytes);
        format!("'w{}',", bytes.map(|byte| format!(" {byte:#04x}")).collect::<String>())
    };
    let source = mode.wiring.modeline.map(|_| format!("modeline = '{name}'"));
    format!("script = [{}]\n{}", mode.writes.iter().map(write).collect::<String>(), source.unwrap_or_default())
}

for_each_chip!(a_live_change_of_mode_gives_the_new_subcarrier_and_burst);
fn a_live_change_of_mode_gives_the_new_subcarrier_and_burst(chip: &str) {
    let sandbox = Sandbox::new();
    for (from, to) in [("pal", "ntsc-m"), ("ntsc-m", "pal")] {
        let change = change_to(chip, text(&mode(chip, to)["name"]));
        sandbox.write("s.toml", format!("mode = '{from}'\nframes = 9\n[[at]]\nfield = 1\nline = 100\n{change}\n"));
        let result = sandbox.json(&format!("run s.toml --chip {chip} --model-only --measure"));
        assert_eq!(result["measure"]["standard"], to);
        for name in ["fsc", "burst_start", "bar_red_phase"] {
            assert!(each(&result["measure"]["figures"]).any(|figure| figure["name"] == name), "{chip} lacks {name}");
        }
    }
}

#[test]
#[ignore = "co-simulates five frames of each mode, which takes most of a minute"]
fn every_mode_of_the_vp5313_and_the_ait1168_passes_measure_from_the_rtls_codes() {
    for chip in ["vp5313", "ait1168"] {
        for mode in modes(chip) {
            let result =
                Sandbox::new().json(&format!("run --chip {chip} --mode {} --input testcard --measure", mode["name"]));
            for name in ["fsc", "bar_red_phase", "differential_gain", "response_1mhz"] {
                assert!(
                    each(&result["measure"]["figures"]).any(|figure| figure["name"] == name),
                    "{mode} lacks {name}"
                );
            }
        }
    }
}
