// VIA VT1621 TV encoder, without its PLL, DACs and load comparators: its register map and test pins around the core
// that it shares with the VT1622. Model: chips/vt1621/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
`default_nettype none

module vt1621 (
`ifdef TV_SCAN
    input  wire logic        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire logic        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire logic        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire logic        reset_n_i,         // asynchronous
    // I2C
    input  wire logic        sbc_i,
    input  wire logic        sbd_i,
    output      logic        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire logic [11:0] pd_i,
    input  wire logic        hsync_i,
    input  wire logic        vsync_i,
    input  wire logic        ds_i,
    output      logic        hsync_o,
    output      logic        vsync_o,
    output      logic        hsync_oe_o,
    output      logic        vsync_oe_o,
    // Asynchronous
    input  wire logic        testmode_i,
    input  wire logic [ 2:0] load_i,            // Y, C and CVBS, from the top: 1 is a terminated output
    // Video and test data, on tvclk_i
    output      logic [ 8:0] y_o,
    output      logic [ 8:0] c_o,
    output      logic [ 8:0] cvbs_o,
    output      logic        csync_o,
    output      logic        csync_oe_o,
    output      logic        bco_oe_o,          // the crystal's clock drives the DS pad
    output      logic [11:0] pd_o,
    output      logic [ 2:0] pd_oe_o,           // by nibble
    // To the analog parts: registers 00 to 1F, one on each line
    output      logic [ 4:0] config_address_o,
    output      logic [ 7:0] config_data_o
);
  localparam logic [vt162x_pkg::FILE-1:0] WRITABLE = {
    128'hff_7f_3b_03_5b_5f_ff_ff_ff_ff_ff_ff_ff_ff_0b_00,  // 00
    128'hff_e8_0f_ff_ff_3f_ff_ff_ff_ff_00_00_0e_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_00_00_00_00_00_00_00_00_00_00_00,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_ff_ff_ff,  // 40
    128'h07_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 50
    64'hff_ff_00_00_00_00_00_00  // 60
  };
  // The PLL's dividers, in registers 13 to 15
  localparam logic [vt162x_pkg::FILE-1:0] RESET = {{'h13{8'h00}}, 24'h05_21_04, {('h68 - 'h16) {8'h00}}};

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  logic [vt162x_pkg::FILE-1:0] file, line, source;
  // verilator lint_on UNUSEDSIGNAL
  logic rst_n, halted, testing, line_end, settle, show, unused_vso;

  // ---- The input's copy

  logic listed, input_interlaced;
  logic [3:0] idf;
  logic [7:0] unused_slew;
  logic [10:0] pixels;
  logic [11:0] htotal, vtotal, unused_half, unused_vscale;
  logic [12:0] lag;

  assign idf = source[3:0];

  vt1621_modes u_input_mode (
      .res_i(source[7:5]), .line_sel_i(source[8*'h04+1]), .scale_i(source[8*'h02+3+:3]),
      .listed_o(listed), .interlaced_o(input_interlaced), .pixels_o(pixels), .htotal_o(htotal), .vtotal_o(vtotal),
      .lag_o(lag), .half_o(unused_half), .vscale_o(unused_vscale), .slew_o(unused_slew)
  );

  // ---- The line's copy

  logic yuv_en, line_sel, vos, pal_n, interlaced, unused_listed;
  logic [2:0] down;
  logic [7:0] slew;
  logic [8:0] hp;
  logic [10:0] width;
  logic [11:0] half, vscale, unused_htotal, unused_vtotal;
  logic [12:0] unused_lag;

  assign yuv_en = line[8*'h04+6];
  assign {line_sel, vos} = line[8*'h04+:2];
  assign pal_n = line[8*'h04+4] && !line[8*'h04+3] && !vos && !line_sel;
  assign hp = {line[8*'h1c+2], line[8*'h08+:8]};
  assign down = {line[8*'h0e+1], line[8*'h0e+:2]};  // PD_SVIDEO, PD_CVBS

  vt1621_modes u_line_mode (
      .res_i(line[7:5]), .line_sel_i(line_sel), .scale_i(line[8*'h02+3+:3]),
      .listed_o(unused_listed), .interlaced_o(interlaced), .pixels_o(width), .htotal_o(unused_htotal),
      .vtotal_o(unused_vtotal), .lag_o(unused_lag), .half_o(half), .vscale_o(vscale), .slew_o(slew)
  );

  // k 1024ths of a line
  function automatic logic [11:0] part(input logic [9:0] k, input logic [11:0] half_line);
    part = 12'((21'(k) * 21'(half_line) + 21'd256) >> 9);
  endfunction

  // A colour gain, which YUV_EN weights in 128ths
  function automatic logic [9:0] weighted(input logic [7:0] gain, input logic enable, input logic [7:0] weight);
    weighted = enable ? 10'((16'(gain) * 16'(weight) + 16'd64) >> 7) : 10'(gain);
  endfunction

  logic [5:0] forces_q;
  logic [7:0] sync_width_q;
  logic [8:0] burst_from_q, video_from_q;
  logic [9:0] left_q, burst_to_q, ku_q, kv_q;
  logic [11:0] video_to_q, slope_q;
  logic [14:0] burst_q;
  logic [80:0] luma_taps_q;
  logic [53:0] chroma_taps_q;

  always_ff @(posedge tvclk_i) begin
    if (settle) begin
      left_q       <= hp < 9'd36 ? 10'd48 : 10'(hp) + 10'd12;
      sync_width_q <= 8'(part(line_sel ? 10'd76 : 10'd75, half));
      burst_from_q <= 9'(part(!line_sel ? 10'd90 : vos ? 10'd86 : 10'd93, half));
      burst_to_q   <= 10'(part(line_sel && !vos ? 10'd134 : 10'd126, half));
      video_from_q <= 9'(part(line_sel ? 10'd149 : pal_n ? 10'd154 : 10'd166, half));
      video_to_q   <= part(10'd1000, half);
      slope_q      <= 12'((17'({line[8*'h24], line[8*'h20+:8]}) * 17'(slew)) >> 8);  // SYNC_STEP
      burst_q      <= 15'({line[8*'h51+7], line[8*'h52+:8]}) * (vos ? 15'd24 : 15'd17);  // BURST_AMP
      ku_q         <= weighted(line[8*'h0d+:8], yuv_en, 8'd109);
      kv_q         <= weighted(line[8*'h0a+:8], yuv_en, 8'd154);
      // YC8 to YC0, CC5 to CC0, and CVBS_DAC, C_DAC and Y_DAC
      for (int k = 0; k < 9; k++) luma_taps_q[9*k+:9] <= 9'($signed(line[8*('h5b-k)+:8]));
      for (int k = 0; k < 6; k++) chroma_taps_q[9*k+:9] <= 9'($signed(line[8*('h61-k)+:8]));
      for (int k = 0; k < 3; k++) begin
        forces_q[2*k+:2] <= halted || down[k] ? vt162x_pkg::FORCE_ZERO : line[8*'h1f+2+2*k+:2];
      end
    end
  end

  // ---- Test pins

  logic [7:0] pointed, probe_q;
  logic [8:0] tested;
  logic [11:0] scaled;
  logic [14:0] pads;

  tv_synchroniser #(.WIDTH(15)) u_pads (
      .clk_i(tvclk_i), .rst_ni(rst_n), .x_i({ds_i, vsync_i, hsync_i, pd_i}), .x_o(pads)
  );

  always_ff @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) begin
      probe_q    <= '0;
      csync_oe_o <= 1'b0;
      bco_oe_o   <= 1'b0;
      pd_oe_o    <= '0;
      pd_o       <= '0;
    end else begin
      if (show) begin
        csync_oe_o <= !line[8*'h1e+5];  // CSYNC_DIR
        bco_oe_o   <= !line[8*'h01+5];  // DSEN
        pd_oe_o    <= testing ? line[8*'h1e+1+:3] : '0;  // PD_DIR
        if (!testing) pd_o <= '0;
        else if (line[8*'h1d+1]) pd_o <= 12'(probe_q);  // PAR_READ
        else if (line[8*'h1d+2+:2] != '0) pd_o <= 12'(tested);  // ENC_TEST
        else pd_o <= line[8*'h1d+5] ? scaled : '0;  // SCALER_TEST
      end
      if (line_end) probe_q <= pointed;
    end
  end

  vt162x #(.WRITABLE(WRITABLE), .RESET(RESET), .VERSION(8'h02), .BITS(9), .DACS(3)) u_core (
`ifdef TV_SCAN
      .scan_mode_i,
`endif
      .addr_i(1'b0), .pd_i(16'(pd_i)), .de_i(ds_i), .dacs_o({y_o, c_o, cvbs_o}), .cso_o(csync_o), .vso_o(unused_vso),
      .file_o(file), .line_copy_o(line), .input_copy_o(source), .rst_no(rst_n), .halted_o(halted),
      .testing_o(testing), .end_o(line_end), .settle_o(settle), .show_o(show),
      .pointed_o(pointed), .tested_o(tested), .scaled_o(scaled),

      .sense_i(file[8*'h0e+3]), .autosense_i(1'b0), .down_i({file[8*'h0e+1], file[8*'h0e+:2]}),
      .parallel_i(file[8*'h1d]), .pads_i(pads),

      .format_i(idf < 4'd4 || !listed ? 4'd15 : idf > 4'd9 ? 4'd9 : idf),
      .y_shift_i(idf >= 4'd12), .c_shift_i(idf[3] && idf[1]), .input_interlaced_i(input_interlaced),
      .sav_i(10'({source[8*'h1c+3], source[8*'h07+:8]}) + 10'd3),
      .pixels_i(pixels), .htotal_i(htotal), .vtotal_i(vtotal), .lag_i(lag),
      .blur_i(1'b0), .coring_i(source[8*'h4f+:8]), .text_i(source[8*'h4c+:24]), .uf_chk_i(source[8*'h51+3]),

      .progressive_i(1'b0), .single_i(1'b0), .interlaced_i(interlaced), .stopped_i(halted),
      .half_i(half), .vscale_i(vscale),
      .d_i(6'(line[8*'h13+:5])), .p2_i(5'(line[8*'h12+:4])), .n_i(10'({line[8*'h15+1], line[8*'h14+:8]})),

      .width_i(width), .left_i(left_q), .hstep_i(11'd1024), .fc_i(line[8*'h02+:2]), .detect_i(2'd0), .threshold_i(8'd0),
      .luma_taps_i(luma_taps_q), .chroma_taps_i(81'(chroma_taps_q)), .match_i(8'd128),
      .delays_i({line[8*'h50+:3], line[8*'h51+4+:3], line[8*'h51+:3]}),
      .pal_n_i(pal_n), .pal_nc_i(line[8*'h04+3] && !vos && !line_sel),
      .sync_width_i(sync_width_q), .burst_from_i(burst_from_q), .burst_to_i(burst_to_q),
      .video_from_i(video_from_q), .video_to_i(video_to_q), .slope_i(slope_q),
      .hue_i({line[8*'h11+5+:3], line[8*'h10+:8]}),
      .blank_i(10'({line[8*'h24+5], line[8*'h23+:8]})), .black_i(9'(line[8*'h0b+:8])), .burst_i(burst_q),
      .ky_i(10'(line[8*'h0c+:8])), .ku_i(ku_q), .kv_i(kv_q),
      .rgb_i(1'b1), .gains_i({3{10'(line[8*'h0c+:8])}}), .syncs_i(3'b010),
      .shows_i(line[4] ? {3{vt162x_pkg::SHOW_COMPONENT}}  // RGB_PASS
                       : {vt162x_pkg::SHOW_Y, vt162x_pkg::SHOW_C, vt162x_pkg::SHOW_CVBS}),
      .forces_i(forces_q), .cso_hso_i(1'b1), .cso_hsop_i(1'b0), .vsop_i(1'b0),
      .*
  );
endmodule

`default_nettype wire
