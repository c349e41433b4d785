//! The PAL switch, the subcarrier's phase over time, and chroma's timing against luma.

use super::knobs::{knobs, set};
use super::wave::{Capture, PLAIN_LINE, Wave, crossing, mode, modes, refuses, standards, wrap};
use crate::for_each_chip;
use crate::support::Sandbox;

/// Yellow to blue, in degrees from +U (SMPTE 170M).
pub const HUES: [f64; 6] = [167.1, 283.5, 240.7, 60.7, 103.5, 347.1];

fn check_switch(wave: &Wave) {
    let (red, mut coloured) = (wave.bars()(5.5), 0);
    for line in 1..wave.lines() {
        let (sign, at) = (wave.v_sign(line), (line / wave.frame_lines + 1, wave.number(line)));
        if let Some(swing) = wave.swing(line) {
            assert!((swing + 90.0 * sign).abs() < 5.0, "{}: the burst swings by {swing:.0} at {at:?}", wave.name);
        }
        let chroma = wave.tone(line, red).1;
        if let Some(burst) = wave.burst(line).filter(|_| chroma.norm() > 0.2) {
            let angle = (burst / chroma).arg().to_degrees();
            assert!(
                (angle - sign * (135.0 - HUES[4])).abs() < 5.0,
                "{}: red is {angle:.0} from it at {at:?}",
                wave.name
            );
            coloured += 1;
        }
    }
    assert!(3 * coloured > 2 * wave.lines(), "{}: {coloured} lines have red", wave.name);
    assert!(wave.frame_lines == 525 || wave.v_sign(0) > 0.0, "{}: V is negative on line 1 of field 1", wave.name);
}

fn bars(chip: &str, mode: &serde_json::Value, options: &str) -> Wave {
    let mut wave = Capture::new(&Sandbox::new(), chip, mode, options).wave("cvbs");
    wave.name += options;
    wave
}

for_each_chip!(burst_and_v_swing_on_every_line_of_ten_fields);
fn burst_and_v_swing_on_every_line_of_ten_fields(chip: &str) {
    for mode in standards(chip).iter().filter(|mode| mode["standard"].as_str().unwrap().starts_with("pal")) {
        check_switch(&bars(chip, mode, " --frames 5"));
    }
}

#[test]
fn faults_of_the_switch_show_up() {
    let wave = bars("vp5313", &mode("vp5313", "pal"), " --frames 5");
    // Two lines on, the subcarrier is upside down; one line on, V is too.
    wave.shows_up(check_switch, "swings", |wave| wave.copy(2549, 2550, 5.0, 63.0));
    wave.shows_up(check_switch, "red is", |wave| wave.copy(2549, 2550, 10.0, 63.0));
    wave.shows_up(check_switch, "line 1 of field 1", |wave| drop(wave.codes.drain(..625 * 1728)));
}

/// A line near the top of each field's picture.
fn fields(wave: &Wave) -> impl Iterator<Item = usize> {
    (0..2 * wave.lines() / wave.frame_lines).map(|field| PLAIN_LINE + field * wave.frame_lines / 2)
}

pub fn check_hues(wave: &Wave) {
    let bars = wave.bars();
    for (field, line) in (1..).zip(fields(wave)) {
        let colour = wave.colour(line);
        for (bar, due) in (1..).zip(HUES) {
            let error = wrap(colour(bars(f64::from(bar) + 0.5)).1.arg().to_degrees() - due);
            assert!(error.abs() < 2.5, "{}: the hue of bar {bar} is {error:.1} out in field {field}", wave.name);
        }
    }
}

/// At 0H of line n of the colour sequence, the subcarrier has gone through n times the cycles of a line.
fn check_sch(wave: &Wave) {
    // SMPTE 170M; for PAL, what studios allow.
    let limit = if wave.is_pal() { 20.0 } else { 10.0 };
    let error = |line: usize| wrap(wave.phase(line) - 360.0 * wave.cycles() * line as f64);
    let errors: Vec<f64> = fields(wave).flat_map(|line| [line, line + 1, line + 100]).map(error).collect();
    assert!(errors.iter().all(|error| error.abs() < limit), "{}: SC/H is {errors:.0?}", wave.name);
}

for_each_chip!(sch_and_hues_hold_over_three_colour_sequences);
fn sch_and_hues_hold_over_three_colour_sequences(chip: &str) {
    for (standard, frames) in [("ntsc-m", 6), ("pal", 12)] {
        let wave = bars(chip, &mode(chip, standard), &format!(" --frames {frames}"));
        check_hues(&wave);
        if !knobs(chip).free_subcarrier {
            check_sch(&wave);
        }
    }
}

