// Takes Cb or Cr up to the clock rate, then blanks and scales it. Model: chips/bt868/chroma.rs.
// Latency: five registers, and 2.5 clocks in the boxcars.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_chroma_channel.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_chroma_channel (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               dchroma_i,
    input  wire        [ 7:0] gain_i,     // MCB or MCR
    input  wire signed [13:0] band_i,     // the same for four clocks
    input  wire        [ 7:0] picture_i,  // U1.7
    output wire signed [14:0] scaled_o    // sixteenths of a DAC code
);
  // Leaves room in 15 bits for the largest burst.
  localparam signed [15:0] LIMIT = 16'sd12287;

  reg signed [13:0] held_q;
  wire signed [15:0] sum4, product;
  wire signed [16:0] sum3;
  reg signed [14:0] box4_q, box3_q, gated_q, scaled_q;
  wire signed [14:0] gated_d, scaled_d;

  tv_boxcar #(.WIDTH(14), .TAPS(4)) u_box4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(held_q), .sum_o(sum4));
  tv_boxcar #(.WIDTH(15), .TAPS(3)) u_box3 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(box4_q), .sum_o(sum3));

  assign gated_d = int15((int32(box3_q) * $signed(uint32(picture_i))) >> 7);
  assign product = int16((int32(gated_q) * $signed(uint32(gain_i))) >> 7);
  assign scaled_d = dchroma_i ? 15'd0 : int15(product > LIMIT ? LIMIT : product < -LIMIT ? -LIMIT : product);
  assign scaled_o = scaled_q;

  always @(posedge clk_i) begin
    box4_q  <= int15(sum4 >> 1);
    box3_q  <= int15(sum3 >> 1);
    gated_q <= gated_d;
  end

  // A running total keeps an unknown value for ever in a four-state simulator, so held_q has a reset too.
  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q   <= 14'd0;
      scaled_q <= 15'd0;
    end else begin
      held_q   <= band_i;
      scaled_q <= scaled_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [15:0] int16(input signed [15:0] operand); int16 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
