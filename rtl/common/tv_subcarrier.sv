// Subcarrier oscillator. Model: blocks/oscillator.rs.
// Latency: one clock. Every number is in turns, U0.WIDTH, and wraps by design.
`default_nettype none

module tv_subcarrier #(
    parameter int WIDTH = 32
) (
    input  wire logic             clk_i,
    input  wire logic             rst_ni,
    input  wire logic             load_i,       // take value_i, and discard this clock's increment and nudge
    input  wire logic [WIDTH-1:0] value_i,
    input  wire logic [WIDTH-1:0] increment_i,
    input  wire logic [WIDTH-1:0] nudge_i,      // a correction to add as well
    output      logic [WIDTH-1:0] phase_o
);
  logic [WIDTH-1:0] phase_q;

  assign phase_o = phase_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) phase_q <= '0;
    else if (load_i) phase_q <= value_i;
    else phase_q <= phase_q + increment_i + nudge_i;
  end
endmodule

`default_nettype wire
