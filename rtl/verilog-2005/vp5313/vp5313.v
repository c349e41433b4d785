// Mitel VP5313 NTSC/PAL video encoder (DS4509), without Macrovision. Model: chips/vp5313/model.rs.
// The arithmetic is in docs/arithmetic/vp5313.md. Latency: 29 clocks from `pd_i` to the DACs.
// Every output comes straight from a register. A pin that works both ways has `_i`, `_o` and `_oe_o` (1 drives it).
// tvcosim model revision 1
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313 (
`ifdef TV_SCAN
    input  wire       scan_mode_i, // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire       pxck_i,      // 27 MHz
    input  wire       reset_n_i,   // asynchronous
    // I2C
    input  wire       scl_i,
    input  wire       sda_i,
    input  wire       sa_i,
    output wire       sda_pull_o,  // 1 pulls SDA low
    // Pixels and teletext
    input  wire [7:0] pd_i,
    input  wire       ttxdata_i,
    output wire       ttxreq_o,
    // Video
    output wire [8:0] cvbs1_o,
    output wire [8:0] red_c_o,
    output wire [8:0] green_y_o,
    output wire [8:0] blue_cvbs2_o,
    output wire       compsync_n_o,
    output wire       clamp_o,
    // Sync and genlock, or the extension port
    input  wire       vsync_n_i,
    output wire       vsync_n_o,
    output wire       vsync_n_oe_o,
    input  wire       hsync_n_i,
    output wire       hsync_n_o,
    output wire       hsync_n_oe_o,
    input  wire [2:0] fc_i,
    output wire [2:0] fc_o,
    output wire [2:0] fc_oe_o,
    input  wire       refsq_i,
    output wire       refsq_o,
    output wire       refsq_oe_o,
    input  wire       scsync_i,
    output wire       scsync_o,
    output wire       scsync_oe_o,
    input  wire       palid_i,
    output wire       palid_o,
    output wire       palid_oe_o
);
  // ---- From vp5313/vp5313_pkg.sv

  // Registers, with their fields by the datasheet's names. GCR's bit 4, NOLOCK, is not stored here.
  // gcr_t: the lowest bit of each field
  localparam GCR_FSC4SEL = 6;
  localparam GCR_GENDITH = 5;
  localparam GCR_GENLKEN = 4;
  localparam GCR_PALIDEN = 3;
  localparam GCR_YCDELAY = 2;
  localparam GCR_CLMPDIS = 1;
  localparam GCR_CVBSCLMP = 0;

  // vocr_t: the lowest bit of each field
  localparam VOCR_DITHEN = 7;
  localparam VOCR_CHRMCLIP = 6;
  localparam VOCR_CHRBW = 5;
  localparam VOCR_SYNCDIS = 4;
  localparam VOCR_BURDIS = 3;
  localparam VOCR_LUMDIS = 2;
  localparam VOCR_CHRDIS = 1;
  localparam VOCR_PEDEN = 0;

  // SLAVE1 and SLAVE2
  // follow_t: the lowest bit of each field
  localparam FOLLOW_NCORSTD = 15;
  localparam FOLLOW_VBITDIS = 14;
  localparam FOLLOW_VSMODE = 13;
  localparam FOLLOW_F_SWAP = 12;
  localparam FOLLOW_SL_HS = 10;
  localparam FOLLOW_HCNT = 0;

  // ---- This module's own

  // Register fields
  wire [6:0] /* gcr_t */ gcr;
  wire [7:0] /* vocr_t */ vocr;
  wire [15:0] /* follow_t */ follow;
  wire [35:0] /* teletext_t */ teletext_lines;
  wire daccfg, ntsc, nc, slave, master, setup, tsurst, ttxpat, rampen;
  wire [1:0] caption_en;
  wire [7:0] sc, ttxdd, ctl, wr;
  wire [8:0] sch;
  wire [9:0] hsoff;
  wire [13:0] caption1, caption2;
  wire [23:0] fr;

  // The raster
  wire [10:0] h;
  wire [9:0] line, next_line;
  wire [1:0] frame, next_frame, caption_line;
  wire line_end, invert, vblank, full, teletext_line, broad, second_field;

  // ---- Reset. `rst_n` resets control; `video_rst_n` resets the video path, and TSURST holds it low too.

  wire rst_n, video_rst_n;
  // The port, which soft reset spares, reads run_q as data. That is safe: it moves only on this clock, or with rst_n.
  /* verilator lint_off SYNCASYNCNET */
  reg run_q;
  /* verilator lint_on SYNCASYNCNET */

  tv_reset_sync u_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(pxck_i), .reset_n_i(reset_n_i), .rst_no(rst_n)
  );

  always @(posedge pxck_i or negedge rst_n) begin
    if (!rst_n) run_q <= 1'b0;
    else run_q <= !tsurst;
  end

  tv_reset_bypass u_video_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i), .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(run_q), .rst_no(video_rst_n)
  );

  // ---- Control

  wire write, read, nolock, nolock_read;
  wire [1:0] sent, caption_write;
  wire [7:0] address, write_data, read_data, port_data;
  wire hs_fell, vs, vs_moved, refsq, scsync_rose, palid;

  tv_i2c_target #(.ADDRESS_LOW(7'h0c), .ADDRESS_HIGH(7'h0d), .FILTER(3), .HOLD(9)) u_i2c (
      .clk_i(pxck_i), .rst_ni(rst_n), .scl_i(scl_i), .sda_i(sda_i), .select_i(sa_i), .sda_pull_o(sda_pull_o),
      .pointer_o(address), .write_o(write), .data_o(write_data), .read_o(read), .data_i(read_data)
  );

  vp5313_registers u_registers (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .address_i(address), .write_i(write), .data_i(write_data), .read_i(read), .data_o(read_data),
      .nolock_i(nolock), .sent_i(sent), .port_i(port_data),
      .nolock_read_o(nolock_read), .caption_write_o(caption_write),
      .daccfg_o(daccfg), .ntsc_o(ntsc), .nc_o(nc), .slave_o(slave), .master_o(master),
      .gcr_o(gcr), .vocr_o(vocr), .follow_o(follow), .teletext_o(teletext_lines),
      .tsurst_o(tsurst), .sc_o(sc), .fr_o(fr), .sch_o(sch), .hsoff_o(hsoff),
      .ttxpat_o(ttxpat), .rampen_o(rampen), .ttxdd_o(ttxdd),
      .caption1_o(caption1), .caption2_o(caption2), .caption_en_o(caption_en), .ctl_o(ctl), .wr_o(wr)
  );

  assign setup = ntsc && vocr[VOCR_PEDEN];

  vp5313_port u_port (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .pins_i({palid_i, scsync_i, refsq_i, fc_i, hsync_n_i, vsync_n_i}),
      .pins_o({palid_o, scsync_o, refsq_o, fc_o, hsync_n_o, vsync_n_o}),
      .pins_oe_o({palid_oe_o, scsync_oe_o, refsq_oe_o, fc_oe_o, hsync_n_oe_o, vsync_n_oe_o}),
      .ntsc_i(ntsc), .slave_i(slave), .master_i(master), .genlken_i(gcr[GCR_GENLKEN]), .paliden_i(gcr[GCR_PALIDEN]),
      .sl_hs_i(follow[FOLLOW_SL_HS+:2]), .hsoff_i(hsoff), .ctl_i(ctl), .wr_i(wr), .read_o(port_data),
      .run_i(run_q), .h_i(h), .frame_i(frame), .second_field_i(second_field), .broad_i(broad),
      .hs_fell_o(hs_fell), .vs_o(vs), .vs_moved_o(vs_moved),
      .refsq_o(refsq), .scsync_rose_o(scsync_rose), .palid_o(palid)
  );

  // ---- Timing

  wire sync_gate, burst_gate, picture_gate;
  wire [7:0] pd, sync, burst, picture;
  wire [8:0] edge_rate;

  vp5313_timing u_timing (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .pd_i(pd_i), .pd_o(pd),
      .ntsc_i(ntsc), .slave_i(slave), .master_i(master), .vsmode_i(follow[FOLLOW_VSMODE]),
      .f_swap_i(follow[FOLLOW_F_SWAP]),
      .vbitdis_i(follow[FOLLOW_VBITDIS]), .paliden_i(gcr[GCR_PALIDEN]), .hcnt_i(follow[FOLLOW_HCNT+:10]),
      .hs_fell_i(hs_fell), .vs_i(vs), .vs_moved_i(vs_moved), .palid_i(palid),
      .h_o(h), .line_o(line), .frame_o(frame), .invert_o(invert), .vblank_o(vblank),
      .end_o(line_end), .next_line_o(next_line), .next_frame_o(next_frame)
  );

  vp5313_gates u_gates (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .nc_i(nc), .burdis_i(vocr[VOCR_BURDIS]), .clmpdis_i(gcr[GCR_CLMPDIS]),
      .caption_en_i(caption_en), .teletext_i(teletext_lines), .ttxdd_i(ttxdd),
      .h_i(h), .line_i(line), .invert_i(invert), .vblank_i(vblank),
      .full_o(full), .caption_o(caption_line), .teletext_o(teletext_line),
      .broad_o(broad), .second_field_o(second_field),
      .sync_gate_o(sync_gate), .burst_gate_o(burst_gate), .picture_gate_o(picture_gate),
      .compsync_n_o(compsync_n_o), .clamp_o(clamp_o), .ttxreq_o(ttxreq_o)
  );

  // Sync and blanking edges take 145 or 245 ns, and the burst's 300 ns (datasheet, "Video characteristics").
  assign edge_rate = ntsc ? 9'd78 : 9'd46;

  tv_edge_shaper u_sync_edge (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .gate_i(sync_gate), .rate_i(edge_rate), .level_o(sync)
  );
  tv_edge_shaper u_burst_edge (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .gate_i(burst_gate), .rate_i(9'd37), .level_o(burst)
  );
  tv_edge_shaper u_picture_edge (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .gate_i(picture_gate), .rate_i(edge_rate), .level_o(picture)
  );

  // ---- Data in the field blanking, and dither

  wire caption_run;
  wire [15:0] caption_word;
  wire [7:0] caption;
  wire signed [8:0] teletext;
  wire [3:0] noise;

  vp5313_caption_data u_caption_data (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .h_i(h), .line_i(caption_line), .caption1_i(caption1),
      .caption2_i(caption2),
      .write_i(caption_write), .sent_o(sent), .run_o(caption_run), .word_o(caption_word)
  );

  // A bit lasts 53.625 clocks, and its edges 240 ns (datasheet, table 5).
  tv_caption_waveform u_caption (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .run_i(caption_run), .increment_i(13'd2444), .rate_i(9'd46),
      .word_i(caption_word), .level_o(caption)
  );

  vp5313_teletext u_teletext (
      .clk_i(pxck_i), .ttxpat_i(ttxpat), .ttxdata_i(ttxdata_i), .h_i(h), .line_i(teletext_line), .level_o(teletext)
  );

  tv_noise u_noise (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .enable_i(vocr[VOCR_DITHEN] || (gcr[GCR_GENLKEN] && gcr[GCR_GENDITH])),
      .noise_o(noise)
  );

  // ---- Subcarrier

  wire load;
  wire [25:0] value, increment, nudge, correction, phase;
  wire [10:0] coarse_phase, angle;
  wire signed [11:0] trim;

  tv_subcarrier #(.WIDTH(26)) u_subcarrier (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .load_i(load), .value_i(value), .increment_i(increment), .nudge_i(nudge), .phase_o(phase)
  );

  assign coarse_phase = uint11(phase >> 15);

  vp5313_phase u_phase (
      .clk_i(pxck_i),
      .ntsc_i(ntsc), .nc_i(nc), .genlken_i(gcr[GCR_GENLKEN]), .ncorstd_i(follow[FOLLOW_NCORSTD]), .fr_i(fr),
      .sc_i(sc), .sch_i(sch),
      .end_i(line_end), .next_line_i(next_line), .next_frame_i(next_frame), .trim_i(trim), .correction_i(correction),
      .load_o(load), .value_o(value), .increment_o(increment), .nudge_o(nudge), .phase_i(coarse_phase), .angle_o(angle)
  );

  vp5313_genlock u_genlock (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .nc_i(nc), .genlken_i(gcr[GCR_GENLKEN]), .gendith_i(gcr[GCR_GENDITH]),
      .fsc4sel_i(gcr[GCR_FSC4SEL]),
      .end_i(line_end), .refsq_i(refsq), .scsync_rose_i(scsync_rose), .phase_i(coarse_phase), .noise_i(noise),
      .nolock_read_i(nolock_read), .trim_o(trim), .correction_o(correction), .nolock_o(nolock)
  );

  // ---- Picture

  wire take_chroma;
  wire signed [7:0] sample;
  wire signed [9:0] unused_sin;
  wire signed [12:0] gated_luma;
  wire signed [13:0] u, v;
  wire signed [14:0] luma, chroma, red, green, blue;

  assign take_chroma = h[1:0] == 2'd0;

  vp5313_input u_input (
      .clk_i(pxck_i),
      .ntsc_i(ntsc), .lumdis_i(vocr[VOCR_LUMDIS]), .chrdis_i(vocr[VOCR_CHRDIS]), .chrmclip_i(vocr[VOCR_CHRMCLIP]),
      .rampen_i(rampen),
      .h_i(h), .full_i(full), .pd_i(pd), .sample_o(sample)
  );

  vp5313_luma u_luma (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .setup_i(setup), .ycdelay_i(gcr[GCR_YCDELAY]), .syncdis_i(vocr[VOCR_SYNCDIS]),
      .dithen_i(vocr[VOCR_DITHEN]),
      .odd_i(h[0]), .full_i(full), .x_i(sample), .picture_i(picture), .sync_i(sync),
      .caption_i(caption), .teletext_i(teletext), .noise_i(noise), .gated_o(gated_luma), .level_o(luma)
  );

  vp5313_chroma u_chroma (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .ntsc_i(ntsc), .setup_i(setup), .chrbw_i(vocr[VOCR_CHRBW]),
      .take_i(take_chroma), .invert_i(invert), .x_i(sample), .picture_i(picture), .burst_i(burst), .u_o(u), .v_o(v)
  );

  // U and V are 0 in reset, which empties it.
  tv_modulator #(.WIDTH(14)) u_modulator (
      .clk_i(pxck_i), .rst_ni(1'b1), .angle_i(angle), .u_i(u), .v_i(v), .chroma_o(chroma), .sin_o(unused_sin)
  );

  vp5313_rgb u_rgb (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .take_i(take_chroma), .x_i(sample), .picture_i(picture),
      .luma_i(gated_luma),
      .red_o(red), .green_o(green), .blue_o(blue)
  );

  vp5313_dacs u_dacs (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .daccfg_i(daccfg), .cvbsclmp_i(gcr[GCR_CVBSCLMP]),
      .luma_i(luma), .chroma_i(chroma), .red_i(red), .green_i(green), .blue_i(blue),
      .cvbs1_o(cvbs1_o), .red_c_o(red_c_o), .green_y_o(green_y_o), .blue_cvbs2_o(blue_cvbs2_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
endmodule

`default_nettype wire
