// A pulse with raised-cosine edges that pass 50% on the two clocks that name them, whatever their rate
// (docs/arithmetic/vt162x.md, `shape`).
// Latency: three clocks. It has no reset: the output is known three clocks after the inputs are.
`default_nettype none

module tv_pulse_shape (
    input  wire logic               clk_i,
    input  wire logic signed [13:0] t_i,      // clocks; the differences from the next two must fit as well
    input  wire logic signed [13:0] from_i,
    input  wire logic signed [13:0] to_i,     // no pulse unless it is after from_i
    input  wire logic        [ 8:0] rate_i,   // 511ths of an edge per clock
    output      logic        [ 7:0] level_o   // U1.7, 0 to 128
);
  // An edge is cut off 16 clocks from its middle.
  logic signed [13:0] since, remaining, depth;
  logic signed [14:0] along;
  logic signed [4:0] depth_q;
  logic flat_q, inside_q;
  logic [6:0] index_q;

  assign since = t_i - from_i;
  assign remaining = to_i - t_i;
  assign depth = since < remaining ? since : remaining;
  assign along = 15'sd256 + $signed(15'(rate_i)) * 15'(depth_q);

  always_ff @(posedge clk_i) begin
    depth_q  <= depth[4:0];
    flat_q   <= to_i <= from_i || depth > 14'sd15 || depth < -14'sd15;
    inside_q <= to_i > from_i && !depth[13];
    if (flat_q) index_q <= {7{inside_q}};
    else index_q <= along[14:9] == '0 ? 7'(along >> 2) : {7{!along[14]}};
  end

  tv_edge_table u_table (.clk_i, .index_i(index_q), .level_o);
endmodule

`default_nettype wire
