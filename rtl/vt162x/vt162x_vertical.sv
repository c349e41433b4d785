// The vertical scaler, the flicker filters and chroma's return to every column (docs/arithmetic/vt162x.md, "Picture").
// The columns move only on an advance, so the horizontal scaler draws them at its own pace.
// Latency: eight advances from the ring's words. After the line's advance k, `column_o` holds column k - 14.
`default_nettype none

module vt162x_vertical #(
    parameter logic ADAPTIVE       = 1'b1,  // luma's flicker filter can keep to long edges
    parameter logic CHROMA_FLICKER = 1'b0   // chroma has one too, whose three rows share luma's multipliers
) (
    input  wire logic                  clk_i,
    input  wire logic [11:0]           h_i,
    input  wire logic                  advance_i,
    input  wire logic [14:0]           centre_i,    // 2048ths of a slot
    // Settings
    input  wire logic [12:0]           vstep_i,
    input  wire vt162x_pkg::vertical_t settings_i,
    // The ring
    output      logic [ 3:0]           nearest_o,
    input  wire logic                  odd_i,       // the column that goes out on this advance is odd
    input  wire logic [47:0]           above_i,
    input  wire logic [47:0]           middle_i,
    input  wire logic [47:0]           below_i,
    output      vt162x_pkg::column_t   column_o
);
  // ---- Three rows. Each has four clocks, from h = 4, in which the ring finds its lines and it gets its weights.

  logic [14:0] place_q;  // half a slot on, so that the top bits are the nearest slot
  logic [29:0] weights_q;  // a pair for each row; the one above is lowest

  assign nearest_o = place_q[14:11];

  always_ff @(posedge clk_i) begin
    if (h_i == 12'd3) begin
      place_q <= centre_i + 15'd1024 - 15'(vstep_i);
    end else if (h_i[11:4] == '0 && h_i[1:0] == 2'd3) begin
      place_q   <= place_q + 15'(vstep_i);
      weights_q <= {settings_i.nearest ? 10'd0 : vt162x_pkg::weights(settings_i.share, place_q[10:6]),
                    weights_q[29:10]};
`ifdef TV_ASSERTIONS
      if (h_i != 12'd7) begin
        the_nearest_line_has_half_the_weight : assert (6'(weights_q[29:25]) + 6'(weights_q[24:20]) <= 6'd16);
      end
`endif
    end
`ifdef TV_ASSERTIONS
    if (CHROMA_FLICKER && advance_i && h_i != '0) chroma_has_the_even_clocks : assert (h_i[0]);
`endif
  end

  logic [9:0] ya, yb, yc, ca, cb, cc;

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_above (
      .clk_i, .advance_i, .earlier_i(weights_q[9:5]), .later_i(weights_q[4:0]), .words_i(above_i),
      .luma_o(ya), .chroma_o(ca)
  );

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_middle (
      .clk_i, .advance_i, .earlier_i(weights_q[19:15]), .later_i(weights_q[14:10]), .words_i(middle_i),
      .luma_o(yb), .chroma_o(cb)
  );

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_below (
      .clk_i, .advance_i, .earlier_i(weights_q[29:25]), .later_i(weights_q[24:20]), .words_i(below_i),
      .luma_o(yc), .chroma_o(cc)
  );

  // ---- Flicker filters. 341 is 68 x 5 + 1. Three times that is one short of 1024, so one more `black` keeps
  // the rows' offset.

  function automatic logic [9:0] flicker(input logic [1:0] kind, input logic [9:0] a, input logic [9:0] b,
                                         input logic [9:0] c, input logic [9:0] black);
    logic [11:0] sum;
    sum = 12'(a) + 12'(b) + 12'(c);
    case (kind)
      vt162x_pkg::FLICKER_010: flicker = b;
      vt162x_pkg::FLICKER_111: flicker = 10'((20'd68 * (20'd5 * 20'(sum)) + 20'(sum) + (20'd512 + 20'(black))) >> 10);
      default: flicker = 10'((sum + 12'(b) + 12'd2) >> 2);
    endcase
  endfunction

  function automatic logic differ(input logic [9:0] a, input logic [9:0] b, input logic [7:0] threshold);
    differ = (a < b ? b - a : a - b) > {threshold, 2'b00};
  endfunction

  function automatic logic [9:0] mean(input logic [9:0] a, input logic [9:0] b);
    mean = 10'((11'(a) + 11'(b) + 11'd1) >> 1);
  endfunction

  // Word k of each is column i + 5 - k, where column i is the next to go out.
  logic [59:0] filtered_q, plain_q, chroma_q;
  logic [10:0] edges_q, near;
  logic adapting;

  assign adapting = ADAPTIVE && settings_i.detect != '0;
  assign near = edges_q & (settings_i.detect == 2'd1 ? 11'h1fc : settings_i.detect == 2'd2 ? 11'h3fe : 11'h7ff);

  always_ff @(posedge clk_i) begin
    if (advance_i) begin
      // On an odd column, Cb's earlier sample is the one that is going out.
      column_o <= {adapting && 4'($countones(near)) <= 4'(settings_i.detect) + 4'd2 ? plain_q[59:50]
                       : filtered_q[59:50],
                   odd_i ? {mean(column_o.cb, chroma_q[49:40]), mean(chroma_q[59:50], chroma_q[39:30])}
                       : chroma_q[59:40]};

      filtered_q <= {filtered_q[49:0], flicker(settings_i.fy, ya, yb, yc, vt162x_pkg::LUMA_BLACK)};
      chroma_q <= {chroma_q[49:0], CHROMA_FLICKER ? flicker(settings_i.fc, ca, cb, cc, vt162x_pkg::CHROMA_BLACK) : cb};
      if (adapting) begin
        plain_q <= {plain_q[49:0], yb};
        edges_q <= {edges_q[9:0], differ(ya, yb, settings_i.threshold) || differ(yc, yb, settings_i.threshold)};
      end
    end
  end
endmodule

`default_nettype wire
