// Constants and functions that the shared blocks and the chips have in common (docs/arithmetic/common.md).
`default_nettype none

package tv_pkg;
  // The pulse that starts a half line.
  typedef enum logic [1:0] {
    PULSE_NONE,
    PULSE_LINE,
    PULSE_EQUALISING,
    PULSE_BROAD
  } pulse_e;

  // What an I2C target does with a read.
  typedef enum logic [1:0] {
    READS_NONE,      // does not acknowledge it
    READS_STATUS,    // answers with one byte, and the pointer stays
    READS_ADDRESSED  // answers from the pointer, which moves on
  } reads_e;

  // A set of lines, first to last, as a mask for a line number to index. That takes less logic than two comparisons
  // do, and less time to simulate.
  function automatic logic [1023:0] lines(input int first, input int last);
    lines = ({1024{1'b1}} << first) & ~({1024{1'b1}} << (last + 1));
  endfunction

  // The same from the first line, and to the last.
  function automatic logic [1023:0] lines_to(input int last);
    lines_to = ~({1024{1'b1}} << (last + 1));
  endfunction

  function automatic logic [1023:0] lines_from(input int first);
    lines_from = {1024{1'b1}} << first;
  endfunction

  // Whether start <= h < stop.
  function automatic logic in_clocks(input logic [11:0] h, input logic [11:0] start, input logic [11:0] stop);
    in_clocks = h >= start && h < stop;
  endfunction

  // One clock's travel along an edge: up to 511 while the gate is high, down to 0 while it is low.
  function automatic logic [8:0] edge_step(input logic [8:0] position, input logic gate, input logic [8:0] rate);
    logic [9:0] moved;
    moved = gate ? 10'(position) + 10'(rate) : 10'(position) - 10'(rate);
    edge_step = moved[9] ? {9{gate}} : moved[8:0];
  endfunction
endpackage

// Icarus 11 finds a package's type only if it has been imported.
`ifdef __ICARUS__
import tv_pkg::pulse_e;
`endif

`default_nettype wire
