//! The map of half lines, the spacing of field syncs, and the order of rows, fields and frames.

use serde_json::Value;

use super::knobs::knobs;
use super::wave::{Capture, Wave, mode, standards};
use crate::for_each_chip;
use crate::support::{Sandbox, each};

/// Line numbers, in which .5 is the middle of a line. A range stops where its end begins, and may wrap.
type Lines = (f64, f64);

/// For each field: equalising pulses, broad pulses, equalising pulses, and blanking (SMPTE 170M; BT.470-6).
fn field_structure(wave: &Wave) -> [[Lines; 4]; 2] {
    match (wave.frame_lines, wave.standard.as_str()) {
        (525, _) => [
            [(1.0, 4.0), (4.0, 7.0), (7.0, 10.0), (1.0, 21.0)],
            [(263.5, 266.5), (266.5, 269.5), (269.5, 272.5), (263.5, 283.5)],
        ],
        // PAL-N may blank as few as 19 lines.
        (_, "pal-n") => [
            [(623.0, 1.0), (1.0, 4.0), (4.0, 7.0), (623.0, 17.0)],
            [(310.5, 313.5), (313.5, 316.5), (316.5, 319.5), (310.5, 329.5)],
        ],
        _ => [
            [(623.5, 1.0), (1.0, 3.5), (3.5, 6.0), (623.5, 23.5)],
            [(311.0, 313.5), (313.5, 316.0), (316.0, 318.5), (311.0, 336.0)],
        ],
    }
}

fn within(place: f64, (from, to): Lines) -> bool {
    if from < to { (from..to).contains(&place) } else { !(to..from).contains(&place) }
}

/// Whether a line is to have a burst, where a standard says.
fn burst_due(wave: &Wave, line: usize) -> Option<bool> {
    // The first and last line without it, at the start of fields 1 to 4. PAL-M counts from the first broad pulse.
    let (earlier, gaps) = match wave.standard.as_str() {
        "ntsc-m" | "ntsc-j" => (0, [(1, 9), (264, 272), (1, 9), (264, 272)]),
        "pal" | "pal-nc" => (0, [(623, 6), (310, 318), (622, 5), (311, 319)]),
        "pal-m" => (3, [(523, 8), (260, 270), (522, 7), (259, 269)]),
        _ => return (30..250).contains(&wave.number(line)).then_some(true),
    };
    let number = wave.number(line + wave.frame_lines - earlier);
    // V is positive on the odd lines of fields 1 and 2.
    let first = if (wave.v_sign(line) > 0.0) == (number % 2 == 1) { 0 } else { 2 };
    let [(_, start_ends), (from, to), (next_starts, _)] = [0, 1, 2].map(|field| gaps[(first + field) % 4]);
    Some(number > start_ends && !(from..=to).contains(&number) && (next_starts == 1 || number < next_starts))
}

fn check_line_map(wave: &Wave) {
    let (structure, half_line, mut lit) = (field_structure(wave), wave.line_us() / 2.0, Vec::new());
    for (line, half) in (0..2 * wave.lines()).map(|half| (half / 2, half % 2)) {
        let (place, start) = (wave.number(line) as f64 + half as f64 / 2.0, half as f64 * half_line);
        let is_in = |group: usize| structure.iter().any(|field| within(place, field[group]));
        let due = match (is_in(0) || is_in(2), is_in(1), half) {
            (true, ..) => "equalising",
            (_, true, _) => "broad",
            (.., 0) => "line sync",
            _ => "none",
        };
        let found = match [1.2, 3.5, 15.0, 25.0, 30.0].map(|time| wave.at(line, start + time) < -0.15) {
            [false, false, false, false, false] => "none",
            [true, false, false, false, false] => "equalising",
            [true, true, false, false, false] => "line sync",
            [true, true, true, true, false] => "broad",
            _ => "misshapen",
        };
        assert_eq!(found, due, "{}: the pulse on line {place}", wave.name);
        if let Some(due) = burst_due(wave, line).filter(|_| half == 0) {
            assert_eq!(wave.burst(line).is_some(), due, "{}: the burst on line {place}", wave.name);
        }
        lit.push(wave.peak(line, [9.0, half_line + 1.0][half], start + half_line - 1.0) > 0.026);
        assert!(!(lit[lit.len() - 1] && is_in(3)), "{}: picture on line {place}", wave.name);
    }
    let runs: Vec<_> = lit.chunk_by(|a, b| a == b).filter(|run| run[0]).map(<[bool]>::len).collect();
    let whole = runs.len() == 2 * wave.lines() / wave.frame_lines && runs.iter().all(|&halves| halves > 400);
    assert!(whole, "{}: the picture comes in runs of {runs:?} half lines", wave.name);
}

