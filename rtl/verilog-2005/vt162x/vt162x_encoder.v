// Blanking, gains, levels, burst and modulation (docs/arithmetic/vt162x.md, "Encoder").
// Latency: five clocks from chroma. A name's number is the clocks by which its t is behind h.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_encoder.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_encoder (
    input  wire                clk_i,
    // Settings
    input  wire                ntsc_i,
    input  wire                invert_i,
    input  wire [33:0] /* levels_t */ levels_i,
    input  wire [31:0] /* gains_t */ gains_i,
    // Samples, in eighths of an input step, and envelopes, U1.7
    input  wire signed [13:0]  y16_i,
    input  wire signed [13:0]  cb15_i,
    input  wire signed [13:0]  cr15_i,
    input  wire        [ 7:0]  picture15_i,
    input  wire        [ 7:0]  flag16_i,
    input  wire        [10:0]  angle16_i,
    input  wire        [ 7:0]  sync18_i,
    // The blanked samples
    output reg  signed [13:0]  gb16_o,
    output reg  signed [13:0]  gr16_o,
    output reg  signed [13:0]  gy18_o,
    output reg  signed [13:0]  gy20_o,
    // Levels, in sixteenths of a DAC code
    output reg         [13:0]  dip19_o,
    output reg         [12:0]  setup19_o,
    output reg  signed [14:0]  luma20_o,
    output wire signed [15:0]  chroma20_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // levels_t: the lowest bit of each field
  localparam LEVELS_BURST = 19;  // 32nds of a DAC code
  localparam LEVELS_BLACK = 10;  // DAC codes
  localparam LEVELS_BLANK = 0;

  // In 128ths of a DAC code for each input step
  // gains_t: the lowest bit of each field
  localparam GAINS_KY = 22;
  localparam GAINS_KU = 11;
  localparam GAINS_KV = 0;

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic [21:0] by_adders(input [21:0] x, input [7:0] k);
    integer i;
    begin
      by_adders = 22'd0;
      for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
    end
  endfunction

  // ---- This module's own

  // x times an envelope, which is 0 or 128 except on an edge
  function automatic [21:0] shaped(input [21:0] x, input [7:0] envelope);
    if (envelope[7]) shaped = x << 7;
    else if (envelope == 8'd0) shaped = 22'd0;
    else shaped = by_adders(x, uint8(envelope[6:0]));
  endfunction

  // A signed sum, kept from `low` to 16383. `low` is -16384 or -16383.
  function automatic [14:0] clamp(input [18:0] x, input [14:0] low);
    clamp = !x[18] ? (x[17:14] == 4'd0 ? x[14:0] : 15'd16383) : x[17:14] == {4{1'b1}} && x[13:0] != 14'd0 ? x[14:0] : low;
  endfunction

  reg [23:0] pictures_q;  // the envelope for 18, 17 and 16
  reg [13:0] b17_q;
  wire signed [9:0] unused_sine;
  reg signed [13:0] gy17_q, gy19_q;
  reg signed [14:0] u18_q, v18_q;
  reg [18:0] u17_q, v17_q, y19_q;  // two's complement

  always @(posedge clk_i) begin : stages
    reg [14:0] v;
    luma20_o <= clamp(uint19({levels_i[LEVELS_BLANK+:10], 4'd0}) - uint19(dip19_o) + uint19(setup19_o) + y19_q, -15'd16384);
    gy20_o   <= gy19_q;

    y19_q     <= int19((int32(gy18_o) * $signed(uint32(gains_i[GAINS_KY+:10]))) >> 6);
    dip19_o   <= uint14(shaped(uint22(levels_i[LEVELS_BLANK+:10]), sync18_i) >> 3);
    setup19_o <= uint13(shaped(uint22(levels_i[LEVELS_BLACK+:9]), pictures_q[23:16]) >> 3);
    gy19_q    <= gy18_o;

    v = clamp(v17_q + (ntsc_i ? 19'd0 : uint19(b17_q)), -15'd16383);
    u18_q  <= clamp(u17_q - uint19(b17_q), -15'd16383);
    v18_q  <= invert_i ? -v : v;
    gy18_o <= gy17_q;

    u17_q  <= int19((int32(gb16_o) * $signed(uint32(gains_i[GAINS_KU+:11]))) >> 6);
    v17_q  <= int19((int32(gr16_o) * $signed(uint32(gains_i[GAINS_KV+:11]))) >> 6);
    b17_q  <= uint14(shaped(uint22(levels_i[LEVELS_BURST+:15]), flag16_i) >> 8);
    gy17_q <= uint14(shaped(int22(y16_i), pictures_q[7:0]) >> 7);

    gb16_o     <= uint14(shaped(int22(cb15_i), picture15_i) >> 7);
    gr16_o     <= uint14(shaped(int22(cr15_i), picture15_i) >> 7);
    pictures_q <= {pictures_q[15:0], picture15_i};
  end

  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i(clk_i), .rst_ni(1'b1), .angle_i(angle16_i), .u_i(u18_q), .v_i(v18_q), .chroma_o(chroma20_o),
      .sin_o(unused_sine)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [18:0] int19(input signed [18:0] operand); int19 = operand; endfunction
  function signed [21:0] int22(input signed [21:0] operand); int22 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [18:0] uint19(input [18:0] operand); uint19 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
