// What several of the Bt868's blocks share (docs/arithmetic/bt868.md). Model: chips/bt868/settings.rs.
`default_nettype none

package bt868_pkg;
  // What the raster is to do 96 clocks into the input line.
  localparam logic [1:0] CUE_NONE = 2'd0;
  localparam logic [1:0] CUE_RESET = 2'd1;  // start the colour sequence
  localparam logic [1:0] CUE_FRAME = 2'd2;  // start the field that the input has started
  localparam logic [1:0] CUE_LATE = 2'd3;  // the same, for the second field of an interlaced input

  // Whether a TV line, counted from 0 at its field's vertical sync, is in the output window (datasheet 1.3.21).
  function automatic logic shown(input logic [9:0] row, input logic [7:0] v_blanko, input logic [8:0] v_activeo,
                                 input logic lines_625);
    shown = 11'(row) + 11'd1 - 11'(v_blanko) < 11'(v_activeo) && row >= 10'd3 && row < (lines_625 ? 10'd310 : 10'd260);
  endfunction
endpackage

`default_nettype wire
