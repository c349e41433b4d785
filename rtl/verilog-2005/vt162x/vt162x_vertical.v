// The vertical scaler, the flicker filters and chroma's return to every column (docs/arithmetic/vt162x.md, "Picture").
// The columns move only on an advance, so the horizontal scaler draws them at its own pace.
// Latency: eight advances from the ring's words. After the line's advance k, `column_o` holds column k - 14.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_vertical.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_vertical #(
    parameter [0:0] ADAPTIVE       = 1'b1,  // luma's flicker filter can keep to long edges
    parameter [0:0] CHROMA_FLICKER = 1'b0   // chroma has one too, whose three rows share luma's multipliers
) (
    input  wire                  clk_i,
    input  wire [11:0]           h_i,
    input  wire                  advance_i,
    input  wire [14:0]           centre_i,    // 2048ths of a slot
    // Settings
    input  wire [12:0]           vstep_i,
    input  wire [19:0] /* vertical_t */ settings_i,
    // The ring
    output wire [ 3:0]           nearest_o,
    input  wire                  odd_i,       // the column that goes out on this advance is odd
    input  wire [47:0]           above_i,
    input  wire [47:0]           middle_i,
    input  wire [47:0]           below_i,
    output reg  [29:0] /* column_t */ column_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // FY and FC, by the weights of three rows. 3 acts as 2 does.
  // flicker_e: its values
  localparam [1:0] FLICKER_010 = 2'd0;
  localparam [1:0] FLICKER_111 = 2'd1;
  localparam [1:0] FLICKER_121 = 2'd2;

  // vertical_t: the lowest bit of each field
  localparam VERTICAL_SHARE = 15;
  localparam VERTICAL_NEAREST = 14;  // a test: do not average
  localparam VERTICAL_THRESHOLD = 6;
  localparam VERTICAL_DETECT = 4;
  localparam VERTICAL_FC = 2;  // a flicker_e
  localparam VERTICAL_FY = 0;  // likewise: the arithmetic's `kind`

  // A column on its way through the scalers, in quarters of an input step. It keeps the offsets of the stored bytes.
  // column_t: the lowest bit of each field
  localparam COLUMN_CB = 10;
  localparam [9:0] LUMA_BLACK = 10'd64;
  localparam [9:0] CHROMA_BLACK = 10'd512;

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic [21:0] by_adders(input [21:0] x, input [7:0] k);
    integer i;
    begin
      by_adders = 22'd0;
      for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
    end
  endfunction

  // The weights of the samples before and after the nearest one, in 32nds, for a share g and a place f in that sample.
  function automatic [9:0] weights(input [4:0] g, input [4:0] f);
    reg [21:0] product;
    reg [5:0] u, earlier, later;
    begin
      product = by_adders(uint22(f), uint8(g));
      u = uint6((product + 22'd8) >> 4);
      earlier = 6'd16 - u;
      later = 6'd16 + u - {g, 1'b0};
      weights = {earlier[5] ? 5'd0 : earlier[4:0], later[5] ? 5'd0 : later[4:0]};
    end
  endfunction

  // ---- This module's own

  // ---- Three rows. Each has four clocks, from h = 4, in which the ring finds its lines and it gets its weights.

  reg [14:0] place_q;  // half a slot on, so that the top bits are the nearest slot
  reg [29:0] weights_q;  // a pair for each row; the one above is lowest

  assign nearest_o = place_q[14:11];

  always @(posedge clk_i) begin
    if (h_i == 12'd3) begin
      place_q <= centre_i + 15'd1024 - uint15(vstep_i);
    end else if (h_i[11:4] == 1'b0 && h_i[1:0] == 2'd3) begin
      place_q   <= place_q + uint15(vstep_i);
      weights_q <= {settings_i[VERTICAL_NEAREST] ? 10'd0 : weights(settings_i[VERTICAL_SHARE+:5], place_q[10:6]),
                    weights_q[29:10]};
`ifdef TV_ASSERTIONS
      if (h_i != 12'd7) begin
        begin : the_nearest_line_has_half_the_weight
          if (!(uint6(weights_q[29:25]) + uint6(weights_q[24:20]) <= 6'd16)) begin $display("assertion %m fails"); $stop; end
        end
      end
`endif
    end
`ifdef TV_ASSERTIONS
    if (CHROMA_FLICKER && advance_i && h_i != 1'b0) begin : chroma_has_the_even_clocks
      if (!(h_i[0])) begin $display("assertion %m fails"); $stop; end
    end
`endif
  end

  wire [9:0] ya, yb, yc, ca, cb, cc;

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_above (
      .clk_i(clk_i), .advance_i(advance_i), .earlier_i(weights_q[9:5]), .later_i(weights_q[4:0]), .words_i(above_i),
      .luma_o(ya), .chroma_o(ca)
  );

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_middle (
      .clk_i(clk_i), .advance_i(advance_i), .earlier_i(weights_q[19:15]), .later_i(weights_q[14:10]),
      .words_i(middle_i),
      .luma_o(yb), .chroma_o(cb)
  );

  vt162x_row #(.SHARED(CHROMA_FLICKER)) u_below (
      .clk_i(clk_i), .advance_i(advance_i), .earlier_i(weights_q[29:25]), .later_i(weights_q[24:20]), .words_i(below_i),
      .luma_o(yc), .chroma_o(cc)
  );

  // ---- Flicker filters. 341 is 68 x 5 + 1. Three times that is one short of 1024, so one more `black` keeps
  // the rows' offset.

  function automatic [9:0] flicker(input [1:0] kind, input [9:0] a, input [9:0] b,
                                         input [9:0] c, input [9:0] black);
    reg [11:0] sum;
    begin
      sum = uint12(a) + uint12(b) + uint12(c);
      case (kind)
        FLICKER_010: flicker = b;
        FLICKER_111: flicker = uint10((20'd68 * (20'd5 * uint20(sum)) + uint20(sum) + (20'd512 + uint20(black))) >> 10);
        default: flicker = uint10((sum + uint12(b) + 12'd2) >> 2);
      endcase
    end
  endfunction

  function automatic differ(input [9:0] a, input [9:0] b, input [7:0] threshold);
    differ = (a < b ? b - a : a - b) > {threshold, 2'b00};
  endfunction

  function automatic [9:0] mean(input [9:0] a, input [9:0] b);
    mean = uint10((uint11(a) + uint11(b) + 11'd1) >> 1);
  endfunction

  // Word k of each is column i + 5 - k, where column i is the next to go out.
  reg [59:0] filtered_q, plain_q, chroma_q;
  reg [10:0] edges_q;
  wire [10:0] near;
  wire adapting;

  assign adapting = ADAPTIVE && settings_i[VERTICAL_DETECT+:2] != 1'b0;
  assign near = edges_q & (settings_i[VERTICAL_DETECT+:2] == 2'd1 ? 11'h1fc : settings_i[VERTICAL_DETECT+:2] == 2'd2 ? 11'h3fe : 11'h7ff);

  always @(posedge clk_i) begin
    if (advance_i) begin
      // On an odd column, Cb's earlier sample is the one that is going out.
      column_o <= {adapting && int4(count_ones11(near)) <= uint4(settings_i[VERTICAL_DETECT+:2]) + 4'd2 ? plain_q[59:50]
                       : filtered_q[59:50],
                   odd_i ? {mean(column_o[COLUMN_CB+:10], chroma_q[49:40]), mean(chroma_q[59:50], chroma_q[39:30])}
                       : chroma_q[59:40]};

      filtered_q <= {filtered_q[49:0], flicker(settings_i[VERTICAL_FY+:2], ya, yb, yc, LUMA_BLACK)};
      chroma_q <= {chroma_q[49:0], CHROMA_FLICKER ? flicker(settings_i[VERTICAL_FC+:2], ca, cb, cc, CHROMA_BLACK) : cb};
      if (adapting) begin
        plain_q <= {plain_q[49:0], yb};
        edges_q <= {edges_q[9:0], differ(ya, yb, settings_i[VERTICAL_THRESHOLD+:8]) || differ(yc, yb, settings_i[VERTICAL_THRESHOLD+:8])};
      end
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
  function signed [3:0] int4(input signed [3:0] operand); int4 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [19:0] uint20(input [19:0] operand); uint20 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
