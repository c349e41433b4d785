// One row of the vertical scaler: a line, leaning towards the two beside it (docs/arithmetic/vt162x.md, "Picture").
// Latency: one advance.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_row.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_row #(
    parameter [0:0] SHARED = 1'b0  // chroma borrows luma's two multipliers, so no advance may follow another at once
) (
    input  wire        clk_i,
    input  wire        advance_i,
    input  wire [ 4:0] earlier_i,  // the weights of the lines before and after, in 32nds
    input  wire [ 4:0] later_i,
    input  wire [47:0] words_i,    // as the ring gives them
    output reg  [ 9:0] luma_o,     // four times the stored bytes
    output reg  [ 9:0] chroma_o
);
  function automatic [9:0] lean(input [7:0] l, input [7:0] m, input [7:0] r,
                                      input [4:0] earlier, input [4:0] later);
    lean = uint10((uint13({m, 5'd4}) + uint13(earlier) * (uint13(l) - uint13(m)) + uint13(later) * (uint13(r) - uint13(m))) >> 3);
  endfunction

  generate if (SHARED) begin : g_shared
    reg [9:0] waiting_q;

    always @(posedge clk_i) begin : turns
      reg [9:0] row;
      row = lean(advance_i ? words_i[15:8] : words_i[7:0], advance_i ? words_i[31:24] : words_i[23:16],
                 advance_i ? words_i[47:40] : words_i[39:32], earlier_i, later_i);
      if (advance_i) begin
        luma_o   <= row;
        chroma_o <= waiting_q;
      end
      waiting_q <= row;
    end
  end else begin : g_apart
    always @(posedge clk_i) begin
      if (advance_i) luma_o <= lean(words_i[15:8], words_i[31:24], words_i[47:40], earlier_i, later_i);
    end

    always @(posedge clk_i) begin
      if (advance_i) chroma_o <= lean(words_i[7:0], words_i[23:16], words_i[39:32], earlier_i, later_i);
    end
  end endgenerate

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
endmodule

`default_nettype wire
