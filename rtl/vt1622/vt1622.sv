// VIA VT1622 TV encoder, without its PLL, DACs and load comparators: its register map around the core that it shares
// with the VT1621. Model: chips/vt1622/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
`default_nettype none

module vt1622 (
`ifdef TV_SCAN
    input  wire logic        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire logic        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire logic        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire logic        reset_n_i,         // asynchronous
    // I2C
    input  wire logic        sbc_i,
    input  wire logic        sbd_i,
    input  wire logic        addr_i,
    output      logic        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire logic [15:0] pd_i,
    input  wire logic        hsync_i,
    input  wire logic        vsync_i,
    input  wire logic        de_i,
    output      logic        hsync_o,
    output      logic        vsync_o,
    output      logic        hsync_oe_o,
    output      logic        vsync_oe_o,
    // Asynchronous
    input  wire logic        testmode_i,
    input  wire logic [ 3:0] load_i,            // DACs A to D, from the top: 1 is a terminated output
    // Video, on tvclk_i
    output      logic [ 9:0] daca_o,
    output      logic [ 9:0] dacb_o,
    output      logic [ 9:0] dacc_o,
    output      logic [ 9:0] dacd_o,
    output      logic        cso_o,
    output      logic        cso_oe_o,
    output      logic        vso_o,
    // To the analog parts: registers 00 to 1F, one on each line
    output      logic [ 4:0] config_address_o,
    output      logic [ 7:0] config_data_o
);
  localparam logic [vt162x_pkg::FILE-1:0] WRITABLE = {
    128'hff_7f_ff_ff_ff_5f_ff_ff_ff_ff_ff_ff_ff_ff_df_00,  // 00
    128'hff_ff_ff_3f_ff_7f_ff_ff_ff_ff_ff_00_0f_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_07_ff_ff,  // 40
    128'hff_ff_37_ff_07_ff_ff_ff_37_ff_ff_ff_ff_5f_ff_ff,  // 50
    64'h7f_ff_03_ff_0f_ff_ff_ff  // 60
  };
  localparam logic [1:0] OWN = vt162x_pkg::SHOW_COMPONENT, C = vt162x_pkg::SHOW_C;
  localparam logic [1:0] Y = vt162x_pkg::SHOW_Y, CVBS = vt162x_pkg::SHOW_CVBS;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  logic [vt162x_pkg::FILE-1:0] file, line, source;
  // verilator lint_on UNUSEDSIGNAL
  logic rst_n, halted, settle, show, unused_testing, unused_end;
  logic [7:0] unused_pointed;
  logic [9:0] unused_tested;
  logic [11:0] unused_scaled;

  // ---- Fields of the line's copy that settings are worked out from

  logic pal_nc, pal_n, line_sel, vos, stopped, rgb;
  logic [1:0] dacsel, out_mode;
  logic [8:0] hp;
  logic [10:0] th_total;
  logic [11:0] vscale_fac;

  assign dacsel = line[8*'h02+:2];
  assign {pal_nc, pal_n, out_mode, line_sel, vos} = line[8*'h04+:6];
  assign hp = {line[8*'h1c+2], line[8*'h08+:8]};
  assign th_total = {line[8*'h58+:3], line[8*'h55+:8]};
  assign vscale_fac = {line[8*'h60+:4], line[8*'h5e+:8]};
  assign stopped = halted || line[8*'h0e+4];  // PWRPLL
  assign rgb = dacsel == 2'd2;

  logic [7:0] luma_sum, sync_width, shows_q, forces_q;
  logic [8:0] burst_start, burst_from_q;
  logic [9:0] left_q, burst_to_q;
  logic [10:0] width_q;
  logic [11:0] slope_q;
  logic [14:0] burst_q;
  logic [29:0] gains_q;
  logic [80:0] luma_taps, chroma_taps;

  assign burst_start = 9'(line[8*'h59+:8]) + 9'd2;  // TBURST_START
  assign sync_width  = line[8*'h57+:8];  // THSYNC_WIDTH

  vt1622_taps u_taps (
      .clk_i(tvclk_i), .load_i(settle), .pass_i(line[8*'h04+6]), .ybw_i(line[8*'h03+5+:3]), .cbw_i(line[8*'h03+2+:3]),
      .luma_o(luma_taps), .chroma_o(chroma_taps), .sum_o(luma_sum)
  );

  always_ff @(posedge tvclk_i) begin
    if (settle) begin
      width_q      <= 11'({line[8*'h58+4+:2], line[8*'h56+:8]}) + 11'd1;  // TH_ACTIVE
      left_q       <= hp < 9'd40 ? 10'd48 : 10'(hp) + 10'd8;
      burst_from_q <= burst_start > 9'(sync_width) ? burst_start : 9'(sync_width);  // no burst during sync
      burst_to_q   <= 10'({line[8*'h5d+6], line[8*'h5a+:8]}) + 10'd2;  // TBURST_END
      slope_q      <= 12'((15'd41 * 15'({line[8*'h24], line[8*'h20+:8]})) >> 3);  // SYNC_STEP
      burst_q      <= 15'({line[8*'h4e+7], line[8*'h4f+:8]}) * (vos ? 15'd57 : 15'd40);  // BURST_AMP
      // PRRAF, PYGAF and PBBAF
      gains_q      <= {line[8*'h67+:8], 2'd0, line[8*'h65+:8], 2'd0, line[8*'h66+:8], 2'd0} >> rgb;
      shows_q      <= dacsel == 2'd0 ? {CVBS, C, Y, CVBS} : dacsel == 2'd1 ? {Y, C, Y, C} : {CVBS, OWN, OWN, OWN};
      for (int k = 0; k < 4; k++) begin  // PWRD to PWRA
        forces_q[2*k+:2] <= stopped || line[8*'h0e+k] ? vt162x_pkg::FORCE_ZERO : vt162x_pkg::FORCE_NONE;
      end
    end
  end

  always_ff @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) cso_oe_o <= 1'b0;
    else if (show) cso_oe_o <= !line[8*'h02+7];  // CSO_EN
  end

  vt162x #(.WRITABLE(WRITABLE), .VERSION(8'h03), .SHOWS_AUTO(1'b1), .BITS(10), .DACS(4)) u_core (
`ifdef TV_SCAN
      .scan_mode_i,
`endif
      .dacs_o({daca_o, dacb_o, dacc_o, dacd_o}),
      .file_o(file), .line_copy_o(line), .input_copy_o(source), .rst_no(rst_n), .halted_o(halted),
      .testing_o(unused_testing), .end_o(unused_end), .settle_o(settle), .show_o(show),
      .pointed_o(unused_pointed), .tested_o(unused_tested), .scaled_o(unused_scaled),

      .sense_i(file[8*'h0e+7]), .autosense_i(file[8*'h0e+6]), .down_i(file[8*'h0e+:4]),
      .parallel_i(1'b0), .pads_i(15'd0),

      .blur_i(source[7]), .input_interlaced_i(source[6]), .y_shift_i(source[5]), .c_shift_i(source[4]),
      .format_i(source[3:0]),
      .sav_i(10'({source[8*'h1c+3], source[8*'h07+:8]})),
      .pixels_i(11'({source[8*'h52+4+:2], source[8*'h51+:8]}) + 11'd1),  // GH_ACTIVE
      .htotal_i(12'({source[8*'h52+:3], source[8*'h50+:8]}) + 12'd1),  // GH_TOTAL
      .vtotal_i(12'(source[8*'h53+:11]) + 12'd1),  // GV_TOTAL
      .lag_i(13'(source[8*'h63+:12]) + 13'd1),  // SH_TOTAL
      .coring_i(source[8*'h4c+:8]), .text_i(24'd0), .uf_chk_i(source[8*'h4e+3]),

      .progressive_i(out_mode[1]), .single_i(out_mode == 2'd1), .interlaced_i(line[6]), .stopped_i(stopped),
      .half_i(th_total < 11'd256 ? 12'd256 : 12'(th_total) + 12'd1),
      .vscale_i(vscale_fac == '0 ? 12'd1024 : vscale_fac),
      .d_i(line[8*'h13+:6]), .p2_i(line[8*'h12+:5]), .n_i(line[8*'h14+:10]),

      .width_i(width_q), .left_i(left_q),
      .hstep_i({!line[8*'h60+6], line[8*'h60+4+:2], line[8*'h5f+:8]}),  // 1024 + signed(HSCALE_FAC)
      .fc_i(2'd0), .detect_i(line[8*'h62+:2]), .threshold_i(line[8*'h61+:8]),
      .luma_taps_i(luma_taps), .chroma_taps_i(chroma_taps), .match_i(rgb ? luma_sum : 8'd140),
      .delays_i({line[8*'h4d+:3], line[8*'h4e+4+:3], line[8*'h4e+:3]}),
      .pal_n_i(pal_n && !pal_nc && !vos && !line_sel), .pal_nc_i(pal_nc && !vos && !line_sel),
      .sync_width_i(sync_width), .burst_from_i(burst_from_q), .burst_to_i(burst_to_q),
      .video_from_i({line[8*'h5d+4], line[8*'h5b+:8]}), .video_to_i(line[8*'h5c+:12]), .slope_i(slope_q),
      .hue_i(line[8*'h10+:11]), .blank_i({line[8*'h24+5], line[8*'h23+:8], 1'b0}), .black_i({line[8*'h0b+:8], 1'b0}),
      .burst_i(burst_q), .ky_i({line[8*'h0c+:8], 2'd0}), .ku_i({line[8*'h0d+:8], 2'd0}), .kv_i({line[8*'h0a+:8], 2'd0}),
      .rgb_i(rgb), .gains_i(gains_q), .syncs_i(line[8*'h02+2+:3] | {1'b0, !rgb, 1'b0}),
      .shows_i(shows_q), .forces_i(forces_q),
      .cso_hso_i(line[8*'h02+5]), .cso_hsop_i(line[8*'h02+6]), .vsop_i(line[8*'h04+7]),
      .*
  );
endmodule

`default_nettype wire
