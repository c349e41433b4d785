// The constants of each mode (datasheet, table 1; the recipes are in the arithmetic). Model: chips/ait1168/format.rs.
// Latency: one clock, so the outputs change together with the mode. They are registers, which keeps the table out of
// every timing path. They have no reset: they follow `wanted_i` while reset lasts, and that has one.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_modes.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_modes (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire        [ 2:0] wanted_i,
    input  wire               change_i,      // wanted_i is not the present mode
    // VGA
    output reg         [ 9:0] clocks_o,      // in a line
    output reg         [ 9:0] lines_o,
    output reg         [ 2:0] lead_o,        // lines from the start of a field to VGAVS
    output reg         [ 7:0] hpos0_o, vpos0_o,
    output reg         [ 4:0] reciprocal_o,  // 16384 / clocks_o
    // TV
    output reg  [98:0] /* times_t */ times_o,
    output reg         [ 8:0] rate_o, burst_rate_o,
    // Picture
    output reg  signed [ 9:0] column_o,
    output reg         [ 6:0] bars_at_o,
    output reg         [ 5:0] bars_step_o,
    output reg         [ 2:0] k1_o, k2_o
);
  // ---- From ait1168/ait1168_pkg.sv

  // A mode's TV line, in clocks from the start of a half line.
  // times_t: the lowest bit of each field
  localparam TIMES_HALF = 88;
  localparam TIMES_SYNC = 77;  // widths of the three pulses
  localparam TIMES_EQUALISING = 66;
  localparam TIMES_BROAD = 55;
  localparam TIMES_CSYNC_AT = 44;
  localparam TIMES_BURST_AT = 33;
  localparam TIMES_BURST_END = 22;
  localparam TIMES_OPEN_AT = 11;  // the picture
  localparam TIMES_CLOSE_AT = 0;

  // ---- This module's own

  // 16 bits for each mode. There is no mode 1.
  function automatic [127:0] row(input signed [15:0] m0, m2, m3, m4, m5, m6, m7);
    row = {m7, m6, m5, m4, m3, m2, m0, m0};
  endfunction

  localparam [127:0] N            = row( 800,  784,  880,  864,  944,  944, 1000);
  localparam [127:0] L            = row( 525,  600,  735,  625,  625,  625,  750);
  localparam [127:0] LEAD         = row(   4,    0,    0,    0,    6,    0,    0);
  localparam [127:0] HPOS0        = row('h84, 'h84, 'h3c, 'h84, 'h6c, 'h84, 'h6c);
  localparam [127:0] VPOS0        = row('h74, 'h74, 'h74, 'h74, 'h74, 'h74, 'hd4);
  localparam [127:0] RECIPROCAL   = row(  20,   21,   19,   19,   17,   17,   16);
  localparam [127:0] HALF         = row( 800,  896, 1232,  864,  944,  944, 1200);
  localparam [127:0] RATE         = row(  86,   77,   56,   45,   41,   41,   32);
  localparam [127:0] SYNC         = row( 118,  133,  182,  127,  139,  139,  176);
  localparam [127:0] EQUALISING   = row(  58,   65,   89,   63,   69,   69,   88);
  localparam [127:0] CSYNC_AT     = row(   6,    6,    8,    9,    9,    9,   11);
  localparam [127:0] BURST_RATE   = row(  40,   36,   26,   37,   34,   34,   27);
  localparam [127:0] BURST_AT     = row( 129,  145,  199,  149,  163,  163,  208);
  localparam [127:0] BURST_CLOCKS = row(  63,   71,   97,   61,   67,   67,   85);
  localparam [127:0] OPEN         = row( 230,  258,  356,  275,  301,  301,  383);
  localparam [127:0] PORCH        = row(  41,   45,   61,   45,   49,   49,   61);
  localparam [127:0] COLUMN       = row(  -8,   62,  220,   20,   18,   34,  132);
  localparam [127:0] BARS_AT      = row(  52,   60,   85,   67,   74,   74,   97);
  localparam [127:0] BARS_STEP    = row(  49,   44,   32,   47,   43,   43,   34);
  localparam [127:0] K1           = row(   0,    1,    5,    1,    1,    1,    4);
  localparam [127:0] K2           = row(   1,    1,    2,    1,    1,    1,    1);

  // No entry of these carries into its neighbour.
  localparam [127:0] BROAD = HALF - SYNC;
  localparam [127:0] BURST_END = BURST_AT + BURST_CLOCKS;
  localparam [127:0] CLOSE = HALF - PORCH;

  reg loaded_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) loaded_q <= 1'b0;
    else loaded_q <= 1'b1;
  end

  always @(posedge clk_i) begin
    if (change_i || !loaded_q) begin
      clocks_o           <= N[16*wanted_i+:10];
      lines_o            <= L[16*wanted_i+:10];
      lead_o             <= LEAD[16*wanted_i+:3];
      hpos0_o            <= HPOS0[16*wanted_i+:8];
      vpos0_o            <= VPOS0[16*wanted_i+:8];
      reciprocal_o       <= RECIPROCAL[16*wanted_i+:5];
      times_o[TIMES_HALF+:11]       <= HALF[16*wanted_i+:11];
      times_o[TIMES_SYNC+:11]       <= SYNC[16*wanted_i+:11];
      times_o[TIMES_EQUALISING+:11] <= EQUALISING[16*wanted_i+:11];
      times_o[TIMES_BROAD+:11]      <= BROAD[16*wanted_i+:11];
      times_o[TIMES_CSYNC_AT+:11]   <= CSYNC_AT[16*wanted_i+:11];
      times_o[TIMES_BURST_AT+:11]   <= BURST_AT[16*wanted_i+:11];
      times_o[TIMES_BURST_END+:11]  <= BURST_END[16*wanted_i+:11];
      times_o[TIMES_OPEN_AT+:11]    <= OPEN[16*wanted_i+:11];
      times_o[TIMES_CLOSE_AT+:11]   <= CLOSE[16*wanted_i+:11];
      rate_o             <= RATE[16*wanted_i+:9];
      burst_rate_o       <= BURST_RATE[16*wanted_i+:9];
      column_o           <= COLUMN[16*wanted_i+:10];
      bars_at_o          <= BARS_AT[16*wanted_i+:7];
      bars_step_o        <= BARS_STEP[16*wanted_i+:6];
      k1_o               <= K1[16*wanted_i+:3];
      k2_o               <= K2[16*wanted_i+:3];
    end
  end
endmodule

`default_nettype wire
