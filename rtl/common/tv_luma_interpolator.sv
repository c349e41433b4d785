// Half-band filter that doubles the luma sample rate. Model: blocks/filter.rs.
// Latency: 11 clocks, with no register on the outputs. `x_i` has a sample on every second clock; take `between_o` on
// those clocks and `centre_o` on the others.
`default_nettype none

module tv_luma_interpolator (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic signed [ 7:0] x_i,
    output      logic signed [12:0] centre_o,  // eighths of an input step
    output      logic signed [12:0] between_o
);
  // Byte k holds x@k. Samples are stored with 128 added, so that the sums need no sign extension.
  logic [8*23-1:8] x_q;
  logic [7:0] x;
  logic [8:0] pair1, pair3, pair5, pair7, pair9, pair11;  // by distance from the centre

  assign x = x_i ^ 8'h80;
  assign pair1 = 9'(x_q[8*10+:8]) + 9'(x_q[8*12+:8]);
  assign pair3 = 9'(x_q[8*8+:8]) + 9'(x_q[8*14+:8]);
  assign pair5 = 9'(x_q[8*6+:8]) + 9'(x_q[8*16+:8]);
  assign pair7 = 9'(x_q[8*4+:8]) + 9'(x_q[8*18+:8]);
  assign pair9 = 9'(x_q[8*2+:8]) + 9'(x_q[8*20+:8]);
  assign pair11 = 9'(x) + 9'(x_q[8*22+:8]);

  // The taps sum to 128, so the added 128 comes out as 1024.
  assign between_o = 13'((81 * pair1 - 25 * pair3 + 13 * pair5 - 7 * pair7 + 4 * pair9 - 2 * pair11) >> 4) - 13'd1024;
  assign centre_o = 13'({x_q[8*11+:8], 3'b000}) - 13'd1024;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) x_q <= {22{8'h80}};
    else x_q <= {x_q[8*22-1:8], x};
  end
endmodule

`default_nettype wire
