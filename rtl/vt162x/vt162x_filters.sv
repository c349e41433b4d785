// The luma and chroma filters, interpolation to every clock, and the three delays
// (docs/arithmetic/vt162x.md, "Filters").
// Latency: 32 clocks and the delay, so that the outputs are those of t = h - 15. A pixel starts when h is odd.
`default_nettype none

module vt162x_filters (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic        [ 4:0] h_i,            // its low bits
    input  wire logic        [80:0] luma_taps_i,    // as for tv_symmetric_filter
    input  wire logic        [80:0] chroma_taps_i,
    input  wire logic        [ 2:0] y_delay_i,
    input  wire logic        [ 2:0] u_delay_i,
    input  wire logic        [ 2:0] v_delay_i,
    input  wire logic signed [10:0] y_i,            // quarters of an input step
    input  wire logic signed [10:0] cb_i,
    input  wire logic signed [10:0] cr_i,
    output      logic signed [13:0] y_o,            // eighths
    output      logic signed [13:0] cb_o,
    output      logic signed [13:0] cr_o
);
  logic odd;

  assign odd = h_i[0];

  // ---- Luma. The interpolator keeps one bit more, for the rounding.

  logic signed [12:0] luma;
  logic signed [15:0] centre, between;

  tv_symmetric_filter u_luma (.clk_i, .enable_i(odd), .taps_i(luma_taps_i), .x_i(y_i), .y_o(luma));

  tv_luma_interpolator #(.WIDTH(13), .SHIFT(6)) u_interpolator (
      .clk_i, .rst_ni, .x_i(luma), .centre_o(centre), .between_o(between)
  );

  tv_memory #(.WIDTH(14), .WORDS(16)) u_y_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i[3:0]),
      .data_i(14'(((odd ? centre : between) + 16'sd1) >> 1)),
      .read_clk_i(clk_i), .read_address_i(h_i[3:0] - 4'd1 - 4'(y_delay_i)), .data_o(y_o)
  );

  // ---- Cb and Cr take turns in one filter. They are ready nine and eight clocks before luma.

  logic signed [12:0] chroma;
  logic [90:13] chroma_q;  // word k holds chroma@k
  logic signed [13:0] on_pixel, off_pixel;

  tv_symmetric_filter #(.CHANNELS(2)) u_chroma (
      .clk_i, .enable_i(1'b1), .taps_i(chroma_taps_i), .x_i(odd ? cb_i : cr_i), .y_o(chroma)
  );

  always_ff @(posedge clk_i) chroma_q <= {chroma_q[77:13], chroma};

  assign on_pixel = 14'($signed(chroma_q[39+:13]));
  assign off_pixel = 14'((9 * (32'($signed(chroma_q[26+:13])) + 32'($signed(chroma_q[52+:13])))
      - 32'(chroma) - 32'($signed(chroma_q[78+:13])) + 8) >>> 4);

  tv_memory #(.WIDTH(14), .WORDS(32)) u_u_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? off_pixel : on_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - 5'd10 - 5'(u_delay_i)), .data_o(cb_o)
  );

  tv_memory #(.WIDTH(14), .WORDS(32)) u_v_delay (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(h_i), .data_i(odd ? on_pixel : off_pixel),
      .read_clk_i(clk_i), .read_address_i(h_i - 5'd9 - 5'(v_delay_i)), .data_o(cr_o)
  );
endmodule

`default_nettype wire
