// Steers the subcarrier oscillator and adds the SC/H offset (datasheet, "NCO adjustment", NCORSTD and SCHPHM-L).
// Model: chips/vp5313/subcarrier.rs.
// Latency: one clock from `phase_i` to `angle_o`; none to the oscillator's controls, which are in turns, U0.26.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_phase.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_phase (
    input  wire               clk_i,
    input  wire               ntsc_i, nc_i, genlken_i, ncorstd_i,
    input  wire        [23:0] fr_i,
    input  wire        [ 7:0] sc_i,
    input  wire        [ 8:0] sch_i,
    // The raster
    input  wire               end_i,
    input  wire        [ 9:0] next_line_i,
    input  wire        [ 1:0] next_frame_i,
    // From genlock
    input  wire signed [11:0] trim_i,
    input  wire        [25:0] correction_i,
    // The oscillator
    output reg                load_o,
    output wire        [25:0] value_o,
    output wire        [25:0] increment_o,
    output wire        [25:0] nudge_o,
    input  wire        [10:0] phase_i,  // turns, U0.11
    output wire        [10:0] angle_o
);
  // The colour sequence is two frames on NTSC, where each line also starts half a turn on, and four on PAL.
  wire sequence_starts;

  assign sequence_starts = next_line_i == 10'd1 && !next_frame_i[0] && (ntsc_i || !next_frame_i[1]);
  assign value_o = {ntsc_i && next_line_i[0] == next_frame_i[0], 25'b0};
  assign increment_o = uint26(fr_i) + (genlken_i ? $unsigned(int26(trim_i)) : 26'd0);
  assign nudge_o = !end_i ? 26'd0 : genlken_i ? correction_i : ntsc_i ? 26'd0 : uint26({sc_i, 1'b0});

  always @* begin
    load_o = 1'b0;
    if (end_i) load_o = !genlken_i && (sequence_starts || (ntsc_i && !ncorstd_i));
  end

  // The offset puts phase 0 at the middle of the sync edge, as the DACs give it.
  wire [10:0] offset, angle_d;
  reg [10:0] angle_q;

  assign offset = ntsc_i ? 11'd365 : nc_i ? 11'd566 : 11'd1288;
  assign angle_d = phase_i + offset + {sch_i, 2'b00};
  assign angle_o = angle_q;

  always @(posedge clk_i) angle_q <= angle_d;

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [25:0] int26(input signed [25:0] operand); int26 = operand; endfunction
  function [25:0] uint26(input [25:0] operand); uint26 = operand; endfunction
endmodule

`default_nettype wire
