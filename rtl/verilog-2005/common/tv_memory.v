// A RAM with one write port and one read port, which may be on different clocks. Every memory of every chip is
// one of these, so a macro cell can take its place (docs/asic.md has the contract).
// Latency: one clock. A read does not see a write on the same edge. Nothing here has a reset.
// This is Verilog-2005, which tvcosim derives from common/tv_memory.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_memory #(
    parameter integer WIDTH = 16,
    parameter integer WORDS = 1024
) (
    input  wire                     write_clk_i,
    input  wire                     write_i,
    input  wire [$clog2(WORDS)-1:0] write_address_i,
    input  wire [        WIDTH-1:0] data_i,
    input  wire                     read_clk_i,
    input  wire [$clog2(WORDS)-1:0] read_address_i,
    output reg  [        WIDTH-1:0] data_o
);
  reg [WIDTH-1:0] words[0:WORDS-1];

  always @(posedge write_clk_i) begin
    if (write_i) words[write_address_i] <= data_i;
  end

  always @(posedge read_clk_i) data_o <= words[read_address_i];
endmodule

`default_nettype wire
