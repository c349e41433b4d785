// Interpolates and scales luma, and adds setup, sync, data and dither (datasheet, "Interpolator" and
// "DC characteristics DACs"). Model: chips/vp5313/luma.rs.
// Latency: 20 clocks from `x_i` to `gated_o`; 24 to `level_o`, or 25 with YCDELAY.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_luma.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_luma (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               ntsc_i, setup_i, ycdelay_i, syncdis_i, dithen_i,
    input  wire               odd_i,       // h is odd
    input  wire               full_i,      // a whole line of picture
    input  wire signed [ 7:0] x_i,
    input  wire        [ 7:0] picture_i,   // envelopes, U1.7
    input  wire        [ 7:0] sync_i,
    input  wire        [ 7:0] caption_i,
    input  wire signed [ 8:0] teletext_i,  // DAC codes
    input  wire        [ 3:0] noise_i,
    output wire signed [12:0] gated_o,     // eighths of an input step above black
    output wire signed [14:0] level_o      // sixteenths of a DAC code
);
  localparam signed [12:0] BLACK = 13'sd896;  // 8 x (128 - 16)
  localparam signed [14:0] BLANKING = 15'sd1920;  // code 120

  wire signed [7:0] x7;
  wire signed [12:0] centre, between;

  tv_delay #(.WIDTH(8), .CLOCKS(7)) u_align (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x_i), .x_o(x7));
  tv_luma_interpolator u_interpolator (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(x7), .centre_o(centre),
      .between_o(between));

  wire signed [12:0] filtered_d, gated_d, chosen;
  reg signed [12:0] filtered_q, gated_q, gated1_q;
  wire signed [14:0] scaled_d, scaled2, level_d;
  reg signed [14:0] scaled_q, level_q;
  wire signed [13:0] data_d;
  reg signed [13:0] data_q;
  wire [10:0] sync_d;
  reg [10:0] sync_q;
  wire [8:0] gain, pedestal;
  reg [7:0] picture1_q;

  tv_delay #(.WIDTH(15), .CLOCKS(2)) u_scaled (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(scaled_q), .x_o(scaled2));

  assign filtered_d = BLACK + (odd_i ? between : centre);
  assign gated_d = int13((int32(filtered_q) * $signed(uint32(picture_i))) >> 7);

  // 256 / 219 times the codes from black to white. Setup is 21 codes, and white stays where it was.
  assign gain = setup_i ? 9'd309 : ntsc_i ? 9'd333 : 9'd327;
  assign pedestal = setup_i && full_i ? uint9((21 * picture1_q) >> 3) : 9'd0;
  assign chosen = ycdelay_i ? gated1_q : gated_q;
  assign scaled_d = int15((int32(chosen) * $signed(uint32(gain))) >> 7) + uint15(pedestal);

  // Sync is 114 or 120 codes deep, and captions are 143 codes (50 IRE) high.
  assign sync_d = syncdis_i ? 11'd0 : ntsc_i ? uint11((114 * sync_i) >> 3) : uint11(15 * sync_i);
  assign data_d = uint14((143 * caption_i) >> 3) + (int14(teletext_i) << 4);
  assign level_d = BLANKING + scaled2 + int15(data_q) - $signed(uint15(sync_q)) + $signed(dithen_i ? uint15(noise_i) : 15'd8);

  assign gated_o = gated_q;
  assign level_o = level_q;

  // The envelopes are 0 in reset, which empties these in the three clocks that it lasts.
  always @(posedge clk_i) begin
    filtered_q <= filtered_d;
    gated_q    <= gated_d;
    gated1_q   <= gated_q;
    picture1_q <= picture_i;
    scaled_q   <= scaled_d;
    sync_q     <= sync_d;
    data_q     <= data_d;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) level_q <= 15'd0;
    else level_q <= level_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function signed [14:0] int15(input signed [14:0] operand); int15 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [31:0] uint32(input [31:0] operand); uint32 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
