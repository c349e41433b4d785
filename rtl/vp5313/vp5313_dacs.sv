// Forms the four DAC codes (datasheet, DACCFG and CVBSCLAMP). Model: chips/vp5313/dacs.rs.
// Latency: one clock. The inputs are in sixteenths of a code.
`default_nettype none

module vp5313_dacs (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               daccfg_i, cvbsclmp_i,
    input  wire logic signed [14:0] luma_i,    // already has its half code for rounding
    input  wire logic signed [14:0] chroma_i,
    input  wire logic signed [14:0] red_i,
    input  wire logic signed [14:0] green_i,
    input  wire logic signed [14:0] blue_i,
    output      logic        [ 8:0] cvbs1_o,
    output      logic        [ 8:0] red_c_o,
    output      logic        [ 8:0] green_y_o,
    output      logic        [ 8:0] blue_cvbs2_o
);
  // Codes 20 and 256, each with half a code for rounding.
  localparam int RGB_BLACK = 328, CHROMA_ZERO = 4104;

  logic signed [11:0] sum, red_c, green_y, blue;
  logic [8:0] sum_code, cvbs, red_c_code, green_y_code, blue_code;

  assign sum = 12'((32'(luma_i) + 32'(chroma_i)) >> 4);
  assign red_c = 12'((daccfg_i ? 32'(chroma_i) + CHROMA_ZERO : 32'(red_i) + RGB_BLACK) >> 4);
  assign green_y = 12'((daccfg_i ? 32'(luma_i) : 32'(green_i) + RGB_BLACK) >> 4);
  assign blue = 12'((32'(blue_i) + RGB_BLACK) >> 4);

  tv_saturate #(.WIDTH(12), .BITS(9)) u_cvbs (.x_i(sum), .code_o(sum_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_red_c (.x_i(red_c), .code_o(red_c_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_green_y (.x_i(green_y), .code_o(green_y_code));
  tv_saturate #(.WIDTH(12), .BITS(9)) u_blue (.x_i(blue), .code_o(blue_code));

  assign cvbs = cvbsclmp_i ? sum_code : sum[8:0];

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cvbs1_o      <= '0;
      red_c_o      <= '0;
      green_y_o    <= '0;
      blue_cvbs2_o <= '0;
    end else begin
      cvbs1_o      <= cvbs;
      red_c_o      <= red_c_code;
      green_y_o    <= green_y_code;
      blue_cvbs2_o <= daccfg_i ? cvbs : blue_code;
    end
  end
endmodule

`default_nettype wire
