//! Setup, and what happens at the ends of the DACs' range.

use serde_json::Value;

use super::knobs::{Knobs, knobs, set};
use super::wave::{Capture, PLAIN_LINE, Wave, mode, refuses, standards};
use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

/// White on the left, and black on the right.
fn halves(chip: &str, mode: &Value, settings: &str) -> Wave {
    let sandbox = Sandbox::new();
    image::RgbImage::from_fn(64, 48, |x, _| [255 * u8::from(x < 32); 3].into()).save(sandbox.path("p.png")).unwrap();
    Capture::new(&sandbox, chip, mode, &format!("--input p.png --frames 1{}", set(settings))).wave("cvbs")
}

fn check_levels(wave: &Wave) {
    let [black, white] = wave.nominal_levels();
    let sync = if white == 0.7 { -0.3 } else { -40.0 / 140.0 };
    let levels = [("sync", PLAIN_LINE, 1.0, sync), ("blanking", 14, 30.0, 0.0), ("black", PLAIN_LINE, 45.0, black)];
    for (name, line, time, due) in levels.into_iter().chain([("white", PLAIN_LINE, 25.0, white)]) {
        let found = wave.mean(line, time, time + 2.0);
        assert!((found - due).abs() <= 0.01 * white, "{}: {name} is {found:.4} V, not {due:.4}", wave.name);
    }
}

/// Setup lifts black by 7.5 IRE, and moves nothing outside the picture.
fn check_setup(with: &Wave, without: &Wave, lift: f64) {
    let lifted = with.mean(PLAIN_LINE, 45.0, 47.0) - without.mean(PLAIN_LINE, 45.0, 47.0);
    assert!((lifted - lift).abs() < 1.0 / 140.0, "{}: setup is {lifted:.4} V", with.name);
    let tops = if with.frame_lines == 525 { [21..=263, 283..=525] } else { [23..=310, 336..=623] };
    for line in 0..with.lines() {
        let has_picture = tops.iter().any(|lines| lines.contains(&with.number(line)));
        let span = with.span(line, -1.0, if has_picture { 8.8 } else { with.line_us() });
        assert!(with.codes[span.clone()] == without.codes[span], "{}: setup moves line {}", with.name, line + 1);
    }
}

for_each_chip!(levels_are_the_standards_and_setup_moves_only_the_picture);
fn levels_are_the_standards_and_setup_moves_only_the_picture(chip: &str) {
    for mode in standards(chip) {
        check_levels(&halves(chip, &mode, ""));
        if let Some(bit) = knobs(chip).setup {
            let [with, without] = [1, 0].map(|value| halves(chip, &mode, &format!("{bit}={value}")));
            // Some chips have setup only in NTSC.
            let ignored = with.is_pal()
                && with.codes[with.span(PLAIN_LINE, 40.0, 50.0)] == without.codes[with.span(PLAIN_LINE, 40.0, 50.0)];
            check_setup(&with, &without, if ignored { 0.0 } else { 7.5 / 140.0 });
        }
    }
    if knobs(chip).setup.is_none() {
        let [with, without] = ["ntsc-m", "ntsc-j"].map(|standard| halves(chip, &mode(chip, standard), ""));
        check_setup(&with, &without, 7.5 / 140.0);
    }
}

#[test]
fn faults_of_setup_show_up() {
    let [with, without] = ["PEDEN=1", "PEDEN=0"].map(|setting| halves("vp5313", &mode("vp5313", "ntsc"), setting));
    with.shows_up(check_levels, "black is", |wave| wave.paint(PLAIN_LINE, 40.0, 60.0, 0.0));
    with.shows_up(check_levels, "blanking is", |wave| wave.paint(14, 10.0, 60.0, 0.05));
    let check = |with: &Wave| check_setup(with, &without, 7.5 / 140.0);
    with.shows_up(check, "moves line 20", |wave| wave.paint(19, 10.0, 60.0, 0.05));
    with.shows_up(check, "setup is", |wave| wave.paint(PLAIN_LINE, 40.0, 60.0, 0.0));
}

for_each_chip!(full_bars_have_their_absolute_amplitudes);
fn full_bars_have_their_absolute_amplitudes(chip: &str) {
    for standard in ["ntsc-m", "pal"] {
        let run = format!("run --model-only --chip {chip} --mode {standard} --input bars100 --measure");
        let result = Sandbox::new().json(&run);
        let bars = each(&result["measure"]["figures"]).filter(|figure| text(&figure["name"]).starts_with("bar_"));
        // Eight lumas, and six sizes and hues. The run has passed, so all are within their limits.
        assert_eq!(bars.count(), 20, "{chip} {standard}");
    }
}

/// Every step between two corners of the colour cube, in three bands: at full contrast, at a quarter of it, and at none.
fn corners(sandbox: &Sandbox, mode: &Value, ycbcr: bool) -> &'static str {
    let [width, height] = ["width", "height"].map(|side| mode[side].as_u64().unwrap() as u32);
    let level = |x: u32, y: u32, part: u32| {
        // Pairs of corners, five pixels each.
        let (pair, swing) = (x / 10 % 64, [124, 31, 0][(3 * y / height) as usize]);
        if [pair / 8, pair % 8][(x / 5 % 2) as usize] >> part & 1 == 1 { 128 + swing } else { 128 - swing }
    };
    if ycbcr {
        let plane = |part: u32, step: usize| {
            (0..height).flat_map(move |y| (0..width).step_by(step).map(move |x| level(x, y, part)))
        };
        let header = format!("YUV4MPEG2 W{width} H{height} F25:1 C422\nFRAME\n").into_bytes();
        sandbox.write(
            "p.y4m",
            Vec::from_iter(header.into_iter().chain(plane(0, 1)).chain(plane(1, 2)).chain(plane(2, 2))),
        );
        return "p.y4m";
    }
    let picture = image::RgbImage::from_fn(width, height, |x, y| [0, 1, 2].map(|part| level(x, y, part)).into());
    picture.save(sandbox.path("p.png")).unwrap();
    "p.png"
}

