// A line of closed captions: seven cycles of run-in, the start bits and 16 data bits (CEA-608).
// Model: blocks/caption.rs.
// Latency: the run-in first passes 50% a quarter of a bit and two clocks after `run_i` rises.
// This is Verilog-2005, which tvcosim derives from common/tv_caption_waveform.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_caption_waveform (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        run_i,        // high for a little over 26 bit periods
    input  wire [12:0] increment_i,  // bits per clock, in units of 2^-17
    input  wire [ 8:0] rate_i,       // as for tv_edge_shaper
    input  wire [15:0] word_i,       // two bytes with parity; bit 0 goes first
    output wire [ 7:0] level_o       // U1.7, 0 to 128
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

  // 11/32 of a bit: the quarter by which the data cells lead the run-in, and the delay of an edge.
  localparam [22:0] LEAD = 23'd45056;

  reg [21:0] time_q;  // bits, U5.17
  reg [8:0] position_q;
  wire [8:0] run_in;
  wire [7:0] level_q;
  wire [63:0] cells;
  wire [5:0] current;

  assign cells = uint64({word_i, 1'b1}) << 9;
  assign current = uint6((uint23(time_q) + LEAD) >> 17);
  assign run_in = time_q[15:7] ^ {9{time_q[16]}};
  assign level_o = level_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      time_q     <= 22'd0;
      position_q <= 9'd0;
    end else begin
      time_q <= run_i ? time_q + uint22(increment_i) : 22'd0;
      if (time_q[21:17] < 5'd7) position_q <= run_in;
      else position_q <= edge_step(position_q, cells[current], rate_i);
    end
  end

  tv_edge_table u_table (.clk_i(clk_i), .index_i(position_q[8:2]), .level_o(level_q));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [22:0] uint23(input [22:0] operand); uint23 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
  function [63:0] uint64(input [63:0] operand); uint64 = operand; endfunction
endmodule

`default_nettype wire
