// Counts the crystal's cycles. This is all the logic on that clock. Model: chips/ait1168/tracker.rs.
// Latency: one clock. `gray_o` comes straight from a register and changes one bit at a time, so it can cross.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_crystal.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_crystal (
    input  wire        clk_i,
    input  wire        rst_ni,
    output wire [11:0] gray_o
);
  wire [11:0] count_d;
  reg [11:0] count_q, gray_q;

  assign count_d = count_q + 12'd1;
  assign gray_o = gray_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      count_q <= 12'd0;
      gray_q  <= 12'd0;
    end else begin
      count_q <= count_d;
      gray_q  <= count_d ^ (count_d >> 1);
    end
  end
endmodule

`default_nettype wire
