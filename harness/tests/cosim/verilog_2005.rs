//! `rtl export --verilog-2005`. `scripts/synth verilog` proves that each chip in it is current and equivalent.

use std::fs;

use crate::support::{Sandbox, each, text};

#[test]
fn each_chip_compiles_with_its_bench_and_no_systemverilog_is_written() {
    let sandbox = Sandbox::new();
    let written = sandbox.json("rtl export . --verilog-2005");
    assert!(each(&written["files"]).all(|path| !text(path).ends_with(".sv")));
    for chip in sandbox.chips() {
        sandbox.tool(&format!("iverilog -g2005 -gno-xtypes -tnull -f {chip}.f sim/{chip}/replay.v")).exits(0);
        let core = fs::read_to_string(sandbox.path(&format!("{chip}.core"))).unwrap();
        assert!(core.contains("verilogSource-2005") && core.contains(&format!("- {chip}/{chip}.v\n")), "{core}");
        assert!(sandbox.path(&format!("constraints/{chip}.sdc")).is_file());
    }
}

#[test]
fn the_two_languages_stay_apart() {
    let sandbox = Sandbox::new();
    let written = sandbox.json("rtl export rtl");
    assert!(each(&written["files"]).all(|path| !text(path).contains("verilog-2005")));
    assert!(sandbox.run("rtl export rtl --verilog-2005").exits(2).stderr.contains("--force replaces it"));
}

#[test]
fn a_fault_in_it_is_traced_to_its_stage() {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl --verilog-2005").exits(0);
    sandbox
        .plant("rtl", ["common/tv_subcarrier.v", "+ nudge_i;", "+ nudge_i + {$test$plusargs(\"fast\") != 0, 6'd0};"]);
    let run = "run --rtl rtl --input noise --steps 30000";
    sandbox.run(run).exits(0);
    let result = sandbox.run(&format!("{run} --plusarg +fast --json")).exits(1).json();
    assert_eq!(result["mismatch"]["stage"]["signal"], "u_subcarrier.phase_q");
}
