// A pulse with raised-cosine edges that pass 50% on the two clocks that name them, whatever their rate
// (docs/arithmetic/vt162x.md, `shape`).
// Latency: four clocks. It has no reset: the output is known four clocks after the inputs are.
`default_nettype none

module vt162x_pulse #(
    parameter logic [13:0] LAG = 14'd4  // the output is that of t = h - LAG
) (
    input  wire logic               clk_i,
    input  wire logic        [11:0] h_i,
    input  wire logic signed [13:0] from_i,  // clocks; their differences from t must fit as well
    input  wire logic signed [13:0] to_i,    // no pulse unless it is after from_i
    input  wire logic        [ 8:0] rate_i,  // 511ths of an edge per clock
    output      logic        [ 7:0] level_o  // U1.7, 0 to 128
);
  // An edge is cut off 16 clocks from its middle.
  typedef enum logic [1:0] {
    OUTSIDE,
    ON_EDGE,
    INSIDE
  } region_e;

  region_e region_q;
  logic [4:0] depth_q;  // clocks from the middle of the nearer edge, inwards; two's complement
  logic [6:0] index_q;
  logic [7:0] level;

  always_ff @(posedge clk_i) begin : stages
    logic [13:0] since, remaining;  // each with 15 added
    logic [13:0] along;
    level_o <= level;

    if (region_q == ON_EDGE) begin
      along = 14'(22'd256 + vt162x_pkg::by_adders(22'(rate_i), 8'(depth_q[3:0]))
          - (depth_q[4] ? 22'(rate_i) << 4 : '0));
      index_q <= along[13:9] == '0 ? 7'(along >> 2) : {7{!along[13]}};
    end else begin
      index_q <= {7{region_q == INSIDE}};
    end

    since = 14'(h_i) - from_i + (14'd19 - LAG);
    remaining = to_i - 14'(h_i) + (14'd11 + LAG);
    if (since[13] || remaining[13] || to_i <= from_i) begin
      region_q <= OUTSIDE;
    end else if (since > 14'd30 && remaining > 14'd30) begin
      region_q <= INSIDE;
    end else begin
      region_q <= ON_EDGE;
      depth_q  <= (since < remaining ? since[4:0] : remaining[4:0]) - 5'd15;
    end
  end

  tv_edge_table u_table (.clk_i, .index_i(index_q), .level_o(level));
endmodule

`default_nettype wire
