// The core of the VIA VT1622 and VT1621. It keeps the registers, and a top turns their fields into its settings.
// Model: chips/vt162x/. The arithmetic, which names every setting, is in docs/arithmetic/vt162x.md.
// The two clocks meet only in a tv_handover, a tv_synchroniser or a tv_memory.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x #(
    // The VT1622 has 16 pixel pins, a horizontal scaler, an adaptive flicker filter and fixed chroma filters. The
    // VT1621 has text enhancement, a flicker filter for chroma, and chroma taps in its registers.
    parameter [0:0]                        VT1622   = 1'b1,
    parameter [832 /* FILE */-1:0] WRITABLE = 0,  // these three as for vt162x_registers
    parameter [832 /* FILE */-1:0] RESET    = 0,
    parameter [                 7:0] VERSION  = 0,
    parameter integer                          BITS     = 10,
    parameter integer                          DACS     = 4
) (
    // Pins
`ifdef TV_SCAN
    input  wire                         scan_mode_i,
`endif
    input  wire                         tvclk_i,
    input  wire                         xclk_i,
    input  wire                         reset_n_i,
    input  wire                         sbc_i,
    input  wire                         sbd_i,
    input  wire                         addr_i,
    output wire                         sbd_pull_o,
    input  wire [                 15:0] pd_i,
    input  wire                         hsync_i,
    input  wire                         vsync_i,
    input  wire                         de_i,
    output wire                         hsync_o,
    output wire                         vsync_o,
    output wire                         hsync_oe_o,
    output wire                         vsync_oe_o,
    input  wire                         testmode_i,
    input  wire [             DACS-1:0] load_i,
    output wire [        BITS*DACS-1:0] dacs_o,           // the first is highest, as in every list of DACs
    output wire                         cso_o,
    output wire                         vso_o,
    output wire [                  4:0] config_address_o,
    output wire [                  7:0] config_data_o,
    // The input's copy of the registers, and its settings (XCLK)
    output wire [ 832 /* FILE */-1:0] copy_o,
    output wire                         new_copy_o,       // the settings are to follow it on this edge
    input  wire [5:0] /* capture_t */   capture_i,
    input  wire [40:0] /* input_t */    input_i,
    input  wire [51:0] /* source_t */   source_i,
    input  wire [45:0] /* enhance_t */  enhance_i,
    // The register file, and its settings (TV clock)
    output wire [ 832 /* FILE */-1:0] file_o,
    output wire                         halt_o,           // the soft reset
    output wire                         testmode_o,
    output wire                         new_line_o,       // the line's settings are to be taken on this edge
    input  wire [35:0] /* direct_t */   direct_i,
    input  wire [             DACS-1:0] down_i,           // these DACs are powered down, in the file itself
    input  wire [36:0] /* raster_t */   raster_i,
    input  wire                         progressive_i,
    input  wire                         single_i,         // one field, repeated
    input  wire [54:0] /* auto_t */     auto_i,
    input  wire [22:0] /* phase_t */    phase_i,
    input  wire [19:0] /* vertical_t */ vertical_i,
    input  wire [38:0] /* horizontal_t */ horizontal_i,
    input  wire [89:0] /* filters_t */  filters_i,
    input  wire [(VT1622 ? 3 : 48)-1:0] chroma_filter_i,  // as for vt162x_chroma_filter
    input  wire [68:0] /* pulses_t */   pulses_i,
    input  wire [33:0] /* levels_t */   levels_i,
    input  wire [31:0] /* gains_t */    gains_i,
    input  wire [42:0] /* components_t */ components_i,
    input  wire [2:0] /* sync_pins_t */ sync_pins_i,
    input  wire [           3*DACS-1:0] shows_i,          // a vt162x_pkg::show_e for each DAC
    // For a top's own pins (TV clock)
    output wire                         rst_no,
    output wire                         show_o,           // the output registers move on this edge
    input  wire [                 14:0] pads_i,           // a parallel write's address and data
    output wire [                  7:0] pointed_o,        // the register at the bus's pointer
    output wire [           3*BITS-1:0] codes_o,          // CVBS, Y and C
    output wire [                 11:0] scaled_o          // luma after the filters
);
  // ---- From vt162x/vt162x_pkg.sv

  // direct_t: the lowest bit of each field
  localparam DIRECT_SENSE = 35;
  localparam DIRECT_AUTOSENSE = 34;
  localparam DIRECT_PAR_WRITE = 33;
  localparam DIRECT_FSCI_ADJ_EN = 32;
  localparam DIRECT_FSCI = 0;

  // input_t: the lowest bit of each field
  localparam INPUT_MCP = 40;
  localparam INPUT_DSEN = 39;
  localparam INPUT_FSP = 38;
  localparam INPUT_HSYO = 37;
  localparam INPUT_VSYO = 36;
  localparam INPUT_HSP = 35;
  localparam INPUT_VSP = 34;
  localparam INPUT_EMBEDDED = 33;
  localparam INPUT_INTERLACED = 32;
  localparam INPUT_Y_SHIFT = 31;
  localparam INPUT_C_SHIFT = 30;
  localparam INPUT_FORMAT = 26;  // a format_e
  localparam INPUT_M = 24;
  localparam INPUT_PIXELS = 13;
  localparam INPUT_LAG = 0;

  // The source's raster
  // source_t: the lowest bit of each field
  localparam SOURCE_VTOTAL = 40;
  localparam SOURCE_START = 28;  // clocks from HSYNC to the first pixel that is taken
  localparam SOURCE_TOTAL = 14;  // clocks in a line
  localparam SOURCE_LATE = 0;  // and in three quarters of it

  // raster_t: the lowest bit of each field
  localparam RASTER_VSTEP = 15;  // 2048ths of an input line
  localparam RASTER_LINE_SEL = 14;
  localparam RASTER_HALF = 0;  // 256 or more

  // pulses_t: the lowest bit of each field
  localparam PULSES_SYNC_WIDTH = 3;
  localparam PULSES_NTSC = 0;

  // levels_t: the lowest bit of each field
  localparam LEVELS_BLANK = 0;

  // ---- This module's own

  // ---- Resets and registers

  wire rst_n, xrst_n, write, unused_read, line_end, valid, odd_frame, shown;
  wire [1:0] next_frame;
  wire [3:0] seen;
  wire [7:0] pointer, data;
  wire [9:0] line, next_line;
  wire [11:0] h;
  wire [31:0] auto_step;

  tv_reset_sync u_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(tvclk_i), .reset_n_i(reset_n_i), .rst_no(rst_n)
  );
  tv_reset_sync u_xreset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(xclk_i), .reset_n_i(reset_n_i), .rst_no(xrst_n)
  );

  assign rst_no = rst_n;

  tv_i2c_target #(.ADDRESS_LOW(7'h20), .ADDRESS_HIGH(7'h21), .FILTER(4), .HOLD(17)) u_i2c (
      .clk_i(tvclk_i), .rst_ni(rst_n), .scl_i(sbc_i), .sda_i(sbd_i), .select_i(addr_i), .sda_pull_o(sbd_pull_o),
      .pointer_o(pointer), .write_o(write), .data_o(data), .read_o(unused_read), .data_i(pointed_o)
  );

  vt162x_registers #(
      .WRITABLE(WRITABLE), .RESET(RESET), .VERSION(VERSION), .SHOWS_AUTO(VT1622), .DACS(DACS)
  ) u_registers (
      .clk_i(tvclk_i), .rst_ni(rst_n), .xclk_i(xclk_i), .xrst_ni(xrst_n),
      .write_i(write), .pointer_i(pointer), .data_i(data), .pointed_o(pointed_o),
      .testmode_i(testmode_i), .load_i(load_i), .pads_i(pads_i), .config_address_o(config_address_o),
      .config_data_o(config_data_o),
      .sense_i(direct_i[DIRECT_SENSE]), .autosense_i(direct_i[DIRECT_AUTOSENSE]),
      .par_write_i(direct_i[DIRECT_PAR_WRITE]), .down_i(down_i),
      .end_i(line_end), .next_line_i(next_line), .auto_i(auto_step),
      .file_o(file_o), .halt_o(halt_o), .testmode_o(testmode_o), .new_line_o(new_line_o), .copy_o(copy_o),
      .new_copy_o(new_copy_o)
  );

  // ---- The input (XCLK)

  wire hs_edge, vs_edge, de_edge, code, f, v, framed, tick, close, unpacked, store;
  wire [3:0] gray, origin, slot;
  wire [7:0] third, left_y, right_y, input_y, input_c;
  wire [9:0] column;
  wire [10:0] words, length;
  wire [11:0] opposite, second;
  wire [15:0] first, word;

  // A pad reads back what it drives.
  vt162x_capture u_capture (
      .clk_i(xclk_i), .rst_ni(xrst_n), .pd_i(pd_i), .de_i(de_i),
      .hs_i(hsync_oe_o ? hsync_o : hsync_i), .vs_i(vsync_oe_o ? vsync_o : vsync_i),
      .mcp_i(input_i[INPUT_MCP]), .settings_i(capture_i),
      .hs_edge_o(hs_edge), .vs_edge_o(vs_edge), .de_edge_o(de_edge), .code_o(code), .f_o(f), .v_o(v),
      .first_o(first), .opposite_o(opposite), .second_o(second), .third_o(third)
  );

  vt162x_lines u_lines (
      .clk_i(xclk_i), .rst_ni(xrst_n),
      .hs_edge_i(hs_edge), .vs_edge_i(vs_edge), .de_edge_i(de_edge), .code_i(code), .f_i(f), .v_i(v),
      .format_i(input_i[INPUT_FORMAT+:4]), .embedded_i(input_i[INPUT_EMBEDDED]), .dsen_i(input_i[INPUT_DSEN]),
      .fsp_i(input_i[INPUT_FSP]),
      .interlaced_i(input_i[INPUT_INTERLACED]), .m_i(input_i[INPUT_M+:2]), .pixels_i(input_i[INPUT_PIXELS+:11]),
      .start_i(source_i[SOURCE_START+:12]), .early_i(source_i[SOURCE_TOTAL+13:SOURCE_TOTAL+2]),
      .late_i(source_i[SOURCE_LATE+:14]), .lag_i(input_i[INPUT_LAG+:13]),
      .shown_i(shown), .seen_i(seen), .gray_o(gray), .framed_o(framed), .origin_o(origin),
      .tick_o(tick), .slot_o(slot), .words_o(words), .close_o(close), .length_o(length)
  );

  vt162x_syncs u_syncs (
      .clk_i(xclk_i), .rst_ni(xrst_n), .hs_edge_i(hs_edge),
      .hsyo_i(input_i[INPUT_HSYO]), .vsyo_i(input_i[INPUT_VSYO]), .hsp_i(input_i[INPUT_HSP]),
      .vsp_i(input_i[INPUT_VSP]),
      .interlaced_i(input_i[INPUT_INTERLACED]), .m_i(input_i[INPUT_M+:2]), .total_i(source_i[SOURCE_TOTAL+:14]),
      .vtotal_i(source_i[SOURCE_VTOTAL+:12]),
      .hsync_o(hsync_o), .vsync_o(vsync_o), .hsync_oe_o(hsync_oe_o), .vsync_oe_o(vsync_oe_o)
  );

  vt162x_unpack #(.SIXTEEN_PINS(VT1622)) u_unpack (
      .clk_i(xclk_i), .tick_i(tick), .words_i(words),
      .first_i(first), .opposite_i(opposite), .second_i(second), .third_i(third),
      .format_i(input_i[INPUT_FORMAT+:4]), .m_i(input_i[INPUT_M+:2]), .pixels_i(input_i[INPUT_PIXELS+:11]),
      .y_shift_i(input_i[INPUT_Y_SHIFT]), .c_shift_i(input_i[INPUT_C_SHIFT]),
      .valid_o(unpacked), .left_o(left_y), .right_o(right_y), .y_o(input_y), .c_o(input_c)
  );

  vt162x_enhance #(.TEXT(!VT1622)) u_enhance (
      .clk_i(xclk_i), .tick_i(tick), .settings_i(enhance_i),
      .valid_i(unpacked), .left_i(left_y), .right_i(right_y), .y_i(input_y), .c_i(input_c),
      .write_o(store), .column_o(column), .word_o(word)
  );

  // ---- Raster and subcarrier (TV clock)

  wire restart;
  wire [10:0] angle;
  wire [11:0] open;
  wire [14:0] centre;
  wire [31:0] step, phase;

  vt162x_raster u_raster (
      .clk_i(tvclk_i), .rst_ni(rst_n), .gray_i(gray), .framed_i(framed), .origin_i(origin),
      .settings_i(raster_i), .progressive_i(progressive_i), .single_i(single_i),
      .h_o(h), .line_o(line), .odd_frame_o(odd_frame), .valid_o(valid), .end_o(line_end), .next_line_o(next_line),
      .next_frame_o(next_frame), .centre_o(centre), .seen_o(seen), .shown_o(shown)
  );

  vt162x_auto u_auto (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .valid_i(valid),
      .settings_i(auto_i), .line_sel_i(raster_i[RASTER_LINE_SEL]), .half_i(raster_i[RASTER_HALF+:12]),
      .auto_o(auto_step)
  );

  vt162x_phase u_phase (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .end_i(line_end), .next_line_i(next_line), .next_frame_i(next_frame),
      .adjust_i(direct_i[DIRECT_FSCI_ADJ_EN]), .fsci_i(direct_i[DIRECT_FSCI+:32]), .auto_i(auto_step),
      .settings_i(phase_i), .ntsc_i(pulses_i[PULSES_NTSC]), .single_i(single_i), .open_i(open),
      .load_o(restart), .step_o(step), .phase_i(phase), .angle_o(angle)
  );

  tv_subcarrier #(.WIDTH(32)) u_subcarrier (
      .clk_i(tvclk_i), .rst_ni(rst_n),
      .load_i(restart), .value_i(32'd0), .increment_i(step), .nudge_i(32'd0), .phase_o(phase)
  );

  // ---- The picture

  wire advance, odd, sample;
  wire [3:0] nearest;
  wire [47:0] above, middle, below;
  wire [29:0] /* column_t */ scaled, here;
  wire signed [10:0] pixel_y, pixel_cb, pixel_cr;
  wire signed [13:0] y, cb, cr;

  vt162x_ring u_ring (
      .xclk_i(xclk_i), .slot_i(slot), .write_i(store), .column_i(column), .word_i(word), .close_i(close),
      .length_i(length),
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .seen_i(seen), .nearest_i(nearest), .advance_i(advance),
      .odd_o(odd), .above_o(above), .middle_o(middle), .below_o(below)
  );

  vt162x_vertical #(.ADAPTIVE(VT1622), .CHROMA_FLICKER(!VT1622)) u_vertical (
      .clk_i(tvclk_i), .h_i(h), .advance_i(advance), .centre_i(centre), .vstep_i(raster_i[RASTER_VSTEP+:13]),
      .settings_i(vertical_i), .nearest_o(nearest), .odd_i(odd), .above_i(above), .middle_i(middle), .below_i(below),
      .column_o(scaled)
  );

  vt162x_horizontal #(.SCALES(VT1622)) u_horizontal (
      .clk_i(tvclk_i), .h_i(h), .settings_i(horizontal_i), .advance_o(advance), .column_i(scaled),
      .y_o(pixel_y), .cb_o(pixel_cb), .cr_o(pixel_cr), .sample_o(sample), .here_o(here)
  );

  vt162x_filters #(.FIXED_CHROMA(VT1622)) u_filters (
      .clk_i(tvclk_i), .h_i(h[4:0]), .settings_i(filters_i), .chroma_filter_i(chroma_filter_i),
      .y_i(pixel_y), .cb_i(pixel_cb), .cr_i(pixel_cr), .y_o(y), .cb_o(cb), .cr_o(cr)
  );

  // ---- The encoder. A name's number is the clocks by which its t is behind h.

  wire invert, lit, composite20, broad20;
  wire [7:0] picture15, flag16, sync18;
  wire [12:0] setup19;
  wire [13:0] dip19;
  wire [59:0] components20;
  wire signed [13:0] gb16, gr16, gy18, gy20;
  wire signed [14:0] luma20;
  wire signed [15:0] chroma20;

  vt162x_gates u_gates (
      .clk_i(tvclk_i), .h_i(h), .line_i(line), .odd_frame_i(odd_frame), .settings_i(pulses_i),
      .line_sel_i(raster_i[RASTER_LINE_SEL]), .progressive_i(progressive_i), .single_i(single_i),
      .half_i(raster_i[RASTER_HALF+:12]), .invert_o(invert), .open_o(open), .lit_o(lit),
      .picture_o(picture15), .flag_o(flag16), .sync_o(sync18), .composite_o(composite20), .broad_o(broad20)
  );

  vt162x_encoder u_encoder (
      .clk_i(tvclk_i), .ntsc_i(pulses_i[PULSES_NTSC]), .invert_i(invert), .levels_i(levels_i), .gains_i(gains_i),
      .y16_i(y), .cb15_i(cb), .cr15_i(cr), .picture15_i(picture15), .flag16_i(flag16), .angle16_i(angle),
      .sync18_i(sync18), .gb16_o(gb16), .gr16_o(gr16), .gy18_o(gy18), .gy20_o(gy20),
      .dip19_o(dip19), .setup19_o(setup19), .luma20_o(luma20), .chroma20_o(chroma20)
  );

  vt162x_components #(.BITS(BITS), .RGB_ONLY(!VT1622)) u_components (
      .clk_i(tvclk_i), .settings_i(components_i), .blank_i(levels_i[LEVELS_BLANK+:10]),
      .gb16_i(gb16), .gr16_i(gr16), .gy18_i(gy18), .dip19_i(dip19), .setup19_i(setup19), .levels20_o(components20)
  );

  vt162x_output #(.BITS(BITS), .DACS(DACS)) u_output (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .valid_i(valid),
      .shows_i(shows_i), .settings_i(sync_pins_i), .sync_width_i(pulses_i[PULSES_SYNC_WIDTH+:8]),
      .luma_i(luma20), .chroma_i(chroma20), .components_i(components20), .composite_i(composite20), .broad_i(broad20),
      .show_o(show_o), .codes_o(codes_o), .dacs_o(dacs_o), .cso_o(cso_o), .vso_o(vso_o)
  );

  assign scaled_o = gy20[13:2];

  // ---- For waveforms

  vt162x_probes u_probes (
      .xclk_i(xclk_i), .xrst_ni(xrst_n), .tick_i(tick), .close_i(close), .length_i(length), .write_i(store),
      .word_i(word),
      .clk_i(tvclk_i), .rst_ni(rst_n), .show_i(show_o), .odd_i(h[0]), .lit_i(lit), .sample_i(sample), .here_i(here),
      .pixel_i({pixel_y, pixel_cb, pixel_cr}), .picture15_i(picture15), .flag16_i(flag16), .sync18_i(sync18),
      .gy20_i(gy20), .gb16_i(gb16), .gr16_i(gr16), .luma20_i(luma20), .chroma20_i(chroma20)
  );
endmodule

`default_nettype wire
