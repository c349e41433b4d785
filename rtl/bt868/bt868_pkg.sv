// What several of the Bt868's blocks share (docs/arithmetic/bt868.md). Model: chips/bt868/settings.rs.
`default_nettype none

package bt868_pkg;
  // What the raster is to do 96 clocks into the input line.
  typedef enum logic [1:0] {
    CUE_NONE,
    CUE_RESET,  // start the colour sequence
    CUE_FRAME,  // start the field that the input has started
    CUE_LATE    // the same, for the second field of an interlaced input
  } cue_e;

  // IN_MODE. Bit 2 means YCbCr, and all but the two with 24 pins are multiplexed.
  typedef enum logic [2:0] {
    IN_RGB24_MUX,
    IN_RGB16_MUX,
    IN_RGB15_MUX,
    IN_RGB24,
    IN_YCC24_MUX,
    IN_YCC16_MUX,
    IN_RESERVED,  // acts as IN_YCC16_MUX
    IN_YCC24
  } in_mode_e;

  // OUT_MODE. Bit 1 means three components.
  typedef enum logic [1:0] {
    OUT_NORMAL,
    OUT_DELAYED,  // composite has the delayed luma
    OUT_YUV,
    OUT_VGA
  } out_mode_e;

  // ---- Register fields, by their names in the datasheet

  // The input's line, which its counters and its timing pins share.
  typedef struct packed {
    logic       div2;
    logic       hsynci;
    logic       vsynci;
    logic [8:0] h_blanki;
    logic [9:0] v_linesi;
    logic [9:0] h_active;
  } line_t;

  // The rest of the input's timing.
  typedef struct packed {
    logic        en_blanko;
    logic        en_dot;
    logic        vblankdly;
    logic [ 9:0] v_activei;
    logic [10:0] h_clki;
    logic [ 7:0] v_blanki;
    logic [ 7:0] h_fract;
  } input_t;

  // The sync pulses that go out.
  typedef struct packed {
    logic        fieldi;
    logic [ 2:0] vsynwidth;
    logic [ 5:0] hsynwidth;
    logic [10:0] vsynoffset;  // two's complement
    logic [ 9:0] hsynoffset;  // two's complement
  } pulses_t;

  // The TV raster.
  typedef struct packed {
    logic        vsync_dur;
    logic        ni_out;
    logic [ 1:0] eccf;          // ECCF2, ECCF1
    logic [11:0] h_clko;
    logic [ 7:0] hburst_end;
    logic [ 7:0] hburst_begin;
    logic [ 7:0] hsync_width;
  } raster_t;

  // The TV lines that show the picture.
  typedef struct packed {
    logic       lines_625;
    logic [8:0] v_activeo;
    logic [7:0] v_blanko;
  } window_t;

  // Luma's or chroma's part of registers C8 to CC.
  typedef struct packed {
    logic [2:0] select;     // F_SELY or F_SELC
    logic       dis_gmush;
    logic       dis_gmsh;
    logic [2:0] coring;
    logic [2:0] attenuate;
  } flicker_t;

  // Registers AC down to A4.
  typedef struct packed {
    logic [7:0] my;
    logic [7:0] mcb;
    logic [7:0] mcr;
    logic [7:0] bst_amp;
    logic [7:0] sync_amp;
  } levels_t;

  // What each DAC shows.
  typedef struct packed {
    logic       dacoff;
    logic       eclip;
    logic [2:0] dacdis;    // C, B, A
    logic [5:0] out_mux;   // C, B, A
    logic [1:0] out_mode;  // an out_mode_e
    logic [1:0] lumadly;
  } dacs_t;

  // Whether a TV line, counted from 0 at its field's vertical sync, is in the output window (datasheet 1.3.21).
  function automatic logic shown(input logic [9:0] row, input logic [7:0] v_blanko, input logic [8:0] v_activeo,
                                 input logic lines_625);
    shown = 11'(row) + 11'd1 - 11'(v_blanko) < 11'(v_activeo) && row >= 10'd3 && row < (lines_625 ? 10'd310 : 10'd260);
  endfunction
endpackage

// Icarus 11 finds a package's type only if it has been imported.
`ifdef __ICARUS__
import bt868_pkg::cue_e;
import bt868_pkg::line_t;
import bt868_pkg::input_t;
import bt868_pkg::pulses_t;
import bt868_pkg::raster_t;
import bt868_pkg::window_t;
import bt868_pkg::flicker_t;
import bt868_pkg::levels_t;
import bt868_pkg::dacs_t;
`endif

`default_nettype wire
