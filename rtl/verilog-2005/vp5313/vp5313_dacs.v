// Forms the four DAC codes (datasheet, DACCFG and CVBSCLAMP). Model: chips/vp5313/dacs.rs.
// Latency: one clock. The inputs are in sixteenths of a code.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_dacs.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_dacs (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               daccfg_i, cvbsclmp_i,
    input  wire signed [14:0] luma_i,    // already has its half code for rounding
    input  wire signed [14:0] chroma_i,
    input  wire signed [14:0] red_i,
    input  wire signed [14:0] green_i,
    input  wire signed [14:0] blue_i,
    output reg         [ 8:0] cvbs1_o,
    output reg         [ 8:0] red_c_o,
    output reg         [ 8:0] green_y_o,
    output reg         [ 8:0] blue_cvbs2_o
);
  // Codes 20 and 256, each with half a code for rounding.
  localparam integer RGB_BLACK = 328, CHROMA_ZERO = 4104;

  wire signed [11:0] sum, red_c, green_y, blue;
  wire [8:0] sum_code, cvbs, red_c_code, green_y_code, blue_code;

  assign sum = int12((int32(luma_i) + int32(chroma_i)) >> 4);
  assign red_c = int12((daccfg_i ? int32(chroma_i) + CHROMA_ZERO : int32(red_i) + RGB_BLACK) >> 4);
  assign green_y = int12((daccfg_i ? int32(luma_i) : int32(green_i) + RGB_BLACK) >> 4);
  assign blue = int12((int32(blue_i) + RGB_BLACK) >> 4);

  tv_saturate #(.WIDTH(12), .BITS(9)) u_cvbs (.x_i(sum), .code_o(sum_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_red_c (.x_i(red_c), .code_o(red_c_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_green_y (.x_i(green_y), .code_o(green_y_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_blue (.x_i(blue), .code_o(blue_code));

  assign cvbs = cvbsclmp_i ? sum_code : sum[8:0];

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cvbs1_o      <= 9'd0;
      red_c_o      <= 9'd0;
      green_y_o    <= 9'd0;
      blue_cvbs2_o <= 9'd0;
    end else begin
      cvbs1_o      <= cvbs;
      red_c_o      <= red_c_code;
      green_y_o    <= green_y_code;
      blue_cvbs2_o <= daccfg_i ? cvbs : blue_code;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
endmodule

`default_nettype wire
