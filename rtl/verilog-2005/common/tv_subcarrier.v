// Subcarrier oscillator. Model: blocks/oscillator.rs.
// Latency: one clock. Every number is in turns, U0.WIDTH, and wraps by design.
// This is Verilog-2005, which tvcosim derives from common/tv_subcarrier.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_subcarrier #(
    parameter integer WIDTH = 32
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             load_i,       // take value_i, and discard this clock's increment and nudge
    input  wire [WIDTH-1:0] value_i,
    input  wire [WIDTH-1:0] increment_i,
    input  wire [WIDTH-1:0] nudge_i,      // a correction to add as well
    output wire [WIDTH-1:0] phase_o
);
  reg [WIDTH-1:0] phase_q;

  assign phase_o = phase_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) phase_q <= 0;
    else if (load_i) phase_q <= value_i;
    else phase_q <= phase_q + increment_i + nudge_i;
  end
endmodule

`default_nettype wire
