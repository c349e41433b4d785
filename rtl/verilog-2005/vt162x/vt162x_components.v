// R, G and B, or Pr, Y and Pb (docs/arithmetic/vt162x.md, "Encoder").
// Latency: four clocks from chroma. A name's number is the clocks by which its t is behind h. It rests unless enabled.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_components.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_components #(
    parameter integer   BITS     = 10,
    parameter [0:0] RGB_ONLY = 1'b0  // and `match` is 128
) (
    input  wire                    clk_i,
    input  wire [42:0] /* components_t */ settings_i,
    input  wire        [ 9:0]      blank_i,    // DAC codes
    // From the encoder
    input  wire signed [13:0]      gb16_i,
    input  wire signed [13:0]      gr16_i,
    input  wire signed [13:0]      gy18_i,
    input  wire        [13:0]      dip19_i,
    input  wire        [12:0]      setup19_i,
    output reg         [59:0]      levels20_o  // each s20, in sixteenths of a DAC code; the first is highest
);
  // ---- From vt162x/vt162x_pkg.sv

  // components_t: the lowest bit of each field
  localparam COMPONENTS_GAINS = 13;  // k1, k2, k3
  localparam COMPONENTS_SYNCS = 10;  // sync1, sync2, sync3
  localparam COMPONENTS_MATCH = 2;  // chroma's gain, in 128ths
  localparam COMPONENTS_RGB = 1;
  localparam COMPONENTS_ENABLE = 0;

  // ---- This module's own

  localparam [19:0] MID = 20'd1 << (BITS + 3);

  wire rgb;
  wire [2:0] syncs;
  wire [29:0] gains;
  reg signed [13:0] mb17_q, mr17_q;
  reg [47:0] colours18_q;  // what each component has besides luma
  reg [59:0] scaled19_q;

  assign rgb = RGB_ONLY || settings_i[COMPONENTS_RGB];
  assign syncs = settings_i[COMPONENTS_SYNCS+:3];
  assign gains = settings_i[COMPONENTS_GAINS+:30];

  always @(posedge clk_i) begin : stages
    integer k;
    reg signed [15:0] mixed;
    if (settings_i[COMPONENTS_ENABLE]) begin
      for (k = 0; k < 3; k = k + 1) begin
        levels20_o[20*k+:20] <= scaled19_q[20*k+:20] + (rgb || k == 1 ? uint20({blank_i, 4'd0}) : MID)
            + (!rgb && k == 1 ? uint20(setup19_i) : 1'b0) - (syncs[k] ? uint20(dip19_i) : 1'b0);

        mixed = $signed(colours18_q[16*k+:16]) + (rgb || k == 1 ? int16(gy18_i) : 16'sd0);
        mixed = rgb && mixed[15] ? 16'sd0 : mixed;
        scaled19_q[20*k+:20] <= int20((int32(mixed) * $signed(uint32(gains[10*k+:10]))) >> 6);
      end

      // BT.601's matrix, in 256ths. Green's part is rounded down before it is subtracted, so here it is rounded up.
      colours18_q <= !rgb ? {int16(mr17_q), 16'd0, int16(mb17_q)}
          : {int16((351 * int32(mr17_q)) >> 8), int16((255 - 86 * int32(mb17_q) - 179 * int32(mr17_q)) >> 8),
             int16((444 * int32(mb17_q)) >> 8)};

      mb17_q <= RGB_ONLY ? gb16_i : int14((int32(gb16_i) * $signed(uint32(settings_i[COMPONENTS_MATCH+:8]))) >> 7);
      mr17_q <= RGB_ONLY ? gr16_i : int14((int32(gr16_i) * $signed(uint32(settings_i[COMPONENTS_MATCH+:8]))) >> 7);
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
