// Four bits of dither a clock, from x^15 + x^14 + 1. Model: blocks/noise.rs.
// Latency: one clock from `enable_i`.
`default_nettype none

module tv_noise (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic       enable_i,
    output      logic [3:0] noise_o
);
  logic [14:0] state_d, state_q;

  assign state_d = {state_q[10:0], state_q[14:11] ^ state_q[13:10]};
  assign noise_o = state_q[3:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) state_q <= 15'd1;
    else if (enable_i) state_q <= state_d;
  end
endmodule

`default_nettype wire
