// Finds the input's lines and frames, and deals out the slots of the ring (docs/arithmetic/vt162x.md, "Line timing").
// Latency: none to `tick_o`. The frame's toggle follows the third tick after the top by `lag_i` pixels.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_lines.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_lines (
    input  wire        clk_i,
    input  wire        rst_ni,
    // From the capture
    input  wire        hs_edge_i,
    input  wire        vs_edge_i,
    input  wire        de_edge_i,
    input  wire        code_i,
    input  wire        f_i,
    input  wire        v_i,
    // Settings
    input  wire [ 3:0] format_i,
    input  wire        embedded_i,    // the timing is in codes among the pixels
    input  wire        dsen_i,
    input  wire        fsp_i,
    input  wire        interlaced_i,
    input  wire [ 1:0] m_i,
    input  wire [11:0] start_i,       // clocks from HSYNC to the first pixel that is taken
    input  wire [10:0] pixels_i,
    input  wire [11:0] early_i,       // clocks in a quarter of a line
    input  wire [13:0] late_i,        // and in the other three
    input  wire [12:0] lag_i,
    // From the raster, on the TV clock
    input  wire        shown_i,
    input  wire [ 3:0] seen_i,
    // To the raster
    output reg  [ 3:0] gray_o,        // slot_o in Gray code
    output reg         framed_o,      // toggles once a frame
    output reg  [ 3:0] origin_o,      // the slot of that frame's first line
    // To the ring
    output wire        tick_o,        // one line ends and the next begins
    output wire [ 3:0] slot_o,        // where the line goes
    output wire [10:0] words_o,       // and how many words it has
    output wire        close_o,       // the line that ends keeps its slot,
    output wire [10:0] length_o       // with this many words that can be read
);
  // ---- From vt162x/vt162x_pkg.sv

  // IDF (VT1622 datasheet, table 4), named by the pixel and the pins that carry it. From 10 up, no pixel is taken.
  // format_e: its values
  localparam [3:0] RGB565_ON_16 = 4'd0;
  localparam [3:0] YCBCR_ON_16 = 4'd1;
  localparam [3:0] RGB888_ON_16 = 4'd2;
  localparam [3:0] RGB555_ON_16 = 4'd3;
  localparam [3:0] RGB888_ON_12 = 4'd4;
  localparam [3:0] RGB888_MIXED_ON_12 = 4'd5;
  localparam [3:0] RGB888_ON_8 = 4'd6;
  localparam [3:0] RGB565_ON_8 = 4'd7;
  localparam [3:0] RGB555_ON_8 = 4'd8;
  localparam [3:0] YCBCR_ON_8 = 4'd9;
  localparam [3:0] NO_FORMAT = 4'd15;

  // The clocks of XCLK in a number of pixels, where a pixel has 1, 2 or 3.
  function automatic [13:0] clocks(input [1:0] m, input [12:0] pixels);
    clocks = (m[1] ? {pixels, 1'b0} : 14'd0) + (m[0] ? uint14(pixels) : 14'd0);
  endfunction

  // ---- This module's own

  wire tick, take, second, top, mark;
  reg mark_q, f_q, v_q;
  wire [12:0] at, goal;
  reg [12:0] at_q, learned_q;

  assign at = hs_edge_i ? 13'd0 : at_q;
  // Each comparison of `at` is made for both of its values, so that it need not wait for the choice.
  assign goal = dsen_i ? learned_q : uint13(start_i);
  assign tick = embedded_i ? code_i : hs_edge_i ? goal == 13'd0 : at_q == goal && at_q != {13{1'b1}};
  assign take = format_i <= YCBCR_ON_8 && (embedded_i ? !v_i : de_edge_i || !dsen_i);
  assign second = hs_edge_i ? early_i == 12'd0 : !(at_q < uint13(early_i)) && uint14(at_q) < late_i;
  assign top = embedded_i ? code_i && (interlaced_i ? f_i == fsp_i && f_q != fsp_i : v_i && !v_q)
      : vs_edge_i && (!interlaced_i || second == fsp_i);
  assign mark = top || mark_q;

  wire room, freed, fire;
  reg [1:0] due_q;
  wire [3:0] next, seen;
  reg [3:0] count_q, freed_q;
  wire [10:0] words;
  reg [10:0] words_q;
  reg [11:0] left_q;  // clocks until the line is wholly in the ring
  reg [13:0] wait_q;

  tv_handover #(.WIDTH(4)) u_seen (
      .clk_i(clk_i), .rst_ni(rst_ni), .toggle_i(shown_i), .data_i(seen_i), .arrives_o(freed), .data_o(seen)
  );

  // The TV side reads the eight slots before the count that it last saw.
  assign room = uint4(count_q + 4'd1 - freed_q) < 4'd8;
  assign next = count_q + uint4(room);
  assign fire = !mark && due_q == 2'd1;  // a tick is the third after the top
  assign words = pixels_i + uint11(pixels_i[0]);

  assign tick_o = tick;
  assign slot_o = count_q;
  assign words_o = words_q;
  assign close_o = tick && room;
  assign length_o = left_q == 12'd0 ? words_q : 11'd0;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      at_q      <= 13'd0;
      learned_q <= 13'd0;
      f_q       <= 1'b0;
      v_q       <= 1'b0;
      mark_q    <= 1'b0;
      count_q   <= 4'd0;
      gray_o    <= 4'd0;
      freed_q   <= 4'd0;
      due_q     <= 2'd0;
      wait_q    <= 14'd0;
      framed_o  <= 1'b0;
      words_q   <= 11'd0;
    end else begin
      at_q   <= hs_edge_i ? 13'd1 : at_q == {13{1'b1}} ? at_q : at_q + 13'd1;
      mark_q <= mark && !tick;
      if (de_edge_i) learned_q <= at;
      if (code_i) {f_q, v_q} <= {f_i, v_i};
      if (freed) freed_q <= seen;
      if (wait_q == 14'd1) framed_o <= !framed_o;
      if (|wait_q) wait_q <= wait_q - 14'd1;
      if (tick) begin
        count_q <= next;
        gray_o  <= next ^ (next >> 1);
        words_q <= take ? words : 11'd0;
        due_q   <= mark ? 2'd3 : due_q - uint2(due_q != 2'd0);
        if (fire) wait_q <= clocks(m_i, lag_i);
`ifdef TV_ASSERTIONS
        begin : the_count_that_crosses_is_the_slot
          if (!(gray_o == {count_q[3], count_q[3:1] ^ count_q[2:0]})) begin $display("assertion %m fails"); $stop; end
        end
        begin : the_writer_is_in_a_freed_slot
          if (!(uint4(count_q - freed_q) < 4'd8)) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end
    end
  end

  // These need no reset: the first line has no words, and the origin is written before its toggle moves.
  always @(posedge clk_i) begin
    if (tick) begin
      left_q <= uint12(clocks(m_i, uint13(words)) + 14'd8);
      if (fire) origin_o <= next - 4'd3;
    end else if (|left_q) begin
      left_q <= left_q - 12'd1;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
endmodule

`default_nettype wire
