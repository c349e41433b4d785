// The write-only register file, auto-configuration and the status byte (datasheet 1.3.5 and 2.0).
// Model: chips/bt868/control.rs.
// Latency: a field has its new value just after the edge at which `write_i` is high. Reads take no clock.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_registers.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_registers (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        awake_i,
    // From and to the I2C target
    input  wire [ 7:0] address_i,
    input  wire        write_i,
    input  wire [ 7:0] data_i,
    input  wire        read_i,
    output wire [ 7:0] data_o,        // 0 unless read_i
    // Pins, synchronised
    input  wire        pal_pin_i, pll_lock_i, bt869_i,
    input  wire [ 2:0] sense_i,
    input  wire [ 2:0] pins_i,        // P[23:21]
    input  wire        pins_steady_i, // they are as they were a clock ago
    // The state of other blocks, and what the registers make them do
    input  wire [ 2:0] field_i,
    input  wire        over_i, under_i,
    input  wire [ 1:0] taken_i,       // by field: its caption bytes are being taken
    output wire [ 1:0] waiting_o,     // by field: it has caption bytes that are not yet sent
    output wire        restart_o,     // timing reset
    output wire        checking_o,    // the DACs are to drive the level that senses a load
    output wire        flags_read_o,
    // The fields, by their names in the datasheet
    output wire [ 9:0] hsynoffset_o,  // two's complement
    output wire [10:0] vsynoffset_o,  // two's complement
    output wire [ 5:0] hsynwidth_o,
    output wire [31:0] msc_o,
    output wire [21:0] pll_o,         // PLL_INT, PLL_FRACT
    output wire [15:0] ccf1_o, ccf2_o,  // second byte, first byte
    output wire [13:0] v_scale_o,
    output wire [11:0] h_clko_o, cc_add_o,
    output wire [10:0] h_clki_o,
    output wire [ 9:0] h_active_o, h_blanko_o, v_linesi_o, v_activei_o,
    output wire [ 8:0] v_activeo_o, h_blanki_o, ccr_start_o,
    output wire [ 7:0] hsync_width_o, hburst_begin_o, hburst_end_o, v_blanko_o, h_fract_o, v_blanki_o,
    output wire [ 7:0] sync_amp_o, bst_amp_o, mcr_o, mcb_o, my_o, phase_off_o,
    output wire [ 5:0] out_mux_o,     // C, B, A
    output wire [ 2:0] dacdis_o,      // C, B, A
    output wire [ 2:0] vsynwidth_o, in_mode_o, f_selc_o, f_sely_o, ycoring_o, yattenuate_o, ccoring_o, cattenuate_o,
    output wire [ 1:0] clpf_o, ylpf_o, out_mode_o, lumadly_o,
    output wire [ 1:0] eccf_o,        // ECCF2, ECCF1
    output wire        datdly_o, datswp_o, vblankdly_o, en_xclk_o, by_pll_o,
    output wire        eclip_o, pal_md_o, dis_screset_o, vsync_dur_o, lines_625_o, setup_o, ni_out_o,
    output wire        slaver_o, dacoff_o, eccgate_o, ecbar_o, dchroma_o, en_out_o,
    output wire        en_blanko_o, en_dot_o, fieldi_o, vsynci_o, hsynci_o, dis_yflpf_o, dis_ffilt_o,
    output wire        dis_gmushy_o, dis_gmshy_o, dis_gmushc_o, dis_gmshc_o, mode2x_o, div2_o, en_async_o
);
  // Registers B4 down to 76 in each auto-configuration (datasheet, tables 1-5 and 1-6).
  localparam [255:0] NTSC_640 = 256'h20800000_85447976_e50a0c88_0e549236_e04b5803_7e100027_d4227d60_96848000;
  localparam [255:0] PAL_640 = 256'h26798c0c_8c498158_f0240d1c_72500036_e05a710b_0ab00027_f22ec168_a68a8060;
  localparam [255:0] NTSC_800 = 256'h17a2e8ba_85437774_e50a113b_149ccd3a_5856df03_42700039_d82055b4_ceb620a0;
  localparam [255:0] PAL_800 = 256'h1f872818_8c488057_f0241000_0096663a_585fee03_8cc00039_fc290d9a_caaa2000;

  // Addresses are even, so bit b of the register at address a is file_q[4 a + b].
  localparam integer FIRST = 'h6e, LAST = 'hd6;
  localparam [4*LAST+7:4*FIRST] DEFAULTS = {136'd0, NTSC_640, 32'h01000200};  // VSYNWIDTH 1, HSYNWIDTH 2

  // Reserved and self-clearing bits have a place here that nothing reads, and synthesis drops it.
  /* verilator lint_off UNUSEDSIGNAL */
  reg [4*LAST+7:4*FIRST] file_q;
  /* verilator lint_on UNUSEDSIGNAL */
  wire [2:0] configuration;
  wire [1:0] estatus;
  wire en_pincfg;

  assign {hsynoffset_o[9:8], hsynwidth_o, hsynoffset_o[7:0]} = file_q[4*'h6e+:16];
  assign {datdly_o, datswp_o, vsynoffset_o[10:8], vsynwidth_o, vsynoffset_o[7:0]} = file_q[4*'h72+:16];
  assign h_clko_o = {file_q[4*'h86+:4], file_q[4*'h76+:8]};
  assign h_active_o = {file_q[4*'h86+4+:2], file_q[4*'h78+:8]};
  assign {hburst_end_o, hburst_begin_o, hsync_width_o} = file_q[4*'h7a+:24];
  assign h_blanko_o = {file_q[4*'h9a+6+:2], file_q[4*'h80+:8]};
  assign v_blanko_o = file_q[4*'h82+:8];
  assign v_activeo_o = {file_q[4*'h86+7], file_q[4*'h84+:8]};
  assign h_fract_o = file_q[4*'h88+:8];
  assign h_clki_o = {file_q[4*'h8e+:3], file_q[4*'h8a+:8]};
  assign h_blanki_o = {file_q[4*'h8e+3], file_q[4*'h8c+:8]};
  assign vblankdly_o = file_q[4*'h8e+4];
  assign v_linesi_o = {file_q[4*'h96+:2], file_q[4*'h90+:8]};
  assign v_blanki_o = file_q[4*'h92+:8];
  assign v_activei_o = {file_q[4*'h96+2+:2], file_q[4*'h94+:8]};
  assign {clpf_o, ylpf_o} = file_q[4*'h96+4+:4];
  assign v_scale_o = file_q[4*'h98+:14];
  assign {en_xclk_o, by_pll_o, pll_o} = file_q[4*'h9c+:24];
  assign {eclip_o, pal_md_o, dis_screset_o, vsync_dur_o, lines_625_o, setup_o, ni_out_o} = file_q[4*'ha2+:7];
  assign {my_o, mcb_o, mcr_o, bst_amp_o, sync_amp_o} = file_q[4*'ha4+:40];
  assign msc_o = file_q[4*'hae+:32];
  assign phase_off_o = file_q[4*'hb6+:8];
  assign {en_pincfg, configuration} = file_q[4*'hb8+:4];
  assign {slaver_o, dacoff_o} = file_q[4*'hba+4+:2];
  assign dacdis_o = file_q[4*'hba+:3];
  assign {ccf1_o, ccf2_o} = file_q[4*'hbc+:32];
  assign {estatus, eccf_o, eccgate_o, ecbar_o, dchroma_o, en_out_o} = file_q[4*'hc4+:8];
  assign {en_blanko_o, en_dot_o, fieldi_o, vsynci_o, hsynci_o, in_mode_o} = file_q[4*'hc6+:8];
  assign {dis_yflpf_o, dis_ffilt_o, f_selc_o, f_sely_o} = file_q[4*'hc8+:8];
  assign {dis_gmushy_o, dis_gmshy_o, ycoring_o, yattenuate_o} = file_q[4*'hca+:8];
  assign {dis_gmushc_o, dis_gmshc_o, ccoring_o, cattenuate_o} = file_q[4*'hcc+:8];
  assign out_mux_o = file_q[4*'hce+:6];
  assign ccr_start_o = {file_q[4*'hd4+4], file_q[4*'hd0+:8]};
  assign cc_add_o = file_q[4*'hd2+:12];
  assign {mode2x_o, div2_o, en_async_o} = file_q[4*'hd4+5+:3];
  assign {out_mode_o, lumadly_o} = file_q[4*'hd6+:4];

  // ---- Writes and auto-configuration. BUSY lasts 512 clocks (datasheet, table 2-3); after a reset the PAL pin needs
  // three more to get here.

  reg [9:0] busy_q;
  reg [2:0] check_q, monstat_q;
  reg [1:0] choice_q, waiting_q;
  wire [1:0] mode;
  reg by_pin_q, restart_q;
  wire busy, write, sreset, pinning, load;

  assign busy = busy_q != 10'd0;
  assign write = write_i && !busy;
  assign sreset = write && address_i == 8'hba && data_i[7];
  // P[23:21] are free only while the input is multiplexed.
  assign pinning = en_pincfg && in_mode_o[1:0] != 2'd3 && !busy && !write_i && pins_steady_i && pins_i != configuration;
  assign load = busy_q == 10'd512;
  assign mode = by_pin_q ? uint2(pal_pin_i) : choice_q;

  always @(posedge clk_i or negedge rst_ni) begin : block1
    integer a;
    if (!rst_ni) file_q <= DEFAULTS;
    else if (sreset) file_q <= DEFAULTS;
    else if (load) file_q[4*'h76+:256] <= mode[1] ? (mode[0] ? PAL_800 : NTSC_800) : (mode[0] ? PAL_640 : NTSC_640);
    else if (pinning) file_q[4*'hb8+:3] <= pins_i;
    else if (write) begin
      for (a = FIRST; a <= LAST; a = a + 2) if (address_i == int8(a)) file_q[4*a+:8] <= data_i;
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      busy_q    <= 10'd515;
      choice_q  <= 2'd0;
      by_pin_q  <= 1'b1;
      restart_q <= 1'b0;
      check_q   <= 3'd5;
      monstat_q <= 3'd0;
      waiting_q <= 2'd0;
    end else begin
      if (sreset || pinning || (write && address_i == 8'hb8)) begin
        busy_q   <= 10'd512;
        choice_q <= sreset ? configuration[1:0] : pinning ? pins_i[1:0] : data_i[1:0];
        by_pin_q <= sreset && configuration == 3'd0;
      end else if (busy) begin
        busy_q <= busy_q - 10'd1;
      end
      restart_q <= load || (write && address_i == 8'h6c && data_i[7]) || !awake_i;

      // The load check: two clocks at the sensing level, and three for the comparators' answer to arrive.
      if (write && address_i == 8'hba && data_i[7:6] != 2'd0) check_q <= 3'd5;
      else if (check_q != 3'd0) check_q <= check_q - 3'd1;
      if (check_q == 3'd1) monstat_q <= sense_i;

      if (sreset) waiting_q <= 2'd0;
      else waiting_q <= waiting_q & ~taken_i | (write ? {address_i == 8'hbe, address_i == 8'hc2} : 2'b00);
    end
  end

  assign waiting_o = waiting_q;
  assign restart_o = restart_q;
  assign checking_o = check_q[2];

  // ---- Reads (datasheet, table 2-2). The version is 1.

  assign flags_read_o = read_i && estatus == 2'd2;
  assign data_o = !read_i ? 8'd0
      : estatus == 2'd0 ? {2'b00, bt869_i, 5'd1}
      : estatus == 2'd1 ? {monstat_q[0], monstat_q[1], monstat_q[2], waiting_q, field_i}
      : estatus == 2'd2 ? {3'b000, pll_lock_i, over_i, under_i, pal_pin_i, busy} : 8'd0;

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
endmodule

`default_nettype wire
