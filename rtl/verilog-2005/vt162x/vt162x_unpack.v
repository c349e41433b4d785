// Turns the words of a line into pixels of luma and 4:2:2 chroma (docs/arithmetic/vt162x.md, "Capture" and "Storing a
// line"). A line keeps the settings that its tick found.
// Latency: pixel i is out m (i + 1) + 3 clocks after the tick, when its right neighbour is known. It has no reset,
// as the slot that it fills before the first tick has no length.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_unpack.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_unpack #(
    parameter [0:0] SIXTEEN_PINS = 1'b1  // it has the formats that need them
) (
    input  wire        clk_i,
    input  wire        tick_i,
    input  wire [10:0] words_i,     // from the clock after the tick
    // The words of the pixel that began a clock ago
    input  wire [15:0] first_i,
    input  wire [11:0] opposite_i,
    input  wire [11:0] second_i,
    input  wire [ 7:0] third_i,
    // Settings
    input  wire [ 3:0] format_i,
    input  wire [ 1:0] m_i,
    input  wire [10:0] pixels_i,
    input  wire        y_shift_i,
    input  wire        c_shift_i,
    // A pixel
    output wire        valid_o,
    output wire [ 7:0] left_o,      // the luma of its neighbours
    output wire [ 7:0] right_o,
    output wire [ 7:0] y_o,
    output wire [ 7:0] c_o          // Cb on even pixels, Cr on odd ones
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

  // ---- This module's own

  localparam [23:0] BLACK = {8'd16, 8'd128, 8'd128};

  function automatic [7:0] widen(input [4:0] five);
    widen = {five, five[4:2]};
  endfunction

  function automatic [23:0] from_565(input [15:0] word);
    from_565 = {widen(word[15:11]), word[10:5], word[10:9], widen(word[4:0])};
  endfunction

  function automatic [23:0] from_555(input [14:0] word);
    from_555 = {widen(word[14:10]), widen(word[9:5]), widen(word[4:0])};
  endfunction

  // BT.601's weights in 256ths: (66 129 25), (-38 -74 112) and (112 -94 -18). The constants hold the offsets and the
  // rounding. By shifts, because the way to a multiplier and back takes too much of XCLK's period.
  function automatic [23:0] to_ycbcr(input [7:0] r, input [7:0] g, input [7:0] b);
    reg [15:0] red, blue;  // less green
    begin
      red = uint16(r) - uint16(g);
      blue = uint16(b) - uint16(g);
      to_ycbcr[23:16] = uint8(({1'b0, g, 7'd0} + uint16(g) + uint16({r, 6'd0}) + uint16({r, 1'b0})
          + uint16({b, 4'd0}) + uint16({b, 3'd0}) + uint16(b) + 16'h1080) >> 8);
      to_ycbcr[15:8] = uint8(((blue << 7) - (blue << 4) - (red << 5) - (red << 2) - (red << 1) + 16'h8080) >> 8);
      to_ycbcr[7:0] = uint8(((red << 7) - (red << 4) - (blue << 4) - (blue << 1) + 16'h8080) >> 8);
    end
  endfunction

  // 1:2:1
  function automatic [7:0] smooth(input [23:0] three);
    smooth = uint8((uint10(three[23:16]) + uint10({three[15:8], 1'b0}) + uint10(three[7:0]) + 10'd2) >> 2);
  endfunction

  reg y_shift_q, c_shift_q, ycbcr_q, unpacked_q, converted_q, outside_q, primed_q, odd_q;
  wire begins;
  reg [1:0] m_q, phase_q;
  reg [3:0] format_q;
  reg [10:0] pixels_q, index_q;
  wire [11:0] b;
  wire [7:0] y, c;
  reg [23:0] rgb_q;  // or luma and chroma, in the low two bytes
  reg [23:0] pixel_q;  // luma, Cb and Cr
  reg [15:0] lumas_q, blues_q;  // of the pixels before pixel_q, the newest lowest
  reg [23:0] reds_q;

  // One pixel more than the line has words, as the neighbour of the last.
  assign begins = phase_q == 1'b0 && index_q <= words_i;
  assign b = m_q == 2'd1 ? opposite_i : second_i;
  assign y = !y_shift_q ? rgb_q[15:8] : rgb_q[15:12] == (~1'b0) ? 8'd255 : rgb_q[15:8] + 8'd16;
  assign c = {rgb_q[7] ^ c_shift_q, rgb_q[6:0]};

  assign valid_o = converted_q && primed_q;
  assign {left_o, y_o} = lumas_q;
  assign right_o = pixel_q[23:16];
  assign c_o = ycbcr_q ? blues_q[7:0] : smooth(odd_q ? reds_q : {blues_q, pixel_q[15:8]});

  always @(posedge clk_i) begin
    if (tick_i) begin
      format_q    <= format_i;
      ycbcr_q     <= SIXTEEN_PINS && format_i == YCBCR_ON_16 || format_i == YCBCR_ON_8;
      m_q         <= m_i;
      pixels_q    <= pixels_i;
      y_shift_q   <= y_shift_i;
      c_shift_q   <= c_shift_i;
      phase_q     <= 0;
      index_q     <= 0;
      unpacked_q  <= 1'b0;
      converted_q <= 1'b0;
      primed_q    <= 1'b0;
      lumas_q     <= 16'd16;
      blues_q     <= 16'd128;
      reds_q      <= 24'd128;
      odd_q       <= 1'b1;
    end else begin
      if (converted_q) begin
        lumas_q  <= {lumas_q[7:0], pixel_q[23:16]};
        blues_q  <= {blues_q[7:0], pixel_q[15:8]};
        reds_q   <= {reds_q[15:0], pixel_q[7:0]};
        odd_q    <= !odd_q;
        primed_q <= 1'b1;
      end
      if (begins) index_q <= index_q + 11'd1;
      phase_q     <= (phase_q == 1'b0 ? m_q : phase_q) - 2'd1;
      converted_q <= unpacked_q;
      unpacked_q  <= begins;
    end

    if (unpacked_q) begin
      if (outside_q) pixel_q <= BLACK;
      else if (ycbcr_q) pixel_q <= {y, c, c};
      else pixel_q <= to_ycbcr(rgb_q[23:16], rgb_q[15:8], rgb_q[7:0]);
    end

    if (begins) begin
      outside_q <= index_q >= pixels_q;
      if (SIXTEEN_PINS && format_q < RGB888_ON_12) begin
        rgb_q <= format_q == RGB565_ON_16 ? from_565(first_i)
            : format_q == RGB555_ON_16 ? from_555(first_i[14:0]) : {b[7:0], first_i};
      end else begin
        case (format_q)
          RGB888_ON_12: rgb_q <= {b, first_i[11:0]};
          RGB888_MIXED_ON_12:
          rgb_q <= {b[11:7], b[3:1], b[6:4], first_i[11:9], b[0], first_i[3], first_i[8:4], first_i[2:0]};
          RGB565_ON_8: rgb_q <= from_565({b[7:0], first_i[7:0]});
          RGB555_ON_8: rgb_q <= from_555({b[6:0], first_i[7:0]});
          default: rgb_q <= {m_q == 2'd3 ? third_i : b[7:0], b[7:0], first_i[7:0]};
        endcase
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
