//! `tvcosim regs`: what it says of a script, held against what the chip then does.

use std::fmt::Write;

use rand::seq::IndexedRandom;
use rand::{RngExt, SeedableRng};
use rand_pcg::Pcg64;
use serde_json::{Value, json};

use crate::for_each_chip;
use crate::support::{Sandbox, each, text};

fn codes(explained: &Value) -> Vec<&str> {
    each(&explained["warnings"]).map(|warning| text(&warning["code"])).collect()
}

fn sets(settings: &str) -> String {
    settings.split_whitespace().map(|pair| format!(" --set {pair}")).collect()
}

#[test]
fn a_script_is_explained_field_by_field_with_its_faults_on_their_lines() {
    let sandbox = Sandbox::new();
    let script = "# PAL at 800x600\nw 0x44 0xb8 3\nw 0x44 0x7e 0x70\nw 0x44 0x6c 0x82\nw 0x44 0xc4 1 0x80\nw 0x44 0xda 0 0\nr 0x44 - 1\n";
    sandbox.write("tv.i2c", script);
    insta::assert_snapshot!(sandbox.run("regs --chip bt868 tv.i2c").exits(0).stdout);
    let explained = sandbox.run("regs --chip bt868 tv.i2c --strict --json").exits(1).json();
    assert_eq!((&explained["standard"], &explained["clocks"][0]["hz"]), (&json!("pal"), &json!(36e6)));
    let lines: Vec<_> = each(&explained["warnings"]).map(|warning| warning["line"].as_u64().unwrap()).collect();
    assert_eq!((codes(&explained), lines), (vec!["burst", "reserved_bits", "unknown_register"], vec![3, 4, 6]));
    let second = &explained["transfers"][4];
    assert_eq!(second["register"], 0xc6);
    assert_eq!(second["fields"][0], json!({"name": "EN_BLANKO", "msb": 0, "lsb": 0, "value": 1}));
}

#[test]
fn every_wrong_answer_is_named_and_fails() {
    let sandbox = Sandbox::new();
    sandbox.write("id.i2c", "r 0x0c 0x01 0x54\nr 0x0c 0x02 0x13\nnack 0x0c 0x04\nw 0x0c 0x03 7\nset CVBSCLMP 1\n");
    let explained = sandbox.run("regs --chip vp5313 id.i2c --json").exits(1).json();
    assert_eq!(codes(&explained), ["wrong_answer", "wrong_answer", "read_only"]);
    assert!(text(&explained["warnings"][0]["text"]).contains("reads 0x53, but 0x54 was expected"));
}

#[test]
fn named_modes_draw_no_warning() {
    let sandbox = Sandbox::new();
    for chip in ["vp5313", "bt868", "ait1168"] {
        for mode in each(&sandbox.json(&format!("list {chip}"))["modes"]) {
            let explained = sandbox.json(&format!("regs --chip {chip} --mode {}", mode["name"]));
            assert_eq!(explained["warnings"], json!([]), "{chip} {mode}");
            assert_eq!([&explained["standard"], &explained["scan"]], [&mode["standard"], &mode["scan"]]);
        }
    }
}

