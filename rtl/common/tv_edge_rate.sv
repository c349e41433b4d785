// The edge shaper's rate that gives a rise time, from the length of the line. Model: blocks/edge.rs.
// Latency: none.
`default_nettype none

module tv_edge_rate #(
    parameter int NANOSECONDS = 140  // from 10% to 90%: 140 (FAST), 235 (MEDIUM) or 300 (SLOW)
) (
    input  wire logic [4:0] line_i,  // clocks in a line, in 128s, rounded down
    output      logic [7:0] rate_o   // 16 to 255
);
  localparam int K = NANOSECONDS == 140 ? 137100 : NANOSECONDS == 235 ? 82250 : 64200;

  // Byte i is round(k / (128 i + 64)), within the range of a rate.
  function automatic logic [255:0] rates(input int k);
    int i, rate;
    for (i = 0; i < 32; i = i + 1) begin
      rate = (k + 64 * i + 32) / (128 * i + 64);
      rates[8*i+:8] = rate > 255 ? 8'd255 : rate < 16 ? 8'd16 : rate[7:0];
    end
  endfunction

  localparam logic [255:0] RATES = rates(K);

  // A simulator makes a table of this, where it would shift all of RATES for an index.
  always_comb begin
    rate_o = RATES[7:0];
    for (int line = 1; line < 32; line++) if (line_i == 5'(line)) rate_o = RATES[8*line+:8];
  end
endmodule

`default_nettype wire
