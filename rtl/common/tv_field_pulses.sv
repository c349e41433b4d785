// The field structure by field, which also covers non-interlaced rasters and PAL-N: which sync pulse starts a half
// line, and which lines carry burst (SMPTE 170M, BT.470). Model: blocks/field_structure.rs.
// Latency: none.
`default_nettype none

module tv_field_pulses (
    input  wire logic               lines_525_i,    // otherwise 625
    input  wire logic               pal_i,
    input  wire logic        [ 9:0] lines_i,        // half lines in a field
    input  wire logic        [ 2:0] group_i,        // pulses in each group: 5 or 6
    input  wire logic        [ 9:0] line_i,         // from 0, on which the first field's first broad pulse starts
    input  wire logic               second_half_i,  // of the line
    input  wire logic               invert_i,       // PAL: V is inverted on this line
    output tv_pkg::pulse_e          pulse_o,
    output      logic               second_field_o, // this half line is in the second field
    output      logic               lower_o,        // this line starts in the second field
    output      logic        [10:0] after_o,        // half lines from the start of that field to the start of this line
    output      logic signed [11:0] before_o,       // and from there to the next field
    output      logic               burst_o
);
  logic [10:0] half, g;
  logic [3:0] first, last;

  assign half = {line_i, second_half_i};
  assign second_field_o = half >= 11'(lines_i);
  assign g = second_field_o ? half - 11'(lines_i) : half;
  assign pulse_o = g < 11'(group_i) ? tv_pkg::PULSE_BROAD
      : g < 11'({group_i, 1'b0}) || g >= 11'(lines_i) - 11'(group_i) ? tv_pkg::PULSE_EQUALISING
      : second_half_i ? tv_pkg::PULSE_NONE : tv_pkg::PULSE_LINE;

  assign lower_o = {line_i, 1'b0} >= 11'(lines_i);
  assign after_o = {line_i, 1'b0} - (lower_o ? 11'(lines_i) : '0);
  assign before_o = 12'(lines_i) - 12'(after_o);

  // A PAL field's first and last bursts are at +135 degrees, so where V is inverted the gap is a line longer at both ends.
  assign first = !pal_i ? 4'd12 : lines_525_i ? (invert_i ? 4'd15 : 4'd13) : (invert_i ? 4'd12 : 4'd10);
  assign last = !pal_i ? 4'd6 : lines_525_i ? (invert_i ? 4'd9 : 4'd7) : (invert_i ? 4'd8 : 4'd6);
  assign burst_o = after_o >= 11'(first) && before_o > $signed(12'(last));
endmodule

`default_nettype wire
