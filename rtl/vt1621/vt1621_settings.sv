// The VT1621's registers by their datasheet names, and the core's settings that they give (docs/arithmetic/vt162x.md,
// "Registers" and "Settings").
// Latency: none to `capture_o`, `direct_o` and `down_o`. The rest are registers, which move with a `new` input.
`default_nettype none

module vt1621_settings (
    // The input's copy, and its settings (XCLK)
    input  wire logic                        xclk_i,
    input  wire logic [vt162x_pkg::FILE-1:0] copy_i,
    input  wire logic                        new_copy_i,
    output      vt162x_pkg::capture_t        capture_o,
    output      vt162x_pkg::input_t          input_o,
    output      vt162x_pkg::source_t         source_o,
    output      vt162x_pkg::enhance_t        enhance_o,
    // The register file, and its settings (TV clock)
    input  wire logic                        clk_i,
    input  wire logic [vt162x_pkg::FILE-1:0] file_i,
    input  wire logic                        halt_i,
    input  wire logic                        testmode_i,
    input  wire logic                        new_line_i,
    output      vt162x_pkg::direct_t         direct_o,
    output      logic [ 2:0]                 down_o,
    output      vt162x_pkg::raster_t         raster_o,
    output      vt162x_pkg::auto_t           auto_o,
    output      vt162x_pkg::phase_t          phase_o,
    output      vt162x_pkg::vertical_t       vertical_o,
    output      vt162x_pkg::horizontal_t     horizontal_o,
    output      vt162x_pkg::filters_t        filters_o,
    output      logic [47:0]                 chroma_filter_o,
    output      vt162x_pkg::pulses_t         pulses_o,
    output      vt162x_pkg::levels_t         levels_o,
    output      vt162x_pkg::gains_t          gains_o,
    output      vt162x_pkg::components_t     components_o,
    output      logic [ 8:0]                 shows_o,
    // The line's settings for the chip's own pins
    output      logic                        csync_oe_o,
    output      logic                        bco_oe_o,
    output      logic [ 2:0]                 pd_oe_o,
    output      logic                        par_read_o,
    output      logic [ 1:0]                 enc_test_o,
    output      logic                        scaler_out_o
);
  // The registers, from the highest address down. A field that is split has a `high` and a `low` part, and SCALER_TEST
  // is its three bits.
  typedef struct packed {
    /* 67-62 */ logic [47:0] none_62;
    /* 61-5C */ logic [47:0] cc5_to_cc0;
    /* 5B-53 */ logic [7:0] yc8, yc7, yc6, yc5, yc4, yc3, yc2, yc1, yc0;
    /* 52    */ logic [7:0] burst_amp_low;
    /* 51    */ logic burst_amp_high; logic [2:0] u_delay; logic uf_chk; logic [2:0] v_delay;
    /* 50    */ logic [4:0] none_50; logic [2:0] y_delay;
    /* 4F    */ logic cor_en; logic [6:0] cor_th;
    /* 4E-4C */ logic apr_inv; logic [6:0] apr_dlt; logic [7:0] apr_lo, apr_hi;
    /* 4B    */ logic [4:0] in_apr_dlt_high; logic [2:0] in_apr_dlt_low;
    /* 4A    */ logic [7:0] in_apr_th;
    /* 49-25 */ logic [295:0] none_25;
    /* 24    */ logic [1:0] none_24; logic blank_high; logic [2:0] sc_phase_high; logic burst_step_high, sync_step_high;
    /* 23-20 */ logic [7:0] blank_low, sc_phase_low, burst_step_low, sync_step_low;
    /* 1F    */ logic [1:0] y_dac, c_dac, cvbs_dac, test_i2c;
    /* 1E    */ logic test_tv, test_clk, csync_dir, pd_dir_high; logic [2:0] pd_dir_low; logic test_pad;
    /* 1D    */ logic reset_n, scaler_nearest, scaler_out, scaler_ramp; logic [1:0] enc_test; logic par_read, par_write;
    /* 1C    */ logic [3:0] none_1c_4; logic sav_high, hp_high, vp_high, none_1c_0;
    /* 1B-16 */ logic [15:0] none_1a; logic [31:0] fsci;
    /* 15-14 */ logic [1:0] none_15; logic [3:0] p; logic n_high, r_high; logic [7:0] n_low;
    /* 13-12 */ logic [2:0] r_low; logic [4:0] d; logic [3:0] none_12, p2;
    /* 11-10 */ logic [2:0] hue_adj_high; logic none_11_4, dot_crawl; logic [2:0] none_11_0; logic [7:0] hue_adj_low;
    /* 0F-0E */ logic [11:0] none_0f; logic sense, none_0e, pd_svideo, pd_cvbs;
    /* 0D-0A */ logic [7:0] cb_gain, y_gain, black, cr_gain;
    /* 09-07 */ logic [7:0] vp_low, hp_low, sav_low;
    /* 06    */ logic cb_enable; logic [1:0] xcm; logic mcp; logic [3:0] dpa;
    /* 05    */ logic none_05_7, m_s, none_05_5, fsci_adj_en, fsci_fine_tune, pclkp; logic [1:0] pcm;
    /* 04    */ logic none_04_7, yuv_en, none_04_5, pal_n, pal_nc, none_04_2, line_sel, vos;
    /* 03    */ logic [5:0] none_03; logic [1:0] fy;
    /* 02    */ logic [1:0] none_02_6; logic [2:0] scale; logic none_02_2; logic [1:0] fc;
    /* 01    */ logic none_01, fsp, dsen, des, vsyo, hsyo, vsp, hsp;
    /* 00    */ logic [2:0] res; logic rgb_pass; logic [3:0] idf;
  } registers_t;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  registers_t file, copy;
  // verilator lint_on UNUSEDSIGNAL

  assign file = file_i;
  assign copy = copy_i;

  // ---- The input's copy

  logic listed, input_interlaced, embedded;
  logic [1:0] m;
  logic [7:0] unused_slew;
  logic [10:0] pixels;
  logic [11:0] htotal, vtotal, unused_half, unused_vscale;
  logic [12:0] lag;

  vt1621_modes u_input_mode (
      .res_i(copy.res), .line_sel_i(copy.line_sel), .scale_i(copy.scale),
      .listed_o(listed), .interlaced_o(input_interlaced), .pixels_o(pixels), .htotal_o(htotal), .vtotal_o(vtotal),
      .lag_o(lag), .half_o(unused_half), .vscale_o(unused_vscale), .slew_o(unused_slew)
  );

  assign m = copy.xcm == 2'd0 ? 2'd1 : copy.xcm == 2'd1 ? 2'd2 : 2'd3;
  assign embedded = copy.des && listed && copy.idf >= vt162x_pkg::YCBCR_ON_8;

  assign capture_o.hsp = copy.hsp;
  assign capture_o.vsp = copy.vsp;
  assign capture_o.embedded = embedded;
  assign capture_o.wide = 1'b0;
  assign capture_o.m = m;

  always_ff @(posedge xclk_i) begin : input_side
    logic [13:0] total;
    if (new_copy_i) begin
      {input_o.mcp, input_o.dsen, input_o.fsp} <= {copy.mcp, copy.dsen, copy.fsp};
      {input_o.hsyo, input_o.vsyo, input_o.hsp, input_o.vsp} <= {copy.hsyo, copy.vsyo, copy.hsp, copy.vsp};
      input_o.embedded   <= embedded;
      input_o.interlaced <= input_interlaced;
      input_o.m          <= m;
      input_o.pixels     <= pixels;

      // From 9 up, IDF is YCbCr, and says which offsets it has.
      input_o.y_shift <= copy.idf >= 4'd12;
      input_o.c_shift <= (copy.idf & 4'b1010) == 4'b1010;
      if (copy.idf < vt162x_pkg::RGB888_ON_12 || !listed) input_o.format <= vt162x_pkg::NO_FORMAT;
      else if (copy.idf > vt162x_pkg::RGB555_ON_8) input_o.format <= vt162x_pkg::YCBCR_ON_8;
      else input_o.format <= copy.idf;

      total = vt162x_pkg::clocks(m, 13'(htotal));
      source_o.total  <= total;
      source_o.late   <= total - (total >> 2);
      source_o.start  <= 12'({vt162x_pkg::clocks(m, 13'({copy.sav_high, copy.sav_low}) + 13'd3)});
      source_o.vtotal <= vtotal;
      input_o.lag     <= lag;

      {enhance_o.apr_hi, enhance_o.apr_lo} <= {copy.apr_hi, copy.apr_lo};
      {enhance_o.apr_inv, enhance_o.apr_dlt} <= {copy.apr_inv, copy.apr_dlt};
      enhance_o.blur      <= 1'b0;
      enhance_o.uf_chk    <= copy.uf_chk;
      enhance_o.coring    <= copy.cor_en ? copy.cor_th : '0;
      enhance_o.aperture  <= copy.in_apr_dlt_high;
      enhance_o.in_apr_th <= copy.in_apr_th;
    end
  end

  // ---- The file itself

  assign direct_o.sense = file.sense;
  assign direct_o.autosense = 1'b0;
  assign direct_o.par_write = file.par_write;
  assign direct_o.fsci_adj_en = file.fsci_adj_en;
  assign direct_o.fsci = file.fsci;
  assign down_o = {file.pd_svideo, file.pd_svideo, file.pd_cvbs};

  // ---- The line's copy

  logic interlaced, unused_listed;
  logic [7:0] slew;
  logic [10:0] width;
  logic [11:0] half, vscale, unused_htotal, unused_vtotal;
  logic [12:0] unused_lag;

  vt1621_modes u_line_mode (
      .res_i(file.res), .line_sel_i(file.line_sel), .scale_i(file.scale),
      .listed_o(unused_listed), .interlaced_o(interlaced), .pixels_o(width), .htotal_o(unused_htotal),
      .vtotal_o(unused_vtotal), .lag_o(unused_lag), .half_o(half), .vscale_o(vscale), .slew_o(slew)
  );

  // k 1024ths of a line, for a constant k
  function automatic logic [11:0] part(input logic [9:0] k, input logic [11:0] half_line);
    part = 12'((21'(k) * 21'(half_line) + 21'd256) >> 9);
  endfunction

  // A colour gain, which YUV_EN weights by a constant number of 128ths
  function automatic logic [10:0] weigh(input logic [7:0] weight, input logic [7:0] gain, input logic yuv_en);
    weigh = yuv_en ? 11'((16'(weight) * 16'(gain) + 16'd64) >> 7) : 11'(gain);
  endfunction

  function automatic logic [8:0] tap(input logic [7:0] field);
    tap = {field[7], field};
  endfunction

  // What a DAC shows, given what RGB_PASS has for it and its field of register 1F
  function automatic logic [2:0] shown(input logic [2:0] chosen, input logic off, input logic [1:0] forced,
                                       input logic [1:0] enc_test);
    if (off) shown = vt162x_pkg::SHOW_ZERO;
    else shown = forced != '0 ? {1'b1, forced} : enc_test != '0 ? 3'(enc_test) : chosen;
  endfunction

  localparam logic [2:0] OWN = vt162x_pkg::SHOW_COMPONENT, C = vt162x_pkg::SHOW_C;
  localparam logic [2:0] Y = vt162x_pkg::SHOW_Y, CVBS = vt162x_pkg::SHOW_CVBS;

  always_ff @(posedge clk_i) begin : line_side
    logic pal, pal_n;
    logic [1:0] enc_test;
    logic [8:0] hp, sync_step;
    logic [12:0] vstep;
    logic [14:0] burst_amp;
    if (new_line_i) begin
      vstep = 13'(vscale) << !interlaced;
      raster_o.vp         <= {file.vp_high, file.vp_low};
      raster_o.vstep      <= vstep;
      raster_o.line_sel   <= file.line_sel;
      raster_o.interlaced <= interlaced;
      raster_o.stopped    <= halt_i;
      raster_o.half       <= half;

      {auto_o.fsci, auto_o.d, auto_o.p2} <= {file.fsci, 6'(file.d), 5'(file.p2)};
      auto_o.n       <= 10'({file.n_high, file.n_low});
      auto_o.by_line <= file.m_s || file.fsci_fine_tune;
      auto_o.enable  <= file.fsci_adj_en;

      phase_o.dot_crawl <= file.dot_crawl;
      phase_o.sc_phase  <= {file.sc_phase_high, file.sc_phase_low};
      phase_o.hue_adj   <= {file.hue_adj_high, file.hue_adj_low};

      vertical_o.share   <= vt162x_pkg::share(vstep[12:7]);
      vertical_o.nearest <= testmode_i && file.scaler_nearest;
      vertical_o.fc      <= file.fc;
      vertical_o.fy      <= file.fy;
      {vertical_o.threshold, vertical_o.detect} <= '0;

      hp = {file.hp_high, file.hp_low};
      horizontal_o.width <= width;
      horizontal_o.bars  <= file.cb_enable;
      horizontal_o.ramp  <= testmode_i && file.scaler_ramp;
      horizontal_o.left  <= hp < 9'd36 ? 10'd48 : 10'(hp) + 10'd12;
      {horizontal_o.share, horizontal_o.hstep} <= {5'd16, 11'd1024};

      filters_o.luma_taps <= {tap(file.yc0), tap(file.yc1), tap(file.yc2), tap(file.yc3), tap(file.yc4), tap(file.yc5),
                              tap(file.yc6), tap(file.yc7), tap(file.yc8)};
      chroma_filter_o <= file.cc5_to_cc0;
      {filters_o.y_delay, filters_o.u_delay, filters_o.v_delay} <= {file.y_delay, file.u_delay, file.v_delay};

      pal = !file.vos && !file.line_sel;
      pal_n = pal && file.pal_n && !file.pal_nc;
      sync_step = {file.sync_step_high, file.sync_step_low};
      pulses_o.burst_step <= {file.burst_step_high, file.burst_step_low};
      pulses_o.sync_rate  <= vt162x_pkg::rate(sync_step, 12'({vt162x_pkg::by_adders(22'(sync_step), slew)} >> 8));
      pulses_o.video_to   <= part(10'd1000, half);
      pulses_o.video_from <= 9'({file.line_sel ? part(10'd149, half)
          : pal_n ? part(10'd154, half) : part(10'd166, half)});
      pulses_o.burst_to   <= 10'({file.line_sel && !file.vos ? part(10'd134, half) : part(10'd126, half)});
      pulses_o.burst_from <= 9'({!file.line_sel ? part(10'd90, half)
          : file.vos ? part(10'd86, half) : part(10'd93, half)});
      pulses_o.sync_width <= 8'({file.line_sel ? part(10'd76, half) : part(10'd75, half)});
      pulses_o.pal_nc     <= pal && file.pal_nc;
      pulses_o.pal_n      <= pal_n;
      pulses_o.ntsc       <= file.vos;

      burst_amp = 15'({file.burst_amp_high, file.burst_amp_low});
      levels_o.burst <= file.vos ? 15'd25 * burst_amp : 15'd19 * burst_amp;
      levels_o.black <= 9'(file.black);
      levels_o.blank <= 10'({file.blank_high, file.blank_low});

      gains_o.ky <= 10'(file.y_gain) + (file.vos ? '0 : 10'(file.y_gain) >> 4);
      gains_o.ku <= file.vos ? weigh(8'd111, file.cb_gain, file.yuv_en) : weigh(8'd118, file.cr_gain, file.yuv_en);
      gains_o.kv <= weigh(8'd167, file.cr_gain, file.yuv_en);

      components_o.gains  <= {3{10'(file.y_gain)}};
      components_o.enable <= file.rgb_pass;
      {components_o.syncs, components_o.match, components_o.rgb} <= {3'b010, 8'd128, 1'b1};

      enc_test = testmode_i ? file.enc_test : '0;
      shows_o <= {shown(file.rgb_pass ? OWN : Y, halt_i || file.pd_svideo, file.y_dac, enc_test),
                  shown(file.rgb_pass ? OWN : C, halt_i || file.pd_svideo, file.c_dac, enc_test),
                  shown(file.rgb_pass ? OWN : CVBS, halt_i || file.pd_cvbs, file.cvbs_dac, enc_test)};

      csync_oe_o   <= !file.csync_dir;
      bco_oe_o     <= !file.dsen;
      pd_oe_o      <= testmode_i ? file.pd_dir_low : '0;
      par_read_o   <= testmode_i && file.par_read;
      enc_test_o   <= enc_test;
      scaler_out_o <= testmode_i && file.scaler_out;
    end
  end
endmodule

`default_nettype wire
