// A chain of registers that reset to zero: `x@CLOCKS` in the arithmetic. Model: blocks/trace.rs.
// Latency: CLOCKS, which is 1 or more.
`default_nettype none

module tv_delay #(
    parameter int WIDTH  = 8,
    parameter int CLOCKS = 1
) (
    input  wire logic             clk_i,
    input  wire logic             rst_ni,
    input  wire logic [WIDTH-1:0] x_i,
    output      logic [WIDTH-1:0] x_o
);
  localparam int BITS = WIDTH * CLOCKS;

  // The newest value is lowest. One vector, so that a simulator moves the chain with one shift.
  logic [BITS-1:0] chain_q;

  assign x_o = chain_q[BITS-1-:WIDTH];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) chain_q <= '0;
    else chain_q <= BITS'({chain_q, x_i});
  end
endmodule

`default_nettype wire
