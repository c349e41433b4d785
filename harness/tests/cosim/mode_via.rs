//! `tvcosim mode` and `regs` on the VT1621 and VT1622.

use serde_json::Value;

use crate::support::{Sandbox, each, text};
use crate::vt162x::{assert_centred_and_whole, measured, seen};

fn codes(answer: &Value) -> Vec<&str> {
    each(&answer["warnings"]).map(|warning| text(&warning["code"])).collect()
}

/// Designs a mode, runs its script, and holds the signal and the picture against what was promised.
fn design(chip: &str, request: &str, overscan: [f64; 2]) -> Value {
    let sandbox = Sandbox::new();
    let mode = sandbox.json(&format!("mode --chip {chip} {request} -o mode.i2c"));
    assert!(codes(&mode).iter().all(|code| *code == "cropped"), "{request}: {:#}", mode["warnings"]);
    let timing =
        if mode["needs_modeline"] == true { format!("--modeline {}", mode["modeline"]) } else { String::new() };
    let options = format!("--chip {chip} --i2c mode.i2c {timing}");
    assert_eq!(measured(&sandbox, &options)["standard"], mode["standard"]);

    let seen = seen(&sandbox, &format!("{options} --model-only"), &mode);
    assert_centred_and_whole(&seen, request);
    let rows = if matches!(text(&mode["standard"]), "pal" | "pal-n" | "pal-nc" | "576p") { 576.0 } else { 480.0 };
    // The chart's width is read from its stamps, which are a third of it in whole pixels.
    let doubt = 1.0 + 300.0 / mode["width"].as_f64().unwrap();
    for (axis, (key, screen)) in [("h_overscan", 704.0), ("v_overscan", rows)].into_iter().enumerate() {
        let (found, promised) = (100.0 - 100.0 * seen.size[axis] / screen, mode[key].as_f64().unwrap());
        assert!(
            (found - promised).abs() < doubt && (promised - overscan[axis]).abs() < 1.0,
            "{request}: {found}, {promised}"
        );
    }
    mode
}

#[test]
fn the_vt1622_gets_any_size_at_the_overscan_asked_for() {
    design("vt1622", "--size 320x200 --standard pal --overscan 10", [10.0; 2]);
    design("vt1622", "--size 1024x768 --standard ntsc --overscan 12,15 --character 8", [12.0, 15.0]);
    design("vt1622", "--size 851x477 --standard pal-m", [7.0; 2]);
    design("vt1622", "--size 800x600 --standard 576p --overscan 4", [4.0; 2]);
    design("vt1622", "--size 640x400 --standard ntsc-j --non-interlaced --overscan 8", [8.0; 2]);
}

#[test]
fn the_vt1621_gets_the_nearest_of_its_modes_and_a_pll_no_worse_than_table_7s() {
    assert_eq!(design("vt1621", "--size 640x480 --standard ntsc --overscan 18", [18.8, 16.7])["vtotal"], 630);
    // Table 7's dividers for mode 19 are 13 ppm fast.
    let mode = Sandbox::new().json("mode --chip vt1621 --size 800x600 --standard pal --vtotal 625");
    assert!((mode["pixel_clock_hz"].as_f64().unwrap() / 29.5e6 - 1.0).abs() < 13.4e-6);
}

#[test]
fn a_wish_that_cannot_be_met_says_why() {
    for (request, cause) in [
        ("vt1621 --size 1024x768 --standard pal", "800x600 in 944x625"),
        ("vt1621 --size 640x480 --standard 480p", "always interlaced"),
        ("vt1622 --size 1280x720 --standard pal", "16 to 1024 pixels"),
        ("vt1622 --size 1024x1200 --standard ntsc", "175 to 1050 lines"),
        ("vt1622 --size 640x480 --standard ntsc --htotal 797 --vtotal 599", "a multiple of 525"),
    ] {
        let refusal = Sandbox::new().run(&format!("mode --chip {request}")).exits(2).stderr;
        assert!(refusal.contains(cause), "{refusal}");
    }
}

