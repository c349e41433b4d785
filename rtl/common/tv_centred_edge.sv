// An edge shaper whose timing does not depend on its rate, for a chip whose clock varies. Model: blocks/edge.rs.
// Latency: both edges pass 50% 17 clocks after the gate moves.
`default_nettype none

module tv_centred_edge (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic       gate_i,
    input  wire logic [7:0] rate_i,  // 511ths of an edge per clock, 16 to 255
    output      logic [7:0] level_o  // U1.7, 0 to 128
);
  // The position travels for 32 clocks, and the edge is the 512 steps in the middle of that.
  logic [12:0] position_q;
  logic [13:0] top, up, down, along;  // `down` and `along` are two's complement
  logic [6:0] index;
  logic [7:0] level_q;

  assign top = 14'(rate_i) << 5;
  assign up = 14'(position_q) + 14'(rate_i);
  assign down = 14'(position_q) - 14'(rate_i);
  assign along = 14'(position_q) - (14'(rate_i) << 4) + 14'd256;
  assign index = along < 14'd512 ? along[8:2] : {7{!along[13]}};
  assign level_o = level_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) position_q <= '0;
    else if (gate_i) position_q <= 13'(up < top ? up : top);
    else position_q <= down[13] ? '0 : down[12:0];
  end

  tv_edge_table u_table (.clk_i, .index_i(index), .level_o(level_q));
endmodule

`default_nettype wire
