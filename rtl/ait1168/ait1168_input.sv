// BT.601's matrix at full range, then 4:2:2 (datasheet, "Converting from RGB to components").
// Model: chips/ait1168/input.rs.
// Latency: four clocks for luma.
`default_nettype none

module ait1168_input (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [ 7:0] r_i, g_i, b_i,
    input  wire logic        odd_i,   // x is odd
    output      logic [15:0] pixel_o  // luma, U8, above Cb or Cr, S8
);
  logic [7:0] r_q, g_q, b_q, luma_d, luma_q, luma1_q;
  logic signed [8:0] red, blue;  // less green: the rows sum to 256, 0 and 0, so that saves three products
  logic signed [7:0] cb_d, cb_q, cb1_q, cb2_q, cr_d, cr_q, cr1_q, cr2_q, cr3_q, chroma;
  logic [15:0] pixel_q;

  function automatic logic [7:0] smooth(input logic signed [7:0] first, centre, last);
    smooth = 8'((10'(first) + (10'(centre) << 1) + 10'(last) + 10'sd2) >> 2);
  endfunction

  assign red = 9'(r_q) - 9'(g_q);
  assign blue = 9'(b_q) - 9'(g_q);
  assign luma_d = g_q + 8'((77 * red + 29 * blue + 128) >> 8);
  assign cb_d = 8'((128 * blue - 43 * red + 127) >> 8);
  assign cr_d = 8'((128 * red - 21 * blue + 127) >> 8);
  assign chroma = smooth(odd_i ? cb_q : cr1_q, odd_i ? cb1_q : cr2_q, odd_i ? cb2_q : cr3_q);
  assign pixel_o = pixel_q;

  // No pin needs this reset. It makes `pixel_q`, which tvcosim compares with the model, black from the start.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {r_q, g_q, b_q} <= '0;
    else {r_q, g_q, b_q} <= {r_i, g_i, b_i};
  end

  // The memories take black for 1024 clocks after a reset, whatever is here.
  always_ff @(posedge clk_i) begin
    luma_q  <= luma_d;
    luma1_q <= luma_q;
    cb_q    <= cb_d;
    cb1_q   <= cb_q;
    cb2_q   <= cb1_q;
    cr_q    <= cr_d;
    cr1_q   <= cr_q;
    cr2_q   <= cr1_q;
    cr3_q   <= cr2_q;
    pixel_q <= {luma1_q, chroma};
  end
endmodule

`default_nettype wire
