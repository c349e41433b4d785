// Makes the four signals of the output mode, and routes them to the three DACs (datasheet 1.3.32, 1.3.33 and 1.3.35).
// Model: chips/bt868/dacs.rs.
// Latency: two clocks, and three more from `cb_i` and `cr_i`.
`default_nettype none

module bt868_dacs (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               awake_i, checking_i,
    input  wire bt868_pkg::dacs_t   dacs_i,
    // Sixteenths of a DAC code
    input  wire logic signed [15:0] luma_i, chroma_i,
    input  wire logic signed [14:0] cb_i, cr_i,
    // DAC codes
    input  wire logic        [ 9:0] red_i, green_i, blue_i,
    output      logic        [ 9:0] dac_a_o, dac_b_o, dac_c_o
);
  localparam logic signed [16:0] CENTRE = 17'sd8200;  // code 512, and half a code for rounding
  localparam logic [9:0] SENSING = 10'd658;  // two thirds of VREF across a double termination

  logic [5:0] out_mux;
  logic [2:0] off;
  logic [1:0] out_mode, lumadly;
  logic eclip;

  assign eclip = dacs_i.eclip;
  assign out_mux = dacs_i.out_mux;
  assign off = dacs_i.dacdis | {3{dacs_i.dacoff}};
  assign out_mode = dacs_i.out_mode;
  assign lumadly = dacs_i.lumadly;

  logic signed [15:0] luma2, luma4, luma6, delayed;
  logic signed [14:0] cb3, cr3;

  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma2 (.clk_i, .rst_ni(1'b1), .x_i(luma_i), .x_o(luma2));
  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma4 (.clk_i, .rst_ni(1'b1), .x_i(luma2), .x_o(luma4));
  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_luma6 (.clk_i, .rst_ni(1'b1), .x_i(luma4), .x_o(luma6));
  tv_delay #(.WIDTH(15), .CLOCKS(3)) u_cb (.clk_i, .rst_ni(1'b1), .x_i(cb_i), .x_o(cb3));
  tv_delay #(.WIDTH(15), .CLOCKS(3)) u_cr (.clk_i, .rst_ni(1'b1), .x_i(cr_i), .x_o(cr3));

  assign delayed = lumadly[1] ? (lumadly[0] ? luma6 : luma4) : (lumadly[0] ? luma2 : luma_i);

  // The signals are composite or V, luma, chroma or U, and delayed luma.
  logic signed [16:0] sum0, sum2;
  logic [9:0] code0, code1, code2, code3;
  logic [39:0] video_d, video_q;

  assign sum0 = out_mode[1] ? 17'(cr3) + CENTRE : (out_mode[0] ? 17'(delayed) : 17'(luma_i)) + 17'(chroma_i);
  assign sum2 = (out_mode[1] ? 17'(cb3) : 17'(chroma_i)) + CENTRE;

  tv_saturate #(.WIDTH(13), .BITS(10)) u_code0 (.x_i(13'(sum0 >> 4)), .code_o(code0));
  tv_saturate #(.WIDTH(12), .BITS(10)) u_code1 (.x_i(12'(luma_i >> 4)), .code_o(code1));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_code2 (.x_i(13'(sum2 >> 4)), .code_o(code2));
  tv_saturate #(.WIDTH(12), .BITS(10)) u_code3 (.x_i(12'(delayed >> 4)), .code_o(code3));

  assign video_d = out_mode == bt868_pkg::OUT_VGA ? {10'd0, blue_i, green_i, red_i} : {code3, code2, code1, code0};

  function automatic logic [9:0] route(input logic [39:0] video, input logic [1:0] mux, input logic clip, dark);
    logic [9:0] code;
    code = mux[1] ? (mux[0] ? video[39:30] : video[29:20]) : (mux[0] ? video[19:10] : video[9:0]);
    route = dark ? '0 : clip && code < 10'd31 ? 10'd31 : code;
  endfunction

  // The load check hides this for two clocks after a reset.
  always_ff @(posedge clk_i) video_q <= video_d;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      dac_a_o <= '0;
      dac_b_o <= '0;
      dac_c_o <= '0;
    end else begin
      if (!awake_i || checking_i) begin
        dac_a_o <= awake_i ? SENSING : '0;
        dac_b_o <= awake_i ? SENSING : '0;
        dac_c_o <= awake_i ? SENSING : '0;
      end else begin
        dac_a_o <= route(video_q, out_mux[1:0], eclip, off[0]);
        dac_b_o <= route(video_q, out_mux[3:2], eclip, off[1]);
        dac_c_o <= route(video_q, out_mux[5:4], eclip, off[2]);
      end
    end
  end
endmodule

`default_nettype wire
