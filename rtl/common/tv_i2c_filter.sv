// Synchroniser and spike filter for one I2C line (I2C-bus specification, tSP). Model: blocks/i2c.rs.
// Latency: FILTER + 2 clocks.
`default_nettype none

module tv_i2c_filter #(
    parameter int FILTER = 3  // equal samples that make a level
) (
    input  wire logic clk_i,
    input  wire logic rst_ni,
    input  wire logic pin_i,    // asynchronous
    output      logic level_o,
    output      logic before_o  // level_o one clock ago
);
  (* ASYNC_REG = "TRUE" *) logic meta_q;
  (* ASYNC_REG = "TRUE" *) logic [FILTER-1:0] samples_q;
  logic [FILTER-1:0] samples_d;
  logic level_d, level_q, before_q;

  assign samples_d = FILTER'({samples_q, meta_q});
  assign level_d = level_q ? |samples_q : &samples_q;
  assign level_o = level_q;
  assign before_o = before_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      meta_q    <= 1'b1;
      samples_q <= '1;
      level_q   <= 1'b1;
      before_q  <= 1'b1;
    end else begin
      meta_q    <= pin_i;
      samples_q <= samples_d;
      level_q   <= level_d;
      before_q  <= level_q;
    end
  end
endmodule

`default_nettype wire
