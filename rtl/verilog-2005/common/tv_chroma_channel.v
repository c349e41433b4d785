// Takes Cb or Cr from every fourth clock up to every clock, then blanks and scales it. Model: blocks/chroma.rs.
// Latency: five registers, and 1 + TAPS / 2 clocks in the boxcars.
// A reset must span three clock edges, or two if `picture_i` is 0 at the second.
// This is Verilog-2005, which tvcosim derives from common/tv_chroma_channel.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_chroma_channel #(
    parameter integer WIDTH = 12,  // 12 for a 9-bit DAC, 13 for a 10-bit one
    parameter integer TAPS  = 7,   // of the second boxcar: 5 to 8
    parameter integer SHIFT = 3    // what brings its sum back to 13 bits: 2 or 3
) (
    input  wire                    clk_i,
    input  wire                    rst_ni,
    input  wire                    take_i,     // every fourth clock
    input  wire signed [WIDTH-1:0] band_i,     // eighths or sixteenths of an input step
    input  wire        [      7:0] picture_i,  // U1.7
    input  wire        [WIDTH-4:0] gain_i,     // 256ths
    output wire signed [WIDTH+1:0] scaled_o    // sixteenths of a DAC code
);
  reg signed [WIDTH-1:0] held_q;
  wire signed [WIDTH+1:0] sum4, scaled_d;
  reg signed [WIDTH+1:0] scaled_q;
  wire signed [15:0] sumn;
  reg signed [12:0] box4_q, boxn_q, gated_q;
  wire signed [12:0] gated_d;  // box4_q is 16 times the input; n is TAPS

  tv_boxcar #(.WIDTH(WIDTH), .TAPS(4)) u_box4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(held_q), .sum_o(sum4));
  tv_boxcar #(.WIDTH(13), .TAPS(TAPS)) u_boxn (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(box4_q), .sum_o(sumn));

  assign gated_d = int13((int32(boxn_q) * $signed(uint32(picture_i))) >> 7);
  assign scaled_d = int_WIDTH_plus_2((int32(gated_q) * $signed(uint32(gain_i))) >> 8);
  assign scaled_o = scaled_q;

  // Reset empties these from the boxcars.
  always @(posedge clk_i) begin
    box4_q  <= int13(sum4 >> (WIDTH - 11));
    boxn_q  <= int13(sumn >> SHIFT);
    gated_q <= gated_d;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      held_q   <= 0;
      scaled_q <= 0;
    end else begin
      if (take_i) held_q <= band_i;
      scaled_q <= scaled_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function signed [(WIDTH + 2)-1:0] int_WIDTH_plus_2(input signed [(WIDTH + 2)-1:0] operand); int_WIDTH_plus_2 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
