// Filters, interpolates, blanks and scales luma, and adds setup, sync and captions (datasheet 1.3.13 and 1.3.26).
// Model: chips/bt868/luma.rs.
// Latency: 31 clocks from `x_i`, five from `picture_i`, and two from `sync_i` and `caption_i`.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_luma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_luma (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               setup_i,
    input  wire        [ 1:0] ylpf_i,
    input  wire        [ 7:0] my_i, sync_amp_i,
    input  wire               odd_i,      // the second clock of a pixel
    input  wire signed [10:0] x_i,        // quarters of an input step above black
    input  wire        [ 7:0] picture_i,  // envelopes, U1.7
    input  wire        [ 7:0] sync_i,
    input  wire        [ 7:0] caption_i,
    output wire signed [15:0] level_o     // sixteenths of a DAC code
);
  // ---- YLPF: (1 2 1) / 4, or a sixteenth or a 128th of the fourth difference taken off.

  wire signed [10:0] x2, x4, x6, x8;
  wire signed [15:0] middle, near, fourth;
  wire signed [11:0] soft_d, soft5, soft9;
  reg signed [11:0] soft_q;

  tv_delay #(.WIDTH(11), .CLOCKS(2)) u_x2 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x_i), .x_o(x2));
  tv_delay #(.WIDTH(11), .CLOCKS(2)) u_x4 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x2), .x_o(x4));
  tv_delay #(.WIDTH(11), .CLOCKS(2)) u_x6 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x4), .x_o(x6));
  tv_delay #(.WIDTH(11), .CLOCKS(2)) u_x8 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x6), .x_o(x8));

  // Half the range, added to each sample, saves extending its sign and drops out of a difference.
  localparam [10:0] BIAS = 11'h400;

  assign middle = {5'd0, x4 ^ BIAS} << 1;
  assign near = {5'd0, x2 ^ BIAS} + {5'd0, x6 ^ BIAS} - middle;
  assign fourth = {5'd0, x_i ^ BIAS} + {5'd0, x8 ^ BIAS} - middle - (near << 2);
  assign soft_d = ylpf_i == 2'd0 ? int12(x4)
      : ylpf_i == 2'd1 ? int12(x4) + int12((near + 16'sd2) >> 2)
      : int12(x4) - int12(ylpf_i[0] ? (fourth + 16'sd64) >>> 7 : (fourth + 16'sd8) >> 4);

  // ---- Up to the clock rate, in eighths of an input step, and in step with chroma.

  wire signed [14:0] centre, between, sample;
  wire signed [12:0] filtered_d, gated_d;
  reg signed [12:0] filtered_q, gated_q;

  tv_delay #(.WIDTH(12), .CLOCKS(5)) u_soft5 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(soft_q), .x_o(soft5));
  tv_delay #(.WIDTH(12), .CLOCKS(4)) u_soft9 (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(soft5), .x_o(soft9));
  tv_luma_interpolator #(.WIDTH(12), .SHIFT(6)) u_interpolator (
      .clk_i(clk_i), .rst_ni(rst_ni), .x_i(soft9), .centre_o(centre), .between_o(between)
  );

  assign sample = odd_i ? between : centre;
  assign filtered_d = sample < -15'sd512 ? -13'sd512 : sample > 15'sd2559 ? 13'sd2559 : sample[12:0];
  assign gated_d = int13((int32(filtered_q) * $signed(uint32(picture_i))) >> 7);

  // ---- Levels. The sync tip is code 16, with half a code for rounding. Setup is 43 codes (7.5 IRE), and captions are
  // 285 (50 IRE).

  wire signed [15:0] scaled_d, scaled2, level_d;
  reg signed [15:0] scaled_q, level_q;
  wire [12:0] data_d;
  reg [12:0] data_q;
  wire [11:0] floor_d;
  reg [11:0] floor_q;
  wire [9:0] pedestal;
  reg [7:0] picture1_q;
  wire [7:0] above_tip;

  tv_delay #(.WIDTH(16), .CLOCKS(2)) u_scaled (.clk_i(clk_i), .rst_ni(1'b1), .x_i(scaled_q), .x_o(scaled2));

  assign pedestal = setup_i ? uint10((43 * picture1_q) >> 3) : 10'd0;
  assign scaled_d = int16((int32(gated_q) * $signed(uint32(my_i))) >> 5) + uint16(pedestal);
  assign above_tip = 8'd128 - sync_i;
  assign floor_d = uint12((uint16(sync_amp_i) * uint16(above_tip)) >> 3);
  assign data_d = uint13((285 * caption_i) >> 3);
  assign level_d = 16'd264 + uint16(floor_q) + scaled2 + uint16(data_q);
  assign level_o = level_q;

  // Reset empties these, through the delays and the envelopes.
  always @(posedge clk_i) begin
    soft_q     <= soft_d;
    filtered_q <= filtered_d;
    gated_q    <= gated_d;
    picture1_q <= picture_i;
    data_q     <= data_d;
    level_q    <= level_d;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      scaled_q <= 16'd0;
      floor_q  <= 12'd0;
    end else begin
      scaled_q <= scaled_d;
      floor_q  <= floor_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [15:0] int16(input signed [15:0] operand); int16 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
endmodule

`default_nettype wire
