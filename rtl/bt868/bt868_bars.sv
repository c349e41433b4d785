// The internal colour bars, 100/0/75/0 (datasheet 1.3.30). Model: chips/bt868/fifo.rs.
// Latency: one clock from `take_i`, and none from the picture. It needs no reset, as `enable_i` is low after one.
`default_nettype none

module bt868_bars (
    input  wire logic               clk_i,
    input  wire logic               enable_i, // otherwise the picture passes
    input  wire logic               clear_i,  // go back to the first bar
    input  wire logic               take_i,   // move on a pixel
    input  wire logic        [ 6:0] width_i,  // pixels in a bar
    input  wire logic               cr_i,     // give Cr, and not Cb
    input  wire logic signed [10:0] luma_i,   // as from bt868_pixels
    input  wire logic signed [ 9:0] chroma_i,
    output      logic signed [10:0] luma_o,
    output      logic signed [ 9:0] chroma_o
);
  // Y, Cb and Cr of white at 255 and of the colours at 191, through the RGB conversion.
  function automatic logic [30:0] colour(input logic [2:0] bar);
    case (bar)
      3'd0: colour = {11'd1019, 10'd0, 10'd0};
      3'd1: colour = {11'd677, -10'd339, 10'd43};
      3'd2: colour = {11'd535, 10'd114, -10'd268};
      3'd3: colour = {11'd448, -10'd224, -10'd224};
      3'd4: colour = {11'd315, 10'd224, 10'd224};
      3'd5: colour = {11'd228, -10'd114, 10'd268};
      3'd6: colour = {11'd87, 10'd338, -10'd44};
      default: colour = '0;
    endcase
  endfunction

  logic [6:0] into_q;
  logic [2:0] bar_q, bar4;

  tv_delay #(.WIDTH(3), .CLOCKS(4)) u_bar (.clk_i, .rst_ni(1'b1), .x_i(bar_q), .x_o(bar4));

  logic signed [9:0] cb, cr, cb4, cr4;
  logic signed [11:0] c, c4;

  always_comb begin
    {cb, cr, cb4, cr4, c, c4} = '0;
    luma_o = luma_i;
    chroma_o = chroma_i;
    if (enable_i) begin
      {luma_o, cb, cr} = colour(bar_q);
      {cb4, cr4} = 20'(colour(bar4));
      c = cr_i ? 12'(cr) : 12'(cb);
      c4 = cr_i ? 12'(cr4) : 12'(cb4);
      // Chroma moves from bar to bar as the decimation filter would move it.
      chroma_o = 10'(((c << 1) + c + c4 + 12'sd2) >> 2);
    end
  end

  always_ff @(posedge clk_i) begin
    if (clear_i || !enable_i) begin
      bar_q  <= '0;
      into_q <= '0;
    end else if (take_i && into_q >= width_i) begin
      bar_q  <= bar_q + 3'(bar_q != 3'd7);
      into_q <= 7'd1;
    end else if (take_i) begin
      into_q <= into_q + 7'd1;
    end
  end
endmodule

`default_nettype wire
