// Luma or chroma through the flicker filter: gamma out, filter, gamma back, coring and attenuation
// (datasheet, registers C8 to CC). Model: chips/bt868/vertical.rs.
// Latency: one clock to `linear_o`, and five to `result_o`.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_vertical_channel.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_vertical_channel #(
    parameter integer WIDTH = 11  // 11 for luma, 10 for chroma
) (
    input  wire                      clk_i,
    // Register fields
    input  wire [10:0] /* flicker_t */ filter_i,
    input  wire                      dis_ffilt_i,
    input  wire                      whole_i,   // V_SCALE is 0 or 4096
    input  wire                      same_i,    // V_SCALE is 0
    input  wire signed [  WIDTH-1:0] x_i,
    // A clock later: the pixel for the line stores, and those above it from them, newest lowest
    output wire signed [  WIDTH-1:0] linear_o,
    input  wire        [4*WIDTH-1:0] lines_i,
    input  wire                      kept_i,
    input  wire        [        3:0] phase_i,
    output wire signed [  WIDTH-1:0] result_o
);
  // ---- From bt868/bt868_pkg.sv

  // Luma's or chroma's part of registers C8 to CC.
  // flicker_t: the lowest bit of each field
  localparam FLICKER_SELECT = 8;  // F_SELY or F_SELC
  localparam FLICKER_DIS_GMUSH = 7;
  localparam FLICKER_DIS_GMSH = 6;
  localparam FLICKER_CORING = 3;
  localparam FLICKER_ATTENUATE = 0;

  // ---- This module's own

  localparam [0:0] LUMA = WIDTH == 11;
  localparam integer TOP = 1 << (WIDTH - 1);
  localparam integer KNEE = 3 * TOP / 16;

  // Two curves of three straight pieces, each the inverse of the other.
  function automatic signed [WIDTH-1:0] remove(input signed [WIDTH-1:0] v);
    remove = int_WIDTH(int32(v) < 2 * KNEE ? int32(v) >> 1 : int32(v) < TOP - KNEE ? int32(v) - KNEE : 2 * int32(v) - TOP);
  endfunction

  function automatic signed [WIDTH-1:0] restore(input signed [WIDTH-1:0] v);
    restore = int_WIDTH(int32(v) < KNEE ? 2 * int32(v) : int32(v) < TOP - 2 * KNEE ? int32(v) + KNEE : (int32(v) + TOP) >> 1);
  endfunction

  // The curves act on the magnitude of chroma, so this takes its sign off and puts it back.
  function automatic signed [WIDTH-1:0] mirror(input signed [WIDTH-1:0] v, input negative);
    mirror = LUMA ? v : (v ^ {WIDTH{negative}}) + uint_WIDTH(negative);
  endfunction

  reg signed [WIDTH-1:0] linear_q, restored_q, result_q;
  wire signed [WIDTH-1:0] mixed;

  tv_vertical_filter #(.WIDTH(WIDTH), .LOW(LUMA ? -64 : -511), .HIGH(TOP - 1)) u_filter (
      .clk_i(clk_i), .rst_ni(1'b1), .enable_i(kept_i), .lines_i({lines_i, linear_q}),
      .select_i(filter_i[FLICKER_SELECT+:3]), .whole_i(whole_i),
      .phase_i(phase_i), .bypass_i(dis_ffilt_i), .newest_i(same_i), .mixed_o(mixed)
  );

  // The gain is 16, 15, 14, 12, 8, 4, 2 or 0 sixteenths.
  wire [2:0] attenuate;
  wire signed [WIDTH-1:0] core;
  wire signed [WIDTH+3:0] wide, product;

  assign attenuate = filter_i[FLICKER_ATTENUATE+:3];
  assign core = int_WIDTH(LUMA ? 4 : 1) << filter_i[FLICKER_CORING+:3];
  assign wide = int_WIDTH_plus_4(restored_q);
  assign product = attenuate[2] ? wide << ~attenuate[1:0]
      : (wide << 4) - (wide << (attenuate[1:0] - 2'd1));

  assign linear_o = linear_q;
  assign result_o = result_q;

  always @(posedge clk_i) begin
    if (filter_i[FLICKER_DIS_GMSH]) linear_q <= x_i;
    else linear_q <= mirror(remove(mirror(x_i, x_i[WIDTH-1])), x_i[WIDTH-1]);
    if (filter_i[FLICKER_DIS_GMUSH]) restored_q <= mixed;
    else restored_q <= mirror(restore(mirror(mixed, mixed[WIDTH-1])), mixed[WIDTH-1]);

    if (attenuate == 3'd0) result_q <= restored_q;
    else result_q <= attenuate == 3'd7 ? 1'b0 : int_WIDTH((product + int_WIDTH_plus_4(8)) >> 4);
    if (filter_i[FLICKER_CORING+:3] != 3'd0 && filter_i[FLICKER_CORING+:3] != 3'd7) begin
      if (restored_q < core && restored_q > -core) result_q <= 0;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function signed [WIDTH-1:0] int_WIDTH(input signed [WIDTH-1:0] operand); int_WIDTH = operand; endfunction
  function signed [(WIDTH + 4)-1:0] int_WIDTH_plus_4(input signed [(WIDTH + 4)-1:0] operand); int_WIDTH_plus_4 = operand; endfunction
  function [WIDTH-1:0] uint_WIDTH(input [WIDTH-1:0] operand); uint_WIDTH = operand; endfunction
endmodule

`default_nettype wire
