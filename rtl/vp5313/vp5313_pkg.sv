// The VP5313's registers and raster, for the blocks that share them (docs/arithmetic/vp5313.md).
// Model: chips/vp5313/format.rs.
`default_nettype none

package vp5313_pkg;
  // MODE's field SYNCM: where the timing comes from. Chosen: the reserved code acts as 0.
  typedef enum logic [1:0] {
    SYNC_CODES,
    SYNC_SLAVE,
    SYNC_MASTER
  } sync_e;

  // Registers, with their fields by the datasheet's names. GCR's bit 4, NOLOCK, is not stored here.
  typedef struct packed {
    logic fsc4sel;
    logic gendith;
    logic genlken;
    logic paliden;
    logic ycdelay;
    logic clmpdis;
    logic cvbsclmp;
  } gcr_t;

  typedef struct packed {
    logic dithen;
    logic chrmclip;
    logic chrbw;
    logic syncdis;
    logic burdis;
    logic lumdis;
    logic chrdis;
    logic peden;
  } vocr_t;

  // SLAVE1 and SLAVE2
  typedef struct packed {
    logic       ncorstd;
    logic       vbitdis;
    logic       vsmode;
    logic       f_swap;
    logic [1:0] sl_hs;
    logic [9:0] hcnt;
  } follow_t;

  // TTXCTL, TTXLE and TTXLO
  typedef struct packed {
    logic        enable;
    logic [17:0] even;  // lines 318 to 335, the first lowest
    logic [16:0] odd;   // lines 6 to 22
  } teletext_t;

  // Clocks in a line (datasheet, table 2), and from 0H to the first Cb (BT.656).
  localparam logic [10:0] LINE_NTSC = 11'd1716, LINE_PAL = 11'd1728;
  localparam logic [10:0] FIRST_CB_NTSC = 11'd244, FIRST_CB_PAL = 11'd264;
endpackage

// Icarus 11 finds a package's type only if it has been imported.
`ifdef __ICARUS__
import vp5313_pkg::gcr_t;
import vp5313_pkg::vocr_t;
import vp5313_pkg::follow_t;
import vp5313_pkg::teletext_t;
`endif

`default_nettype wire
