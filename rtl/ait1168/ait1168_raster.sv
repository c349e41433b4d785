// The TV raster's counters, which each VGA frame restarts, and the gates of sync, burst and picture (datasheet,
// "Scan conversion operation"). Model: chips/ait1168/raster.rs.
// Latency: a field starts three clocks after `line_start_i`.
`default_nettype none

module ait1168_raster (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        pal_i, change_i, off_i,
    input  wire logic [ 9:0] target_i,
    // Syncs
    input  wire logic        line_start_i,
    input  wire logic [10:0] y_i,
    input  wire logic [11:0] count_i,
    // Constants of the mode
    input  wire logic [ 9:0] lines_i,
    input  wire logic [ 2:0] lead_i,
    input  wire ait1168_pkg::times_t times_i,
    // The raster
    output      logic [11:0] h_o,       // clock in the line
    output      logic        turn_o,    // a line starts
    output      logic        invert_o,  // PAL: V is inverted
    output      logic        sync_gate_o, burst_gate_o, picture_gate_o,
    output      logic        csync_n_o
);
  logic [10:0] hh_q, half_q;  // clock in the half line; half line in the frame
  logic frame_q, locked_q, started, check, counted;

  tv_delay #(.WIDTH(1), .CLOCKS(2)) u_started (.clk_i, .rst_ni(1'b1), .x_i(line_start_i), .x_o(started));

  assign check = started && y_i == '0;
  assign counted = count_i == 12'(lines_i);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hh_q     <= '0;
      half_q   <= '0;
      frame_q  <= 1'b1;
      locked_q <= 1'b0;
    end else begin
      if (change_i) locked_q <= 1'b0;
      else if (check) locked_q <= counted;

      hh_q <= '0;
      if (check && counted && !locked_q) begin
        half_q  <= (pal_i ? 11'd625 : 11'd525) + 11'(lead_i);
        frame_q <= 1'b1;
      end else if (started && locked_q && y_i == 11'(target_i) && (counted || !check)) begin
        // Go to the nearest start of a field.
        if (half_q < (pal_i ? 11'd313 : 11'd263)) begin
          half_q <= '0;
        end else if (half_q < (pal_i ? 11'd938 : 11'd788)) begin
          half_q <= pal_i ? 11'd625 : 11'd525;
        end else begin
          half_q  <= '0;
          frame_q <= !frame_q;
        end
      end else if (hh_q < times_i.half - 11'd1) begin
        hh_q <= hh_q + 11'd1;
      end else if (half_q < (pal_i ? 11'd1249 : 11'd1049)) begin
        half_q <= half_q + 11'd1;
      end else begin
        half_q  <= '0;
        frame_q <= !frame_q;
`ifdef TV_ASSERTIONS
        a_frame_has_at_most_1250_half_lines : assert (half_q < 11'd1250);
`endif
      end
    end
  end

  // The lines whose first and second halves have picture (SMPTE 170M, BT.470).
  localparam logic [1023:0] FIRST_525 = tv_pkg::lines(21, 263) | tv_pkg::lines(284, 525);
  localparam logic [1023:0] SECOND_525 = tv_pkg::lines(21, 262) | tv_pkg::lines(283, 525);
  localparam logic [1023:0] FIRST_625 = tv_pkg::lines(24, 310) | tv_pkg::lines(336, 623);
  localparam logic [1023:0] SECOND_625 = tv_pkg::lines(23, 310) | tv_pkg::lines(336, 622);

  logic [10:0] width;
  logic [9:0] line;
  tv_pkg::pulse_e pulse;
  logic second_half, burst_time, has_burst, first_lit, second_lit, unused_field;

  tv_field_structure u_structure (
      .lines_525_i(!pal_i), .pal_i, .line_i(line), .second_half_i(second_half), .invert_i(invert_o),
      .pulse_o(pulse), .second_field_o(unused_field), .burst_o(has_burst)
  );

  assign line = half_q[10:1] + 10'd1;
  assign second_half = half_q[0];
  assign first_lit = pal_i ? FIRST_625[line] : FIRST_525[line];
  assign second_lit = pal_i ? SECOND_625[line] : SECOND_525[line];
  assign width = pulse == tv_pkg::PULSE_NONE ? '0 : pulse == tv_pkg::PULSE_LINE ? times_i.sync
      : pulse == tv_pkg::PULSE_BROAD ? times_i.broad : times_i.equalising;

  assign h_o = 12'(hh_q) + (second_half ? 12'(times_i.half) : '0);
  assign turn_o = hh_q == '0 && !second_half;
  assign invert_o = pal_i && line[0] == frame_q;
  assign sync_gate_o = hh_q < width;
  assign burst_time = !second_half && hh_q >= times_i.burst_at && hh_q < times_i.burst_end;
  assign picture_gate_o = second_half ? second_lit && hh_q < times_i.close_at
      : first_lit && hh_q >= times_i.open_at && (second_lit || hh_q < times_i.close_at);

  always_comb begin
    burst_gate_o = 1'b0;
    if (burst_time) burst_gate_o = has_burst;
  end

  // Before `csync_at` the difference wraps to more than any width.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) csync_n_o <= 1'b1;
    else csync_n_o <= off_i || 11'(hh_q - times_i.csync_at) >= width;
  end
endmodule

`default_nettype wire
