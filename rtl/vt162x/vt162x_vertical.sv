// The vertical scaler, the flicker filters and chroma's return to every column (docs/arithmetic/vt162x.md, "Picture").
// Every register moves only on an advance, so the horizontal scaler draws columns at its own pace.
// Latency: eight advances from `pairs_i`. After the line's advance k, `column_o` holds column k - 14.
`default_nettype none

module vt162x_vertical (
    input  wire logic        clk_i,
    input  wire logic        settle_i,
    input  wire logic        advance_i,
    input  wire logic [14:0] centre_i,     // 2048ths of a slot
    // Settings
    input  wire logic [12:0] vstep_i,
    input  wire logic        nearest_i,    // a test: do not interpolate
    input  wire logic [ 1:0] fy_i,
    input  wire logic [ 1:0] fc_i,
    input  wire logic [ 1:0] detect_i,
    input  wire logic [ 7:0] threshold_i,
    // The ring
    output      logic [11:0] slots_o,
    input  wire logic        odd_i,        // the column that goes out on this advance is odd
    input  wire logic [95:0] pairs_i,
    output      logic [32:0] column_o      // luma, Cb and Cr, each s11 in quarters of an input step
);
  // ---- Three rows, each between two lines. They keep the offsets of the stored bytes, times four.

  function automatic logic [9:0] row(input logic [7:0] earlier, input logic [7:0] later, input logic [4:0] f);
    row = 10'((13'({earlier, 5'd4}) + 13'(f) * (13'(later) - 13'(earlier))) >> 3);
  endfunction

  logic [8:0] above, below;  // a slot and 32nds of one
  logic [14:0] fractions_q;
  logic [29:0] lumas_q, chromas_q;

  assign above = 9'((centre_i - 15'(vstep_i)) >> 6);
  assign below = 9'((centre_i + 15'(vstep_i)) >> 6);

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      for (int k = 0; k < 3; k++) begin
        lumas_q[10*k+:10]   <= row(pairs_i[32*k+8+:8], pairs_i[32*k+24+:8], fractions_q[5*k+:5]);
        chromas_q[10*k+:10] <= row(pairs_i[32*k+:8], pairs_i[32*k+16+:8], fractions_q[5*k+:5]);
      end
    end
    if (settle_i) begin
      slots_o     <= {below[8:5], centre_i[14:11], above[8:5]};
      fractions_q <= nearest_i ? '0 : {below[4:0], centre_i[10:6], above[4:0]};
    end
  end

  // ---- Flicker filters

  function automatic logic [10:0] flicker(input logic [1:0] select, input logic [29:0] rows, input int black);
    int b, sum;
    b = 32'(rows[19:10]) - black;
    sum = 32'(rows[9:0]) + 32'(rows[19:10]) + 32'(rows[29:20]) - 3 * black;
    flicker = 11'(select[1] ? (sum + b + 2) >>> 2 : select[0] ? (341 * sum + 512) >>> 10 : b);
  endfunction

  function automatic logic differ(input logic [9:0] a, input logic [9:0] b, input logic [7:0] threshold);
    differ = (a < b ? b - a : a - b) > {threshold, 2'b00};
  endfunction

  function automatic logic [10:0] mean(input logic signed [10:0] a, input logic signed [10:0] b);
    mean = 11'((12'(a) + 12'(b) + 12'sd1) >> 1);
  endfunction

  // Word k of each is column i + 5 - k, where column i is the next to go out.
  logic [65:0] filtered_q;
  logic [59:0] plain_q;
  logic [76:0] chroma_q;
  logic [10:0] edges_q, near;
  logic long_edge;

  assign near = edges_q & (detect_i == 2'd1 ? 11'h1fc : detect_i == 2'd2 ? 11'h3fe : 11'h7ff);
  assign long_edge = detect_i == '0 || 4'($countones(near)) > 4'(detect_i) + 4'd2;

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      column_o[32:22] <= long_edge ? filtered_q[55+:11] : 11'(plain_q[50+:10]) - 11'd64;
      if (odd_i) column_o[21:0] <= {mean(chroma_q[66+:11], chroma_q[44+:11]), mean(chroma_q[55+:11], chroma_q[33+:11])};
      else column_o[21:0] <= chroma_q[44+:22];

      filtered_q <= {filtered_q[54:0], flicker(fy_i, lumas_q, 64)};
      plain_q <= {plain_q[49:0], lumas_q[19:10]};
      chroma_q <= {chroma_q[65:0], flicker(fc_i, chromas_q, 512)};
      edges_q <= {edges_q[9:0], differ(lumas_q[9:0], lumas_q[19:10], threshold_i)
                                || differ(lumas_q[29:20], lumas_q[19:10], threshold_i)};
    end
  end
endmodule

`default_nettype wire
