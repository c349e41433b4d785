// The flicker filter for one component, and interpolation between two of its lines (datasheet, "Anti-flicker
// filtering"). Model: chips/ait1168/store.rs.
// Latency: one clock, with no register on the output. It needs no reset, as `enable_i` is low in one.
`default_nettype none

module ait1168_vertical #(
    parameter logic SIGNED = 1'b0
) (
    input  wire logic       clk_i,
    input  wire logic       enable_i,
    input  wire logic [1:0] filter_i,                // an ait1168_pkg::filter_e
    input  wire logic [3:0] fraction_i,              // the newer line's share, U0.4
    input  wire logic [7:0] pixel_i, a_i, b_i, c_i,  // from four lines, newest first
    output      logic [7:0] mixed_o
);
  logic [9:0] new_q, old_q;  // quarters of an input step

  function automatic logic [9:0] widen(input logic [7:0] x);
    widen = {{2{SIGNED && x[7]}}, x};
  endfunction

  // Each filter is twice the middle line and two more terms.
  function automatic logic [9:0] kernel(input logic [1:0] filter, input logic [7:0] p, q, r);
    kernel = (widen(q) << 1) + widen(filter[1] ? q : filter[0] ? r : p) + widen(filter[1] ? q : r);
  endfunction

  logic signed [10:0] step;

  assign step = {SIGNED && new_q[9], new_q} - {SIGNED && old_q[9], old_q};
  assign mixed_o = 8'(($signed(32'({old_q, 4'd0})) + step * $signed(32'(fraction_i)) + 32) >> 6);

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      new_q <= kernel(filter_i, pixel_i, a_i, b_i);
      old_q <= kernel(filter_i, a_i, b_i, c_i);
    end else begin
      new_q <= '0;
      old_q <= '0;
    end
  end
endmodule

`default_nettype wire
