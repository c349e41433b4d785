// ROM of a raised-cosine edge: round(128 sin^2(pi i / 254)). Model: blocks/edge.rs.
// Latency: one clock. It has no reset, so that it fits a block RAM; whoever uses it resets the address.
`default_nettype none

module tv_edge_table (
    input  wire logic       clk_i,
    input  wire logic [6:0] index_i,
    output      logic [7:0] level_o   // U1.7, 0 to 128
);
  (* rom_style = "block" *) logic [7:0] rom[0:127];

  initial begin
    for (int i = 0; i < 128; i++) rom[i] = 8'($rtoi(64.5 - 64.0 * $cos(3.141592653589793 * i / 127.0)));
  end

  always_ff @(posedge clk_i) level_o <= rom[index_i];
endmodule

`default_nettype wire
