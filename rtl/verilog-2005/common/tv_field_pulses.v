// The field structure by field, which also covers non-interlaced rasters and PAL-N: which sync pulse starts a half
// line, and which lines carry burst (SMPTE 170M, BT.470). Model: blocks/field_structure.rs.
// Latency: none.
// This is Verilog-2005, which tvcosim derives from common/tv_field_pulses.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_field_pulses (
    input  wire               lines_525_i,    // otherwise 625
    input  wire               pal_i,
    input  wire        [ 9:0] lines_i,        // half lines in a field
    input  wire        [ 2:0] group_i,        // pulses in each group: 5 or 6
    input  wire        [ 9:0] line_i,         // from 0, on which the first field's first broad pulse starts
    input  wire               second_half_i,  // of the line
    input  wire               invert_i,       // PAL: V is inverted on this line
    output wire [1:0] /* pulse_e */ pulse_o,
    output wire               second_field_o, // this half line is in the second field
    output wire               lower_o,        // this line starts in the second field
    output wire        [10:0] after_o,        // half lines from the start of that field to the start of this line
    output wire signed [11:0] before_o,       // and from there to the next field
    output wire               burst_o
);
  // ---- From common/tv_pkg.sv

  // The pulse that starts a half line.
  // pulse_e: its values
  localparam [1:0] PULSE_NONE = 2'd0;
  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;

  // ---- This module's own

  wire [10:0] half, g;
  wire [3:0] first, last;

  assign half = {line_i, second_half_i};
  assign second_field_o = half >= uint11(lines_i);
  assign g = second_field_o ? half - uint11(lines_i) : half;
  assign pulse_o = g < uint11(group_i) ? PULSE_BROAD
      : g < uint11({group_i, 1'b0}) || g >= uint11(lines_i) - uint11(group_i) ? PULSE_EQUALISING
      : second_half_i ? PULSE_NONE : PULSE_LINE;

  assign lower_o = {line_i, 1'b0} >= uint11(lines_i);
  assign after_o = {line_i, 1'b0} - (lower_o ? uint11(lines_i) : 11'd0);
  assign before_o = uint12(lines_i) - uint12(after_o);

  // A PAL field's first and last bursts are at +135 degrees, so where V is inverted the gap is a line longer at both ends.
  assign first = !pal_i ? 4'd12 : lines_525_i ? (invert_i ? 4'd15 : 4'd13) : (invert_i ? 4'd12 : 4'd10);
  assign last = !pal_i ? 4'd6 : lines_525_i ? (invert_i ? 4'd9 : 4'd7) : (invert_i ? 4'd8 : 4'd6);
  assign burst_o = after_o >= uint11(first) && before_o > $signed(uint12(last));

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
