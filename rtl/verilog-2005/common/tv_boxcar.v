// The sum of the last TAPS values, as a running total: two adders for any length. Model: blocks/filter.rs.
// Latency: (TAPS - 1) / 2 clocks, with no register on the output. TAPS is 2 or more.
// This is Verilog-2005, which tvcosim derives from common/tv_boxcar.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_boxcar #(
    parameter integer WIDTH = 8,
    parameter integer TAPS  = 4
) (
    input  wire                                 clk_i,
    input  wire                                 rst_ni,
    input  wire signed [             WIDTH-1:0] x_i,
    output wire signed [WIDTH+$clog2(TAPS)-1:0] sum_o
);
  localparam integer BITS = WIDTH + $clog2(TAPS);

  // Values are added with half their range on top, so that they need no sign extension.
  localparam [WIDTH-1:0] BIAS = int_WIDTH(1) << (WIDTH - 1);

  wire [WIDTH-1:0] newest, oldest;
  reg [BITS-1:0] earlier_q;  // the sum without the newest value, less BIAS

  tv_delay #(.WIDTH(WIDTH), .CLOCKS(TAPS - 1)) u_oldest (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(newest), .x_o(oldest));

  assign newest = x_i;
  assign sum_o = earlier_q + {{BITS - WIDTH{1'b0}}, newest ^ BIAS};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) earlier_q <= -(uint_BITS(BIAS));
    else earlier_q <= sum_o - {{BITS - WIDTH{1'b0}}, oldest ^ BIAS};
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [WIDTH-1:0] int_WIDTH(input signed [WIDTH-1:0] operand); int_WIDTH = operand; endfunction
  function [BITS-1:0] uint_BITS(input [BITS-1:0] operand); uint_BITS = operand; endfunction
endmodule

`default_nettype wire
