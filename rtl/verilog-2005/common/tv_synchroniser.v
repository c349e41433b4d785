// Two registers that bring signals from a pin or from another clock into this clock's domain. Every synchroniser
// of data is one of these, so a library's cell can take its place (docs/asic.md has the contract).
// Latency: two clocks. Each bit crosses by itself, so a number must change one bit at a time, as a Gray code does.
// This is Verilog-2005, which tvcosim derives from common/tv_synchroniser.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_synchroniser #(
    parameter integer               WIDTH = 1,
    parameter [WIDTH-1:0] RESET = 0
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire [WIDTH-1:0] x_i,     // asynchronous
    output wire [WIDTH-1:0] x_o
);
  (* ASYNC_REG = "TRUE" *) reg [WIDTH-1:0] meta_q, sync_q;

  assign x_o = sync_q;

  always @(posedge clk_i or negedge rst_ni) begin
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
