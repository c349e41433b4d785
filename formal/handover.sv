// A handover between two clocks of any ratio and phase delivers each word once and whole, if the sender keeps its side
// of the bargain.
`default_nettype none

module handover (
    input wire logic       send_clk, clk, rst_n, send,
    input wire logic [3:0] word
);
  logic toggle, arrives;
  logic [3:0] posted, data;

  tv_handover #(.WIDTH(4)) dut (
      .clk_i(clk), .rst_ni(rst_n), .toggle_i(toggle), .data_i(posted), .arrives_o(arrives), .data_o(data)
  );

  (* hierconn *) wire \dut.u_toggle.meta_q , \dut.toggle , \dut.before_q ;

  initial assume (!rst_n);

  // The receiver's edges, and the arrivals that it has taken. `age` counts its edges since the sender's last word.
  logic [1:0] sent, taken, age;
  logic was_clk, was_toggle;
  logic [1:0] was_age;

  always_ff @(posedge send_clk or negedge rst_n) begin
    if (!rst_n) {toggle, posted, sent} <= '0;
    else if (send && age == 2'd3) {toggle, posted, sent} <= {!toggle, word, sent + 2'd1};
  end

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) taken <= '0;
    else taken <= taken + 2'(arrives);
  end

  always_ff @($global_clock) {was_clk, was_toggle, was_age} <= {clk, toggle, age};

  // A register sees what came before its edge, so an edge that comes with the word does not count.
  logic was_reset;

  always_ff @($global_clock) was_reset <= !rst_n;

  assign age = !rst_n || was_reset ? 2'd3 : toggle != was_toggle ? 2'd0 : was_age + 2'(clk && !was_clk && was_age != 2'd3);

  always_comb begin
    if (age == 2'd3) every_word_is_taken_once : assert (taken == sent && !arrives);
    if (arrives) the_word_is_whole_and_has_been_still_for_a_clock : assert (data == posted && age == 2'd2);
    if (!arrives) a_changing_word_reaches_nothing : assert (data == '0);

    two_words_arrive : cover (taken == 2'd1 && arrives && data == 4'd9);
  end

`ifndef SEARCH
  always_comb begin
    assert ({\dut.u_toggle.meta_q , \dut.toggle , \dut.before_q } == ({3{toggle}} ^ (3'b111 >> age)));
    assert (2'(sent - taken) == 2'(age != 2'd3));
  end
`endif
endmodule

`default_nettype wire
