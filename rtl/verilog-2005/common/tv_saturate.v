// Limits a signed value to the codes of a DAC. Model: blocks/fixed.rs.
// Latency: none. WIDTH is at least BITS + 2.
// This is Verilog-2005, which tvcosim derives from common/tv_saturate.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_saturate #(
    parameter integer WIDTH = 12,
    parameter integer BITS  = 9
) (
    input  wire signed [WIDTH-1:0] x_i,
    output wire        [ BITS-1:0] code_o
);
  assign code_o = x_i[WIDTH-1:BITS] == 1'b0 ? x_i[BITS-1:0] : {BITS{!x_i[WIDTH-1]}};
endmodule

`default_nettype wire
