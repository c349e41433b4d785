// Mitel VP5313 NTSC/PAL video encoder (DS4509), without Macrovision. Model: chips/vp5313/model.rs.
// The arithmetic is in docs/arithmetic/vp5313.md. Latency: 29 clocks from `pd_i` to the DACs.
// Every output comes straight from a register. A pin that works both ways has `_i`, `_o` and `_oe_o` (1 drives it).
// tvcosim model revision 1
`default_nettype none

module vp5313 (
`ifdef TV_SCAN
    input  wire logic       scan_mode_i, // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire logic       pxck_i,      // 27 MHz
    input  wire logic       reset_n_i,   // asynchronous
    // I2C
    input  wire logic       scl_i,
    input  wire logic       sda_i,
    input  wire logic       sa_i,
    output      logic       sda_pull_o,  // 1 pulls SDA low
    // Pixels and teletext
    input  wire logic [7:0] pd_i,
    input  wire logic       ttxdata_i,
    output      logic       ttxreq_o,
    // Video
    output      logic [8:0] cvbs1_o,
    output      logic [8:0] red_c_o,
    output      logic [8:0] green_y_o,
    output      logic [8:0] blue_cvbs2_o,
    output      logic       compsync_n_o,
    output      logic       clamp_o,
    // Sync and genlock, or the extension port
    input  wire logic       vsync_n_i,
    output      logic       vsync_n_o,
    output      logic       vsync_n_oe_o,
    input  wire logic       hsync_n_i,
    output      logic       hsync_n_o,
    output      logic       hsync_n_oe_o,
    input  wire logic [2:0] fc_i,
    output      logic [2:0] fc_o,
    output      logic [2:0] fc_oe_o,
    input  wire logic       refsq_i,
    output      logic       refsq_o,
    output      logic       refsq_oe_o,
    input  wire logic       scsync_i,
    output      logic       scsync_o,
    output      logic       scsync_oe_o,
    input  wire logic       palid_i,
    output      logic       palid_o,
    output      logic       palid_oe_o
);
  // Register fields
  vp5313_pkg::gcr_t gcr;
  vp5313_pkg::vocr_t vocr;
  vp5313_pkg::follow_t follow;
  vp5313_pkg::teletext_t teletext_lines;
  logic daccfg, ntsc, nc, slave, master, setup, tsurst, ttxpat, rampen;
  logic [1:0] caption_en;
  logic [7:0] sc, ttxdd, ctl, wr;
  logic [8:0] sch;
  logic [9:0] hsoff;
  logic [13:0] caption1, caption2;
  logic [23:0] fr;

  // The raster
  logic [10:0] h;
  logic [9:0] line, next_line;
  logic [1:0] frame, next_frame, caption_line;
  logic line_end, invert, vblank, full, teletext_line, broad, second_field;

  // ---- Reset. `rst_n` resets control; `video_rst_n` resets the video path, and TSURST holds it low too.

  logic rst_n, video_rst_n;
  // The port, which soft reset spares, reads run_q as data. That is safe: it moves only on this clock, or with rst_n.
  /* verilator lint_off SYNCASYNCNET */
  logic run_q;
  /* verilator lint_on SYNCASYNCNET */

  tv_reset_sync u_reset (
`ifdef TV_SCAN
      .scan_mode_i,
`endif
      .clk_i(pxck_i), .reset_n_i, .rst_no(rst_n)
  );

  always_ff @(posedge pxck_i or negedge rst_n) begin
    if (!rst_n) run_q <= 1'b0;
    else run_q <= !tsurst;
  end

  tv_reset_bypass u_video_reset (
`ifdef TV_SCAN
      .scan_mode_i, .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(run_q), .rst_no(video_rst_n)
  );

  // ---- Control

  logic write, read, nolock, nolock_read;
  logic [1:0] sent, caption_write;
  logic [7:0] address, write_data, read_data, port_data;
  logic hs_fell, vs, vs_moved, refsq, scsync_rose, palid;

  tv_i2c_target #(.ADDRESS_LOW(7'h0c), .ADDRESS_HIGH(7'h0d), .FILTER(3), .HOLD(9)) u_i2c (
      .clk_i(pxck_i), .rst_ni(rst_n), .scl_i, .sda_i, .select_i(sa_i), .sda_pull_o,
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

  assign setup = ntsc && vocr.peden;

  vp5313_port u_port (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .pins_i({palid_i, scsync_i, refsq_i, fc_i, hsync_n_i, vsync_n_i}),
      .pins_o({palid_o, scsync_o, refsq_o, fc_o, hsync_n_o, vsync_n_o}),
      .pins_oe_o({palid_oe_o, scsync_oe_o, refsq_oe_o, fc_oe_o, hsync_n_oe_o, vsync_n_oe_o}),
      .ntsc_i(ntsc), .slave_i(slave), .master_i(master), .genlken_i(gcr.genlken), .paliden_i(gcr.paliden),
      .sl_hs_i(follow.sl_hs), .hsoff_i(hsoff), .ctl_i(ctl), .wr_i(wr), .read_o(port_data),
      .run_i(run_q), .h_i(h), .frame_i(frame), .second_field_i(second_field), .broad_i(broad),
      .hs_fell_o(hs_fell), .vs_o(vs), .vs_moved_o(vs_moved),
      .refsq_o(refsq), .scsync_rose_o(scsync_rose), .palid_o(palid)
  );

  // ---- Timing

  logic sync_gate, burst_gate, picture_gate;
  logic [7:0] pd, sync, burst, picture;
  logic [8:0] edge_rate;

  vp5313_timing u_timing (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .pd_i, .pd_o(pd),
      .ntsc_i(ntsc), .slave_i(slave), .master_i(master), .vsmode_i(follow.vsmode), .f_swap_i(follow.f_swap),
      .vbitdis_i(follow.vbitdis), .paliden_i(gcr.paliden), .hcnt_i(follow.hcnt),
      .hs_fell_i(hs_fell), .vs_i(vs), .vs_moved_i(vs_moved), .palid_i(palid),
      .h_o(h), .line_o(line), .frame_o(frame), .invert_o(invert), .vblank_o(vblank),
      .end_o(line_end), .next_line_o(next_line), .next_frame_o(next_frame)
  );

  vp5313_gates u_gates (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .nc_i(nc), .burdis_i(vocr.burdis), .clmpdis_i(gcr.clmpdis),
      .caption_en_i(caption_en), .teletext_i(teletext_lines), .ttxdd_i(ttxdd),
      .h_i(h), .line_i(line), .invert_i(invert), .vblank_i(vblank),
      .full_o(full), .caption_o(caption_line), .teletext_o(teletext_line),
      .broad_o(broad), .second_field_o(second_field),
      .sync_gate_o(sync_gate), .burst_gate_o(burst_gate), .picture_gate_o(picture_gate),
      .compsync_n_o, .clamp_o, .ttxreq_o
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

  logic caption_run;
  logic [15:0] caption_word;
  logic [7:0] caption;
  logic signed [8:0] teletext;
  logic [3:0] noise;

  vp5313_caption_data u_caption_data (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .h_i(h), .line_i(caption_line), .caption1_i(caption1), .caption2_i(caption2),
      .write_i(caption_write), .sent_o(sent), .run_o(caption_run), .word_o(caption_word)
  );

  // A bit lasts 53.625 clocks, and its edges 240 ns (datasheet, table 5).
  tv_caption_waveform u_caption (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .run_i(caption_run), .increment_i(13'd2444), .rate_i(9'd46),
      .word_i(caption_word), .level_o(caption)
  );

  vp5313_teletext u_teletext (
      .clk_i(pxck_i), .ttxpat_i(ttxpat), .ttxdata_i, .h_i(h), .line_i(teletext_line), .level_o(teletext)
  );

  tv_noise u_noise (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .enable_i(vocr.dithen || (gcr.genlken && gcr.gendith)), .noise_o(noise)
  );

  // ---- Subcarrier

  logic load;
  logic [25:0] value, increment, nudge, correction, phase;
  logic [10:0] coarse_phase, angle;
  logic signed [11:0] trim;

  tv_subcarrier #(.WIDTH(26)) u_subcarrier (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .load_i(load), .value_i(value), .increment_i(increment), .nudge_i(nudge), .phase_o(phase)
  );

  assign coarse_phase = 11'(phase >> 15);

  vp5313_phase u_phase (
      .clk_i(pxck_i),
      .ntsc_i(ntsc), .nc_i(nc), .genlken_i(gcr.genlken), .ncorstd_i(follow.ncorstd), .fr_i(fr), .sc_i(sc), .sch_i(sch),
      .end_i(line_end), .next_line_i(next_line), .next_frame_i(next_frame), .trim_i(trim), .correction_i(correction),
      .load_o(load), .value_o(value), .increment_o(increment), .nudge_o(nudge), .phase_i(coarse_phase), .angle_o(angle)
  );

  vp5313_genlock u_genlock (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .nc_i(nc), .genlken_i(gcr.genlken), .gendith_i(gcr.gendith), .fsc4sel_i(gcr.fsc4sel),
      .end_i(line_end), .refsq_i(refsq), .scsync_rose_i(scsync_rose), .phase_i(coarse_phase), .noise_i(noise),
      .nolock_read_i(nolock_read), .trim_o(trim), .correction_o(correction), .nolock_o(nolock)
  );

  // ---- Picture

  logic take_chroma;
  logic signed [7:0] sample;
  logic signed [9:0] unused_sin;
  logic signed [12:0] gated_luma;
  logic signed [13:0] u, v;
  logic signed [14:0] luma, chroma, red, green, blue;

  assign take_chroma = h[1:0] == 2'd0;

  vp5313_input u_input (
      .clk_i(pxck_i),
      .ntsc_i(ntsc), .lumdis_i(vocr.lumdis), .chrdis_i(vocr.chrdis), .chrmclip_i(vocr.chrmclip), .rampen_i(rampen),
      .h_i(h), .full_i(full), .pd_i(pd), .sample_o(sample)
  );

  vp5313_luma u_luma (
      .clk_i(pxck_i), .rst_ni(video_rst_n),
      .ntsc_i(ntsc), .setup_i(setup), .ycdelay_i(gcr.ycdelay), .syncdis_i(vocr.syncdis), .dithen_i(vocr.dithen),
      .odd_i(h[0]), .full_i(full), .x_i(sample), .picture_i(picture), .sync_i(sync),
      .caption_i(caption), .teletext_i(teletext), .noise_i(noise), .gated_o(gated_luma), .level_o(luma)
  );

  vp5313_chroma u_chroma (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .ntsc_i(ntsc), .setup_i(setup), .chrbw_i(vocr.chrbw),
      .take_i(take_chroma), .invert_i(invert), .x_i(sample), .picture_i(picture), .burst_i(burst), .u_o(u), .v_o(v)
  );

  // U and V are 0 in reset, which empties it.
  tv_modulator #(.WIDTH(14)) u_modulator (
      .clk_i(pxck_i), .rst_ni(1'b1), .angle_i(angle), .u_i(u), .v_i(v), .chroma_o(chroma), .sin_o(unused_sin)
  );

  vp5313_rgb u_rgb (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .take_i(take_chroma), .x_i(sample), .picture_i(picture), .luma_i(gated_luma),
      .red_o(red), .green_o(green), .blue_o(blue)
  );

  vp5313_dacs u_dacs (
      .clk_i(pxck_i), .rst_ni(video_rst_n), .daccfg_i(daccfg), .cvbsclmp_i(gcr.cvbsclmp),
      .luma_i(luma), .chroma_i(chroma), .red_i(red), .green_i(green), .blue_i(blue),
      .cvbs1_o, .red_c_o, .green_y_o, .blue_cvbs2_o
  );
endmodule

`default_nettype wire
