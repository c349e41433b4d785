// Coring, blur, aperture correction, text enhancement and the underflow check (docs/arithmetic/vt162x.md, "Storing a
// line"). A line keeps the settings that its tick found, and a tick abandons what is left of the line before.
// Latency: two clocks. It has no reset, as the slot that it fills before the first tick has no length.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_enhance.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_enhance #(
    parameter [0:0] TEXT = 1'b1  // it has text enhancement
) (
    input  wire                 clk_i,
    input  wire                 tick_i,
    input  wire [45:0] /* enhance_t */ settings_i,
    // A pixel, with the luma of its neighbours
    input  wire                 valid_i,
    input  wire [ 7:0]          left_i,
    input  wire [ 7:0]          right_i,
    input  wire [ 7:0]          y_i,
    input  wire [ 7:0]          c_i,
    // To the ring
    output reg                  write_o,
    output reg  [ 9:0]          column_o,
    output reg  [15:0]          word_o      // luma, then chroma
);
  // ---- From vt162x/vt162x_pkg.sv

  // enhance_t: the lowest bit of each field
  localparam ENHANCE_APR_HI = 38;
  localparam ENHANCE_APR_LO = 30;
  localparam ENHANCE_APR_INV = 29;
  localparam ENHANCE_APR_DLT = 22;
  localparam ENHANCE_BLUR = 21;
  localparam ENHANCE_UF_CHK = 20;
  localparam ENHANCE_CORING = 13;  // COR_TH, or 0 without COR_EN
  localparam ENHANCE_APERTURE = 8;  // IN_APR_DLT >> 3
  localparam ENHANCE_IN_APR_TH = 0;

  // ---- This module's own

  reg [45:0] /* enhance_t */ line_q;
  reg valid_q;
  wire bright, dark;

  assign bright = y_i > line_q[ENHANCE_APR_HI+:8] && (y_i > left_i || y_i > right_i);
  assign dark = y_i < line_q[ENHANCE_APR_LO+:8] && (y_i < left_i || y_i < right_i);

  // The first clock makes every comparison, and the second the sum. `d` is twice the pixel less its neighbours, and
  // has 512 added so that it is never negative.
  reg cored_q;
  reg [7:0] c_q;
  reg signed [9:1] d_q;  // without the 512
  reg [10:0] sharp_q, text_q;  // two's complement

  always @(posedge clk_i) begin : stages
    reg [9:0] d;
    reg [11:0] softened;  // a quarter of d or an eighth, in halves
    reg [10:0] luma, text;
    softened = cored_q ? int12(d_q) : line_q[ENHANCE_BLUR] ? int12(d_q) >>> 1 : 12'sd0;
    luma = text_q - softened[11:1] - uint11(softened[0]) + sharp_q;
    word_o[15:8] <= luma[10] || line_q[ENHANCE_UF_CHK] && luma[9:4] == 1'b0 ? {3'd0, line_q[ENHANCE_UF_CHK], 4'd0}
        : luma[7:0] | {8{luma[9:8] != 1'b0}};
    word_o[7:0] <= line_q[ENHANCE_UF_CHK] && c_q[7:4] == 1'b0 ? 8'd16 : c_q;

    if (valid_i) begin
      d = {1'b1, y_i, 1'b0} - uint10(left_i) - uint10(right_i);
      d_q     <= {!d[9], d[8:1]};
      cored_q <= d < {1'b1, line_q[ENHANCE_CORING+:7], 2'b00} && d > 10'd512 - uint10({line_q[ENHANCE_CORING+:7], 2'b00});
      sharp_q <= d > {2'b10, line_q[ENHANCE_IN_APR_TH+:8]} ? uint11(line_q[ENHANCE_APERTURE+:5])
          : d < 10'd512 - uint10(line_q[ENHANCE_IN_APR_TH+:8]) ? -(uint11(line_q[ENHANCE_APERTURE+:5])) : 1'b0;
      text = !bright && !dark ? uint11(y_i)
          : bright != line_q[ENHANCE_APR_INV] ? uint11(y_i) + uint11(line_q[ENHANCE_APR_DLT+:7]) : uint11(y_i) - uint11(line_q[ENHANCE_APR_DLT+:7]);
      text_q  <= TEXT ? text : uint11(y_i);
      c_q     <= c_i;
    end

    column_o <= tick_i ? 1'b0 : column_o + uint10(write_o);
    write_o  <= valid_q && !tick_i;
    valid_q  <= valid_i && !tick_i;
    if (tick_i) line_q <= settings_i;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
endmodule

`default_nettype wire
