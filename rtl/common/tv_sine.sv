// round(511 sin(2 pi (angle + 0.5) / 2048)), from a ROM of a quarter of a turn. Model: blocks/sine.rs.
// Latency: two clocks. It has no reset: the output is known two clocks after the angle is.
`default_nettype none

module tv_sine (
    input  wire logic               clk_i,
    input  wire logic        [10:0] angle_i,  // turns, U0.11
    output      logic signed [ 9:0] sine_o    // S0.9
);
  logic [8:0] magnitude_q;
  logic negative_q;

  // Masks in place of choices: the quadrant changes too often for a simulator's branch prediction.
  tv_sine_rom u_rom (.clk_i, .index_i(angle_i[8:0] ^ {9{angle_i[9]}}), .magnitude_o(magnitude_q));

  always_ff @(posedge clk_i) begin
    negative_q <= angle_i[10];
    sine_o     <= (10'(magnitude_q) ^ {10{negative_q}}) + 10'(negative_q);
  end
endmodule

`default_nettype wire