#[test]
fn regs_names_each_fault_and_finds_none_in_the_usual_modes() {
    let sandbox = Sandbox::new();
    for (chip, options, due) in [
        ("vt1621", "", &[][..]),
        ("vt1621", "--set SCALE=7", &["no_mode"]),
        ("vt1621", "--set PD_CVBS=1 --set PD_SVIDEO=1", &["disabled"]),
        ("vt1621", "--set IDF=6", &["input_clock"]),
        ("vt1621", "--set P=9", &["raster_mismatch"]),
        ("vt1621", "--set YC8=0", &["levels"]),
        ("vt1622", "", &[]),
        ("vt1622", "--set IDF=12", &["input_format"]),
        ("vt1622", "--set DES=1", &["embedded_sync"]),
        ("vt1622", "--set RESET_N=0", &["disabled"]),
        ("vt1622", "--set D=0", &["clock"]),
        ("vt1622", "--set N=129", &["line_rate"]),
        ("vt1622", "--set VSCALE_FAC=1200", &["vertical_scale"]),
        ("vt1622", "--set VP=100", &["cropped"]),
        ("vt1622", "--set HP=300", &["cropped"]),
        ("vt1622", "--set GH_ACTIVE=779", &["line_too_short"]),
        ("vt1622", "--set CBW=4", &["reserved_code"]),
        ("vt1622", "--set OUT_MODE=2", &["disabled"]),
        ("vt1622", "--set LINE_SEL=0", &["no_standard"]),
        ("vt1622", "--set TVIDEO_START=190", &["blanking"]),
    ] {
        let explained = sandbox.json(&format!("regs --chip {chip} --mode ntsc-m {options}"));
        let found = codes(&explained);
        assert!(
            due.iter().all(|code| found.contains(code)) && due.is_empty() == found.is_empty(),
            "{options}: {found:?}"
        );
    }
}

#[test]
fn a_level_from_a_chosen_scale_is_unverified_in_every_report() {
    let sandbox = Sandbox::new();
    let setup = "--chip vt1622 --mode ntsc-m --set BURST_AMP=50 --set THSYNC_WIDTH=100";
    let explained = sandbox.json(&format!("regs {setup} --waivers known.toml"));
    let is_unverified = |name| each(&explained["figures"]).find(|it| it["name"] == name).unwrap()["unverified"] == true;
    assert!(is_unverified("burst_pp") && is_unverified("bar_red_phase") && !is_unverified("sync_width"));

    let run = "run known.toml --model-only";
    let due = ["burst_pp", "cvbs2_burst_pp", "yc_burst_pp"];
    assert_eq!(sandbox.json(run)["measure"]["unverified"], serde_json::json!(due));
    let said = sandbox.run(&format!("{run} --junit run.xml --report run.html")).exits(0).stdout;
    let status = |name| said.lines().find(|line| line.trim_start().starts_with(name)).unwrap();
    assert!(status("burst_pp").contains(" unverified ") && status("sync_width").contains(" waived "), "{said}");
    assert!(said.contains("waived, 3 unverified"), "{said}");
    let read = |name| std::fs::read_to_string(sandbox.path(name)).unwrap();
    assert!(read("run.xml").contains("<skipped") && read("run.xml").contains(&due.join(" ")));
    assert!(read("run.html").contains(">unverified</td>") && read("run.html").contains("Unverified: 3 figures"));
}

#[test]
fn regs_predicts_what_wrong_registers_do_to_each_output() {
    let sandbox = Sandbox::new();
    for (setup, wrong) in [
        ("vt1622 --mode ntsc-640x480-784x600-rgb", "PRRAF=150 HUE_ADJ=60 THSYNC_WIDTH=115 SYNC_STEP=12 SC_PHASE=200"),
        ("vt1622 --mode pal-800x600-1000x700-ypbpr", "PBBAF=60 PYGAF=70 CR_GAIN=80 TBURST_END=220 Y_DELAY=4"),
        ("vt1621 --mode ntsc-m", "BLANK=120 BURST_AMP=60 BURST_STEP=4 DOT_CRAWL=1 FSCI=0x207FF6BE"),
    ] {
        let options = format!("--chip {setup} --set {}", wrong.replace(' ', " --set "));
        let explained = sandbox.json(&format!("regs {options} --waivers known.toml"));
        let run = sandbox.json(&format!("run known.toml {options} --model-only"));
        let predicted: Vec<_> = each(&explained["warnings"]).flat_map(|warning| each(&warning["figures"])).collect();
        assert!(predicted.len() >= 5, "{options}");
        for name in predicted {
            let found = each(&run["measure"]["figures"]).find(|figure| figure["name"] == *name);
            assert!(found.is_some_and(|figure| figure["waiver"].is_object()), "{options}: {name}");
        }
    }
}
