// Quadrature modulator: u sin(angle) + v cos(angle). Model: blocks/modulator.rs.
// Latency: two clocks from u and v, four from the angle. Keep u and v at zero for three clocks after reset.
`default_nettype none

module tv_modulator #(
    parameter int WIDTH = 14
) (
    input  wire logic                    clk_i,
    input  wire logic                    rst_ni,
    input  wire logic        [     10:0] angle_i,  // turns, U0.11
    input  wire logic signed [WIDTH-1:0] u_i,      // sixteenths of a DAC code
    input  wire logic signed [WIDTH-1:0] v_i,
    output      logic signed [  WIDTH:0] chroma_o,
    output      logic signed [      9:0] sin_o     // the bare subcarrier, S0.9
);
  logic signed [9:0] sin_q, cos_q;

  tv_sine u_sin (.clk_i, .angle_i, .sine_o(sin_q));
  tv_sine u_cos (.clk_i, .angle_i(angle_i + 11'd512), .sine_o(cos_q));

  logic signed [WIDTH-1:0] u_sin_d, u_sin_q, v_cos_d, v_cos_q;
  logic signed [WIDTH:0] chroma_d, chroma_q;

  assign u_sin_d = WIDTH'((32'(u_i) * 32'(sin_q)) >> 9);
  assign v_cos_d = WIDTH'((32'(v_i) * 32'(cos_q)) >> 9);
  assign chroma_d = (WIDTH + 1)'(u_sin_q) + (WIDTH + 1)'(v_cos_q);
  assign chroma_o = chroma_q;
  assign sin_o = sin_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      u_sin_q  <= '0;
      v_cos_q  <= '0;
      chroma_q <= '0;
    end else begin
      u_sin_q  <= u_sin_d;
      v_cos_q  <= v_cos_d;
      chroma_q <= chroma_d;
    end
  end
endmodule

`default_nettype wire
