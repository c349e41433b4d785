// The VT1622's registers by their datasheet names, and the core's settings that they give (docs/arithmetic/vt162x.md,
// "Registers" and "Settings").
// Latency: none to `capture_o`, `direct_o` and `down_o`. The rest are registers, which move with a `new` input.
`default_nettype none

module vt1622_settings (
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
    output      logic [ 3:0]                 down_o,
    output      vt162x_pkg::raster_t         raster_o,
    output      logic                        progressive_o,
    output      logic                        single_o,
    output      vt162x_pkg::auto_t           auto_o,
    output      vt162x_pkg::phase_t          phase_o,
    output      vt162x_pkg::vertical_t       vertical_o,
    output      vt162x_pkg::horizontal_t     horizontal_o,
    output      vt162x_pkg::filters_t        filters_o,
    output      logic [ 2:0]                 chroma_filter_o,
    output      vt162x_pkg::pulses_t         pulses_o,
    output      vt162x_pkg::levels_t         levels_o,
    output      vt162x_pkg::gains_t          gains_o,
    output      vt162x_pkg::components_t     components_o,
    output      vt162x_pkg::sync_pins_t      sync_pins_o,
    output      logic [11:0]                 shows_o,
    output      logic                        cso_oe_o
);
  typedef enum logic [1:0] {
    CVBS_AND_S_VIDEO = 2'd0,
    TWO_S_VIDEOS     = 2'd1,
    CVBS_AND_RGB     = 2'd2,
    CVBS_AND_YPBPR   = 2'd3
  } dacsel_e;

  // 3 acts as 2 does.
  typedef enum logic [1:0] {
    INTERLACED  = 2'd0,
    ONE_FIELD   = 2'd1,
    PROGRESSIVE = 2'd2
  } out_mode_e;

  // The registers, from the highest address down. A field that is split has a `high` and a `low` part, and SCALER_TEST
  // is its three bits.
  typedef struct packed {
    /* 67-65 */ logic [7:0] prraf, pbbaf, pygaf;
    /* 64-63 */ logic [3:0] none_64; logic [11:0] sh_total;
    /* 62-61 */ logic [5:0] none_62; logic [1:0] dfkdt_length; logic [7:0] dfk_thd;
    /* 60    */ logic none_60, hscale_fac_sign; logic [1:0] hscale_fac_high; logic [3:0] vscale_fac_high;
    /* 5F-5E */ logic [7:0] hscale_fac_low, vscale_fac_low;
    /* 5D-5C */ logic none_5d_7, tburst_end_high, none_5d_5, tvideo_start_high; logic [11:0] tvideo_end;
    /* 5B-59 */ logic [7:0] tvideo_start_low, tburst_end_low, tburst_start;
    /* 58    */ logic [1:0] none_58_6, th_active_high; logic none_58_3; logic [2:0] th_total_high;
    /* 57-55 */ logic [7:0] thsync_width, th_active_low, th_total_low;
    /* 54-53 */ logic [4:0] none_54; logic [10:0] gv_total;
    /* 52    */ logic [1:0] none_52_6, gh_active_high; logic none_52_3; logic [2:0] gh_total_high;
    /* 51-50 */ logic [7:0] gh_active_low, gh_total_low;
    /* 4F    */ logic [7:0] burst_amp_low;
    /* 4E    */ logic burst_amp_high; logic [2:0] u_delay; logic uf_chk; logic [2:0] v_delay;
    /* 4D    */ logic [4:0] none_4d; logic [2:0] y_delay;
    /* 4C    */ logic cor_en; logic [6:0] cor_th;
    /* 4B    */ logic [4:0] in_apr_dlt_high; logic [2:0] in_apr_dlt_low;
    /* 4A    */ logic [7:0] in_apr_th;
    /* 49-25 */ logic [295:0] reserved_25;
    /* 24    */ logic [1:0] none_24; logic blank_high; logic [2:0] sc_phase_high; logic burst_step_high, sync_step_high;
    /* 23-20 */ logic [7:0] blank_low, sc_phase_low, burst_step_low, sync_step_low;
    /* 1F-1E */ logic [7:0] reserved_1f, test1;
    /* 1D    */ logic reset_n, scaler_nearest, scaler_out, scaler_ramp; logic [1:0] enc_test; logic par_read, par_write;
    /* 1C    */ logic [3:0] none_1c; logic sav_high, hp_high, vp_high, k0_high;
    /* 1B-16 */ logic [7:0] none_1b, k0_low; logic [31:0] fsci;
    /* 15-14 */ logic none_15; logic [4:0] p; logic [9:0] n;
    /* 13-12 */ logic [1:0] none_13; logic [5:0] d; logic [2:0] r; logic [4:0] p2;
    /* 11-10 */ logic [3:0] reserved_11; logic dot_crawl; logic [10:0] hue_adj;
    /* 0F-0E */ logic [7:0] none_0f; logic sense, autosense, none_0e, pwrpll, pwra, pwrb, pwrc, pwrd;
    /* 0D-0A */ logic [7:0] cb_gain, y_gain, black, cr_gain;
    /* 09-07 */ logic [7:0] vp_low, hp_low, sav_low;
    /* 06    */ logic cb_enable; logic [1:0] xcm; logic mcp; logic [3:0] dpa;
    /* 05    */ logic none_05_7, m_s, none_05_5, fsci_adj_en, fsci_fine_tune, pclkp; logic [1:0] pcm;
    /* 04    */ logic vsop, fil_pass, pal_nc, pal_n; out_mode_e out_mode; logic line_sel, vos;
    /* 03    */ logic [2:0] ybw, cbw; logic [1:0] fy;
    /* 02    */ logic cso_en, cso_hsop, cso_hso, sync_r_pr, sync_g, sync_b_pb; dacsel_e dacsel;
    /* 01    */ logic none_01, fsp, dsen, des, vsyo, hsyo, vsp, hsp;
    /* 00    */ logic inblur_e, itl_in, ysh16, csh128; logic [3:0] idf;
  } registers_t;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  registers_t file, copy;
  // verilator lint_on UNUSEDSIGNAL

  assign file = file_i;
  assign copy = copy_i;

  // ---- The input's copy

  logic [1:0] m;
  logic embedded;

  assign m = copy.xcm == 2'd0 ? 2'd1 : copy.xcm == 2'd1 ? 2'd2 : 2'd3;
  assign embedded = copy.des && (copy.idf == vt162x_pkg::YCBCR_ON_16 || copy.idf == vt162x_pkg::YCBCR_ON_8);

  assign capture_o.hsp = copy.hsp;
  assign capture_o.vsp = copy.vsp;
  assign capture_o.embedded = embedded;
  assign capture_o.wide = copy.idf == vt162x_pkg::YCBCR_ON_16;
  assign capture_o.m = m;

  always_ff @(posedge xclk_i) begin : input_side
    logic [13:0] total;
    if (new_copy_i) begin
      {input_o.mcp, input_o.dsen, input_o.fsp} <= {copy.mcp, copy.dsen, copy.fsp};
      {input_o.hsyo, input_o.vsyo, input_o.hsp, input_o.vsp} <= {copy.hsyo, copy.vsyo, copy.hsp, copy.vsp};
      input_o.embedded   <= embedded;
      input_o.interlaced <= copy.itl_in;
      input_o.y_shift    <= copy.ysh16;
      input_o.c_shift    <= copy.csh128;
      input_o.format     <= copy.idf;
      input_o.m          <= m;
      input_o.pixels     <= 11'({copy.gh_active_high, copy.gh_active_low}) + 11'd1;

      total = vt162x_pkg::clocks(m, 13'({copy.gh_total_high, copy.gh_total_low})) + 14'(m);
      source_o.total  <= total;
      source_o.late   <= total - (total >> 2);
      source_o.start  <= 12'({vt162x_pkg::clocks(m, 13'({copy.sav_high, copy.sav_low}))});
      source_o.vtotal <= 12'(copy.gv_total) + 12'd1;
      input_o.lag     <= 13'(copy.sh_total) + 13'd1;

      {enhance_o.apr_hi, enhance_o.apr_lo, enhance_o.apr_inv, enhance_o.apr_dlt} <= '0;
      enhance_o.blur      <= copy.inblur_e;
      enhance_o.uf_chk    <= copy.uf_chk;
      enhance_o.coring    <= copy.cor_en ? copy.cor_th : '0;
      enhance_o.aperture  <= copy.in_apr_dlt_high;
      enhance_o.in_apr_th <= copy.in_apr_th;
    end
  end

  // ---- The file itself

  assign direct_o.sense = file.sense;
  assign direct_o.autosense = file.autosense;
  assign direct_o.par_write = 1'b0;
  assign direct_o.fsci_adj_en = file.fsci_adj_en;
  assign direct_o.fsci = file.fsci;
  assign down_o = {file.pwra, file.pwrb, file.pwrc, file.pwrd};

  // ---- The line's copy

  function automatic logic [88:0] taps(input logic [7:0] sum, input logic signed [8:0] a, b, c, d, e, f, g, h, centre);
    taps = {sum, a, b, c, d, e, f, g, h, centre};
  endfunction

  // The sum of a luma filter's 17 taps, and the taps from the outermost in. They have the bandwidths of datasheet
  // table 5, by the recipe in the arithmetic.
  function automatic logic [88:0] luma_filter(input logic [2:0] ybw);
    case (ybw)
      3'd0: luma_filter = taps(121, 0, -1, 1, 3, -2, -10, 2, 37, 61);
      3'd1: luma_filter = taps(142, 0, 1, 2, 0, -7, -6, 12, 42, 54);
      3'd2: luma_filter = taps(108, 0, 1, 0, -3, -4, 1, 14, 28, 34);
      3'd3: luma_filter = taps(128, 0, -1, 1, 4, -9, -9, 28, 6, 88);
      3'd4: luma_filter = taps(144, 0, 1, -1, -3, 7, -3, -16, 40, 94);
      3'd5: luma_filter = taps(121, 0, -1, -1, 3, 2, -10, -3, 37, 67);
      3'd6: luma_filter = taps(135, -1, 0, 2, 2, -5, -9, 8, 41, 59);
      default: luma_filter = taps(128, 0, 0, 2, -3, 2, 6, -18, 30, 90);
    endcase
  endfunction

  // CB_GAIN or CR_GAIN, times the gain of a chroma filter in 32nds
  function automatic logic [10:0] colour_gain(input logic [2:0] filter, input logic [7:0] gain);
    colour_gain = 11'(((filter == vt162x_pkg::CHROMA_10M5 ? 16'd131 * 16'(gain)
        : filter == vt162x_pkg::CHROMA_13M ? 16'd138 * 16'(gain) : 16'(gain) << 7) + 16'd16) >> 5);
  endfunction

  // What a DAC shows, given what DACSEL has for it
  function automatic logic [2:0] shown(input logic [2:0] chosen, input logic off, input logic [1:0] enc_test,
                                       input logic progressive);
    shown = enc_test != '0 ? 3'(enc_test) : chosen;
    if (off || progressive && shown != vt162x_pkg::SHOW_COMPONENT) shown = vt162x_pkg::SHOW_ZERO;
  endfunction

  localparam logic [2:0] OWN = vt162x_pkg::SHOW_COMPONENT, C = vt162x_pkg::SHOW_C;
  localparam logic [2:0] Y = vt162x_pkg::SHOW_Y, CVBS = vt162x_pkg::SHOW_CVBS;

  always_ff @(posedge clk_i) begin : line_side
    logic stopped, progressive, pal, rgb;
    logic [2:0] chroma;
    logic [7:0] luma_sum;
    logic [8:0] hp, burst_start, sync_step;
    logic [10:0] th_total, hstep;
    logic [11:0] vscale, chosen;
    logic [12:0] vstep;
    logic [14:0] burst_amp;
    logic [80:0] luma_taps;
    if (new_line_i) begin
      stopped = halt_i || file.pwrpll;
      progressive = file.out_mode >= PROGRESSIVE;
      th_total = {file.th_total_high, file.th_total_low};
      vscale = {file.vscale_fac_high, file.vscale_fac_low};
      vscale = vscale == '0 ? 12'd1024 : vscale;
      vstep = 13'(vscale) << !file.itl_in;
      raster_o.vp          <= {file.vp_high, file.vp_low};
      raster_o.vstep       <= vstep;
      raster_o.line_sel    <= file.line_sel;
      raster_o.interlaced  <= file.itl_in;
      raster_o.stopped     <= stopped;
      raster_o.half        <= th_total < 11'd256 ? 12'd256 : 12'(th_total) + 12'd1;
      progressive_o        <= progressive;
      single_o             <= file.out_mode == ONE_FIELD;

      {auto_o.fsci, auto_o.d, auto_o.p2, auto_o.n} <= {file.fsci, file.d, file.p2, file.n};
      auto_o.by_line <= file.m_s || file.fsci_fine_tune;
      auto_o.enable  <= file.fsci_adj_en;

      phase_o.dot_crawl <= file.dot_crawl;
      phase_o.sc_phase  <= {file.sc_phase_high, file.sc_phase_low};
      phase_o.hue_adj   <= file.hue_adj;

      vertical_o.share     <= vt162x_pkg::share(vstep[12:7]);
      vertical_o.nearest   <= testmode_i && file.scaler_nearest;
      vertical_o.threshold <= file.dfk_thd;
      vertical_o.detect    <= file.dfkdt_length;
      vertical_o.fc        <= vt162x_pkg::FLICKER_010;
      if (file.fy == vt162x_pkg::FLICKER_010 && file.dfkdt_length != '0) vertical_o.fy <= vt162x_pkg::FLICKER_121;
      else vertical_o.fy <= file.fy;

      hp = {file.hp_high, file.hp_low};
      hstep = {!file.hscale_fac_sign, file.hscale_fac_high, file.hscale_fac_low};  // 1024 + signed(HSCALE_FAC)
      horizontal_o.width <= 11'({file.th_active_high, file.th_active_low}) + 11'd1;
      horizontal_o.share <= vt162x_pkg::share(6'(hstep[10:6]));
      horizontal_o.hstep <= hstep;
      horizontal_o.bars  <= file.cb_enable;
      horizontal_o.ramp  <= testmode_i && file.scaler_ramp;
      horizontal_o.left  <= hp < 9'd40 ? 10'd48 : 10'(hp) + 10'd8;

      {luma_sum, luma_taps} = file.fil_pass ? taps(128, 0, 0, 0, 0, 0, 0, 0, 0, 128) : luma_filter(file.ybw);
      if (file.fil_pass) chroma = vt162x_pkg::CHROMA_PASS;
      else if (file.cbw < vt162x_pkg::CHROMA_WIDE) chroma = file.cbw;
      else chroma = vt162x_pkg::CHROMA_WIDE;
      filters_o.luma_taps <= luma_taps;
      chroma_filter_o <= chroma;
      {filters_o.y_delay, filters_o.u_delay, filters_o.v_delay} <= {file.y_delay, file.u_delay, file.v_delay};

      pal = !file.vos && !file.line_sel;
      burst_start = 9'(file.tburst_start) + 9'd2;
      sync_step = {file.sync_step_high, file.sync_step_low};
      pulses_o.burst_step <= {file.burst_step_high, file.burst_step_low};
      pulses_o.sync_rate  <= vt162x_pkg::rate(sync_step, 12'((15'd41 * 15'(sync_step)) >> 3));
      pulses_o.video_to   <= file.tvideo_end;
      pulses_o.video_from <= {file.tvideo_start_high, file.tvideo_start_low};
      pulses_o.burst_to   <= 10'({file.tburst_end_high, file.tburst_end_low}) + 10'd2;
      pulses_o.burst_from <= burst_start > 9'(file.thsync_width) ? burst_start : 9'(file.thsync_width);
      pulses_o.sync_width <= file.thsync_width;
      pulses_o.pal_nc     <= pal && file.pal_nc;
      pulses_o.pal_n      <= pal && file.pal_n && !file.pal_nc;
      pulses_o.ntsc       <= file.vos;

      burst_amp = 15'({file.burst_amp_high, file.burst_amp_low});
      levels_o.burst <= file.vos ? 15'd59 * burst_amp : 15'd42 * burst_amp;
      levels_o.black <= {file.black, 1'b0};
      levels_o.blank <= {file.blank_high, file.blank_low, 1'b0};

      gains_o.ky <= {file.y_gain, 2'd0};
      gains_o.ku <= colour_gain(chroma, file.cb_gain);
      gains_o.kv <= colour_gain(chroma, file.cr_gain);

      rgb = file.dacsel == CVBS_AND_RGB;
      components_o.gains  <= {file.prraf, 2'd0, file.pygaf, 2'd0, file.pbbaf, 2'd0} >> rgb;
      components_o.syncs  <= {file.sync_r_pr, file.sync_g || !rgb, file.sync_b_pb};
      components_o.match  <= rgb ? luma_sum
          : chroma == vt162x_pkg::CHROMA_10M5 ? 8'd140 : chroma == vt162x_pkg::CHROMA_13M ? 8'd148 : 8'd137;
      components_o.rgb    <= rgb;
      components_o.enable <= rgb || file.dacsel == CVBS_AND_YPBPR;

      {sync_pins_o.cso_hso, sync_pins_o.cso_hsop, sync_pins_o.vsop} <= {file.cso_hso, file.cso_hsop, file.vsop};
      cso_oe_o <= !file.cso_en;

      chosen = file.dacsel == CVBS_AND_S_VIDEO ? {CVBS, C, Y, CVBS}
          : file.dacsel == TWO_S_VIDEOS ? {Y, C, Y, C} : {CVBS, OWN, OWN, OWN};
      for (int k = 0; k < 4; k++) begin
        shows_o[3*k+:3] <= shown(chosen[3*k+:3], stopped || down_o[k], testmode_i ? file.enc_test : '0, progressive);
      end
    end
  end
endmodule

`default_nettype wire
