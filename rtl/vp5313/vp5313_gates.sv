// What each place in the raster carries (datasheet, "Video blanking" and "Pin descriptions").
// Model: chips/vp5313/span.rs.
// Latency: one clock to the three pins, none to the rest. A gate's times allow for the delay of its own path.
`default_nettype none

module vp5313_gates (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // Register fields
    input  wire logic        ntsc_i, nc_i, burdis_i, clmpdis_i,
    input  wire logic [ 1:0] caption_en_i,
    input  wire vp5313_pkg::teletext_t teletext_i,
    input  wire logic [ 7:0] ttxdd_i,
    // The raster
    input  wire logic [10:0] h_i,
    input  wire logic [ 9:0] line_i,
    input  wire logic        invert_i,
    input  wire logic        vblank_i,
    // Kinds of line and half line
    output      logic        full_o,      // a whole line of picture
    output      logic [ 1:0] caption_o,   // by field
    output      logic        teletext_o,
    output      logic        broad_o,
    output      logic        second_field_o,
    // To the edge shapers
    output      logic        sync_gate_o,
    output      logic        burst_gate_o,
    output      logic        picture_gate_o,
    // Pins
    output      logic        compsync_n_o,
    output      logic        clamp_o,
    output      logic        ttxreq_o
);
  localparam logic [1023:0] BLANKED_NTSC = tv_pkg::lines_to(9) | tv_pkg::lines(264, 272);
  localparam logic [1023:0] BLANKED_PAL = tv_pkg::lines_to(5) | tv_pkg::lines(311, 318) | tv_pkg::lines_from(624);
  localparam logic [1023:0] FULL_NTSC = tv_pkg::lines(23, 262) | tv_pkg::lines(286, 525);
  localparam logic [1023:0] FULL_PAL = tv_pkg::lines(24, 310) | tv_pkg::lines(336, 622);

  logic blanked, short_line, ttxen, ttx_listed;
  logic [63:0] ttx_lines;  // lines 0 to 31, then 320 to 335, then 304 to 319: the low five bits are the line's

  assign blanked = ntsc_i ? BLANKED_NTSC[line_i] : BLANKED_PAL[line_i];
  assign short_line = line_i == (ntsc_i ? 10'd263 : 10'd623);
  assign full_o = ntsc_i ? FULL_NTSC[line_i] : FULL_PAL[line_i];
  assign ttx_lines = {teletext_i.even[1:0], 14'b0, teletext_i.even[17:2], 9'b0, teletext_i.odd, 6'b0};
  assign ttx_listed = (line_i[9:5] == 5'd0 || line_i[9:4] == 6'd19 || line_i[9:4] == 6'd20)
      && ttx_lines[{line_i[8], line_i[4:0]}];
  assign ttxen = teletext_i.enable;

  always_comb begin
    caption_o  = '0;
    teletext_o = 1'b0;
    if (ntsc_i) caption_o = caption_en_i & {line_i == 10'd284, line_i == 10'd21};
    else if (ttxen) teletext_o = ttx_listed;
  end

  // Sync. A difference that would be negative wraps to more than any width.
  logic second_half, has_burst;
  tv_pkg::pulse_e pulse;
  logic [10:0] half_line, in_half, width;

  tv_field_structure u_field (
      .lines_525_i(ntsc_i),
      .pal_i(!ntsc_i),
      .line_i,
      .second_half_i(second_half),
      .invert_i,
      .pulse_o(pulse),
      .second_field_o,
      .burst_o(has_burst)
  );

  assign half_line = ntsc_i ? vp5313_pkg::LINE_NTSC >> 1 : vp5313_pkg::LINE_PAL >> 1;
  assign second_half = h_i >= half_line;
  assign in_half = second_half ? h_i - half_line : h_i;
  assign broad_o = pulse == tv_pkg::PULSE_BROAD;
  assign width = pulse == tv_pkg::PULSE_NONE ? 11'd0
      : pulse == tv_pkg::PULSE_LINE ? 11'd127
      : pulse == tv_pkg::PULSE_EQUALISING ? (ntsc_i ? 11'd62 : 11'd63)
      : (ntsc_i ? 11'd731 : 11'd737);
  assign sync_gate_o = in_half - (ntsc_i ? 11'd20 : 11'd17) < width;

  // Burst lasts 9 cycles, or 10 on PAL other than PAL-Nc (datasheet, "Video characteristics").
  logic [10:0] in_burst, burst_clocks, close;

  assign in_burst = h_i - (ntsc_i ? 11'd159 : 11'd166);
  assign burst_clocks = ntsc_i || nc_i ? 11'd68 : 11'd61;

  assign close = short_line ? (ntsc_i ? 11'd834 : 11'd837) : (ntsc_i ? 11'd1692 : 11'd1701);
  assign picture_gate_o = h_i >= (ntsc_i ? 11'd267 : 11'd295) && h_i < close
      && !blanked && caption_o == 2'b00 && !teletext_o && !vblank_i;

  always_comb begin
    burst_gate_o = 1'b0;
    if (in_burst < burst_clocks) burst_gate_o = has_burst && !burdis_i;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      compsync_n_o <= 1'b1;
      clamp_o      <= 1'b0;
      ttxreq_o     <= 1'b0;
    end else begin
      compsync_n_o <= in_half - 11'd26 >= width;
      clamp_o      <= in_burst - 11'd11 < burst_clocks && !blanked && !clmpdis_i;
      ttxreq_o     <= 1'b0;
      if (teletext_o) ttxreq_o <= tv_pkg::in_clocks(12'(h_i) + 12'(ttxdd_i), 288, 1690);
`ifdef TV_ASSERTIONS
      sync_has_no_burst_or_picture_on_it : assert (!sync_gate_o || !(burst_gate_o || picture_gate_o));
`endif
    end
  end
endmodule

`default_nettype wire
