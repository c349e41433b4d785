// The luma and chroma filters, interpolation to every clock, and the three delays
// (docs/arithmetic/vt162x.md, "Filters").
// Latency: 32 clocks and the delay, so that the outputs are those of t = h - 15. A pixel starts when h is odd.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_filters.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_filters (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire        [ 4:0] h_i,            // its low bits
    input  wire        [80:0] luma_taps_i,    // as for tv_symmetric_filter
    input  wire        [80:0] chroma_taps_i,
    input  wire        [ 2:0] y_delay_i,
    input  wire        [ 2:0] u_delay_i,
    input  wire        [ 2:0] v_delay_i,
    input  wire signed [10:0] y_i,            // quarters of an input step
    input  wire signed [10:0] cb_i,
    input  wire signed [10:0] cr_i,
    output wire signed [13:0] y_o,            // eighths
    output wire signed [13:0] cb_o,
    output wire signed [13:0] cr_o
);
  wire odd;

  assign odd = h_i[0];

  // ---- Luma. The interpolator keeps one bit more, for the rounding.

  wire signed [12:0] luma;
  wire signed [15:0] centre, between;

  tv_symmetric_filter u_luma (.clk_i(clk_i), .enable_i(odd), .taps_i(luma_taps_i), .x_i(y_i), .y_o(luma));

  tv_luma_interpolator #(.WIDTH(13), .SHIFT(6)) u_interpolator (
      .clk_i(clk_i), .rst_ni(rst_ni), .x_i(luma), .centre_o(centre), .between_o(between)
  );

  tv_memory #(.WIDTH(14), .WORDS(16)) u_y_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i[3:0]),
      .data_i(int14(((odd ? centre : between) + 16'sd1) >> 1)),
      .read_clk_i(clk_i), .read_address_i(h_i[3:0] - 4'd1 - uint4(y_delay_i)), .data_o(y_o)
  );

  // ---- Cb and Cr take turns in one filter. They are ready nine and eight clocks before luma.

  wire signed [12:0] chroma;
  reg [90:13] chroma_q;  // word k holds chroma@k
  wire signed [13:0] on_pixel, off_pixel;

  tv_symmetric_filter #(.CHANNELS(2)) u_chroma (
      .clk_i(clk_i), .enable_i(1'b1), .taps_i(chroma_taps_i), .x_i(odd ? cb_i : cr_i), .y_o(chroma)
  );

  always @(posedge clk_i) chroma_q <= {chroma_q[77:13], chroma};

  assign on_pixel = int14($signed(chroma_q[39+:13]));
  assign off_pixel = int14((9 * (int32($signed(chroma_q[26+:13])) + int32($signed(chroma_q[52+:13])))
      - int32(chroma) - int32($signed(chroma_q[78+:13])) + 8) >>> 4);

  tv_memory #(.WIDTH(14), .WORDS(32)) u_u_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? off_pixel : on_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - 5'd10 - uint5(u_delay_i)), .data_o(cb_o)
  );

  tv_memory #(.WIDTH(14), .WORDS(32)) u_v_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? on_pixel : off_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - 5'd9 - uint5(v_delay_i)), .data_o(cr_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
endmodule

`default_nettype wire
