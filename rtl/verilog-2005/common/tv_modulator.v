// Quadrature modulator: u sin(angle) + v cos(angle). Model: blocks/modulator.rs.
// Latency: two clocks from u and v, four from the angle. Keep u and v at zero for three clocks after reset.
// This is Verilog-2005, which tvcosim derives from common/tv_modulator.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_modulator #(
    parameter integer WIDTH = 14
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,
    input  wire        [     10:0] angle_i,  // turns, U0.11
    input  wire signed [WIDTH-1:0] u_i,      // sixteenths of a DAC code
    input  wire signed [WIDTH-1:0] v_i,
    output wire signed [  WIDTH:0] chroma_o,
    output wire signed [      9:0] sin_o     // the bare subcarrier, S0.9
);
  wire signed [9:0] sin_q, cos_q;

  tv_sine u_sin (.clk_i(clk_i), .angle_i(angle_i), .sine_o(sin_q));
  tv_sine u_cos (.clk_i(clk_i), .angle_i(angle_i + 11'd512), .sine_o(cos_q));

  wire signed [WIDTH-1:0] u_sin_d, v_cos_d;
  reg signed [WIDTH-1:0] u_sin_q, v_cos_q;
  wire signed [WIDTH:0] chroma_d;
  reg signed [WIDTH:0] chroma_q;

  assign u_sin_d = int_WIDTH((int32(u_i) * int32(sin_q)) >> 9);
  assign v_cos_d = int_WIDTH((int32(v_i) * int32(cos_q)) >> 9);
  assign chroma_d = int_WIDTH_plus_1(u_sin_q) + int_WIDTH_plus_1(v_cos_q);
  assign chroma_o = chroma_q;
  assign sin_o = sin_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      u_sin_q  <= 0;
      v_cos_q  <= 0;
      chroma_q <= 0;
    end else begin
      u_sin_q  <= u_sin_d;
      v_cos_q  <= v_cos_d;
      chroma_q <= chroma_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function signed [WIDTH-1:0] int_WIDTH(input signed [WIDTH-1:0] operand); int_WIDTH = operand; endfunction
  function signed [(WIDTH + 1)-1:0] int_WIDTH_plus_1(input signed [(WIDTH + 1)-1:0] operand); int_WIDTH_plus_1 = operand; endfunction
endmodule

`default_nettype wire
