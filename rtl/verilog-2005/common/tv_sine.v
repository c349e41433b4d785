// round(511 sin(2 pi (angle + 0.5) / 2048)), from a ROM of a quarter of a turn. Model: blocks/sine.rs.
// Latency: two clocks. It has no reset: the output is known two clocks after the angle is.
// This is Verilog-2005, which tvcosim derives from common/tv_sine.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_sine (
    input  wire               clk_i,
    input  wire        [10:0] angle_i,  // turns, U0.11
    output reg  signed [ 9:0] sine_o    // S0.9
);
  wire [8:0] magnitude_q;
  reg negative_q;

  // Masks in place of choices: the quadrant changes too often for a simulator's branch prediction.
  tv_sine_rom u_rom (.clk_i(clk_i), .index_i(angle_i[8:0] ^ {9{angle_i[9]}}), .magnitude_o(magnitude_q));

  always @(posedge clk_i) begin
    negative_q <= angle_i[10];
    sine_o     <= (uint10(magnitude_q) ^ {10{negative_q}}) + uint10(negative_q);
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
endmodule

`default_nettype wire