/// The chip is linear, so the faint band tells what wider arithmetic would make of the full one. That may be clamped to
/// the DAC's range, and must not wrap. Returns how many samples were clamped.
fn check_clamps(wave: &Wave, tolerance: f64) -> usize {
    let (highest, mut clamped) = (f64::from(wave.highest), 0);
    // An even number of lines apart, NTSC's subcarrier has the same phase.
    for lines in [[70, 140, 210], [71, 141, 211]] {
        let [full, faint, flat] = lines.map(|line| &wave.codes[wave.span(line, 0.0, 63.0)]);
        for (at, ((&full, &faint), &flat)) in full.iter().zip(faint).zip(flat).enumerate() {
            if [faint, flat].iter().all(|code| (1..wave.highest).contains(code)) {
                let wide = f64::from(flat + 4 * (faint - flat));
                let error = f64::from(full) - wide.clamp(0.0, highest);
                assert!(error.abs() < tolerance * highest, "{}: code {full} for {wide} at clock {at}", wave.name);
                clamped += usize::from(!(0.0..=highest).contains(&wide));
            }
        }
    }
    clamped
}

/// Composite is Y plus C, clamped. Where one of those has been clamped itself, that bounds composite on one side.
fn check_sum(composite: &Wave, y: &Wave, c: &Wave) {
    let (highest, middle) = (composite.highest, composite.highest / 2 + 1);
    for at in composite.span(70, 0.0, 2.0 * composite.line_us()) {
        let parts = [y.codes[at], c.codes[at]];
        let error = composite.codes[at] - (parts[0] + parts[1] - middle).clamp(0, highest);
        // Each of the three is rounded.
        let fits = (error >= -1 || parts.contains(&0)) && (error <= 1 || parts.contains(&highest));
        assert!(fits, "{}: composite is {error} from the sum of {parts:?}", composite.name);
    }
}

/// Luma never falls along a ramp of grey.
fn check_rise(y: &Wave) {
    y.codes[y.span(PLAIN_LINE, 16.0, 54.0)].iter().fold(0, |peak, &code| {
        assert!(code >= peak - y.highest / 100, "{}: the ramp falls from {peak} to {code}", y.name);
        peak.max(code)
    });
}

fn overdriven(chip: &str, mode_name: &str, ycbcr: bool, settings: &str) -> Capture {
    let (sandbox, mode) = (Sandbox::new(), mode(chip, mode_name));
    let options = format!("--frames 1 --input {}{}", corners(&sandbox, &mode, ycbcr), set(settings));
    Capture::new(&sandbox, chip, &mode, &options)
}

/// As a share of the range, of which a wrap takes half or more. The faint band's rounding counts four times.
const TOLERANCE: f64 = 0.06;

/// The knobs' modes, and whether each takes YCbCr.
fn modes_of(knobs: &Knobs) -> impl Iterator<Item = (&'static str, bool)> {
    [(knobs.s_video, false)].into_iter().chain(knobs.ycbcr.map(|mode| (mode, true)))
}

for_each_chip!(corners_of_the_colour_cube_clamp_and_never_wrap);
fn corners_of_the_colour_cube_clamp_and_never_wrap(chip: &str) {
    for (mode, ycbcr) in modes_of(&knobs(chip)) {
        let capture = overdriven(chip, mode, ycbcr, "");
        let clamped: usize =
            capture.signals().iter().map(|signal| check_clamps(&capture.wave(signal), TOLERANCE)).sum();
        assert!(clamped > 0 || !ycbcr, "illegal colours reach the ends of the range");
    }
}

/// Such gains also reach the clamps on luma, U and V that come before their sums (docs/arithmetic), so composite is no
/// longer linear, and chroma may fall short by as much as U and V were cut.
#[test]
fn the_highest_gains_clamp_and_never_wrap() {
    let sandbox = Sandbox::new();
    image::RgbImage::from_fn(256, 192, |x, _| [x as u8; 3].into()).save(sandbox.path("ramp.png")).unwrap();
    for chip in sandbox.chips() {
        let knobs = knobs(&chip);
        let Some(gains) = knobs.extreme_gains else { continue };
        for (mode, ycbcr) in modes_of(&knobs) {
            let capture = overdriven(&chip, mode, ycbcr, gains);
            let [composite, y, c] = ["cvbs", "y", "c"].map(|signal| capture.wave(signal));
            assert!(check_clamps(&y, TOLERANCE) + check_clamps(&c, 0.25) > 100);
            let wrap = |wave: &mut Wave| wave.codes.iter_mut().for_each(|code| *code %= y.highest);
            composite.shows_up(|composite| check_sum(composite, &y, &c), "from the sum", wrap);
        }
        let options = format!("--frames 1 --input ramp.png{}", set(gains));
        let y = Capture::new(&sandbox, &chip, &mode(&chip, knobs.s_video), &options).wave("y");
        y.shows_up(check_rise, "falls", |wave| wave.paint(PLAIN_LINE, 50.0, 54.0, 0.0));
    }
}

#[test]
fn the_wrap_that_the_vp5313_has_without_its_clamp_shows_up() {
    let composite = overdriven("vp5313", "ntsc-yc", true, "CVBSCLMP=0").wave("cvbs");
    refuses("code", || _ = check_clamps(&composite, TOLERANCE));
}
