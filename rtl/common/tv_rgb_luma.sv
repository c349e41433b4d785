// The luma of an RGB pixel, with BT.601's weights in 1024ths (Bt868 datasheet 1.3.12). Model: blocks/matrix.rs.
// Latency: one clock.
`default_nettype none

module tv_rgb_luma (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic [7:0] red_i,
    input  wire logic [7:0] green_i,
    input  wire logic [7:0] blue_i,
    output      logic [9:0] luma_o    // quarters of an input step, 0 to 1019
);
  logic [9:0] luma_d, luma_q;

  assign luma_d = 10'((306 * red_i + 601 * green_i + 116 * blue_i + 128) >> 8);
  assign luma_o = luma_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) luma_q <= '0;
    else luma_q <= luma_d;
  end
endmodule

`default_nettype wire
