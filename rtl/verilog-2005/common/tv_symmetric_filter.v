// A filter of 17 symmetric taps that are ports (docs/arithmetic/vt162x.md, "Filters"). CHANNELS signals take turns.
// Latency: 8 CHANNELS + 2 enabled clocks. It has no reset: 16 CHANNELS + 2 enabled clocks empty it.
// This is Verilog-2005, which tvcosim derives from common/tv_symmetric_filter.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_symmetric_filter #(
    parameter integer WIDTH    = 11,
    parameter integer CHANNELS = 1
) (
    input  wire                    clk_i,
    input  wire                    enable_i,
    input  wire        [     80:0] taps_i,    // nine of s9, in 128ths; the centre's is lowest
    input  wire signed [WIDTH-1:0] x_i,
    output reg  signed [WIDTH+1:0] y_o        // halves of an input step, within 31/32 of the range
);
  localparam integer STEP = WIDTH * CHANNELS;
  localparam integer SUM = WIDTH + 13;
  localparam signed [SUM-7:0] LIMIT = 31 << (WIDTH - 4);  // leaves an interpolator room to overshoot

  reg [16*STEP+WIDTH-1:WIDTH] x_q;  // word k holds x@k
  reg signed [SUM-1:0] inner_q, middle_q, outer_q;
  wire signed [SUM-7:0] total;

  function automatic signed [SUM-1:0] weighted(input signed [8:0] tap, input signed [WIDTH-1:0] a,
                                                     input signed [WIDTH-1:0] b);
    weighted = int_SUM(int32(tap) * (int32(a) + int32(b)));
  endfunction

  assign total = int_SUM_minus_6((inner_q + middle_q + outer_q) >> 6);

  always @(posedge clk_i) begin
    if (enable_i) begin
      y_o <= total > LIMIT ? int_WIDTH_plus_2(LIMIT) : total < -LIMIT ? -(int_WIDTH_plus_2(LIMIT)) : total[WIDTH+1:0];
      inner_q <= int_SUM(32) + weighted(taps_i[0+:9], x_q[8*STEP+:WIDTH], 1'b0)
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

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function signed [SUM-1:0] int_SUM(input signed [SUM-1:0] operand); int_SUM = operand; endfunction
  function signed [(SUM - 6)-1:0] int_SUM_minus_6(input signed [(SUM - 6)-1:0] operand); int_SUM_minus_6 = operand; endfunction
  function signed [(WIDTH + 2)-1:0] int_WIDTH_plus_2(input signed [(WIDTH + 2)-1:0] operand); int_WIDTH_plus_2 = operand; endfunction
endmodule

`default_nettype wire
