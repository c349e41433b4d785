// The FIFO between the flicker filter and the encoder, and the reader that empties it at a pixel every two clocks
// (datasheet 1.3.1 and 1.3.6). Neither side ever waits. Model: chips/bt868/fifo.rs.
// Latency: the pixels come ten clocks after `kept_i` and `slot_i`. The first leaves 19 clocks after a line's start.
`default_nettype none

module bt868_fifo (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               wiping_i,
    input  wire logic        [ 9:0] wipe_i,
    // Register fields
    input  wire logic               en_out_i, ecbar_i,
    input  wire logic        [ 9:0] h_active_i,
    input  wire logic        [ 9:0] left_i,       // H_BLANKO, made even
    // Status
    input  wire logic               restart_i, flags_read_i,
    output      logic               over_o, under_o,
    // The writer
    input  wire logic               kept_i,
    input  wire logic        [11:0] slot_i,
    input  wire logic signed [10:0] luma_i,
    input  wire logic signed [ 9:0] chroma_i,
    // The reader
    input  wire logic        [11:0] h_i,
    input  wire logic               top_i,        // the first line of a field
    input  wire logic               shown_i,      // a line of the output window
    output      logic        [ 1:0] tick_o,       // the clock within a pair of pixels
    output      logic signed [10:0] luma_o,
    output      logic signed [ 9:0] chroma_o
);
  logic [11:0] slot5, slot, tick_q, write_q, next_q, read_q;
  logic [20:0] data;
  logic [1:0] taken_q;  // bit k is `take`, k + 1 clocks ago
  logic kept, start, take, overflows, underflows, fetched_q, over_q, under_q;

  // Two chains that each fit a simulator's word.
  tv_delay #(.WIDTH(12), .CLOCKS(5)) u_slot5 (.clk_i, .rst_ni(1'b1), .x_i(slot_i), .x_o(slot5));
  tv_delay #(.WIDTH(12), .CLOCKS(5)) u_slot (.clk_i, .rst_ni(1'b1), .x_i(slot5), .x_o(slot));
  tv_delay #(.WIDTH(1), .CLOCKS(10)) u_kept (.clk_i, .rst_ni, .x_i(kept_i), .x_o(kept));

  tv_memory #(.WIDTH(21), .WORDS(1024)) u_memory (
      .write_clk_i(clk_i), .write_i(kept || wiping_i), .write_address_i(wiping_i ? wipe_i : slot[9:0]),
      .data_i(wiping_i ? 21'd0 : {luma_i, chroma_i}), .read_clk_i(clk_i), .read_address_i(read_q[9:0]), .data_o(data)
  );

  // The reader starts early by the delay of the encoder, and by 16 clocks in which the first pixel fills the edge.
  assign start = !wiping_i && shown_i && h_i == (left_i > 10'd45 ? 12'(left_i) - 12'd45 : '0);
  assign take = !tick_q[0] && tick_q - 12'd16 < 12'({h_active_i, 1'b0});
  assign overflows = (slot - read_q) >> 10 == 12'd1;
  assign underflows = write_q - read_q - 12'd1 >= 12'd2048;

  logic signed [10:0] luma, y_q;
  logic signed [9:0] chroma, c_q;

  bt868_bars u_bars (
      .clk_i, .enable_i(ecbar_i), .clear_i(start), .take_i(take), .width_i(h_active_i[9:3]), .cr_i(tick_q[1]),
      .luma_i(data[20:10]), .chroma_i(data[9:0]), .luma_o(luma), .chroma_o(chroma)
  );

  assign {over_o, under_o} = {over_q, under_q};
  assign tick_o = tick_q[1:0];
  assign luma_o = y_q;
  assign chroma_o = c_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      tick_q <= '1;
    end else begin
      if (start) tick_q <= '0;
      else if (tick_q != '1) tick_q <= tick_q + 12'd1;
`ifdef TV_ASSERTIONS
      if (wiping_i) the_wipe_has_the_memory_to_itself : assert (!kept && !take);
      if (take) begin
        a_pixel_lasts_two_clocks : assert (!taken_q[0]);
        flags_a_read_when_empty : assert (write_q != read_q || underflows);
      end
      if (kept) flags_a_write_when_full : assert (slot - read_q != 12'd1024 || overflows);
`endif
    end
  end

  // These need no reset: it puts the raster on its top line, clears EN_OUT, and ends in a timing reset.
  always_ff @(posedge clk_i) begin
    taken_q   <= {taken_q[0], take};
    fetched_q <= take || tick_q == '0;

    // Both sides count slots from the top of the field, so a bad mode does no lasting damage.
    if (top_i) begin
      write_q <= '0;
      next_q  <= '0;
      read_q  <= '0;
    end else begin
      if (kept) write_q <= slot + 12'd1;
      if (start) next_q <= next_q + 12'(h_active_i);
      read_q <= start ? next_q : read_q + 12'(take);
    end

    if (restart_i || flags_read_i) {over_q, under_q} <= '0;
    if (!restart_i) begin
      if (kept && overflows) over_q <= 1'b1;
      if (take && underflows) under_q <= 1'b1;
    end

    if (!en_out_i) begin
      y_q <= '0;
      c_q <= '0;
    end else begin
      if (fetched_q) y_q <= luma;
      if (taken_q[0]) c_q <= chroma;
      else if (!taken_q[1]) c_q <= '0;
    end
  end
endmodule

`default_nettype wire
