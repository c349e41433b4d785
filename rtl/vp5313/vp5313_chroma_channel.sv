// Takes Cb or Cr up to 27 MHz, then blanks and scales it. Model: chips/vp5313/chroma.rs.
// Latency: five registers, and 4.5 clocks in the boxcars.
`default_nettype none

module vp5313_chroma_channel (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               take_i,     // every fourth clock
    input  wire logic signed [11:0] band_i,     // eighths of an input step
    input  wire logic        [ 7:0] picture_i,  // U1.7
    input  wire logic        [ 8:0] gain_i,     // U1.8
    output      logic signed [13:0] scaled_o    // sixteenths of a DAC code
);
  logic signed [11:0] held_q;
  logic signed [13:0] sum4, scaled_d, scaled_q;
  logic signed [15:0] sum7;
  logic signed [12:0] box4_q, box7_q, gated_d, gated_q;  // box7_q is 14 times the input

  tv_boxcar #(.WIDTH(12), .TAPS(4)) u_box4 (.clk_i, .rst_ni, .x_i(held_q), .sum_o(sum4));
  tv_boxcar #(.WIDTH(13), .TAPS(7)) u_box7 (.clk_i, .rst_ni, .x_i(box4_q), .sum_o(sum7));

  assign gated_d = 13'((32'(box7_q) * $signed(32'(picture_i))) >>> 7);
  assign scaled_d = 14'((32'(gated_q) * $signed(32'(gain_i))) >>> 8);
  assign scaled_o = scaled_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q   <= '0;
      box4_q   <= '0;
      box7_q   <= '0;
      gated_q  <= '0;
      scaled_q <= '0;
    end else begin
      if (take_i) held_q <= band_i;
      box4_q   <= 13'(sum4 >>> 1);
      box7_q   <= 13'(sum7 >>> 3);
      gated_q  <= gated_d;
      scaled_q <= scaled_d;
    end
  end
endmodule

`default_nettype wire
