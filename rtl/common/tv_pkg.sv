// Constants and functions that the shared blocks and the chips have in common (docs/arithmetic/common.md).
`default_nettype none

package tv_pkg;
  // The pulse that starts a half line.
  localparam logic [1:0] PULSE_NONE = 2'd0;
  localparam logic [1:0] PULSE_LINE = 2'd1;
  localparam logic [1:0] PULSE_EQUALISING = 2'd2;
  localparam logic [1:0] PULSE_BROAD = 2'd3;

  // What an I2C target does with a read.
  localparam logic [1:0] READS_NONE = 2'd0;  // does not acknowledge it
  localparam logic [1:0] READS_STATUS = 2'd1;  // answers with one byte, and the pointer stays
  localparam logic [1:0] READS_ADDRESSED = 2'd2;  // answers from the pointer, which moves on

  // A set of lines, first to last, as a mask for a line number to index. That takes less logic than two comparisons
  // do, and less time to simulate.
  function automatic logic [1023:0] lines(input int first, input int last);
    lines = ({1024{1'b1}} << first) & ~({1024{1'b1}} << (last + 1));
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

`default_nettype wire
