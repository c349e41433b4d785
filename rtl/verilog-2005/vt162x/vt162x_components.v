// R, G and B, or Pr, Y and Pb (docs/arithmetic/vt162x.md, "Encoder").
// Latency: four clocks from chroma. A name's number is the clocks by which its t is behind h. It rests unless enabled.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_components.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_components #(
    parameter integer BITS = 10
) (
    input  wire               clk_i,
    // Settings
    input  wire               enable_i,
    input  wire               rgb_i,
    input  wire        [ 7:0] match_i,    // chroma's gain, in 128ths
    input  wire        [ 9:0] blank_i,    // DAC codes
    input  wire        [29:0] gains_i,    // as the encoder's; the first component is highest, here and below
    input  wire        [ 2:0] syncs_i,
    // From the encoder
    input  wire signed [13:0] gb16_i,
    input  wire signed [13:0] gr16_i,
    input  wire signed [13:0] gy17_i,
    input  wire        [13:0] dip19_i,
    input  wire        [12:0] setup19_i,
    output reg         [59:0] levels20_o  // each s20, in sixteenths of a DAC code
);
  localparam [19:0] MID = 20'd1 << (BITS + 3);

  function automatic [15:0] positive(input integer x);
    positive = x < 0 ? 1'b0 : int16(x);
  endfunction

  reg signed [13:0] mb17_q, mr17_q;
  reg [47:0] mixed18_q;
  reg [59:0] scaled19_q;

  always @(posedge clk_i) begin : block1
    integer k;
    if (enable_i) begin
      for (k = 0; k < 3; k = k + 1) begin
        levels20_o[20*k+:20] <= scaled19_q[20*k+:20] + (rgb_i || k == 1 ? uint20({blank_i, 4'd0}) : MID)
            + (!rgb_i && k == 1 ? uint20(setup19_i) : 1'b0) - (syncs_i[k] ? uint20(dip19_i) : 1'b0);
        scaled19_q[20*k+:20] <= int20((int32($signed(mixed18_q[16*k+:16])) * $signed(uint32(gains_i[10*k+:10]))) >>> 6);
      end

      if (rgb_i) begin  // BT.601's matrix, in 256ths
        mixed18_q <= {positive(int32(gy17_i) + ((351 * int32(mr17_q)) >>> 8)),
                      positive(int32(gy17_i) - ((86 * int32(mb17_q) + 179 * int32(mr17_q)) >>> 8)),
                      positive(int32(gy17_i) + ((444 * int32(mb17_q)) >>> 8))};
      end else begin
        mixed18_q <= {int16(mr17_q), int16(gy17_i), int16(mb17_q)};
      end

      mb17_q <= int14((int32(gb16_i) * $signed(uint32(match_i))) >>> 7);
      mr17_q <= int14((int32(gr16_i) * $signed(uint32(match_i))) >>> 7);
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function signed [15:0] int16(input signed [15:0] operand); int16 = operand; endfunction
  function signed [19:0] int20(input signed [19:0] operand); int20 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [19:0] uint20(input [19:0] operand); uint20 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
