// An edge shaper whose timing does not depend on its rate, for a chip whose clock varies. Model: blocks/edge.rs.
// Latency: both edges pass 50% 17 clocks after the gate moves.
// This is Verilog-2005, which tvcosim derives from common/tv_centred_edge.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_centred_edge (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       gate_i,
    input  wire [7:0] rate_i,  // 511ths of an edge per clock, 16 to 255
    output wire [7:0] level_o  // U1.7, 0 to 128
);
  // The position travels for 32 clocks, and the edge is the 512 steps in the middle of that.
  reg [12:0] position_q;
  wire [13:0] top, up, down, along;  // `down` and `along` are two's complement
  wire [6:0] index;
  wire [7:0] level_q;

  assign top = uint14(rate_i) << 5;
  assign up = uint14(position_q) + uint14(rate_i);
  assign down = uint14(position_q) - uint14(rate_i);
  assign along = uint14(position_q) - (uint14(rate_i) << 4) + 14'd256;
  assign index = along < 14'd512 ? along[8:2] : {7{!along[13]}};
  assign level_o = level_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) position_q <= 13'd0;
    else if (gate_i) position_q <= uint13(up < top ? up : top);
    else position_q <= down[13] ? 13'd0 : down[12:0];
  end

  tv_edge_table u_table (.clk_i(clk_i), .index_i(index), .level_o(level_q));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
