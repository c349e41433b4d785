// When the subcarrier restarts, its step, and the modulator's angle (docs/arithmetic/vt162x.md, "Subcarrier" and
// "Encoder").
// Latency: `angle_o` is that of t = h - 16.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_phase.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_phase (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire [11:0]        h_i,
    input  wire               end_i,
    input  wire [ 9:0]        next_line_i,
    input  wire [ 1:0]        next_frame_i,
    // From the register file itself
    input  wire               adjust_i,
    input  wire [31:0]        fsci_i,
    input  wire [31:0]        auto_i,
    // Settings
    input  wire [22:0] /* phase_t */ settings_i,
    input  wire               ntsc_i,
    input  wire               single_i,
    input  wire [11:0]        open_i,        // where the picture starts
    // The oscillator
    output wire               load_o,
    output reg  [31:0]        step_o,
    input  wire [31:0]        phase_i,
    output reg  [10:0]        angle_o        // turns, U0.11
);
  // ---- From vt162x/vt162x_pkg.sv

  // phase_t: the lowest bit of each field
  localparam PHASE_DOT_CRAWL = 22;
  localparam PHASE_SC_PHASE = 11;
  localparam PHASE_HUE_ADJ = 0;

  // ---- This module's own

  reg [31:0] offset_q;  // SC_PHASE, less the turns by which the oscillator is ahead of the angle

  assign load_o = end_i && (settings_i[PHASE_DOT_CRAWL] ? next_line_i == 10'd1
      : ntsc_i ? next_line_i[0] != (next_frame_i[0] && !single_i) : next_line_i == 10'd1 && next_frame_i == 2'd0);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) step_o <= 32'd0;
    else if (end_i) step_o <= adjust_i ? auto_i : fsci_i;
  end

  always @(posedge clk_i) begin
    angle_o  <= uint11((phase_i + offset_q) >> 21) + (h_i >= open_i + 12'd7 ? settings_i[PHASE_HUE_ADJ+:11] : 11'd0);
    offset_q <= {settings_i[PHASE_SC_PHASE+:11], 21'd0} + step_o - (step_o << 4);
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
endmodule

`default_nettype wire
