// A test card of 640 x 480: colour bars, a grey ramp and a chequer, in a white frame. The Bt868 takes a row's first
// pixel on the first clock with BLANK* high.
`default_nettype none

module ulx3s_card (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        vsync_n_i,
    input  wire logic        blank_n_i,
    output      logic [23:0] rgb_o
);
  localparam logic [7:0] FULL = 8'd255, BAR = 8'd191;

  logic [9:0] x_q;
  logic [8:0] y_q;
  logic [6:0] into_q;  // pixels into the bar
  logic [2:0] bar_q;

  always_comb begin
    if (x_q < 10'd8 || x_q >= 10'd632 || y_q < 9'd8 || y_q >= 9'd472) rgb_o = {3{FULL}};
    else if (y_q < 9'd256) rgb_o = {bar_q[1] ? 8'd0 : BAR, bar_q[2] ? 8'd0 : BAR, bar_q[0] ? 8'd0 : BAR};
    else if (y_q < 9'd352) rgb_o = {3{8'(x_q >> 2) + 8'(x_q >> 3)}};
    else rgb_o = {3{x_q[5] == y_q[5] ? BAR : 8'd0}};
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {x_q, y_q, into_q, bar_q} <= '0;
    end else if (blank_n_i) begin
      x_q    <= x_q + 10'd1;
      into_q <= into_q == 7'd79 ? '0 : into_q + 7'd1;
      bar_q  <= bar_q + 3'(into_q == 7'd79);
    end else begin
      {x_q, into_q, bar_q} <= '0;
      y_q <= vsync_n_i ? y_q + 9'(x_q != '0) : '0;
    end
  end
endmodule

`default_nettype wire
