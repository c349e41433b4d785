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
    input  wire [39:0] /* raster_t */ raster_i,
    input  wire [17:0] /* window_t */ window_i,
    input  wire        pal_i, slave_i, restart_i,
    input  wire [ 9:0] h_active_i,
    input  wire [ 9:0] left_i,          // H_BLANKO, made even
    // From and to bt868_input
    input  wire [1:0] /* cue_e */ lock_i,
    input  wire [ 2:0] input_field_i,
    output wire        ni_o,            // NI_OUT, from when it takes effect
    output wire        near_o,          // a field starts in 96 clocks,
    output wire [ 2:0] coming_o,        // and has this number
    // The raster
    output wire [11:0] h_o,
    output wire [ 2:0] field_o,         // of the colour sequence, from 0
    output wire        first_line_o,    // of a frame
    output wire        top_o,           // the first line of a field
    output wire        shown_o,         // a line of the output window
    output wire        invert_o,        // PAL: V is inverted
    output wire [ 1:0] caption_o,       // by field: this is its caption line, and it is enabled
    output wire        sync_gate_o, output reg burst_gate_o, output wire picture_gate_o
);
  // ---- From common/tv_pkg.sv

  // The pulse that starts a half line.
  // pulse_e: its values
  localparam [1:0] PULSE_NONE = 2'd0;
  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;

  // ---- From bt868/bt868_pkg.sv

  // What the raster is to do 96 clocks into the input line.
  // cue_e: its values
  localparam [1:0] CUE_NONE = 2'd0;
  localparam [1:0] CUE_RESET = 2'd1;  // start the colour sequence
  localparam [1:0] CUE_FRAME = 2'd2;  // start the field that the input has started
  localparam [1:0] CUE_LATE = 2'd3;  // the same, for the second field of an interlaced input

  // The TV raster.
  // raster_t: the lowest bit of each field
  localparam RASTER_VSYNC_DUR = 39;
  localparam RASTER_NI_OUT = 38;
  localparam RASTER_ECCF = 36;  // ECCF2, ECCF1
  localparam RASTER_H_CLKO = 24;
  localparam RASTER_HBURST_END = 16;
  localparam RASTER_HBURST_BEGIN = 8;
  localparam RASTER_HSYNC_WIDTH = 0;

  // The TV lines that show the picture.
  // window_t: the lowest bit of each field
  localparam WINDOW_LINES_625 = 17;
  localparam WINDOW_V_ACTIVEO = 8;
  localparam WINDOW_V_BLANKO = 0;

  // Whether a TV line, counted from 0 at its field's vertical sync, is in the output window (datasheet 1.3.21).
  function automatic shown(input [9:0] row, input [7:0] v_blanko, input [8:0] v_activeo,
                                 input lines_625);
    shown = uint11(row) + 11'd1 - uint11(v_blanko) < uint11(v_activeo) && row >= 10'd3 && row < (lines_625 ? 10'd310 : 10'd260);
  endfunction

  // ---- This module's own

  // ---- Counters. Line 0 is the one on which the first field's vertical sync starts.

  reg [11:0] h_q;
  wire [11:0] clocks, half;
  reg [9:0] line_q;
  wire [9:0] lines, split;
  reg [1:0] frame_q;
  wire turn, ni_d;
  reg ni_q, near_q;

  assign lines = {window_i[WINDOW_LINES_625] ? 9'd312 : 9'd262, !ni_q};
  assign split = window_i[WINDOW_LINES_625] ? (ni_q ? 10'd312 : 10'd313) : (ni_q ? 10'd262 : 10'd263);
  assign clocks = raster_i[RASTER_H_CLKO+:12];
  assign half = clocks >> 1;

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
      end else if (lock_i == CUE_LATE || ni_q) begin
        h_q    <= 12'd0;
        line_q <= split;
      end else begin
        h_q    <= half;
        line_q <= split - 10'd1;
      end
    end else if (uint13(h_q) + 13'd1 < uint13(clocks)) begin
      h_q <= h_q + 12'd1;
    end else if (line_q + 10'd1 < lines) begin
      h_q    <= 12'd0;
      line_q <= line_q + 10'd1;
`ifdef TV_ASSERTIONS
      begin : a_frame_has_at_most_625_lines
        if (!(line_q < 10'd624)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end else begin
      h_q     <= 12'd0;
      line_q  <= 10'd0;
      frame_q <= frame_q + 2'd1;
    end
  end

  assign turn = line_q + 10'd1 == split;  // the first field ends in this line, or with it
  assign ni_o = ni_q;
  assign near_o = near_q;
  assign coming_o = {frame_q, 1'b0} + (turn ? 3'd1 : 3'd2);

  // As master, the chip changes between interlaced and not only in the first field (datasheet 1.3.28).
  assign ni_d = slave_i || restart_i || line_q < 10'd256 ? raster_i[RASTER_NI_OUT] : ni_q;

  always @(posedge clk_i) begin
    ni_q   <= ni_d;
    near_q <= 1'b0;
    if (turn || line_q + 10'd1 >= lines) near_q <= uint13(h_q) + 13'd98 == {1'b0, turn && !ni_q ? half : clocks};
  end

  // ---- Kinds of line

  wire signed [11:0] to_next;
  wire [10:0] from_start;
  wire [9:0] row;
  wire [2:0] group;
  wire [1:0] /* pulse_e */ pulse;
  wire second_half, second_field, lower, burst_line;

  assign group = raster_i[RASTER_VSYNC_DUR] ? 3'd6 : 3'd5;
  assign second_half = h_q >= half;
  assign invert_o = pal_i && (line_q[0] ^ (frame_q[0] && !ni_q));

  tv_field_pulses u_pulses (
      .lines_525_i(!window_i[WINDOW_LINES_625]), .pal_i(pal_i), .lines_i(lines), .group_i(group), .line_i(line_q),
      .second_half_i(second_half), .invert_i(invert_o), .pulse_o(pulse), .second_field_o(second_field),
      .lower_o(lower), .after_o(from_start), .before_o(to_next), .burst_o(burst_line)
  );

  assign row = from_start[10:1];
  assign h_o = h_q;
  assign field_o = {frame_q[1] && pal_i, frame_q[0], second_field};
  assign first_line_o = line_q == 10'd0;
  assign top_o = row == 10'd0;
  assign shown_o = shown(row, window_i[WINDOW_V_BLANKO+:8], window_i[WINDOW_V_ACTIVEO+:9], window_i[WINDOW_LINES_625]);
  // Lines 21 and 284 of 525, or 22 and 335 of 625 (datasheet 1.3.29).
  assign caption_o = row == (window_i[WINDOW_LINES_625] ? 10'd21 : 10'd17)
      ? raster_i[RASTER_ECCF+:2] & (lower && !ni_q ? 2'b10 : 2'b01) : 2'b00;

  // ---- Gates. The burst's leads the sync's by two clocks and the picture's by three, as their paths are that much longer.

  wire [12:0] into_half, burst_h, burst_begin, burst_end, picture_h, front_porch, last;

  assign into_half = {1'b0, second_half ? h_q - half : h_q};
  assign sync_gate_o = pulse == PULSE_LINE ? into_half < uint13(raster_i[RASTER_HSYNC_WIDTH+:8])
      : pulse == PULSE_EQUALISING ? into_half < uint13(raster_i[RASTER_HSYNC_WIDTH+7:RASTER_HSYNC_WIDTH+1])
      : pulse == PULSE_BROAD && into_half + uint13(raster_i[RASTER_HSYNC_WIDTH+:8]) < uint13(half);

  assign burst_h = uint13(h_q) + 13'd2;
  assign burst_begin = uint13(raster_i[RASTER_HBURST_BEGIN+:8]);
  assign burst_end = uint13(raster_i[RASTER_HBURST_END+:8]) + 13'd128;

  always @* begin
    burst_gate_o = 1'b0;
    if (burst_h < burst_end) burst_gate_o = burst_h >= burst_begin && !sync_gate_o && burst_line;
  end

  // The window starts 14 clocks before H_BLANKO. It keeps 16 clocks clear of sync and burst, and 3/128 of a line
  // (1.5 us) clear of the next pulse, which on a field's last line may be half a line early.
  assign picture_h = uint13(h_q) + 13'd3;
  assign front_porch = uint13((uint14(clocks) + uint14({clocks, 1'b0}) + 14'd64) >> 7);
  assign last = {1'b0, to_next == uint12(group) + 12'd1 ? half : clocks};
  assign picture_gate_o = shown_o && caption_o == 2'b00 && from_start >= uint11({group, 1'b0})
      && to_next > $signed(uint12(group)) && picture_h + 13'd14 - uint13(left_i) < uint13({h_active_i, 1'b0})
      && picture_h >= uint13(raster_i[RASTER_HBURST_END+:8]) + 13'd144 && picture_h >= uint13(raster_i[RASTER_HSYNC_WIDTH+:8]) + 13'd16
      && picture_h + front_porch < last;

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
