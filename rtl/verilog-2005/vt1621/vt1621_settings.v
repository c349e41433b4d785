// The VT1621's registers by their datasheet names, and the core's settings that they give (docs/arithmetic/vt162x.md,
// "Registers" and "Settings").
// Latency: none to `capture_o`, `direct_o` and `down_o`. The rest are registers, which move with a `new` input.
// This is Verilog-2005, which tvcosim derives from vt1621/vt1621_settings.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1621_settings (
    // The input's copy, and its settings (XCLK)
    input  wire                        xclk_i,
    input  wire [832 /* FILE */-1:0] copy_i,
    input  wire                        new_copy_i,
    output wire [5:0] /* capture_t */  capture_o,
    output reg  [40:0] /* input_t */   input_o,
    output reg  [51:0] /* source_t */  source_o,
    output reg  [45:0] /* enhance_t */ enhance_o,
    // The register file, and its settings (TV clock)
    input  wire                        clk_i,
    input  wire [832 /* FILE */-1:0] file_i,
    input  wire                        halt_i,
    input  wire                        testmode_i,
    input  wire                        new_line_i,
    output wire [35:0] /* direct_t */  direct_o,
    output wire [ 2:0]                 down_o,
    output reg  [36:0] /* raster_t */  raster_o,
    output reg  [54:0] /* auto_t */    auto_o,
    output reg  [22:0] /* phase_t */   phase_o,
    output reg  [19:0] /* vertical_t */ vertical_o,
    output reg  [38:0] /* horizontal_t */ horizontal_o,
    output reg  [89:0] /* filters_t */ filters_o,
    output reg  [47:0]                 chroma_filter_o,
    output reg  [68:0] /* pulses_t */  pulses_o,
    output reg  [33:0] /* levels_t */  levels_o,
    output reg  [31:0] /* gains_t */   gains_o,
    output reg  [42:0] /* components_t */ components_o,
    output reg  [ 8:0]                 shows_o,
    // The line's settings for the chip's own pins
    output reg                         csync_oe_o,
    output reg                         bco_oe_o,
    output reg  [ 2:0]                 pd_oe_o,
    output reg                         par_read_o,
    output reg  [ 1:0]                 enc_test_o,
    output reg                         scaler_out_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // IDF (VT1622 datasheet, table 4), named by the pixel and the pins that carry it. From 10 up, no pixel is taken.
  // format_e: its values
  localparam [3:0] RGB565_ON_16 = 4'd0;
  localparam [3:0] YCBCR_ON_16 = 4'd1;
  localparam [3:0] RGB888_ON_16 = 4'd2;
  localparam [3:0] RGB555_ON_16 = 4'd3;
  localparam [3:0] RGB888_ON_12 = 4'd4;
  localparam [3:0] RGB888_MIXED_ON_12 = 4'd5;
  localparam [3:0] RGB888_ON_8 = 4'd6;
  localparam [3:0] RGB565_ON_8 = 4'd7;
  localparam [3:0] RGB555_ON_8 = 4'd8;
  localparam [3:0] YCBCR_ON_8 = 4'd9;
  localparam [3:0] NO_FORMAT = 4'd15;

  // What a DAC shows. The low bits of C, Y and CVBS are ENC_TEST's, and those of the last three are Y_DAC's.
  // show_e: its values
  localparam [2:0] SHOW_COMPONENT = 3'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam [2:0] SHOW_C = 3'd1;
  localparam [2:0] SHOW_Y = 3'd2;
  localparam [2:0] SHOW_CVBS = 3'd3;
  localparam [2:0] SHOW_ZERO = 3'd5;
  localparam [2:0] SHOW_RISING = 3'd6;
  localparam [2:0] SHOW_FALLING = 3'd7;

  // direct_t: the lowest bit of each field
  localparam DIRECT_SENSE = 35;
  localparam DIRECT_AUTOSENSE = 34;
  localparam DIRECT_PAR_WRITE = 33;
  localparam DIRECT_FSCI_ADJ_EN = 32;
  localparam DIRECT_FSCI = 0;

  // capture_t: the lowest bit of each field
  localparam CAPTURE_HSP = 5;
  localparam CAPTURE_VSP = 4;
  localparam CAPTURE_EMBEDDED = 3;  // the timing is in codes among the pixels
  localparam CAPTURE_WIDE = 2;  // a YCbCr pixel is one word, not two bytes
  localparam CAPTURE_M = 0;  // clocks in a pixel

  // input_t: the lowest bit of each field
  localparam INPUT_MCP = 40;
  localparam INPUT_DSEN = 39;
  localparam INPUT_FSP = 38;
  localparam INPUT_HSYO = 37;
  localparam INPUT_VSYO = 36;
  localparam INPUT_HSP = 35;
  localparam INPUT_VSP = 34;
  localparam INPUT_EMBEDDED = 33;
  localparam INPUT_INTERLACED = 32;
  localparam INPUT_Y_SHIFT = 31;
  localparam INPUT_C_SHIFT = 30;
  localparam INPUT_FORMAT = 26;  // a format_e
  localparam INPUT_M = 24;
  localparam INPUT_PIXELS = 13;
  localparam INPUT_LAG = 0;

  // The source's raster
  // source_t: the lowest bit of each field
  localparam SOURCE_VTOTAL = 40;
  localparam SOURCE_START = 28;  // clocks from HSYNC to the first pixel that is taken
  localparam SOURCE_TOTAL = 14;  // clocks in a line
  localparam SOURCE_LATE = 0;  // and in three quarters of it

  // enhance_t: the lowest bit of each field
  localparam ENHANCE_APR_HI = 38;
  localparam ENHANCE_APR_LO = 30;
  localparam ENHANCE_APR_INV = 29;
  localparam ENHANCE_APR_DLT = 22;
  localparam ENHANCE_BLUR = 21;
  localparam ENHANCE_UF_CHK = 20;
  localparam ENHANCE_CORING = 13;  // COR_TH, or 0 without COR_EN
  localparam ENHANCE_APERTURE = 8;  // IN_APR_DLT >> 3
  localparam ENHANCE_IN_APR_TH = 0;

  // raster_t: the lowest bit of each field
  localparam RASTER_VP = 28;
  localparam RASTER_VSTEP = 15;  // 2048ths of an input line
  localparam RASTER_LINE_SEL = 14;
  localparam RASTER_INTERLACED = 13;
  localparam RASTER_STOPPED = 12;
  localparam RASTER_HALF = 0;  // 256 or more

  // auto_t: the lowest bit of each field
  localparam AUTO_FSCI = 23;
  localparam AUTO_D = 17;
  localparam AUTO_P2 = 12;
  localparam AUTO_N = 2;
  localparam AUTO_BY_LINE = 1;  // take the TV clock from the line's length, not from the PLL's dividers
  localparam AUTO_ENABLE = 0;

  // phase_t: the lowest bit of each field
  localparam PHASE_DOT_CRAWL = 22;
  localparam PHASE_SC_PHASE = 11;
  localparam PHASE_HUE_ADJ = 0;

  // vertical_t: the lowest bit of each field
  localparam VERTICAL_SHARE = 15;
  localparam VERTICAL_NEAREST = 14;  // a test: do not average
  localparam VERTICAL_THRESHOLD = 6;
  localparam VERTICAL_DETECT = 4;
  localparam VERTICAL_FC = 2;  // a flicker_e
  localparam VERTICAL_FY = 0;  // likewise: the arithmetic's `kind`

  // horizontal_t: the lowest bit of each field
  localparam HORIZONTAL_WIDTH = 28;
  localparam HORIZONTAL_SHARE = 23;
  localparam HORIZONTAL_HSTEP = 12;  // 1024ths of a column
  localparam HORIZONTAL_BARS = 11;
  localparam HORIZONTAL_RAMP = 10;
  localparam HORIZONTAL_LEFT = 0;  // 48 or more

  // filters_t: the lowest bit of each field
  localparam FILTERS_Y_DELAY = 87;
  localparam FILTERS_U_DELAY = 84;
  localparam FILTERS_V_DELAY = 81;
  localparam FILTERS_LUMA_TAPS = 0;  // nine of s9, from -128 to 128; the centre's is lowest

  // pulses_t: the lowest bit of each field
  localparam PULSES_BURST_STEP = 60;
  localparam PULSES_SYNC_RATE = 51;
  localparam PULSES_VIDEO_TO = 39;
  localparam PULSES_VIDEO_FROM = 30;
  localparam PULSES_BURST_TO = 20;
  localparam PULSES_BURST_FROM = 11;
  localparam PULSES_SYNC_WIDTH = 3;
  localparam PULSES_PAL_NC = 2;
  localparam PULSES_PAL_N = 1;
  localparam PULSES_NTSC = 0;

  // levels_t: the lowest bit of each field
  localparam LEVELS_BURST = 19;  // 32nds of a DAC code
  localparam LEVELS_BLACK = 10;  // DAC codes
  localparam LEVELS_BLANK = 0;

  // In 128ths of a DAC code for each input step
  // gains_t: the lowest bit of each field
  localparam GAINS_KY = 22;
  localparam GAINS_KU = 11;
  localparam GAINS_KV = 0;

  // components_t: the lowest bit of each field
  localparam COMPONENTS_GAINS = 13;  // k1, k2, k3
  localparam COMPONENTS_SYNCS = 10;  // sync1, sync2, sync3
  localparam COMPONENTS_MATCH = 2;  // chroma's gain, in 128ths
  localparam COMPONENTS_RGB = 1;
  localparam COMPONENTS_ENABLE = 0;

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic [21:0] by_adders(input [21:0] x, input [7:0] k);
    integer i;
    begin
      by_adders = 22'd0;
      for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
    end
  endfunction

  // The clocks of XCLK in a number of pixels, where a pixel has 1, 2 or 3.
  function automatic [13:0] clocks(input [1:0] m, input [12:0] pixels);
    clocks = (m[1] ? {pixels, 1'b0} : 14'd0) + (m[0] ? uint14(pixels) : 14'd0);
  endfunction

  // An edge's rate. A step of 0 is an edge in one clock.
  function automatic [8:0] rate(input [8:0] step, input [11:0] wanted);
    rate = wanted[8:0] | {9{step == 9'd0 || wanted[11:9] != 3'd0}};
  endfunction

  // 1 / step in sixteenths, for a step in sixteenths of a sample: round(512 / (2 step + 1)), kept from 8 to 16.
  function automatic [4:0] share(input [5:0] step);
    case (step)
      6'd17: share = 5'd15;
      6'd18: share = 5'd14;
      6'd19: share = 5'd13;
      6'd20, 6'd21: share = 5'd12;
      6'd22, 6'd23: share = 5'd11;
      6'd24, 6'd25, 6'd26: share = 5'd10;
      6'd27, 6'd28, 6'd29: share = 5'd9;
      default: share = step < 6'd17 ? 5'd16 : 5'd8;
    endcase
  endfunction

  // ---- This module's own

  // The registers, from the highest address down. A field that is split has a `high` and a `low` part, and SCALER_TEST
  // is its three bits.
  // registers_t: the lowest bit of each field
  localparam REGISTERS_NONE_62 = 784;
  localparam REGISTERS_CC5_TO_CC0 = 736;
  localparam REGISTERS_YC8 = 728;
  localparam REGISTERS_YC7 = 720;
  localparam REGISTERS_YC6 = 712;
  localparam REGISTERS_YC5 = 704;
  localparam REGISTERS_YC4 = 696;
  localparam REGISTERS_YC3 = 688;
  localparam REGISTERS_YC2 = 680;
  localparam REGISTERS_YC1 = 672;
  localparam REGISTERS_YC0 = 664;
  localparam REGISTERS_BURST_AMP_LOW = 656;
  localparam REGISTERS_BURST_AMP_HIGH = 655;
  localparam REGISTERS_U_DELAY = 652;
  localparam REGISTERS_UF_CHK = 651;
  localparam REGISTERS_V_DELAY = 648;
  localparam REGISTERS_NONE_50 = 643;
  localparam REGISTERS_Y_DELAY = 640;
  localparam REGISTERS_COR_EN = 639;
  localparam REGISTERS_COR_TH = 632;
  localparam REGISTERS_APR_INV = 631;
  localparam REGISTERS_APR_DLT = 624;
  localparam REGISTERS_APR_LO = 616;
  localparam REGISTERS_APR_HI = 608;
  localparam REGISTERS_IN_APR_DLT_HIGH = 603;
  localparam REGISTERS_IN_APR_DLT_LOW = 600;
  localparam REGISTERS_IN_APR_TH = 592;
  localparam REGISTERS_NONE_25 = 296;
  localparam REGISTERS_NONE_24 = 294;
  localparam REGISTERS_BLANK_HIGH = 293;
  localparam REGISTERS_SC_PHASE_HIGH = 290;
  localparam REGISTERS_BURST_STEP_HIGH = 289;
  localparam REGISTERS_SYNC_STEP_HIGH = 288;
  localparam REGISTERS_BLANK_LOW = 280;
  localparam REGISTERS_SC_PHASE_LOW = 272;
  localparam REGISTERS_BURST_STEP_LOW = 264;
  localparam REGISTERS_SYNC_STEP_LOW = 256;
  localparam REGISTERS_Y_DAC = 254;
  localparam REGISTERS_C_DAC = 252;
  localparam REGISTERS_CVBS_DAC = 250;
  localparam REGISTERS_TEST_I2C = 248;
  localparam REGISTERS_TEST_TV = 247;
  localparam REGISTERS_TEST_CLK = 246;
  localparam REGISTERS_CSYNC_DIR = 245;
  localparam REGISTERS_PD_DIR_HIGH = 244;
  localparam REGISTERS_PD_DIR_LOW = 241;
  localparam REGISTERS_TEST_PAD = 240;
  localparam REGISTERS_RESET_N = 239;
  localparam REGISTERS_SCALER_NEAREST = 238;
  localparam REGISTERS_SCALER_OUT = 237;
  localparam REGISTERS_SCALER_RAMP = 236;
  localparam REGISTERS_ENC_TEST = 234;
  localparam REGISTERS_PAR_READ = 233;
  localparam REGISTERS_PAR_WRITE = 232;
  localparam REGISTERS_NONE_1C_4 = 228;
  localparam REGISTERS_SAV_HIGH = 227;
  localparam REGISTERS_HP_HIGH = 226;
  localparam REGISTERS_VP_HIGH = 225;
  localparam REGISTERS_NONE_1C_0 = 224;
  localparam REGISTERS_NONE_1A = 208;
  localparam REGISTERS_FSCI = 176;
  localparam REGISTERS_NONE_15 = 174;
  localparam REGISTERS_P = 170;
  localparam REGISTERS_N_HIGH = 169;
  localparam REGISTERS_R_HIGH = 168;
  localparam REGISTERS_N_LOW = 160;
  localparam REGISTERS_R_LOW = 157;
  localparam REGISTERS_D = 152;
  localparam REGISTERS_NONE_12 = 148;
  localparam REGISTERS_P2 = 144;
  localparam REGISTERS_HUE_ADJ_HIGH = 141;
  localparam REGISTERS_NONE_11_4 = 140;
  localparam REGISTERS_DOT_CRAWL = 139;
  localparam REGISTERS_NONE_11_0 = 136;
  localparam REGISTERS_HUE_ADJ_LOW = 128;
  localparam REGISTERS_NONE_0F = 116;
  localparam REGISTERS_SENSE = 115;
  localparam REGISTERS_NONE_0E = 114;
  localparam REGISTERS_PD_SVIDEO = 113;
  localparam REGISTERS_PD_CVBS = 112;
  localparam REGISTERS_CB_GAIN = 104;
  localparam REGISTERS_Y_GAIN = 96;
  localparam REGISTERS_BLACK = 88;
  localparam REGISTERS_CR_GAIN = 80;
  localparam REGISTERS_VP_LOW = 72;
  localparam REGISTERS_HP_LOW = 64;
  localparam REGISTERS_SAV_LOW = 56;
  localparam REGISTERS_CB_ENABLE = 55;
  localparam REGISTERS_XCM = 53;
  localparam REGISTERS_MCP = 52;
  localparam REGISTERS_DPA = 48;
  localparam REGISTERS_NONE_05_7 = 47;
  localparam REGISTERS_M_S = 46;
  localparam REGISTERS_NONE_05_5 = 45;
  localparam REGISTERS_FSCI_ADJ_EN = 44;
  localparam REGISTERS_FSCI_FINE_TUNE = 43;
  localparam REGISTERS_PCLKP = 42;
  localparam REGISTERS_PCM = 40;
  localparam REGISTERS_NONE_04_7 = 39;
  localparam REGISTERS_YUV_EN = 38;
  localparam REGISTERS_NONE_04_5 = 37;
  localparam REGISTERS_PAL_N = 36;
  localparam REGISTERS_PAL_NC = 35;
  localparam REGISTERS_NONE_04_2 = 34;
  localparam REGISTERS_LINE_SEL = 33;
  localparam REGISTERS_VOS = 32;
  localparam REGISTERS_NONE_03 = 26;
  localparam REGISTERS_FY = 24;
  localparam REGISTERS_NONE_02_6 = 22;
  localparam REGISTERS_SCALE = 19;
  localparam REGISTERS_NONE_02_2 = 18;
  localparam REGISTERS_FC = 16;
  localparam REGISTERS_NONE_01 = 15;
  localparam REGISTERS_FSP = 14;
  localparam REGISTERS_DSEN = 13;
  localparam REGISTERS_DES = 12;
  localparam REGISTERS_VSYO = 11;
  localparam REGISTERS_HSYO = 10;
  localparam REGISTERS_VSP = 9;
  localparam REGISTERS_HSP = 8;
  localparam REGISTERS_RES = 5;
  localparam REGISTERS_RGB_PASS = 4;
  localparam REGISTERS_IDF = 0;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  wire [831:0] /* registers_t */ file, copy;
  // verilator lint_on UNUSEDSIGNAL

  assign file = file_i;
  assign copy = copy_i;

  // ---- The input's copy

  wire listed, input_interlaced, embedded;
  wire [1:0] m;
  wire [7:0] unused_slew;
  wire [10:0] pixels;
  wire [11:0] htotal, vtotal, unused_half, unused_vscale;
  wire [12:0] lag;

  vt1621_modes u_input_mode (
      .res_i(copy[REGISTERS_RES+:3]), .line_sel_i(copy[REGISTERS_LINE_SEL]), .scale_i(copy[REGISTERS_SCALE+:3]),
      .listed_o(listed), .interlaced_o(input_interlaced), .pixels_o(pixels), .htotal_o(htotal), .vtotal_o(vtotal),
      .lag_o(lag), .half_o(unused_half), .vscale_o(unused_vscale), .slew_o(unused_slew)
  );

  assign m = copy[REGISTERS_XCM+:2] == 2'd0 ? 2'd1 : copy[REGISTERS_XCM+:2] == 2'd1 ? 2'd2 : 2'd3;
  assign embedded = copy[REGISTERS_DES] && listed && copy[REGISTERS_IDF+:4] >= YCBCR_ON_8;

  assign capture_o[CAPTURE_HSP] = copy[REGISTERS_HSP];
  assign capture_o[CAPTURE_VSP] = copy[REGISTERS_VSP];
  assign capture_o[CAPTURE_EMBEDDED] = embedded;
  assign capture_o[CAPTURE_WIDE] = 1'b0;
  assign capture_o[CAPTURE_M+:2] = m;

  always @(posedge xclk_i) begin : input_side
    reg [13:0] total;
    if (new_copy_i) begin
      {input_o[INPUT_MCP], input_o[INPUT_DSEN], input_o[INPUT_FSP]} <= {copy[REGISTERS_MCP], copy[REGISTERS_DSEN], copy[REGISTERS_FSP]};
      {input_o[INPUT_HSYO], input_o[INPUT_VSYO], input_o[INPUT_HSP], input_o[INPUT_VSP]} <= {copy[REGISTERS_HSYO], copy[REGISTERS_VSYO], copy[REGISTERS_HSP], copy[REGISTERS_VSP]};
      input_o[INPUT_EMBEDDED]   <= embedded;
      input_o[INPUT_INTERLACED] <= input_interlaced;
      input_o[INPUT_M+:2]          <= m;
      input_o[INPUT_PIXELS+:11]     <= pixels;

      // From 9 up, IDF is YCbCr, and says which offsets it has.
      input_o[INPUT_Y_SHIFT] <= copy[REGISTERS_IDF+:4] >= 4'd12;
      input_o[INPUT_C_SHIFT] <= (copy[REGISTERS_IDF+:4] & 4'b1010) == 4'b1010;
      if (copy[REGISTERS_IDF+:4] < RGB888_ON_12 || !listed) input_o[INPUT_FORMAT+:4] <= NO_FORMAT;
      else if (copy[REGISTERS_IDF+:4] > RGB555_ON_8) input_o[INPUT_FORMAT+:4] <= YCBCR_ON_8;
      else input_o[INPUT_FORMAT+:4] <= copy[REGISTERS_IDF+:4];

      total = clocks(m, uint13(htotal));
      source_o[SOURCE_TOTAL+:14]  <= total;
      source_o[SOURCE_LATE+:14]   <= total - (total >> 2);
      source_o[SOURCE_START+:12]  <= uint12({clocks(m, uint13({copy[REGISTERS_SAV_HIGH], copy[REGISTERS_SAV_LOW+:8]}) + 13'd3)});
      source_o[SOURCE_VTOTAL+:12] <= vtotal;
      input_o[INPUT_LAG+:13]     <= lag;

      {enhance_o[ENHANCE_APR_HI+:8], enhance_o[ENHANCE_APR_LO+:8]} <= {copy[REGISTERS_APR_HI+:8], copy[REGISTERS_APR_LO+:8]};
      {enhance_o[ENHANCE_APR_INV], enhance_o[ENHANCE_APR_DLT+:7]} <= {copy[REGISTERS_APR_INV], copy[REGISTERS_APR_DLT+:7]};
      enhance_o[ENHANCE_BLUR]      <= 1'b0;
      enhance_o[ENHANCE_UF_CHK]    <= copy[REGISTERS_UF_CHK];
      enhance_o[ENHANCE_CORING+:7]    <= copy[REGISTERS_COR_EN] ? copy[REGISTERS_COR_TH+:7] : 7'd0;
      enhance_o[ENHANCE_APERTURE+:5]  <= copy[REGISTERS_IN_APR_DLT_HIGH+:5];
      enhance_o[ENHANCE_IN_APR_TH+:8] <= copy[REGISTERS_IN_APR_TH+:8];
    end
  end

  // ---- The file itself

  assign direct_o[DIRECT_SENSE] = file[REGISTERS_SENSE];
  assign direct_o[DIRECT_AUTOSENSE] = 1'b0;
  assign direct_o[DIRECT_PAR_WRITE] = file[REGISTERS_PAR_WRITE];
  assign direct_o[DIRECT_FSCI_ADJ_EN] = file[REGISTERS_FSCI_ADJ_EN];
  assign direct_o[DIRECT_FSCI+:32] = file[REGISTERS_FSCI+:32];
  assign down_o = {file[REGISTERS_PD_SVIDEO], file[REGISTERS_PD_SVIDEO], file[REGISTERS_PD_CVBS]};

  // ---- The line's copy

  wire interlaced, unused_listed;
  wire [7:0] slew;
  wire [10:0] width;
  wire [11:0] half, vscale, unused_htotal, unused_vtotal;
  wire [12:0] unused_lag;

  vt1621_modes u_line_mode (
      .res_i(file[REGISTERS_RES+:3]), .line_sel_i(file[REGISTERS_LINE_SEL]), .scale_i(file[REGISTERS_SCALE+:3]),
      .listed_o(unused_listed), .interlaced_o(interlaced), .pixels_o(width), .htotal_o(unused_htotal),
      .vtotal_o(unused_vtotal), .lag_o(unused_lag), .half_o(half), .vscale_o(vscale), .slew_o(slew)
  );

  // k 1024ths of a line, for a constant k
  function automatic [11:0] part(input [9:0] k, input [11:0] half_line);
    part = uint12((uint21(k) * uint21(half_line) + 21'd256) >> 9);
  endfunction

  // A colour gain, which YUV_EN weights by a constant number of 128ths
  function automatic [10:0] weigh(input [7:0] weight, input [7:0] gain, input yuv_en);
    weigh = yuv_en ? uint11((uint16(weight) * uint16(gain) + 16'd64) >> 7) : uint11(gain);
  endfunction

  function automatic [8:0] tap(input [7:0] field);
    tap = {field[7], field};
  endfunction

  // What a DAC shows, given what RGB_PASS has for it and its field of register 1F
  function automatic [2:0] shown(input [2:0] chosen, input off, input [1:0] forced,
                                       input [1:0] enc_test);
    if (off) shown = SHOW_ZERO;
    else shown = forced != 2'd0 ? {1'b1, forced} : enc_test != 2'd0 ? uint3(enc_test) : chosen;
  endfunction

  localparam [2:0] OWN = SHOW_COMPONENT, C = SHOW_C;
  localparam [2:0] Y = SHOW_Y, CVBS = SHOW_CVBS;

  always @(posedge clk_i) begin : line_side
    reg pal, pal_n;
    reg [1:0] enc_test;
    reg [8:0] hp, sync_step;
    reg [12:0] vstep;
    reg [14:0] burst_amp;
    if (new_line_i) begin
      vstep = uint13(vscale) << !interlaced;
      raster_o[RASTER_VP+:9]         <= {file[REGISTERS_VP_HIGH], file[REGISTERS_VP_LOW+:8]};
      raster_o[RASTER_VSTEP+:13]      <= vstep;
      raster_o[RASTER_LINE_SEL]   <= file[REGISTERS_LINE_SEL];
      raster_o[RASTER_INTERLACED] <= interlaced;
      raster_o[RASTER_STOPPED]    <= halt_i;
      raster_o[RASTER_HALF+:12]       <= half;

      {auto_o[AUTO_FSCI+:32], auto_o[AUTO_D+:6], auto_o[AUTO_P2+:5]} <= {file[REGISTERS_FSCI+:32], uint6(file[REGISTERS_D+:5]), uint5(file[REGISTERS_P2+:4])};
      auto_o[AUTO_N+:10]       <= uint10({file[REGISTERS_N_HIGH], file[REGISTERS_N_LOW+:8]});
      auto_o[AUTO_BY_LINE] <= file[REGISTERS_M_S] || file[REGISTERS_FSCI_FINE_TUNE];
      auto_o[AUTO_ENABLE]  <= file[REGISTERS_FSCI_ADJ_EN];

      phase_o[PHASE_DOT_CRAWL] <= file[REGISTERS_DOT_CRAWL];
      phase_o[PHASE_SC_PHASE+:11]  <= {file[REGISTERS_SC_PHASE_HIGH+:3], file[REGISTERS_SC_PHASE_LOW+:8]};
      phase_o[PHASE_HUE_ADJ+:11]   <= {file[REGISTERS_HUE_ADJ_HIGH+:3], file[REGISTERS_HUE_ADJ_LOW+:8]};

      vertical_o[VERTICAL_SHARE+:5]   <= share(vstep[12:7]);
      vertical_o[VERTICAL_NEAREST] <= testmode_i && file[REGISTERS_SCALER_NEAREST];
      vertical_o[VERTICAL_FC+:2]      <= file[REGISTERS_FC+:2];
      vertical_o[VERTICAL_FY+:2]      <= file[REGISTERS_FY+:2];
      {vertical_o[VERTICAL_THRESHOLD+:8], vertical_o[VERTICAL_DETECT+:2]} <= 10'd0;

      hp = {file[REGISTERS_HP_HIGH], file[REGISTERS_HP_LOW+:8]};
      horizontal_o[HORIZONTAL_WIDTH+:11] <= width;
      horizontal_o[HORIZONTAL_BARS]  <= file[REGISTERS_CB_ENABLE];
      horizontal_o[HORIZONTAL_RAMP]  <= testmode_i && file[REGISTERS_SCALER_RAMP];
      horizontal_o[HORIZONTAL_LEFT+:10]  <= hp < 9'd36 ? 10'd48 : uint10(hp) + 10'd12;
      {horizontal_o[HORIZONTAL_SHARE+:5], horizontal_o[HORIZONTAL_HSTEP+:11]} <= {5'd16, 11'd1024};

      filters_o[FILTERS_LUMA_TAPS+:81] <= {tap(file[REGISTERS_YC0+:8]), tap(file[REGISTERS_YC1+:8]), tap(file[REGISTERS_YC2+:8]), tap(file[REGISTERS_YC3+:8]), tap(file[REGISTERS_YC4+:8]), tap(file[REGISTERS_YC5+:8]),
                              tap(file[REGISTERS_YC6+:8]), tap(file[REGISTERS_YC7+:8]), tap(file[REGISTERS_YC8+:8])};
      chroma_filter_o <= file[REGISTERS_CC5_TO_CC0+:48];
      {filters_o[FILTERS_Y_DELAY+:3], filters_o[FILTERS_U_DELAY+:3], filters_o[FILTERS_V_DELAY+:3]} <= {file[REGISTERS_Y_DELAY+:3], file[REGISTERS_U_DELAY+:3], file[REGISTERS_V_DELAY+:3]};

      pal = !file[REGISTERS_VOS] && !file[REGISTERS_LINE_SEL];
      pal_n = pal && file[REGISTERS_PAL_N] && !file[REGISTERS_PAL_NC];
      sync_step = {file[REGISTERS_SYNC_STEP_HIGH], file[REGISTERS_SYNC_STEP_LOW+:8]};
      pulses_o[PULSES_BURST_STEP+:9] <= {file[REGISTERS_BURST_STEP_HIGH], file[REGISTERS_BURST_STEP_LOW+:8]};
      pulses_o[PULSES_SYNC_RATE+:9]  <= rate(sync_step, uint12({by_adders(uint22(sync_step), slew)} >> 8));
      pulses_o[PULSES_VIDEO_TO+:12]   <= part(10'd1000, half);
      pulses_o[PULSES_VIDEO_FROM+:9] <= uint9({file[REGISTERS_LINE_SEL] ? part(10'd149, half)
          : pal_n ? part(10'd154, half) : part(10'd166, half)});
      pulses_o[PULSES_BURST_TO+:10]   <= uint10({file[REGISTERS_LINE_SEL] && !file[REGISTERS_VOS] ? part(10'd134, half) : part(10'd126, half)});
      pulses_o[PULSES_BURST_FROM+:9] <= uint9({!file[REGISTERS_LINE_SEL] ? part(10'd90, half)
          : file[REGISTERS_VOS] ? part(10'd86, half) : part(10'd93, half)});
      pulses_o[PULSES_SYNC_WIDTH+:8] <= uint8({file[REGISTERS_LINE_SEL] ? part(10'd76, half) : part(10'd75, half)});
      pulses_o[PULSES_PAL_NC]     <= pal && file[REGISTERS_PAL_NC];
      pulses_o[PULSES_PAL_N]      <= pal_n;
      pulses_o[PULSES_NTSC]       <= file[REGISTERS_VOS];

      burst_amp = uint15({file[REGISTERS_BURST_AMP_HIGH], file[REGISTERS_BURST_AMP_LOW+:8]});
      levels_o[LEVELS_BURST+:15] <= file[REGISTERS_VOS] ? 15'd25 * burst_amp : 15'd19 * burst_amp;
      levels_o[LEVELS_BLACK+:9] <= uint9(file[REGISTERS_BLACK+:8]);
      levels_o[LEVELS_BLANK+:10] <= uint10({file[REGISTERS_BLANK_HIGH], file[REGISTERS_BLANK_LOW+:8]});

      gains_o[GAINS_KY+:10] <= uint10(file[REGISTERS_Y_GAIN+:8]) + (file[REGISTERS_VOS] ? 10'd0 : uint10(file[REGISTERS_Y_GAIN+:8]) >> 4);
      gains_o[GAINS_KU+:11] <= file[REGISTERS_VOS] ? weigh(8'd111, file[REGISTERS_CB_GAIN+:8], file[REGISTERS_YUV_EN]) : weigh(8'd118, file[REGISTERS_CR_GAIN+:8], file[REGISTERS_YUV_EN]);
      gains_o[GAINS_KV+:11] <= weigh(8'd167, file[REGISTERS_CR_GAIN+:8], file[REGISTERS_YUV_EN]);

      components_o[COMPONENTS_GAINS+:30]  <= {3{uint10(file[REGISTERS_Y_GAIN+:8])}};
      components_o[COMPONENTS_ENABLE] <= file[REGISTERS_RGB_PASS];
      {components_o[COMPONENTS_SYNCS+:3], components_o[COMPONENTS_MATCH+:8], components_o[COMPONENTS_RGB]} <= {3'b010, 8'd128, 1'b1};

      enc_test = testmode_i ? file[REGISTERS_ENC_TEST+:2] : 2'd0;
      shows_o <= {shown(file[REGISTERS_RGB_PASS] ? OWN : Y, halt_i || file[REGISTERS_PD_SVIDEO], file[REGISTERS_Y_DAC+:2], enc_test),
                  shown(file[REGISTERS_RGB_PASS] ? OWN : C, halt_i || file[REGISTERS_PD_SVIDEO], file[REGISTERS_C_DAC+:2], enc_test),
                  shown(file[REGISTERS_RGB_PASS] ? OWN : CVBS, halt_i || file[REGISTERS_PD_CVBS], file[REGISTERS_CVBS_DAC+:2], enc_test)};

      csync_oe_o   <= !file[REGISTERS_CSYNC_DIR];
      bco_oe_o     <= !file[REGISTERS_DSEN];
      pd_oe_o      <= testmode_i ? file[REGISTERS_PD_DIR_LOW+:3] : 3'd0;
      par_read_o   <= testmode_i && file[REGISTERS_PAR_READ];
      enc_test_o   <= enc_test;
      scaler_out_o <= testmode_i && file[REGISTERS_SCALER_OUT];
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [20:0] uint21(input [20:0] operand); uint21 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [2:0] uint3(input [2:0] operand); uint3 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
