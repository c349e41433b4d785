// What each place in the raster carries (datasheet, "Video blanking" and "Pin descriptions").
// Model: chips/vp5313/span.rs.
// Latency: one clock to the three pins, none to the rest. A gate's times allow for the delay of its own path.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_gates.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_gates (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Register fields
    input  wire        ntsc_i, nc_i, burdis_i, clmpdis_i, ttxen_i,
    input  wire [ 1:0] caption_en_i,
    input  wire [22:6] ttx_odd_i,
    input  wire [17:0] ttx_even_i,
    input  wire [ 7:0] ttxdd_i,
    // The raster
    input  wire [10:0] h_i,
    input  wire [ 9:0] line_i,
    input  wire        invert_i,
    input  wire        vblank_i,
    // Kinds of line and half line
    output wire        full_o,      // a whole line of picture
    output wire [ 1:0] caption_o,   // by field
    output wire        teletext_o,
    output wire        broad_o,
    output wire        second_field_o,
    // To the edge shapers
    output wire        sync_gate_o,
    output wire        burst_gate_o,
    output wire        picture_gate_o,
    // Pins
    output reg         compsync_n_o,
    output reg         clamp_o,
    output reg         ttxreq_o
);
  // ---- From common/tv_pkg.sv

  // The pulse that starts a half line.
  localparam [1:0] PULSE_NONE = 2'd0;
  localparam [1:0] PULSE_LINE = 2'd1;
  localparam [1:0] PULSE_EQUALISING = 2'd2;
  localparam [1:0] PULSE_BROAD = 2'd3;
  // A set of lines, first to last, as a mask for a line number to index. That takes less logic than two comparisons
  // do, and less time to simulate.
  function automatic [1023:0] lines(input integer first, input integer last);
    lines = ({1024{1'b1}} << first) & ~({1024{1'b1}} << (last + 1));
  endfunction
  // Whether start <= h < stop.
  function automatic in_clocks(input [11:0] h, input [11:0] start, input [11:0] stop);
    in_clocks = h >= start && h < stop;
  endfunction

  // ---- From vp5313/vp5313_pkg.sv

  function automatic [10:0] half_line_clocks(input ntsc);
    half_line_clocks = ntsc ? 11'd858 : 11'd864;
  endfunction
  // Whether start <= h < stop.
  function automatic during(input [10:0] h, input [10:0] start, input [10:0] stop);
    during = in_clocks(uint12(h), uint12(start), uint12(stop));
  endfunction

  // ---- This module's own

  localparam [1023:0] BLANKED_NTSC = lines(1, 9) | lines(264, 272);
  localparam [1023:0] BLANKED_PAL = lines(1, 5) | lines(311, 318) | lines(624, 1023);
  localparam [1023:0] FULL_NTSC = lines(23, 262) | lines(286, 525);
  localparam [1023:0] FULL_PAL = lines(24, 310) | lines(336, 622);

  wire blanked, short_line;
  wire [63:0] ttx_lines;  // lines 0 to 31, then 320 to 335, then 304 to 319: the low five bits are the line's

  assign blanked = ntsc_i ? BLANKED_NTSC[line_i] : BLANKED_PAL[line_i];
  assign short_line = line_i == (ntsc_i ? 10'd263 : 10'd623);
  assign full_o = ntsc_i ? FULL_NTSC[line_i] : FULL_PAL[line_i];
  assign caption_o = ntsc_i ? caption_en_i & {line_i == 10'd284, line_i == 10'd21} : 2'b00;
  assign ttx_lines = {ttx_even_i[1:0], 14'b0, ttx_even_i[17:2], 9'b0, ttx_odd_i, 6'b0};
  assign teletext_o = !ttxen_i || ntsc_i ? 1'b0
      : (line_i[9:5] == 5'd0 || line_i[9:4] == 6'd19 || line_i[9:4] == 6'd20) && ttx_lines[{line_i[8], line_i[4:0]}];

  // Sync. A difference that would be negative wraps to more than any width.
  wire second_half, has_burst;
  wire [1:0] pulse;
  wire [10:0] half_line, in_half, width;

  tv_field_structure u_field (
      .lines_525_i(ntsc_i),
      .pal_i(!ntsc_i),
      .line_i(line_i),
      .second_half_i(second_half),
      .invert_i(invert_i),
      .pulse_o(pulse),
      .second_field_o(second_field_o),
      .burst_o(has_burst)
  );

  assign half_line = half_line_clocks(ntsc_i);
  assign second_half = h_i >= half_line;
  assign in_half = second_half ? h_i - half_line : h_i;
  assign broad_o = pulse == PULSE_BROAD;
  assign width = pulse == PULSE_NONE ? 11'd0
      : pulse == PULSE_LINE ? 11'd127
      : pulse == PULSE_EQUALISING ? (ntsc_i ? 11'd62 : 11'd63)
      : (ntsc_i ? 11'd731 : 11'd737);
  assign sync_gate_o = in_half - (ntsc_i ? 11'd20 : 11'd17) < width;

  // Burst lasts 9 cycles, or 10 on PAL other than PAL-Nc (datasheet, "Video characteristics").
  wire [10:0] in_burst, burst_clocks, close;

  assign in_burst = h_i - (ntsc_i ? 11'd159 : 11'd166);
  assign burst_clocks = ntsc_i || nc_i ? 11'd68 : 11'd61;
  assign burst_gate_o = in_burst < burst_clocks && !burdis_i && has_burst;

  assign close = short_line ? (ntsc_i ? 11'd834 : 11'd837) : (ntsc_i ? 11'd1692 : 11'd1701);
  assign picture_gate_o = during(h_i, ntsc_i ? 11'd267 : 11'd295, close)
      && !blanked && caption_o == 2'b00 && !teletext_o && !vblank_i;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      compsync_n_o <= 1'b1;
      clamp_o      <= 1'b0;
      ttxreq_o     <= 1'b0;
    end else begin
      compsync_n_o <= in_half - 11'd26 >= width;
      clamp_o      <= in_burst - 11'd11 < burst_clocks && !blanked && !clmpdis_i;
      ttxreq_o     <= teletext_o && in_clocks(uint12(h_i) + uint12(ttxdd_i), 288, 1690);
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
