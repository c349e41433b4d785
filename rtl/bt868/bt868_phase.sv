// Restarts the subcarrier with each colour sequence, and adds PHASE_OFF (datasheet 1.3.27).
// Model: chips/bt868/video.rs.
// Latency: one clock from `phase_i` to `angle_o`.
`default_nettype none

module bt868_phase (
    input  wire logic        clk_i,
    input  wire logic        dis_screset_i,
    input  wire logic [ 7:0] phase_off_i,
    input  wire bt868_pkg::cue_e lock_i,
    input  wire logic [11:0] h_i,
    input  wire logic        first_line_i,
    input  wire logic [ 1:0] frame_i,       // of the colour sequence
    output      logic        load_o,
    input  wire logic [10:0] phase_i,       // turns, U0.11
    output      logic [10:0] angle_o
);
  logic [10:0] angle_q;
  logic origin, rephase_q;

  // The phase that is loaded here reaches the DAC pins with the middle of the sync edge.
  assign origin = first_line_i && h_i == 12'd13;
  assign load_o = origin && (rephase_q || (!dis_screset_i && frame_i == 2'd0));
  assign angle_o = angle_q;

  // The first origin after a reset loads the oscillator whatever this holds.
  always_ff @(posedge clk_i) rephase_q <= lock_i == bt868_pkg::CUE_RESET || (rephase_q && !origin);

  always_ff @(posedge clk_i) angle_q <= phase_i + {phase_off_i, 3'b000};
endmodule

`default_nettype wire
