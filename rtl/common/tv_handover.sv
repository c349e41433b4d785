// Takes a word from another clock's domain: the sender stores it, inverts a toggle, and leaves both alone for three
// clocks of this domain (docs/arithmetic/vt162x.md, "Crossings").
// Latency: the word arrives two clocks after the toggle moves, and is on `data_o` for that one clock.
`default_nettype none

module tv_handover #(
    parameter int WIDTH = 8
) (
    input  wire logic             clk_i,
    input  wire logic             rst_ni,
    input  wire logic             toggle_i,   // asynchronous, straight from a register that resets to 0
    input  wire logic [WIDTH-1:0] data_i,     // asynchronous, straight from a register
    output      logic             arrives_o,
    output      logic [WIDTH-1:0] data_o      // 0 unless it arrives, so that a changing word reaches no register
);
  logic toggle, before_q;

  tv_synchroniser u_toggle (.clk_i, .rst_ni, .x_i(toggle_i), .x_o(toggle));

  assign arrives_o = toggle != before_q;
  assign data_o = arrives_o ? data_i : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      before_q <= 1'b0;
    end else begin
      before_q <= toggle;
`ifdef TV_ASSERTIONS
      a_changing_word_reaches_nothing : assert (toggle != before_q || data_o == '0);
`endif
    end
  end
endmodule

`default_nettype wire
