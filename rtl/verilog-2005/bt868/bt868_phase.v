// Restarts the subcarrier with each colour sequence, and adds PHASE_OFF (datasheet 1.3.27).
// Model: chips/bt868/video.rs.
// Latency: one clock from `phase_i` to `angle_o`.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_phase.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_phase (
    input  wire        clk_i,
    input  wire        dis_screset_i,
    input  wire [ 7:0] phase_off_i,
    input  wire [1:0] /* cue_e */ lock_i,
    input  wire [11:0] h_i,
    input  wire        first_line_i,
    input  wire [ 1:0] frame_i,       // of the colour sequence
    output wire        load_o,
    input  wire [10:0] phase_i,       // turns, U0.11
    output wire [10:0] angle_o
);
  // ---- From bt868/bt868_pkg.sv

  // What the raster is to do 96 clocks into the input line.
  // cue_e: its values
  localparam [1:0] CUE_NONE = 2'd0;
  localparam [1:0] CUE_RESET = 2'd1;  // start the colour sequence
  localparam [1:0] CUE_FRAME = 2'd2;  // start the field that the input has started
  localparam [1:0] CUE_LATE = 2'd3;  // the same, for the second field of an interlaced input

  // ---- This module's own

  reg [10:0] angle_q;
  wire origin;
  reg rephase_q;

  // The phase that is loaded here reaches the DAC pins with the middle of the sync edge.
  assign origin = first_line_i && h_i == 12'd13;
  assign load_o = origin && (rephase_q || (!dis_screset_i && frame_i == 2'd0));
  assign angle_o = angle_q;

  // The first origin after a reset loads the oscillator whatever this holds.
  always @(posedge clk_i) rephase_q <= lock_i == CUE_RESET || (rephase_q && !origin);

  always @(posedge clk_i) angle_q <= phase_i + {phase_off_i, 3'b000};
endmodule

`default_nettype wire
