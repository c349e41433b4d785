// The AIT1168's crystal count can cross: it changes one bit at a time, and it decodes to the number of clocks.
`default_nettype none

module crystal (
    input wire logic clk, rst_n
);
  logic [11:0] gray, was_gray, moved, clocks, decoded;

  ait1168_crystal dut (.clk_i(clk), .rst_ni(rst_n), .gray_o(gray));

  (* hierconn *) wire [11:0] \dut.count_q ;

  initial assume (!rst_n);

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) {was_gray, clocks} <= '0;
    else {was_gray, clocks} <= {gray, clocks + 12'd1};
  end

  assign moved = gray ^ was_gray;

  always_comb begin
    for (int i = 0; i < 12; i++) decoded[i] = ^(gray >> i);
    one_bit_at_a_time : assert ((moved & (moved - 12'd1)) == '0);
    counts_the_clocks : assert (decoded == clocks);

    it_counts : cover (decoded == 12'd3);
`ifndef SEARCH
    assert (\dut.count_q == clocks);
`endif
  end
endmodule

`default_nettype wire
