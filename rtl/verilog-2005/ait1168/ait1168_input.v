// BT.601's matrix at full range, then 4:2:2 (datasheet, "Converting from RGB to components").
// Model: chips/ait1168/input.rs.
// Latency: four clocks for luma.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_input.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_input (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [ 7:0] r_i, g_i, b_i,
    input  wire        odd_i,   // x is odd
    output wire [15:0] pixel_o  // luma, U8, above Cb or Cr, S8
);
  reg [7:0] r_q, g_q, b_q, luma_q, luma1_q;
  wire [7:0] luma_d;
  wire signed [8:0] red, blue;  // less green: the rows sum to 256, 0 and 0, so that saves three products
  wire signed [7:0] cb_d, cr_d, chroma;
  reg signed [7:0] cb_q, cb1_q, cb2_q, cr_q, cr1_q, cr2_q, cr3_q;
  reg [15:0] pixel_q;

  function automatic [7:0] smooth(input signed [7:0] first, centre, last);
    smooth = int8((int10(first) + (int10(centre) << 1) + int10(last) + 10'sd2) >> 2);
  endfunction

  assign red = uint9(r_q) - uint9(g_q);
  assign blue = uint9(b_q) - uint9(g_q);
  assign luma_d = g_q + int8((77 * red + 29 * blue + 128) >> 8);
  assign cb_d = int8((128 * blue - 43 * red + 127) >> 8);
  assign cr_d = int8((128 * red - 21 * blue + 127) >> 8);
  assign chroma = smooth(odd_i ? cb_q : cr1_q, odd_i ? cb1_q : cr2_q, odd_i ? cb2_q : cr3_q);
  assign pixel_o = pixel_q;

  // No pin needs this reset. It makes `pixel_q`, which tvcosim compares with the model, black from the start.
  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) {r_q, g_q, b_q} <= 24'd0;
    else {r_q, g_q, b_q} <= {r_i, g_i, b_i};
  end

  // The memories take black for 1024 clocks after a reset, whatever is here.
  always @(posedge clk_i) begin
    luma_q  <= luma_d;
    luma1_q <= luma_q;
    cb_q    <= cb_d;
    cb1_q   <= cb_q;
    cb2_q   <= cb1_q;
    cr_q    <= cr_d;
    cr1_q   <= cr_q;
    cr2_q   <= cr1_q;
    cr3_q   <= cr2_q;
    pixel_q <= {luma1_q, chroma};
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
