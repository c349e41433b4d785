// The codes, settings and arithmetic that the blocks of the VT1622 and VT1621 share. A member with no comment is the
// setting or the register field of that name in docs/arithmetic/vt162x.md.
`default_nettype none

package vt162x_pkg;
  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam int REGISTERS = 'h68;
  localparam int FILE = 8 * REGISTERS;

  // ---- Codes

  // IDF (VT1622 datasheet, table 4), named by the pixel and the pins that carry it. From 10 up, no pixel is taken.
  typedef enum logic [3:0] {
    RGB565_ON_16       = 4'd0,
    YCBCR_ON_16        = 4'd1,
    RGB888_ON_16       = 4'd2,
    RGB555_ON_16       = 4'd3,
    RGB888_ON_12       = 4'd4,
    RGB888_MIXED_ON_12 = 4'd5,
    RGB888_ON_8        = 4'd6,
    RGB565_ON_8        = 4'd7,
    RGB555_ON_8        = 4'd8,
    YCBCR_ON_8         = 4'd9,
    NO_FORMAT          = 4'd15
  } format_e;

  // FY and FC, by the weights of three rows. 3 acts as 2 does.
  typedef enum logic [1:0] {
    FLICKER_010 = 2'd0,
    FLICKER_111 = 2'd1,
    FLICKER_121 = 2'd2
  } flicker_e;

  // The VT1622's chroma filters: 0.6 MHz at three pixel rates, the whole band, and none.
  typedef enum logic [2:0] {
    CHROMA_10M5 = 3'd0,
    CHROMA_13M  = 3'd1,
    CHROMA_16M5 = 3'd2,
    CHROMA_WIDE = 3'd3,
    CHROMA_PASS = 3'd4
  } chroma_e;

  // What a DAC shows. The low bits of C, Y and CVBS are ENC_TEST's, and those of the last three are Y_DAC's.
  typedef enum logic [2:0] {
    SHOW_COMPONENT = 3'd0,  // its own one of R, G, B or Pr, Y, Pb
    SHOW_C         = 3'd1,
    SHOW_Y         = 3'd2,
    SHOW_CVBS      = 3'd3,
    SHOW_ZERO      = 3'd5,
    SHOW_RISING    = 3'd6,
    SHOW_FALLING   = 3'd7
  } show_e;

  // ---- Settings that come straight from the register file (TV clock)

  typedef struct packed {
    logic        sense;
    logic        autosense;
    logic        par_write;
    logic        fsci_adj_en;
    logic [31:0] fsci;
  } direct_t;

  // ---- Settings from the input's copy (XCLK). The first comes straight from it, and the others a clock later.

  typedef struct packed {
    logic       hsp;
    logic       vsp;
    logic       embedded;  // the timing is in codes among the pixels
    logic       wide;      // a YCbCr pixel is one word, not two bytes
    logic [1:0] m;         // clocks in a pixel
  } capture_t;

  typedef struct packed {
    logic        mcp;
    logic        dsen;
    logic        fsp;
    logic        hsyo;
    logic        vsyo;
    logic        hsp;
    logic        vsp;
    logic        embedded;
    logic        interlaced;
    logic        y_shift;
    logic        c_shift;
    logic [ 3:0] format;   // a format_e
    logic [ 1:0] m;
    logic [10:0] pixels;
    logic [12:0] lag;
  } input_t;

  // The source's raster
  typedef struct packed {
    logic [11:0] vtotal;
    logic [11:0] start;   // clocks from HSYNC to the first pixel that is taken
    logic [13:0] total;   // clocks in a line
    logic [13:0] late;    // and in three quarters of it
  } source_t;

  typedef struct packed {
    logic [7:0] apr_hi;
    logic [7:0] apr_lo;
    logic       apr_inv;
    logic [6:0] apr_dlt;
    logic       blur;
    logic       uf_chk;
    logic [6:0] coring;     // COR_TH, or 0 without COR_EN
    logic [4:0] aperture;   // IN_APR_DLT >> 3
    logic [7:0] in_apr_th;
  } enhance_t;

  // ---- The line's copy (TV clock), which is kept as these settings

  typedef struct packed {
    logic [ 8:0] vp;
    logic [12:0] vstep;  // 2048ths of an input line
    logic        line_sel;
    logic        interlaced;
    logic        stopped;
    logic [11:0] half;   // 256 or more
  } raster_t;

  typedef struct packed {
    logic [31:0] fsci;
    logic [ 5:0] d;
    logic [ 4:0] p2;
    logic [ 9:0] n;
    logic        by_line;  // take the TV clock from the line's length, not from the PLL's dividers
    logic        enable;
  } auto_t;

  typedef struct packed {
    logic        dot_crawl;
    logic [10:0] sc_phase;
    logic [10:0] hue_adj;
  } phase_t;

  typedef struct packed {
    logic [4:0] share;
    logic       nearest;    // a test: do not average
    logic [7:0] threshold;
    logic [1:0] detect;
    logic [1:0] fc;         // a flicker_e
    logic [1:0] fy;         // likewise: the arithmetic's `kind`
  } vertical_t;

  typedef struct packed {
    logic [10:0] width;
    logic [ 4:0] share;
    logic [10:0] hstep;  // 1024ths of a column
    logic        bars;
    logic        ramp;
    logic [ 9:0] left;   // 48 or more
  } horizontal_t;

  typedef struct packed {
    logic [ 2:0] y_delay;
    logic [ 2:0] u_delay;
    logic [ 2:0] v_delay;
    logic [80:0] luma_taps;  // nine of s9, from -128 to 128; the centre's is lowest
  } filters_t;

  typedef struct packed {
    logic [ 8:0] burst_step;
    logic [ 8:0] sync_rate;
    logic [11:0] video_to;
    logic [ 8:0] video_from;
    logic [ 9:0] burst_to;
    logic [ 8:0] burst_from;
    logic [ 7:0] sync_width;
    logic        pal_nc;
    logic        pal_n;
    logic        ntsc;
  } pulses_t;

  typedef struct packed {
    logic [14:0] burst;  // 32nds of a DAC code
    logic [ 8:0] black;  // DAC codes
    logic [ 9:0] blank;
  } levels_t;

  // In 128ths of a DAC code for each input step
  typedef struct packed {
    logic [ 9:0] ky;
    logic [10:0] ku;
    logic [10:0] kv;
  } gains_t;

  typedef struct packed {
    logic [29:0] gains;   // k1, k2, k3
    logic [ 2:0] syncs;   // sync1, sync2, sync3
    logic [ 7:0] match;   // chroma's gain, in 128ths
    logic        rgb;
    logic        enable;
  } components_t;

  typedef struct packed {
    logic cso_hso;   // composite sync, not horizontal
    logic cso_hsop;  // the pins' active levels
    logic vsop;
  } sync_pins_t;

  // ---- Data

  // A column on its way through the scalers, in quarters of an input step. It keeps the offsets of the stored bytes.
  typedef struct packed {
    logic [9:0] y;
    logic [9:0] cb;
    logic [9:0] cr;
  } column_t;

  localparam logic [9:0] LUMA_BLACK = 10'd64;
  localparam logic [9:0] CHROMA_BLACK = 10'd512;

  // ---- Arithmetic. Icarus 11 cannot cast the result of a call unless it stands in braces.

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic logic [21:0] by_adders(input logic [21:0] x, input logic [7:0] k);
    int i;
    by_adders = '0;
    for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
  endfunction

  // The clocks of XCLK in a number of pixels, where a pixel has 1, 2 or 3.
  function automatic logic [13:0] clocks(input logic [1:0] m, input logic [12:0] pixels);
    clocks = (m[1] ? {pixels, 1'b0} : 14'd0) + (m[0] ? 14'(pixels) : 14'd0);
  endfunction

  // An edge's rate. A step of 0 is an edge in one clock.
  function automatic logic [8:0] rate(input logic [8:0] step, input logic [11:0] wanted);
    rate = wanted[8:0] | {9{step == '0 || wanted[11:9] != '0}};
  endfunction

  // 1 / step in sixteenths, for a step in sixteenths of a sample: round(512 / (2 step + 1)), kept from 8 to 16.
  function automatic logic [4:0] share(input logic [5:0] step);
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

  // The weights of the samples before and after the nearest one, in 32nds, for a share g and a place f in that sample.
  function automatic logic [9:0] weights(input logic [4:0] g, input logic [4:0] f);
    logic [21:0] product;
    logic [5:0] u, earlier, later;
    product = by_adders(22'(f), 8'(g));
    u = 6'((product + 22'd8) >> 4);
    earlier = 6'd16 - u;
    later = 6'd16 + u - {g, 1'b0};
    weights = {earlier[5] ? 5'd0 : earlier[4:0], later[5] ? 5'd0 : later[4:0]};
  endfunction

  // A filter's sum starts from this: the rounding, and half its range, so that it is never negative.
  localparam logic [22:0] FILTER_START = 23'h400020;

  // The filter's result from that sum's top bits. It keeps within 3968 of 0, so that an interpolator may overshoot.
  function automatic logic [12:0] filtered(input logic [16:0] sum);
    filtered = sum < 17'h10000 - 17'd3968 ? -13'd3968 : sum < 17'h10000 + 17'd3968 ? sum[12:0] : 13'd3968;
  endfunction
endpackage

// Icarus 11 finds a package's types only if they are imported.
`ifdef __ICARUS__
import vt162x_pkg::column_t, vt162x_pkg::direct_t, vt162x_pkg::capture_t, vt162x_pkg::input_t;
import vt162x_pkg::source_t, vt162x_pkg::enhance_t, vt162x_pkg::raster_t, vt162x_pkg::auto_t, vt162x_pkg::phase_t;
import vt162x_pkg::vertical_t, vt162x_pkg::horizontal_t, vt162x_pkg::filters_t, vt162x_pkg::pulses_t;
import vt162x_pkg::levels_t, vt162x_pkg::gains_t, vt162x_pkg::components_t, vt162x_pkg::sync_pins_t;
`endif

`default_nettype wire
