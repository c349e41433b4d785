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
    input  wire        ntsc_i, nc_i, burdis_i, clmpdis_i,
    input  wire [ 1:0] caption_en_i,
    input  wire [35:0] /* teletext_t */ teletext_i,
    input  wire [ 7:0] ttxdd_i,
    // The raster
    input  wire [10:0] h_i,
    input  wire [ 9:0] line_i,
    input  wire        invert_i,
    input  wire        vblank_i,
    // Kinds of line and half line
    output wire        full_o,      // a whole line of picture
    output reg  [ 1:0] caption_o,   // by field
    output reg         teletext_o,
    output wire        broad_o,
    output wire        second_field_o,
    // To the edge shapers
    output wire        sync_gate_o,
    output reg         burst_gate_o,
    output wire        picture_gate_o,
    // Pins
    output reg         compsync_n_o,
    output reg         clamp_o,
    output reg         ttxreq_o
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

  // The same from the first line, and to the last.
  function automatic [1023:0] lines_to(input integer last);
    lines_to = ~({1024{1'b1}} << (last + 1));
  endfunction

  function automatic [1023:0] lines_from(input integer first);
    lines_from = {1024{1'b1}} << first;
  endfunction

  // Whether start <= h < stop.
  function automatic in_clocks(input [11:0] h, input [11:0] start, input [11:0] stop);
    in_clocks = h >= start && h < stop;
  endfunction

  // ---- From vp5313/vp5313_pkg.sv

  // TTXCTL, TTXLE and TTXLO
  // teletext_t: the lowest bit of each field
  localparam TELETEXT_ENABLE = 35;
  localparam TELETEXT_EVEN = 17;  // lines 318 to 335, the first lowest
  localparam TELETEXT_ODD = 0;  // lines 6 to 22

  // Clocks in a line (datasheet, table 2), and from 0H to the first Cb (BT.656).
  localparam [10:0] LINE_NTSC = 11'd1716, LINE_PAL = 11'd1728;

  // ---- This module's own

  localparam [1023:0] BLANKED_NTSC = lines_to(9) | lines(264, 272);
  localparam [1023:0] BLANKED_PAL = lines_to(5) | lines(311, 318) | lines_from(624);
  localparam [1023:0] FULL_NTSC = lines(23, 262) | lines(286, 525);
  localparam [1023:0] FULL_PAL = lines(24, 310) | lines(336, 622);

  wire blanked, short_line, ttxen, ttx_listed;
  wire [63:0] ttx_lines;  // lines 0 to 31, then 320 to 335, then 304 to 319: the low five bits are the line's

  assign blanked = ntsc_i ? BLANKED_NTSC[line_i] : BLANKED_PAL[line_i];
  assign short_line = line_i == (ntsc_i ? 10'd263 : 10'd623);
  assign full_o = ntsc_i ? FULL_NTSC[line_i] : FULL_PAL[line_i];
  assign ttx_lines = {teletext_i[TELETEXT_EVEN+1:TELETEXT_EVEN+0], 14'b0, teletext_i[TELETEXT_EVEN+17:TELETEXT_EVEN+2], 9'b0, teletext_i[TELETEXT_ODD+:17], 6'b0};
  assign ttx_listed = (line_i[9:5] == 5'd0 || line_i[9:4] == 6'd19 || line_i[9:4] == 6'd20)
      && ttx_lines[{line_i[8], line_i[4:0]}];
  assign ttxen = teletext_i[TELETEXT_ENABLE];

  always @* begin
    caption_o  = 2'd0;
    teletext_o = 1'b0;
    if (ntsc_i) caption_o = caption_en_i & {line_i == 10'd284, line_i == 10'd21};
    else if (ttxen) teletext_o = ttx_listed;
  end

  // Sync. A difference that would be negative wraps to more than any width.
  wire second_half, has_burst;
  wire [1:0] /* pulse_e */ pulse;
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

  assign half_line = ntsc_i ? LINE_NTSC >> 1 : LINE_PAL >> 1;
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

  assign close = short_line ? (ntsc_i ? 11'd834 : 11'd837) : (ntsc_i ? 11'd1692 : 11'd1701);
  assign picture_gate_o = h_i >= (ntsc_i ? 11'd267 : 11'd295) && h_i < close
      && !blanked && caption_o == 2'b00 && !teletext_o && !vblank_i;

  always @* begin
    burst_gate_o = 1'b0;
    if (in_burst < burst_clocks) burst_gate_o = has_burst && !burdis_i;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      compsync_n_o <= 1'b1;
      clamp_o      <= 1'b0;
      ttxreq_o     <= 1'b0;
    end else begin
      compsync_n_o <= in_half - 11'd26 >= width;
      clamp_o      <= in_burst - 11'd11 < burst_clocks && !blanked && !clmpdis_i;
      ttxreq_o     <= 1'b0;
      if (teletext_o) ttxreq_o <= in_clocks(uint12(h_i) + uint12(ttxdd_i), 288, 1690);
`ifdef TV_ASSERTIONS
      begin : sync_has_no_burst_or_picture_on_it
        if (!(!sync_gate_o || !(burst_gate_o || picture_gate_o))) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
