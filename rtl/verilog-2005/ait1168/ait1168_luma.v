// Interpolates and scales luma, and adds setup and sync (datasheet, "Internal digital video encoder").
// Model: chips/ait1168/luma.rs.
// Latency: 23 clocks from `x_i`; two from `sync_i`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_luma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_luma (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               pal_i, setup_i,
    input  wire               odd_i,      // h is odd
    input  wire signed [ 7:0] x_i,
    input  wire        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire        [ 7:0] sync_i,
    output wire signed [15:0] level_o     // sixteenths of a DAC code, with half a code for rounding
);
  wire signed [7:0] x6;
  wire signed [12:0] centre, between;

  tv_delay #(.WIDTH(8), .CLOCKS(6)) u_align (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x_i), .x_o(x6));
  tv_luma_interpolator u_interpolator (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x6), .centre_o(centre),
      .between_o(between));

  wire signed [12:0] filtered_d, gated_d;
  reg signed [12:0] filtered_q, gated_q;  // eighths of an input step above black
  wire signed [14:0] scaled_d, scaled2;
  reg signed [14:0] scaled_q;
  wire signed [15:0] level_d;
  reg signed [15:0] level_q;
  wire [11:0] sync_d;
  reg [11:0] sync_q;
  wire [9:0] gain, pedestal;
  reg [7:0] picture1_q;
  wire [7:0] depth;

  tv_delay #(.WIDTH(15), .CLOCKS(2)) u_scaled (.clk_i(clk_i), .rst_ni(1'b1), .x_i(scaled_q), .x_o(scaled2));

  assign filtered_d = 13'sd1024 + (odd_i ? between : centre);
  assign gated_d = int13((int32(filtered_q) * $signed(uint32(picture_i))) >> 7);

  // Chosen: 784 codes to the volt, as SMPTE 244M has. Sync tips are at 16 and white at 800; setup is 42 codes.
  // The gain is 512 + KY.
  assign gain = setup_i ? 10'd520 : pal_i ? 10'd551 : 10'd562;
  assign pedestal = setup_i ? uint10((42 * picture1_q) >> 3) : 10'd0;
  assign depth = pal_i ? 8'd235 : 8'd224;
  assign scaled_d = int15((int32(gated_q) * $signed(uint32(gain))) >> 7) + uint15(pedestal);
  assign sync_d = uint12((uint32(depth) * uint32(sync_i)) >> 3);
  assign level_d = {4'd0, pal_i ? 8'd251 : 8'd240, 4'd8} + int16(scaled2) - uint16(sync_q);
  assign level_o = level_q;

  // The envelopes are 0 in reset, which empties these. The DACs are off for two clocks more.
  always @(posedge clk_i) begin
    filtered_q <= filtered_d;
    gated_q    <= gated_d;
    picture1_q <= picture_i;
    sync_q     <= sync_d;
    level_q    <= level_d;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) scaled_q <= 15'd0;
    else scaled_q <= scaled_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [15:0] int16(input signed [15:0] operand); int16 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
