// Takes Cb or Cr up to the clock rate, then blanks and scales it. Model: chips/bt868/chroma.rs.
// Latency: five registers, and 2.5 clocks in the boxcars.
`default_nettype none

module bt868_chroma_channel (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               dchroma_i,
    input  wire logic        [ 7:0] gain_i,     // MCB or MCR
    input  wire logic signed [13:0] band_i,     // the same for four clocks
    input  wire logic        [ 7:0] picture_i,  // U1.7
    output      logic signed [14:0] scaled_o    // sixteenths of a DAC code
);
  // Leaves room in 15 bits for the largest burst.
  localparam logic signed [15:0] LIMIT = 16'sd12287;

  logic signed [13:0] held_q;
  logic signed [15:0] sum4, product;
  logic signed [16:0] sum3;
  logic signed [14:0] box4_q, box3_q, gated_d, gated_q, scaled_d, scaled_q;

  tv_boxcar #(.WIDTH(14), .TAPS(4)) u_box4 (.clk_i, .rst_ni, .x_i(held_q), .sum_o(sum4));
  tv_boxcar #(.WIDTH(15), .TAPS(3)) u_box3 (.clk_i, .rst_ni, .x_i(box4_q), .sum_o(sum3));

  assign gated_d = 15'((32'(box3_q) * $signed(32'(picture_i))) >> 7);
  assign product = 16'((32'(gated_q) * $signed(32'(gain_i))) >> 7);
  assign scaled_d = dchroma_i ? '0 : 15'(product > LIMIT ? LIMIT : product < -LIMIT ? -LIMIT : product);
  assign scaled_o = scaled_q;

  always_ff @(posedge clk_i) begin
    box4_q  <= 15'(sum4 >> 1);
    box3_q  <= 15'(sum3 >> 1);
    gated_q <= gated_d;
  end

  // A running total keeps an unknown value for ever in a four-state simulator, so held_q has a reset too.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q   <= '0;
      scaled_q <= '0;
    end else begin
      held_q   <= band_i;
      scaled_q <= scaled_d;
    end
  end
endmodule

`default_nettype wire
