// The horizontal scaler, the colour bars and the test ramp (docs/arithmetic/vt162x.md, "Picture").
// Latency: pixel x is on the outputs for two clocks from h = 2 (left + x) - 17. Outside the picture they are 0.
`default_nettype none

module vt162x_horizontal (
    input  wire logic               clk_i,
    input  wire logic        [11:0] h_i,
    input  wire logic               valid_i,
    // Settings
    input  wire logic        [ 9:0] left_i,     // 48 or more
    input  wire logic        [10:0] width_i,
    input  wire logic        [10:0] hstep_i,    // 1024ths of a column
    input  wire logic               bars_i,
    input  wire logic               ramp_i,
    // The vertical stage
    output      logic               advance_o,
    input  wire logic        [32:0] column_i,   // luma, Cb and Cr
    // A pixel, in quarters of an input step
    output      logic signed [10:0] y_o,
    output      logic signed [10:0] cb_o,
    output      logic signed [10:0] cr_o,
    // For the probes: a pixel is being made, from this column and the next
    output      logic               sample_o,
    output      logic        [32:0] here_o
);
  function automatic logic [10:0] mix(input logic signed [10:0] a, input logic signed [10:0] b, input logic [4:0] f);
    mix = 11'(32'(a) + (($signed(32'(f)) * (32'(b) - 32'(a)) + 16) >>> 5));
  endfunction

  // floor(8 x / width), for x below the width
  function automatic logic [2:0] eighth(input logic [9:0] x, input logic [10:0] width);
    logic [10:0] rest;
    logic [11:0] less;
    int k;
    rest = 11'(x);
    for (k = 2; k >= 0; k = k - 1) begin
      rest = rest << 1;
      less = 12'(rest) - 12'(width);
      eighth[k] = !less[11];
      if (!less[11]) rest = less[10:0];
    end
  endfunction

  // 75% bars, four times BT.601's codes less black's
  function automatic logic [32:0] bar(input logic [2:0] number);
    case (number)
      3'd0: bar = {11'd656, 11'd0, 11'd0};
      3'd1: bar = {11'd584, -11'd336, 11'd56};
      3'd2: bar = {11'd460, 11'd112, -11'd336};
      3'd3: bar = {11'd384, -11'd224, -11'd280};
      3'd4: bar = {11'd272, 11'd224, 11'd280};
      3'd5: bar = {11'd196, -11'd112, 11'd336};
      3'd6: bar = {11'd76, 11'd336, -11'd56};
      default: bar = '0;
    endcase
  endfunction

  logic running_q, sample, again_q;
  logic [9:0] x_q, fraction_q;
  logic [11:0] moved;  // by up to two columns: one on this clock and one on the next
  logic [32:0] here_q, pixel_q;  // here_q is the column before column_i

  assign sample = running_q && !h_i[0];
  assign moved = 12'(fraction_q) + 12'(hstep_i);
  // The first 15 advances of a line bring column 0 to here_q.
  assign advance_o = sample && moved[11:10] != '0 || again_q || h_i >= 12'd16 && h_i < 12'd31;
  assign sample_o = sample;
  assign here_o = here_q;
  assign y_o = pixel_q[32:22];
  assign cb_o = pixel_q[21:11];
  assign cr_o = pixel_q[10:0];

  always_ff @(posedge clk_i) begin
    if (!h_i[0]) begin
      if (!running_q) pixel_q <= '0;
      else if (bars_i) pixel_q <= bar(eighth(x_q, width_i));
      else if (ramp_i) pixel_q <= {11'(x_q[8:0]), 22'd0};
      else begin
        for (int k = 0; k < 3; k++) pixel_q[11*k+:11] <= mix(here_q[11*k+:11], column_i[11*k+:11], fraction_q[9:5]);
      end
    end
    if (advance_o) here_q <= column_i;

    again_q <= sample && moved[11];
    if (!valid_i || h_i == '0) begin
      running_q  <= 1'b0;
      x_q        <= '0;
      fraction_q <= '0;
    end else if (sample) begin
      running_q  <= 11'(x_q) + 11'd1 != width_i;
      x_q        <= x_q + 10'd1;
      fraction_q <= moved[9:0];
    end else if (h_i == 12'({left_i, 1'b0}) - 12'd19) begin
      running_q <= 1'b1;
    end
  end
endmodule

`default_nettype wire
