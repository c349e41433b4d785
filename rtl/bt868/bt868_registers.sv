// The write-only register file, auto-configuration and the status byte (datasheet 1.3.5 and 2.0).
// Model: chips/bt868/control.rs.
// Latency: a field has its new value just after the edge at which `write_i` is high. Reads take no clock.
`default_nettype none

module bt868_registers (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        awake_i,
    // From and to the I2C target
    input  wire logic [ 7:0] address_i,
    input  wire logic        write_i,
    input  wire logic [ 7:0] data_i,
    input  wire logic        read_i,
    output      logic [ 7:0] data_o,        // 0 unless read_i
    // Pins, synchronised
    input  wire logic        pal_pin_i, pll_lock_i, bt869_i,
    input  wire logic [ 2:0] sense_i,
    input  wire logic [ 2:0] pins_i,        // P[23:21]
    input  wire logic        pins_steady_i, // they are as they were a clock ago
    // The state of other blocks, and what the registers make them do
    input  wire logic [ 2:0] field_i,
    input  wire logic        over_i, under_i,
    input  wire logic [ 1:0] taken_i,       // by field: its caption bytes are being taken
    output      logic [ 1:0] waiting_o,     // by field: it has caption bytes that are not yet sent
    output      logic        restart_o,     // timing reset
    output      logic        checking_o,    // the DACs are to drive the level that senses a load
    output      logic        flags_read_o,
    // The fields, by their names in the datasheet
    output bt868_pkg::line_t    line_o,
    output bt868_pkg::input_t   input_o,
    output bt868_pkg::pulses_t  pulses_o,
    output bt868_pkg::raster_t  raster_o,
    output bt868_pkg::window_t  window_o,
    output bt868_pkg::flicker_t luma_filter_o,
    output bt868_pkg::flicker_t chroma_filter_o,
    output bt868_pkg::levels_t  levels_o,
    output bt868_pkg::dacs_t    dacs_o,
    output      logic [31:0] msc_o,
    output      logic [21:0] pll_o,         // PLL_INT, PLL_FRACT
    output      logic [15:0] ccf1_o, ccf2_o,  // second byte, first byte
    output      logic [13:0] v_scale_o,
    output      logic [11:0] cc_add_o,
    output      logic [ 9:0] h_blanko_o,
    output      logic [ 8:0] ccr_start_o,
    output      logic [ 7:0] phase_off_o,
    output      logic [ 2:0] in_mode_o,
    output      logic [ 1:0] clpf_o, ylpf_o,
    output      logic        datdly_o, datswp_o, en_xclk_o, by_pll_o, pal_md_o, dis_screset_o, setup_o,
    output      logic        slaver_o, eccgate_o, ecbar_o, dchroma_o, en_out_o, dis_yflpf_o, dis_ffilt_o,
    output      logic        mode2x_o, en_async_o
);
  // Registers B4 down to 76 in each auto-configuration (datasheet, tables 1-5 and 1-6).
  localparam logic [255:0] NTSC_640 = 256'h20800000_85447976_e50a0c88_0e549236_e04b5803_7e100027_d4227d60_96848000;
  localparam logic [255:0] PAL_640 = 256'h26798c0c_8c498158_f0240d1c_72500036_e05a710b_0ab00027_f22ec168_a68a8060;
  localparam logic [255:0] NTSC_800 = 256'h17a2e8ba_85437774_e50a113b_149ccd3a_5856df03_42700039_d82055b4_ceb620a0;
  localparam logic [255:0] PAL_800 = 256'h1f872818_8c488057_f0241000_0096663a_585fee03_8cc00039_fc290d9a_caaa2000;

  // Addresses are even, so bit b of the register at address a is file_q[4 a + b].
  localparam int FIRST = 'h6e, LAST = 'hd6;
  localparam logic [4*LAST+7:4*FIRST] DEFAULTS = {136'd0, NTSC_640, 32'h01000200};  // VSYNWIDTH 1, HSYNWIDTH 2

  // Reserved and self-clearing bits have a place here that nothing reads, and synthesis drops it.
  /* verilator lint_off UNUSEDSIGNAL */
  logic [4*LAST+7:4*FIRST] file_q;
  /* verilator lint_on UNUSEDSIGNAL */
  logic [2:0] configuration;
  logic [1:0] estatus;
  logic en_pincfg;

  assign pulses_o.hsynoffset = {file_q[4*'h70+6+:2], file_q[4*'h6e+:8]};
  assign pulses_o.hsynwidth = file_q[4*'h70+:6];
  assign pulses_o.vsynoffset = {file_q[4*'h74+3+:3], file_q[4*'h72+:8]};
  assign pulses_o.vsynwidth = file_q[4*'h74+:3];
  assign {datdly_o, datswp_o} = file_q[4*'h74+6+:2];
  assign raster_o.h_clko = {file_q[4*'h86+:4], file_q[4*'h76+:8]};
  assign line_o.h_active = {file_q[4*'h86+4+:2], file_q[4*'h78+:8]};
  assign {raster_o.hburst_end, raster_o.hburst_begin, raster_o.hsync_width} = file_q[4*'h7a+:24];
  assign h_blanko_o = {file_q[4*'h9a+6+:2], file_q[4*'h80+:8]};
  assign window_o.v_blanko = file_q[4*'h82+:8];
  assign window_o.v_activeo = {file_q[4*'h86+7], file_q[4*'h84+:8]};
  assign input_o.h_fract = file_q[4*'h88+:8];
  assign input_o.h_clki = {file_q[4*'h8e+:3], file_q[4*'h8a+:8]};
  assign line_o.h_blanki = {file_q[4*'h8e+3], file_q[4*'h8c+:8]};
  assign input_o.vblankdly = file_q[4*'h8e+4];
  assign line_o.v_linesi = {file_q[4*'h96+:2], file_q[4*'h90+:8]};
  assign input_o.v_blanki = file_q[4*'h92+:8];
  assign input_o.v_activei = {file_q[4*'h96+2+:2], file_q[4*'h94+:8]};
  assign {clpf_o, ylpf_o} = file_q[4*'h96+4+:4];
  assign v_scale_o = file_q[4*'h98+:14];
  assign {en_xclk_o, by_pll_o, pll_o} = file_q[4*'h9c+:24];
  assign {dacs_o.eclip, pal_md_o, dis_screset_o, raster_o.vsync_dur, window_o.lines_625, setup_o, raster_o.ni_out}
      = file_q[4*'ha2+:7];
  assign levels_o = file_q[4*'ha4+:40];
  assign msc_o = file_q[4*'hae+:32];
  assign phase_off_o = file_q[4*'hb6+:8];
  assign {en_pincfg, configuration} = file_q[4*'hb8+:4];
  assign {slaver_o, dacs_o.dacoff} = file_q[4*'hba+4+:2];
  assign dacs_o.dacdis = file_q[4*'hba+:3];
  assign {ccf1_o, ccf2_o} = file_q[4*'hbc+:32];
  assign {estatus, raster_o.eccf, eccgate_o, ecbar_o, dchroma_o, en_out_o} = file_q[4*'hc4+:8];
  assign {input_o.en_blanko, input_o.en_dot, pulses_o.fieldi, line_o.vsynci, line_o.hsynci, in_mode_o}
      = file_q[4*'hc6+:8];
  assign {dis_yflpf_o, dis_ffilt_o, chroma_filter_o.select, luma_filter_o.select} = file_q[4*'hc8+:8];
  assign {luma_filter_o.dis_gmush, luma_filter_o.dis_gmsh, luma_filter_o.coring, luma_filter_o.attenuate}
      = file_q[4*'hca+:8];
  assign {chroma_filter_o.dis_gmush, chroma_filter_o.dis_gmsh, chroma_filter_o.coring, chroma_filter_o.attenuate}
      = file_q[4*'hcc+:8];
  assign dacs_o.out_mux = file_q[4*'hce+:6];
  assign ccr_start_o = {file_q[4*'hd4+4], file_q[4*'hd0+:8]};
  assign cc_add_o = file_q[4*'hd2+:12];
  assign {mode2x_o, line_o.div2, en_async_o} = file_q[4*'hd4+5+:3];
  assign {dacs_o.out_mode, dacs_o.lumadly} = file_q[4*'hd6+:4];

  // ---- Writes and auto-configuration. BUSY lasts 512 clocks (datasheet, table 2-3); after a reset the PAL pin needs
  // three more to get here.

  logic [9:0] busy_q;
  logic [2:0] check_q, monstat_q;
  logic [1:0] choice_q, waiting_q, mode;
  logic by_pin_q, restart_q, busy, write, sreset, pins_free, pinning, load, configure;

  assign busy = busy_q != '0;
  assign write = write_i && !busy;
  assign load = busy_q == 10'd512;
  assign mode = by_pin_q ? 2'(pal_pin_i) : choice_q;
  assign sreset = write && address_i == 8'hba && data_i[7];
  assign pins_free = in_mode_o[1:0] != 2'd3;  // P[23:21] are free only while the input is multiplexed

  always_comb begin
    pinning = 1'b0;
    if (en_pincfg) pinning = pins_free && !busy && !write_i && pins_steady_i && pins_i != configuration;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) file_q <= DEFAULTS;
    else if (sreset) file_q <= DEFAULTS;
    else if (load) file_q[4*'h76+:256] <= mode[1] ? (mode[0] ? PAL_800 : NTSC_800) : (mode[0] ? PAL_640 : NTSC_640);
    else if (pinning) file_q[4*'hb8+:3] <= pins_i;
    else if (write) begin
      for (int a = FIRST; a <= LAST; a = a + 2) if (address_i == 8'(a)) file_q[4*a+:8] <= data_i;
    end
  end

  assign configure = sreset || pinning || (write && address_i == 8'hb8);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      busy_q    <= 10'd515;
      by_pin_q  <= 1'b1;
      check_q   <= 3'd5;
      waiting_q <= '0;
    end else begin
      if (configure) begin
        busy_q   <= 10'd512;
        by_pin_q <= sreset && configuration == '0;
      end else if (busy) begin
        busy_q <= busy_q - 10'd1;
`ifdef TV_ASSERTIONS
        only_reset_is_busy_for_longer : assert (busy_q <= (by_pin_q ? 10'd515 : 10'd512));
