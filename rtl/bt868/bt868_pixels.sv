// Colour conversion, the first luma low-pass and decimation to 4:2:2 (datasheet 1.3.11 and 1.3.12).
// Model: chips/bt868/pixels.rs.
// Latency: five clocks. It needs no reset: `active_i` is low in one, and nothing is stored until the wipe has ended.
`default_nettype none

module bt868_pixels (
    input  wire logic               clk_i,
    input  wire logic        [ 2:0] in_mode_i,
    input  wire logic               div2_i, dis_yflpf_i,
    input  wire logic        [ 7:0] a_i,       // R or Y
    input  wire logic        [ 7:0] b_i,       // G or Cr
    input  wire logic        [ 7:0] c_i,       // B or Cb
    input  wire logic               active_i,  // otherwise the pixel is black
    input  wire logic               odd_i,     // its place in the line
    output      logic signed [10:0] luma_o,    // quarters of an input step above black
    output      logic signed [ 9:0] chroma_o   // halves of an input step: Cb of an even pixel, then its Cr
);
  // Codes 0 and 255 count as 1 and 254.
  function automatic logic [7:0] limit(input logic [7:0] code);
    limit = {code[7:1], code[0] ^ (code == 8'h00 || code == 8'hff)};
  endfunction

  // Half the difference between a colour and the luma, which is in quarters.
  function automatic logic [9:0] difference(input logic [7:0] colour, input logic [9:0] luma);
    difference = 10'((11'({colour, 2'b00}) - 11'(luma)) >> 1);
  endfunction

  // The filters' samples have half their range added, so that the sums need no sign extension.
  localparam logic [10:0] Y_BIAS = 11'h400;
  localparam logic [9:0] C_BIAS = 10'h200;

  logic [9:0] matrix;
  logic [7:0] a1_q, b1_q, c1_q;
  logic show_q, ycc, odd4;

  tv_rgb_luma u_matrix (.clk_i, .rst_ni(1'b1), .red_i(a_i), .green_i(b_i), .blue_i(c_i), .luma_o(matrix));
  tv_delay #(.WIDTH(1), .CLOCKS(4)) u_odd (.clk_i, .rst_ni(1'b1), .x_i(odd_i), .x_o(odd4));

  // Word k of each is k clocks older than word 0.
  logic [5*11-1:0] y_q;
  logic [5*10-1:0] cb_q;
  logic [6*10-1:0] cr_q;
  logic [10:0] y_d;
  logic [9:0] cb_d, cr_d, cr6_q;

  assign ycc = in_mode_i[2];
  assign y_d = !show_q ? '0 : ycc ? 11'({limit(a1_q), 2'b00}) - 11'd64 : 11'(matrix);
  assign cr_d = !show_q ? '0 : ycc ? 10'({limit(b1_q), 1'b0}) - 10'd256 : difference(a1_q, matrix);
  assign cb_d = !show_q ? '0 : ycc ? 10'({limit(c1_q), 1'b0}) - 10'd256 : difference(c1_q, matrix);

  // A pixel's neighbours are one clock away, or two with DIV2.
  logic [15:0] y_curve;
  logic [10:0] y_left, y_middle, y_right, luma_d;
  logic [9:0] c_left, c_middle, c_right, chroma_d;
  logic signed [10:0] luma_q;
  logic signed [9:0] chroma_q;

  assign y_left = div2_i ? y_q[4*11+:11] : y_q[3*11+:11];
  assign y_middle = y_q[2*11+:11];
  assign y_right = div2_i ? y_q[0+:11] : y_q[11+:11];
  // (1 30 1) / 32
  assign y_curve = 16'(y_left) + 16'(y_right) - (16'(y_middle) << 1) + 16'd16;
  assign luma_d = dis_yflpf_i ? y_middle : y_middle + 11'(y_curve >> 5);

  assign c_left = odd4 ? (div2_i ? cr6_q : cr_q[40+:10]) : (div2_i ? cb_q[40+:10] : cb_q[30+:10]);
  assign c_middle = odd4 ? (div2_i ? cr_q[40+:10] : cr_q[30+:10]) : cb_q[20+:10];
  assign c_right = odd4 ? cr_q[20+:10] : (div2_i ? cb_q[0+:10] : cb_q[10+:10]);
  // (1 2 1) / 4
  assign chroma_d = in_mode_i == bt868_pkg::IN_YCC16_MUX || in_mode_i == bt868_pkg::IN_RESERVED ? cb_q[20+:10]
      : 10'((12'(c_left) + (12'(c_middle) << 1) + 12'(c_right) + 12'd2) >> 2);

  assign luma_o = luma_q;
  assign chroma_o = chroma_q;

  always_ff @(posedge clk_i) begin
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
endmodule

`default_nettype wire
