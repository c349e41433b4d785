// The VP5313's raster, for the blocks that share it (docs/arithmetic/vp5313.md). Model: chips/vp5313/format.rs.
`default_nettype none

package vp5313_pkg;
  // Clocks in a line (datasheet, table 2).
  function automatic logic [10:0] line_clocks(input logic ntsc);
    line_clocks = ntsc ? 11'd1716 : 11'd1728;
  endfunction

  function automatic logic [10:0] half_line_clocks(input logic ntsc);
    half_line_clocks = ntsc ? 11'd858 : 11'd864;
  endfunction

  // Clocks from 0H to the first Cb (BT.656).
  function automatic logic [10:0] first_cb(input logic ntsc);
    first_cb = ntsc ? 11'd244 : 11'd264;
  endfunction

  // Whether start <= h < stop.
  function automatic logic during(input logic [10:0] h, input logic [10:0] start, input logic [10:0] stop);
    during = tv_pkg::in_clocks(12'(h), 12'(start), 12'(stop));
  endfunction
endpackage

`default_nettype wire
