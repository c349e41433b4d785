// The design under test: 640 x 480 graphics for a Bt868 that is the timing master. It draws a disc on a wash of colour.
`default_nettype none

module graphics (
    input  wire logic        clk_i,
    input  wire logic        vsync_n_i,
    input  wire logic        blank_n_i,  // high while the chip takes pixels
    output      logic [11:0] p_o         // half a pixel on each edge
);
  logic [9:0] x_q = '0, y_q = '0;

  always_ff @(posedge clk_i) begin
    x_q <= blank_n_i ? x_q + 1'b1 : '0;
    if (!vsync_n_i) y_q <= '0;
    else if (!blank_n_i && x_q != 0) y_q <= y_q + 1'b1;
  end

  logic [7:0] r, g, b;
  always_comb begin
    if ((int'(x_q) - 320) ** 2 + (int'(y_q) - 240) ** 2 < 100 ** 2) {r, g, b} = 24'hffffff;
    else if (x_q < 8 || x_q >= 632 || y_q < 8 || y_q >= 472) {r, g, b} = 24'h808080;
    else {r, g, b} = {8'(x_q / 10'd3), y_q[8:1], 8'(10'd213 - x_q / 10'd3)};
  end

  // Bt868 datasheet, table 1-2: multiplexed 24-bit RGB.
  wire [11:0] rising = {g[4:2], b[7:3], g[0], b[2:0]};
  wire [11:0] falling = {r[7:3], g[7:5], r[2:0], g[1]};

  // An output register for both edges. Each edge puts out what the chip samples at the next.
  logic [11:0] after_rise_q = '0, after_fall_q = '0;
  always_ff @(posedge clk_i) after_rise_q <= falling ^ after_fall_q;
  always_ff @(negedge clk_i) after_fall_q <= rising ^ after_rise_q;
  assign p_o = after_rise_q ^ after_fall_q;
endmodule

`default_nettype wire
