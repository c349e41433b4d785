// Half-band filter that doubles the luma sample rate. Model: blocks/filter.rs.
// Latency: 11 clocks, with no register on the outputs. `x_i` has a sample on every second clock; take `between_o` on
// those clocks and `centre_o` on the others.
// This is Verilog-2005, which tvcosim derives from common/tv_luma_interpolator.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_luma_interpolator #(
    parameter integer WIDTH = 8,
    parameter integer SHIFT = 4   // the outputs are in units of 2^(SHIFT - 7) input steps
) (
    input  wire                          clk_i,
    input  wire                          rst_ni,
    input  wire signed [      WIDTH-1:0] x_i,
    output wire signed [WIDTH+8-SHIFT:0] centre_o,
    output wire signed [WIDTH+8-SHIFT:0] between_o
);
  localparam integer PAIR = WIDTH + 1;
  localparam integer BITS = WIDTH + 9 - SHIFT;

  // Samples are stored with half their range added, so that the sums need no sign extension. The taps sum to 128.
  localparam [WIDTH-1:0] BIAS = int_WIDTH(1) << (WIDTH - 1);
  localparam [BITS-1:0] BIAS_OUT = uint_BITS(BIAS) << (7 - SHIFT);

  reg [WIDTH*23-1:WIDTH] x_q;  // word k holds x@k
  wire [WIDTH-1:0] x;
  wire [PAIR-1:0] pair1, pair3, pair5, pair7, pair9, pair11;  // by distance from the centre

  assign x = x_i ^ BIAS;
  assign pair1 = uint_PAIR(x_q[WIDTH*10+:WIDTH]) + uint_PAIR(x_q[WIDTH*12+:WIDTH]);
  assign pair3 = uint_PAIR(x_q[WIDTH*8+:WIDTH]) + uint_PAIR(x_q[WIDTH*14+:WIDTH]);
  assign pair5 = uint_PAIR(x_q[WIDTH*6+:WIDTH]) + uint_PAIR(x_q[WIDTH*16+:WIDTH]);
  assign pair7 = uint_PAIR(x_q[WIDTH*4+:WIDTH]) + uint_PAIR(x_q[WIDTH*18+:WIDTH]);
  assign pair9 = uint_PAIR(x_q[WIDTH*2+:WIDTH]) + uint_PAIR(x_q[WIDTH*20+:WIDTH]);
  assign pair11 = uint_PAIR(x) + uint_PAIR(x_q[WIDTH*22+:WIDTH]);

  assign between_o = uint_BITS((81 * pair1 - 25 * pair3 + 13 * pair5 - 7 * pair7 + 4 * pair9 - 2 * pair11) >> SHIFT) - BIAS_OUT;
  assign centre_o = (uint_BITS(x_q[WIDTH*11+:WIDTH]) << (7 - SHIFT)) - BIAS_OUT;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) x_q <= {22{BIAS}};
    else x_q <= {x_q[WIDTH*22-1:WIDTH], x};
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [WIDTH-1:0] int_WIDTH(input signed [WIDTH-1:0] operand); int_WIDTH = operand; endfunction
  function [BITS-1:0] uint_BITS(input [BITS-1:0] operand); uint_BITS = operand; endfunction
  function [PAIR-1:0] uint_PAIR(input [PAIR-1:0] operand); uint_PAIR = operand; endfunction
endmodule

`default_nettype wire
