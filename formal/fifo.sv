// The Bt868's FIFO: its flags are exact, and until one of them is set every pixel comes out as it went in.
`default_nettype none

module fifo (
    input wire logic        clk, rst_n, top, restart,
    input wire logic [20:0] pixel
);
  logic over, under;
  logic [10:0] luma;

  bt868_fifo dut (
      .clk_i(clk), .rst_ni(rst_n), .wiping_i(1'b0), .en_out_i(1'b1), .ecbar_i(1'b0), .restart_i(restart), .top_i(top),
      .luma_i(pixel[20:10]), .chroma_i(pixel[9:0]), .over_o(over), .under_o(under), .luma_o(luma)
  );

  (* hierconn *) wire [11:0] \dut.slot , \dut.write_q , \dut.read_q , \dut.next_q ;
  (* hierconn *) wire \dut.kept , \dut.take , \dut.start , \dut.fetched_q , \dut.u_memory.write_i ;
  (* hierconn *) wire [9:0] \dut.u_memory.write_address_i , \dut.u_memory.read_address_i ;
  (* hierconn *) wire [20:0] \dut.u_memory.data_i , \dut.data ;

  // One slot, which the solver chooses, stands for all.
  (* anyconst *) logic [11:0] watched;

  logic push, pop;
  logic [11:0] pushes, pops, held;  // since the top of the field
  logic [20:0] sent, due, stored, fetched;
  logic [1:0] leaving;  // bit k: the watched slot was read k + 1 clocks ago
  logic sound, overflowed, underflowed, had_over, had_under, fetching;

  assign {push, pop} = {\dut.kept , \dut.take };
  assign held = pushes - pops;

  initial assume (!rst_n);

  always_comb begin
    // Reset puts the raster on its top line, which is what clears the counts.
    if (!rst_n) assume (top);
    // The writer numbers its pixels in order, and the reader finishes a line before it starts the next.
    if (push) assume (\dut.slot == pushes);
    if (\dut.start ) assume (\dut.next_q == pops && !pop);
    // The memory is cut out, and this is the word of it that the watched slot uses.
    if (fetching) assume (\dut.data == fetched);
  end

  always_ff @(posedge clk) begin
    if (\dut.u_memory.write_i && \dut.u_memory.write_address_i == watched[9:0]) stored <= \dut.u_memory.data_i ;
    fetching <= \dut.u_memory.read_address_i == watched[9:0];
    fetched  <= stored;
    if (push && pushes == watched) sent <= pixel;
    if (pop && pops == watched) due <= sent;
  end

  logic was_sound;

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {pushes, pops, leaving, overflowed, underflowed, had_over, had_under, was_sound} <= '0;
      sound <= 1'b1;
    end else begin
      pushes      <= top ? '0 : pushes + 12'(push);
      pops        <= top ? '0 : pops + 12'(pop);
      sound       <= top || sound && !(push && held == 12'd1024) && !(pop && held == '0);
      leaving     <= {leaving[0], sound && pop && pops == watched && held != '0};
      was_sound   <= sound && !restart;
      overflowed  <= push && held == 12'd1024;
      underflowed <= pop && held == '0;
      {had_over, had_under} <= {over, under};
    end
  end

  always_comb begin
    if (sound) holds_at_most_1024 : assert (held <= 12'd1024);
    if (was_sound) flags_an_overflow_and_nothing_else : assert (over == overflowed || over && had_over);
    if (was_sound) flags_an_underflow_and_nothing_else : assert (under == underflowed || under && had_under);
    if (leaving[0]) fetches_what_was_written : assert (\dut.data == due);
    if (leaving[1]) gives_out_what_was_written : assert (luma == due[20:10]);

    a_pixel_comes_out : cover (leaving[1] && luma == 11'd700);
    an_underflow : cover (was_sound && under);
  end

`ifndef SEARCH
  always_comb begin
    if (rst_n) assert (\dut.write_q == pushes && \dut.read_q == pops);
    if (sound && 12'(watched - pops) < held) assert (stored == sent);
  end
`endif
endmodule

`default_nettype wire
