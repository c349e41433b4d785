// The TV raster: its counters, and the gates of sync, burst and picture (datasheet 1.3.19 to 1.3.24).
// Model: chips/bt868/raster.rs.
// Latency: none from the counters. The middle of the falling sync edge is on the DAC pins while `h_o` is 21.
`default_nettype none

module bt868_raster (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // Register fields
    input  wire bt868_pkg::raster_t raster_i,
    input  wire bt868_pkg::window_t window_i,
    input  wire logic        pal_i, slave_i, restart_i,
    input  wire logic [ 9:0] h_active_i,
    input  wire logic [ 9:0] left_i,          // H_BLANKO, made even
    // From and to bt868_input
    input  wire bt868_pkg::cue_e lock_i,
    input  wire logic [ 2:0] input_field_i,
    output      logic        ni_o,            // NI_OUT, from when it takes effect
    output      logic        near_o,          // a field starts in 96 clocks,
    output      logic [ 2:0] coming_o,        // and has this number
    // The raster
    output      logic [11:0] h_o,
    output      logic [ 2:0] field_o,         // of the colour sequence, from 0
    output      logic        first_line_o,    // of a frame
    output      logic        top_o,           // the first line of a field
    output      logic        shown_o,         // a line of the output window
    output      logic        invert_o,        // PAL: V is inverted
    output      logic [ 1:0] caption_o,       // by field: this is its caption line, and it is enabled
    output      logic        sync_gate_o, burst_gate_o, picture_gate_o
);
  // ---- Counters. Line 0 is the one on which the first field's vertical sync starts.

  logic [11:0] h_q, clocks, half;
  logic [9:0] line_q, lines, split;
  logic [1:0] frame_q;
  logic turn, ni_d, ni_q, near_q;

  assign lines = {window_i.lines_625 ? 9'd312 : 9'd262, !ni_q};
  assign split = window_i.lines_625 ? (ni_q ? 10'd312 : 10'd313) : (ni_q ? 10'd262 : 10'd263);
  assign clocks = raster_i.h_clko;
  assign half = clocks >> 1;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q     <= '0;
      line_q  <= '0;
      frame_q <= '0;
    end else if (lock_i != bt868_pkg::CUE_NONE) begin
      frame_q <= lock_i == bt868_pkg::CUE_RESET ? '0 : input_field_i[2:1];
      if (lock_i == bt868_pkg::CUE_RESET || !input_field_i[0]) begin
        h_q    <= '0;
        line_q <= '0;
      end else if (lock_i == bt868_pkg::CUE_LATE || ni_q) begin
        h_q    <= '0;
        line_q <= split;
      end else begin
        h_q    <= half;
        line_q <= split - 10'd1;
      end
    end else if (13'(h_q) + 13'd1 < 13'(clocks)) begin
      h_q <= h_q + 12'd1;
    end else if (line_q + 10'd1 < lines) begin
      h_q    <= '0;
      line_q <= line_q + 10'd1;
`ifdef TV_ASSERTIONS
      a_frame_has_at_most_625_lines : assert (line_q < 10'd624);
`endif
    end else begin
      h_q     <= '0;
      line_q  <= '0;
      frame_q <= frame_q + 2'd1;
    end
  end

  assign turn = line_q + 10'd1 == split;  // the first field ends in this line, or with it
  assign ni_o = ni_q;
  assign near_o = near_q;
  assign coming_o = {frame_q, 1'b0} + (turn ? 3'd1 : 3'd2);

  // As master, the chip changes between interlaced and not only in the first field (datasheet 1.3.28).
  assign ni_d = slave_i || restart_i || line_q < 10'd256 ? raster_i.ni_out : ni_q;

  always_ff @(posedge clk_i) begin
    ni_q   <= ni_d;
    near_q <= 1'b0;
    if (turn || line_q + 10'd1 >= lines) near_q <= 13'(h_q) + 13'd98 == {1'b0, turn && !ni_q ? half : clocks};
  end

  // ---- Kinds of line

  logic signed [11:0] to_next;
  logic [10:0] from_start;
  logic [9:0] row;
  logic [2:0] group;
  tv_pkg::pulse_e pulse;
  logic second_half, second_field, lower, burst_line;

  assign group = raster_i.vsync_dur ? 3'd6 : 3'd5;
  assign second_half = h_q >= half;
  assign invert_o = pal_i && (line_q[0] ^ (frame_q[0] && !ni_q));

  tv_field_pulses u_pulses (
      .lines_525_i(!window_i.lines_625), .pal_i, .lines_i(lines), .group_i(group), .line_i(line_q),
      .second_half_i(second_half), .invert_i(invert_o), .pulse_o(pulse), .second_field_o(second_field),
      .lower_o(lower), .after_o(from_start), .before_o(to_next), .burst_o(burst_line)
  );

  assign row = from_start[10:1];
  assign h_o = h_q;
  assign field_o = {frame_q[1] && pal_i, frame_q[0], second_field};
  assign first_line_o = line_q == '0;
  assign top_o = row == '0;
  assign shown_o = bt868_pkg::shown(row, window_i.v_blanko, window_i.v_activeo, window_i.lines_625);
  // Lines 21 and 284 of 525, or 22 and 335 of 625 (datasheet 1.3.29).
  assign caption_o = row == (window_i.lines_625 ? 10'd21 : 10'd17)
      ? raster_i.eccf & (lower && !ni_q ? 2'b10 : 2'b01) : 2'b00;

  // ---- Gates. The burst's leads the sync's by two clocks and the picture's by three, as their paths are that much longer.

  logic [12:0] into_half, burst_h, burst_begin, burst_end, picture_h, front_porch, last;

  assign into_half = {1'b0, second_half ? h_q - half : h_q};
  assign sync_gate_o = pulse == tv_pkg::PULSE_LINE ? into_half < 13'(raster_i.hsync_width)
      : pulse == tv_pkg::PULSE_EQUALISING ? into_half < 13'(raster_i.hsync_width[7:1])
      : pulse == tv_pkg::PULSE_BROAD && into_half + 13'(raster_i.hsync_width) < 13'(half);

  assign burst_h = 13'(h_q) + 13'd2;
  assign burst_begin = 13'(raster_i.hburst_begin);
  assign burst_end = 13'(raster_i.hburst_end) + 13'd128;

  always_comb begin
    burst_gate_o = 1'b0;
    if (burst_h < burst_end) burst_gate_o = burst_h >= burst_begin && !sync_gate_o && burst_line;
  end

  // The window starts 14 clocks before H_BLANKO. It keeps 16 clocks clear of sync and burst, and 3/128 of a line
  // (1.5 us) clear of the next pulse, which on a field's last line may be half a line early.
  assign picture_h = 13'(h_q) + 13'd3;
  assign front_porch = 13'((14'(clocks) + 14'({clocks, 1'b0}) + 14'd64) >> 7);
  assign last = {1'b0, to_next == 12'(group) + 12'd1 ? half : clocks};
  assign picture_gate_o = shown_o && caption_o == 2'b00 && from_start >= 11'({group, 1'b0})
      && to_next > $signed(12'(group)) && picture_h + 13'd14 - 13'(left_i) < 13'({h_active_i, 1'b0})
      && picture_h >= 13'(raster_i.hburst_end) + 13'd144 && picture_h >= 13'(raster_i.hsync_width) + 13'd16
      && picture_h + front_porch < last;
endmodule

`default_nettype wire
