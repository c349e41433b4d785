// Which sync pulse starts a half line, and which lines carry burst (SMPTE 170M, BT.470). Model: blocks/field.rs.
// Latency: none.
`default_nettype none

module tv_field_structure (
    input  wire logic       lines_525_i,    // otherwise 625
    input  wire logic       pal_i,
    input  wire logic [9:0] line_i,         // from 1, as the standard numbers them
    input  wire logic       second_half_i,  // of the line
    input  wire logic       invert_i,       // PAL: V is inverted on this line
    output      logic [1:0] pulse_o,        // tv_pkg::PULSE_*
    output      logic       second_field_o,
    output      logic       burst_o
);
  // Half lines are counted from 2 here, which saves a subtraction: the arithmetic's `half` is `place - 2`.
  logic [10:0] place;
  logic broad, interval;

  function automatic logic in_halves(input logic [10:0] at, input logic [10:0] start, input logic [10:0] stop);
    in_halves = at >= start + 11'd2 && at < stop + 11'd2;
  endfunction

  assign place = {line_i, second_half_i};
  assign second_field_o = place >= (lines_525_i ? 11'd527 : 11'd627);

  // The broad pulses with the equalising pulses on both sides of them.
  assign interval = lines_525_i ? in_halves(place, 0, 18) || in_halves(place, 525, 543)
      : in_halves(place, 0, 10) || in_halves(place, 620, 635) || in_halves(place, 1245, 1250);
  assign broad = lines_525_i ? in_halves(place, 6, 12) || in_halves(place, 531, 537)
      : in_halves(place, 0, 5) || in_halves(place, 625, 630);
  assign pulse_o = interval ? (broad ? tv_pkg::PULSE_BROAD : tv_pkg::PULSE_EQUALISING)
      : second_half_i ? tv_pkg::PULSE_NONE : tv_pkg::PULSE_LINE;

  // A PAL field's first and last bursts are at +135 degrees, so the lines at its ends have one only if V is upright.
  logic never, upright_only;

  assign never = !pal_i ? line_i <= 10'd9 || tv_pkg::in_lines(line_i, 264, 272)
      : lines_525_i ? line_i <= 10'd10 || tv_pkg::in_lines(line_i, 263, 272)
      : line_i <= 10'd5 || tv_pkg::in_lines(line_i, 311, 318) || line_i >= 10'd623;
  assign upright_only = lines_525_i ? line_i == 10'd11 || line_i == 10'd262 || line_i == 10'd273 || line_i == 10'd525
      : line_i == 10'd6 || line_i == 10'd310 || line_i == 10'd319 || line_i == 10'd622;
  assign burst_o = !never && !(pal_i && invert_i && upright_only);
endmodule

`default_nettype wire
