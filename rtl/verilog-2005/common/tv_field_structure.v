// Which sync pulse starts a half line, and which lines carry burst (SMPTE 170M, BT.470).
// Model: blocks/field_structure.rs.
// Latency: none.
// This is Verilog-2005, which tvcosim derives from common/tv_field_structure.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_field_structure (
    input  wire       lines_525_i,    // otherwise 625
    input  wire       pal_i,
    input  wire [9:0] line_i,         // from 1, as the standard numbers them
    input  wire       second_half_i,  // of the line
    input  wire       invert_i,       // PAL: V is inverted on this line
    output wire [1:0] /* pulse_e */ pulse_o,
    output wire       second_field_o,
    output wire       burst_o
);
  // ---- From common/tv_pkg.sv

  // The pulse that starts a half line.
  // pulse_e: its values
  localparam [1:0] PULSE_NONE = 2'd0;
  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;

  // A set of lines, first to last, as a mask for a line number to index. That takes less logic than two comparisons
  // do, and less time to simulate.
  function automatic [1023:0] lines(input integer first, input integer last);
    lines = ({1024{1'b1}} << first) & ~({1024{1'b1}} << (last + 1));
  endfunction

  // The same from the first line, and to the last.
  function automatic [1023:0] lines_to(input integer last);
    lines_to = ~({1024{1'b1}} << (last + 1));
  endfunction

  function automatic [1023:0] lines_from(input integer first);
    lines_from = {1024{1'b1}} << first;
  endfunction

  // ---- This module's own

  // The half lines start..stop, as a mask for `place` to index. The arithmetic's `half` is `place - 2`.
  function automatic [2047:0] halves(input integer start, input integer stop);
    halves = ({2048{1'b1}} << (start + 2)) & ~({2048{1'b1}} << (stop + 2));
  endfunction

  // The broad pulses, and those together with the equalising pulses on both sides of them.
  localparam [2047:0] BROAD_525 = halves(6, 12) | halves(531, 537);
  localparam [2047:0] BROAD_625 = halves(0, 5) | halves(625, 630);
  localparam [2047:0] INTERVAL_525 = halves(0, 18) | halves(525, 543);
  localparam [2047:0] INTERVAL_625 = halves(0, 10) | halves(620, 635) | halves(1245, 1250);

  // Lines without burst. A PAL field's first and last bursts are at +135 degrees, so where V is inverted each gap is
  // a line longer at both ends.
  localparam [1023:0] GAP_NTSC = lines_to(9) | lines(264, 272);
  localparam [1023:0] GAP_525 = lines_to(10) | lines(263, 272);
  localparam [1023:0] GAP_525_INVERTED = lines_to(11) | lines(262, 273) | lines(525, 525);
  localparam [1023:0] GAP_625 = lines_to(5) | lines(311, 318) | lines_from(623);
  localparam [1023:0] GAP_625_INVERTED = lines_to(6) | lines(310, 319) | lines_from(622);

  wire [10:0] place;
  wire broad, interval;

  assign place = {line_i, second_half_i};
  assign second_field_o = place >= (lines_525_i ? 11'd527 : 11'd627);
  assign interval = lines_525_i ? INTERVAL_525[place] : INTERVAL_625[place];
  assign broad = lines_525_i ? BROAD_525[place] : BROAD_625[place];
  assign pulse_o = interval ? (broad ? PULSE_BROAD : PULSE_EQUALISING)
      : second_half_i ? PULSE_NONE : PULSE_LINE;
  assign burst_o = !(!pal_i ? GAP_NTSC[line_i]
      : lines_525_i ? (invert_i ? GAP_525_INVERTED[line_i] : GAP_525[line_i])
      : (invert_i ? GAP_625_INVERTED[line_i] : GAP_625[line_i]));
endmodule

`default_nettype wire
