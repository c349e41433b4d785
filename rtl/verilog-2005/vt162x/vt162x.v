// The core of the VIA VT1622 and VT1621. A top gives it a register map, and turns the fields in which the chips differ
// into settings. Model: chips/vt162x/. The arithmetic, which names every setting, is in docs/arithmetic/vt162x.md.
// The two clocks meet only in a tv_handover, a tv_synchroniser or a tv_memory.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x #(
    parameter [832 /* FILE */-1:0] WRITABLE   = 0,  // these four as for vt162x_registers
    parameter [832 /* FILE */-1:0] RESET      = 0,
    parameter [                 7:0] VERSION    = 0,
    parameter [0:0]                        SHOWS_AUTO = 1'b0,
    parameter integer                          BITS       = 10,
    parameter integer                          DACS       = 4
) (
    // Pins
`ifdef TV_SCAN
    input  wire                        scan_mode_i,
`endif
    input  wire                        tvclk_i,
    input  wire                        xclk_i,
    input  wire                        reset_n_i,
    input  wire                        sbc_i,
    input  wire                        sbd_i,
    input  wire                        addr_i,
    output wire                        sbd_pull_o,
    input  wire [                15:0] pd_i,
    input  wire                        hsync_i,
    input  wire                        vsync_i,
    input  wire                        de_i,
    output wire                        hsync_o,
    output wire                        vsync_o,
    output wire                        hsync_oe_o,
    output wire                        vsync_oe_o,
    input  wire                        testmode_i,
    input  wire [            DACS-1:0] load_i,
    output wire [       BITS*DACS-1:0] dacs_o,             // the first is highest, as in every list of DACs
    output wire                        cso_o,
    output wire                        vso_o,
    output wire [                 4:0] config_address_o,
    output wire [                 7:0] config_data_o,
    // The registers, and what a top's own pins need (TV clock)
    output wire [832 /* FILE */-1:0] file_o,
    output wire [832 /* FILE */-1:0] line_copy_o,
    output wire [832 /* FILE */-1:0] input_copy_o,       // on XCLK
    output wire                        rst_no,
    output wire                        halted_o,
    output wire                        testing_o,
    output wire                        end_o,              // the line's copy changes on this edge
    output wire                        settle_o,           // the first four clocks of a line
    output wire                        show_o,             // the output registers move on this edge
    output wire [                 7:0] pointed_o,
    output wire [            BITS-1:0] tested_o,
    output wire [                11:0] scaled_o,
    // From the register file itself
    input  wire                        sense_i,
    input  wire                        autosense_i,
    input  wire [            DACS-1:0] down_i,
    input  wire                        parallel_i,
    input  wire [                14:0] pads_i,
    // From the input's copy. They act a clock later.
    input  wire [                 3:0] format_i,
    input  wire                        y_shift_i,
    input  wire                        c_shift_i,
    input  wire                        input_interlaced_i,
    input  wire [                 9:0] sav_i,
    input  wire [                10:0] pixels_i,
    input  wire [                11:0] htotal_i,
    input  wire [                11:0] vtotal_i,
    input  wire [                12:0] lag_i,
    input  wire                        blur_i,
    input  wire [                 7:0] coring_i,           // COR_EN and COR_TH
    input  wire [                23:0] text_i,             // APR_INV and APR_DLT, APR_LO, APR_HI
    input  wire                        uf_chk_i,
    // From the line's copy, at once
    input  wire                        progressive_i,
    input  wire                        single_i,
    input  wire                        interlaced_i,
    input  wire                        stopped_i,
    input  wire [                11:0] half_i,
    input  wire [                11:0] vscale_i,
    input  wire [                 5:0] d_i,
    input  wire [                 4:0] p2_i,
    input  wire [                 9:0] n_i,
    // From the line's copy, by the second clock of the line
    input  wire [                10:0] width_i,
    input  wire [                 9:0] left_i,
    input  wire [                10:0] hstep_i,
    input  wire [                 1:0] fc_i,
    input  wire [                 1:0] detect_i,
    input  wire [                 7:0] threshold_i,
    input  wire [                80:0] luma_taps_i,        // the outermost is highest
    input  wire [                80:0] chroma_taps_i,
    input  wire [                 8:0] delays_i,           // Y_DELAY, U_DELAY, V_DELAY
    input  wire [                 7:0] match_i,
    input  wire                        pal_n_i,
    input  wire                        pal_nc_i,
    input  wire [                 7:0] sync_width_i,
    input  wire [                 8:0] burst_from_i,
    input  wire [                 9:0] burst_to_i,
    input  wire [                 8:0] video_from_i,
    input  wire [                11:0] video_to_i,
    input  wire [                11:0] slope_i,
    input  wire [                10:0] hue_i,
    input  wire [                 9:0] blank_i,
    input  wire [                 8:0] black_i,
    input  wire [                14:0] burst_i,
    input  wire [                 9:0] ky_i,
    input  wire [                 9:0] ku_i,
    input  wire [                 9:0] kv_i,
    input  wire                        rgb_i,
    input  wire [                29:0] gains_i,            // k1, k2, k3
    input  wire [                 2:0] syncs_i,            // sync1, sync2, sync3
    input  wire [          2*DACS-1:0] shows_i,            // these five as for vt162x_output
    input  wire [          2*DACS-1:0] forces_i,
    input  wire                        cso_hso_i,
    input  wire                        cso_hsop_i,
    input  wire                        vsop_i
);
  // ---- From vt162x/vt162x_pkg.sv

  // What a DAC shows.
  localparam [1:0] SHOW_COMPONENT = 2'd0;  // its own one of R, G, B or Pr, Y, Pb
  // The clocks of XCLK in a number of pixels, where a pixel has 1, 2 or 3.
  function automatic [13:0] clocks(input [1:0] m, input [12:0] pixels);
    clocks = (m[1] ? {pixels, 1'b0} : 14'd0) + (m[0] ? uint14(pixels) : 14'd0);
  endfunction
  // Whether an input format is YCbCr.
  function automatic ycbcr(input [3:0] format);
    ycbcr = format == 4'd1 || format == 4'd9;
  endfunction

  // ---- This module's own

  // ---- Resets and registers

  wire rst_n, xrst_n, write, unused_read, valid, odd_frame, shown;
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
      .WRITABLE(WRITABLE), .RESET(RESET), .VERSION(VERSION), .SHOWS_AUTO(SHOWS_AUTO), .DACS(DACS)
  ) u_registers (
      .clk_i(tvclk_i), .rst_ni(rst_n), .xrst_ni(xrst_n), .write_i(write), .pointer_i(pointer), .data_i(data),
      .end_i(end_o), .next_line_i(next_line), .auto_i(auto_step), .xclk_i(xclk_i), .pointed_o(pointed_o),
      .testmode_i(testmode_i), .load_i(load_i), .parallel_i(parallel_i), .pads_i(pads_i),
      .config_address_o(config_address_o), .config_data_o(config_data_o), .sense_i(sense_i),
      .autosense_i(autosense_i), .down_i(down_i), .file_o(file_o), .line_copy_o(line_copy_o), .halted_o(halted_o),
      .testing_o(testing_o), .input_copy_o(input_copy_o)
  );

  // ---- The input (XCLK)

  // Its settings have a stage of their own, which the two clocks of a reset's release fill.
  reg fsp, dsen, embedded, vsyo, hsyo, vsp, hsp, mcp, y_shift, c_shift, input_interlaced, blur, uf_chk;
  wire [1:0] m_d;
  reg [1:0] m;
  reg [3:0] format;
  reg [4:0] aperture;
  reg [7:0] coring, in_apr_th;
  reg [10:0] pixels;
  reg [11:0] start, vtotal;
  reg [12:0] lag;
  wire [13:0] total_d;
  reg [13:0] total, late;
  reg [23:0] text;

  assign m_d = input_copy_o[8*'h06+6] ? 2'd3 : input_copy_o[8*'h06+5] ? 2'd2 : 2'd1;  // XCM
  assign total_d = clocks(m_d, uint13(htotal_i));

  always @(posedge xclk_i) begin
    {fsp, dsen, vsyo, hsyo, vsp, hsp} <= {input_copy_o[8*'h01+5+:2], input_copy_o[8*'h01+:4]};
    embedded <= input_copy_o[8*'h01+4] && ycbcr(format_i);  // DES
    {mcp, in_apr_th, aperture} <= {input_copy_o[8*'h06+4], input_copy_o[8*'h4a+:8], input_copy_o[8*'h4b+3+:5]};
    {format, y_shift, c_shift, input_interlaced} <= {format_i, y_shift_i, c_shift_i, input_interlaced_i};
    {m, pixels, vtotal, lag} <= {m_d, pixels_i, vtotal_i, lag_i};
    {blur, coring, text, uf_chk} <= {blur_i, coring_i, text_i, uf_chk_i};
    start <= uint12(clocks(m_d, uint13(sav_i)) + 14'd0);  // Icarus cannot cast a bare call
    total <= total_d;
    late  <= total_d - (total_d >> 2);
  end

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
      .mcp_i(mcp), .hsp_i(input_copy_o[8*'h01]), .vsp_i(input_copy_o[8*'h01+1]), .m_i(m_d), .wide_i(format_i == 4'd1),
      .hs_edge_o(hs_edge), .vs_edge_o(vs_edge), .de_edge_o(de_edge), .sav_o(code), .f_o(f), .v_o(v),
      .first_o(first), .opposite_o(opposite), .second_o(second), .third_o(third)
  );

  vt162x_lines u_lines (
      .clk_i(xclk_i), .rst_ni(xrst_n),
      .hs_edge_i(hs_edge), .vs_edge_i(vs_edge), .de_edge_i(de_edge), .sav_i(code), .f_i(f), .v_i(v),
      .format_i(format), .embedded_i(embedded), .dsen_i(dsen), .fsp_i(fsp), .interlaced_i(input_interlaced), .m_i(m),
      .start_i(start), .pixels_i(pixels), .early_i(total[13:2]), .late_i(late), .lag_i(lag),
      .shown_i(shown), .seen_i(seen), .gray_o(gray), .framed_o(framed), .origin_o(origin),
      .tick_o(tick), .slot_o(slot), .words_o(words), .close_o(close), .length_o(length)
  );

  vt162x_syncs u_syncs (
      .clk_i(xclk_i), .rst_ni(xrst_n), .hs_edge_i(hs_edge), .hsyo_i(hsyo), .vsyo_i(vsyo), .hsp_i(hsp), .vsp_i(vsp),
      .interlaced_i(input_interlaced), .m_i(m), .total_i(total), .vtotal_i(vtotal), .hsync_o(hsync_o),
      .vsync_o(vsync_o), .hsync_oe_o(hsync_oe_o), .vsync_oe_o(vsync_oe_o)
  );

  vt162x_unpack u_unpack (
      .clk_i(xclk_i), .rst_ni(xrst_n), .tick_i(tick), .words_i(words),
      .first_i(first), .opposite_i(opposite), .second_i(second), .third_i(third),
      .format_i(format), .m_i(m), .pixels_i(pixels), .y_shift_i(y_shift), .c_shift_i(c_shift),
      .valid_o(unpacked), .left_o(left_y), .right_o(right_y), .y_o(input_y), .c_o(input_c)
  );

  vt162x_enhance u_enhance (
      .clk_i(xclk_i), .rst_ni(xrst_n), .tick_i(tick),
      .valid_i(unpacked), .left_i(left_y), .right_i(right_y), .y_i(input_y), .c_i(input_c),
      .cor_en_i(coring[7]), .cor_th_i(coring[6:0]), .blur_i(blur), .uf_chk_i(uf_chk),
      .in_apr_th_i(in_apr_th), .aperture_i(aperture),
      .apr_hi_i(text[7:0]), .apr_lo_i(text[15:8]), .apr_dlt_i(text[22:16]), .apr_inv_i(text[23]),
      .write_o(store), .column_o(column), .word_o(word)
  );

  // ---- Raster and subcarrier (TV clock)

  wire line_sel, ntsc, restart;
  wire [10:0] angle;
  wire [11:0] open;
  wire [12:0] vstep;
  wire [14:0] centre;
  wire [31:0] step, phase;

  assign {line_sel, ntsc} = line_copy_o[8*'h04+:2];
  assign vstep = interlaced_i ? uint13(vscale_i) : {vscale_i, 1'b0};
  assign settle_o = h < 12'd4;

  vt162x_raster u_raster (
      .clk_i(tvclk_i), .rst_ni(rst_n), .gray_i(gray), .framed_i(framed), .origin_i(origin),
      .line_sel_i(line_sel), .vp_i({line_copy_o[8*'h1c+1], line_copy_o[8*'h09+:8]}), .vstep_i(vstep),
      .h_o(h), .line_o(line), .odd_frame_o(odd_frame), .valid_o(valid), .next_line_o(next_line),
      .next_frame_o(next_frame), .centre_o(centre), .seen_o(seen), .shown_o(shown), .progressive_i(progressive_i),
      .single_i(single_i), .interlaced_i(interlaced_i), .stopped_i(stopped_i), .half_i(half_i), .end_o(end_o)
  );

  vt162x_auto u_auto (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .valid_i(valid), .line_sel_i(line_sel), .auto_o(auto_step),
      .enable_i(line_copy_o[8*'h05+4]), .fsci_i(line_copy_o[8*'h16+:32]),
      .by_line_i(line_copy_o[8*'h05+6] || line_copy_o[8*'h05+3]),  // M_S or FSCI_FINE_TUNE
      .half_i(half_i), .d_i(d_i), .p2_i(p2_i), .n_i(n_i)
  );

  vt162x_phase u_phase (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .settle_i(settle_o), .end_i(end_o), .next_line_i(next_line),
      .next_frame_i(next_frame), .adjust_i(file_o[8*'h05+4]), .fsci_i(file_o[8*'h16+:32]), .auto_i(auto_step),
      .ntsc_i(ntsc), .single_i(single_i), .dot_crawl_i(line_copy_o[8*'h11+3]), .hue_i(hue_i), .open_i(open),
      .sc_phase_i({line_copy_o[8*'h24+2+:3], line_copy_o[8*'h22+:8]}),
      .load_o(restart), .step_o(step), .phase_i(phase), .angle_o(angle)
  );

  tv_subcarrier #(.WIDTH(32)) u_subcarrier (
      .clk_i(tvclk_i), .rst_ni(rst_n),
      .load_i(restart), .value_i(32'd0), .increment_i(step), .nudge_i(32'd0), .phase_o(phase)
  );

  // ---- The picture

  wire advance, odd, sample;
  wire [11:0] slots;
  wire [32:0] scaled, here;
  wire [95:0] pairs;
  wire signed [10:0] pixel_y, pixel_cb, pixel_cr;
  wire signed [13:0] y, cb, cr;

  vt162x_ring u_ring (
      .xclk_i(xclk_i), .slot_i(slot), .write_i(store), .column_i(column), .word_i(word), .close_i(close),
      .length_i(length),
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .seen_i(seen), .slots_i(slots), .advance_i(advance),
      .odd_o(odd), .pairs_o(pairs)
  );

  vt162x_vertical u_vertical (
      .clk_i(tvclk_i), .settle_i(settle_o), .advance_i(advance), .centre_i(centre), .vstep_i(vstep),
      .nearest_i(testing_o && line_copy_o[8*'h1d+6]), .fy_i(line_copy_o[8*'h03+:2]),
      .slots_o(slots), .odd_i(odd), .pairs_i(pairs), .column_o(scaled), .fc_i(fc_i), .detect_i(detect_i),
      .threshold_i(threshold_i)
  );

  vt162x_horizontal u_horizontal (
      .clk_i(tvclk_i), .h_i(h), .valid_i(valid), .bars_i(line_copy_o[8*'h06+7]),
      .ramp_i(testing_o && line_copy_o[8*'h1d+4]), .advance_o(advance), .column_i(scaled),
      .y_o(pixel_y), .cb_o(pixel_cb), .cr_o(pixel_cr), .sample_o(sample), .here_o(here), .left_i(left_i),
      .width_i(width_i), .hstep_i(hstep_i)
  );

  vt162x_filters u_filters (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h[4:0]), .luma_taps_i(luma_taps_i), .chroma_taps_i(chroma_taps_i),
      .y_delay_i(delays_i[8:6]), .u_delay_i(delays_i[5:3]), .v_delay_i(delays_i[2:0]),
      .y_i(pixel_y), .cb_i(pixel_cb), .cr_i(pixel_cr), .y_o(y), .cb_o(cb), .cr_o(cr)
  );

  // ---- The encoder

  wire invert, lit, composite, broad;
  wire [7:0] picture, flag, sync;
  wire [12:0] setup;
  wire [13:0] dip;
  wire [59:0] components;
  wire signed [13:0] gy, gy20, gb, gr;
  wire signed [14:0] luma;
  wire signed [15:0] chroma;

  vt162x_gates u_gates (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .settle_i(settle_o), .line_i(line), .odd_frame_i(odd_frame),
      .line_sel_i(line_sel), .ntsc_i(ntsc), .sync_step_i({line_copy_o[8*'h24], line_copy_o[8*'h20+:8]}),
      .burst_step_i({line_copy_o[8*'h24+1], line_copy_o[8*'h21+:8]}), .invert_o(invert), .open_o(open), .lit_o(lit),
      .picture_o(picture), .flag_o(flag), .sync_o(sync), .composite_o(composite), .broad_o(broad), .pal_n_i(pal_n_i),
      .pal_nc_i(pal_nc_i), .progressive_i(progressive_i), .single_i(single_i), .half_i(half_i),
      .sync_width_i(sync_width_i), .burst_from_i(burst_from_i), .burst_to_i(burst_to_i), .video_from_i(video_from_i),
      .video_to_i(video_to_i), .slope_i(slope_i)
  );

  vt162x_encoder u_encoder (
      .clk_i(tvclk_i), .rst_ni(rst_n), .ntsc_i(ntsc), .invert_i(invert), .y15_i(y), .cb15_i(cb), .cr15_i(cr),
      .picture15_i(picture), .flag16_i(flag), .angle16_i(angle), .sync18_i(sync), .gb16_o(gb), .gr16_o(gr),
      .gy17_o(gy), .dip19_o(dip), .setup19_o(setup), .luma20_o(luma), .chroma20_o(chroma), .blank_i(blank_i),
      .black_i(black_i), .burst_i(burst_i), .ky_i(ky_i), .ku_i(ku_i), .kv_i(kv_i)
  );

  // The last DAC shows a component whenever any does.
  vt162x_components #(.BITS(BITS)) u_components (
      .clk_i(tvclk_i), .enable_i(shows_i[1:0] == SHOW_COMPONENT), .gb16_i(gb), .gr16_i(gr), .gy17_i(gy),
      .dip19_i(dip), .setup19_i(setup), .levels20_o(components), .rgb_i(rgb_i), .match_i(match_i), .blank_i(blank_i),
      .gains_i(gains_i), .syncs_i(syncs_i)
  );

  vt162x_output #(.BITS(BITS), .DACS(DACS)) u_output (
      .clk_i(tvclk_i), .rst_ni(rst_n), .h_i(h), .valid_i(valid),
      .enc_test_i(testing_o ? line_copy_o[8*'h1d+2+:2] : 2'd0),
      .luma_i(luma), .chroma_i(chroma), .components_i(components), .composite_i(composite), .broad_i(broad),
      .shows_i(shows_i), .forces_i(forces_i), .progressive_i(progressive_i), .sync_width_i(sync_width_i),
      .cso_hso_i(cso_hso_i), .cso_hsop_i(cso_hsop_i), .vsop_i(vsop_i), .show_o(show_o), .tested_o(tested_o),
      .dacs_o(dacs_o), .cso_o(cso_o), .vso_o(vso_o)
  );

  // ---- For the test port, and for waveforms

  tv_delay #(.WIDTH(14), .CLOCKS(3)) u_gy (.clk_i(tvclk_i), .rst_ni(rst_n), .x_i(gy), .x_o(gy20));

  assign scaled_o = gy20[13:2];

  vt162x_probes u_probes (
      .xclk_i(xclk_i), .xrst_ni(xrst_n), .tick_i(tick), .kept_i(close && length != 1'b0), .write_i(store),
      .word_i(word),
      .clk_i(tvclk_i), .rst_ni(rst_n), .show_i(show_o), .even_i(!h[0]), .lit_i(lit), .sample_i(sample), .here_i(here),
      .pixel_i({pixel_y, pixel_cb, pixel_cr}), .picture15_i(picture), .flag16_i(flag), .sync18_i(sync),
      .gy20_i(gy20), .gb16_i(gb), .gr16_i(gr), .luma20_i(luma), .chroma20_i(chroma)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
