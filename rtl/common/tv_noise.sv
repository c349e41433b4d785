// Four bits of dither a clock, from x^15 + x^14 + 1. Model: blocks/noise.rs.
// Latency: one clock from `enable_i`.
`default_nettype none

module tv_noise (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic       enable_i,
    output      logic [3:0] noise_o
);
  logic [14:0] state_q;

  assign noise_o = state_q[3:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= 15'd1;
    end else if (enable_i) begin
      state_q <= {state_q[10:0], state_q[14:11] ^ state_q[13:10]};
`ifdef TV_ASSERTIONS
      never_locks_up : assert (state_q != '0);
`endif
    end
  end
endmodule

`default_nettype wire
