// Colour conversion, the first luma low-pass and decimation to 4:2:2 (datasheet 1.3.11 and 1.3.12).
// Model: chips/bt868/pixels.rs.
// Latency: five clocks. It needs no reset: `active_i` is low in one, and nothing is stored until the wipe has ended.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_pixels.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_pixels (
    input  wire               clk_i,
    input  wire        [ 2:0] in_mode_i,
    input  wire               div2_i, dis_yflpf_i,
    input  wire        [ 7:0] a_i,       // R or Y
    input  wire        [ 7:0] b_i,       // G or Cr
    input  wire        [ 7:0] c_i,       // B or Cb
    input  wire               active_i,  // otherwise the pixel is black
    input  wire               odd_i,     // its place in the line
    output wire signed [10:0] luma_o,    // quarters of an input step above black
    output wire signed [ 9:0] chroma_o   // halves of an input step: Cb of an even pixel, then its Cr
);
  // ---- From bt868/bt868_pkg.sv

  // IN_MODE. Bit 2 means YCbCr, and all but the two with 24 pins are multiplexed.
  // in_mode_e: its values
  localparam [2:0] IN_RGB24_MUX = 3'd0;
  localparam [2:0] IN_RGB16_MUX = 3'd1;
  localparam [2:0] IN_RGB15_MUX = 3'd2;
  localparam [2:0] IN_RGB24 = 3'd3;
  localparam [2:0] IN_YCC24_MUX = 3'd4;
  localparam [2:0] IN_YCC16_MUX = 3'd5;
  localparam [2:0] IN_RESERVED = 3'd6;  // acts as IN_YCC16_MUX
  localparam [2:0] IN_YCC24 = 3'd7;

  // ---- This module's own

  // Codes 0 and 255 count as 1 and 254.
  function automatic [7:0] limit(input [7:0] code);
    limit = {code[7:1], code[0] ^ (code == 8'h00 || code == 8'hff)};
  endfunction

  // Half the difference between a colour and the luma, which is in quarters.
  function automatic [9:0] difference(input [7:0] colour, input [9:0] luma);
    difference = uint10((uint11({colour, 2'b00}) - uint11(luma)) >> 1);
  endfunction

  // The filters' samples have half their range added, so that the sums need no sign extension.
  localparam [10:0] Y_BIAS = 11'h400;
  localparam [9:0] C_BIAS = 10'h200;

  wire [9:0] matrix;
  reg [7:0] a1_q, b1_q, c1_q;
  reg show_q;
  wire ycc, odd4;

  tv_rgb_luma u_matrix (.clk_i(clk_i), .rst_ni(1'b1), .red_i(a_i), .green_i(b_i), .blue_i(c_i), .luma_o(matrix));
  tv_delay #(.WIDTH(1), .CLOCKS(4)) u_odd (.clk_i(clk_i), .rst_ni(1'b1), .x_i(odd_i), .x_o(odd4));

  // Word k of each is k clocks older than word 0.
  reg [5*11-1:0] y_q;
  reg [5*10-1:0] cb_q;
  reg [6*10-1:0] cr_q;
  wire [10:0] y_d;
  wire [9:0] cb_d, cr_d;
  reg [9:0] cr6_q;

  assign ycc = in_mode_i[2];
  assign y_d = !show_q ? 11'd0 : ycc ? uint11({limit(a1_q), 2'b00}) - 11'd64 : uint11(matrix);
  assign cr_d = !show_q ? 10'd0 : ycc ? uint10({limit(b1_q), 1'b0}) - 10'd256 : difference(a1_q, matrix);
  assign cb_d = !show_q ? 10'd0 : ycc ? uint10({limit(c1_q), 1'b0}) - 10'd256 : difference(c1_q, matrix);

  // A pixel's neighbours are one clock away, or two with DIV2.
  wire [15:0] y_curve;
  wire [10:0] y_left, y_middle, y_right, luma_d;
  wire [9:0] c_left, c_middle, c_right, chroma_d;
  reg signed [10:0] luma_q;
  reg signed [9:0] chroma_q;

  assign y_left = div2_i ? y_q[4*11+:11] : y_q[3*11+:11];
  assign y_middle = y_q[2*11+:11];
  assign y_right = div2_i ? y_q[0+:11] : y_q[11+:11];
  // (1 30 1) / 32
  assign y_curve = uint16(y_left) + uint16(y_right) - (uint16(y_middle) << 1) + 16'd16;
  assign luma_d = dis_yflpf_i ? y_middle : y_middle + uint11(y_curve >> 5);

  assign c_left = odd4 ? (div2_i ? cr6_q : cr_q[40+:10]) : (div2_i ? cb_q[40+:10] : cb_q[30+:10]);
  assign c_middle = odd4 ? (div2_i ? cr_q[40+:10] : cr_q[30+:10]) : cb_q[20+:10];
  assign c_right = odd4 ? cr_q[20+:10] : (div2_i ? cb_q[0+:10] : cb_q[10+:10]);
  // (1 2 1) / 4
  assign chroma_d = in_mode_i == IN_YCC16_MUX || in_mode_i == IN_RESERVED ? cb_q[20+:10]
      : uint10((uint12(c_left) + (uint12(c_middle) << 1) + uint12(c_right) + 12'd2) >> 2);

  assign luma_o = luma_q;
  assign chroma_o = chroma_q;

  always @(posedge clk_i) begin
    a1_q     <= a_i;
    b1_q     <= b_i;
    c1_q     <= c_i;
    show_q   <= active_i;
    y_q      <= {y_q[0+:4*11], y_d ^ Y_BIAS};
    cb_q     <= {cb_q[0+:40], cb_d ^ C_BIAS};
    cr_q     <= {cr_q[0+:50], cr_d ^ C_BIAS};
    cr6_q    <= cr_q[50+:10];
    luma_q   <= luma_d ^ Y_BIAS;
    chroma_q <= chroma_d ^ C_BIAS;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
endmodule

`default_nettype wire
