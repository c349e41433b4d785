// Turns a gate into an envelope with raised-cosine edges. Model: blocks/edge.rs.
// Latency: both edges pass 50% 1 + 255.5 / rate clocks after the gate moves.
`default_nettype none

module tv_edge_shaper (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic       gate_i,
    input  wire logic [8:0] rate_i,  // 511ths of an edge per clock
    output      logic [7:0] level_o  // U1.7, 0 to 128
);
  logic [8:0] position_q;
  logic [7:0] level_q;

  assign level_o = level_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) position_q <= '0;
    else position_q <= tv_pkg::edge_step(position_q, gate_i, rate_i);
  end

  tv_edge_table u_table (.clk_i, .index_i(position_q[8:2]), .level_o(level_q));
endmodule

`default_nettype wire
