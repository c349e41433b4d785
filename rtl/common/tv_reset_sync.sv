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
  logic released;

  tv_synchroniser u_release (.clk_i, .rst_ni(reset_n_i), .x_i(1'b1), .x_o(released));

  tv_reset_bypass u_bypass (
`ifdef TV_SCAN
      .scan_mode_i, .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(released), .rst_no
  );
endmodule

`default_nettype wire
