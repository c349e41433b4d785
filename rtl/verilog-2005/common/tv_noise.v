// Four bits of dither a clock, from x^15 + x^14 + 1. Model: blocks/noise.rs.
// Latency: one clock from `enable_i`.
// This is Verilog-2005, which tvcosim derives from common/tv_noise.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_noise (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       enable_i,
    output wire [3:0] noise_o
);
  reg [14:0] state_q;

  assign noise_o = state_q[3:0];

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      state_q <= 15'd1;
    end else if (enable_i) begin
      state_q <= {state_q[10:0], state_q[14:11] ^ state_q[13:10]};
`ifdef TV_ASSERTIONS
      begin : never_locks_up
        if (!(state_q != 15'd0)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end
endmodule

`default_nettype wire
