// The horizontal scaler, the colour bars and the test ramp (docs/arithmetic/vt162x.md, "Picture").
// Latency: pixel x is on the outputs for two clocks from h = 2 (left + x) - 17. Outside the picture they are 0.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_horizontal.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_horizontal (
    input  wire               clk_i,
    input  wire        [11:0] h_i,
    input  wire               valid_i,
    // Settings
    input  wire        [ 9:0] left_i,     // 48 or more
    input  wire        [10:0] width_i,
    input  wire        [10:0] hstep_i,    // 1024ths of a column
    input  wire               bars_i,
    input  wire               ramp_i,
    // The vertical stage
    output wire               advance_o,
    input  wire        [32:0] column_i,   // luma, Cb and Cr
    // A pixel, in quarters of an input step
    output wire signed [10:0] y_o,
    output wire signed [10:0] cb_o,
    output wire signed [10:0] cr_o,
    // For the probes: a pixel is being made, from this column and the next
    output wire               sample_o,
    output wire        [32:0] here_o
);
  function automatic [10:0] mix(input signed [10:0] a, input signed [10:0] b, input [4:0] f);
    mix = int11(int32(a) + (($signed(uint32(f)) * (int32(b) - int32(a)) + 16) >>> 5));
  endfunction

  // floor(8 x / width), for x below the width
  function automatic [2:0] eighth(input [9:0] x, input [10:0] width);
    reg [10:0] rest;
    reg [11:0] less;
    integer k;
    begin
      rest = uint11(x);
      for (k = 2; k >= 0; k = k - 1) begin
        rest = rest << 1;
        less = uint12(rest) - uint12(width);
        eighth[k] = !less[11];
        if (!less[11]) rest = less[10:0];
      end
    end
  endfunction

  // 75% bars, four times BT.601's codes less black's
  function automatic [32:0] bar(input [2:0] number);
    case (number)
      3'd0: bar = {11'd656, 11'd0, 11'd0};
      3'd1: bar = {11'd584, -11'd336, 11'd56};
      3'd2: bar = {11'd460, 11'd112, -11'd336};
      3'd3: bar = {11'd384, -11'd224, -11'd280};
      3'd4: bar = {11'd272, 11'd224, 11'd280};
      3'd5: bar = {11'd196, -11'd112, 11'd336};
      3'd6: bar = {11'd76, 11'd336, -11'd56};
      default: bar = 33'd0;
    endcase
  endfunction

  reg running_q, again_q;
  wire sample;
  reg [9:0] x_q, fraction_q;
  wire [11:0] moved;  // by up to two columns: one on this clock and one on the next
  reg [32:0] here_q, pixel_q;  // here_q is the column before column_i

  assign sample = running_q && !h_i[0];
  assign moved = uint12(fraction_q) + uint12(hstep_i);
  // The first 15 advances of a line bring column 0 to here_q.
  assign advance_o = sample && moved[11:10] != 2'd0 || again_q || h_i >= 12'd16 && h_i < 12'd31;
  assign sample_o = sample;
  assign here_o = here_q;
  assign y_o = pixel_q[32:22];
  assign cb_o = pixel_q[21:11];
  assign cr_o = pixel_q[10:0];

  always @(posedge clk_i) begin : block2
    integer k;
    if (!h_i[0]) begin
      if (!running_q) pixel_q <= 33'd0;
      else if (bars_i) pixel_q <= bar(eighth(x_q, width_i));
      else if (ramp_i) pixel_q <= {uint11(x_q[8:0]), 22'd0};
      else begin
        for (k = 0; k < 3; k = k + 1) pixel_q[11*k+:11] <= mix(here_q[11*k+:11], column_i[11*k+:11], fraction_q[9:5]);
      end
    end
    if (advance_o) here_q <= column_i;

    again_q <= sample && moved[11];
    if (!valid_i || h_i == 12'd0) begin
      running_q  <= 1'b0;
      x_q        <= 10'd0;
      fraction_q <= 10'd0;
    end else if (sample) begin
      running_q  <= uint11(x_q) + 11'd1 != width_i;
      x_q        <= x_q + 10'd1;
      fraction_q <= moved[9:0];
    end else if (h_i == uint12({left_i, 1'b0}) - 12'd19) begin
      running_q <= 1'b1;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [10:0] int11(input signed [10:0] operand); int11 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
