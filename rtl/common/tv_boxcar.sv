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

  logic signed [WIDTH-1:0] oldest;
  logic signed [BITS-1:0] earlier_d, earlier_q;  // the sum without the newest value

  tv_delay #(.WIDTH(WIDTH), .CLOCKS(TAPS - 1)) u_oldest (.clk_i, .rst_ni, .x_i, .x_o(oldest));

  assign sum_o = earlier_q + BITS'(x_i);
  assign earlier_d = sum_o - BITS'(oldest);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) earlier_q <= '0;
    else earlier_q <= earlier_d;
  end
endmodule

`default_nettype wire
