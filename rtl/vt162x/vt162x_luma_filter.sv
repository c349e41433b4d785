// The luma filter: 17 symmetric taps in transposed form (docs/arithmetic/vt162x.md, "Filters"). Five multipliers make
// the four outer products on a pixel's first clock, and the five inner ones on its second.
// Latency: 19 clocks. It has no reset: 35 clocks empty it.
`default_nettype none

module vt162x_luma_filter (
    input  wire logic               clk_i,
    input  wire logic               odd_i,   // the first clock of a pixel
    input  wire logic        [80:0] taps_i,  // nine of s9, from -128 to 128; the centre's is lowest
    input  wire logic signed [10:0] x_i,
    output      logic signed [12:0] y_o      // halves of an input step
);
  for (genvar k = 0; k < 5; k++) begin : g_multiplier
    localparam int OUTER = k < 4 ? k + 5 : k;

    logic signed [8:0] tap;
    logic [22:0] product_q;

    assign tap = odd_i ? taps_i[9*OUTER+:9] : taps_i[9*k+:9];

    always_ff @(posedge clk_i) product_q <= 23'(32'(tap) * 32'(x_i));
  end

  // Each stage adds a product to what the stage before it made of the last pixel, a clock after the product is made.
  for (genvar k = 0; k < 17; k++) begin : g_stage
    localparam int TAP = k < 8 ? 8 - k : k - 8;

    logic [22:0] earlier, sum_q;

    if (k == 0) begin : g_first
      assign earlier = vt162x_pkg::FILTER_START;
    end else if (k == 4) begin : g_first_inner
      // The outer stages move a clock before the inner ones, so the last pixel's sum has to wait.
      logic [22:0] waiting_q;

      always_ff @(posedge clk_i) waiting_q <= g_stage[k-1].sum_q;

      assign earlier = waiting_q;
    end else begin : g_other
      assign earlier = g_stage[k-1].sum_q;
    end

    always_ff @(posedge clk_i) begin
      if (odd_i == (TAP < 5)) sum_q <= earlier + g_multiplier[TAP%5].product_q;
    end
  end

  logic [16:0] total;
  logic [5:0] unused_fraction;

  assign {total, unused_fraction} = g_stage[16].sum_q;

  always_ff @(posedge clk_i) begin
    if (odd_i) y_o <= vt162x_pkg::filtered(total);
  end
endmodule

`default_nettype wire
