// The VT1622's registers by their datasheet names, and the core's settings that they give (docs/arithmetic/vt162x.md,
// "Registers" and "Settings").
// Latency: none to `capture_o`, `direct_o` and `down_o`. The rest are registers, which move with a `new` input.
// This is Verilog-2005, which tvcosim derives from vt1622/vt1622_settings.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1622_settings (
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
    output wire [ 3:0]                 down_o,
    output reg  [36:0] /* raster_t */  raster_o,
    output reg                         progressive_o,
    output reg                         single_o,
    output reg  [54:0] /* auto_t */    auto_o,
    output reg  [22:0] /* phase_t */   phase_o,
    output reg  [19:0] /* vertical_t */ vertical_o,
    output reg  [38:0] /* horizontal_t */ horizontal_o,
    output reg  [89:0] /* filters_t */ filters_o,
    output reg  [ 2:0]                 chroma_filter_o,
    output reg  [68:0] /* pulses_t */  pulses_o,
    output reg  [33:0] /* levels_t */  levels_o,
    output reg  [31:0] /* gains_t */   gains_o,
    output reg  [42:0] /* components_t */ components_o,
    output reg  [2:0] /* sync_pins_t */ sync_pins_o,
    output reg  [11:0]                 shows_o,
    output reg                         cso_oe_o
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

  // FY and FC, by the weights of three rows. 3 acts as 2 does.
  // flicker_e: its values
  localparam [1:0] FLICKER_010 = 2'd0;
  localparam [1:0] FLICKER_111 = 2'd1;
  localparam [1:0] FLICKER_121 = 2'd2;

  // The VT1622's chroma filters: 0.6 MHz at three pixel rates, the whole band, and none.
  // chroma_e: its values
  localparam [2:0] CHROMA_10M5 = 3'd0;
  localparam [2:0] CHROMA_13M = 3'd1;
  localparam [2:0] CHROMA_16M5 = 3'd2;
  localparam [2:0] CHROMA_WIDE = 3'd3;
  localparam [2:0] CHROMA_PASS = 3'd4;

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

  // sync_pins_t: the lowest bit of each field
  localparam SYNC_PINS_CSO_HSO = 2;  // composite sync, not horizontal
  localparam SYNC_PINS_CSO_HSOP = 1;  // the pins' active levels
  localparam SYNC_PINS_VSOP = 0;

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

  // dacsel_e: its values
  localparam [1:0] CVBS_AND_S_VIDEO = 2'd0;
  localparam [1:0] TWO_S_VIDEOS = 2'd1;
  localparam [1:0] CVBS_AND_RGB = 2'd2;
  localparam [1:0] CVBS_AND_YPBPR = 2'd3;

  // 3 acts as 2 does.
  // out_mode_e: its values
  localparam [1:0] INTERLACED = 2'd0;
  localparam [1:0] ONE_FIELD = 2'd1;
  localparam [1:0] PROGRESSIVE = 2'd2;

  // The registers, from the highest address down. A field that is split has a `high` and a `low` part, and SCALER_TEST
  // is its three bits.
  // registers_t: the lowest bit of each field
  localparam REGISTERS_PRRAF = 824;
  localparam REGISTERS_PBBAF = 816;
  localparam REGISTERS_PYGAF = 808;
  localparam REGISTERS_NONE_64 = 804;
  localparam REGISTERS_SH_TOTAL = 792;
  localparam REGISTERS_NONE_62 = 786;
  localparam REGISTERS_DFKDT_LENGTH = 784;
  localparam REGISTERS_DFK_THD = 776;
  localparam REGISTERS_NONE_60 = 775;
  localparam REGISTERS_HSCALE_FAC_SIGN = 774;
  localparam REGISTERS_HSCALE_FAC_HIGH = 772;
  localparam REGISTERS_VSCALE_FAC_HIGH = 768;
  localparam REGISTERS_HSCALE_FAC_LOW = 760;
  localparam REGISTERS_VSCALE_FAC_LOW = 752;
  localparam REGISTERS_NONE_5D_7 = 751;
  localparam REGISTERS_TBURST_END_HIGH = 750;
  localparam REGISTERS_NONE_5D_5 = 749;
  localparam REGISTERS_TVIDEO_START_HIGH = 748;
  localparam REGISTERS_TVIDEO_END = 736;
  localparam REGISTERS_TVIDEO_START_LOW = 728;
  localparam REGISTERS_TBURST_END_LOW = 720;
  localparam REGISTERS_TBURST_START = 712;
  localparam REGISTERS_NONE_58_6 = 710;
  localparam REGISTERS_TH_ACTIVE_HIGH = 708;
  localparam REGISTERS_NONE_58_3 = 707;
  localparam REGISTERS_TH_TOTAL_HIGH = 704;
  localparam REGISTERS_THSYNC_WIDTH = 696;
  localparam REGISTERS_TH_ACTIVE_LOW = 688;
  localparam REGISTERS_TH_TOTAL_LOW = 680;
  localparam REGISTERS_NONE_54 = 675;
  localparam REGISTERS_GV_TOTAL = 664;
  localparam REGISTERS_NONE_52_6 = 662;
  localparam REGISTERS_GH_ACTIVE_HIGH = 660;
  localparam REGISTERS_NONE_52_3 = 659;
  localparam REGISTERS_GH_TOTAL_HIGH = 656;
  localparam REGISTERS_GH_ACTIVE_LOW = 648;
  localparam REGISTERS_GH_TOTAL_LOW = 640;
  localparam REGISTERS_BURST_AMP_LOW = 632;
  localparam REGISTERS_BURST_AMP_HIGH = 631;
  localparam REGISTERS_U_DELAY = 628;
  localparam REGISTERS_UF_CHK = 627;
  localparam REGISTERS_V_DELAY = 624;
  localparam REGISTERS_NONE_4D = 619;
  localparam REGISTERS_Y_DELAY = 616;
  localparam REGISTERS_COR_EN = 615;
  localparam REGISTERS_COR_TH = 608;
  localparam REGISTERS_IN_APR_DLT_HIGH = 603;
  localparam REGISTERS_IN_APR_DLT_LOW = 600;
  localparam REGISTERS_IN_APR_TH = 592;
  localparam REGISTERS_RESERVED_25 = 296;
  localparam REGISTERS_NONE_24 = 294;
  localparam REGISTERS_BLANK_HIGH = 293;
  localparam REGISTERS_SC_PHASE_HIGH = 290;
  localparam REGISTERS_BURST_STEP_HIGH = 289;
  localparam REGISTERS_SYNC_STEP_HIGH = 288;
  localparam REGISTERS_BLANK_LOW = 280;
  localparam REGISTERS_SC_PHASE_LOW = 272;
  localparam REGISTERS_BURST_STEP_LOW = 264;
  localparam REGISTERS_SYNC_STEP_LOW = 256;
  localparam REGISTERS_RESERVED_1F = 248;
  localparam REGISTERS_TEST1 = 240;
  localparam REGISTERS_RESET_N = 239;
  localparam REGISTERS_SCALER_NEAREST = 238;
  localparam REGISTERS_SCALER_OUT = 237;
  localparam REGISTERS_SCALER_RAMP = 236;
  localparam REGISTERS_ENC_TEST = 234;
  localparam REGISTERS_PAR_READ = 233;
  localparam REGISTERS_PAR_WRITE = 232;
  localparam REGISTERS_NONE_1C = 228;
  localparam REGISTERS_SAV_HIGH = 227;
  localparam REGISTERS_HP_HIGH = 226;
  localparam REGISTERS_VP_HIGH = 225;
  localparam REGISTERS_K0_HIGH = 224;
  localparam REGISTERS_NONE_1B = 216;
  localparam REGISTERS_K0_LOW = 208;
  localparam REGISTERS_FSCI = 176;
  localparam REGISTERS_NONE_15 = 175;
  localparam REGISTERS_P = 170;
  localparam REGISTERS_N = 160;
  localparam REGISTERS_NONE_13 = 158;
  localparam REGISTERS_D = 152;
  localparam REGISTERS_R = 149;
  localparam REGISTERS_P2 = 144;
  localparam REGISTERS_RESERVED_11 = 140;
  localparam REGISTERS_DOT_CRAWL = 139;
  localparam REGISTERS_HUE_ADJ = 128;
  localparam REGISTERS_NONE_0F = 120;
  localparam REGISTERS_SENSE = 119;
  localparam REGISTERS_AUTOSENSE = 118;
  localparam REGISTERS_NONE_0E = 117;
  localparam REGISTERS_PWRPLL = 116;
  localparam REGISTERS_PWRA = 115;
  localparam REGISTERS_PWRB = 114;
  localparam REGISTERS_PWRC = 113;
  localparam REGISTERS_PWRD = 112;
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
  localparam REGISTERS_VSOP = 39;
  localparam REGISTERS_FIL_PASS = 38;
  localparam REGISTERS_PAL_NC = 37;
  localparam REGISTERS_PAL_N = 36;
  localparam REGISTERS_OUT_MODE = 34;
  localparam REGISTERS_LINE_SEL = 33;
  localparam REGISTERS_VOS = 32;
  localparam REGISTERS_YBW = 29;
  localparam REGISTERS_CBW = 26;
  localparam REGISTERS_FY = 24;
  localparam REGISTERS_CSO_EN = 23;
  localparam REGISTERS_CSO_HSOP = 22;
  localparam REGISTERS_CSO_HSO = 21;
  localparam REGISTERS_SYNC_R_PR = 20;
  localparam REGISTERS_SYNC_G = 19;
  localparam REGISTERS_SYNC_B_PB = 18;
  localparam REGISTERS_DACSEL = 16;
  localparam REGISTERS_NONE_01 = 15;
  localparam REGISTERS_FSP = 14;
  localparam REGISTERS_DSEN = 13;
  localparam REGISTERS_DES = 12;
  localparam REGISTERS_VSYO = 11;
  localparam REGISTERS_HSYO = 10;
  localparam REGISTERS_VSP = 9;
  localparam REGISTERS_HSP = 8;
  localparam REGISTERS_INBLUR_E = 7;
  localparam REGISTERS_ITL_IN = 6;
  localparam REGISTERS_YSH16 = 5;
  localparam REGISTERS_CSH128 = 4;
  localparam REGISTERS_IDF = 0;

  // verilator lint_off UNUSEDSIGNAL
  // Each copy has every register, and gives only the fields that its part of the chip needs.
  wire [831:0] /* registers_t */ file, copy;
  // verilator lint_on UNUSEDSIGNAL

  assign file = file_i;
  assign copy = copy_i;

  // ---- The input's copy

  wire [1:0] m;
  wire embedded;

  assign m = copy[REGISTERS_XCM+:2] == 2'd0 ? 2'd1 : copy[REGISTERS_XCM+:2] == 2'd1 ? 2'd2 : 2'd3;
  assign embedded = copy[REGISTERS_DES] && (copy[REGISTERS_IDF+:4] == YCBCR_ON_16 || copy[REGISTERS_IDF+:4] == YCBCR_ON_8);

  assign capture_o[CAPTURE_HSP] = copy[REGISTERS_HSP];
  assign capture_o[CAPTURE_VSP] = copy[REGISTERS_VSP];
  assign capture_o[CAPTURE_EMBEDDED] = embedded;
  assign capture_o[CAPTURE_WIDE] = copy[REGISTERS_IDF+:4] == YCBCR_ON_16;
  assign capture_o[CAPTURE_M+:2] = m;

  always @(posedge xclk_i) begin : input_side
    reg [13:0] total;
    if (new_copy_i) begin
      {input_o[INPUT_MCP], input_o[INPUT_DSEN], input_o[INPUT_FSP]} <= {copy[REGISTERS_MCP], copy[REGISTERS_DSEN], copy[REGISTERS_FSP]};
      {input_o[INPUT_HSYO], input_o[INPUT_VSYO], input_o[INPUT_HSP], input_o[INPUT_VSP]} <= {copy[REGISTERS_HSYO], copy[REGISTERS_VSYO], copy[REGISTERS_HSP], copy[REGISTERS_VSP]};
      input_o[INPUT_EMBEDDED]   <= embedded;
      input_o[INPUT_INTERLACED] <= copy[REGISTERS_ITL_IN];
      input_o[INPUT_Y_SHIFT]    <= copy[REGISTERS_YSH16];
      input_o[INPUT_C_SHIFT]    <= copy[REGISTERS_CSH128];
      input_o[INPUT_FORMAT+:4]     <= copy[REGISTERS_IDF+:4];
      input_o[INPUT_M+:2]          <= m;
      input_o[INPUT_PIXELS+:11]     <= uint11({copy[REGISTERS_GH_ACTIVE_HIGH+:2], copy[REGISTERS_GH_ACTIVE_LOW+:8]}) + 11'd1;

      total = clocks(m, uint13({copy[REGISTERS_GH_TOTAL_HIGH+:3], copy[REGISTERS_GH_TOTAL_LOW+:8]})) + uint14(m);
      source_o[SOURCE_TOTAL+:14]  <= total;
      source_o[SOURCE_LATE+:14]   <= total - (total >> 2);
      source_o[SOURCE_START+:12]  <= uint12({clocks(m, uint13({copy[REGISTERS_SAV_HIGH], copy[REGISTERS_SAV_LOW+:8]}))});
      source_o[SOURCE_VTOTAL+:12] <= uint12(copy[REGISTERS_GV_TOTAL+:11]) + 12'd1;
      input_o[INPUT_LAG+:13]     <= uint13(copy[REGISTERS_SH_TOTAL+:12]) + 13'd1;

      {enhance_o[ENHANCE_APR_HI+:8], enhance_o[ENHANCE_APR_LO+:8], enhance_o[ENHANCE_APR_INV], enhance_o[ENHANCE_APR_DLT+:7]} <= 24'd0;
      enhance_o[ENHANCE_BLUR]      <= copy[REGISTERS_INBLUR_E];
      enhance_o[ENHANCE_UF_CHK]    <= copy[REGISTERS_UF_CHK];
      enhance_o[ENHANCE_CORING+:7]    <= copy[REGISTERS_COR_EN] ? copy[REGISTERS_COR_TH+:7] : 7'd0;
      enhance_o[ENHANCE_APERTURE+:5]  <= copy[REGISTERS_IN_APR_DLT_HIGH+:5];
      enhance_o[ENHANCE_IN_APR_TH+:8] <= copy[REGISTERS_IN_APR_TH+:8];
    end
  end

  // ---- The file itself

  assign direct_o[DIRECT_SENSE] = file[REGISTERS_SENSE];
  assign direct_o[DIRECT_AUTOSENSE] = file[REGISTERS_AUTOSENSE];
  assign direct_o[DIRECT_PAR_WRITE] = 1'b0;
  assign direct_o[DIRECT_FSCI_ADJ_EN] = file[REGISTERS_FSCI_ADJ_EN];
  assign direct_o[DIRECT_FSCI+:32] = file[REGISTERS_FSCI+:32];
  assign down_o = {file[REGISTERS_PWRA], file[REGISTERS_PWRB], file[REGISTERS_PWRC], file[REGISTERS_PWRD]};

  // ---- The line's copy

  function automatic [88:0] taps(input [7:0] sum, input signed [8:0] a, b, c, d, e, f, g, h, centre);
    taps = {sum, a, b, c, d, e, f, g, h, centre};
  endfunction

  // The sum of a luma filter's 17 taps, and the taps from the outermost in. They have the bandwidths of datasheet
  // table 5, by the recipe in the arithmetic.
  function automatic [88:0] luma_filter(input [2:0] ybw);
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
  function automatic [10:0] colour_gain(input [2:0] filter, input [7:0] gain);
    colour_gain = uint11(((filter == CHROMA_10M5 ? 16'd131 * uint16(gain)
        : filter == CHROMA_13M ? 16'd138 * uint16(gain) : uint16(gain) << 7) + 16'd16) >> 5);
  endfunction

  // What a DAC shows, given what DACSEL has for it
  function automatic [2:0] shown(input [2:0] chosen, input off, input [1:0] enc_test,
                                       input progressive);
    begin
      shown = enc_test != 2'd0 ? uint3(enc_test) : chosen;
      if (off || progressive && shown != SHOW_COMPONENT) shown = SHOW_ZERO;
    end
  endfunction

  localparam [2:0] OWN = SHOW_COMPONENT, C = SHOW_C;
  localparam [2:0] Y = SHOW_Y, CVBS = SHOW_CVBS;

  always @(posedge clk_i) begin : line_side
    integer k;
    reg stopped, progressive, pal, rgb;
    reg [2:0] chroma;
    reg [7:0] luma_sum;
    reg [8:0] hp, burst_start, sync_step;
    reg [10:0] th_total, hstep;
    reg [11:0] vscale, chosen;
    reg [12:0] vstep;
    reg [14:0] burst_amp;
    reg [80:0] luma_taps;
    if (new_line_i) begin
      stopped = halt_i || file[REGISTERS_PWRPLL];
      progressive = file[REGISTERS_OUT_MODE+:2] >= PROGRESSIVE;
      th_total = {file[REGISTERS_TH_TOTAL_HIGH+:3], file[REGISTERS_TH_TOTAL_LOW+:8]};
      vscale = {file[REGISTERS_VSCALE_FAC_HIGH+:4], file[REGISTERS_VSCALE_FAC_LOW+:8]};
      vscale = vscale == 12'd0 ? 12'd1024 : vscale;
      vstep = uint13(vscale) << !file[REGISTERS_ITL_IN];
      raster_o[RASTER_VP+:9]          <= {file[REGISTERS_VP_HIGH], file[REGISTERS_VP_LOW+:8]};
      raster_o[RASTER_VSTEP+:13]       <= vstep;
      raster_o[RASTER_LINE_SEL]    <= file[REGISTERS_LINE_SEL];
      raster_o[RASTER_INTERLACED]  <= file[REGISTERS_ITL_IN];
      raster_o[RASTER_STOPPED]     <= stopped;
      raster_o[RASTER_HALF+:12]        <= th_total < 11'd256 ? 12'd256 : uint12(th_total) + 12'd1;
      progressive_o        <= progressive;
      single_o             <= file[REGISTERS_OUT_MODE+:2] == ONE_FIELD;

      {auto_o[AUTO_FSCI+:32], auto_o[AUTO_D+:6], auto_o[AUTO_P2+:5], auto_o[AUTO_N+:10]} <= {file[REGISTERS_FSCI+:32], file[REGISTERS_D+:6], file[REGISTERS_P2+:5], file[REGISTERS_N+:10]};
      auto_o[AUTO_BY_LINE] <= file[REGISTERS_M_S] || file[REGISTERS_FSCI_FINE_TUNE];
      auto_o[AUTO_ENABLE]  <= file[REGISTERS_FSCI_ADJ_EN];

      phase_o[PHASE_DOT_CRAWL] <= file[REGISTERS_DOT_CRAWL];
      phase_o[PHASE_SC_PHASE+:11]  <= {file[REGISTERS_SC_PHASE_HIGH+:3], file[REGISTERS_SC_PHASE_LOW+:8]};
      phase_o[PHASE_HUE_ADJ+:11]   <= file[REGISTERS_HUE_ADJ+:11];

      vertical_o[VERTICAL_SHARE+:5]     <= share(vstep[12:7]);
      vertical_o[VERTICAL_NEAREST]   <= testmode_i && file[REGISTERS_SCALER_NEAREST];
      vertical_o[VERTICAL_THRESHOLD+:8] <= file[REGISTERS_DFK_THD+:8];
      vertical_o[VERTICAL_DETECT+:2]    <= file[REGISTERS_DFKDT_LENGTH+:2];
      vertical_o[VERTICAL_FC+:2]        <= FLICKER_010;
      if (file[REGISTERS_FY+:2] == FLICKER_010 && file[REGISTERS_DFKDT_LENGTH+:2] != 2'd0) vertical_o[VERTICAL_FY+:2] <= FLICKER_121;
      else vertical_o[VERTICAL_FY+:2] <= file[REGISTERS_FY+:2];

      hp = {file[REGISTERS_HP_HIGH], file[REGISTERS_HP_LOW+:8]};
      hstep = {!file[REGISTERS_HSCALE_FAC_SIGN], file[REGISTERS_HSCALE_FAC_HIGH+:2], file[REGISTERS_HSCALE_FAC_LOW+:8]};  // 1024 + signed(HSCALE_FAC)
      horizontal_o[HORIZONTAL_WIDTH+:11] <= uint11({file[REGISTERS_TH_ACTIVE_HIGH+:2], file[REGISTERS_TH_ACTIVE_LOW+:8]}) + 11'd1;
      horizontal_o[HORIZONTAL_SHARE+:5] <= share(uint6(hstep[10:6]));
      horizontal_o[HORIZONTAL_HSTEP+:11] <= hstep;
      horizontal_o[HORIZONTAL_BARS]  <= file[REGISTERS_CB_ENABLE];
      horizontal_o[HORIZONTAL_RAMP]  <= testmode_i && file[REGISTERS_SCALER_RAMP];
      horizontal_o[HORIZONTAL_LEFT+:10]  <= hp < 9'd40 ? 10'd48 : uint10(hp) + 10'd8;

      {luma_sum, luma_taps} = file[REGISTERS_FIL_PASS] ? taps(128, 0, 0, 0, 0, 0, 0, 0, 0, 128) : luma_filter(file[REGISTERS_YBW+:3]);
      if (file[REGISTERS_FIL_PASS]) chroma = CHROMA_PASS;
      else if (file[REGISTERS_CBW+:3] < CHROMA_WIDE) chroma = file[REGISTERS_CBW+:3];
      else chroma = CHROMA_WIDE;
      filters_o[FILTERS_LUMA_TAPS+:81] <= luma_taps;
      chroma_filter_o <= chroma;
      {filters_o[FILTERS_Y_DELAY+:3], filters_o[FILTERS_U_DELAY+:3], filters_o[FILTERS_V_DELAY+:3]} <= {file[REGISTERS_Y_DELAY+:3], file[REGISTERS_U_DELAY+:3], file[REGISTERS_V_DELAY+:3]};

      pal = !file[REGISTERS_VOS] && !file[REGISTERS_LINE_SEL];
      burst_start = uint9(file[REGISTERS_TBURST_START+:8]) + 9'd2;
      sync_step = {file[REGISTERS_SYNC_STEP_HIGH], file[REGISTERS_SYNC_STEP_LOW+:8]};
      pulses_o[PULSES_BURST_STEP+:9] <= {file[REGISTERS_BURST_STEP_HIGH], file[REGISTERS_BURST_STEP_LOW+:8]};
      pulses_o[PULSES_SYNC_RATE+:9]  <= rate(sync_step, uint12((15'd41 * uint15(sync_step)) >> 3));
      pulses_o[PULSES_VIDEO_TO+:12]   <= file[REGISTERS_TVIDEO_END+:12];
      pulses_o[PULSES_VIDEO_FROM+:9] <= {file[REGISTERS_TVIDEO_START_HIGH], file[REGISTERS_TVIDEO_START_LOW+:8]};
      pulses_o[PULSES_BURST_TO+:10]   <= uint10({file[REGISTERS_TBURST_END_HIGH], file[REGISTERS_TBURST_END_LOW+:8]}) + 10'd2;
      pulses_o[PULSES_BURST_FROM+:9] <= burst_start > uint9(file[REGISTERS_THSYNC_WIDTH+:8]) ? burst_start : uint9(file[REGISTERS_THSYNC_WIDTH+:8]);
      pulses_o[PULSES_SYNC_WIDTH+:8] <= file[REGISTERS_THSYNC_WIDTH+:8];
      pulses_o[PULSES_PAL_NC]     <= pal && file[REGISTERS_PAL_NC];
      pulses_o[PULSES_PAL_N]      <= pal && file[REGISTERS_PAL_N] && !file[REGISTERS_PAL_NC];
      pulses_o[PULSES_NTSC]       <= file[REGISTERS_VOS];

      burst_amp = uint15({file[REGISTERS_BURST_AMP_HIGH], file[REGISTERS_BURST_AMP_LOW+:8]});
      levels_o[LEVELS_BURST+:15] <= file[REGISTERS_VOS] ? 15'd59 * burst_amp : 15'd42 * burst_amp;
      levels_o[LEVELS_BLACK+:9] <= {file[REGISTERS_BLACK+:8], 1'b0};
      levels_o[LEVELS_BLANK+:10] <= {file[REGISTERS_BLANK_HIGH], file[REGISTERS_BLANK_LOW+:8], 1'b0};

      gains_o[GAINS_KY+:10] <= {file[REGISTERS_Y_GAIN+:8], 2'd0};
      gains_o[GAINS_KU+:11] <= colour_gain(chroma, file[REGISTERS_CB_GAIN+:8]);
      gains_o[GAINS_KV+:11] <= colour_gain(chroma, file[REGISTERS_CR_GAIN+:8]);

      rgb = file[REGISTERS_DACSEL+:2] == CVBS_AND_RGB;
      components_o[COMPONENTS_GAINS+:30]  <= {file[REGISTERS_PRRAF+:8], 2'd0, file[REGISTERS_PYGAF+:8], 2'd0, file[REGISTERS_PBBAF+:8], 2'd0} >> rgb;
      components_o[COMPONENTS_SYNCS+:3]  <= {file[REGISTERS_SYNC_R_PR], file[REGISTERS_SYNC_G] || !rgb, file[REGISTERS_SYNC_B_PB]};
      components_o[COMPONENTS_MATCH+:8]  <= rgb ? luma_sum
          : chroma == CHROMA_10M5 ? 8'd140 : chroma == CHROMA_13M ? 8'd148 : 8'd137;
      components_o[COMPONENTS_RGB]    <= rgb;
      components_o[COMPONENTS_ENABLE] <= rgb || file[REGISTERS_DACSEL+:2] == CVBS_AND_YPBPR;

      {sync_pins_o[SYNC_PINS_CSO_HSO], sync_pins_o[SYNC_PINS_CSO_HSOP], sync_pins_o[SYNC_PINS_VSOP]} <= {file[REGISTERS_CSO_HSO], file[REGISTERS_CSO_HSOP], file[REGISTERS_VSOP]};
      cso_oe_o <= !file[REGISTERS_CSO_EN];

      chosen = file[REGISTERS_DACSEL+:2] == CVBS_AND_S_VIDEO ? {CVBS, C, Y, CVBS}
          : file[REGISTERS_DACSEL+:2] == TWO_S_VIDEOS ? {Y, C, Y, C} : {CVBS, OWN, OWN, OWN};
      for (k = 0; k < 4; k = k + 1) begin
        shows_o[3*k+:3] <= shown(chosen[3*k+:3], stopped || down_o[k], testmode_i ? file[REGISTERS_ENC_TEST+:2] : 2'd0, progressive);
      end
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
  function [2:0] uint3(input [2:0] operand); uint3 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
