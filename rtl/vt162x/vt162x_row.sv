// One row of the vertical scaler: a line, leaning towards the two beside it (docs/arithmetic/vt162x.md, "Picture").
// Latency: one advance.
`default_nettype none

module vt162x_row #(
    parameter logic SHARED = 1'b0  // chroma borrows luma's two multipliers, so no advance may follow another at once
) (
    input  wire logic        clk_i,
    input  wire logic        advance_i,
    input  wire logic [ 4:0] earlier_i,  // the weights of the lines before and after, in 32nds
    input  wire logic [ 4:0] later_i,
    input  wire logic [47:0] words_i,    // as the ring gives them
    output      logic [ 9:0] luma_o,     // four times the stored bytes
    output      logic [ 9:0] chroma_o
);
  function automatic logic [9:0] lean(input logic [7:0] l, input logic [7:0] m, input logic [7:0] r,
                                      input logic [4:0] earlier, input logic [4:0] later);
    lean = 10'((13'({m, 5'd4}) + 13'(earlier) * (13'(l) - 13'(m)) + 13'(later) * (13'(r) - 13'(m))) >> 3);
  endfunction

  if (SHARED) begin : g_shared
    logic [9:0] waiting_q;

    always_ff @(posedge clk_i) begin : turns
      logic [9:0] row;
      row = lean(advance_i ? words_i[15:8] : words_i[7:0], advance_i ? words_i[31:24] : words_i[23:16],
                 advance_i ? words_i[47:40] : words_i[39:32], earlier_i, later_i);
      if (advance_i) begin
        luma_o   <= row;
        chroma_o <= waiting_q;
      end
      waiting_q <= row;
    end
  end else begin : g_apart
    always_ff @(posedge clk_i) begin
      if (advance_i) luma_o <= lean(words_i[15:8], words_i[31:24], words_i[47:40], earlier_i, later_i);
    end

    always_ff @(posedge clk_i) begin
      if (advance_i) chroma_o <= lean(words_i[7:0], words_i[23:16], words_i[39:32], earlier_i, later_i);
    end
  end
endmodule

`default_nettype wire
