// Interpolates and scales luma, and adds setup, sync, data and dither (datasheet, "Interpolator" and
// "DC characteristics DACs"). Model: chips/vp5313/luma.rs.
// Latency: 20 clocks from `x_i` to `gated_o`; 24 to `level_o`, or 25 with YCDELAY.
`default_nettype none

module vp5313_luma (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               ntsc_i, setup_i, ycdelay_i, syncdis_i, dithen_i,
    input  wire logic               odd_i,       // h is odd
    input  wire logic               full_i,      // a whole line of picture
    input  wire logic signed [ 7:0] x_i,
    input  wire logic        [ 7:0] picture_i,   // envelopes, U1.7
    input  wire logic        [ 7:0] sync_i,
    input  wire logic        [ 7:0] caption_i,
    input  wire logic signed [ 8:0] teletext_i,  // DAC codes
    input  wire logic        [ 3:0] noise_i,
    output      logic signed [12:0] gated_o,     // eighths of an input step above black
    output      logic signed [14:0] level_o      // sixteenths of a DAC code
);
  localparam logic signed [12:0] BLACK = 13'sd896;  // 8 x (128 - 16)
  localparam logic signed [14:0] BLANKING = 15'sd1920;  // code 120

  logic signed [7:0] x7;
  logic signed [12:0] centre, between;

  tv_delay #(.WIDTH(8), .CLOCKS(7)) u_align (.clk_i, .rst_ni, .x_i(x_i), .x_o(x7));
  tv_luma_interpolator u_interpolator (.clk_i, .rst_ni, .x_i(x7), .centre_o(centre), .between_o(between));

  logic signed [12:0] filtered_d, filtered_q, gated_d, gated_q, gated1_q, chosen;
  logic signed [14:0] scaled_d, scaled_q, scaled2, level_d, level_q;
  logic signed [13:0] data_d, data_q;
  logic [10:0] sync_d, sync_q;
  logic [8:0] gain, pedestal;
  logic [7:0] picture1_q;

  tv_delay #(.WIDTH(15), .CLOCKS(2)) u_scaled (.clk_i, .rst_ni, .x_i(scaled_q), .x_o(scaled2));

  assign filtered_d = BLACK + (odd_i ? between : centre);
  assign gated_d = 13'((32'(filtered_q) * $signed(32'(picture_i))) >> 7);

  // 256 / 219 times the codes from black to white. Setup is 21 codes, and white stays where it was.
  assign gain = setup_i ? 9'd309 : ntsc_i ? 9'd333 : 9'd327;
  assign pedestal = setup_i && full_i ? 9'((21 * picture1_q) >> 3) : '0;
  assign chosen = ycdelay_i ? gated1_q : gated_q;
  assign scaled_d = 15'((32'(chosen) * $signed(32'(gain))) >> 7) + 15'(pedestal);

  // Sync is 114 or 120 codes deep, and captions are 143 codes (50 IRE) high.
  assign sync_d = syncdis_i ? '0 : ntsc_i ? 11'((114 * sync_i) >> 3) : 11'(15 * sync_i);
  assign data_d = 14'((143 * caption_i) >> 3) + (14'(teletext_i) << 4);
  assign level_d = BLANKING + scaled2 + 15'(data_q) - $signed(15'(sync_q)) + $signed(dithen_i ? 15'(noise_i) : 15'd8);

  assign gated_o = gated_q;
  assign level_o = level_q;

  // The envelopes are 0 in reset, which empties these in the three clocks that it lasts.
  always_ff @(posedge clk_i) begin
    filtered_q <= filtered_d;
    gated_q    <= gated_d;
    gated1_q   <= gated_q;
    picture1_q <= picture_i;
    scaled_q   <= scaled_d;
    sync_q     <= sync_d;
    data_q     <= data_d;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) level_q <= '0;
    else level_q <= level_d;
  end
endmodule

`default_nettype wire
