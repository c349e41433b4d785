//! The signal and the picture of the VT1621's and VT1622's named modes, as the receiver judges them.

use serde_json::Value;

use crate::support::{Sandbox, each, text};
#[path = "../support/chart.rs"]
pub mod chart;

const CHIPS: [&str; 2] = ["vt1621", "vt1622"];

/// Requires that a run passes `measure` with its bars found, and gives the measurement.
pub fn measured(sandbox: &Sandbox, options: &str) -> Value {
    let has_bars = |run: &Value| each(&run["measure"]["figures"]).any(|figure| figure["name"] == "bar_red_phase");
    let mut run = sandbox.json(&format!("run {options} --model-only --measure"));
    if !has_bars(&run) {
        // A picture that is much wider than the screen loses its outer bars. These fill 80% of it.
        let bar = |x: u32| if x < 80 { 7 } else { ((x - 80) / 80).min(7) };
        let colour = |bar: u32| [2, 4, 1].map(|bit| if bar & bit != 0 { 0 } else { [191, 255][usize::from(bar == 0)] });
        let bars = image::RgbImage::from_fn(800, 600, |x, _| colour(bar(x)).into());
        bars.save(sandbox.path("bars.png")).unwrap();
        run = sandbox.json(&format!("run {options} --model-only --measure --input bars.png"));
    }
    assert!(has_bars(&run), "{options}");
    run["measure"].take()
}

/// What the TV shows of the chart, for a mode as `list` or `mode` gives it.
pub fn seen(sandbox: &Sandbox, options: &str, mode: &Value) -> chart::Seen {
    let size = ["width", "height"].map(|side| mode[side].as_u64().unwrap() as u32);
    chart::save(&sandbox.path("chart.png"), size);
    sandbox.json(&format!("run {options} --input chart.png --frames 1 --picture tv.png"));
    chart::read(&sandbox.path("tv.png"), size[1], if mode["scan"] == "non-interlaced" { 2 } else { 1 })
}

/// VP moves a picture by two rows.
pub fn assert_centred_and_whole(seen: &chart::Seen, what: &str) {
    assert!(seen.offset[0].abs() <= 2.5 && seen.offset[1].abs() <= 2.0, "{what}: {seen:?}");
    assert!(seen.disorder < 0.4 && seen.missing_rows == 0 && seen.missing.is_empty(), "{what}: {seen:?}");
}

/// `rtl` says whether the picture is also co-simulated.
fn check(chip: &str, is_wanted: impl Fn(&str) -> bool, rtl: bool) -> usize {
    let sandbox = Sandbox::new();
    let modes = sandbox.json(&format!("list {chip}"))["modes"].take();
    let check = |mode: &&Value| {
        let options = format!("--chip {chip} --mode {}", mode["name"]);
        let measurement = measured(&sandbox, &options);
        assert_eq!((&measurement["standard"], &measurement["scan"]), (&mode["standard"], &mode["scan"]), "{options}");
        let seen = seen(&sandbox, &format!("{options} {}", if rtl { "" } else { "--model-only" }), mode);
        println!("{options}: {} figures; {seen:.2?}", each(&measurement["figures"]).len());
        assert_centred_and_whole(&seen, &options);
    };
    each(&modes).filter(|mode| is_wanted(text(&mode["name"]))).inspect(check).count()
}

#[test]
fn a_sample_of_vt1621_modes_meet_their_standards_and_show_the_whole_picture() {
    let sample = [
        "ntsc-800x600-1064x750",
        "pal-m-720x400-945x420",
        "pal-800x500i-1135x625",
        "pal-n-640x480-960x500",
        "pal-640x480-960x500-rgb",
        "ntsc-640x480-784x600-master",
    ];
    assert_eq!(check("vt1621", |name| sample.contains(&name), false), sample.len());
}

#[test]
fn a_sample_of_vt1622_modes_meet_their_standards_and_show_the_whole_picture() {
    let sample = [
        "ntsc-1024x768-1144x1050",
        "ntsc-320x200-784x225",
        "ntsc-720x480i-858x525",
        "pal-nc-800x600-1000x700",
        "pal-640x480-840x520",
        "ntsc-640x480-784x600-ypbpr",
        "ntsc-640x480-784x600-slave",
        "480p-720x480-858x525-rgb",
        "576p-720x576-864x625-ypbpr",
    ];
    assert_eq!(check("vt1622", |name| sample.contains(&name), false), sample.len());
}

#[test]
#[ignore = "takes minutes"]
fn every_mode_cosimulates_meets_its_standard_and_shows_the_whole_picture() {
    assert!(CHIPS.map(|chip| check(chip, |_| true, true)).iter().all(|&count| count >= 49));
}

#[test]
fn the_chart_shows_swapped_fields_a_shift_and_a_cut() {
    let (sandbox, options) = (Sandbox::new(), "--chip vt1622 --mode pal-720x576i-864x625 --model-only");
    let mode = serde_json::json!({"width": 720, "height": 576});
    let moved = seen(&sandbox, &format!("{options} --set HP=164 --set TVIDEO_END=1400"), &mode);
    assert!((moved.offset[0] - 40.0).abs() < 2.0 && moved.missing.contains(&"right of circle"), "{moved:?}");

    let mut swapped = image::open(sandbox.path("tv.png")).unwrap().to_luma8();
    swapped.chunks_mut(2 * 720).for_each(|pair| pair.rotate_left(720));
    swapped.chunks_mut(720).skip(200).take(2).for_each(|row| row.fill(0));
    swapped.save(sandbox.path("swapped.png")).unwrap();
    let seen = chart::read(&sandbox.path("swapped.png"), 576, 1);
    assert!(seen.disorder > 0.8 && seen.missing_rows == 2, "{seen:?}");
}

#[test]
fn the_chips_own_bars_and_the_automatic_subcarrier_meet_the_standard() {
    // FSCI against the crystal, by the datasheets' formula.
    for (chip, mode, hertz) in [("vt1621", "pal-640x480-840x625", 4_433_618.75), ("vt1622", "ntsc-m", 315e6 / 88.0)] {
        let fsci = (hertz / (315e6 / 22.0) * 2_f64.powi(32)).round();
        let set = format!("--set CB_ENABLE=1 --set FSCI_ADJ_EN=1 --set FSCI={fsci}");
        let measurement = measured(&Sandbox::new(), &format!("--chip {chip} --mode {mode} {set}"));
        assert!(each(&measurement["figures"]).all(|figure| figure["name"] != "white_level"), "white is not 75%");
    }
}

/// The source keeps running after the upsets of `random.rs`; this varies where its edges fall among the TV's.
#[test]
fn model_and_rtl_agree_at_any_phase_of_the_two_clocks() {
    let sandbox = Sandbox::new();
    let cases = [("vt1621", "ntsc-512x384-800x420", 8, 0.0), ("vt1622", "ntsc-512x384-800x420", 1, -731.0)];
    for (chip, mode, phase, ppm) in cases {
        let board = format!("board = {{ clock_phase = {phase}, start_clocks = {} }}", 97 * phase);
        sandbox.write("s.toml", format!("chip = '{chip}'\nmode = '{mode}'\n{board}\nppm.xclk = {ppm}\n"));
        assert!(sandbox.json("run s.toml --input noise --frames 1")["compared"].as_u64().unwrap() > 1_000_000);
    }
}