/// A separator that fires when sync has lasted 10 us, and one that integrates over 30 us, give evenly spaced fields.
fn check_field_syncs(wave: &Wave) {
    let (mut low_for, mut charge, mut fired) = (0.0, 0.0, [Vec::new(), Vec::new()]);
    let (tick, leak) = (1.0 / wave.us, 1.0 / (30.0 * wave.us));
    // From the middle of the first field, which may start with its broad pulses.
    for index in wave.span(100, 0.0, wave.line_us() * wave.lines() as f64) {
        let low = wave.volts(index) < -0.15;
        low_for = if low { low_for + tick } else { 0.0 };
        charge += (f64::from(low) - charge) * leak;
        for (times, fires) in fired.iter_mut().zip([low_for > 10.0, charge > 0.5]) {
            let now = index as f64 * tick;
            if fires && times.last().is_none_or(|last| now - last > 1000.0) {
                times.push(now);
            }
        }
    }
    let field = wave.frame_lines as f64 * wave.line_us() / 2.0;
    for (times, kind) in fired.iter().zip(["width", "integrating"]) {
        assert!(times.len() + 1 >= 2 * wave.lines() / wave.frame_lines, "{}: {kind} separator: {times:?}", wave.name);
        let even = times.windows(2).all(|pair| (pair[1] - pair[0] - field).abs() < 0.1);
        assert!(even, "{}: the {kind} separator fires at {times:.2?}", wave.name);
    }
}

fn white(chip: &str, mode: &Value) -> Wave {
    let sandbox = Sandbox::new();
    image::RgbImage::from_pixel(4, 3, [255; 3].into()).save(sandbox.path("white.png")).unwrap();
    Capture::new(&sandbox, chip, mode, "--input white.png --frames 4").wave("cvbs")
}

for_each_chip!(every_half_line_is_as_the_standard_has_it_and_field_syncs_are_evenly_spaced);
fn every_half_line_is_as_the_standard_has_it_and_field_syncs_are_evenly_spaced(chip: &str) {
    for mode in standards(chip) {
        let wave = white(chip, &mode);
        check_line_map(&wave);
        check_field_syncs(&wave);
    }
}

#[test]
fn faults_of_the_raster_show_up() {
    let wave = white("vp5313", &mode("vp5313", "pal"));
    wave.shows_up(check_line_map, "pulse on line 5.5", |wave| wave.paint(625 + 4, 31.0, 35.0, 0.0));
    wave.shows_up(check_line_map, "burst on line 622", |wave| wave.copy(619, 621, 5.0, 9.0));
    wave.shows_up(check_line_map, "picture on line 335", |wave| wave.copy(400, 334, 10.0, 63.0));
    wave.shows_up(check_line_map, "runs of", |wave| wave.paint(400, 10.0, 63.0, 0.0));
    wave.shows_up(check_field_syncs, "width separator", |wave| wave.paint(312, 31.0, 60.0, 0.0));
    // Without its equalising pulses, a field starts with another charge.
    wave.shows_up(check_field_syncs, "integrating separator", |wave| wave.paint(312, -1.0, 3.0, 0.0));
}

const STAMPED_FRAMES: usize = 2;

/// A video whose thirds hold the frame's number, the low bits of the row's, and its high bits.
fn stamped(mode: &Value) -> Vec<u8> {
    let [width, height] = ["width", "height"].map(|side| mode[side].as_u64().unwrap() as usize);
    let mut video = format!("YUV4MPEG2 W{width} H{height} F25:1 Cmono\n").into_bytes();
    for frame in 0..STAMPED_FRAMES {
        video.extend(b"FRAME\n");
        for row in 0..height {
            let stamps = [64 + 96 * frame, 48 + 5 * (row % 32), 32 + 192 * row / height];
            video.extend((0..width).map(|x| stamps[3 * x / width] as u8));
        }
    }
    video
}