#[test]
fn faults_of_phase_show_up() {
    let ntsc = mode("vp5313", "ntsc");
    // SCH is in 512ths of a cycle, and a step of FR is 0.4 Hz.
    refuses("SC/H", || check_sch(&bars("vp5313", &ntsc, " --frames 1 --set SCH=16")));
    refuses("SC/H", || check_sch(&bars("vp5313", &ntsc, " --frames 6 --set NCORSTD=1 --set FR=0x87C1F3")));
    let wave = bars("vp5313", &ntsc, "");
    wave.shows_up(check_hues, "in field 3", |wave| wave.delay(525 + PLAIN_LINE, 10.0, 62.0, 1));
    refuses("each frame", || check_crawl(&wave, 0.0, 10.0));
}

fn check_crawl(wave: &Wave, due: f64, tolerance: f64) {
    for line in (PLAIN_LINE..wave.lines() - wave.frame_lines).step_by(wave.frame_lines) {
        let step = wrap(wave.phase(line + wave.frame_lines) - wave.phase(line));
        assert!(
            wrap(step - due).abs() < tolerance,
            "{}: {step:.0} degrees each frame, not {:.0}",
            wave.name,
            wrap(due)
        );
    }
}

for_each_chip!(dots_crawl_by_lines_times_cycles_unless_they_are_stilled);
fn dots_crawl_by_lines_times_cycles_unless_they_are_stilled(chip: &str) {
    let (knobs, modes) = (knobs(chip), modes(chip));
    // A crystal of its own may be 2 Hz from the standard, which is 30 degrees in a frame.
    let tolerance = if knobs.free_subcarrier { 30.0 } else { 10.0 };
    for (standard, scan) in
        ["ntsc-m", "pal"].into_iter().flat_map(|name| [(name, "interlaced"), (name, "non-interlaced")])
    {
        let Some(mode) = modes.iter().find(|mode| mode["standard"] == standard && mode["scan"] == scan) else {
            continue;
        };
        let capture = |setting: &str| bars(chip, mode, &format!(" --frames 3{}", set(setting)));
        for wave in knobs.resets.iter().map(|setting| capture(setting)) {
            check_crawl(&wave, 360.0 * wave.cycles() * wave.frame_lines as f64, tolerance);
        }
        if let Some(setting) = knobs.still_dots {
            check_crawl(&capture(setting), 0.0, tolerance);
        }
    }
}

/// When green turns to magenta, in nanoseconds from 0H: in Y, in C, and in composite's luma and chroma.
fn edge_times(chip: &str, settings: &str) -> [f64; 4] {
    let (mode, options) = (mode(chip, knobs(chip).s_video), format!("--frames 1{}", set(settings)));
    let capture = Capture::new(&Sandbox::new(), chip, &mode, &options);
    let [y, c, composite] = ["y", "c", "cvbs"].map(|signal| capture.wave(signal));
    let [green, magenta] = [3.5, 4.5].map(composite.bars());
    let middle = |value: &dyn Fn(f64) -> f64| {
        let half = (value(green) + value(magenta)) / 2.0;
        1e3 * crossing(green, magenta, |time| value(time) - half)
    };
    let chroma = |wave: &Wave| {
        let colour = wave.colour(PLAIN_LINE);
        middle(&|time| (colour(time).1 / colour(magenta).1).re)
    };
    let colour = composite.colour(PLAIN_LINE);
    [middle(&|time| y.tone(PLAIN_LINE, time).0), chroma(&c), middle(&|time| colour(time).0), chroma(&composite)]
}

/// SMPTE 170M allows 25 ns.
fn check_together(times: [f64; 4], due: f64, settings: &str) {
    assert!(times.iter().all(|time| (time - due).abs() < 25.0), "`{settings}`: edges at {times:.0?} ns, not {due:.0}");
}

for_each_chip!(no_filter_moves_luma_or_chroma_against_sync);
fn no_filter_moves_luma_or_chroma_against_sync(chip: &str) {
    let (knobs, [due, ..]) = (knobs(chip), edge_times(chip, ""));
    for (field, values) in knobs.filters {
        for setting in values.iter().map(|value| format!("{field}={value}")) {
            check_together(edge_times(chip, &setting), due, &setting);
        }
    }
    if let Some((setting, clocks)) = knobs.luma_delay {
        let times @ [y, c, luma, chroma] = edge_times(chip, setting);
        refuses("edges at", || check_together(times, due, setting));
        let rate = Capture::new(&Sandbox::new(), chip, &mode(chip, knobs.s_video), "--frames 1").wave("y").us;
        let delay = 1e3 * clocks / rate;
        check_together([y - delay, c, luma - delay, chroma], c, setting);
    }
}
