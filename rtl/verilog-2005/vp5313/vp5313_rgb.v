// Interpolates chroma linearly and applies the BT.601 matrix (datasheet, "RGB video outputs").
// Model: chips/vp5313/rgb.rs.
// Latency: four clocks from `luma_i`; 25 from Cb on `x_i` and 23 from Cr.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_rgb.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_rgb (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               take_i,     // h is a multiple of 4
    input  wire signed [ 7:0] x_i,
    input  wire        [ 7:0] picture_i,  // U1.7
    input  wire signed [12:0] luma_i,     // eighths of an input step above black
    output wire signed [14:0] red_o,      // sixteenths of a DAC code above black
    output wire signed [14:0] green_o,
    output wire signed [14:0] blue_o
);
  wire signed [7:0] x8, x13, x15;
  reg signed [7:0] cb_held_q, cr_held_q;
  wire signed [9:0] cb_box4_d, cr_box4_d;
  reg signed [9:0] cb_box4_q, cr_box4_q;
  wire signed [11:0] cb_gated_d, cr_gated_d;
  reg signed [11:0] cb_gated_q, cr_gated_q;  // sixteenths of an input step

  tv_delay #(.WIDTH(8), .CLOCKS(8)) u_x8 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x_i), .x_o(x8));
  tv_delay #(.WIDTH(8), .CLOCKS(5)) u_x13 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x8), .x_o(x13));
  tv_delay #(.WIDTH(8), .CLOCKS(2)) u_x15 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x13), .x_o(x15));
  tv_boxcar #(.WIDTH(8), .TAPS(4)) u_cb_box (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(cb_held_q), .sum_o(cb_box4_d));
  tv_boxcar #(.WIDTH(8), .TAPS(4)) u_cr_box (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(cr_held_q), .sum_o(cr_box4_d));

  assign cb_gated_d = int12((int32(cb_box4_q) * $signed(uint32(picture_i))) >> 5);
  assign cr_gated_d = int12((int32(cr_box4_q) * $signed(uint32(picture_i))) >> 5);

  // The three clocks that line RGB up with composite come before the matrix, where the words are shortest.
  wire signed [12:0] luma;
  wire signed [11:0] cb, cr;

  tv_delay #(.WIDTH(13), .CLOCKS(3)) u_luma (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(luma_i), .x_o(luma));
  tv_delay #(.WIDTH(12), .CLOCKS(3)) u_cb (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(cb_gated_q), .x_o(cb));
  tv_delay #(.WIDTH(12), .CLOCKS(3)) u_cr (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(cr_gated_q), .x_o(cr));

  // Black to white is 279 codes: 326 is 256 x 279 / 219, and the rest are 256 x 279 / 224 times the matrix.
  wire signed [14:0] y, red_d, green_d, blue_d;
  reg signed [14:0] red_q, green_q, blue_q;
  wire signed [14:0] cb7, cr7;

  // Seven times a value takes one adder, and is a factor or the greater part of three of the gains.
  assign cb7 = (int15(cb) << 3) - int15(cb);
  assign cr7 = (int15(cr) << 3) - int15(cr);

  assign y = int15((int32(luma) * 326) >> 7);
  assign red_d = y + (cr7 >>> 2);  // 448
  assign green_d = y - int15((int32(cb7) * 8 - int32(cb)) >> 7) - int15((int32(cr7) * 8 + int32(cr)) >> 6);  // 110 and 228
  assign blue_d = y + int15((int32(cb) * 565) >> 8);

  assign red_o = red_q;
  assign green_o = green_q;
  assign blue_o = blue_q;

  // Reset empties these from the delays before them, as `take_i` is high then.
  always @(posedge clk_i) begin
    if (take_i) begin
      cb_held_q <= x15;
      cr_held_q <= x13;
    end
    cb_box4_q  <= cb_box4_d;
    cr_box4_q  <= cr_box4_d;
    cb_gated_q <= cb_gated_d;
    cr_gated_q <= cr_gated_d;
    red_q      <= red_d;
    green_q    <= green_d;
    blue_q     <= blue_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
