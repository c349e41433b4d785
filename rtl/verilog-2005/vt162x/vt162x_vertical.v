// The vertical scaler, the flicker filters and chroma's return to every column (docs/arithmetic/vt162x.md, "Picture").
// Every register moves only on an advance, so the horizontal scaler draws columns at its own pace.
// Latency: eight advances from `pairs_i`. After the line's advance k, `column_o` holds column k - 14.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_vertical.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_vertical (
    input  wire        clk_i,
    input  wire        settle_i,
    input  wire        advance_i,
    input  wire [14:0] centre_i,     // 2048ths of a slot
    // Settings
    input  wire [12:0] vstep_i,
    input  wire        nearest_i,    // a test: do not interpolate
    input  wire [ 1:0] fy_i,
    input  wire [ 1:0] fc_i,
    input  wire [ 1:0] detect_i,
    input  wire [ 7:0] threshold_i,
    // The ring
    output reg  [11:0] slots_o,
    input  wire        odd_i,        // the column that goes out on this advance is odd
    input  wire [95:0] pairs_i,
    output reg  [32:0] column_o      // luma, Cb and Cr, each s11 in quarters of an input step
);
  // ---- Three rows, each between two lines. They keep the offsets of the stored bytes, times four.

  function automatic [9:0] row(input [7:0] earlier, input [7:0] later, input [4:0] f);
    row = uint10((uint13({earlier, 5'd4}) + uint13(f) * (uint13(later) - uint13(earlier))) >> 3);
  endfunction

  wire [8:0] above, below;  // a slot and 32nds of one
  reg [14:0] fractions_q;
  reg [29:0] lumas_q, chromas_q;

  assign above = uint9((centre_i - uint15(vstep_i)) >> 6);
  assign below = uint9((centre_i + uint15(vstep_i)) >> 6);

  always @(posedge clk_i) begin : block1
    integer k;
    if (advance_i) begin
      for (k = 0; k < 3; k = k + 1) begin
        lumas_q[10*k+:10]   <= row(pairs_i[32*k+8+:8], pairs_i[32*k+24+:8], fractions_q[5*k+:5]);
        chromas_q[10*k+:10] <= row(pairs_i[32*k+:8], pairs_i[32*k+16+:8], fractions_q[5*k+:5]);
      end
    end
    if (settle_i) begin
      slots_o     <= {below[8:5], centre_i[14:11], above[8:5]};
      fractions_q <= nearest_i ? 15'd0 : {below[4:0], centre_i[10:6], above[4:0]};
    end
  end

  // ---- Flicker filters

  function automatic [10:0] flicker(input [1:0] select, input [29:0] rows, input integer black);
    integer b, sum;
    begin
      b = uint32(rows[19:10]) - black;
      sum = uint32(rows[9:0]) + uint32(rows[19:10]) + uint32(rows[29:20]) - 3 * black;
      flicker = int11(select[1] ? (sum + b + 2) >>> 2 : select[0] ? (341 * sum + 512) >>> 10 : b);
    end
  endfunction

  function automatic differ(input [9:0] a, input [9:0] b, input [7:0] threshold);
    differ = (a < b ? b - a : a - b) > {threshold, 2'b00};
  endfunction

  function automatic [10:0] mean(input signed [10:0] a, input signed [10:0] b);
    mean = int11((int12(a) + int12(b) + 12'sd1) >> 1);
  endfunction

  // Word k of each is column i + 5 - k, where column i is the next to go out.
  reg [65:0] filtered_q;
  reg [59:0] plain_q;
  reg [76:0] chroma_q;
  reg [10:0] edges_q;
  wire [10:0] near;
  wire long_edge;

  assign near = edges_q & (detect_i == 2'd1 ? 11'h1fc : detect_i == 2'd2 ? 11'h3fe : 11'h7ff);
  assign long_edge = detect_i == 2'd0 || int4(count_ones11(near)) > uint4(detect_i) + 4'd2;

  always @(posedge clk_i) begin
    if (advance_i) begin
      column_o[32:22] <= long_edge ? filtered_q[55+:11] : uint11(plain_q[50+:10]) - 11'd64;
      if (odd_i) column_o[21:0] <= {mean(chroma_q[66+:11], chroma_q[44+:11]), mean(chroma_q[55+:11], chroma_q[33+:11])};
      else column_o[21:0] <= chroma_q[44+:22];

      filtered_q <= {filtered_q[54:0], flicker(fy_i, lumas_q, 64)};
      plain_q <= {plain_q[49:0], lumas_q[19:10]};
      chroma_q <= {chroma_q[65:0], flicker(fc_i, chromas_q, 512)};
      edges_q <= {edges_q[9:0], differ(lumas_q[9:0], lumas_q[19:10], threshold_i)
                                || differ(lumas_q[29:20], lumas_q[19:10], threshold_i)};
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function integer count_ones11(input [10:0] operand);
    integer k;
    begin
      count_ones11 = 0;
      for (k = 0; k <= 10; k = k + 1) count_ones11 = count_ones11 + operand[k];
    end
  endfunction
  function signed [10:0] int11(input signed [10:0] operand); int11 = operand; endfunction
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [3:0] int4(input signed [3:0] operand); int4 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
