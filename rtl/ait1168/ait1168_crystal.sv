// Counts the crystal's cycles. This is all the logic on that clock. Model: chips/ait1168/tracker.rs.
// Latency: one clock. `gray_o` comes straight from a register and changes one bit at a time, so it can cross.
`default_nettype none

module ait1168_crystal (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    output      logic [11:0] gray_o
);
  logic [11:0] count_d, count_q, gray_q;

  assign count_d = count_q + 12'd1;
  assign gray_o = gray_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_q <= '0;
      gray_q  <= '0;
    end else begin
      count_q <= count_d;
      gray_q  <= count_d ^ (count_d >> 1);
    end
  end
endmodule

`default_nettype wire
