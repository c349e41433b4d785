//! What a run writes for machines and browsers, and the verdict on the signal.

use std::fs;
use std::process::Command;

use crate::faults::misbehaving;
use crate::support::{Ran, Sandbox, each, text};

const AWKWARD_NAME: &str = r#"name = "../<script>a & b]]>\"\u0001\u001b[1m\uffff""#;

#[test]
fn junit_reports_of_a_pass_a_failure_a_timeout_and_an_error_are_valid() {
    let sandbox = misbehaving();
    sandbox.write("s.toml", format!("{AWKWARD_NAME}\nframes = 1\nseed = 42"));
    sandbox.write("junit.xsd", include_str!("junit.xsd"));
    let xmllint = |arguments: &[&str]| Ran::of(Command::new("xmllint").args(arguments).current_dir(sandbox.path("")));
    let query = |path: &str| xmllint(&["--xpath", &format!("string({path})"), "r.xml"]).stdout.trim().to_owned();
    for (options, code, failure, error) in [
        ("", 0, "", ""),
        ("--set TTXDD=13", 1, "stop", ""),
        ("--set TTXDD=14", 1, "hang", ""),
        ("--window x", 2, "", "input"),
    ] {
        sandbox.run(&format!("run s.toml --rtl 'my rtl' --hang-timeout 1 --junit r.xml {options}")).exits(code);
        xmllint(&["--noout", "--schema", "junit.xsd", "r.xml"]).exits(0);
        assert!(query("//testcase/@name").starts_with("../<script>a & b]]>\""));
        assert_eq!([query("//failure/@type"), query("//error/@type")], [failure, error]);
        assert_eq!(query("/testsuites/@failures"), u8::from(code == 1).to_string());
        if code == 1 {
            let details = query("//failure");
            assert!(details.contains("--seed 42") && details.contains("out/____script_a___b"), "{details}");
        }
    }
    sandbox.write("r.xml", "<testsuites/>");
    assert_ne!(xmllint(&["--noout", "--schema", "junit.xsd", "r.xml"]).code, Some(0));
}

#[test]
fn the_report_shows_the_pictures_the_figures_and_a_failure_with_names_as_text() {
    let sandbox = misbehaving();
    sandbox.write("s.toml", AWKWARD_NAME);
    let result = sandbox.json("run --report s.toml --model-only --out here --picture p.png");
    assert_eq!(result["files"]["report"], "here/report.html");
    let page = fs::read_to_string(sandbox.path("here/report.html")).unwrap();
    assert!(page.contains("&lt;script&gt;a &amp; b") && !page.contains("<script"));
    assert!(page.matches("data:image/png").count() >= 2 && page.contains("bar_yellow_phase"));
    // The second bar of 100/0/75/0 is yellow.
    let picture = image::open(sandbox.path("p.png")).unwrap().into_rgb8();
    assert!(picture.get_pixel(135, 240).0.iter().zip([191, 191, 0]).all(|(seen, sent)| seen.abs_diff(sent) < 4));

    sandbox.run("run --rtl 'my rtl' --set TTXDD=13 --report failed.html").exits(1);
    assert!(fs::read_to_string(sandbox.path("failed.html")).unwrap().contains("planted &lt;&amp;&gt; fault"));
}

#[test]
fn a_profile_turns_measuring_on_and_the_option_overrides_the_scenario() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "profile = 'TV'\nset.SCH = 64");
    let passed = sandbox.json("run s.toml --model-only");
    assert_eq!(passed["measure"]["remarks"][0]["name"], "sch_phase");
    let failed = sandbox.run("run s.toml --model-only --profile broadcast").exits(1).stdout;
    assert!(failed.contains("sch_phase is") && failed.contains("--profile broadcast"), "{failed}");
    sandbox.write("s.toml", "profile = 'vcr'");
    let refusal = sandbox.run("run s.toml --model-only").exits(2).stderr;
    assert!(refusal.contains("s.toml:1") && refusal.contains("broadcast, tv"), "{refusal}");
}

#[test]
fn figures_within_their_limits_are_printed_only_on_request_and_never_as_the_pass_of_a_failed_run() {
    let sandbox = Sandbox::new();
    sandbox.write("s.toml", "measure = true");
    let run = |options: &str, code| sandbox.run(&format!("run s.toml --model-only {options}")).exits(code).stdout;
    let passed = run("--junit r.xml", 0);
    assert!(passed.starts_with("pass: vp5313: ") && passed.contains("; --measure shows them all\n"), "{passed}");
    assert!(!passed.contains("sync_width"), "{passed}");
    assert!(fs::read_to_string(sandbox.path("r.xml")).unwrap().contains("sync_width"));

    let failed = run("--set SCH=64", 1);
    assert!(failed.lines().any(|line| line.starts_with("  sch_phase ") && line.contains("FAIL")), "{failed}");
    assert!(failed.contains("  figures  1 outside (sch_phase), ") && !failed.contains("sync_width"), "{failed}");

    for options in ["", "--measure"] {
        let said = run(&format!("--baseline missing.toml {options}"), 1);
        assert!(said.contains(" within limits") && !said.lines().any(|line| line.starts_with("pass:")), "{said}");
        assert_eq!(said.contains("sync_width"), !options.is_empty(), "{said}");
    }
}

#[test]
fn a_scenario_can_require_conformance_and_waive_a_predicted_deviation() {
    let sandbox = Sandbox::new();
    let failing = |scenario: &str| {
        sandbox.write("s.toml", format!("measure = true\n{scenario}"));
        let ran = sandbox.run("run s.toml --model-only --json");
        let result = ran.json();
        assert_eq!(ran.code == Some(0), result["verdict"] == "pass");
        let missed = each(&result["measure"]["figures"]).filter(|figure| figure["pass"] == false);
        (result["verdict"] == "pass", missed.map(|figure| text(&figure["name"]).to_owned()).collect::<Vec<_>>())
    };
    let sch_missed = (false, vec!["sch_phase".to_owned()]);
    assert_eq!(failing(""), (true, vec![]));
    // SCH is in 512ths of a turn.
    assert_eq!(failing("set.SCH = 64"), sch_missed);
    let waiver = |degrees| {
        format!("set.SCH = 64\n[[waiver]]\nfigure = 'sch_phase'\ncause = 'SCH'\npredicted = {degrees}\ntolerance = 1")
    };
    assert_eq!(failing(&waiver(45)), (true, vec![]));
    assert_eq!(failing(&waiver(40)), sch_missed);
    assert_eq!(failing("limits.sch_phase = { min = 5 }"), sch_missed);

    let messages = ["--set SCH=64 --measure", "--set SYNCDIS=1 --set LUMDIS=1 --set CHRDIS=1 --set BURDIS=1 --measure"]
        .map(|options| {
            let stdout = sandbox.run(&format!("run --model-only {options}")).exits(1).stdout;
            stdout[stdout.find("error: ").unwrap()..].to_owned()
        });
    insta::assert_snapshot!(messages.concat());
}
