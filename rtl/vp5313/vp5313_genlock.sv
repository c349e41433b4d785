// Compares REFSQ with the oscillator over each line, and corrects its phase and frequency at the end of it (datasheet,
// "Genlock using REFSQ input"). Model: chips/vp5313/genlock.rs.
// Latency: a line.
`default_nettype none

module vp5313_genlock (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               ntsc_i, nc_i, genlken_i, gendith_i, fsc4sel_i,
    input  wire logic               end_i,
    input  wire logic               refsq_i,
    input  wire logic               scsync_rose_i,
    input  wire logic        [10:0] phase_i,       // turns, U0.11
    input  wire logic        [ 3:0] noise_i,
    input  wire logic               nolock_read_i,
    output      logic signed [11:0] trim_o,        // 2^-26 turns per clock
    output      logic        [25:0] correction_o,  // turns, U0.26, to add when the line ends
    output      logic               nolock_o
);
  localparam logic [10:0] MISS_LIMIT = 11'd192;  // Chosen: a ninth of a line, which is 20 degrees out

  // The phase that REFSQ should have, and the triangle that weighs its samples.
  logic [10:0] lead, probe_d, probe_q;
  logic [7:0] angle;
  logic signed [7:0] weight;

  assign lead = ntsc_i ? 11'd783 : nc_i ? 11'd984 : 11'd1318;
  assign probe_d = phase_i + lead + (gendith_i ? 11'(noise_i[1:0]) - 11'(noise_i[3:2]) : 11'd0);
  assign angle = fsc4sel_i ? probe_q[8:1] : probe_q[10:3];
  // The slope is 127 - 2 (angle mod 128), negated in the second half turn and again when REFSQ is low.
  assign weight = {angle[6:0] ^ 7'h40 ^ {7{angle[7] != refsq_i}}, 1'b1};

  function automatic logic [11:0] trimmed(input logic signed [11:0] trim, input logic signed [19:0] by);
    logic signed [13:0] moved;
    moved = 14'(32'(trim) + ((32'(by) + 128) >> 8));
    trimmed = moved > 14'sd2047 ? 12'h7ff : moved < -14'sd2048 ? 12'h800 : 12'(moved);
  endfunction

  logic signed [19:0] sum_q, error;
  logic signed [11:0] trim_q;
  logic [10:0] misses_q;
  logic [1:0] quadrant_d, quadrant_q;
  logic nolock_q;

  assign error = fsc4sel_i ? sum_q >>> 2 : sum_q;
  assign quadrant_d = 2'((probe_q + 11'd96) >> 9);

  assign trim_o = trim_q;
  assign correction_o = (26'(error) << 5) - $signed({quadrant_q, 24'b0});
  assign nolock_o = nolock_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      probe_q    <= '0;
      sum_q      <= '0;
      misses_q   <= '0;
      quadrant_q <= '0;
      trim_q     <= '0;
      nolock_q   <= 1'b0;
    end else begin
      if (nolock_read_i) nolock_q <= 1'b0;
      if (!genlken_i || end_i) begin
        sum_q      <= '0;
        misses_q   <= '0;
        quadrant_q <= '0;
      end else begin
        sum_q    <= sum_q + 20'(weight);
        misses_q <= misses_q + 11'(refsq_i == angle[7]);
        if (fsc4sel_i && scsync_rose_i) quadrant_q <= quadrant_d;
      end

      if (!genlken_i) begin
        probe_q <= '0;
        trim_q  <= '0;
      end else begin
        probe_q <= probe_d;
        if (end_i) begin
          trim_q <= trimmed(trim_q, error);
          if (misses_q >= MISS_LIMIT || quadrant_q != '0) nolock_q <= 1'b1;
        end
      end
    end
  end
endmodule

`default_nettype wire
