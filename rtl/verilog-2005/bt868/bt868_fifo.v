// The FIFO between the flicker filter and the encoder, and the reader that empties it at a pixel every two clocks
// (datasheet 1.3.1 and 1.3.6). Neither side ever waits. Model: chips/bt868/fifo.rs.
// Latency: the pixels come ten clocks after `kept_i` and `slot_i`. The first leaves 19 clocks after a line's start.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_fifo.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_fifo (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               wiping_i,
    input  wire        [ 9:0] wipe_i,
    // Register fields
    input  wire               en_out_i, ecbar_i,
    input  wire        [ 9:0] h_active_i,
    input  wire        [ 9:0] left_i,       // H_BLANKO, made even
    // Status
    input  wire               restart_i, flags_read_i,
    output wire               over_o, under_o,
    // The writer
    input  wire               kept_i,
    input  wire        [11:0] slot_i,
    input  wire signed [10:0] luma_i,
    input  wire signed [ 9:0] chroma_i,
    // The reader
    input  wire        [11:0] h_i,
    input  wire               top_i,        // the first line of a field
    input  wire               shown_i,      // a line of the output window
    output wire        [ 1:0] tick_o,       // the clock within a pair of pixels
    output wire signed [10:0] luma_o,
    output wire signed [ 9:0] chroma_o
);
  wire [11:0] slot5, slot;
  reg [11:0] tick_q, write_q, next_q, read_q;
  wire [20:0] data;
  reg [1:0] taken_q;  // bit k is `take`, k + 1 clocks ago
  wire kept, start, take, overflows, underflows;
  reg fetched_q, over_q, under_q;

  // Two chains that each fit a simulator's word.
  tv_delay #(.WIDTH(12), .CLOCKS(5)) u_slot5 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(slot_i), .x_o(slot5));
  tv_delay #(.WIDTH(12), .CLOCKS(5)) u_slot (.clk_i(clk_i), .rst_ni(1'b1), .x_i(slot5), .x_o(slot));
  tv_delay #(.WIDTH(1), .CLOCKS(10)) u_kept (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(kept_i), .x_o(kept));

  tv_memory #(.WIDTH(21), .WORDS(1024)) u_memory (
      .write_clk_i(clk_i), .write_i(kept || wiping_i), .write_address_i(wiping_i ? wipe_i : slot[9:0]),
      .data_i(wiping_i ? 21'd0 : {luma_i, chroma_i}), .read_clk_i(clk_i), .read_address_i(read_q[9:0]), .data_o(data)
  );

  // The reader starts early by the delay of the encoder, and by 16 clocks in which the first pixel fills the edge.
  assign start = !wiping_i && shown_i && h_i == (left_i > 10'd45 ? uint12(left_i) - 12'd45 : 12'd0);
  assign take = !tick_q[0] && tick_q - 12'd16 < uint12({h_active_i, 1'b0});
  assign overflows = (slot - read_q) >> 10 == 12'd1;
  assign underflows = write_q - read_q - 12'd1 >= 12'd2048;

  wire signed [10:0] luma;
  reg signed [10:0] y_q;
  wire signed [9:0] chroma;
  reg signed [9:0] c_q;

  bt868_bars u_bars (
      .clk_i(clk_i), .enable_i(ecbar_i), .clear_i(start), .take_i(take), .width_i(h_active_i[9:3]), .cr_i(tick_q[1]),
      .luma_i(data[20:10]), .chroma_i(data[9:0]), .luma_o(luma), .chroma_o(chroma)
  );

  assign {over_o, under_o} = {over_q, under_q};
  assign tick_o = tick_q[1:0];
  assign luma_o = y_q;
  assign chroma_o = c_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      tick_q <= {12{1'b1}};
    end else begin
      if (start) tick_q <= 12'd0;
      else if (tick_q != {12{1'b1}}) tick_q <= tick_q + 12'd1;
`ifdef TV_ASSERTIONS
      if (wiping_i) begin : the_wipe_has_the_memory_to_itself
        if (!(!kept && !take)) begin $display("assertion %m fails"); $stop; end
      end
      if (take) begin
        begin : a_pixel_lasts_two_clocks
          if (!(!taken_q[0])) begin $display("assertion %m fails"); $stop; end
        end
        begin : flags_a_read_when_empty
          if (!(write_q != read_q || underflows)) begin $display("assertion %m fails"); $stop; end
        end
      end
      if (kept) begin : flags_a_write_when_full
        if (!(slot - read_q != 12'd1024 || overflows)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // These need no reset: it puts the raster on its top line, clears EN_OUT, and ends in a timing reset.
  always @(posedge clk_i) begin
    taken_q   <= {taken_q[0], take};
    fetched_q <= take || tick_q == 12'd0;

    // Both sides count slots from the top of the field, so a bad mode does no lasting damage.
    if (top_i) begin
      write_q <= 12'd0;
      next_q  <= 12'd0;
      read_q  <= 12'd0;
    end else begin
      if (kept) write_q <= slot + 12'd1;
      if (start) next_q <= next_q + uint12(h_active_i);
      read_q <= start ? next_q : read_q + uint12(take);
    end

    if (restart_i || flags_read_i) {over_q, under_q} <= 2'd0;
    if (!restart_i) begin
      if (kept && overflows) over_q <= 1'b1;
      if (take && underflows) under_q <= 1'b1;
    end

    if (!en_out_i) begin
      y_q <= 11'd0;
      c_q <= 10'd0;
    end else begin
      if (fetched_q) y_q <= luma;
      if (taken_q[0]) c_q <= chroma;
      else if (!taken_q[1]) c_q <= 10'd0;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
