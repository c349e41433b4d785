// What the blocks of the VT1622 and VT1621 share (docs/arithmetic/vt162x.md).
`default_nettype none

package vt162x_pkg;
  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam int REGISTERS = 'h68;
  localparam int FILE = 8 * REGISTERS;

  // What a DAC shows.
  localparam logic [1:0] SHOW_COMPONENT = 2'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam logic [1:0] SHOW_C = 2'd1;  // these three are numbered as ENC_TEST numbers them
  localparam logic [1:0] SHOW_Y = 2'd2;
  localparam logic [1:0] SHOW_CVBS = 2'd3;

  // What replaces that, numbered as the VT1621's register 1F does. The fourth is a falling ramp.
  localparam logic [1:0] FORCE_NONE = 2'd0;
  localparam logic [1:0] FORCE_ZERO = 2'd1;
  localparam logic [1:0] FORCE_RISING = 2'd2;

  // The clocks of XCLK in a number of pixels, where a pixel has 1, 2 or 3.
  function automatic logic [13:0] clocks(input logic [1:0] m, input logic [12:0] pixels);
    clocks = (m[1] ? {pixels, 1'b0} : 14'd0) + (m[0] ? 14'(pixels) : 14'd0);
  endfunction

  // Whether an input format is YCbCr.
  function automatic logic ycbcr(input logic [3:0] format);
    ycbcr = format == 4'd1 || format == 4'd9;
  endfunction
endpackage

`default_nettype wire
