// The TV raster: its counters, and the gates of sync, burst and picture (datasheet 1.3.19 to 1.3.24).
// Model: chips/bt868/raster.rs.
// Latency: none from the counters. The middle of the falling sync edge is on the DAC pins while `h_o` is 21.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_raster.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_raster (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Register fields
    input  wire        pal_i, lines_625_i, ni_out_i, vsync_dur_i,
    input  wire [11:0] h_clko_i,
    input  wire [ 9:0] h_active_i,
    input  wire [ 9:0] left_i,          // H_BLANKO, made even
    input  wire [ 8:0] v_activeo_i,
    input  wire [ 7:0] v_blanko_i, hsync_width_i, hburst_begin_i, hburst_end_i,
    input  wire [ 1:0] eccf_i,
    // From bt868_input
    input  wire [ 1:0] lock_i,          // bt868_pkg::CUE_*
    input  wire [ 2:0] input_field_i,
    output wire [11:0] h_o,
    output wire [ 2:0] field_o,         // of the colour sequence, from 0
    output wire        first_line_o,    // of a frame
    output wire        top_o,           // the first line of a field
    output wire        shown_o,         // a line of the output window
    output wire        invert_o,        // PAL: V is inverted
    output wire [ 1:0] caption_o,       // by field: this is its caption line, and it is enabled
    output wire        sync_gate_o, burst_gate_o, picture_gate_o
);
  // ---- From common/tv_pkg.sv

  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;

  // ---- From bt868/bt868_pkg.sv

  // What the raster is to do 96 clocks into the input line.
  localparam [1:0] CUE_NONE = 2'd0;
  localparam [1:0] CUE_RESET = 2'd1;  // start the colour sequence
  localparam [1:0] CUE_LATE = 2'd3;  // the same, for the second field of an interlaced input
  // Whether a TV line, counted from 0 at its field's vertical sync, is in the output window (datasheet 1.3.21).
  function automatic shown(input [9:0] row, input [7:0] v_blanko, input [8:0] v_activeo,
                                 input lines_625);
    shown = uint11(row) + 11'd1 - uint11(v_blanko) < uint11(v_activeo) && row >= 10'd3 && row < (lines_625 ? 10'd310 : 10'd260);
  endfunction

  // ---- This module's own

  // ---- Counters. Line 0 is the one on which the first field's vertical sync starts.

  reg [11:0] h_q;
  wire [11:0] half;
  reg [9:0] line_q;
  wire [9:0] lines, split;
  reg [1:0] frame_q;

  assign lines = {lines_625_i ? 9'd312 : 9'd262, !ni_out_i};
  assign split = lines_625_i ? (ni_out_i ? 10'd312 : 10'd313) : (ni_out_i ? 10'd262 : 10'd263);
  assign half = h_clko_i >> 1;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q     <= 12'd0;
      line_q  <= 10'd0;
      frame_q <= 2'd0;
    end else if (lock_i != CUE_NONE) begin
      frame_q <= lock_i == CUE_RESET ? 2'd0 : input_field_i[2:1];
      if (lock_i == CUE_RESET || !input_field_i[0]) begin
        h_q    <= 12'd0;
        line_q <= 10'd0;
      end else if (lock_i == CUE_LATE || ni_out_i) begin
        h_q    <= 12'd0;
        line_q <= split;
      end else begin
        h_q    <= half;
        line_q <= split - 10'd1;
      end
    end else if (uint13(h_q) + 13'd1 < uint13(h_clko_i)) begin
      h_q <= h_q + 12'd1;
    end else if (line_q + 10'd1 < lines) begin
      h_q    <= 12'd0;
      line_q <= line_q + 10'd1;
    end else begin
      h_q     <= 12'd0;
      line_q  <= 10'd0;
      frame_q <= frame_q + 2'd1;
    end
  end

  // ---- Kinds of line

  wire signed [11:0] to_next;
  wire [10:0] from_start;
  wire [9:0] row;
  wire [2:0] group;
  wire [1:0] pulse;
  wire second_half, second_field, lower, burst_line;

  assign group = vsync_dur_i ? 3'd6 : 3'd5;
  assign second_half = h_q >= half;
  assign invert_o = pal_i && (line_q[0] ^ (frame_q[0] && !ni_out_i));

  tv_field_pulses u_pulses (
      .lines_525_i(!lines_625_i), .pal_i(pal_i), .lines_i(lines), .group_i(group), .line_i(line_q),
      .second_half_i(second_half),
      .invert_i(invert_o), .pulse_o(pulse), .second_field_o(second_field), .lower_o(lower), .after_o(from_start),
      .before_o(to_next), .burst_o(burst_line)
  );

  assign row = from_start[10:1];
  assign h_o = h_q;
  assign field_o = {frame_q[1] && pal_i, frame_q[0], second_field};
  assign first_line_o = line_q == 10'd0;
  assign top_o = row == 10'd0;
  assign shown_o = shown(row, v_blanko_i, v_activeo_i, lines_625_i);
  // Lines 21 and 284 of 525, or 22 and 335 of 625 (datasheet 1.3.29).
  assign caption_o = row == (lines_625_i ? 10'd21 : 10'd17) ? eccf_i & (lower && !ni_out_i ? 2'b10 : 2'b01) : 2'b00;

  // ---- Gates. The burst's leads the sync's by two clocks and the picture's by three, as their paths are that much longer.

  wire [12:0] into_half, burst_h, picture_h, front_porch, last;

  assign into_half = {1'b0, second_half ? h_q - half : h_q};
  assign sync_gate_o = pulse == PULSE_LINE ? into_half < uint13(hsync_width_i)
      : pulse == PULSE_EQUALISING ? into_half < uint13(hsync_width_i[7:1])
      : pulse == PULSE_BROAD && into_half + uint13(hsync_width_i) < uint13(half);

  assign burst_h = uint13(h_q) + 13'd2;
  assign burst_gate_o = burst_h < uint13(hburst_end_i) + 13'd128 && burst_h >= uint13(hburst_begin_i) && !sync_gate_o
      && burst_line;

  // The window starts 14 clocks before H_BLANKO. It keeps 16 clocks clear of sync and burst, and 3/128 of a line
  // (1.5 us) clear of the next pulse, which on a field's last line may be half a line early.
  assign picture_h = uint13(h_q) + 13'd3;
  assign front_porch = uint13((uint14(h_clko_i) + uint14({h_clko_i, 1'b0}) + 14'd64) >> 7);
  assign last = {1'b0, to_next == uint12(group) + 12'd1 ? half : h_clko_i};
  assign picture_gate_o = shown_o && caption_o == 2'b00 && from_start >= uint11({group, 1'b0})
      && to_next > $signed(uint12(group)) && picture_h + 13'd14 - uint13(left_i) < uint13({h_active_i, 1'b0})
      && picture_h >= uint13(hburst_end_i) + 13'd144 && picture_h >= uint13(hsync_width_i) + 13'd16
      && picture_h + front_porch < last;

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
