// round(511 sin(2 pi (angle + 0.5) / 2048)), from a ROM of a quarter of a turn. Model: blocks/modulator.rs.
// Latency: two clocks. It has no reset: the output is known two clocks after the angle is.
`default_nettype none

module tv_sine (
    input  wire logic               clk_i,
    input  wire logic        [10:0] angle_i,  // turns, U0.11
    output      logic signed [ 9:0] sine_o    // S0.9
);
  (* rom_style = "block" *) logic [8:0] rom[0:511];
  logic [8:0] index, magnitude_q;
  logic negative_q;

  initial begin
    for (int i = 0; i < 512; i++) rom[i] = 9'($rtoi(511.0 * $sin(3.141592653589793 * (i + 0.5) / 1024.0) + 0.5));
  end

  // Masks in place of choices: the quadrant changes too often for a simulator's branch prediction.
  assign index = angle_i[8:0] ^ {9{angle_i[9]}};

  always_ff @(posedge clk_i) begin
    magnitude_q <= rom[index];
    negative_q  <= angle_i[10];
    sine_o      <= (10'(magnitude_q) ^ {10{negative_q}}) + 10'(negative_q);
  end
endmodule

`default_nettype wire
