// A pulse with raised-cosine edges that pass 50% on the two clocks that name them, whatever their rate
// (docs/arithmetic/vt162x.md, `shape`).
// Latency: four clocks. It has no reset: the output is known four clocks after the inputs are.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_pulse.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_pulse #(
    parameter [13:0] LAG = 14'd4  // the output is that of t = h - LAG
) (
    input  wire               clk_i,
    input  wire        [11:0] h_i,
    input  wire signed [13:0] from_i,  // clocks; their differences from t must fit as well
    input  wire signed [13:0] to_i,    // no pulse unless it is after from_i
    input  wire        [ 8:0] rate_i,  // 511ths of an edge per clock
    output reg         [ 7:0] level_o  // U1.7, 0 to 128
);
  // ---- From vt162x/vt162x_pkg.sv

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic [21:0] by_adders(input [21:0] x, input [7:0] k);
    integer i;
    begin
      by_adders = 22'd0;
      for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
    end
  endfunction

  // ---- This module's own

  // An edge is cut off 16 clocks from its middle.
  // region_e: its values
  localparam [1:0] OUTSIDE = 2'd0;
  localparam [1:0] ON_EDGE = 2'd1;
  localparam [1:0] INSIDE = 2'd2;

  reg [1:0] /* region_e */ region_q;
  reg [4:0] depth_q;  // clocks from the middle of the nearer edge, inwards; two's complement
  reg [6:0] index_q;
  wire [7:0] level;

  always @(posedge clk_i) begin : stages
    reg [13:0] since, remaining;  // each with 15 added
    reg [13:0] along;
    level_o <= level;

    if (region_q == ON_EDGE) begin
      along = uint14(22'd256 + by_adders(uint22(rate_i), uint8(depth_q[3:0]))
          - (depth_q[4] ? uint22(rate_i) << 4 : 1'b0));
      index_q <= along[13:9] == 1'b0 ? uint7(along >> 2) : {7{!along[13]}};
    end else begin
      index_q <= {7{region_q == INSIDE}};
    end

    since = uint14(h_i) - from_i + (14'd19 - LAG);
    remaining = to_i - uint14(h_i) + (14'd11 + LAG);
    if (since[13] || remaining[13] || to_i <= from_i) begin
      region_q <= OUTSIDE;
    end else if (since > 14'd30 && remaining > 14'd30) begin
      region_q <= INSIDE;
    end else begin
      region_q <= ON_EDGE;
      depth_q  <= (since < remaining ? since[4:0] : remaining[4:0]) - 5'd15;
    end
  end

  tv_edge_table u_table (.clk_i(clk_i), .index_i(index_q), .level_o(level));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [6:0] uint7(input [6:0] operand); uint7 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
