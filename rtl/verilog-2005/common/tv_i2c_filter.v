// Synchroniser and spike filter for one I2C line (I2C-bus specification, tSP). Model: blocks/i2c.rs.
// Latency: FILTER + 2 clocks.
// This is Verilog-2005, which tvcosim derives from common/tv_i2c_filter.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_i2c_filter #(
    parameter integer FILTER = 3  // equal samples that make a level: 2 or more
) (
    input  wire clk_i,
    input  wire rst_ni,
    input  wire pin_i,    // asynchronous
    output wire level_o,
    output wire before_o  // level_o one clock ago
);
  wire [FILTER-1:0] samples;  // the newest is lowest
  reg [FILTER-2:0] older_q;
  wire newest;
  reg level_q, before_q;

  tv_synchroniser #(.RESET(1'b1)) u_pin (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(pin_i), .x_o(newest));

  assign samples = {older_q, newest};
  assign level_o = level_q;
  assign before_o = before_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) level_q <= 1'b1;
    else level_q <= level_q ? |samples : &samples;
  end

  // Reset reaches these in a clock, from the synchroniser and the level.
  always @(posedge clk_i) begin
    older_q  <= samples[FILTER-2:0];
    before_q <= level_q;
  end
endmodule

`default_nettype wire
