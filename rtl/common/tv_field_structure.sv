// Which sync pulse starts a half line, and which lines carry burst (SMPTE 170M, BT.470).
// Model: blocks/field_structure.rs.
// Latency: none.
`default_nettype none

module tv_field_structure (
    input  wire logic       lines_525_i,    // otherwise 625
    input  wire logic       pal_i,
    input  wire logic [9:0] line_i,         // from 1, as the standard numbers them
    input  wire logic       second_half_i,  // of the line
    input  wire logic       invert_i,       // PAL: V is inverted on this line
    output tv_pkg::pulse_e  pulse_o,
    output      logic       second_field_o,
    output      logic       burst_o
);
  // The half lines start..stop, as a mask for `place` to index. The arithmetic's `half` is `place - 2`.
  function automatic logic [2047:0] halves(input int start, input int stop);
    halves = ({2048{1'b1}} << (start + 2)) & ~({2048{1'b1}} << (stop + 2));
  endfunction

  // The broad pulses, and those together with the equalising pulses on both sides of them.
  localparam logic [2047:0] BROAD_525 = halves(6, 12) | halves(531, 537);
  localparam logic [2047:0] BROAD_625 = halves(0, 5) | halves(625, 630);
  localparam logic [2047:0] INTERVAL_525 = halves(0, 18) | halves(525, 543);
  localparam logic [2047:0] INTERVAL_625 = halves(0, 10) | halves(620, 635) | halves(1245, 1250);

  // Lines without burst. A PAL field's first and last bursts are at +135 degrees, so where V is inverted each gap is
  // a line longer at both ends.
  localparam logic [1023:0] GAP_NTSC = tv_pkg::lines_to(9) | tv_pkg::lines(264, 272);
  localparam logic [1023:0] GAP_525 = tv_pkg::lines_to(10) | tv_pkg::lines(263, 272);
  localparam logic [1023:0] GAP_525_INVERTED = tv_pkg::lines_to(11) | tv_pkg::lines(262, 273) | tv_pkg::lines(525, 525);
  localparam logic [1023:0] GAP_625 = tv_pkg::lines_to(5) | tv_pkg::lines(311, 318) | tv_pkg::lines_from(623);
  localparam logic [1023:0] GAP_625_INVERTED = tv_pkg::lines_to(6) | tv_pkg::lines(310, 319) | tv_pkg::lines_from(622);

  logic [10:0] place;
  logic broad, interval;

  assign place = {line_i, second_half_i};
  assign second_field_o = place >= (lines_525_i ? 11'd527 : 11'd627);
  assign interval = lines_525_i ? INTERVAL_525[place] : INTERVAL_625[place];
  assign broad = lines_525_i ? BROAD_525[place] : BROAD_625[place];
  assign pulse_o = interval ? (broad ? tv_pkg::PULSE_BROAD : tv_pkg::PULSE_EQUALISING)
      : second_half_i ? tv_pkg::PULSE_NONE : tv_pkg::PULSE_LINE;
  assign burst_o = !(!pal_i ? GAP_NTSC[line_i]
      : lines_525_i ? (invert_i ? GAP_525_INVERTED[line_i] : GAP_525[line_i])
      : (invert_i ? GAP_625_INVERTED[line_i] : GAP_625[line_i]));
endmodule

`default_nettype wire
