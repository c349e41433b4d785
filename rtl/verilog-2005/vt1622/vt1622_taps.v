// The VT1622's filters, designed to the bandwidths of datasheet tables 5 and 6 by the recipe in
// docs/arithmetic/vt162x.md.
// Latency: one clock with `load_i`.
// This is Verilog-2005, which tvcosim derives from vt1622/vt1622_taps.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1622_taps (
    input  wire        clk_i,
    input  wire        load_i,
    input  wire        pass_i,
    input  wire [ 2:0] ybw_i,
    input  wire [ 2:0] cbw_i,
    output reg  [80:0] luma_o,    // nine of s9; the outermost is highest
    output reg  [80:0] chroma_o,
    output reg  [ 7:0] sum_o      // of the luma filter's 17 taps
);
  function automatic [80:0] taps(input [8:0] a, b, c, d, e, f, g, h, centre);
    taps = {a, b, c, d, e, f, g, h, centre};
  endfunction

  localparam [80:0] PASS = taps(0, 0, 0, 0, 0, 0, 0, 0, 128);
  localparam [80:0] WIDE = taps(0, 0, 2, -3, 2, 6, -18, 30, 90);

  always @(posedge clk_i) begin
    if (load_i && pass_i) begin
      {sum_o, luma_o} <= {8'd128, PASS};
      chroma_o <= PASS;
    end else if (load_i) begin
      case (ybw_i)
        3'd0: {sum_o, luma_o} <= {8'd121, taps(0, -1, 1, 3, -2, -10, 2, 37, 61)};
        3'd1: {sum_o, luma_o} <= {8'd142, taps(0, 1, 2, 0, -7, -6, 12, 42, 54)};
        3'd2: {sum_o, luma_o} <= {8'd108, taps(0, 1, 0, -3, -4, 1, 14, 28, 34)};
        3'd3: {sum_o, luma_o} <= {8'd128, taps(0, -1, 1, 4, -9, -9, 28, 6, 88)};
        3'd4: {sum_o, luma_o} <= {8'd144, taps(0, 1, -1, -3, 7, -3, -16, 40, 94)};
        3'd5: {sum_o, luma_o} <= {8'd121, taps(0, -1, -1, 3, 2, -10, -3, 37, 67)};
        3'd6: {sum_o, luma_o} <= {8'd135, taps(-1, 0, 2, 2, -5, -9, 8, 41, 59)};
        default: {sum_o, luma_o} <= {8'd128, WIDE};
      endcase
      case (cbw_i)
        3'd0: chroma_o <= taps(0, 0, 1, 2, 5, 10, 15, 20, 22);
        3'd1: chroma_o <= taps(0, 1, 2, 4, 7, 10, 14, 17, 18);
        3'd2: chroma_o <= taps(2, 3, 4, 6, 8, 10, 12, 13, 12);
        default: chroma_o <= WIDE;
      endcase
    end
  end
endmodule

`default_nettype wire
