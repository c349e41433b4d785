// Limits chroma to 1.3 MHz, scales it to U and V and adds the burst (datasheet 1.3.24 to 1.3.26).
// Model: chips/bt868/chroma.rs.
// Latency: three clocks from `picture_i` and two from `burst_i` to `u_o` and `v_o`; `cb_o` and `cr_o` are one earlier.
`default_nettype none

module bt868_chroma (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               pal_i, dchroma_i,
    input  wire logic        [ 1:0] clpf_i,
    input  wire logic        [ 7:0] mcb_i, mcr_i, bst_amp_i,
    input  wire logic               odd_i,      // the second pixel of a pair
    input  wire logic               invert_i,
    input  wire logic signed [ 9:0] x_i,        // halves of an input step: Cb for two clocks, then Cr for two
    input  wire logic        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire logic        [ 7:0] burst_i,
    output      logic signed [14:0] cb_o,       // sixteenths of a DAC code, without burst
    output      logic signed [14:0] cr_o,
    output      logic signed [14:0] u_o,        // and with it
    output      logic signed [14:0] v_o
);
  // ---- Both components share the filters, whose taps are four clocks apart. CLPF is (1 2 1) / 4 or (1 6 1) / 8.
  // The samples have 512 added, so that the sums need no sign extension.

  logic [9:0] x0, x4, x8, soft_d, soft_q, s4, s8, s12, s16, s20, s24;
  logic signed [12:0] curve;
  logic signed [13:0] band_d, band_q, band2, band4;

  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_x4 (.clk_i, .rst_ni, .x_i(x0), .x_o(x4));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_x8 (.clk_i, .rst_ni, .x_i(x4), .x_o(x8));

  assign x0 = x_i ^ 10'h200;
  assign curve = 13'(x0) + 13'(x8) - (13'(x4) << 1);
  assign soft_d = !clpf_i[1] ? x4 : x4 + 10'(clpf_i[0] ? (curve + 13'sd4) >> 3 : (curve + 13'sd2) >> 2);

  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s4 (.clk_i, .rst_ni, .x_i(soft_q), .x_o(s4));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s8 (.clk_i, .rst_ni, .x_i(s4), .x_o(s8));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s12 (.clk_i, .rst_ni, .x_i(s8), .x_o(s12));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s16 (.clk_i, .rst_ni, .x_i(s12), .x_o(s16));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s20 (.clk_i, .rst_ni, .x_i(s16), .x_o(s20));
  tv_delay #(.WIDTH(10), .CLOCKS(4)) u_s24 (.clk_i, .rst_ni, .x_i(s20), .x_o(s24));

  // (-4 -11 30 55 30 -11 -4) / 16, by shifts, which leaves the multipliers to the gains.
  logic [17:0] middle, pair1, pair2, pair3;

  assign middle = 18'(s12);
  assign pair1 = 18'(s8) + 18'(s16);
  assign pair2 = 18'(s4) + 18'(s20);
  assign pair3 = 18'(soft_q) + 18'(s24);
  assign band_d = 14'(((middle << 6) + (pair1 << 5) - ((middle + pair2) << 3) - (pair3 << 2) - ((pair1 + pair2) << 1)
      - (middle + pair2)) >> 4) - 14'd2720;  // 85 x 512 / 16

  tv_delay #(.WIDTH(14), .CLOCKS(2)) u_band2 (.clk_i, .rst_ni, .x_i(band_q), .x_o(band2));
  tv_delay #(.WIDTH(14), .CLOCKS(2)) u_band4 (.clk_i, .rst_ni, .x_i(band2), .x_o(band4));

  bt868_chroma_channel u_cb (
      .clk_i, .rst_ni, .dchroma_i, .gain_i(mcb_i), .band_i(odd_i ? band2 : band4), .picture_i, .scaled_o(cb_o)
  );
  bt868_chroma_channel u_cr (
      .clk_i, .rst_ni, .dchroma_i, .gain_i(mcr_i), .band_i(odd_i ? band_q : band2), .picture_i, .scaled_o(cr_o)
  );

  // ---- The burst is on -U, and in PAL on V as well.

  logic [11:0] burst_d, burst_q;
  logic signed [14:0] upright, u_q, v_q;

  assign burst_d = dchroma_i ? '0 : 12'((16'(bst_amp_i) * 16'(burst_i)) >> 3);
  assign upright = cr_o + (pal_i ? 15'(burst_q) : 15'd0);
  assign u_o = u_q;
  assign v_o = v_q;

  // The envelopes are 0 after a reset, for far longer than these take to fill.
  always_ff @(posedge clk_i) begin
    soft_q  <= soft_d;
    band_q  <= band_d;
    burst_q <= burst_d;
  end

  // Reset clears `cr_o` and `pal_i` at once.
  always_ff @(posedge clk_i) v_q <= invert_i ? -upright : upright;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) u_q <= '0;
    else u_q <= cb_o - 15'(burst_q);
  end
endmodule

`default_nettype wire
