// The TV raster's counters, which each VGA frame restarts, and the gates of sync, burst and picture (datasheet,
// "Scan conversion operation"). Model: chips/ait1168/raster.rs.
// Latency: a field starts three clocks after `line_start_i`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_raster.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_raster (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        pal_i, change_i, off_i,
    input  wire [ 9:0] target_i,
    // Syncs
    input  wire        line_start_i,
    input  wire [10:0] y_i,
    input  wire [11:0] count_i,
    // Constants of the mode
    input  wire [ 9:0] lines_i,
    input  wire [ 2:0] lead_i,
    input  wire [98:0] /* times_t */ times_i,
    // The raster
    output wire [11:0] h_o,       // clock in the line
    output wire        turn_o,    // a line starts
    output wire        invert_o,  // PAL: V is inverted
    output wire        sync_gate_o, output reg burst_gate_o, output wire picture_gate_o,
    output reg         csync_n_o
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

  // ---- From ait1168/ait1168_pkg.sv

  // A mode's TV line, in clocks from the start of a half line.
  // times_t: the lowest bit of each field
  localparam TIMES_HALF = 88;
  localparam TIMES_SYNC = 77;  // widths of the three pulses
  localparam TIMES_EQUALISING = 66;
  localparam TIMES_BROAD = 55;
  localparam TIMES_CSYNC_AT = 44;
  localparam TIMES_BURST_AT = 33;
  localparam TIMES_BURST_END = 22;
  localparam TIMES_OPEN_AT = 11;  // the picture
  localparam TIMES_CLOSE_AT = 0;

  // ---- This module's own

  reg [10:0] hh_q, half_q;  // clock in the half line; half line in the frame
  reg frame_q, locked_q;
  wire started, check, counted;

  tv_delay #(.WIDTH(1), .CLOCKS(2)) u_started (.clk_i(clk_i), .rst_ni(1'b1), .x_i(line_start_i), .x_o(started));

  assign check = started && y_i == 11'd0;
  assign counted = count_i == uint12(lines_i);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hh_q     <= 11'd0;
      half_q   <= 11'd0;
      frame_q  <= 1'b1;
      locked_q <= 1'b0;
    end else begin
      if (change_i) locked_q <= 1'b0;
      else if (check) locked_q <= counted;

      hh_q <= 11'd0;
      if (check && counted && !locked_q) begin
        half_q  <= (pal_i ? 11'd625 : 11'd525) + uint11(lead_i);
        frame_q <= 1'b1;
      end else if (started && locked_q && y_i == uint11(target_i) && (counted || !check)) begin
        // Go to the nearest start of a field.
        if (half_q < (pal_i ? 11'd313 : 11'd263)) begin
          half_q <= 11'd0;
        end else if (half_q < (pal_i ? 11'd938 : 11'd788)) begin
          half_q <= pal_i ? 11'd625 : 11'd525;
        end else begin
          half_q  <= 11'd0;
          frame_q <= !frame_q;
        end
      end else if (hh_q < times_i[TIMES_HALF+:11] - 11'd1) begin
        hh_q <= hh_q + 11'd1;
      end else if (half_q < (pal_i ? 11'd1249 : 11'd1049)) begin
        half_q <= half_q + 11'd1;
      end else begin
        half_q  <= 11'd0;
        frame_q <= !frame_q;
`ifdef TV_ASSERTIONS
        begin : a_frame_has_at_most_1250_half_lines
          if (!(half_q < 11'd1250)) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end
    end
  end

  // The lines whose first and second halves have picture (SMPTE 170M, BT.470).
  localparam [1023:0] FIRST_525 = lines(21, 263) | lines(284, 525);
  localparam [1023:0] SECOND_525 = lines(21, 262) | lines(283, 525);
  localparam [1023:0] FIRST_625 = lines(24, 310) | lines(336, 623);
  localparam [1023:0] SECOND_625 = lines(23, 310) | lines(336, 622);

  wire [10:0] width;
  wire [9:0] line;
  wire [1:0] /* pulse_e */ pulse;
  wire second_half, burst_time, has_burst, first_lit, second_lit, unused_field;

  tv_field_structure u_structure (
      .lines_525_i(!pal_i), .pal_i(pal_i), .line_i(line), .second_half_i(second_half), .invert_i(invert_o),
      .pulse_o(pulse), .second_field_o(unused_field), .burst_o(has_burst)
  );

  assign line = half_q[10:1] + 10'd1;
  assign second_half = half_q[0];
  assign first_lit = pal_i ? FIRST_625[line] : FIRST_525[line];
  assign second_lit = pal_i ? SECOND_625[line] : SECOND_525[line];
  assign width = pulse == PULSE_NONE ? 11'd0 : pulse == PULSE_LINE ? times_i[TIMES_SYNC+:11]
      : pulse == PULSE_BROAD ? times_i[TIMES_BROAD+:11] : times_i[TIMES_EQUALISING+:11];

  assign h_o = uint12(hh_q) + (second_half ? uint12(times_i[TIMES_HALF+:11]) : 12'd0);
  assign turn_o = hh_q == 11'd0 && !second_half;
  assign invert_o = pal_i && line[0] == frame_q;
  assign sync_gate_o = hh_q < width;
  assign burst_time = !second_half && hh_q >= times_i[TIMES_BURST_AT+:11] && hh_q < times_i[TIMES_BURST_END+:11];
  assign picture_gate_o = second_half ? second_lit && hh_q < times_i[TIMES_CLOSE_AT+:11]
      : first_lit && hh_q >= times_i[TIMES_OPEN_AT+:11] && (second_lit || hh_q < times_i[TIMES_CLOSE_AT+:11]);

  always @* begin
    burst_gate_o = 1'b0;
    if (burst_time) burst_gate_o = has_burst;
  end

  // Before `csync_at` the difference wraps to more than any width.
  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) csync_n_o <= 1'b1;
    else csync_n_o <= off_i || uint11(hh_q - times_i[TIMES_CSYNC_AT+:11]) >= width;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
