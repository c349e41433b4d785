// Synchroniser and spike filter for one I2C line (I2C-bus specification, tSP). Model: blocks/i2c.rs.
// Latency: FILTER + 2 clocks.
`default_nettype none

module tv_i2c_filter #(
    parameter int FILTER = 3  // equal samples that make a level: 2 or more
) (
    input  wire logic clk_i,
    input  wire logic rst_ni,
    input  wire logic pin_i,    // asynchronous
    output      logic level_o,
    output      logic before_o  // level_o one clock ago
);
  logic [FILTER-1:0] samples;  // the newest is lowest
  logic [FILTER-2:0] older_q;
  logic newest, level_q, before_q;

  tv_synchroniser #(.RESET(1'b1)) u_pin (.clk_i, .rst_ni, .x_i(pin_i), .x_o(newest));

  assign samples = {older_q, newest};
  assign level_o = level_q;
  assign before_o = before_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) level_q <= 1'b1;
    else level_q <= level_q ? |samples : &samples;
  end

  // Reset reaches these in a clock, from the synchroniser and the level.
  always_ff @(posedge clk_i) begin
    older_q  <= samples[FILTER-2:0];
    before_q <= level_q;
  end
endmodule

`default_nettype wire
