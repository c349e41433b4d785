// Colour conversion, the first luma low-pass and decimation to 4:2:2 (datasheet 1.3.11 and 1.3.12).
// Model: chips/bt868/pixels.rs.
// Latency: five clocks.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_pixels.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_pixels (
    input  wire               clk_i,
    input  wire               rst_ni,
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
  // Codes 0 and 255 count as 1 and 254.
  function automatic [7:0] limit(input [7:0] code);
    limit = {code[7:1], code[0] ^ (code == 8'h00 || code == 8'hff)};
  endfunction

  // Half the difference between a colour and the luma, which is in quarters.
  function automatic [9:0] difference(input [7:0] colour, input [9:0] luma);
    difference = uint10((uint11({colour, 2'b00}) - uint11(luma)) >> 1);
  endfunction

  // (1 2 1) / 4
  function automatic [9:0] smooth(input signed [9:0] left, input signed [9:0] middle,
                                        input signed [9:0] right);
    smooth = int10((int12(left) + (int12(middle) <<< 1) + int12(right) + 12'sd2) >>> 2);
  endfunction

  wire [9:0] matrix;
  reg [7:0] a1_q, b1_q, c1_q;
  reg show_q;
  wire ycc, odd4;

  tv_rgb_luma u_matrix (.clk_i(clk_i), .rst_ni(rst_ni), .red_i(a_i), .green_i(b_i), .blue_i(c_i), .luma_o(matrix));
  tv_delay #(.WIDTH(1), .CLOCKS(4)) u_odd (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(odd_i), .x_o(odd4));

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
  wire signed [10:0] y_left, y_middle, y_right, luma_d;
  reg signed [10:0] luma_q;
  wire signed [12:0] y_curve;
  wire [9:0] c_left, c_middle, c_right;
  wire signed [9:0] chroma_d;
  reg signed [9:0] chroma_q;

  assign y_left = div2_i ? y_q[4*11+:11] : y_q[3*11+:11];
  assign y_middle = y_q[2*11+:11];
  assign y_right = div2_i ? y_q[0+:11] : y_q[11+:11];
  // (1 30 1) / 32
  assign y_curve = int13(y_left) + int13(y_right) - (int13(y_middle) <<< 1) + 13'sd16;
  assign luma_d = dis_yflpf_i ? y_middle : y_middle + int11(y_curve >>> 5);

  assign c_left = odd4 ? (div2_i ? cr6_q : cr_q[40+:10]) : (div2_i ? cb_q[40+:10] : cb_q[30+:10]);
  assign c_middle = odd4 ? (div2_i ? cr_q[40+:10] : cr_q[30+:10]) : cb_q[20+:10];
  assign c_right = odd4 ? cr_q[20+:10] : (div2_i ? cb_q[0+:10] : cb_q[10+:10]);
  assign chroma_d = in_mode_i == 3'd5 || in_mode_i == 3'd6 ? cb_q[20+:10] : smooth(c_left, c_middle, c_right);

  assign luma_o = luma_q;
  assign chroma_o = chroma_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      a1_q     <= 8'd0;
      b1_q     <= 8'd0;
      c1_q     <= 8'd0;
      show_q   <= 1'b0;
      y_q      <= 55'd0;
      cb_q     <= 50'd0;
      cr_q     <= 60'd0;
      cr6_q    <= 10'd0;
      luma_q   <= 11'd0;
      chroma_q <= 10'd0;
    end else begin
      a1_q     <= a_i;
      b1_q     <= b_i;
      c1_q     <= c_i;
      show_q   <= active_i;
      y_q      <= {y_q[0+:4*11], y_d};
      cb_q     <= {cb_q[0+:40], cb_d};
      cr_q     <= {cr_q[0+:50], cr_d};
      cr6_q    <= cr_q[50+:10];
      luma_q   <= luma_d;
      chroma_q <= chroma_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [10:0] int11(input signed [10:0] operand); int11 = operand; endfunction
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
endmodule

`default_nettype wire
