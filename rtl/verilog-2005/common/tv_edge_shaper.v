// Turns a gate into an envelope with raised-cosine edges. Model: blocks/edge.rs.
// Latency: both edges pass 50% 1 + 255.5 / rate clocks after the gate moves.
// This is Verilog-2005, which tvcosim derives from common/tv_edge_shaper.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_edge_shaper (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       gate_i,
    input  wire [8:0] rate_i,  // 511ths of an edge per clock
    output wire [7:0] level_o  // U1.7, 0 to 128
);
  // ---- From common/tv_pkg.sv

  // One clock's travel along an edge: up to 511 while the gate is high, down to 0 while it is low.
  function automatic [8:0] edge_step(input [8:0] position, input gate, input [8:0] rate);
    reg [9:0] moved;
    begin
      moved = gate ? uint10(position) + uint10(rate) : uint10(position) - uint10(rate);
      edge_step = moved[9] ? {9{gate}} : moved[8:0];
    end
  endfunction

  // ---- This module's own

  reg [8:0] position_q;
  wire [7:0] level_q;

  assign level_o = level_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) position_q <= 9'd0;
    else position_q <= edge_step(position_q, gate_i, rate_i);
  end

  tv_edge_table u_table (.clk_i(clk_i), .index_i(position_q[8:2]), .level_o(level_q));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
endmodule

`default_nettype wire
