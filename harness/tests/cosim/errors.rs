//! Bad input and failed writes: one message, the documented exit code, and nothing half-written.

use std::fs;
use std::process::Command;

use crate::support::{Ran, Sandbox};

#[track_caller]
fn refusal(sandbox: &Sandbox, arguments: &str, code: i32) -> String {
    let ran = sandbox.run(arguments).exits(code);
    assert_eq!(ran.stdout, "");
    assert_eq!(ran.stderr.matches("error:").count(), 1, "{}", ran.stderr);
    // The lists grow with every chip.
    ran.stderr.lines().filter(|line| !line.starts_with("  valid:")).map(|line| format!("{line}\n")).collect()
}

#[test]
fn bad_options_are_refused() {
    let sandbox = Sandbox::new();
    sandbox.write("photo.png", "not a picture");
    sandbox.write("s.scc", "Scenarist_SCC V1.0\n\n00:00:00:00\t9420\n");
    let commands = [
        "list vp5331",
        "run --chip vp531",
        "run --mode pal-cn",
        "run --input tescard",
        "run --input missing.png",
        "run --input photo.png",
        "run photo.png",
        "run missing.toml",
        "run --set CHRWB=1",
        "run --set CHRBW=2",
        "run --set SCH=half",
        "run --set CHRBW",
        "run --set NOLOCK=1",
        "run --set VOCR=1",
        "run --frames 0",
        "run --frames 2 --measure",
        "run --frames 600 --dac-out big.wav",
        "run --modeline '25 640 480'",
        "run --window 9..3",
        "run --window 99999999..",
        "run --waves w.txt",
        "run --picture p.jpg",
        "run --dac-out same --junit same",
        "run --rtl missing",
        "run --rtl .",
        "run --mode pal --captions s.scc",
    ];
    insta::assert_snapshot!(commands.map(|command| format!("$ {command}\n{}", refusal(&sandbox, command, 2))).concat());
    assert!(fs::read_to_string(sandbox.path("same")).unwrap().contains("<error"), "the JUnit file has the error");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 3);
}

#[test]
fn bad_scenarios_are_refused() {
    let sandbox = Sandbox::new();
    let scenarios = [
        "",
        "format = 2\nfuture = 1",
        "chip = 'vp5313'\nframse = 2",
        "mode = pal",
        "input = \"C:\\pictures\\a.png\"",
        "frames = 2\nFRAMES = 3",
        "frames = -1",
        "mode = 5",
        "i2c_khz = 5000",
        "\n[set]\nPEDEN = 1\nSCH = 512",
        "[pins]\npxck = 1",
        "[board]\nnothing = 1",
        "script = '''\nw 0x0c 4 0\nw 0x0c 4 256\n'''",
        "[[at]]\nfield = 1\nset = { PEDEN = 0 }",
        "[[at]]\nfield = 1\nline = 1",
        "[[at]]\nfield = 5\nline = 1\nset = { PEDEN = 0 }",
        "[[at]]\nfield = 1\nline = 300\nset = { PEDEN = 0 }",
        "[limits]\nsync_widht = { max = 5 }",
        "[limits]\nsync_width = { min = 5, max = 4 }",
        "[[waiver]]\nfigure = 'fsc'\npredicted = 1",
    ];
    insta::assert_snapshot!(
        scenarios
            .map(|scenario| {
                sandbox.write("s.toml", scenario);
                format!("{scenario:?}\n{}", refusal(&sandbox, "run s.toml", 2))
            })
            .concat()
    );
}

#[test]
fn bad_scripts_are_refused() {
    let sandbox = Sandbox::new();
    let (long, huge) = (format!("w 12 {}", "0 ".repeat(2000)), "w 12 0 0\n".repeat(200_000));
    let scripts = [
        "# nothing",
        "\nwrte 12 4 0",
        "w 12",
        "w 0x18 4 0",
        "w 0x44 4 0",
        "w 12 4 0x1g",
        "r 12 4 1/",
        "wait 5",
        "wait 1e9us",
        "pin sdl 1",
        "format 2",
        "\0\0\0\0",
        &long,
        &huge,
    ];
    insta::assert_snapshot!(
        scripts
            .map(|script| {
                sandbox.write("s.i2c", script);
                format!("{:?}\n{}", &script[..script.len().min(16)], refusal(&sandbox, "run --i2c s.i2c", 2))
            })
            .concat()
    );
}

#[test]
fn an_output_that_cannot_be_written_ends_with_code_3() {
    let sandbox = Sandbox::new();
    sandbox.write("file", "");
    for option in ["--dac-out", "--junit", "--report", "--waves"] {
        assert!(refusal(&sandbox, &format!("run --model-only {option} /dev/full"), 3).contains("No space left"));
        assert!(refusal(&sandbox, &format!("run --model-only {option} file/x.vcd"), 3).contains("file/x.vcd"));
    }
    refusal(&sandbox, "run --out file", 3);
    refusal(&sandbox, "rtl export file", 3);
    let full = fs::File::options().write(true).open("/dev/full").unwrap();
    Ran::of(sandbox.command("list").stdout(full)).exits(3);
}

#[test]
fn a_disk_that_fills_up_leaves_the_old_file_as_it_was() {
    let sandbox = Sandbox::new();
    sandbox.write("codes.wav", "old");
    let limited = "ulimit -f 1000; exec \"$0\" run --model-only --dac-out codes.wav";
    let ran =
        Ran::of(Command::new("sh").args(["-c", limited, env!("CARGO_BIN_EXE_tvcosim")]).current_dir(sandbox.path("")));
    assert!(ran.exits(3).stderr.starts_with("error: cannot write codes.wav"));
    assert_eq!(fs::read_to_string(sandbox.path("codes.wav")).unwrap(), "old");
    assert_eq!(fs::read_dir(sandbox.path("")).unwrap().count(), 1);
}
