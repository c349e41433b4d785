// The ring of lines between the VT162x's two clocks, for any clocks, pins and register values: the writer is never in
// one of the eight slots that the reader may read.
`default_nettype none

module ring (
    input wire logic tvclk, xclk, reset_n
);
  vt162x dut (.tvclk_i(tvclk), .xclk_i(xclk), .reset_n_i(reset_n));

  (* hierconn *) wire [3:0] \dut.slot , \dut.seen , \dut.gray , \dut.u_lines.freed_q ;
  (* hierconn *) wire [3:0] \dut.u_raster.u_count.meta_q , \dut.u_raster.u_count.sync_q ;
  (* hierconn *) wire \dut.rst_n , \dut.xrst_n , \dut.u_reset.first_q , \dut.u_xreset.first_q ;

  function automatic logic [3:0] binary(input logic [3:0] gray);
    binary = gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
  endfunction

  logic [3:0] was_gray, moved, ahead;

  always_ff @($global_clock) was_gray <= \dut.gray ;

  assign moved = was_gray ^ \dut.gray ;
  assign ahead = \dut.slot - \dut.seen ;

  initial assume (!reset_n);

  always_comb begin
    the_writer_keeps_out_of_the_readers_slots : assert (ahead < 4'd8);
    if (reset_n) the_count_crosses_one_bit_at_a_time : assert ((moved & (moved - 4'd1)) == '0);

    the_writer_is_as_far_ahead_as_it_may_be : cover (ahead == 4'd7);
    a_slot_is_freed : cover (\dut.u_lines.freed_q != '0);
  end

`ifndef SEARCH
  // The count on its way round, from the oldest copy of it to the newest.
  logic [3:0] seen, synced, sampled, count;

  assign seen = \dut.seen - \dut.u_lines.freed_q ;
  assign synced = binary(\dut.u_raster.u_count.sync_q ) - \dut.u_lines.freed_q ;
  assign sampled = binary(\dut.u_raster.u_count.meta_q ) - \dut.u_lines.freed_q ;
  assign count = \dut.slot - \dut.u_lines.freed_q ;

  always_comb begin
    assert (binary(\dut.gray ) == \dut.slot );
    assert (seen <= synced && synced <= sampled && sampled <= count && count < 4'd8);
    assert (\dut.rst_n <= \dut.u_reset.first_q && \dut.xrst_n <= \dut.u_xreset.first_q );
  end
`endif
endmodule

`default_nettype wire