#[test]
fn each_fault_draws_its_warning() {
    let sandbox = Sandbox::new();
    for (setup, settings, code) in [
        ("bt868 --mode ntsc", "PLL_FRACT=35000", "line_rate"),
        ("bt868 --mode ntsc", "PLL_INT=20", "clock"),
        ("bt868 --mode ntsc", "PLL_INT=1", "clock"),
        ("bt868 --mode pal", "MSC=0x20800000", "subcarrier"),
        ("bt868 --mode ntsc", "H_CLKI=800 T=1", "raster_mismatch"),
        ("bt868 --mode ntsc", "V_SCALE=5200", "fifo_overrun"),
        ("bt868 --mode ntsc", "V_SCALE=5300", "fifo_underrun"),
        ("bt868 --mode ntsc", "V_BLANKI=50", "cropped"),
        ("bt868 --mode ntsc", "H_BLANKO=600", "cropped"),
        ("bt868 --mode ntsc", "V_BLANKI=130", "input_blanking"),
        ("bt868 --mode ntsc", "MY=100 CONFIG=0", "overwritten"),
        ("bt868 --mode ntsc", "IN_MODE=4", "levels"),
        ("bt868 --mode ntsc", "CLPF=1", "reserved_code"),
        ("bt868 --mode ntsc", "ECCF1=1", "captions"),
        ("bt868 --mode ntsc", "EN_OUT=0", "disabled"),
        ("bt868 --mode pal", "PAL_MD=0", "no_standard"),
        ("bt868 --mode ntsc --modeline '28 640 656 752 800 480 490 492 525'", "", "modeline_mismatch"),
        ("bt868 --mode ntsc-slave --modeline '28 640 656 752 800 480 490 492 525'", "", "raster_mismatch"),
        ("vp5313 --mode pal", "VFS=1", "subcarrier"),
        ("vp5313 --mode pal", "FR=0xA82640", "subcarrier"),
        ("vp5313 --mode pal-genlock", "FR=0xA80000", "subcarrier"),
        ("vp5313 --mode pal", "F1EN=1", "no_effect"),
        ("vp5313 --mode ntsc", "SYNCM=3", "reserved_code"),
        ("vp5313 --mode ntsc", "TSURST=1", "held_in_reset"),
        ("vp5313 --mode ntsc", "CVBSCLMP=0", "wraps"),
        ("vp5313 --mode ntsc-hv", "HCNT=900", "out_of_range"),
        ("ait1168 --mode ntsc-640-under", "FILTER=1", "raster_mismatch"),
        ("ait1168 --mode ntsc-640-over", "PLL_F=900", "raster_mismatch"),
        ("ait1168 --mode ntsc-640-over", "T=0x3FFFFF", "subcarrier"),
        ("ait1168 --mode ntsc-640-over", "UV_SEL=0", "swapped_chroma"),
    ] {
        let explained = sandbox.json(&format!("regs --chip {setup}{}", sets(settings)));
        assert!(codes(&explained).contains(&code), "{setup} {settings}: {:#}", explained["warnings"]);
    }
}

/// The instrument knows nothing of registers, so each side checks the other.
#[test]
fn predictions_and_limits_are_those_of_measure_and_the_waivers_let_it_pass() {
    let sandbox = Sandbox::new();
    for (setup, settings) in [
        ("bt868 --mode ntsc", "HSYNC_WIDTH=140 HBURST_END=80 BST_AMP=100 SYNC_AMP=200 MY=140 MCR=110 PHASE_OFF=30"),
        ("bt868 --mode ntsc", "MSC=0x20801000 H_BLANKO=270"),
        ("bt868 --mode pal-800x600-ycrcb", "PLL_FRACT=20 MCB=120 VSYNC_DUR=0 YATTENUATE=1 HBURST_BEGIN=190"),
        ("bt868 --mode ntsc", "MSC=0x2077A000"),
        ("bt868 --mode pal-yuv", "MCR=110 SYNC_AMP=220"),
        ("vp5313 --mode ntsc", "SCH=40 YCDELAY=1"),
        ("vp5313 --mode ntsc", "NCORSTD=1 FR=0x87C200"),
        ("vp5313 --mode pal", "FR=0xA82630 SC=0"),
        ("vp5313 --mode pal", "FR=0xA82640 SC=0"),
        ("ait1168 --mode ntsc-640-over", "T=0x21F100"),
    ] {
        let options = format!("--chip {setup}{}", sets(settings));
        let explained = sandbox.json(&format!("regs {options} --waivers known.toml"));
        assert!(!codes(&explained).is_empty(), "{options}");
        let measured = &sandbox.json(&format!("run known.toml {options} --model-only"))["measure"];
        let mut outside = 0;
        for predicted in each(&explained["figures"]) {
            let Some(found) = each(&measured["figures"]).find(|found| found["name"] == predicted["name"]) else {
                continue;
            };
            let number = |value: &Value| value.as_f64().unwrap();
            let miss = (number(&found["value"]) - number(&predicted["value"])).abs();
            assert!(miss <= number(&predicted["tolerance"]) + 1e-6, "{options}: {predicted} against {found}");
            assert_eq!(predicted["min"], found["min"], "{options}: {predicted}");
            outside += usize::from(predicted["pass"] == false);
        }
        assert!(outside > 0, "{options}");
    }
}

/// At the last value that fits and the first that does not.
#[test]
fn fifo_warnings_agree_with_the_chips_flags() {
    let sandbox = Sandbox::new();
    let mut seen = Vec::new();
    for (mode, field, fits, fails) in
        [("pal", "H_BLANKI", 266, 511), ("pal-slave", "H_BLANKO", 449, 0), ("ntsc-800x600", "V_SCALE", 7373, 7000)]
    {
        let flags = |value: i32| {
            let explained = sandbox.json(&format!("regs --chip bt868 --mode {mode} --set {field}={value}"));
            let has = |code| u8::from(codes(&explained).contains(&code));
            has("fifo_overrun") << 3 | has("fifo_underrun") << 2
        };
        let (mut fits, mut fails): (i32, i32) = (fits, fails);
        while (fits - fails).abs() > 1 {
            let middle = (fits + fails) / 2;
            *if flags(middle) == 0 { &mut fits } else { &mut fails } = middle;
        }
        for value in [fits, fails] {
            // The first read clears what set-up has left.
            let script = format!(
                "set {field} {value}\nset ESTATUS 2\nwait 1300 lines\nr 0x44 - ?\nwait 700 lines\nr 0x44 - {:#x}/0x0c",
                flags(value)
            );
            sandbox.write("flags.i2c", script);
            sandbox.run(&format!("regs --chip bt868 --mode {mode} flags.i2c")).exits(0);
            seen.push(flags(value));
        }
    }
    assert_eq!(seen, [0, 4, 0, 4, 0, 8]);
}

