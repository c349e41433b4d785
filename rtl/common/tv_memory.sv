// A RAM with one write port and one read port, which may be on different clocks. Every memory of every chip is
// one of these, so a macro cell can take its place (docs/asic.md has the contract).
// Latency: one clock. A read does not see a write on the same edge. Nothing here has a reset.
`default_nettype none

module tv_memory #(
    parameter int WIDTH = 16,
    parameter int WORDS = 1024
) (
    input  wire logic                     write_clk_i,
    input  wire logic                     write_i,
    input  wire logic [$clog2(WORDS)-1:0] write_address_i,
    input  wire logic [        WIDTH-1:0] data_i,
    input  wire logic                     read_clk_i,
    input  wire logic [$clog2(WORDS)-1:0] read_address_i,
    output      logic [        WIDTH-1:0] data_o
);
  logic [WIDTH-1:0] words[0:WORDS-1];

  always_ff @(posedge write_clk_i) begin
    if (write_i) words[write_address_i] <= data_i;
  end

  always_ff @(posedge read_clk_i) data_o <= words[read_address_i];
endmodule

`default_nettype wire
