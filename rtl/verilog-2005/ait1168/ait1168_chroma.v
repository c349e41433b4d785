// Limits the chroma bandwidth, makes U and V, and adds the burst (datasheet, "Internal digital video encoder" and
// UV_SEL). Model: chips/ait1168/chroma.rs.
// Latency: 22 clocks from Cb on `x_i` and 20 from Cr, which follows it by two; one from `burst_i`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_chroma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_chroma (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               pal_i, setup_i, swap_i,
    input  wire        [ 2:0] k1_i, k2_i,  // the mode's taps
    input  wire               take_i,      // h mod 4 is 1
    input  wire               invert_i,    // PAL: V is inverted
    input  wire signed [ 7:0] x_i,
    input  wire        [ 7:0] picture_i,   // envelopes, U1.7
    input  wire        [ 7:0] burst_i,
    output wire signed [14:0] u_o,         // sixteenths of a DAC code
    output wire signed [14:0] v_o
);
  // One filter serves Cb and Cr while they are still interleaved. Its samples have 128 added, which saves extending
  // their signs and drops out of a difference.
  wire [7:0] x0, x4, x8, x12, x16;
  wire signed [12:0] inner, outer, band2;
  reg signed [12:0] band_q;

  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x0), .x_o(x4));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x8 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x4), .x_o(x8));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x12 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x8), .x_o(x12));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x16 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x12), .x_o(x16));
  tv_delay #(.WIDTH(13), .CLOCKS(2)) u_band (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(band_q), .x_o(band2));

  // Too small a product to spend a multiplier on.
  function automatic [12:0] times(input [2:0] k, input [12:0] x);
    times = (k[0] ? x : 13'd0) + (k[1] ? x << 1 : 13'd0) + (k[2] ? x << 2 : 13'd0);
  endfunction

  assign x0 = x_i ^ 8'h80;
  assign inner = uint13(x4) + uint13(x12) - (uint13(x8) << 1);
  assign outer = uint13(x0) + uint13(x16) - (uint13(x8) << 1);

  always @(posedge clk_i) band_q <= (uint13(x8) << 4) - 13'd2048 + times(k1_i, inner) - times(k2_i, outer);

  wire [9:0] ku, kv;
  wire signed [12:0] u_band_d, v_band_d;
  wire signed [14:0] u_scaled, v_scaled;

  assign ku = setup_i ? 10'd363 : pal_i ? 10'd385 : 10'd393;
  assign kv = setup_i ? 10'd513 : pal_i ? 10'd543 : 10'd554;
  assign u_band_d = swap_i ? band_q : band2;
  assign v_band_d = swap_i ? band2 : band_q;

  tv_chroma_channel #(.WIDTH(13), .TAPS(5), .SHIFT(2)) u_u (
      .clk_i(clk_i), .rst_ni(rst_ni), .take_i(take_i), .band_i(u_band_d), .picture_i(picture_i), .gain_i(ku),
      .scaled_o(u_scaled)
  );
  tv_chroma_channel #(.WIDTH(13), .TAPS(5), .SHIFT(2)) u_v (
      .clk_i(clk_i), .rst_ni(rst_ni), .take_i(take_i), .band_i(v_band_d), .picture_i(picture_i), .gain_i(kv),
      .scaled_o(v_scaled)
  );

  // Burst is 224 codes from peak to peak along -U, or 235 along a diagonal, which is 166 on each axis.
  wire [6:0] height;
  wire signed [14:0] burst, w, u_d, v_d;
  reg signed [14:0] u_q, v_q;

  assign height = pal_i ? 7'd83 : 7'd112;
  assign burst = uint15((uint32(height) * uint32(burst_i)) >> 3);
  assign w = v_scaled + (pal_i ? burst : 15'sd0);
  assign u_d = u_scaled - burst;
  assign v_d = invert_i ? -w : w;
  assign u_o = u_q;
  assign v_o = v_q;

  // Reset empties these in two clocks, and the DACs are off for two more while the modulator empties.
  always @(posedge clk_i) begin
    u_q <= u_d;
    v_q <= v_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
