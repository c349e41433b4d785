// One component of a flicker filter and vertical scaler: a fixed kernel at two neighbouring lines, and a linear
// interpolation between the two (docs/arithmetic/bt868.md, "Vertical filter"). Model: blocks/vertical.rs.
// Latency: two clocks.
`default_nettype none

module tv_vertical_filter #(
    parameter int WIDTH = 11,
    parameter int LOW   = -64,  // the limits of the result
    parameter int HIGH  = 1023
) (
    input  wire logic                      clk_i,
    input  wire logic                      rst_ni,
    input  wire logic                      enable_i,  // otherwise the result is 0, whatever the lines hold
    input  wire logic        [5*WIDTH-1:0] lines_i,   // a pixel of five lines, each signed; the newest is lowest
    input  wire logic        [        2:0] select_i,  // 1, 2, 3, 0: a kernel of 2, 3, 4, 5 lines; 4 to 7: 5, sharper
    input  wire logic                      whole_i,   // the scale is a whole number: centre the kernel, ignore phase_i
    input  wire logic        [        3:0] phase_i,   // sixteenths of a line
    input  wire logic                      bypass_i,  // no filter: pass the middle line,
    input  wire logic                      newest_i,  // or the newest if this is set too
    output      logic signed [  WIDTH-1:0] mixed_o
);
  localparam int BITS = WIDTH + 4;

  // Lines are added with half their range on top, so that the sums need no sign extension.
  localparam logic [WIDTH-1:0] BIAS = WIDTH'(1) << (WIDTH - 1);

  // Eight times the filtered value at the second of four lines, or between the second and the third.
  function automatic logic [BITS-1:0] kernel(input logic [2:0] select, input logic [4*WIDTH-1:0] four);
    logic [4*WIDTH-1:0] biased;
    logic [BITS-1:0] a, b, c, d, slope;
    biased = four ^ {4{BIAS}};
    a = BITS'(biased[0+:WIDTH]);
    b = BITS'(biased[WIDTH+:WIDTH]);
    c = BITS'(biased[2*WIDTH+:WIDTH]);
    d = BITS'(biased[3*WIDTH+:WIDTH]);
    // Every kernel is 4 (b + c) and a correction. The shortest has b for c, a choice that the correction need not wait for.
    slope = select == 3'd3 ? (a - c) << 1 : select == 3'd1 || select == 3'd2 ? '0 : (a + d) - (b + c);
    kernel = ((b + (select == 3'd1 ? b : c) - (BITS'(BIAS) << 1)) << 2) + (slope ^ {BITS{select[2]}}) + BITS'(select[2]);
  endfunction

  // Eight times one line.
  function automatic logic [BITS-1:0] plain(input logic newest, input logic signed [WIDTH-1:0] first, middle);
    plain = (newest ? BITS'(first) : BITS'(middle)) << 3;
  endfunction

  // A kernel that is centred on a line lies half a line from one that is centred between two.
  logic on_line;
  logic [3:0] mix_d, mix_q;
  logic [5*WIDTH-1:0] window;
  logic signed [BITS-1:0] older_q, newer_q;

  assign on_line = select_i == 3'd1 || select_i == 3'd3;
  assign mix_d = whole_i ? 4'd8 : phase_i ^ {on_line, 3'b000};
  assign window = on_line && mix_d[3] ? lines_i >> WIDTH : lines_i;

  logic signed [BITS:0] step;
  logic signed [WIDTH:0] mixed;
  logic signed [WIDTH-1:0] mixed_d, mixed_q;

  assign step = (BITS + 1)'(newer_q) - (BITS + 1)'(older_q);
  assign mixed = (WIDTH + 1)'(((32'(older_q) << 4) + 32'(step) * $signed(32'(mix_q)) + 64) >> 7);
  assign mixed_d = 32'(mixed) < LOW ? WIDTH'(LOW) : 32'(mixed) > HIGH ? WIDTH'(HIGH) : WIDTH'(mixed);
  assign mixed_o = mixed_q;

  // It has no effect while the two kernels are equal.
  always_ff @(posedge clk_i) mix_q <= mix_d;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      older_q <= '0;
      newer_q <= '0;
      mixed_q <= '0;
    end else begin
      if (!enable_i) begin
        older_q <= '0;
        newer_q <= '0;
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
endmodule

`default_nettype wire
