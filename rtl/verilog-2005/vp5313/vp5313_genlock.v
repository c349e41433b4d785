// Compares REFSQ with the oscillator over each line, and corrects its phase and frequency at the end of it (datasheet,
// "Genlock using REFSQ input"). Model: chips/vp5313/genlock.rs.
// Latency: a line.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_genlock.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_genlock (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               ntsc_i, nc_i, genlken_i, gendith_i, fsc4sel_i,
    input  wire               end_i,
    input  wire               refsq_i,
    input  wire               scsync_rose_i,
    input  wire        [10:0] phase_i,       // turns, U0.11
    input  wire        [ 3:0] noise_i,
    input  wire               nolock_read_i,
    output wire signed [11:0] trim_o,        // 2^-26 turns per clock
    output wire        [25:0] correction_o,  // turns, U0.26, to add when the line ends
    output wire               nolock_o
);
  localparam [10:0] MISS_LIMIT = 11'd192;  // Chosen: a ninth of a line, which is 20 degrees out

  // The phase that REFSQ should have, and the triangle that weighs its samples.
  wire [10:0] lead, probe_d;
  reg [10:0] probe_q;
  wire [7:0] angle;
  wire signed [7:0] weight;

  assign lead = ntsc_i ? 11'd783 : nc_i ? 11'd984 : 11'd1318;
  assign probe_d = phase_i + lead + (gendith_i ? uint11(noise_i[1:0]) - uint11(noise_i[3:2]) : 11'd0);
  assign angle = fsc4sel_i ? probe_q[8:1] : probe_q[10:3];
  // The slope is 127 - 2 (angle mod 128), negated in the second half turn and again when REFSQ is low.
  assign weight = {angle[6:0] ^ 7'h40 ^ {7{angle[7] != refsq_i}}, 1'b1};

  function automatic [11:0] trimmed(input signed [11:0] trim, input signed [19:0] by);
    reg signed [13:0] moved;
    begin
      moved = int14(int32(trim) + ((int32(by) + 128) >> 8));
      trimmed = moved > 14'sd2047 ? 12'h7ff : moved < -14'sd2048 ? 12'h800 : int12(moved);
    end
  endfunction

  reg signed [19:0] sum_q;
  wire signed [19:0] error;
  reg signed [11:0] trim_q;
  reg [10:0] misses_q;
  wire [1:0] quadrant_d;
  reg [1:0] quadrant_q;
  reg nolock_q;

  assign error = fsc4sel_i ? sum_q >>> 2 : sum_q;
  assign quadrant_d = uint2((probe_q + 11'd96) >> 9);

  assign trim_o = trim_q;
  assign correction_o = (int26(error) << 5) - $signed({quadrant_q, 24'b0});
  assign nolock_o = nolock_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      probe_q    <= 11'd0;
      sum_q      <= 20'd0;
      misses_q   <= 11'd0;
      quadrant_q <= 2'd0;
      trim_q     <= 12'd0;
      nolock_q   <= 1'b0;
    end else begin
      if (nolock_read_i) nolock_q <= 1'b0;
      if (!genlken_i || end_i) begin
        sum_q      <= 20'd0;
        misses_q   <= 11'd0;
        quadrant_q <= 2'd0;
      end else begin
        sum_q    <= sum_q + int20(weight);
        misses_q <= misses_q + uint11(refsq_i == angle[7]);
        if (fsc4sel_i && scsync_rose_i) quadrant_q <= quadrant_d;
      end

      if (!genlken_i) begin
        probe_q <= 11'd0;
        trim_q  <= 12'd0;
      end else begin
        probe_q <= probe_d;
        if (end_i) begin
          trim_q <= trimmed(trim_q, error);
          if (misses_q >= MISS_LIMIT || quadrant_q != 2'd0) nolock_q <= 1'b1;
        end
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function signed [19:0] int20(input signed [19:0] operand); int20 = operand; endfunction
  function signed [25:0] int26(input signed [25:0] operand); int26 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
endmodule

`default_nettype wire
