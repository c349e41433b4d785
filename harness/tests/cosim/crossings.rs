//! Clock-domain crossings, and reset with the clocks still.

use std::fs;

use tvcosim_model::internal::{CHIPS, Role};

use crate::for_each_chip;
use crate::support::{Ran, Sandbox, each, repository, text};

/// The example encoder, beside a `body` that has a clock `other` too. Its `result` could reach the DAC.
fn design(body: &str, keys: &str) -> Sandbox {
    let (sandbox, example) = (Sandbox::new(), repository().join("examples/own-encoder"));
    fs::copy(example.join("ntsc4fsc.v"), sandbox.path("ntsc4fsc.v")).unwrap();
    let top = format!(
        "module top (input wire clk, other, rst, input wire [2:0] fault, input wire [23:0] rgb,
           output wire [9:0] x, output wire [8:0] y, output wire [7:0] video);
         wire [7:0] code; wire [9:0] column; wire [8:0] row; wire result, blanked; logic [3:0] count;
         ntsc4fsc u (.clk, .rst, .x(column), .y(row), .take(), .rgb, .video(code));
         assign {{x, y, video}} = blanked ? 27'd0 : {{column, row, code ^ 8'(fault == 7 && result)}};
         always @(posedge other) count <= rst ? 4'd0 : count + 4'd1;\n{body}\nendmodule\n"
    );
    sandbox.write("my top.sv", top);
    let dut = fs::read_to_string(example.join("dut.toml")).unwrap();
    let dut = dut
        .replace("top = \"ntsc4fsc\"", &format!("top = \"top\"\nmeasure = false\n{keys}"))
        .replace("[\"", "[\"my top.sv\", \"");
    sandbox.write("dut.toml", dut + "[clocks]\nother = \"clock*3/7\"\n[pins]\nfault = { bits = 3 }\n");
    sandbox
}

