// The flicker filter for one component, and interpolation between two of its lines (datasheet, "Anti-flicker
// filtering"). Model: chips/ait1168/store.rs.
// Latency: one clock, with no register on the output. It needs no reset, as `enable_i` is low in one.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_vertical.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_vertical #(
    parameter [0:0] SIGNED = 1'b0
) (
    input  wire       clk_i,
    input  wire       enable_i,
    input  wire [1:0] filter_i,                // an ait1168_pkg::filter_e
    input  wire [3:0] fraction_i,              // the newer line's share, U0.4
    input  wire [7:0] pixel_i, a_i, b_i, c_i,  // from four lines, newest first
    output wire [7:0] mixed_o
);
  reg [9:0] new_q, old_q;  // quarters of an input step

  function automatic [9:0] widen(input [7:0] x);
    widen = {{2{SIGNED && x[7]}}, x};
  endfunction

  // Each filter is twice the middle line and two more terms.
  function automatic [9:0] kernel(input [1:0] filter, input [7:0] p, q, r);
    kernel = (widen(q) << 1) + widen(filter[1] ? q : filter[0] ? r : p) + widen(filter[1] ? q : r);
  endfunction

  wire signed [10:0] step;

  assign step = {SIGNED && new_q[9], new_q} - {SIGNED && old_q[9], old_q};
  assign mixed_o = int8(($signed(uint32({old_q, 4'd0})) + step * $signed(uint32(fraction_i)) + 32) >> 6);

  always @(posedge clk_i) begin
    if (enable_i) begin
      new_q <= kernel(filter_i, pixel_i, a_i, b_i);
      old_q <= kernel(filter_i, a_i, b_i, c_i);
    end else begin
      new_q <= 0;
      old_q <= 0;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
