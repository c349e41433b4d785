// Blanking, gains, levels, burst and modulation (docs/arithmetic/vt162x.md, "Encoder").
// Latency: five clocks from the samples. A name's number is the clocks by which its t is behind h.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_encoder.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_encoder (
    input  wire               clk_i,
    input  wire               rst_ni,
    // Settings
    input  wire               ntsc_i,
    input  wire               invert_i,
    input  wire        [ 9:0] blank_i,     // DAC codes
    input  wire        [ 8:0] black_i,
    input  wire        [14:0] burst_i,     // 32nds of a DAC code
    input  wire        [ 9:0] ky_i,        // 128ths of a DAC code for each input step
    input  wire        [ 9:0] ku_i,
    input  wire        [ 9:0] kv_i,
    // Samples, in eighths of an input step, and envelopes, U1.7
    input  wire signed [13:0] y15_i,
    input  wire signed [13:0] cb15_i,
    input  wire signed [13:0] cr15_i,
    input  wire        [ 7:0] picture15_i,
    input  wire        [ 7:0] flag16_i,
    input  wire        [10:0] angle16_i,
    input  wire        [ 7:0] sync18_i,
    // The blanked samples
    output reg  signed [13:0] gb16_o,
    output reg  signed [13:0] gr16_o,
    output reg  signed [13:0] gy17_o,
    // Levels, in sixteenths of a DAC code
    output reg         [13:0] dip19_o,
    output reg         [12:0] setup19_o,
    output reg  signed [14:0] luma20_o,
    output wire signed [15:0] chroma20_o
);
  function automatic signed [14:0] clamp(input integer x, input integer low);
    clamp = x < low ? int15(low) : x > 16383 ? 15'sd16383 : int15(x);
  endfunction

  wire [7:0] picture18;
  reg [13:0] b17_q;
  wire signed [9:0] unused_sine;
  reg signed [13:0] gy16_q, gy18_q;
  reg signed [14:0] u18_q, v18_q;
  reg signed [17:0] u17_q, v17_q;
  reg signed [17:0] y19_q;

  tv_delay #(.WIDTH(8), .CLOCKS(3)) u_picture (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(picture15_i), .x_o(picture18));

  always @(posedge clk_i) begin : stages
    reg signed [14:0] v;
    luma20_o <= clamp($signed(uint32({blank_i, 4'd0}) - uint32(dip19_o) + uint32(setup19_o)) + int32(y19_q), -16384);

    y19_q     <= int18((int32(gy18_q) * $signed(uint32(ky_i))) >>> 6);
    dip19_o   <= uint14((uint17(blank_i) * uint17(sync18_i)) >> 3);
    setup19_o <= uint13((uint16(black_i) * uint16(picture18)) >> 3);

    v = clamp(int32(v17_q) + $signed(ntsc_i ? 32'd0 : uint32(b17_q)), -16383);
    gy18_q <= gy17_o;
    u18_q  <= clamp(int32(u17_q) - $signed(uint32(b17_q)), -16383);
    v18_q  <= invert_i ? -v : v;

    gy17_o <= gy16_q;
    u17_q  <= int18((int32(gb16_o) * $signed(uint32(ku_i))) >>> 6);
    v17_q  <= int18((int32(gr16_o) * $signed(uint32(kv_i))) >>> 6);
    b17_q  <= uint14((uint22(burst_i) * uint22(flag16_i)) >> 8);

    gy16_q <= int14((int32(y15_i) * $signed(uint32(picture15_i))) >>> 7);
    gb16_o <= int14((int32(cb15_i) * $signed(uint32(picture15_i))) >>> 7);
    gr16_o <= int14((int32(cr15_i) * $signed(uint32(picture15_i))) >>> 7);
  end

  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i(clk_i), .rst_ni(rst_ni), .angle_i(angle16_i), .u_i(u18_q), .v_i(v18_q), .chroma_o(chroma20_o),
      .sin_o(unused_sine)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [17:0] int18(input signed [17:0] operand); int18 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [16:0] uint17(input [16:0] operand); uint17 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
