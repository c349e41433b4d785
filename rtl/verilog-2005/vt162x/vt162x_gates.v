// What each line carries, and the envelopes of its syncs, burst and picture (docs/arithmetic/vt162x.md, "Encoder").
// Latency: the line's plan is made in its first four clocks. Each output names the t that it is for.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_gates.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_gates (
    input  wire                clk_i,
    input  wire [11:0]         h_i,
    input  wire [ 9:0]         line_i,
    input  wire                odd_frame_i,
    // Settings
    input  wire [68:0] /* pulses_t */ settings_i,
    input  wire                line_sel_i,
    input  wire                progressive_i,
    input  wire                single_i,
    input  wire [11:0]         half_i,
    // The line
    output reg                 invert_o,
    output reg  [11:0]         open_o,
    output wire                lit_o,          // it has a picture
    // Envelopes, U1.7
    output wire [ 7:0]         picture_o,      // t = h - 15
    output wire [ 7:0]         flag_o,         // t = h - 16: the burst
    output wire [ 7:0]         sync_o,         // t = h - 18
    // For the sync pins, t = h - 20
    output wire                composite_o,
    output reg                 broad_o
);
  // ---- From common/tv_pkg.sv

  // The pulse that starts a half line.
  // pulse_e: its values
  localparam [1:0] PULSE_NONE = 2'd0;
  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;

  // A set of lines, first to last, as a mask for a line number to index. That takes less logic than two comparisons
  // do, and less time to simulate.
  function automatic [1023:0] lines(input integer first, input integer last);
    lines = ({1024{1'b1}} << first) & ~({1024{1'b1}} << (last + 1));
  endfunction

  // ---- From vt162x/vt162x_pkg.sv

  // pulses_t: the lowest bit of each field
  localparam PULSES_BURST_STEP = 60;
  localparam PULSES_SYNC_RATE = 51;
  localparam PULSES_VIDEO_TO = 39;
  localparam PULSES_VIDEO_FROM = 30;
  localparam PULSES_BURST_TO = 20;
  localparam PULSES_BURST_FROM = 11;
  localparam PULSES_SYNC_WIDTH = 3;
  localparam PULSES_PAL_NC = 2;
  localparam PULSES_PAL_N = 1;
  localparam PULSES_NTSC = 0;

  // An edge's rate. A step of 0 is an edge in one clock.
  function automatic [8:0] rate(input [8:0] step, input [11:0] wanted);
    rate = wanted[8:0] | {9{step == 9'd0 || wanted[11:9] != 3'd0}};
  endfunction

  // ---- This module's own

  localparam [1:0] NONE = PULSE_NONE, LINE = PULSE_LINE;
  localparam [1:0] EQUALISING = PULSE_EQUALISING, BROAD = PULSE_BROAD;

  localparam [1023:0] LIT_525 = lines(21, 263) | lines(283, 525);
  localparam [1023:0] LIT_625 = lines(23, 310) | lines(336, 623);
  localparam [1023:0] LIT_525P = lines(43, 522), LIT_625P = lines(45, 620);
  localparam [1023:0] BROAD_525P = lines(7, 12), BROAD_625P = lines(1, 5);

  // PAL-N has six pulses in each group (BT.470). n counts half lines from 0.
  function automatic [1:0] pal_n_pulse(input [10:0] n);
    if (n < 11'd6 || n >= 11'd625 && n < 11'd631) pal_n_pulse = BROAD;
    else if (n < 11'd12 || n >= 11'd619 && n < 11'd637 || n >= 11'd1244 && n < 11'd1250) pal_n_pulse = EQUALISING;
    else pal_n_pulse = n[0] ? NONE : LINE;
  endfunction

  function automatic [12:0] length(input [1:0] pulse, input [7:0] width, input [12:0] period);
    length = pulse == LINE ? uint13(width) : pulse == BROAD ? period - uint13(width) : uint13(width) >> 1;
  endfunction

  // ---- The plan: the line's number when h is 0, its two pulses at 1 and 2, and their times at 3

  reg [9:0] number_q;
  wire [1:0] usual;
  reg [1:0] first_q, second_q;
  wire unused_field, has_burst, lit;
  reg [8:0] burst_rate_q;
  wire [11:0] start, stop;
  reg [11:0] from_q;
  reg [12:0] to_q;
  wire signed [13:0] burst_width;
  reg signed [13:0] burst_to_q, close_q;

  tv_field_structure u_fields (
      .lines_525_i(line_sel_i), .pal_i(!settings_i[PULSES_NTSC]), .line_i(number_q), .second_half_i(!h_i[0]),
      .invert_i(invert_o), .pulse_o(usual), .second_field_o(unused_field), .burst_o(has_burst)
  );

  assign lit = progressive_i ? (line_sel_i ? LIT_525P[number_q] : LIT_625P[number_q])
      : first_q == LINE && (line_sel_i ? LIT_525[number_q] : LIT_625[number_q]);
  assign start = settings_i[PULSES_VIDEO_FROM+:9] < 9'd136 ? 12'd136 : uint12(settings_i[PULSES_VIDEO_FROM+:9]);
  assign stop = uint13(settings_i[PULSES_VIDEO_TO+:12]) + 13'd30 < uint13(half_i) << 1 ? settings_i[PULSES_VIDEO_TO+:12] : (half_i << 1) - 12'd30;
  assign burst_width = uint14(settings_i[PULSES_BURST_TO+:10]) - uint14(settings_i[PULSES_BURST_FROM+:9]);
  assign lit_o = close_q > $signed(uint14(open_o));

  always @(posedge clk_i) begin
    if (h_i[11:2] != 10'd0) begin
      // The sync's shaper turns to the second pulse 16 clocks before the middle of the line.
      if (h_i == half_i - 12'd3 && second_q != NONE) begin
        from_q <= half_i;
        to_q   <= uint13(half_i) + length(second_q, settings_i[PULSES_SYNC_WIDTH+:8], uint13(half_i));
      end
    end else if (h_i[1:0] == 2'd0) begin
      // A 625-line raster of one field ends as the second field does.
      number_q <= single_i && !line_sel_i && line_i >= 10'd310 ? line_i + 10'd313 : line_i;
      invert_o <= !settings_i[PULSES_NTSC] && line_i[0] == (odd_frame_i && !single_i);
    end else if (h_i[1:0] != 2'd3) begin
      first_q  <= second_q;
      second_q <= !progressive_i ? (settings_i[PULSES_PAL_N] ? pal_n_pulse({number_q - 10'd1, !h_i[0]}) : usual)
          : !h_i[0] ? NONE : (line_sel_i ? BROAD_525P[number_q] : BROAD_625P[number_q]) ? BROAD : LINE;
    end else begin
      from_q <= 12'd0;
      to_q   <= length(first_q, settings_i[PULSES_SYNC_WIDTH+:8], uint13(half_i) << progressive_i);

      burst_rate_q <= rate(settings_i[PULSES_BURST_STEP+:9], uint12((13'd12 * uint13(settings_i[PULSES_BURST_STEP+:9])
          + (settings_i[PULSES_NTSC] ? uint13(settings_i[PULSES_BURST_STEP+:9]) : 13'd0) + 13'd3) >> 2));
      // A pulse that ends at 0 is no pulse.
      if (progressive_i || first_q != LINE || !has_burst) burst_to_q <= 14'd0;
      else burst_to_q <= $signed(uint14(settings_i[PULSES_BURST_TO+:10])) + (settings_i[PULSES_PAL_NC] ? burst_width >>> 3 : 14'sd0);

      open_o  <= !progressive_i && number_q == (line_sel_i ? 10'd283 : 10'd23) && half_i > start ? half_i : start;
      close_q <= !lit ? 14'd0 : uint14(stop) - (second_q == NONE ? 14'd0 : uint14(half_i));
`ifdef TV_ASSERTIONS
      begin : every_line_starts_with_a_pulse
        if (!(first_q != NONE)) begin $display("assertion %m fails"); $stop; end
      end
      begin : no_line_sync_is_in_the_middle
        if (!(second_q != LINE)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // ---- Envelopes and sync pins

  reg [20:15] composite_q;  // bit k is for t = h - k
  wire [12:0] t;  // before 0H it wraps, to beyond the end of any pulse

  assign t = uint13(h_i) - 13'd14;
  assign composite_o = composite_q[20];

  always @(posedge clk_i) begin
    composite_q <= {composite_q[19:15], t >= uint13(from_q) && t < to_q};
    broad_o     <= (!progressive_i && h_i >= half_i + 12'd19 ? second_q : first_q) == BROAD;
  end

  vt162x_pulse #(.LAG(14'd15)) u_picture (
      .clk_i(clk_i), .h_i(h_i), .from_i(uint14(open_o)), .to_i(close_q),
      .rate_i(settings_i[PULSES_SYNC_RATE+:9] >> !line_sel_i),
      .level_o(picture_o)
  );

  vt162x_pulse #(.LAG(14'd16)) u_burst (
      .clk_i(clk_i), .h_i(h_i), .from_i(uint14(settings_i[PULSES_BURST_FROM+:9])), .to_i(burst_to_q),
      .rate_i(burst_rate_q), .level_o(flag_o)
  );

  vt162x_pulse #(.LAG(14'd18)) u_sync (
      .clk_i(clk_i), .h_i(h_i), .from_i(uint14(from_q)), .to_i(uint14(to_q)),
      .rate_i(settings_i[PULSES_SYNC_RATE+:9]), .level_o(sync_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