fn check_stamps(wave: &Wave) {
    let [black, white] = wave.nominal_levels();
    let stamp =
        |line: usize, time: f64| 16.0 + 219.0 * (wave.mean(line, time - 1.0, time + 1.0) - black) / (white - black);
    for frame in 0..STAMPED_FRAMES {
        // Down the screen: each line of the first field, and then the one below it in the second.
        let lines = (60..220).flat_map(|line| [line, line + wave.frame_lines.div_ceil(2)]);
        let rows: Vec<_> =
            lines.map(|line| [22.0, 36.0, 49.0].map(|at| stamp(frame * wave.frame_lines + line, at))).collect();
        let stray = rows.iter().position(|row| ((row[0] - 64.0) / 96.0).round() != frame as f64);
        assert_eq!(stray, None, "{}: frame {frame} has a row of another frame", wave.name);
        let [into_second, into_first] = [0, 1].map(|field| {
            let mut steps: Vec<f64> = rows[field..].chunks_exact(2).map(|pair| pair[1][1] - pair[0][1]).collect();
            steps.sort_by(f64::total_cmp);
            steps[steps.len() * 6 / 10]
        });
        let even = (into_second - into_first).abs() < 0.2 * (into_second + into_first);
        assert!(even, "{}: the fields do not interleave: steps of {into_second:.1} and {into_first:.1}", wave.name);
        let falls = rows.windows(2).position(|pair| !(-1.5..2.5).contains(&(pair[1][2] - pair[0][2])));
        assert!(
            falls.is_none() && rows[rows.len() - 1][2] > rows[0][2] + 80.0,
            "{}: rows jump at {falls:?}",
            wave.name
        );
    }
}

fn stamps(chip: &str, mode: &Value, scenario: &str) -> Wave {
    let sandbox = Sandbox::new();
    sandbox.write("stamps.y4m", stamped(mode));
    sandbox.write("s.toml", format!("input = 'stamps.y4m'\nframes = {STAMPED_FRAMES}\n{scenario}"));
    let mut wave = Capture::new(&sandbox, chip, mode, "s.toml").wave("cvbs");
    wave.name += &format!(" with {scenario:?}");
    wave
}

for_each_chip!(rows_fields_and_frames_keep_their_order_from_any_start);
fn rows_fields_and_frames_keep_their_order_from_any_start(chip: &str) {
    let (knobs, tables) = (knobs(chip), Sandbox::new().json(&format!("list {chip}")));
    let modes = ["ntsc-m", "pal"].iter().chain(knobs.timings).map(|name| mode(chip, name)).collect::<Vec<_>>();
    for (round, mode) in (1..=10).zip(modes.iter().cycle()) {
        // Steps of the golden ratio spread the starts evenly.
        let share = (f64::from(round) * 0.618_034).fract();
        let mut scenario = format!("script = '''\nwait {}clocks\n{}\n'''\n", (share * 9e5) as u32, knobs.restart);
        for option in each(&tables["board"]).filter(|option| option["name"].as_str().unwrap().starts_with("start_")) {
            scenario += &format!("board.{} = {}\n", option["name"], (share * option["max"].as_f64().unwrap()) as u32);
        }
        check_stamps(&stamps(chip, mode, &scenario));
    }
}

#[test]
fn faults_of_order_show_up() {
    let wave = stamps("vp5313", &mode("vp5313", "ntsc"), "");
    let second_field = |source: fn(usize) -> usize| {
        move |wave: &mut Wave| (290..520).rev().for_each(|line| wave.copy(source(line), line, 10.0, 62.0))
    };
    wave.shows_up(check_stamps, "do not interleave", second_field(|line| line - 1));
    wave.shows_up(check_stamps, "do not interleave", second_field(|line| line - 263));
    wave.shows_up(check_stamps, "another frame", second_field(|line| line + 525));
    wave.shows_up(check_stamps, "rows jump", second_field(|line| line - 16));
}
