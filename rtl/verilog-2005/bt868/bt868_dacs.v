// Makes the four signals of the output mode, and routes them to the three DACs (datasheet 1.3.32, 1.3.33 and 1.3.35).
// Model: chips/bt868/dacs.rs.
// Latency: two clocks, and three more from `cb_i` and `cr_i`.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_dacs.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_dacs (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               awake_i, checking_i,
    input  wire [14:0] /* dacs_t */ dacs_i,
    // Sixteenths of a DAC code
    input  wire signed [15:0] luma_i, chroma_i,
    input  wire signed [14:0] cb_i, cr_i,
    // DAC codes
    input  wire        [ 9:0] red_i, green_i, blue_i,
    output reg         [ 9:0] dac_a_o, dac_b_o, dac_c_o
);
  // ---- From bt868/bt868_pkg.sv

  // OUT_MODE. Bit 1 means three components.
  // out_mode_e: its values
  localparam [1:0] OUT_NORMAL = 2'd0;
  localparam [1:0] OUT_DELAYED = 2'd1;  // composite has the delayed luma
  localparam [1:0] OUT_YUV = 2'd2;
  localparam [1:0] OUT_VGA = 2'd3;

  // What each DAC shows.
  // dacs_t: the lowest bit of each field
  localparam DACS_DACOFF = 14;
  localparam DACS_ECLIP = 13;
  localparam DACS_DACDIS = 10;  // C, B, A
  localparam DACS_OUT_MUX = 4;  // C, B, A
  localparam DACS_OUT_MODE = 2;  // an out_mode_e
  localparam DACS_LUMADLY = 0;

  // ---- This module's own

  localparam signed [16:0] CENTRE = 17'sd8200;  // code 512, and half a code for rounding
  localparam [9:0] SENSING = 10'd658;  // two thirds of VREF across a double termination

  wire [5:0] out_mux;
  wire [2:0] off;
  wire [1:0] out_mode, lumadly;
  wire eclip;

  assign eclip = dacs_i[DACS_ECLIP];
  assign out_mux = dacs_i[DACS_OUT_MUX+:6];
  assign off = dacs_i[DACS_DACDIS+:3] | {3{dacs_i[DACS_DACOFF]}};
  assign out_mode = dacs_i[DACS_OUT_MODE+:2];
  assign lumadly = dacs_i[DACS_LUMADLY+:2];

  wire signed [15:0] luma2, luma4, luma6, delayed;
  wire signed [14:0] cb3, cr3;

  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma2 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(luma_i), .x_o(luma2));
  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma4 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(luma2), .x_o(luma4));
  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma6 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(luma4), .x_o(luma6));
  tv_delay #(.WIDTH(15), .CLOCKS(3)) u_cb (.clk_i(clk_i), .rst_ni(1'b1), .x_i(cb_i), .x_o(cb3));
  tv_delay #(.WIDTH(15), .CLOCKS(3)) u_cr (.clk_i(clk_i), .rst_ni(1'b1), .x_i(cr_i), .x_o(cr3));

  assign delayed = lumadly[1] ? (lumadly[0] ? luma6 : luma4) : (lumadly[0] ? luma2 : luma_i);

  // The signals are composite or V, luma, chroma or U, and delayed luma.
  wire signed [16:0] sum0, sum2;
  wire [9:0] code0, code1, code2, code3;
  wire [39:0] video_d;
  reg [39:0] video_q;

  assign sum0 = out_mode[1] ? int17(cr3) + CENTRE : (out_mode[0] ? int17(delayed) : int17(luma_i)) + int17(chroma_i);
  assign sum2 = (out_mode[1] ? int17(cb3) : int17(chroma_i)) + CENTRE;

  tv_saturate #(.WIDTH(13), .BITS(10)) u_code0 (.x_i(int13(sum0 >> 4)), .code_o(code0));
  tv_saturate #(.WIDTH(12), .BITS(10)) u_code1 (.x_i(int12(luma_i >> 4)), .code_o(code1));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_code2 (.x_i(int13(sum2 >> 4)), .code_o(code2));
  tv_saturate #(.WIDTH(12), .BITS(10)) u_code3 (.x_i(int12(delayed >> 4)), .code_o(code3));

  assign video_d = out_mode == OUT_VGA ? {10'd0, blue_i, green_i, red_i} : {code3, code2, code1, code0};

  function automatic [9:0] route(input [39:0] video, input [1:0] mux, input clip, dark);
    reg [9:0] code;
    begin
      code = mux[1] ? (mux[0] ? video[39:30] : video[29:20]) : (mux[0] ? video[19:10] : video[9:0]);
      route = dark ? 10'd0 : clip && code < 10'd31 ? 10'd31 : code;
    end
  endfunction

  // The load check hides this for two clocks after a reset.
  always @(posedge clk_i) video_q <= video_d;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      dac_a_o <= 10'd0;
      dac_b_o <= 10'd0;
      dac_c_o <= 10'd0;
    end else begin
      if (!awake_i || checking_i) begin
        dac_a_o <= awake_i ? SENSING : 10'd0;
        dac_b_o <= awake_i ? SENSING : 10'd0;
        dac_c_o <= awake_i ? SENSING : 10'd0;
      end else begin
        dac_a_o <= route(video_q, out_mux[1:0], eclip, off[0]);
        dac_b_o <= route(video_q, out_mux[3:2], eclip, off[1]);
        dac_c_o <= route(video_q, out_mux[5:4], eclip, off[2]);
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [16:0] int17(input signed [16:0] operand); int17 = operand; endfunction
endmodule

`default_nettype wire
