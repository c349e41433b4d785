// Steers the subcarrier oscillator and adds the SC/H offset (datasheet, "NCO adjustment", NCORSTD and SCHPHM-L).
// Model: chips/vp5313/subcarrier.rs.
// Latency: one clock from `phase_i` to `angle_o`; none to the oscillator's controls, which are in turns, U0.26.
`default_nettype none

module vp5313_phase (
    input  wire logic               clk_i,
    input  wire logic               ntsc_i, nc_i, genlken_i, ncorstd_i,
    input  wire logic        [23:0] fr_i,
    input  wire logic        [ 7:0] sc_i,
    input  wire logic        [ 8:0] sch_i,
    // The raster
    input  wire logic               end_i,
    input  wire logic        [ 9:0] next_line_i,
    input  wire logic        [ 1:0] next_frame_i,
    // From genlock
    input  wire logic signed [11:0] trim_i,
    input  wire logic        [25:0] correction_i,
    // The oscillator
    output      logic               load_o,
    output      logic        [25:0] value_o,
    output      logic        [25:0] increment_o,
    output      logic        [25:0] nudge_o,
    input  wire logic        [10:0] phase_i,  // turns, U0.11
    output      logic        [10:0] angle_o
);
  // The colour sequence is two frames on NTSC, where each line also starts half a turn on, and four on PAL.
  logic sequence_starts;

  assign sequence_starts = next_line_i == 10'd1 && !next_frame_i[0] && (ntsc_i || !next_frame_i[1]);
  assign value_o = {ntsc_i && next_line_i[0] == next_frame_i[0], 25'b0};
  assign increment_o = 26'(fr_i) + (genlken_i ? $unsigned(26'(trim_i)) : 26'd0);
  assign nudge_o = !end_i ? '0 : genlken_i ? correction_i : ntsc_i ? '0 : 26'({sc_i, 1'b0});

  always_comb begin
    load_o = 1'b0;
    if (end_i) load_o = !genlken_i && (sequence_starts || (ntsc_i && !ncorstd_i));
  end

  // The offset puts phase 0 at the middle of the sync edge, as the DACs give it.
  logic [10:0] offset, angle_d, angle_q;

  assign offset = ntsc_i ? 11'd365 : nc_i ? 11'd566 : 11'd1288;
  assign angle_d = phase_i + offset + {sch_i, 2'b00};
  assign angle_o = angle_q;

  always_ff @(posedge clk_i) angle_q <= angle_d;
endmodule

`default_nettype wire
