// A chain of registers that reset to zero: `x@CLOCKS` in the arithmetic. Model: blocks/trace.rs.
// Latency: CLOCKS, which is 1 or more.
// This is Verilog-2005, which tvcosim derives from common/tv_delay.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_delay #(
    parameter integer WIDTH  = 8,
    parameter integer CLOCKS = 1
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire [WIDTH-1:0] x_i,
    output wire [WIDTH-1:0] x_o
);
  localparam integer BITS = WIDTH * CLOCKS;

  // The newest value is lowest. One vector, so that a simulator moves the chain with one shift.
  reg [BITS-1:0] chain_q;

  assign x_o = chain_q[BITS-1-:WIDTH];

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) chain_q <= 0;
    else chain_q <= uint_BITS({chain_q, x_i});
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [BITS-1:0] uint_BITS(input [BITS-1:0] operand); uint_BITS = operand; endfunction
endmodule

`default_nettype wire
