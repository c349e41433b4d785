// The VT1621's display modes (datasheet table 6), and what docs/arithmetic/vt162x.md works out from them.
// Latency: none.
// This is Verilog-2005, which tvcosim derives from vt1621/vt1621_modes.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1621_modes (
    input  wire [ 2:0] res_i,
    input  wire        line_sel_i,
    input  wire [ 2:0] scale_i,
    output reg         listed_o,      // otherwise the rest is mode 24 or 25
    output wire        interlaced_o,
    output wire [10:0] pixels_o,
    output wire [11:0] htotal_o,
    output wire [11:0] vtotal_o,
    output wire [12:0] lag_o,         // input pixels in half a TV line
    output wire [11:0] half_o,        // TV clocks in half a line
    output wire [11:0] vscale_o,
    output wire [ 7:0] slew_o
);
  reg [30:0] source;  // pixels, htotal, vtotal
  reg [40:0] tv;  // half, lag, vscale, slew

  assign interlaced_o = res_i == 3'd5 || res_i == 3'd6;
  assign pixels_o = uint11(source[30:21]);
  assign htotal_o = uint12(source[20:10]);
  assign vtotal_o = uint12(source[9:0]);
  assign half_o = uint12(tv[40:30]);
  assign lag_o = uint13(tv[29:19]);
  assign vscale_o = uint12(tv[18:8]);
  assign slew_o = tv[7:0];

  always @* begin
    listed_o = 1'b1;
    case ({res_i, line_sel_i, scale_i})
      {3'd0, 1'b0, 3'd2}: {source, tv} = {10'd512, 11'd840, 10'd500, 11'd672, 11'd672, 11'd819, 8'd223};  // 0
      {3'd0, 1'b0, 3'd0}: {source, tv} = {10'd512, 11'd840, 10'd625, 11'd840, 11'd840, 11'd1024, 8'd179};  // 1
      {3'd0, 1'b1, 3'd2}: {source, tv} = {10'd512, 11'd800, 10'd420, 11'd640, 11'd640, 11'd819, 8'd234};  // 2
      {3'd0, 1'b1, 3'd0}: {source, tv} = {10'd512, 11'd784, 10'd525, 11'd784, 11'd784, 11'd1024, 8'd191};  // 3
      {3'd1, 1'b0, 3'd2}: {source, tv} = {10'd720, 11'd1125, 10'd500, 11'd900, 11'd900, 11'd819, 8'd167};  // 4
      {3'd1, 1'b0, 3'd0}: {source, tv} = {10'd720, 11'd1116, 10'd625, 11'd1116, 11'd1116, 11'd1024, 8'd134};  // 5
      {3'd1, 1'b1, 3'd2}: {source, tv} = {10'd720, 11'd945, 10'd420, 11'd756, 11'd756, 11'd819, 8'd198};  // 6
      {3'd1, 1'b1, 3'd0}: {source, tv} = {10'd720, 11'd936, 10'd525, 11'd936, 11'd936, 11'd1024, 8'd160};  // 7
      {3'd2, 1'b0, 3'd2}: {source, tv} = {10'd640, 11'd1000, 10'd500, 11'd800, 11'd800, 11'd819, 8'd188};  // 8
      {3'd2, 1'b0, 3'd0}: {source, tv} = {10'd640, 11'd1008, 10'd625, 11'd1008, 11'd1008, 11'd1024, 8'd149};  // 9
      {3'd2, 1'b1, 3'd2}: {source, tv} = {10'd640, 11'd840, 10'd420, 11'd672, 11'd672, 11'd819, 8'd223};  // 10
      {3'd2, 1'b1, 3'd0}: {source, tv} = {10'd640, 11'd840, 10'd525, 11'd840, 11'd840, 11'd1024, 8'd179};  // 11
      {3'd2, 1'b1, 3'd4}: {source, tv} = {10'd640, 11'd840, 10'd600, 11'd960, 11'd960, 11'd1170, 8'd156};  // 12
      {3'd3, 1'b0, 3'd2}: {source, tv} = {10'd640, 11'd960, 10'd500, 11'd768, 11'd768, 11'd819, 8'd195};  // 13
      {3'd3, 1'b0, 3'd0}: {source, tv} = {10'd640, 11'd840, 10'd625, 11'd960, 11'd840, 11'd1024, 8'd156};  // 14
      {3'd3, 1'b0, 3'd3}: {source, tv} = {10'd640, 11'd840, 10'd750, 11'd1008, 11'd1008, 11'd1228, 8'd149};  // 15
      {3'd3, 1'b1, 3'd0}: {source, tv} = {10'd640, 11'd784, 10'd525, 11'd784, 11'd784, 11'd1024, 8'd191};  // 16
      {3'd3, 1'b1, 3'd4}: {source, tv} = {10'd640, 11'd784, 10'd600, 11'd896, 11'd896, 11'd1170, 8'd167};  // 17
      {3'd3, 1'b1, 3'd3}: {source, tv} = {10'd640, 11'd800, 10'd630, 11'd960, 11'd960, 11'd1228, 8'd156};  // 18
      {3'd4, 1'b0, 3'd0}: {source, tv} = {10'd800, 11'd944, 10'd625, 11'd944, 11'd944, 11'd1024, 8'd159};  // 19
      {3'd4, 1'b0, 3'd3}: {source, tv} = {10'd800, 11'd960, 10'd750, 11'd1152, 11'd1152, 11'd1228, 8'd130};  // 20
      {3'd4, 1'b1, 3'd3}: {source, tv} = {10'd800, 11'd1040, 10'd630, 11'd1248, 11'd1248, 11'd1228, 8'd120};  // 21
      {3'd4, 1'b1, 3'd1}: {source, tv} = {10'd800, 11'd1040, 10'd700, 11'd1040, 11'd1386, 11'd1365, 8'd144};  // 22
      {3'd4, 1'b1, 3'd5}: {source, tv} = {10'd800, 11'd1064, 10'd750, 11'd1064, 11'd1520, 11'd1462, 8'd141};  // 23
      {3'd5, 1'b0, 3'd0}: {source, tv} = {10'd720, 11'd864, 10'd625, 11'd864, 11'd432, 11'd1024, 8'd174};  // 24
      {3'd5, 1'b1, 3'd0}: {source, tv} = {10'd720, 11'd858, 10'd525, 11'd858, 11'd429, 11'd1024, 8'd175};  // 25
      {3'd6, 1'b0, 3'd0}: {source, tv} = {10'd800, 11'd1135, 10'd625, 11'd1135, 11'd567, 11'd1024, 8'd132};  // 26
      {3'd6, 1'b1, 3'd0}: {source, tv} = {10'd640, 11'd910, 10'd525, 11'd910, 11'd455, 11'd1024, 8'd165};  // 27
      default: begin
        listed_o = 1'b0;
        if (line_sel_i) {source, tv} = {10'd720, 11'd858, 10'd525, 11'd858, 11'd429, 11'd1024, 8'd175};
        else {source, tv} = {10'd720, 11'd864, 10'd625, 11'd864, 11'd432, 11'd1024, 8'd174};
      end
    endcase
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
endmodule

`default_nettype wire
