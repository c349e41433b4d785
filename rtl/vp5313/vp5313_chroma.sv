// Limits the chroma bandwidth, makes U and V, and adds the burst (datasheet, CHRBW and "Video characteristics").
// Model: chips/vp5313/chroma.rs.
// Latency: 23 clocks from Cb on `x_i` and 21 from Cr, which follows it by two; one from `burst_i`.
`default_nettype none

module vp5313_chroma (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               ntsc_i, setup_i, chrbw_i,
    input  wire logic               take_i,     // h is a multiple of 4
    input  wire logic               invert_i,   // PAL: V is inverted
    input  wire logic signed [ 7:0] x_i,
    input  wire logic        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire logic        [ 7:0] burst_i,
    output      logic signed [13:0] u_o,        // sixteenths of a DAC code
    output      logic signed [13:0] v_o
);
  // One filter serves Cb and Cr while they are still interleaved. Its samples have 128 added, so that the sums need no
  // sign extension, and its taps sum to 8.
  logic [7:0] s4, s8, s12, s16, x0, x4, x8, x12, x16;
  logic [11:0] inner;
  logic signed [11:0] band_d, band_q, band2;

  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x4 (.clk_i, .rst_ni, .x_i(x_i), .x_o(s4));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x8 (.clk_i, .rst_ni, .x_i(s4), .x_o(s8));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x12 (.clk_i, .rst_ni, .x_i(s8), .x_o(s12));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_x16 (.clk_i, .rst_ni, .x_i(s12), .x_o(s16));
  tv_delay #(.WIDTH(12), .CLOCKS(2)) u_band (.clk_i, .rst_ni, .x_i(band_q), .x_o(band2));

  // The delays hold the samples without the 128, so that reset fills them with grey.
  assign x0 = x_i ^ 8'h80;
  assign x4 = s4 ^ 8'h80;
  assign x8 = s8 ^ 8'h80;
  assign x12 = s12 ^ 8'h80;
  assign x16 = s16 ^ 8'h80;
  assign inner = 12'(x4) + 12'(x12);
  assign band_d = (chrbw_i ? (12'(x8) << 3) + (12'(x8) << 1) - inner : 12'(x0) + 12'(x16) + ((inner + 12'(x8)) << 1))
      - 12'd1024;

  always_ff @(posedge clk_i) band_q <= band_d;

  logic [8:0] ku, kv;
  logic signed [13:0] cb, cr;

  assign ku = setup_i ? 9'd301 : ntsc_i ? 9'd325 : 9'd320;
  assign kv = setup_i ? 9'd425 : ntsc_i ? 9'd459 : 9'd451;

  tv_chroma_channel #(.WIDTH(12), .TAPS(7), .SHIFT(3)) u_cb (
      .clk_i, .rst_ni, .take_i, .band_i(band2), .picture_i, .gain_i(ku), .scaled_o(cb)
  );
  tv_chroma_channel #(.WIDTH(12), .TAPS(7), .SHIFT(3)) u_cr (
      .clk_i, .rst_ni, .take_i, .band_i(band_q), .picture_i, .gain_i(kv), .scaled_o(cr)
  );

  // Burst is 114 codes from peak to peak along -U, or 120 along a diagonal, which is 85 on each axis.
  logic signed [13:0] burst, w, u_d, u_q, v_d, v_q;

  assign burst = ntsc_i ? 14'((114 * burst_i) >> 4) : 14'((85 * burst_i) >> 4);
  assign w = cr + (ntsc_i ? 14'sd0 : burst);
  assign u_d = cb - burst;
  assign v_d = invert_i ? -w : w;
  assign u_o = u_q;
  assign v_o = v_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      u_q <= '0;
      v_q <= '0;
    end else begin
      u_q <= u_d;
      v_q <= v_d;
    end
  end
endmodule

`default_nettype wire
