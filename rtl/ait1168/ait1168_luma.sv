// Interpolates and scales luma, and adds setup and sync (datasheet, "Internal digital video encoder").
// Model: chips/ait1168/luma.rs.
// Latency: 23 clocks from `x_i`; two from `sync_i`.
`default_nettype none

module ait1168_luma (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               pal_i, setup_i,
    input  wire logic               odd_i,      // h is odd
    input  wire logic signed [ 7:0] x_i,
    input  wire logic        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire logic        [ 7:0] sync_i,
    output      logic signed [15:0] level_o     // sixteenths of a DAC code, with half a code for rounding
);
  logic signed [7:0] x6;
  logic signed [12:0] centre, between;

  tv_delay #(.WIDTH(8), .CLOCKS(6)) u_align (.clk_i, .rst_ni, .x_i(x_i), .x_o(x6));
  tv_luma_interpolator u_interpolator (.clk_i, .rst_ni, .x_i(x6), .centre_o(centre), .between_o(between));

  logic signed [12:0] filtered_d, filtered_q, gated_d, gated_q;  // eighths of an input step above black
  logic signed [14:0] scaled_d, scaled_q, scaled2;
  logic signed [15:0] level_d, level_q;
  logic [11:0] sync_d, sync_q;
  logic [9:0] gain, pedestal;
  logic [7:0] picture1_q, depth;

  tv_delay #(.WIDTH(15), .CLOCKS(2)) u_scaled (.clk_i, .rst_ni(1'b1), .x_i(scaled_q), .x_o(scaled2));

  assign filtered_d = 13'sd1024 + (odd_i ? between : centre);
  assign gated_d = 13'((32'(filtered_q) * $signed(32'(picture_i))) >> 7);

  // Chosen: 784 codes to the volt, as SMPTE 244M has. Sync tips are at 16 and white at 800; setup is 42 codes.
  // The gain is 512 + KY.
  assign gain = setup_i ? 10'd520 : pal_i ? 10'd551 : 10'd562;
  assign pedestal = setup_i ? 10'((42 * picture1_q) >> 3) : '0;
  assign depth = pal_i ? 8'd235 : 8'd224;
  assign scaled_d = 15'((32'(gated_q) * $signed(32'(gain))) >> 7) + 15'(pedestal);
  assign sync_d = 12'((32'(depth) * 32'(sync_i)) >> 3);
  assign level_d = {4'd0, pal_i ? 8'd251 : 8'd240, 4'd8} + 16'(scaled2) - 16'(sync_q);
  assign level_o = level_q;

  // The envelopes are 0 in reset, which empties these. The DACs are off for two clocks more.
  always_ff @(posedge clk_i) begin
    filtered_q <= filtered_d;
    gated_q    <= gated_d;
    picture1_q <= picture_i;
    sync_q     <= sync_d;
    level_q    <= level_d;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) scaled_q <= '0;
    else scaled_q <= scaled_d;
  end
endmodule

`default_nettype wire
