//! What an ASIC flow relies on: constant ROMs, the scan bypass, and wrappers that can be replaced.

use std::fs;

use crate::for_each_chip;
use crate::support::{Sandbox, quoted, repository};

fn exported() -> Sandbox {
    let sandbox = Sandbox::new();
    sandbox.run("rtl export rtl").exits(0);
    sandbox
}

fn sources(sandbox: &Sandbox, chip: &str) -> String {
    let list = fs::read_to_string(sandbox.path(&format!("rtl/{chip}.f"))).unwrap();
    list.lines().map(|name| format!(" rtl/{name}")).collect()
}

#[test]
fn the_rtl_has_nothing_that_only_a_simulator_or_an_fpga_works_out() {
    let synchronisers = ["common/tv_synchroniser.sv", "common/tv_reset_sync.sv"];
    for (name, text) in tvcosim_rtl::files().filter(|(name, _)| name.ends_with(".sv")) {
        let code = text.lines().map(|line| line.split("//").next().unwrap());
        for word in code.flat_map(|line| line.split(|c: char| !c.is_alphanumeric() && !"_$".contains(c))) {
            assert!(!["initial", "real", "$sin", "$cos", "$rtoi", "$readmemh"].contains(&word), "{name}: {word}");
            assert!(word != "ASYNC_REG" || synchronisers.contains(&name), "{name} has a synchroniser of its own");
        }
    }
}

#[test]
fn a_rom_that_differs_from_its_recipe_is_found_and_written_again() {
    let sandbox = exported();
    let roms = format!("python3 {} --rtl rtl", quoted(&repository().join("scripts/roms.py")));
    sandbox.tool(&format!("{roms} --check")).exits(0);
    sandbox.plant("rtl", ["common/tv_sine_rom.sv", "9'd0: magnitude_o <= 9'd1;", "9'd0: magnitude_o <= 9'd0;"]);
    assert!(sandbox.tool(&format!("{roms} --check")).exits(1).stdout.starts_with("rtl/common/tv_sine_rom.sv differs"));
    sandbox.tool(&roms).exits(0);
    sandbox.tool(&format!("{roms} --check")).exits(0);
}

for_each_chip!(in_scan_mode_every_reset_is_the_pin_and_every_memory_is_the_wrapper);
fn in_scan_mode_every_reset_is_the_pin_and_every_memory_is_the_wrapper(chip: &str) {
    let sandbox = exported();
    let script = format!(
        "read_verilog -sv -defer -DTV_SCAN {}
        hierarchy -check -top {chip}
        select -assert-none m:* *tv_memory* %d
        proc; flatten; cd {chip}; delete -port w:scan_mode_i; design -save flat",
        sources(&sandbox, chip)
    );
    let others = "opt_expr; opt_clean -purge; select t:$adff %ci1:+[ARST] w:* %i w:reset_n_i %d; select -assert";
    let in_mode = |level, count| {
        format!("design -load flat; cd {chip}; connect -nounset -set scan_mode_i 1'b{level}; {others}-{count} %")
    };
    sandbox.write("scan.ys", [script, in_mode(1, "none"), in_mode(0, "any")].join("\n"));
    sandbox.tool("yosys -q -s scan.ys").exits(0);
}

#[test]
fn a_scan_test_holds_reset_off_whatever_it_shifts_in() {
    let sandbox = exported();
    // Forces stand for the scan chain: they put a 0 in each register that makes a reset.
    let bench = "module bench;
        logic scan, reset_n = 0;
        wire compsync_n, oe;
        vp5313 dut (.scan_mode_i(scan), .reset_n_i(reset_n), .pxck_i(1'b0), .compsync_n_o(compsync_n), .palid_oe_o(oe));
        initial begin
          scan = $test$plusargs(\"scan\");
          force dut.run_q = 0;
          force dut.u_reset.second_q = 0;
          #1 reset_n = 1;
          #1 $display(\"%b%b\", dut.u_i2c.rst_ni, dut.u_dacs.rst_ni);
          reset_n = 0;
          #1 $display(\"%b%b %b%b\", dut.u_i2c.rst_ni, dut.u_dacs.rst_ni, compsync_n, oe);
        end
      endmodule";
    sandbox.write("bench.sv", bench);
    sandbox.tool(&format!("iverilog -g2012 -DTV_SCAN {} bench.sv", sources(&sandbox, "vp5313"))).exits(0);
    assert_eq!(sandbox.tool("vvp a.out +scan").exits(0).stdout, "11\n00 10\n");
    assert!(sandbox.tool("vvp a.out").exits(0).stdout.starts_with("00\n"));
}

#[test]
fn a_synchroniser_of_library_cells_is_still_recognised() {
    let sandbox = exported();
    let cells = "module SYNC2 #(parameter INIT = 1'b0) (input CK, RN, D, output reg Q);
        reg first;
        always @(posedge CK or negedge RN) if (!RN) {Q, first} <= {INIT, INIT}; else {Q, first} <= {first, D};
      endmodule
      module tv_synchroniser #(parameter WIDTH = 1, parameter [WIDTH-1:0] RESET = 0) (
          input clk_i, rst_ni, input [WIDTH-1:0] x_i, output [WIDTH-1:0] x_o);
        for (genvar i = 0; i < WIDTH; i++) begin : g_bit
          SYNC2 #(RESET[i]) u_cell (clk_i, rst_ni, x_i[i], x_o[i]);
        end
      endmodule\n";
    sandbox.write("rtl/common/tv_synchroniser.sv", cells);
    let found = sandbox.run("rtl crossings --chip ait1168 --rtl rtl").exits(0).stdout;
    assert!(found.contains("u_tracker.u_crossing.g_bit[11].u_cell.first"), "{found}");
}
