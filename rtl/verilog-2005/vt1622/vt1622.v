// VIA VT1622 TV encoder, without its PLL, DACs and load comparators: its register map around the core that it shares
// with the VT1621. Model: chips/vt1622/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// This is Verilog-2005, which tvcosim derives from vt1622/vt1622.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1622 (
`ifdef TV_SCAN
    input  wire        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire        reset_n_i,         // asynchronous
    // I2C
    input  wire        sbc_i,
    input  wire        sbd_i,
    input  wire        addr_i,
    output wire        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire [15:0] pd_i,
    input  wire        hsync_i,
    input  wire        vsync_i,
    input  wire        de_i,
    output wire        hsync_o,
    output wire        vsync_o,
    output wire        hsync_oe_o,
    output wire        vsync_oe_o,
    // Asynchronous
    input  wire        testmode_i,
    input  wire [ 3:0] load_i,            // DACs A to D, from the top: 1 is a terminated output
    // Video, on tvclk_i
    output wire [ 9:0] daca_o,
    output wire [ 9:0] dacb_o,
    output wire [ 9:0] dacc_o,
    output wire [ 9:0] dacd_o,
    output wire        cso_o,
    output reg         cso_oe_o,
    output wire        vso_o,
    // To the analog parts: registers 00 to 1F, one on each line
    output wire [ 4:0] config_address_o,
    output wire [ 7:0] config_data_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam integer REGISTERS = 'h68;
  localparam integer FILE = 8 * REGISTERS;
  // What a DAC shows.
  localparam [1:0] SHOW_COMPONENT = 2'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam [1:0] SHOW_C = 2'd1;  // these three are numbered as ENC_TEST numbers them
  localparam [1:0] SHOW_Y = 2'd2;
  localparam [1:0] SHOW_CVBS = 2'd3;
  // What replaces that, numbered as the VT1621's register 1F does. The fourth is a falling ramp.
  localparam [1:0] FORCE_NONE = 2'd0;
  localparam [1:0] FORCE_ZERO = 2'd1;

  // ---- This module's own

  localparam [FILE-1:0] WRITABLE = {
    128'hff_7f_ff_ff_ff_5f_ff_ff_ff_ff_ff_ff_ff_ff_df_00,  // 00
    128'hff_ff_ff_3f_ff_7f_ff_ff_ff_ff_ff_00_0f_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_07_ff_ff,  // 40
    128'hff_ff_37_ff_07_ff_ff_ff_37_ff_ff_ff_ff_5f_ff_ff,  // 50
    64'h7f_ff_03_ff_0f_ff_ff_ff  // 60
  };
  localparam [1:0] OWN = SHOW_COMPONENT, C = SHOW_C;
  localparam [1:0] Y = SHOW_Y, CVBS = SHOW_CVBS;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  wire [FILE-1:0] file, line, source;
  // verilator lint_on UNUSEDSIGNAL
  wire rst_n, halted, settle, show, unused_testing, unused_end;
  wire [7:0] unused_pointed;
  wire [9:0] unused_tested;
  wire [11:0] unused_scaled;

  // ---- Fields of the line's copy that settings are worked out from

  wire pal_nc, pal_n, line_sel, vos, stopped, rgb;
  wire [1:0] dacsel, out_mode;
  wire [8:0] hp;
  wire [10:0] th_total;
  wire [11:0] vscale_fac;

  assign dacsel = line[8*'h02+:2];
  assign {pal_nc, pal_n, out_mode, line_sel, vos} = line[8*'h04+:6];
  assign hp = {line[8*'h1c+2], line[8*'h08+:8]};
  assign th_total = {line[8*'h58+:3], line[8*'h55+:8]};
  assign vscale_fac = {line[8*'h60+:4], line[8*'h5e+:8]};
  assign stopped = halted || line[8*'h0e+4];  // PWRPLL
  assign rgb = dacsel == 2'd2;

  wire [7:0] luma_sum, sync_width;
  reg [7:0] shows_q, forces_q;
  wire [8:0] burst_start;
  reg [8:0] burst_from_q;
  reg [9:0] left_q, burst_to_q;
  reg [10:0] width_q;
  reg [11:0] slope_q;
  reg [14:0] burst_q;
  reg [29:0] gains_q;
  wire [80:0] luma_taps, chroma_taps;

  assign burst_start = uint9(line[8*'h59+:8]) + 9'd2;  // TBURST_START
  assign sync_width  = line[8*'h57+:8];  // THSYNC_WIDTH

  vt1622_taps u_taps (
      .clk_i(tvclk_i), .load_i(settle), .pass_i(line[8*'h04+6]), .ybw_i(line[8*'h03+5+:3]), .cbw_i(line[8*'h03+2+:3]),
      .luma_o(luma_taps), .chroma_o(chroma_taps), .sum_o(luma_sum)
  );

  always @(posedge tvclk_i) begin : block1
    integer k;
    if (settle) begin
      width_q      <= uint11({line[8*'h58+4+:2], line[8*'h56+:8]}) + 11'd1;  // TH_ACTIVE
      left_q       <= hp < 9'd40 ? 10'd48 : uint10(hp) + 10'd8;
      burst_from_q <= burst_start > uint9(sync_width) ? burst_start : uint9(sync_width);  // no burst during sync
      burst_to_q   <= uint10({line[8*'h5d+6], line[8*'h5a+:8]}) + 10'd2;  // TBURST_END
      slope_q      <= uint12((15'd41 * uint15({line[8*'h24], line[8*'h20+:8]})) >> 3);  // SYNC_STEP
      burst_q      <= uint15({line[8*'h4e+7], line[8*'h4f+:8]}) * (vos ? 15'd57 : 15'd40);  // BURST_AMP
      // PRRAF, PYGAF and PBBAF
      gains_q      <= {line[8*'h67+:8], 2'd0, line[8*'h65+:8], 2'd0, line[8*'h66+:8], 2'd0} >> rgb;
      shows_q      <= dacsel == 2'd0 ? {CVBS, C, Y, CVBS} : dacsel == 2'd1 ? {Y, C, Y, C} : {CVBS, OWN, OWN, OWN};
      for (k = 0; k < 4; k = k + 1) begin  // PWRD to PWRA
        forces_q[2*k+:2] <= stopped || line[8*'h0e+k] ? FORCE_ZERO : FORCE_NONE;
      end
    end
  end

  always @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) cso_oe_o <= 1'b0;
    else if (show) cso_oe_o <= !line[8*'h02+7];  // CSO_EN
  end

  vt162x #(.WRITABLE(WRITABLE), .VERSION(8'h03), .SHOWS_AUTO(1'b1), .BITS(10), .DACS(4)) u_core (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .dacs_o({daca_o, dacb_o, dacc_o, dacd_o}),
      .file_o(file), .line_copy_o(line), .input_copy_o(source), .rst_no(rst_n), .halted_o(halted),
      .testing_o(unused_testing), .end_o(unused_end), .settle_o(settle), .show_o(show),
      .pointed_o(unused_pointed), .tested_o(unused_tested), .scaled_o(unused_scaled),

      .sense_i(file[8*'h0e+7]), .autosense_i(file[8*'h0e+6]), .down_i(file[8*'h0e+:4]),
      .parallel_i(1'b0), .pads_i(15'd0),

      .blur_i(source[7]), .input_interlaced_i(source[6]), .y_shift_i(source[5]), .c_shift_i(source[4]),
      .format_i(source[3:0]),
      .sav_i(uint10({source[8*'h1c+3], source[8*'h07+:8]})),
      .pixels_i(uint11({source[8*'h52+4+:2], source[8*'h51+:8]}) + 11'd1),  // GH_ACTIVE
      .htotal_i(uint12({source[8*'h52+:3], source[8*'h50+:8]}) + 12'd1),  // GH_TOTAL
      .vtotal_i(uint12(source[8*'h53+:11]) + 12'd1),  // GV_TOTAL
      .lag_i(uint13(source[8*'h63+:12]) + 13'd1),  // SH_TOTAL
      .coring_i(source[8*'h4c+:8]), .text_i(24'd0), .uf_chk_i(source[8*'h4e+3]),

      .progressive_i(out_mode[1]), .single_i(out_mode == 2'd1), .interlaced_i(line[6]), .stopped_i(stopped),
      .half_i(th_total < 11'd256 ? 12'd256 : uint12(th_total) + 12'd1),
      .vscale_i(vscale_fac == 12'd0 ? 12'd1024 : vscale_fac),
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
      .tvclk_i(tvclk_i), .xclk_i(xclk_i), .reset_n_i(reset_n_i), .sbc_i(sbc_i), .sbd_i(sbd_i), .addr_i(addr_i),
      .sbd_pull_o(sbd_pull_o), .pd_i(pd_i), .hsync_i(hsync_i), .vsync_i(vsync_i), .de_i(de_i), .hsync_o(hsync_o),
      .vsync_o(vsync_o), .hsync_oe_o(hsync_oe_o), .vsync_oe_o(vsync_oe_o), .testmode_i(testmode_i), .load_i(load_i),
      .cso_o(cso_o), .vso_o(vso_o), .config_address_o(config_address_o), .config_data_o(config_data_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
