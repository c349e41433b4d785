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
    output wire [31:0] /* line_t */ line_o,
    output wire [39:0] /* input_t */ input_o,
    output wire [30:0] /* pulses_t */ pulses_o,
    output wire [39:0] /* raster_t */ raster_o,
    output wire [17:0] /* window_t */ window_o,
    output wire [10:0] /* flicker_t */ luma_filter_o,
    output wire [10:0] /* flicker_t */ chroma_filter_o,
    output wire [39:0] /* levels_t */ levels_o,
    output wire [14:0] /* dacs_t */ dacs_o,
    output wire [31:0] msc_o,
    output wire [21:0] pll_o,         // PLL_INT, PLL_FRACT
    output wire [15:0] ccf1_o, ccf2_o,  // second byte, first byte
    output wire [13:0] v_scale_o,
    output wire [11:0] cc_add_o,
    output wire [ 9:0] h_blanko_o,
    output wire [ 8:0] ccr_start_o,
    output wire [ 7:0] phase_off_o,
    output wire [ 2:0] in_mode_o,
    output wire [ 1:0] clpf_o, ylpf_o,
    output wire        datdly_o, datswp_o, en_xclk_o, by_pll_o, pal_md_o, dis_screset_o, setup_o,
    output wire        slaver_o, eccgate_o, ecbar_o, dchroma_o, en_out_o, dis_yflpf_o, dis_ffilt_o,
    output wire        mode2x_o, en_async_o
);
  // ---- From bt868/bt868_pkg.sv

  // The input's line, which its counters and its timing pins share.
  // line_t: the lowest bit of each field
  localparam LINE_DIV2 = 31;
  localparam LINE_HSYNCI = 30;
  localparam LINE_VSYNCI = 29;
  localparam LINE_H_BLANKI = 20;
  localparam LINE_V_LINESI = 10;
  localparam LINE_H_ACTIVE = 0;

  // The rest of the input's timing.
  // input_t: the lowest bit of each field
  localparam INPUT_EN_BLANKO = 39;
  localparam INPUT_EN_DOT = 38;
  localparam INPUT_VBLANKDLY = 37;
  localparam INPUT_V_ACTIVEI = 27;
  localparam INPUT_H_CLKI = 16;
  localparam INPUT_V_BLANKI = 8;
  localparam INPUT_H_FRACT = 0;

  // The sync pulses that go out.
  // pulses_t: the lowest bit of each field
  localparam PULSES_FIELDI = 30;
  localparam PULSES_VSYNWIDTH = 27;
  localparam PULSES_HSYNWIDTH = 21;
  localparam PULSES_VSYNOFFSET = 10;  // two's complement
  localparam PULSES_HSYNOFFSET = 0;  // two's complement

  // The TV raster.
  // raster_t: the lowest bit of each field
  localparam RASTER_VSYNC_DUR = 39;
  localparam RASTER_NI_OUT = 38;
  localparam RASTER_ECCF = 36;  // ECCF2, ECCF1
  localparam RASTER_H_CLKO = 24;
  localparam RASTER_HBURST_END = 16;
  localparam RASTER_HBURST_BEGIN = 8;
  localparam RASTER_HSYNC_WIDTH = 0;

  // The TV lines that show the picture.
  // window_t: the lowest bit of each field
  localparam WINDOW_LINES_625 = 17;
  localparam WINDOW_V_ACTIVEO = 8;
  localparam WINDOW_V_BLANKO = 0;

  // Luma's or chroma's part of registers C8 to CC.
  // flicker_t: the lowest bit of each field
  localparam FLICKER_SELECT = 8;  // F_SELY or F_SELC
  localparam FLICKER_DIS_GMUSH = 7;
  localparam FLICKER_DIS_GMSH = 6;
  localparam FLICKER_CORING = 3;
  localparam FLICKER_ATTENUATE = 0;

  // What each DAC shows.
  // dacs_t: the lowest bit of each field
  localparam DACS_DACOFF = 14;
  localparam DACS_ECLIP = 13;
  localparam DACS_DACDIS = 10;  // C, B, A
  localparam DACS_OUT_MUX = 4;  // C, B, A
  localparam DACS_OUT_MODE = 2;  // an out_mode_e
  localparam DACS_LUMADLY = 0;

  // ---- This module's own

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

  assign pulses_o[PULSES_HSYNOFFSET+:10] = {file_q[4*'h70+6+:2], file_q[4*'h6e+:8]};
  assign pulses_o[PULSES_HSYNWIDTH+:6] = file_q[4*'h70+:6];
  assign pulses_o[PULSES_VSYNOFFSET+:11] = {file_q[4*'h74+3+:3], file_q[4*'h72+:8]};
  assign pulses_o[PULSES_VSYNWIDTH+:3] = file_q[4*'h74+:3];
  assign {datdly_o, datswp_o} = file_q[4*'h74+6+:2];
  assign raster_o[RASTER_H_CLKO+:12] = {file_q[4*'h86+:4], file_q[4*'h76+:8]};
  assign line_o[LINE_H_ACTIVE+:10] = {file_q[4*'h86+4+:2], file_q[4*'h78+:8]};
  assign {raster_o[RASTER_HBURST_END+:8], raster_o[RASTER_HBURST_BEGIN+:8], raster_o[RASTER_HSYNC_WIDTH+:8]} = file_q[4*'h7a+:24];
  assign h_blanko_o = {file_q[4*'h9a+6+:2], file_q[4*'h80+:8]};
  assign window_o[WINDOW_V_BLANKO+:8] = file_q[4*'h82+:8];
  assign window_o[WINDOW_V_ACTIVEO+:9] = {file_q[4*'h86+7], file_q[4*'h84+:8]};
  assign input_o[INPUT_H_FRACT+:8] = file_q[4*'h88+:8];
  assign input_o[INPUT_H_CLKI+:11] = {file_q[4*'h8e+:3], file_q[4*'h8a+:8]};
  assign line_o[LINE_H_BLANKI+:9] = {file_q[4*'h8e+3], file_q[4*'h8c+:8]};
  assign input_o[INPUT_VBLANKDLY] = file_q[4*'h8e+4];
  assign line_o[LINE_V_LINESI+:10] = {file_q[4*'h96+:2], file_q[4*'h90+:8]};
  assign input_o[INPUT_V_BLANKI+:8] = file_q[4*'h92+:8];
  assign input_o[INPUT_V_ACTIVEI+:10] = {file_q[4*'h96+2+:2], file_q[4*'h94+:8]};
  assign {clpf_o, ylpf_o} = file_q[4*'h96+4+:4];
  assign v_scale_o = file_q[4*'h98+:14];
  assign {en_xclk_o, by_pll_o, pll_o} = file_q[4*'h9c+:24];
  assign {dacs_o[DACS_ECLIP], pal_md_o, dis_screset_o, raster_o[RASTER_VSYNC_DUR], window_o[WINDOW_LINES_625], setup_o, raster_o[RASTER_NI_OUT]}
      = file_q[4*'ha2+:7];
  assign levels_o = file_q[4*'ha4+:40];
  assign msc_o = file_q[4*'hae+:32];
  assign phase_off_o = file_q[4*'hb6+:8];
  assign {en_pincfg, configuration} = file_q[4*'hb8+:4];
  assign {slaver_o, dacs_o[DACS_DACOFF]} = file_q[4*'hba+4+:2];
  assign dacs_o[DACS_DACDIS+:3] = file_q[4*'hba+:3];
  assign {ccf1_o, ccf2_o} = file_q[4*'hbc+:32];
  assign {estatus, raster_o[RASTER_ECCF+:2], eccgate_o, ecbar_o, dchroma_o, en_out_o} = file_q[4*'hc4+:8];
  assign {input_o[INPUT_EN_BLANKO], input_o[INPUT_EN_DOT], pulses_o[PULSES_FIELDI], line_o[LINE_VSYNCI], line_o[LINE_HSYNCI], in_mode_o}
      = file_q[4*'hc6+:8];
  assign {dis_yflpf_o, dis_ffilt_o, chroma_filter_o[FLICKER_SELECT+:3], luma_filter_o[FLICKER_SELECT+:3]} = file_q[4*'hc8+:8];
  assign {luma_filter_o[FLICKER_DIS_GMUSH], luma_filter_o[FLICKER_DIS_GMSH], luma_filter_o[FLICKER_CORING+:3], luma_filter_o[FLICKER_ATTENUATE+:3]}
      = file_q[4*'hca+:8];
  assign {chroma_filter_o[FLICKER_DIS_GMUSH], chroma_filter_o[FLICKER_DIS_GMSH], chroma_filter_o[FLICKER_CORING+:3], chroma_filter_o[FLICKER_ATTENUATE+:3]}
      = file_q[4*'hcc+:8];
  assign dacs_o[DACS_OUT_MUX+:6] = file_q[4*'hce+:6];
  assign ccr_start_o = {file_q[4*'hd4+4], file_q[4*'hd0+:8]};
  assign cc_add_o = file_q[4*'hd2+:12];
  assign {mode2x_o, line_o[LINE_DIV2], en_async_o} = file_q[4*'hd4+5+:3];
  assign {dacs_o[DACS_OUT_MODE+:2], dacs_o[DACS_LUMADLY+:2]} = file_q[4*'hd6+:4];

  // ---- Writes and auto-configuration. BUSY lasts 512 clocks (datasheet, table 2-3); after a reset the PAL pin needs
  // three more to get here.

  reg [9:0] busy_q;
  reg [2:0] check_q, monstat_q;
  reg [1:0] choice_q, waiting_q;
  wire [1:0] mode;
  reg by_pin_q, restart_q, pinning;
  wire busy, write, sreset, pins_free, load, configure;

  assign busy = busy_q != 10'd0;
  assign write = write_i && !busy;
  assign load = busy_q == 10'd512;
  assign mode = by_pin_q ? uint2(pal_pin_i) : choice_q;
  assign sreset = write && address_i == 8'hba && data_i[7];
  assign pins_free = in_mode_o[1:0] != 2'd3;  // P[23:21] are free only while the input is multiplexed

  always @* begin
    pinning = 1'b0;
    if (en_pincfg) pinning = pins_free && !busy && !write_i && pins_steady_i && pins_i != configuration;
  end

  always @(posedge clk_i or negedge rst_ni) begin : block3
    integer a;
    if (!rst_ni) file_q <= DEFAULTS;
    else if (sreset) file_q <= DEFAULTS;
    else if (load) file_q[4*'h76+:256] <= mode[1] ? (mode[0] ? PAL_800 : NTSC_800) : (mode[0] ? PAL_640 : NTSC_640);
    else if (pinning) file_q[4*'hb8+:3] <= pins_i;
    else if (write) begin
      for (a = FIRST; a <= LAST; a = a + 2) if (address_i == int8(a)) file_q[4*a+:8] <= data_i;
    end
  end

  assign configure = sreset || pinning || (write && address_i == 8'hb8);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      busy_q    <= 10'd515;
      by_pin_q  <= 1'b1;
      check_q   <= 3'd5;
      waiting_q <= 2'd0;
    end else begin
      if (configure) begin
        busy_q   <= 10'd512;
        by_pin_q <= sreset && configuration == 3'd0;
      end else if (busy) begin
        busy_q <= busy_q - 10'd1;
`ifdef TV_ASSERTIONS
        begin : only_reset_is_busy_for_longer
          if (!(busy_q <= (by_pin_q ? 10'd515 : 10'd512))) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end

      waiting_q <= waiting_q & ~taken_i;
      // The load check: two clocks at the sensing level, and three for the comparators' answer to arrive.
      if (check_q != 3'd0) check_q <= check_q - 3'd1;

      if (write) begin
        if (address_i == 8'hba && data_i[7:6] != 2'd0) check_q <= 3'd5;
        waiting_q <= sreset ? 2'd0 : waiting_q & ~taken_i | {address_i == 8'hbe, address_i == 8'hc2};
      end
    end
  end

  // `awake_i` is low in reset. Afterwards the pin chooses, and a load check runs. A choice is used only on the next clock.
  always @(posedge clk_i) begin
    restart_q <= load || !awake_i || (write && address_i == 8'h6c && data_i[7]);
    choice_q  <= sreset ? configuration[1:0] : pinning ? pins_i[1:0] : data_i[1:0];
    if (check_q == 3'd1) monstat_q <= sense_i;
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
