// The luma and chroma filters, interpolation to every clock, and the three delays
// (docs/arithmetic/vt162x.md, "Filters").
// Latency: 33 clocks and the delay for luma, which is that of t = h - 16, and a clock less for chroma. A pixel
// starts when h is odd.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_filters.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_filters #(
    parameter [0:0] FIXED_CHROMA = 1'b1
) (
    input  wire                               clk_i,
    input  wire        [ 4:0]                 h_i,              // its low bits
    input  wire [89:0] /* filters_t */        settings_i,
    input  wire [(FIXED_CHROMA ? 3 : 48)-1:0] chroma_filter_i,  // as for vt162x_chroma_filter
    input  wire signed [10:0]                 y_i,              // quarters of an input step
    input  wire signed [10:0]                 cb_i,
    input  wire signed [10:0]                 cr_i,
    output wire signed [13:0]                 y_o,              // eighths
    output wire signed [13:0]                 cb_o,
    output wire signed [13:0]                 cr_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // filters_t: the lowest bit of each field
  localparam FILTERS_Y_DELAY = 87;
  localparam FILTERS_U_DELAY = 84;
  localparam FILTERS_V_DELAY = 81;
  localparam FILTERS_LUMA_TAPS = 0;  // nine of s9, from -128 to 128; the centre's is lowest

  // ---- This module's own

  wire odd;

  assign odd = h_i[0];

  // ---- Luma. The interpolator keeps one bit more, for the rounding.

  wire signed [12:0] luma;
  wire signed [15:0] centre, between;
  reg signed [15:0] doubled_q;

  vt162x_luma_filter u_luma (.clk_i(clk_i), .odd_i(odd), .taps_i(settings_i[FILTERS_LUMA_TAPS+:81]), .x_i(y_i),
      .y_o(luma));

  tv_luma_interpolator #(.WIDTH(13), .SHIFT(6)) u_interpolator (
      .clk_i(clk_i), .rst_ni(1'b1), .x_i(luma), .centre_o(centre), .between_o(between)
  );

  always @(posedge clk_i) doubled_q <= odd ? centre : between;

  tv_memory #(.WIDTH(14), .WORDS(16)) u_y_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i[3:0]), .data_i(int14((doubled_q + 16'sd1) >> 1)),
      .read_clk_i(clk_i), .read_address_i(h_i[3:0] - 4'd1 - uint4(settings_i[FILTERS_Y_DELAY+:3])), .data_o(y_o)
  );

  // ---- Cb and Cr take turns in one filter. Their memories hold them until they are due, which is the longer for a
  // filter with fewer taps.

  localparam [4:0] EARLY = FIXED_CHROMA ? 5'd8 : 5'd14;

  wire [12:0] chroma;
  reg [12:0] chroma1_q, chroma2_q, chroma3_q, chroma4_q, chroma5_q, chroma6_q;  // with 4096 added
  wire [13:0] on_pixel, off_pixel;

  vt162x_chroma_filter #(.FIXED(FIXED_CHROMA)) u_chroma (
      .clk_i(clk_i), .filter_i(chroma_filter_i), .x_i(odd ? cb_i : cr_i), .y_o(chroma)
  );

  always @(posedge clk_i) begin
    chroma6_q <= chroma5_q;
    chroma5_q <= chroma4_q;
    chroma4_q <= chroma3_q;
    chroma3_q <= chroma2_q;
    chroma2_q <= chroma1_q;
    chroma1_q <= chroma ^ 13'd4096;
  end

  assign on_pixel = uint14(chroma3_q) - 14'd4096;
  assign off_pixel = uint14((18'd9 * (uint18(chroma2_q) + uint18(chroma4_q)) - uint18(uint13(chroma ^ 13'd4096)) - uint18(chroma6_q)
      + (18'd8 - 18'd65536)) >> 4);

  tv_memory #(.WIDTH(14), .WORDS(32)) u_u_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? on_pixel : off_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - (EARLY + 5'd1) - uint5(settings_i[FILTERS_U_DELAY+:3])), .data_o(cb_o)
  );

  tv_memory #(.WIDTH(14), .WORDS(32)) u_v_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? off_pixel : on_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - EARLY - uint5(settings_i[FILTERS_V_DELAY+:3])), .data_o(cr_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [17:0] uint18(input [17:0] operand); uint18 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
endmodule

`default_nettype wire
