// What each line carries, and the envelopes of its syncs, burst and picture (docs/arithmetic/vt162x.md, "Encoder").
// Latency: the line's plan is made in its first four clocks. Each output names the t that it is for.
`default_nettype none

module vt162x_gates (
    input  wire logic                clk_i,
    input  wire logic [11:0]         h_i,
    input  wire logic [ 9:0]         line_i,
    input  wire logic                odd_frame_i,
    // Settings
    input  wire vt162x_pkg::pulses_t settings_i,
    input  wire logic                line_sel_i,
    input  wire logic                progressive_i,
    input  wire logic                single_i,
    input  wire logic [11:0]         half_i,
    // The line
    output      logic                invert_o,
    output      logic [11:0]         open_o,
    output      logic                lit_o,          // it has a picture
    // Envelopes, U1.7
    output      logic [ 7:0]         picture_o,      // t = h - 15
    output      logic [ 7:0]         flag_o,         // t = h - 16: the burst
    output      logic [ 7:0]         sync_o,         // t = h - 18
    // For the sync pins, t = h - 20
    output      logic                composite_o,
    output      logic                broad_o
);
  localparam logic [1:0] NONE = tv_pkg::PULSE_NONE, LINE = tv_pkg::PULSE_LINE;
  localparam logic [1:0] EQUALISING = tv_pkg::PULSE_EQUALISING, BROAD = tv_pkg::PULSE_BROAD;

  localparam logic [1023:0] LIT_525 = tv_pkg::lines(21, 263) | tv_pkg::lines(283, 525);
  localparam logic [1023:0] LIT_625 = tv_pkg::lines(23, 310) | tv_pkg::lines(336, 623);
  localparam logic [1023:0] LIT_525P = tv_pkg::lines(43, 522), LIT_625P = tv_pkg::lines(45, 620);
  localparam logic [1023:0] BROAD_525P = tv_pkg::lines(7, 12), BROAD_625P = tv_pkg::lines(1, 5);

  // PAL-N has six pulses in each group (BT.470). n counts half lines from 0.
  function automatic logic [1:0] pal_n_pulse(input logic [10:0] n);
    if (n < 11'd6 || n >= 11'd625 && n < 11'd631) pal_n_pulse = BROAD;
    else if (n < 11'd12 || n >= 11'd619 && n < 11'd637 || n >= 11'd1244 && n < 11'd1250) pal_n_pulse = EQUALISING;
    else pal_n_pulse = n[0] ? NONE : LINE;
  endfunction

  function automatic logic [12:0] length(input logic [1:0] pulse, input logic [7:0] width, input logic [12:0] period);
    length = pulse == LINE ? 13'(width) : pulse == BROAD ? period - 13'(width) : 13'(width) >> 1;
  endfunction

  // ---- The plan: the line's number when h is 0, its two pulses at 1 and 2, and their times at 3

  logic [9:0] number_q;
  logic [1:0] usual, first_q, second_q;
  logic unused_field, has_burst, lit;
  logic [8:0] burst_rate_q;
  logic [11:0] start, stop, from_q;
  logic [12:0] to_q;
  logic signed [13:0] burst_width, burst_to_q, close_q;

  tv_field_structure u_fields (
      .lines_525_i(line_sel_i), .pal_i(!settings_i.ntsc), .line_i(number_q), .second_half_i(!h_i[0]),
      .invert_i(invert_o), .pulse_o(usual), .second_field_o(unused_field), .burst_o(has_burst)
  );

  assign lit = progressive_i ? (line_sel_i ? LIT_525P[number_q] : LIT_625P[number_q])
      : first_q == LINE && (line_sel_i ? LIT_525[number_q] : LIT_625[number_q]);
  assign start = settings_i.video_from < 9'd136 ? 12'd136 : 12'(settings_i.video_from);
  assign stop = 13'(settings_i.video_to) + 13'd30 < 13'(half_i) << 1 ? settings_i.video_to : (half_i << 1) - 12'd30;
  assign burst_width = 14'(settings_i.burst_to) - 14'(settings_i.burst_from);
  assign lit_o = close_q > $signed(14'(open_o));

  always_ff @(posedge clk_i) begin
    if (h_i[11:2] != '0) begin
      // The sync's shaper turns to the second pulse 16 clocks before the middle of the line.
      if (h_i == half_i - 12'd3 && second_q != NONE) begin
        from_q <= half_i;
        to_q   <= 13'(half_i) + length(second_q, settings_i.sync_width, 13'(half_i));
      end
    end else if (h_i[1:0] == 2'd0) begin
      // A 625-line raster of one field ends as the second field does.
      number_q <= single_i && !line_sel_i && line_i >= 10'd310 ? line_i + 10'd313 : line_i;
      invert_o <= !settings_i.ntsc && line_i[0] == (odd_frame_i && !single_i);
    end else if (h_i[1:0] != 2'd3) begin
      first_q  <= second_q;
      second_q <= !progressive_i ? (settings_i.pal_n ? pal_n_pulse({number_q - 10'd1, !h_i[0]}) : usual)
          : !h_i[0] ? NONE : (line_sel_i ? BROAD_525P[number_q] : BROAD_625P[number_q]) ? BROAD : LINE;
    end else begin
      from_q <= '0;
      to_q   <= length(first_q, settings_i.sync_width, 13'(half_i) << progressive_i);

      burst_rate_q <= vt162x_pkg::rate(settings_i.burst_step, 12'((13'd12 * 13'(settings_i.burst_step)
          + (settings_i.ntsc ? 13'(settings_i.burst_step) : '0) + 13'd3) >> 2));
      // A pulse that ends at 0 is no pulse.
      if (progressive_i || first_q != LINE || !has_burst) burst_to_q <= '0;
      else burst_to_q <= $signed(14'(settings_i.burst_to)) + (settings_i.pal_nc ? burst_width >>> 3 : 14'sd0);

      open_o  <= !progressive_i && number_q == (line_sel_i ? 10'd283 : 10'd23) && half_i > start ? half_i : start;
      close_q <= !lit ? '0 : 14'(stop) - (second_q == NONE ? '0 : 14'(half_i));
`ifdef TV_ASSERTIONS
      every_line_starts_with_a_pulse : assert (first_q != NONE);
      no_line_sync_is_in_the_middle : assert (second_q != LINE);
`endif
    end
  end

  // ---- Envelopes and sync pins

  logic [20:15] composite_q;  // bit k is for t = h - k
  logic [12:0] t;  // before 0H it wraps, to beyond the end of any pulse

  assign t = 13'(h_i) - 13'd14;
  assign composite_o = composite_q[20];

  always_ff @(posedge clk_i) begin
    composite_q <= {composite_q[19:15], t >= 13'(from_q) && t < to_q};
    broad_o     <= (!progressive_i && h_i >= half_i + 12'd19 ? second_q : first_q) == BROAD;
  end

  vt162x_pulse #(.LAG(14'd15)) u_picture (
      .clk_i, .h_i, .from_i(14'(open_o)), .to_i(close_q), .rate_i(settings_i.sync_rate >> !line_sel_i),
      .level_o(picture_o)
  );

  vt162x_pulse #(.LAG(14'd16)) u_burst (
      .clk_i, .h_i, .from_i(14'(settings_i.burst_from)), .to_i(burst_to_q), .rate_i(burst_rate_q), .level_o(flag_o)
  );

  vt162x_pulse #(.LAG(14'd18)) u_sync (
      .clk_i, .h_i, .from_i(14'(from_q)), .to_i(14'(to_q)), .rate_i(settings_i.sync_rate), .level_o(sync_o)
  );
endmodule

`default_nettype wire
