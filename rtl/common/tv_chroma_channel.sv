// Takes Cb or Cr from every fourth clock up to every clock, then blanks and scales it. Model: blocks/chroma.rs.
// Latency: five registers, and 1 + TAPS / 2 clocks in the boxcars.
// A reset must span three clock edges, or two if `picture_i` is 0 at the second.
`default_nettype none

module tv_chroma_channel #(
    parameter int WIDTH = 12,  // 12 for a 9-bit DAC, 13 for a 10-bit one
    parameter int TAPS  = 7,   // of the second boxcar: 5 to 8
    parameter int SHIFT = 3    // what brings its sum back to 13 bits: 2 or 3
) (
    input  wire logic                    clk_i,
    input  wire logic                    rst_ni,
    input  wire logic                    take_i,     // every fourth clock
    input  wire logic signed [WIDTH-1:0] band_i,     // eighths or sixteenths of an input step
    input  wire logic        [      7:0] picture_i,  // U1.7
    input  wire logic        [WIDTH-4:0] gain_i,     // 256ths
    output      logic signed [WIDTH+1:0] scaled_o    // sixteenths of a DAC code
);
  logic signed [WIDTH-1:0] held_q;
  logic signed [WIDTH+1:0] sum4, scaled_d, scaled_q;
  logic signed [15:0] sumn;
  logic signed [12:0] box4_q, boxn_q, gated_d, gated_q;  // box4_q is 16 times the input; n is TAPS

  tv_boxcar #(.WIDTH(WIDTH), .TAPS(4)) u_box4 (.clk_i, .rst_ni, .x_i(held_q), .sum_o(sum4));
  tv_boxcar #(.WIDTH(13), .TAPS(TAPS)) u_boxn (.clk_i, .rst_ni, .x_i(box4_q), .sum_o(sumn));

  assign gated_d = 13'((32'(boxn_q) * $signed(32'(picture_i))) >> 7);
  assign scaled_d = (WIDTH + 2)'((32'(gated_q) * $signed(32'(gain_i))) >> 8);
  assign scaled_o = scaled_q;

  // Reset empties these from the boxcars.
  always_ff @(posedge clk_i) begin
    box4_q  <= 13'(sum4 >> (WIDTH - 11));
    boxn_q  <= 13'(sumn >> SHIFT);
    gated_q <= gated_d;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q   <= '0;
      scaled_q <= '0;
    end else begin
      if (take_i) held_q <= band_i;
      scaled_q <= scaled_d;
    end
  end
endmodule

`default_nettype wire
