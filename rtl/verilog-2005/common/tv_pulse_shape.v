// A pulse with raised-cosine edges that pass 50% on the two clocks that name them, whatever their rate
// (docs/arithmetic/vt162x.md, `shape`).
// Latency: three clocks. It has no reset: the output is known three clocks after the inputs are.
// This is Verilog-2005, which tvcosim derives from common/tv_pulse_shape.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_pulse_shape (
    input  wire               clk_i,
    input  wire signed [13:0] t_i,      // clocks; the differences from the next two must fit as well
    input  wire signed [13:0] from_i,
    input  wire signed [13:0] to_i,     // no pulse unless it is after from_i
    input  wire        [ 8:0] rate_i,   // 511ths of an edge per clock
    output wire        [ 7:0] level_o   // U1.7, 0 to 128
);
  // An edge is cut off 16 clocks from its middle.
  wire signed [13:0] since, remaining, depth;
  wire signed [14:0] along;
  reg signed [4:0] depth_q;
  reg flat_q, inside_q;
  reg [6:0] index_q;

  assign since = t_i - from_i;
  assign remaining = to_i - t_i;
  assign depth = since < remaining ? since : remaining;
  assign along = 15'sd256 + $signed(uint15(rate_i)) * int15(depth_q);

  always @(posedge clk_i) begin
    depth_q  <= depth[4:0];
    flat_q   <= to_i <= from_i || depth > 14'sd15 || depth < -14'sd15;
    inside_q <= to_i > from_i && !depth[13];
    if (flat_q) index_q <= {7{inside_q}};
    else index_q <= along[14:9] == 6'd0 ? int7(along >> 2) : {7{!along[14]}};
  end

  tv_edge_table u_table (.clk_i(clk_i), .index_i(index_q), .level_o(level_o));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [6:0] int7(input signed [6:0] operand); int7 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
endmodule

`default_nettype wire
