// One component of a flicker filter and vertical scaler: a fixed kernel at two neighbouring lines, and a linear
// interpolation between the two (docs/arithmetic/bt868.md, "Vertical filter"). Model: blocks/vertical.rs.
// Latency: two clocks.
// This is Verilog-2005, which tvcosim derives from common/tv_vertical_filter.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_vertical_filter #(
    parameter integer WIDTH = 11,
    parameter integer LOW   = -64,  // the limits of the result
    parameter integer HIGH  = 1023
) (
    input  wire                      clk_i,
    input  wire                      rst_ni,
    input  wire                      enable_i,  // otherwise the result is 0, whatever the lines hold
    input  wire        [5*WIDTH-1:0] lines_i,   // a pixel of five lines, each signed; the newest is lowest
    input  wire        [        2:0] select_i,  // 1, 2, 3, 0: a kernel of 2, 3, 4, 5 lines; 4 to 7: 5, sharper
    input  wire                      whole_i,   // the scale is a whole number: centre the kernel, ignore phase_i
    input  wire        [        3:0] phase_i,   // sixteenths of a line
    input  wire                      bypass_i,  // no filter: pass the middle line,
    input  wire                      newest_i,  // or the newest if this is set too
    output wire signed [  WIDTH-1:0] mixed_o
);
  localparam integer BITS = WIDTH + 4;

  // Lines are added with half their range on top, so that the sums need no sign extension.
  localparam [WIDTH-1:0] BIAS = int_WIDTH(1) << (WIDTH - 1);

  // Eight times the filtered value at the second of four lines, or between the second and the third.
  function automatic [BITS-1:0] kernel(input [2:0] select, input [4*WIDTH-1:0] four);
    reg [4*WIDTH-1:0] biased;
    reg [BITS-1:0] a, b, c, d, slope;
    begin
      biased = four ^ {4{BIAS}};
      a = uint_BITS(biased[0+:WIDTH]);
      b = uint_BITS(biased[WIDTH+:WIDTH]);
      c = uint_BITS(biased[2*WIDTH+:WIDTH]);
      d = uint_BITS(biased[3*WIDTH+:WIDTH]);
      // Every kernel is 4 (b + c) and a correction. The shortest has b for c, a choice that the correction need not wait for.
      slope = select == 3'd3 ? (a - c) << 1 : select == 3'd1 || select == 3'd2 ? 1'b0 : (a + d) - (b + c);
      kernel = ((b + (select == 3'd1 ? b : c) - (uint_BITS(BIAS) << 1)) << 2) + (slope ^ {BITS{select[2]}}) + uint_BITS(select[2]);
    end
  endfunction

  // Eight times one line.
  function automatic [BITS-1:0] plain(input newest, input signed [WIDTH-1:0] first, middle);
    plain = (newest ? int_BITS(first) : int_BITS(middle)) << 3;
  endfunction

  // A kernel that is centred on a line lies half a line from one that is centred between two.
  wire on_line;
  wire [3:0] mix_d;
  reg [3:0] mix_q;
  wire [5*WIDTH-1:0] window;
  reg signed [BITS-1:0] older_q, newer_q;

  assign on_line = select_i == 3'd1 || select_i == 3'd3;
  assign mix_d = whole_i ? 4'd8 : phase_i ^ {on_line, 3'b000};
  assign window = on_line && mix_d[3] ? lines_i >> WIDTH : lines_i;

  wire signed [BITS:0] step;
  wire signed [WIDTH:0] mixed;
  wire signed [WIDTH-1:0] mixed_d;
  reg signed [WIDTH-1:0] mixed_q;

  assign step = int_BITS_plus_1(newer_q) - int_BITS_plus_1(older_q);
  assign mixed = int_WIDTH_plus_1(((int32(older_q) << 4) + int32(step) * $signed(uint32(mix_q)) + 64) >> 7);
  assign mixed_d = int32(mixed) < LOW ? int_WIDTH(LOW) : int32(mixed) > HIGH ? int_WIDTH(HIGH) : int_WIDTH(mixed);
  assign mixed_o = mixed_q;

  // It has no effect while the two kernels are equal.
  always @(posedge clk_i) mix_q <= mix_d;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      older_q <= 0;
      newer_q <= 0;
      mixed_q <= 0;
    end else begin
      if (!enable_i) begin
        older_q <= 0;
        newer_q <= 0;
      end else if (bypass_i) begin
        older_q <= plain(newest_i, lines_i[0+:WIDTH], lines_i[2*WIDTH+:WIDTH]);
        newer_q <= plain(newest_i, lines_i[0+:WIDTH], lines_i[2*WIDTH+:WIDTH]);
      end else begin
        older_q <= kernel(select_i, window[WIDTH+:4*WIDTH]);
        newer_q <= kernel(select_i, window[0+:4*WIDTH]);
      end
      mixed_q <= mixed_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function signed [BITS-1:0] int_BITS(input signed [BITS-1:0] operand); int_BITS = operand; endfunction
  function signed [(BITS + 1)-1:0] int_BITS_plus_1(input signed [(BITS + 1)-1:0] operand); int_BITS_plus_1 = operand; endfunction
  function signed [WIDTH-1:0] int_WIDTH(input signed [WIDTH-1:0] operand); int_WIDTH = operand; endfunction
  function signed [(WIDTH + 1)-1:0] int_WIDTH_plus_1(input signed [(WIDTH + 1)-1:0] operand); int_WIDTH_plus_1 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
  function [BITS-1:0] uint_BITS(input [BITS-1:0] operand); uint_BITS = operand; endfunction
endmodule

`default_nettype wire
