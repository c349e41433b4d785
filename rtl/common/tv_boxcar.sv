// The sum of the last TAPS values, as a running total: two adders for any length. Model: blocks/filter.rs.
// Latency: (TAPS - 1) / 2 clocks, with no register on the output. TAPS is 2 or more.
`default_nettype none

module tv_boxcar #(
    parameter int WIDTH = 8,
    parameter int TAPS  = 4
) (
    input  wire logic                                 clk_i,
    input  wire logic                                 rst_ni,
    input  wire logic signed [             WIDTH-1:0] x_i,
    output      logic signed [WIDTH+$clog2(TAPS)-1:0] sum_o
);
  localparam int BITS = WIDTH + $clog2(TAPS);

  // Values are added with half their range on top, so that they need no sign extension.
  localparam logic [WIDTH-1:0] BIAS = WIDTH'(1) << (WIDTH - 1);

  logic [WIDTH-1:0] newest, oldest;
  logic [BITS-1:0] earlier_q;  // the sum without the newest value, less BIAS

  tv_delay #(.WIDTH(WIDTH), .CLOCKS(TAPS - 1)) u_oldest (.clk_i, .rst_ni, .x_i(newest), .x_o(oldest));

  assign newest = x_i;
  assign sum_o = earlier_q + {{BITS - WIDTH{1'b0}}, newest ^ BIAS};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) earlier_q <= -(BITS'(BIAS));
    else earlier_q <= sum_o - {{BITS - WIDTH{1'b0}}, oldest ^ BIAS};
  end
endmodule

`default_nettype wire