for_each_chip!(any_register_values_can_be_explained);
fn any_register_values_can_be_explained(chip: &str) {
    let sandbox = Sandbox::new();
    let tables = sandbox.json(&format!("list {chip}"));
    let seeds = std::env::var("TVCOSIM_SEEDS").unwrap_or("0..6".to_owned());
    let (first, end) = seeds.split_once("..").unwrap();
    for seed in first.parse::<u64>().unwrap()..end.parse().unwrap() {
        let (mut rng, mut script) = (Pcg64::seed_from_u64(seed), String::new());
        for register in each(&tables["registers"]).filter(|register| register["name"] != "CONFIG") {
            let value = [0, 0xff, *[0, 0x7f, rng.random::<u8>()].choose(&mut rng).unwrap()][seed.min(2) as usize];
            writeln!(script, "w {} {} {value:#x}", tables["addresses"][0], register["address"]).unwrap();
        }
        sandbox.write("any.i2c", &script);
        let explained = sandbox.json(&format!("regs --chip {chip} any.i2c"));
        assert_eq!(each(&explained["transfers"]).count(), script.lines().count());
    }
}

#[test]
fn bad_usage_is_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("a.i2c", "w 0x44 0xb8 1\n");
    sandbox.write("a.toml", "chip = 'bt868'\n");
    let refusals = [
        "regs a.i2c",
        "regs --chip vp5313 a.i2c",
        "regs --chip bt868 a.i2c --waivers a.i2c",
        "regs a.toml --waivers ./a.toml",
    ];
    insta::assert_snapshot!(refusals.map(|arguments| sandbox.run(arguments).exits(2).stderr).concat());
}

#[test]
fn the_scenario_with_waivers_runs_alone_from_another_folder() {
    let sandbox = Sandbox::new();
    sandbox.write("in/s.i2c", "w 0x0c 0x06 0x00");
    sandbox.write("in/s.toml", "mode = 'pal'\ni2c = 's.i2c'\nframes = 1\nset.PEDEN = 0");
    for set_up in ["--chip vp5313 --mode pal in/s.i2c", "in/s.toml"] {
        sandbox.run(&format!("regs {set_up} --set peden=1 --set SCH=64 --waivers new/known.toml")).exits(0);
        let alone = sandbox.json("run new/known.toml --model-only");
        let direct = sandbox.json("run --mode pal --i2c in/s.i2c --set PEDEN=1 --set SCH=64 --frames 5 --model-only");
        assert_eq!((&alone["digest"], &alone["measure"]["verdict"]), (&direct["digest"], &"pass".into()));
    }
}

#[test]
fn waits_that_add_up_to_more_than_a_minute_are_refused_at_their_line() {
    let sandbox = Sandbox::new();
    sandbox.write("s.i2c", "wait 10s\n".repeat(10_000));
    assert!(sandbox.run("regs --chip vp5313 s.i2c").exits(2).stderr.starts_with("error: s.i2c:7: the waits"));
}

#[test]
fn a_vp5313_script_with_the_printed_addresses_is_recognised() {
    let sandbox = Sandbox::new();
    let is_warned = |script: &str| {
        sandbox.write("s.i2c", script);
        codes(&sandbox.run("regs --chip vp5313 s.i2c --json").json()).first() == Some(&"printed_addresses")
    };
    // Each starts at the register `at`: NTSC with its subcarrier, the part's ID, and the output controls.
    for (at, script) in [
        (4, "w 0x0c AT 0x04 0x01 0x21 0x00 0x00 0x87 0xc1 0xf1"),
        (0, "r 0x0c AT 0x00 0x53 0x13"),
        (6, "w 0x0c AT 0x21"),
    ] {
        let warned = [at, at + 1].map(|address| is_warned(&script.replace("AT", &address.to_string())));
        assert_eq!(warned, [false, true], "{script}");
    }
}
