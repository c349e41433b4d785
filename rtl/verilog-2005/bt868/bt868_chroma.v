// Limits chroma to 1.3 MHz, scales it to U and V and adds the burst (datasheet 1.3.24 to 1.3.26).
// Model: chips/bt868/chroma.rs.
// Latency: three clocks from `picture_i` and two from `burst_i` to `u_o` and `v_o`; `cb_o` and `cr_o` are one earlier.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_chroma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_chroma (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               pal_i, dchroma_i,
    input  wire        [ 1:0] clpf_i,
    input  wire        [ 7:0] mcb_i, mcr_i, bst_amp_i,
    input  wire               odd_i,      // the second pixel of a pair
    input  wire               invert_i,
    input  wire signed [ 9:0] x_i,        // halves of an input step: Cb for two clocks, then Cr for two
    input  wire        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire        [ 7:0] burst_i,
    output wire signed [14:0] cb_o,       // sixteenths of a DAC code, without burst
    output wire signed [14:0] cr_o,
    output wire signed [14:0] u_o,        // and with it
    output wire signed [14:0] v_o
);
  // ---- Both components share the filters, whose taps are four clocks apart. CLPF is (1 2 1) / 4 or (1 6 1) / 8.
  // The samples have 512 added, so that the sums need no sign extension.

  wire [9:0] x0, x4, x8, soft_d, s4, s8, s12, s16, s20, s24;
  reg [9:0] soft_q;
  wire signed [12:0] curve;
  wire signed [13:0] band_d, band2, band4;
  reg signed [13:0] band_q;

  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_x4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x0), .x_o(x4));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_x8 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x4), .x_o(x8));

  assign x0 = x_i ^ 10'h200;
  assign curve = uint13(x0) + uint13(x8) - (uint13(x4) << 1);
  assign soft_d = !clpf_i[1] ? x4 : x4 + int10(clpf_i[0] ? (curve + 13'sd4) >> 3 : (curve + 13'sd2) >> 2);

  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(soft_q), .x_o(s4));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s8 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(s4), .x_o(s8));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s12 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(s8), .x_o(s12));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s16 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(s12), .x_o(s16));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s20 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(s16), .x_o(s20));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s24 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(s20), .x_o(s24));

  // (-4 -11 30 55 30 -11 -4) / 16, by shifts, which leaves the multipliers to the gains.
  wire [17:0] middle, pair1, pair2, pair3;

  assign middle = uint18(s12);
  assign pair1 = uint18(s8) + uint18(s16);
  assign pair2 = uint18(s4) + uint18(s20);
  assign pair3 = uint18(soft_q) + uint18(s24);
  assign band_d = uint14(((middle << 6) + (pair1 << 5) - ((middle + pair2) << 3) - (pair3 << 2) - ((pair1 + pair2) << 1)
      - (middle + pair2)) >> 4) - 14'd2720;  // 85 x 512 / 16

  tv_delay #(.WIDTH(14), .CLOCKS(2)) u_band2 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(band_q), .x_o(band2));
  tv_delay #(.WIDTH(14), .CLOCKS(2)) u_band4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(band2), .x_o(band4));

  bt868_chroma_channel u_cb (
      .clk_i(clk_i), .rst_ni(rst_ni), .dchroma_i(dchroma_i), .gain_i(mcb_i), .band_i(odd_i ? band2 : band4),
      .picture_i(picture_i), .scaled_o(cb_o)
  );
  bt868_chroma_channel u_cr (
      .clk_i(clk_i), .rst_ni(rst_ni), .dchroma_i(dchroma_i), .gain_i(mcr_i), .band_i(odd_i ? band_q : band2),
      .picture_i(picture_i), .scaled_o(cr_o)
  );

  // ---- The burst is on -U, and in PAL on V as well.

  wire [11:0] burst_d;
  reg [11:0] burst_q;
  wire signed [14:0] upright;
  reg signed [14:0] u_q, v_q;

  assign burst_d = dchroma_i ? 12'd0 : uint12((uint16(bst_amp_i) * uint16(burst_i)) >> 3);
  assign upright = cr_o + (pal_i ? uint15(burst_q) : 15'd0);
  assign u_o = u_q;
  assign v_o = v_q;

  // The envelopes are 0 after a reset, for far longer than these take to fill.
  always @(posedge clk_i) begin
    soft_q  <= soft_d;
    band_q  <= band_d;
    burst_q <= burst_d;
  end

  // Reset clears `cr_o` and `pal_i` at once.
  always @(posedge clk_i) v_q <= invert_i ? -upright : upright;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) u_q <= 15'd0;
    else u_q <= cb_o - uint15(burst_q);
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [17:0] uint18(input [17:0] operand); uint18 = operand; endfunction
endmodule

`default_nettype wire
