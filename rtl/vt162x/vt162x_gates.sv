// What each line carries, and the envelopes of its syncs, burst and picture (docs/arithmetic/vt162x.md, "Encoder").
// Latency: the line's plan settles in its first four clocks. Each output names the t that it is for.
`default_nettype none

module vt162x_gates (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [11:0] h_i,
    input  wire logic        settle_i,
    input  wire logic [ 9:0] line_i,
    input  wire logic        odd_frame_i,
    // Settings
    input  wire logic        line_sel_i,
    input  wire logic        ntsc_i,
    input  wire logic        pal_n_i,
    input  wire logic        pal_nc_i,
    input  wire logic        progressive_i,
    input  wire logic        single_i,
    input  wire logic [11:0] half_i,
    input  wire logic [ 7:0] sync_width_i,
    input  wire logic [ 8:0] burst_from_i,
    input  wire logic [ 9:0] burst_to_i,
    input  wire logic [ 8:0] video_from_i,
    input  wire logic [11:0] video_to_i,
    input  wire logic [11:0] slope_i,
    input  wire logic [ 8:0] sync_step_i,
    input  wire logic [ 8:0] burst_step_i,
    // The line
    output      logic        invert_o,
    output      logic [11:0] open_o,
    output      logic        lit_o,          // it has a picture
    // Envelopes, U1.7
    output      logic [ 7:0] picture_o,      // t = h - 15
    output      logic [ 7:0] flag_o,         // t = h - 16: the burst
    output      logic [ 7:0] sync_o,         // t = h - 18
    // For the sync pins, t = h - 20
    output      logic        composite_o,
    output      logic        broad_o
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
    length = pulse == NONE ? '0 : pulse == LINE ? 13'(width) : pulse == BROAD ? period - 13'(width) : 13'(width) >> 1;
  endfunction

  // A step of 0 is an edge in one clock.
  function automatic logic [8:0] rate(input logic [8:0] step, input logic [11:0] wanted);
    rate = step == '0 || wanted > 12'd511 ? 9'd511 : wanted[8:0];
  endfunction

  // ---- The plan. The number is there after the first clock, the pulses after the next two, and the rest after four.

  logic [9:0] number_q;
  logic [1:0] usual, pulse, first_q, second_q;
  logic unused_field, has_burst, lit;
  logic [8:0] sync_rate_q, burst_rate_q;
  logic [11:0] start, stop;
  logic signed [13:0] burst_width, burst_to_q, close_q;

  tv_field_structure u_fields (
      .lines_525_i(line_sel_i), .pal_i(!ntsc_i), .line_i(number_q), .second_half_i(!h_i[0]), .invert_i(invert_o),
      .pulse_o(usual), .second_field_o(unused_field), .burst_o(has_burst)
  );

  assign lit = progressive_i ? (line_sel_i ? LIT_525P[number_q] : LIT_625P[number_q])
      : first_q == LINE && (line_sel_i ? LIT_525[number_q] : LIT_625[number_q]);
  assign start = video_from_i < 9'd136 ? 12'd136 : 12'(video_from_i);
  assign stop = 13'(video_to_i) + 13'd30 < {half_i, 1'b0} ? video_to_i : 12'({half_i, 1'b0} - 13'd30);
  assign burst_width = 14'(burst_to_i) - 14'(burst_from_i);

  assign pulse = !progressive_i ? (pal_n_i ? pal_n_pulse({number_q - 10'd1, !h_i[0]}) : usual)
      : !h_i[0] ? NONE : (line_sel_i ? BROAD_525P[number_q] : BROAD_625P[number_q]) ? BROAD : LINE;

  always_ff @(posedge clk_i) begin
    if (settle_i) begin
      // A 625-line raster of one field ends as the second field does.
      number_q <= single_i && !line_sel_i && line_i >= 10'd310 ? line_i + 10'd313 : line_i;
      invert_o <= !ntsc_i && line_i[0] == (odd_frame_i && !single_i);
      {first_q, second_q} <= h_i[0] ? {pulse, second_q} : {first_q, pulse};

      sync_rate_q <= rate(sync_step_i, slope_i);
      burst_rate_q <= rate(burst_step_i, 12'((13'(burst_step_i) * (ntsc_i ? 13'd13 : 13'd12) + 13'd3) >> 2));
      // A pulse that ends at 0 is no pulse.
      if (progressive_i || first_q != LINE || !has_burst) burst_to_q <= '0;
      else burst_to_q <= $signed(14'(burst_to_i)) + (pal_nc_i ? burst_width >>> 3 : 14'sd0);
      open_o <= !progressive_i && number_q == (line_sel_i ? 10'd283 : 10'd23) && half_i > start ? half_i : start;
      close_q <= !lit ? '0 : 14'(stop) - (second_q == NONE ? '0 : 14'(half_i));
    end
  end

  // ---- Envelopes. The sync's shaper turns to the second pulse 16 clocks before the middle of the line.

  logic [11:0] from_q;
  logic [12:0] to_q;
  logic signed [13:0] sync_t;

  assign lit_o = close_q > $signed(14'(open_o));
  assign sync_t = 14'(h_i) - 14'd15;

  always_ff @(posedge clk_i) begin
    if (settle_i) begin
      from_q <= '0;
      to_q   <= length(first_q, sync_width_i, 13'(half_i) << progressive_i);
    end else if (h_i == half_i - 12'd2 && second_q != NONE) begin
      from_q <= half_i;
      to_q   <= 13'(half_i) + length(second_q, sync_width_i, 13'(half_i));
    end
    broad_o <= (!progressive_i && h_i >= half_i + 12'd19 ? second_q : first_q) == BROAD;
  end

  tv_pulse_shape u_picture (
      .clk_i, .t_i(14'(h_i) - 14'd12), .from_i(14'(open_o)), .to_i(close_q),
      .rate_i(sync_rate_q >> !line_sel_i), .level_o(picture_o)
  );

  tv_pulse_shape u_burst (
      .clk_i, .t_i(14'(h_i) - 14'd13), .from_i(14'(burst_from_i)), .to_i(burst_to_q),
      .rate_i(burst_rate_q), .level_o(flag_o)
  );

  tv_pulse_shape u_sync (
      .clk_i, .t_i(sync_t), .from_i(14'(from_q)), .to_i(14'(to_q)), .rate_i(sync_rate_q), .level_o(sync_o)
  );

  tv_delay #(.WIDTH(1), .CLOCKS(5)) u_composite (
      .clk_i, .rst_ni, .x_i(sync_t >= $signed(14'(from_q)) && sync_t < $signed(14'(to_q))), .x_o(composite_o)
  );
endmodule

`default_nettype wire
