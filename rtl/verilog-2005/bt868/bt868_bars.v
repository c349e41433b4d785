// The internal colour bars, 100/0/75/0 (datasheet 1.3.30). Model: chips/bt868/fifo.rs.
// Latency: one clock from `take_i`, and none from the picture. It needs no reset, as `enable_i` is low after one.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_bars.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_bars (
    input  wire               clk_i,
    input  wire               enable_i, // otherwise the picture passes
    input  wire               clear_i,  // go back to the first bar
    input  wire               take_i,   // move on a pixel
    input  wire        [ 6:0] width_i,  // pixels in a bar
    input  wire               cr_i,     // give Cr, and not Cb
    input  wire signed [10:0] luma_i,   // as from bt868_pixels
    input  wire signed [ 9:0] chroma_i,
    output reg  signed [10:0] luma_o,
    output reg  signed [ 9:0] chroma_o
);
  // Y, Cb and Cr of white at 255 and of the colours at 191, through the RGB conversion.
  function automatic [30:0] colour(input [2:0] bar);
    case (bar)
      3'd0: colour = {11'd1019, 10'd0, 10'd0};
      3'd1: colour = {11'd677, -10'd339, 10'd43};
      3'd2: colour = {11'd535, 10'd114, -10'd268};
      3'd3: colour = {11'd448, -10'd224, -10'd224};
      3'd4: colour = {11'd315, 10'd224, 10'd224};
      3'd5: colour = {11'd228, -10'd114, 10'd268};
      3'd6: colour = {11'd87, 10'd338, -10'd44};
      default: colour = 31'd0;
    endcase
  endfunction

  reg [6:0] into_q;
  reg [2:0] bar_q;
  wire [2:0] bar4;

  tv_delay #(.WIDTH(3), .CLOCKS(4)) u_bar (.clk_i(clk_i), .rst_ni(1'b1), .x_i(bar_q), .x_o(bar4));

  reg signed [9:0] cb, cr, cb4, cr4;
  reg signed [11:0] c, c4;

  always @* begin
    {cb, cr, cb4, cr4, c, c4} = 64'd0;
    luma_o = luma_i;
    chroma_o = chroma_i;
    if (enable_i) begin
      {luma_o, cb, cr} = colour(bar_q);
      {cb4, cr4} = uint20(colour(bar4));
      c = cr_i ? int12(cr) : int12(cb);
      c4 = cr_i ? int12(cr4) : int12(cb4);
      // Chroma moves from bar to bar as the decimation filter would move it.
      chroma_o = int10(((c << 1) + c + c4 + 12'sd2) >> 2);
    end
  end

  always @(posedge clk_i) begin
    if (clear_i || !enable_i) begin
      bar_q  <= 3'd0;
      into_q <= 7'd0;
    end else if (take_i && into_q >= width_i) begin
      bar_q  <= bar_q + uint3(bar_q != 3'd7);
      into_q <= 7'd1;
    end else if (take_i) begin
      into_q <= into_q + 7'd1;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function [19:0] uint20(input [19:0] operand); uint20 = operand; endfunction
  function [2:0] uint3(input [2:0] operand); uint3 = operand; endfunction
endmodule

`default_nettype wire
