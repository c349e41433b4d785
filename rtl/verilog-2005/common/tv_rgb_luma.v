// The luma of an RGB pixel, with BT.601's weights in 1024ths (Bt868 datasheet 1.3.12). Model: blocks/matrix.rs.
// Latency: one clock.
// This is Verilog-2005, which tvcosim derives from common/tv_rgb_luma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_rgb_luma (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire [7:0] red_i,
    input  wire [7:0] green_i,
    input  wire [7:0] blue_i,
    output wire [9:0] luma_o    // quarters of an input step, 0 to 1019
);
  wire [9:0] luma_d;
  reg [9:0] luma_q;

  assign luma_d = uint10((306 * red_i + 601 * green_i + 116 * blue_i + 128) >> 8);
  assign luma_o = luma_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) luma_q <= 10'd0;
    else luma_q <= luma_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
endmodule

`default_nettype wire
