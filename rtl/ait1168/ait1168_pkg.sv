// What several of the AIT1168's blocks share (docs/arithmetic/ait1168.md). Model: chips/ait1168/format.rs.
`default_nettype none

package ait1168_pkg;
  // The flicker filter. The FIL pin steps through these.
  typedef enum logic [1:0] {
    FILTER_3_LINE,
    FILTER_2_LINE,
    FILTER_NONE,
    FILTER_BARS     // none, and from the pin also colour bars
  } filter_e;

  // Register fields that take the place of a pin or of a default, once their register has been written.
  typedef struct packed {
    logic        pwrdn;
    logic        blank;
    logic        phase;
    logic        eia;     // from 08 or 0D, whichever was written last
    logic [ 1:0] filter;  // a filter_e
    logic [ 9:0] pll_f;
    logic [23:0] t;
  } overrides_t;

  // A mode's TV line, in clocks from the start of a half line.
  typedef struct packed {
    logic [10:0] half;
    logic [10:0] sync;        // widths of the three pulses
    logic [10:0] equalising;
    logic [10:0] broad;
    logic [10:0] csync_at;
    logic [10:0] burst_at;
    logic [10:0] burst_end;
    logic [10:0] open_at;     // the picture
    logic [10:0] close_at;
  } times_t;
endpackage

// Icarus 11 finds a package's type only if it has been imported.
`ifdef __ICARUS__
import ait1168_pkg::overrides_t;
import ait1168_pkg::times_t;
`endif

`default_nettype wire
