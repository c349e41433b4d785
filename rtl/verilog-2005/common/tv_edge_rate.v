// The edge shaper's rate that gives a rise time, from the length of the line. Model: blocks/edge.rs.
// Latency: none.
// This is Verilog-2005, which tvcosim derives from common/tv_edge_rate.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_edge_rate #(
    parameter integer NANOSECONDS = 140  // from 10% to 90%: 140 (FAST), 235 (MEDIUM) or 300 (SLOW)
) (
    input  wire [4:0] line_i,  // clocks in a line, in 128s, rounded down
    output reg  [7:0] rate_o   // 16 to 255
);
  localparam integer K = NANOSECONDS == 140 ? 137100 : NANOSECONDS == 235 ? 82250 : 64200;

  // Byte i is round(k / (128 i + 64)), within the range of a rate.
  function automatic [255:0] rates(input integer k);
    integer i, rate;
    for (i = 0; i < 32; i = i + 1) begin
      rate = (k + 64 * i + 32) / (128 * i + 64);
      rates[8*i+:8] = rate > 255 ? 8'd255 : rate < 16 ? 8'd16 : rate[7:0];
    end
  endfunction

  localparam [255:0] RATES = rates(K);

  // A simulator makes a table of this, where it would shift all of RATES for an index.
  always @* begin : block2
    integer line;
    rate_o = RATES[7:0];
    for (line = 1; line < 32; line = line + 1) if (line_i == int5(line)) rate_o = RATES[8*line+:8];
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [4:0] int5(input signed [4:0] operand); int5 = operand; endfunction
endmodule

`default_nettype wire
