// Takes a word from another clock's domain: the sender stores it, inverts a toggle, and leaves both alone for three
// clocks of this domain (docs/arithmetic/vt162x.md, "Crossings").
// Latency: the word arrives two clocks after the toggle moves, and is on `data_o` for that one clock.
// This is Verilog-2005, which tvcosim derives from common/tv_handover.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_handover #(
    parameter integer WIDTH = 8
) (
    input  wire             clk_i,
    input  wire             rst_ni,
    input  wire             toggle_i,   // asynchronous, straight from a register that resets to 0
    input  wire [WIDTH-1:0] data_i,     // asynchronous, straight from a register
    output wire             arrives_o,
    output wire [WIDTH-1:0] data_o      // 0 unless it arrives, so that a changing word reaches no register
);
  wire toggle;
  reg before_q;

  tv_synchroniser u_toggle (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(toggle_i), .x_o(toggle));

  assign arrives_o = toggle != before_q;
  assign data_o = arrives_o ? data_i : 1'b0;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      before_q <= 1'b0;
    end else begin
      before_q <= toggle;
`ifdef TV_ASSERTIONS
      begin : a_changing_word_reaches_nothing
        if (!(toggle != before_q || data_o == 1'b0)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end
endmodule

`default_nettype wire
