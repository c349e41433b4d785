// Every reset that a register drives passes through here, so that a scan test can take it over (docs/asic.md).
// Latency: none. Without TV_SCAN it is a wire.
// This is Verilog-2005, which tvcosim derives from common/tv_reset_bypass.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_reset_bypass (
`ifdef TV_SCAN
    input  wire scan_mode_i,     // static: 1 for the whole of a scan test
    input  wire scan_reset_n_i,  // from a pin, through no register
`endif
    input  wire generated_n_i,
    output wire rst_no
);
`ifdef TV_SCAN
  assign rst_no = scan_mode_i ? scan_reset_n_i : generated_n_i;
`else
  assign rst_no = generated_n_i;
`endif
endmodule

`default_nettype wire
