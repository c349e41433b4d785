// Half-band filter that doubles the luma sample rate. Model: blocks/filter.rs.
// Latency: 11 clocks, with no register on the outputs. `x_i` has a sample on every second clock; take `between_o` on
// those clocks and `centre_o` on the others.
`default_nettype none

module tv_luma_interpolator #(
    parameter int WIDTH = 8,
    parameter int SHIFT = 4   // the outputs are in units of 2^(SHIFT - 7) input steps
) (
    input  wire logic                          clk_i,
    input  wire logic                          rst_ni,
    input  wire logic signed [      WIDTH-1:0] x_i,
    output      logic signed [WIDTH+8-SHIFT:0] centre_o,
    output      logic signed [WIDTH+8-SHIFT:0] between_o
);
  localparam int PAIR = WIDTH + 1;
  localparam int BITS = WIDTH + 9 - SHIFT;

  // Samples are stored with half their range added, so that the sums need no sign extension. The taps sum to 128.
  localparam logic [WIDTH-1:0] BIAS = WIDTH'(1) << (WIDTH - 1);
  localparam logic [BITS-1:0] BIAS_OUT = BITS'(BIAS) << (7 - SHIFT);

  logic [WIDTH*23-1:WIDTH] x_q;  // word k holds x@k
  logic [WIDTH-1:0] x;
  logic [PAIR-1:0] pair1, pair3, pair5, pair7, pair9, pair11;  // by distance from the centre

  assign x = x_i ^ BIAS;
  assign pair1 = PAIR'(x_q[WIDTH*10+:WIDTH]) + PAIR'(x_q[WIDTH*12+:WIDTH]);
  assign pair3 = PAIR'(x_q[WIDTH*8+:WIDTH]) + PAIR'(x_q[WIDTH*14+:WIDTH]);
  assign pair5 = PAIR'(x_q[WIDTH*6+:WIDTH]) + PAIR'(x_q[WIDTH*16+:WIDTH]);
  assign pair7 = PAIR'(x_q[WIDTH*4+:WIDTH]) + PAIR'(x_q[WIDTH*18+:WIDTH]);
  assign pair9 = PAIR'(x_q[WIDTH*2+:WIDTH]) + PAIR'(x_q[WIDTH*20+:WIDTH]);
  assign pair11 = PAIR'(x) + PAIR'(x_q[WIDTH*22+:WIDTH]);

  assign between_o = BITS'((81 * pair1 - 25 * pair3 + 13 * pair5 - 7 * pair7 + 4 * pair9 - 2 * pair11) >> SHIFT) - BIAS_OUT;
  assign centre_o = (BITS'(x_q[WIDTH*11+:WIDTH]) << (7 - SHIFT)) - BIAS_OUT;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) x_q <= {22{BIAS}};
    else x_q <= {x_q[WIDTH*22-1:WIDTH], x};
  end
endmodule

`default_nettype wire
