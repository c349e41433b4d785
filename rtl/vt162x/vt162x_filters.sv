// The luma and chroma filters, interpolation to every clock, and the three delays
// (docs/arithmetic/vt162x.md, "Filters").
// Latency: 33 clocks and the delay for luma, which is that of t = h - 16, and a clock less for chroma. A pixel
// starts when h is odd.
`default_nettype none

module vt162x_filters #(
    parameter logic FIXED_CHROMA = 1'b1
) (
    input  wire logic                               clk_i,
    input  wire logic        [ 4:0]                 h_i,              // its low bits
    input  wire vt162x_pkg::filters_t               settings_i,
    input  wire logic [(FIXED_CHROMA ? 3 : 48)-1:0] chroma_filter_i,  // as for vt162x_chroma_filter
    input  wire logic signed [10:0]                 y_i,              // quarters of an input step
    input  wire logic signed [10:0]                 cb_i,
    input  wire logic signed [10:0]                 cr_i,
    output      logic signed [13:0]                 y_o,              // eighths
    output      logic signed [13:0]                 cb_o,
    output      logic signed [13:0]                 cr_o
);
  logic odd;

  assign odd = h_i[0];

  // ---- Luma. The interpolator keeps one bit more, for the rounding.

  logic signed [12:0] luma;
  logic signed [15:0] centre, between, doubled_q;

  vt162x_luma_filter u_luma (.clk_i, .odd_i(odd), .taps_i(settings_i.luma_taps), .x_i(y_i), .y_o(luma));

  tv_luma_interpolator #(.WIDTH(13), .SHIFT(6)) u_interpolator (
      .clk_i, .rst_ni(1'b1), .x_i(luma), .centre_o(centre), .between_o(between)
  );

  always_ff @(posedge clk_i) doubled_q <= odd ? centre : between;

  tv_memory #(.WIDTH(14), .WORDS(16)) u_y_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i[3:0]), .data_i(14'((doubled_q + 16'sd1) >> 1)),
      .read_clk_i(clk_i), .read_address_i(h_i[3:0] - 4'd1 - 4'(settings_i.y_delay)), .data_o(y_o)
  );

  // ---- Cb and Cr take turns in one filter. Their memories hold them until they are due, which is the longer for a
  // filter with fewer taps.

  localparam logic [4:0] EARLY = FIXED_CHROMA ? 5'd8 : 5'd14;

  logic [12:0] chroma;
  logic [12:0] chroma1_q, chroma2_q, chroma3_q, chroma4_q, chroma5_q, chroma6_q;  // with 4096 added
  logic [13:0] on_pixel, off_pixel;

  vt162x_chroma_filter #(.FIXED(FIXED_CHROMA)) u_chroma (
      .clk_i, .filter_i(chroma_filter_i), .x_i(odd ? cb_i : cr_i), .y_o(chroma)
  );

  always_ff @(posedge clk_i) begin
    chroma6_q <= chroma5_q;
    chroma5_q <= chroma4_q;
    chroma4_q <= chroma3_q;
    chroma3_q <= chroma2_q;
    chroma2_q <= chroma1_q;
    chroma1_q <= chroma ^ 13'd4096;
  end

  assign on_pixel = 14'(chroma3_q) - 14'd4096;
  assign off_pixel = 14'((18'd9 * (18'(chroma2_q) + 18'(chroma4_q)) - 18'(13'(chroma ^ 13'd4096)) - 18'(chroma6_q)
      + (18'd8 - 18'd65536)) >> 4);

  tv_memory #(.WIDTH(14), .WORDS(32)) u_u_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? on_pixel : off_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - (EARLY + 5'd1) - 5'(settings_i.u_delay)), .data_o(cb_o)
  );

  tv_memory #(.WIDTH(14), .WORDS(32)) u_v_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? off_pixel : on_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - EARLY - 5'(settings_i.v_delay)), .data_o(cr_o)
  );
endmodule

`default_nettype wire
