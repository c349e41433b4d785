// Reset synchroniser: asserts at once and releases on a clock edge. Model: blocks/reset.rs.
// Latency: the release takes two clocks.
`default_nettype none

module tv_reset_sync (
`ifdef TV_SCAN
    input  wire logic scan_mode_i,  // 1 passes reset_n_i straight through
`endif
    input  wire logic clk_i,
    input  wire logic reset_n_i,    // asynchronous
    output      logic rst_no
);
  (* ASYNC_REG = "TRUE" *) logic first_q, second_q;

  always_ff @(posedge clk_i or negedge reset_n_i) begin
    if (!reset_n_i) begin
      first_q  <= 1'b0;
      second_q <= 1'b0;
    end else begin
      first_q  <= 1'b1;
      second_q <= first_q;
    end
  end

  tv_reset_bypass u_bypass (
`ifdef TV_SCAN
      .scan_mode_i, .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(second_q), .rst_no
  );
endmodule

`default_nettype wire
