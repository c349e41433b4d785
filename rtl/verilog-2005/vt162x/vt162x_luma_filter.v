// The luma filter: 17 symmetric taps in transposed form (docs/arithmetic/vt162x.md, "Filters"). Five multipliers make
// the four outer products on a pixel's first clock, and the five inner ones on its second.
// Latency: 19 clocks. It has no reset: 35 clocks empty it.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_luma_filter.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_luma_filter (
    input  wire               clk_i,
    input  wire               odd_i,   // the first clock of a pixel
    input  wire        [80:0] taps_i,  // nine of s9, from -128 to 128; the centre's is lowest
    input  wire signed [10:0] x_i,
    output reg  signed [12:0] y_o      // halves of an input step
);
  // ---- From vt162x/vt162x_pkg.sv

  // A filter's sum starts from this: the rounding, and half its range, so that it is never negative.
  localparam [22:0] FILTER_START = 23'h400020;

  // The filter's result from that sum's top bits. It keeps within 3968 of 0, so that an interpolator may overshoot.
  function automatic [12:0] filtered(input [16:0] sum);
    filtered = sum < 17'h10000 - 17'd3968 ? -13'd3968 : sum < 17'h10000 + 17'd3968 ? sum[12:0] : 13'd3968;
  endfunction

  // ---- This module's own

  genvar k;
  generate for (k = 0; k < 5; k = k + 1) begin : g_multiplier
    localparam integer OUTER = k < 4 ? k + 5 : k;

    wire signed [8:0] tap;
    reg [22:0] product_q;

    assign tap = odd_i ? taps_i[9*OUTER+:9] : taps_i[9*k+:9];

    always @(posedge clk_i) product_q <= int23(int32(tap) * int32(x_i));
  end endgenerate

  // Each stage adds a product to what the stage before it made of the last pixel, a clock after the product is made.
  generate for (k = 0; k < 17; k = k + 1) begin : g_stage
    localparam integer TAP = k < 8 ? 8 - k : k - 8;

    wire [22:0] earlier;
    reg [22:0] sum_q;

    if (k == 0) begin : g_first
      assign earlier = FILTER_START;
    end else if (k == 4) begin : g_first_inner
      // The outer stages move a clock before the inner ones, so the last pixel's sum has to wait.
      reg [22:0] waiting_q;

      always @(posedge clk_i) waiting_q <= g_stage[k-1].sum_q;

      assign earlier = waiting_q;
    end else begin : g_other
      assign earlier = g_stage[k-1].sum_q;
    end

    always @(posedge clk_i) begin
      if (odd_i == (TAP < 5)) sum_q <= earlier + g_multiplier[TAP%5].product_q;
    end
  end endgenerate

  wire [16:0] total;
  wire [5:0] unused_fraction;

  assign {total, unused_fraction} = g_stage[16].sum_q;

  always @(posedge clk_i) begin
    if (odd_i) y_o <= filtered(total);
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [22:0] int23(input signed [22:0] operand); int23 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
endmodule

`default_nettype wire
