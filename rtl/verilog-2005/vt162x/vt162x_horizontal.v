// The horizontal scaler, the colour bars and the test ramp (docs/arithmetic/vt162x.md, "Picture"). A pixel takes three
// clocks: its weights are found while h is even, then its columns are taken, and then they are mixed.
// Latency: pixel x is on the outputs for two clocks from h = 2 (left + x) - 17. Outside the picture they are 0.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_horizontal.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_horizontal #(
    parameter [0:0] SCALES = 1'b1  // otherwise a pixel is a column, and no advance follows another at once
) (
    input  wire                    clk_i,
    input  wire        [11:0]      h_i,
    input  wire [38:0] /* horizontal_t */ settings_i,
    // The vertical stage
    output reg                     advance_o,
    input  wire [29:0] /* column_t */ column_i,
    // A pixel, in quarters of an input step
    output reg  signed [10:0]      y_o,
    output reg  signed [10:0]      cb_o,
    output reg  signed [10:0]      cr_o,
    // For the probes: a pixel is being mixed, from this column and its neighbours
    output wire                    sample_o,
    output reg  [29:0] /* column_t */ here_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // horizontal_t: the lowest bit of each field
  localparam HORIZONTAL_WIDTH = 28;
  localparam HORIZONTAL_SHARE = 23;
  localparam HORIZONTAL_HSTEP = 12;  // 1024ths of a column
  localparam HORIZONTAL_BARS = 11;
  localparam HORIZONTAL_RAMP = 10;
  localparam HORIZONTAL_LEFT = 0;  // 48 or more

  // A column on its way through the scalers, in quarters of an input step. It keeps the offsets of the stored bytes.
  // column_t: the lowest bit of each field
  localparam COLUMN_Y = 20;
  localparam COLUMN_CB = 10;
  localparam COLUMN_CR = 0;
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

  // state_e: its values
  localparam [1:0] WAIT = 2'd0;
  localparam [1:0] LEAD = 2'd1;  // pixel 0 gets its weights
  localparam [1:0] RUN = 2'd2;  // pixel x is mixed, and the next gets its weights

  // floor(8 x / width), for x below the width
  function automatic [2:0] eighth(input [9:0] x, input [10:0] width);
    reg [10:0] rest;
    reg [11:0] less;
    integer k;
    begin
      rest = uint11(x);
      for (k = 2; k >= 0; k = k - 1) begin
        rest = rest << 1;
        less = uint12(rest) - uint12(width);
        eighth[k] = !less[11];
        if (!less[11]) rest = less[10:0];
      end
    end
  endfunction

  // 75% bars, four times BT.601's codes less black's
  function automatic [32:0] bar(input [2:0] number);
    case (number)
      3'd0: bar = {11'd656, 11'd0, 11'd0};
      3'd1: bar = {11'd584, -11'd336, 11'd56};
      3'd2: bar = {11'd460, 11'd112, -11'd336};
      3'd3: bar = {11'd384, -11'd224, -11'd280};
      3'd4: bar = {11'd272, 11'd224, 11'd280};
      3'd5: bar = {11'd196, -11'd112, 11'd336};
      3'd6: bar = {11'd76, 11'd336, -11'd56};
      default: bar = 0;
    endcase
  endfunction

  // A column that leans towards its neighbours by some 32nds of a step, less black
  function automatic [10:0] mix(input [9:0] nearest, input [15:0] lean, input [9:0] black);
    mix = uint11((uint16({nearest, 5'd16}) + (SCALES ? lean : 1'b0) - uint16({black, 5'd0})) >> 5);
  endfunction

  // ---- Which pixel is next, and where it lies among the columns

  reg [1:0] /* state_e */ state_q;
  reg again_q;
  reg [9:0] x_q, fraction_q;
  reg [4:0] place_q, earlier_q, later_q;

  always @(posedge clk_i) begin : control
    reg [11:0] moved;  // by up to two columns: one on the next clock and one on the clock after
    if (h_i[0]) begin
      advance_o <= SCALES && again_q;
    end else if (h_i == 1'b0 || state_q == WAIT) begin
      if (h_i == uint12({settings_i[HORIZONTAL_LEFT+:10], 1'b0}) - 12'd22) state_q <= LEAD;
      else state_q <= WAIT;
      // The first 15 advances of a line bring column 0 to here_q.
      advance_o  <= h_i >= 12'd16 && h_i < 12'd46;
      again_q    <= 1'b0;
      x_q        <= 0;
      fraction_q <= 10'd512;
`ifdef TV_ASSERTIONS
      if (h_i == 12'd44) begin : the_columns_are_ready_before_the_picture
        if (!(settings_i[HORIZONTAL_LEFT+:10] >= 10'd48)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end else begin
      if (state_q == RUN && uint11(x_q) + 11'd1 == settings_i[HORIZONTAL_WIDTH+:11]) state_q <= WAIT;
      else state_q <= RUN;
      x_q <= x_q + uint10(state_q == RUN);

      moved = uint12(fraction_q) + uint12(settings_i[HORIZONTAL_HSTEP+:11]);
      advance_o  <= !SCALES || moved[11:10] != 1'b0;
      again_q    <= moved[11];
      fraction_q <= moved[9:0];
      place_q    <= fraction_q[9:5];
      {earlier_q, later_q} <= weights(settings_i[HORIZONTAL_SHARE+:5], fraction_q[9:5]);
    end
  end

  // ---- The columns and their mix. Chroma never shrinks, so it leans only to one side.

  reg [29:0] /* column_t */ left_q, here_q;  // column_i is the next
  reg [2:0] bar_q;
  reg [15:0] y_left_q, y_right_q, cb_slope_q, cr_slope_q;  // differences, in two's complement

  assign sample_o = state_q == RUN;

  always @(posedge clk_i) begin
    if (h_i[0]) begin
      if (settings_i[HORIZONTAL_BARS]) bar_q <= eighth(x_q, settings_i[HORIZONTAL_WIDTH+:11]);
      here_o     <= here_q;
      y_left_q   <= uint16(left_q[COLUMN_Y+:10]) - uint16(here_q[COLUMN_Y+:10]);
      y_right_q  <= uint16(column_i[COLUMN_Y+:10]) - uint16(here_q[COLUMN_Y+:10]);
      cb_slope_q <= place_q[4] ? uint16(column_i[COLUMN_CB+:10]) - uint16(here_q[COLUMN_CB+:10]) : uint16(here_q[COLUMN_CB+:10]) - uint16(left_q[COLUMN_CB+:10]);
      cr_slope_q <= place_q[4] ? uint16(column_i[COLUMN_CR+:10]) - uint16(here_q[COLUMN_CR+:10]) : uint16(here_q[COLUMN_CR+:10]) - uint16(left_q[COLUMN_CR+:10]);
    end else if (state_q != RUN) begin
      {y_o, cb_o, cr_o} <= 0;
    end else if (settings_i[HORIZONTAL_BARS]) begin
      {y_o, cb_o, cr_o} <= bar(bar_q);
    end else if (settings_i[HORIZONTAL_RAMP]) begin
      {y_o, cb_o, cr_o} <= {uint11(x_q[8:0]), 22'd0};
    end else begin
      y_o  <= mix(here_o[COLUMN_Y+:10], uint16(earlier_q) * y_left_q + uint16(later_q) * y_right_q, LUMA_BLACK);
      cb_o <= mix(here_o[COLUMN_CB+:10], (uint16(place_q) - 16'd16) * cb_slope_q, CHROMA_BLACK);
      cr_o <= mix(here_o[COLUMN_CR+:10], (uint16(place_q) - 16'd16) * cr_slope_q, CHROMA_BLACK);
    end

    if (advance_o) begin
      left_q <= here_q;
      here_q <= column_i;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
