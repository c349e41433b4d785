// Finds the input's lines and frames, and deals out the slots of the ring (docs/arithmetic/vt162x.md, "Line timing").
// Latency: none to `tick_o`. The frame's toggle follows the third tick after the top by `lag_i` pixels.
`default_nettype none

module vt162x_lines (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // From the capture
    input  wire logic        hs_edge_i,
    input  wire logic        vs_edge_i,
    input  wire logic        de_edge_i,
    input  wire logic        code_i,
    input  wire logic        f_i,
    input  wire logic        v_i,
    // Settings
    input  wire logic [ 3:0] format_i,
    input  wire logic        embedded_i,    // the timing is in codes among the pixels
    input  wire logic        dsen_i,
    input  wire logic        fsp_i,
    input  wire logic        interlaced_i,
    input  wire logic [ 1:0] m_i,
    input  wire logic [11:0] start_i,       // clocks from HSYNC to the first pixel that is taken
    input  wire logic [10:0] pixels_i,
    input  wire logic [11:0] early_i,       // clocks in a quarter of a line
    input  wire logic [13:0] late_i,        // and in the other three
    input  wire logic [12:0] lag_i,
    // From the raster, on the TV clock
    input  wire logic        shown_i,
    input  wire logic [ 3:0] seen_i,
    // To the raster
    output      logic [ 3:0] gray_o,        // slot_o in Gray code
    output      logic        framed_o,      // toggles once a frame
    output      logic [ 3:0] origin_o,      // the slot of that frame's first line
    // To the ring
    output      logic        tick_o,        // one line ends and the next begins
    output      logic [ 3:0] slot_o,        // where the line goes
    output      logic [10:0] words_o,       // and how many words it has
    output      logic        close_o,       // the line that ends keeps its slot,
    output      logic [10:0] length_o       // with this many words that can be read
);
  logic tick, take, second, top, mark, mark_q, f_q, v_q;
  logic [12:0] at, at_q, learned_q, goal;

  assign at = hs_edge_i ? '0 : at_q;
  // Each comparison of `at` is made for both of its values, so that it need not wait for the choice.
  assign goal = dsen_i ? learned_q : 13'(start_i);
  assign tick = embedded_i ? code_i : hs_edge_i ? goal == '0 : at_q == goal && at_q != '1;
  assign take = format_i <= vt162x_pkg::YCBCR_ON_8 && (embedded_i ? !v_i : de_edge_i || !dsen_i);
  assign second = hs_edge_i ? early_i == '0 : !(at_q < 13'(early_i)) && 14'(at_q) < late_i;
  assign top = embedded_i ? code_i && (interlaced_i ? f_i == fsp_i && f_q != fsp_i : v_i && !v_q)
      : vs_edge_i && (!interlaced_i || second == fsp_i);
  assign mark = top || mark_q;

  logic room, freed, fire;
  logic [1:0] due_q;
  logic [3:0] next, seen, count_q, freed_q;
  logic [10:0] words, words_q;
  logic [11:0] left_q;  // clocks until the line is wholly in the ring
  logic [13:0] wait_q;

  tv_handover #(.WIDTH(4)) u_seen (
      .clk_i, .rst_ni, .toggle_i(shown_i), .data_i(seen_i), .arrives_o(freed), .data_o(seen)
  );

  // The TV side reads the eight slots before the count that it last saw.
  assign room = 4'(count_q + 4'd1 - freed_q) < 4'd8;
  assign next = count_q + 4'(room);
  assign fire = !mark && due_q == 2'd1;  // a tick is the third after the top
  assign words = pixels_i + 11'(pixels_i[0]);

  assign tick_o = tick;
  assign slot_o = count_q;
  assign words_o = words_q;
  assign close_o = tick && room;
  assign length_o = left_q == '0 ? words_q : '0;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      at_q      <= '0;
      learned_q <= '0;
      f_q       <= 1'b0;
      v_q       <= 1'b0;
      mark_q    <= 1'b0;
      count_q   <= '0;
      gray_o    <= '0;
      freed_q   <= '0;
      due_q     <= '0;
      wait_q    <= '0;
      framed_o  <= 1'b0;
      words_q   <= '0;
    end else begin
      at_q   <= hs_edge_i ? 13'd1 : at_q == '1 ? at_q : at_q + 13'd1;
      mark_q <= mark && !tick;
      if (de_edge_i) learned_q <= at;
      if (code_i) {f_q, v_q} <= {f_i, v_i};
      if (freed) freed_q <= seen;
      if (wait_q == 14'd1) framed_o <= !framed_o;
      if (|wait_q) wait_q <= wait_q - 14'd1;
      if (tick) begin
        count_q <= next;
        gray_o  <= next ^ (next >> 1);
        words_q <= take ? words : '0;
        due_q   <= mark ? 2'd3 : due_q - 2'(due_q != '0);
        if (fire) wait_q <= vt162x_pkg::clocks(m_i, lag_i);
`ifdef TV_ASSERTIONS
        the_count_that_crosses_is_the_slot : assert (gray_o == {count_q[3], count_q[3:1] ^ count_q[2:0]});
        the_writer_is_in_a_freed_slot : assert (4'(count_q - freed_q) < 4'd8);
`endif
      end
    end
  end

  // These need no reset: the first line has no words, and the origin is written before its toggle moves.
  always_ff @(posedge clk_i) begin
    if (tick) begin
      left_q <= 12'(vt162x_pkg::clocks(m_i, 13'(words)) + 14'd8);
      if (fire) origin_o <= next - 4'd3;
    end else if (|left_q) begin
      left_q <= left_q - 12'd1;
    end
  end
endmodule

`default_nettype wire
