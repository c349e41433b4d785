//! The Bt868, through the receiver.

use serde_json::{Value, json};

use crate::support::{Sandbox, each, text};
#[path = "../support/wedge.rs"]
mod wedge;

fn figure(run: &Value, name: &str) -> Option<f64> {
    each(&run["measure"]["figures"]).find(|figure| figure["name"] == name)?["value"].as_f64()
}

#[test]
fn every_mode_meets_its_standard_without_a_waiver() {
    let sandbox = Sandbox::new();
    for mode in each(&sandbox.json("list bt868")["modes"]) {
        let run =
            sandbox.json(&format!("run --chip bt868 --mode {} --input testcard --measure --model-only", mode["name"]));
        assert_eq!([&run["measure"]["detected"], &run["measure"]["scan"]], [&mode["standard"], &mode["scan"]]);
        for name in ["sync_level", "bar_red_chroma_pp", "response_3mhz"] {
            assert!(figure(&run, name).is_some(), "{mode}: {name} was skipped");
        }
        assert!(each(&run["measure"]["figures"]).all(|figure| figure["waiver"].is_null()));
    }
}

/// The rows that a TV shows of a picture of this size.
fn shown(sandbox: &Sandbox, options: &str, [width, height]: [u64; 2]) -> Vec<f64> {
    sandbox.write("wedge.y4m", wedge::video(width, height));
    let run = sandbox.json(&format!("run --chip bt868 {options} --input wedge.y4m --picture tv.png --model-only"));
    wedge::rows(&sandbox.path("tv.png"), run["dac_rate_hz"].as_f64().unwrap() / 2.0)
}

#[test]
fn every_row_reaches_the_tv_with_the_fields_in_order() {
    let sandbox = Sandbox::new();
    for (mode, size, step) in [
        ("ntsc-slave", [640, 480], 600.0 / 525.0),
        ("pal-slave", [640, 480], 1.0),
        ("ntsc-800x600", [800, 600], 735.0 / 525.0),
        ("pal-800x600-ycrcb", [800, 600], 750.0 / 625.0),
        ("ntsc-ccir601", [720, 480], 1.0),
        ("pal-ccir601", [704, 576], 1.0),
    ] {
        let rows = shown(&sandbox, &format!("--mode {mode}"), size);
        assert!(wedge::in_order(&rows, step), "{mode}: {rows:.1?}");
        assert!(wedge::lost(&rows, size[1]).iter().all(|lost| *lost < 2.0), "{mode}: {rows:.1?}");
    }
    let mut rows = shown(&sandbox, "--mode ntsc-ccir601 --modeline '13.5 720 736 798 858 480 487 493 525'", [720, 480]);
    assert!(wedge::in_order(&rows, 1.0), "{rows:.1?}");
    rows.chunks_mut(2).for_each(<[f64]>::reverse);
    assert!(!wedge::in_order(&rows, 1.0), "swapped fields must show");
}

/// Stripes of one row are at half the row rate, and those of two at a quarter. Unscaled and without gamma, a filter leaves
/// of them what its taps give there.
#[test]
fn each_flicker_filter_leaves_of_stripes_what_its_taps_give() {
    let sandbox = Sandbox::new();
    let rows = (0..480).flat_map(|row| [if row % 4 < 2 { 235 } else { 16 }; 640]);
    sandbox.write("pairs.y4m", Vec::from_iter(b"YUV4MPEG2 W640 H480 Cmono\nFRAME\n".iter().copied().chain(rows)));
    let settings: [(&str, &[f64]); 6] = [
        ("DIS_FFILT=1", &[1.0]),
        ("F_SELY=1", &[1.0, 1.0]),
        ("F_SELY=2", &[1.0, 2.0, 1.0]),
        ("F_SELY=3", &[1.0, 3.0, 3.0, 1.0]),
        ("F_SELY=0", &[1.0, 4.0, 6.0, 4.0, 1.0]),
        ("F_SELY=4", &[-1.0, 4.0, 10.0, 4.0, -1.0]),
    ];
    for (setting, taps) in settings {
        for (input, period, unfiltered) in [("stripes", 2.0, 100.0), ("pairs.y4m", 4.0, 50.0)] {
            let turn = |index: usize| num_complex::Complex::cis(std::f64::consts::TAU * index as f64 / period);
            let response: num_complex::Complex<f64> =
                taps.iter().enumerate().map(|(index, tap)| turn(index) * tap).sum();
            let options = format!("--mode pal-yc --set DIS_GMSHY=1 --set DIS_GMUSHY=1 --set {setting} --input {input}");
            let run = sandbox.json(&format!("run --chip bt868 {options} --measure --model-only"));
            let (found, due) =
                (figure(&run, "flicker").unwrap(), unfiltered * response.norm() / taps.iter().sum::<f64>());
            assert!((found - due).abs() < 0.7, "{options}: {found} against {due}");
        }
    }
}

#[test]
fn captions_of_both_fields_are_decoded() {
    let sandbox = Sandbox::new();
    sandbox.write("1.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\t9420 c8e9\n");
    sandbox.write("2.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\t1520 d9ef\n");
    for (mode, lines) in [("ntsc", [21, 284]), ("ntsc-800x600", [21, 284]), ("pal-slave", [22, 335])] {
        let options = "--captions 1.scc --captions 2.scc --frames 4 --dac-out tv.wav --model-only";
        sandbox.json(&format!("run --chip bt868 --mode {mode} {options}"));
        let decoded = sandbox.json("decode tv.wav -o tv.png");
        let found: Vec<_> =
            each(&decoded["captions"]).map(|line| json!([line["line"], text(&line["bytes"])])).collect();
        assert_eq!(found, [json!([lines[0], "9420 c8e9"]), json!([lines[1], "1520 d9ef"])], "{mode}");
    }
}

/// Each clock then reads the word of the line stores that the same edge writes.
#[test]
fn model_and_rtl_agree_on_input_lines_of_one_clock() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "[[at]]\nfield = 1\nline = 60\nset = { H_BLANKI = 0, H_CLKI = 1 }\n");
    sandbox.run("run s.toml --chip bt868 --input noise --frames 1").exits(0);
}
