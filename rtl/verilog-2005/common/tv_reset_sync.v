// Reset synchroniser: asserts at once and releases on a clock edge. Model: blocks/reset.rs.
// Latency: the release takes two clocks.
// This is Verilog-2005, which tvcosim derives from common/tv_reset_sync.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_reset_sync (
`ifdef TV_SCAN
    input  wire scan_mode_i,  // 1 passes reset_n_i straight through
`endif
    input  wire clk_i,
    input  wire reset_n_i,    // asynchronous
    output wire rst_no
);
  (* ASYNC_REG = "TRUE" *) reg first_q, second_q;

  always @(posedge clk_i or negedge reset_n_i) begin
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
      .scan_mode_i(scan_mode_i), .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(second_q), .rst_no(rst_no)
  );
endmodule

`default_nettype wire
