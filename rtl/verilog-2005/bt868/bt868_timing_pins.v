// HSYNC*, VSYNC*, BLANK* and FIELD as outputs (datasheet 1.3.14 to 1.3.16). Model: chips/bt868/input.rs.
// Latency: one clock from the input counters, and three to FIELD.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_timing_pins.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_timing_pins (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Register fields
    input  wire [31:0] /* line_t */ line_i,
    input  wire [30:0] /* pulses_t */ pulses_i,
    input  wire        slave_i,
    // The input raster
    input  wire [11:0] x_i,
    input  wire [ 9:0] y_i,
    input  wire [12:0] length_i,
    input  wire        even_field_i, lit_line_i,
    output reg         hsync_n_o, vsync_n_o, blank_n_o, field_o
);
  // ---- From bt868/bt868_pkg.sv

  // The input's line, which its counters and its timing pins share.
  // line_t: the lowest bit of each field
  localparam LINE_DIV2 = 31;
  localparam LINE_HSYNCI = 30;
  localparam LINE_VSYNCI = 29;
  localparam LINE_H_BLANKI = 20;
  localparam LINE_V_LINESI = 10;
  localparam LINE_H_ACTIVE = 0;

  // The sync pulses that go out.
  // pulses_t: the lowest bit of each field
  localparam PULSES_FIELDI = 30;
  localparam PULSES_VSYNWIDTH = 27;
  localparam PULSES_HSYNWIDTH = 21;
  localparam PULSES_VSYNOFFSET = 10;  // two's complement
  localparam PULSES_HSYNOFFSET = 0;  // two's complement

  // ---- This module's own

  // Differences are two's complement, and wide enough that a negative one compares as a large number. An offset can
  // move a pulse into the line before or after.
  wire [13:0] since_h, h_width, since_v;
  wire [12:0] since_blank;
  wire [11:0] v_line;
  reg [1:0] field_q;
  wire hs, vs, hsync_n_d, vsync_n_d, blank_n_d, field_d;

  assign since_h = uint14(x_i) - (int14($signed(pulses_i[PULSES_HSYNOFFSET+:10])) << line_i[LINE_DIV2]);
  assign h_width = uint14(pulses_i[PULSES_HSYNWIDTH+:6]) << line_i[LINE_DIV2];
  assign hs = since_h < h_width || since_h - uint14(length_i) < h_width || since_h + uint14(length_i) < h_width;

  assign since_v = uint14(x_i) - (int14($signed(pulses_i[PULSES_VSYNOFFSET+:11])) << line_i[LINE_DIV2]);
  assign v_line = uint12(y_i) + (since_v[13] ? 12'hfff : uint12(since_v[12:0] >= length_i));
  assign vs = v_line < uint12(pulses_i[PULSES_VSYNWIDTH+:3]) || v_line - uint12(line_i[LINE_V_LINESI+:10]) < uint12(pulses_i[PULSES_VSYNWIDTH+:3]);

  // A slave's counter is three clocks behind the pins.
  assign since_blank = uint13(x_i) + (slave_i ? 13'd3 : 13'd0) - (uint13(line_i[LINE_H_BLANKI+:9]) << line_i[LINE_DIV2]);

  assign hsync_n_d = hs == line_i[LINE_HSYNCI];
  assign vsync_n_d = vs == line_i[LINE_VSYNCI];
  assign blank_n_d = lit_line_i && since_blank < uint13(line_i[LINE_H_ACTIVE+:10]) << line_i[LINE_DIV2];
  assign field_d = field_q[1] ^ pulses_i[PULSES_FIELDI];

  always @(posedge clk_i) field_q <= {field_q[0], even_field_i};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hsync_n_o <= 1'b1;
      vsync_n_o <= 1'b1;
      blank_n_o <= 1'b0;
      field_o   <= 1'b0;
    end else begin
      hsync_n_o <= hsync_n_d;
      vsync_n_o <= vsync_n_d;
      blank_n_o <= blank_n_d;
      field_o   <= field_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
