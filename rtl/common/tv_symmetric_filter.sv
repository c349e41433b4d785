// A filter of 17 symmetric taps that are ports (docs/arithmetic/vt162x.md, "Filters"). CHANNELS signals take turns.
// Latency: 8 CHANNELS + 2 enabled clocks. It has no reset: 16 CHANNELS + 2 enabled clocks empty it.
`default_nettype none

module tv_symmetric_filter #(
    parameter int WIDTH    = 11,
    parameter int CHANNELS = 1
) (
    input  wire logic                    clk_i,
    input  wire logic                    enable_i,
    input  wire logic        [     80:0] taps_i,    // nine of s9, in 128ths; the centre's is lowest
    input  wire logic signed [WIDTH-1:0] x_i,
    output      logic signed [WIDTH+1:0] y_o        // halves of an input step, within 31/32 of the range
);
  localparam int STEP = WIDTH * CHANNELS;
  localparam int SUM = WIDTH + 13;
  localparam logic signed [SUM-7:0] LIMIT = 31 << (WIDTH - 4);  // leaves an interpolator room to overshoot

  logic [16*STEP+WIDTH-1:WIDTH] x_q;  // word k holds x@k
  logic signed [SUM-1:0] inner_q, middle_q, outer_q;
  logic signed [SUM-7:0] total;

  function automatic logic signed [SUM-1:0] weighted(input logic signed [8:0] tap, input logic signed [WIDTH-1:0] a,
                                                     input logic signed [WIDTH-1:0] b);
    weighted = SUM'(32'(tap) * (32'(a) + 32'(b)));
  endfunction

  assign total = (SUM - 6)'((inner_q + middle_q + outer_q) >> 6);

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      y_o <= total > LIMIT ? (WIDTH + 2)'(LIMIT) : total < -LIMIT ? -((WIDTH + 2)'(LIMIT)) : total[WIDTH+1:0];
      inner_q <= SUM'(32) + weighted(taps_i[0+:9], x_q[8*STEP+:WIDTH], '0)
          + weighted(taps_i[9+:9], x_q[7*STEP+:WIDTH], x_q[9*STEP+:WIDTH])
          + weighted(taps_i[18+:9], x_q[6*STEP+:WIDTH], x_q[10*STEP+:WIDTH]);
      middle_q <= weighted(taps_i[27+:9], x_q[5*STEP+:WIDTH], x_q[11*STEP+:WIDTH])
          + weighted(taps_i[36+:9], x_q[4*STEP+:WIDTH], x_q[12*STEP+:WIDTH])
          + weighted(taps_i[45+:9], x_q[3*STEP+:WIDTH], x_q[13*STEP+:WIDTH]);
      outer_q <= weighted(taps_i[54+:9], x_q[2*STEP+:WIDTH], x_q[14*STEP+:WIDTH])
          + weighted(taps_i[63+:9], x_q[STEP+:WIDTH], x_q[15*STEP+:WIDTH])
          + weighted(taps_i[72+:9], x_i, x_q[16*STEP+:WIDTH]);
      x_q <= {x_q[16*STEP-1:WIDTH], x_i};
    end
  end
endmodule

`default_nettype wire
