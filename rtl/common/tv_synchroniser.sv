// Two registers that bring signals from a pin or from another clock into this clock's domain. Every synchroniser
// of data is one of these, so a library's cell can take its place (docs/asic.md has the contract).
// Latency: two clocks. Each bit crosses by itself, so a number must change one bit at a time, as a Gray code does.
`default_nettype none

module tv_synchroniser #(
    parameter int               WIDTH = 1,
    parameter logic [WIDTH-1:0] RESET = '0
) (
    input  wire logic             clk_i,
    input  wire logic             rst_ni,
    input  wire logic [WIDTH-1:0] x_i,     // asynchronous
    output      logic [WIDTH-1:0] x_o
);
  (* ASYNC_REG = "TRUE" *) logic [WIDTH-1:0] meta_q, sync_q;

  assign x_o = sync_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      meta_q <= RESET;
      sync_q <= RESET;
    end else begin
      meta_q <= x_i;
      sync_q <= meta_q;
    end
  end
endmodule

`default_nettype wire
