// The internal colour bars, 100/0/75/0 (datasheet 1.3.30). Model: chips/bt868/fifo.rs.
// Latency: one clock from `take_i`.
`default_nettype none

module bt868_bars (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               clear_i,  // go back to the first bar
    input  wire logic               take_i,   // move on a pixel
    input  wire logic        [ 6:0] width_i,  // pixels in a bar
    input  wire logic               cr_i,     // give Cr, and not Cb
    output      logic signed [10:0] luma_o,   // as from bt868_pixels
    output      logic signed [ 9:0] chroma_o
);
  // White at 255 and the colours at 191, through the RGB conversion. The last bar is written first.
  localparam logic [8*11-1:0] Y = {11'd0, 11'd87, 11'd228, 11'd315, 11'd448, 11'd535, 11'd677, 11'd1019};
  localparam logic [8*10-1:0] CB = {10'd0, 10'd338, -10'd114, 10'd224, -10'd224, 10'd114, -10'd339, 10'd0};
  localparam logic [8*10-1:0] CR = {10'd0, -10'd44, 10'd268, 10'd224, -10'd224, -10'd268, 10'd43, 10'd0};

  function automatic logic signed [11:0] colour(input logic [2:0] bar, input logic cr);
    colour = 12'($signed(cr ? CR[10*bar+:10] : CB[10*bar+:10]));
  endfunction

  logic [6:0] into_q;
  logic [2:0] bar_q, bar4;

  tv_delay #(.WIDTH(3), .CLOCKS(4)) u_bar (.clk_i, .rst_ni, .x_i(bar_q), .x_o(bar4));

  // Chroma moves from bar to bar as the decimation filter would move it.
  assign luma_o = Y[11*bar_q+:11];
  assign chroma_o = 10'((12'sd3 * colour(bar_q, cr_i) + colour(bar4, cr_i) + 12'sd2) >>> 2);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      bar_q  <= '0;
      into_q <= '0;
    end else if (clear_i) begin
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