`endif
      end

      waiting_q <= waiting_q & ~taken_i;
      // The load check: two clocks at the sensing level, and three for the comparators' answer to arrive.
      if (check_q != '0) check_q <= check_q - 3'd1;

      if (write) begin
        if (address_i == 8'hba && data_i[7:6] != '0) check_q <= 3'd5;
        waiting_q <= sreset ? '0 : waiting_q & ~taken_i | {address_i == 8'hbe, address_i == 8'hc2};
      end
    end
  end

  // `awake_i` is low in reset. Afterwards the pin chooses, and a load check runs. A choice is used only on the next clock.
  always_ff @(posedge clk_i) begin
    restart_q <= load || !awake_i || (write && address_i == 8'h6c && data_i[7]);
    choice_q  <= sreset ? configuration[1:0] : pinning ? pins_i[1:0] : data_i[1:0];
    if (check_q == 3'd1) monstat_q <= sense_i;
  end

  assign waiting_o = waiting_q;
  assign restart_o = restart_q;
  assign checking_o = check_q[2];

  // ---- Reads (datasheet, table 2-2). The version is 1.

  assign flags_read_o = read_i && estatus == 2'd2;
  assign data_o = !read_i ? '0
      : estatus == 2'd0 ? {2'b00, bt869_i, 5'd1}
      : estatus == 2'd1 ? {monstat_q[0], monstat_q[1], monstat_q[2], waiting_q, field_i}
      : estatus == 2'd2 ? {3'b000, pll_lock_i, over_i, under_i, pal_pin_i, busy} : '0;
endmodule

`default_nettype wire