pub const UNRELATED: &str = "asynchronous = 'other'";
/// A register for each way of crossing, named after it.
const STRUCTURES: &str = "
    logic flag, a, b, c, d, e, one_flop, glitchy, between, plain, foreign_reset;
    logic [1:0] shifted, released;
    logic [3:0] raw, loaded, unguarded, words[4];
    always @(posedge other) begin flag <= count[3]; words[count[1:0]] <= count; end
    always @(posedge clk) begin
      {a, plain} <= {plain, flag};
      if (rst) shifted <= 0; else shifted <= {shifted[0], !flag};
      one_flop <= flag;
      {b, glitchy} <= {glitchy, count[0] ^ count[1]};
      {c, between} <= {between && x[0], flag};
      raw <= raw + count;
      d <= a;
      if (a != d) loaded <= count;
      if (x == 3) unguarded <= count;
      e <= words[x[1:0]][0];
    end
    always @(posedge clk or posedge flag) if (flag) released <= 0; else released <= {released[0], 1'b1};
    always @(posedge clk or posedge flag) if (flag) foreign_reset <= 0; else foreign_reset <= x[0];
    assign blanked = 0, result = ^{shifted[1], one_flop, b, c, e, raw, loaded, unguarded, released[1], foreign_reset};";

#[test]
fn each_kind_of_path_is_told_apart() {
    let found = design(STRUCTURES, UNRELATED).run("rtl crossings --dut dut.toml --json").exits(1).json();
    let mut kinds: Vec<_> =
        each(&found["crossings"]["paths"]).map(|path| (text(&path["to"]["name"]), text(&path["kind"]))).collect();
    kinds.sort();
    let expected = [
        ("between", "one-register"),
        ("foreign_reset", "foreign-reset"),
        ("glitchy", "logic-before"),
        ("loaded", "handshake"),
        ("one_flop", "one-register"),
        ("plain", "synchroniser"),
        ("raw", "no-synchroniser"),
        ("released", "reset-synchroniser"),
        ("shifted", "synchroniser"),
        ("unguarded", "one-register"),
        ("words", "memory"),
    ];
    assert_eq!(kinds, expected);
}

/// Resets that come from the other clock, which must not pass for a handshake's control, and code that a parameter turns off.
const RESETS: &str = "
    localparam FRAMES = 0;
    logic flag, other_rst, cleared, masked, timed, first, second, never, stray;
    logic [1:0] hard, soft_rst, phase;
    always @(posedge other) {other_rst, flag, stray} <= {rst, count[3:2]};
    always @(posedge clk) begin
      {hard, soft_rst} <= {hard[0], other_rst, soft_rst[0], flag};
      if (soft_rst[1]) cleared <= 0; else cleared <= stray;
      masked <= stray & !hard[1];
      phase <= hard[1] ? 2'd0 : phase + 2'd1;
      if (phase == 2) timed <= stray;
      {second, first} <= {first, stray};
      if (soft_rst[1]) first <= 0;
      if (FRAMES && x[0]) never <= stray;
    end
    assign blanked = 0, result = ^{cleared, masked, timed, second, never, stray};";

#[test]
fn a_reset_is_no_handshake_and_a_dac_takes_one_domain() {
    let found = design(RESETS, UNRELATED).run("rtl crossings --dut dut.toml --json").exits(1).json();
    let from_stray = each(&found["crossings"]["paths"]).filter(|path| path["from"]["name"] == "stray");
    let mut kinds: Vec<_> = from_stray.map(|path| (text(&path["to"]["name"]), text(&path["kind"]))).collect();
    kinds.sort();
    let expected = [
        ("cleared", "one-register"),
        ("cvbs", "no-synchroniser"),
        ("first", "synchroniser"),
        ("masked", "no-synchroniser"),
        ("timed", "one-register"),
    ];
    assert_eq!(kinds, expected);
    assert!(design(RESETS, "").run("rtl crossings --dut dut.toml").exits(0).stdout.contains("taken as related"));
}

#[test]
fn a_waiver_needs_a_reason_and_covers_only_what_it_names() {
    let waived = |from, reason| {
        let waiver = format!("{UNRELATED}\ncrossing = {{ from = '{from}', to = '*', reason = '{reason}' }}");
        design(STRUCTURES, &waiver).run("rtl crossings --dut dut.toml")
    };
    assert!(
        waived("co*t", "set once")
            .exits(1)
            .stdout
            .contains("UNSAFE  flag (other, my top.sv:8) reaches one_flop (clock, ")
    );
    assert!(waived("*", "set once").exits(0).stdout.contains("a crossing from count is waived: set once"));
    assert!(waived("*", " ").exits(2).stderr.contains("`reason` cannot be empty"));
}

/// A Gray code, a word with its toggle, and a reset. The pin `fault` spoils one of them, so one build serves for all.
const WATCHED: &str = "
    logic [3:0] coded, early, late, word, taken;
    logic [2:0] seen;
    logic toggle, at_once, at_edge;
    always @(posedge other) begin
      coded <= fault == 1 ? count : count ^ count >> 1;
      if (count == 0 || fault == 2) word <= word + 4'd3;
      if (count == 0) toggle <= !toggle;
    end
    always @(posedge clk) begin
      {late, early} <= {early, coded};
      seen <= {seen[1:0], toggle};
      if (seen[2] != seen[1]) taken <= word;
      at_edge <= rst;
      if (fault == 6) $finish;
    end
    always @(posedge clk or posedge rst) if (rst) at_once <= 1; else at_once <= 0;
    assign blanked = fault == 3 ? at_edge : at_once, result = ^{late, taken};";
const RUN: &str = "run --dut dut.toml --frames 1";

pub fn watched(fault: u8, keys: &str) -> Sandbox {
    let sandbox = design(WATCHED, keys);
    let dut = fs::read_to_string(sandbox.path("dut.toml")).unwrap();
    sandbox.write("dut.toml", dut.replace("{ bits = 3 }", &format!("{{ bits = 3, level = {fault} }}")));
    sandbox
}

#[test]
fn a_bus_a_word_and_the_reset_are_watched() {
    let keys = format!("{UNRELATED}\nreset = 'asynchronous'");
    let sound = watched(0, &keys).run(RUN).exits(0).stdout;
    assert!(sound.contains("2 by synchroniser, 1 by handshake") && sound.contains("clocks still"), "{sound}");
    assert!(!sound.contains("cannot be watched"), "{sound}");
    for (fault, kind, message) in [
        (
            1,
            "crossing",
            "coded (other, my top.sv:8) changes several bits at once, and crosses bit by bit to early (clock, ",
        ),
        (2, "crossing", "word (other, my top.sv:8) changes while taken (clock, my top.sv:8) samples it"),
        (3, "reset", "with the clocks still"),
    ] {
        let failure = &watched(fault, &keys).run(&format!("{RUN} --json")).exits(1).json()["failure"];
        assert!(failure["kind"] == kind && text(&failure["message"]).contains(message), "{failure}");
    }
    watched(3, &format!("{UNRELATED}\nreset = 'synchronous'")).run(RUN).exits(0);
}

#[test]
fn the_verdict_says_when_crossings_were_not_checked() {
    let related = watched(1, "").run(RUN).exits(0).stdout;
    assert!(related.contains("taken as related"), "{related}");
    let missing = Ran::of(watched(1, UNRELATED).command(RUN).env("YOSYS", "no-such-yosys")).exits(0).stdout;
    assert!(missing.contains("crossings were not checked") && missing.contains("apt install yosys"), "{missing}");
    let sandbox = watched(1, UNRELATED);
    sandbox.write("suite/top/brief.toml", "frames = 1");
    let mut regress = sandbox.command("regress --dut dut.toml --scenarios suite --filter brief --junit j.xml");
    let said = Ran::of(regress.env("YOSYS", "no-such-yosys")).exits(0).stdout;
    assert!(said.ends_with("passed; crossings were not checked\n"), "{said}");
    let merged = sandbox.json("regress --merge out/regress --out merged");
    assert!(text(&merged["unchecked_crossings"]["top"]).contains("apt install yosys"), "{merged}");
    assert!(fs::read_to_string(sandbox.path("j.xml")).unwrap().contains("top: crossings were not checked"));
    let unreadable = design("class c; endclass assign blanked = 0, result = 0;", UNRELATED);
    assert!(
        unreadable.run("rtl crossings --dut dut.toml").exits(3).stderr.contains("cannot read the design: my top.sv:7")
    );
}

#[test]
fn a_copy_of_our_rtl_fails_with_one_register_for_a_synchroniser() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export copy").exits(0);
    let path = sandbox.path("copy/ait1168/ait1168_tracker.sv");
    let source = fs::read_to_string(&path).unwrap();
    let sound = "tv_synchroniser #(.WIDTH(12)) u_crossing (.clk_i, .rst_ni, .x_i(gray_i), .x_o(gray));";
    fs::write(path, source.replace(sound, "always_ff @(posedge clk_i) gray <= gray_i;")).unwrap();
    let found = sandbox.run("rtl crossings --chip ait1168 --rtl copy").exits(1).stdout;
    assert!(
        found.contains("u_crystal.gray_q (xtal, ait1168/ait1168_crystal.sv:10) reaches u_tracker.gray (pxck"),
        "{found}"
    );
    sandbox.write("copy/clocking.toml", "[[crossing]]\nfrom = '*gray_q'\nto = 'u_tracker.gray'\nreason = 'a test'\n");
    sandbox.run("rtl crossings --chip ait1168 --rtl copy").exits(0);
}

for_each_chip!(every_pin_is_reset_with_the_clocks_still);

/// A run does not try this on our own RTL, so the trials are asked for as it would ask for them.
fn every_pin_is_reset_with_the_clocks_still(name: &str) {
    let (sandbox, chip) = (Sandbox::new(), CHIPS.iter().find(|chip| chip.name == name).unwrap());
    let [reset, clocks] = [Role::Reset, Role::Clock].map(|role| chip.input_mask(role));
    sandbox.write("trials", "");
    sandbox
        .run(&format!("run --chip {name} --frames 1 --plusarg +tvcosim+reset={reset:x},{clocks:x},0,trials"))
        .exits(0);
    let trials = fs::read_to_string(sandbox.path("trials")).unwrap();
    assert!(trials.lines().count() > 3, "{trials}");
    for trial in trials.lines() {
        assert!(
            matches!(Vec::from_iter(trial.split(' '))[..], [_, still, clocked, "0"] if still == clocked),
            "{trial}"
        );
    }
}
