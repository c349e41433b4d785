// Chooses the mode, the filter and the position, from the syncs, the pins or the registers (datasheet, tables 4 and 5,
// and "Encoder controls"). Model: chips/ait1168/control.rs.
// Latency: the mode changes two clocks after `frame_start_i`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_control.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_control (
    input  wire               clk_i,
    input  wire               rst_ni,
    // Pins, synchronised
    input  wire               fil_i, vscom_i, posr_i, posd_i,
    // Register fields
    input  wire               wrote_hpos_i, wrote_vpos_i, wrote_input_i,
    input  wire        [ 7:0] hpos_i, vpos_i,
    input  wire        [ 2:0] mode_i,
    // Syncs
    input  wire        [10:0] y_i,
    input  wire               frame_start_i, pulse_end_i,
    input  wire        [ 4:0] width_i,
    // Constants of the mode
    input  wire        [ 9:0] lines_i,
    input  wire        [ 2:0] lead_i,
    input  wire        [ 7:0] hpos0_i, vpos0_i,
    input  wire signed [ 9:0] column_i,
    // What was chosen
    output wire        [ 2:0] wanted_o,    // the mode after this clock
    output wire               change_o,    // it is not the present one
    output wire               pal_o,
    output wire        [ 1:0] filter_o,    // an ait1168_pkg::filter_e, from FIL or VSYNC
    output wire               vs_blank_o,  // VSYNC's width asks for a blue screen
    output wire signed [ 9:0] column_o,    // the address that is read when a TV line starts
    output wire        [ 9:0] target_o     // the VGA line on which a field starts
);
  // ---- From ait1168/ait1168_pkg.sv

  // The flicker filter. The FIL pin steps through these.
  // filter_e: its values
  localparam [1:0] FILTER_3_LINE = 2'd0;
  localparam [1:0] FILTER_2_LINE = 2'd1;
  localparam [1:0] FILTER_NONE = 2'd2;
  localparam [1:0] FILTER_BARS = 2'd3;  // none, and from the pin also colour bars

  // ---- This module's own

  reg [2:0] family_q, detected_q, mode_q;  // family_q: which of the three modes with 625 lines
  reg [1:0] filter_q;
  reg fil1_q, vs_blank_q;

  assign wanted_o = !wrote_input_i ? detected_q : mode_i == 3'd1 ? 3'd0 : mode_i;
  assign change_o = wanted_o != mode_q;
  assign pal_o = mode_q[2];
  assign filter_o = filter_q;
  assign vs_blank_o = vs_blank_q;

  // What the width of a VSYNC pulse asks for, if anything: a family and a filter.
  reg command;
  reg [2:0] family;
  reg [1:0] filter;

  always @* begin
    {command, family, filter} = 6'd0;
    if (pulse_end_i) begin
      case (width_i)
        5'd2: {command, family, filter} = {1'b1, 3'd4, FILTER_3_LINE};
        5'd4: {command, family, filter} = {1'b1, 3'd4, FILTER_2_LINE};
        5'd5: {command, family, filter} = {1'b1, 3'd4, FILTER_NONE};
        5'd6: {command, family, filter} = {1'b1, 3'd6, FILTER_3_LINE};
        5'd7: {command, family, filter} = {1'b1, 3'd6, FILTER_2_LINE};
        5'd9: {command, family, filter} = {1'b1, 3'd6, FILTER_NONE};
        5'd10: {command, family, filter} = {1'b1, 3'd5, FILTER_3_LINE};
        5'd11: {command, family, filter} = {1'b1, 3'd5, FILTER_2_LINE};
        5'd12: {command, family, filter} = {1'b1, 3'd5, FILTER_NONE};
        default: ;
      endcase
    end
  end

  // Reset reaches these through `wanted_o` and the pins' synchroniser, which then gives VSCOM low.
  always @(posedge clk_i) begin
    fil1_q <= fil_i;
    mode_q <= wanted_o;
    if (!vscom_i) begin
      family_q   <= 3'd6;
      vs_blank_q <= 1'b0;
    end else if (command) begin
      family_q   <= family;
      vs_blank_q <= 1'b0;
    end else if (pulse_end_i && width_i == 5'd13) begin
      vs_blank_q <= 1'b1;
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      filter_q   <= FILTER_3_LINE;
      detected_q <= 3'd0;
    end else begin
      if (!vscom_i) begin
        if (fil_i && !fil1_q) filter_q <= filter_q + 2'd1;
      end else if (command) begin
        filter_q <= filter;
      end
      if (frame_start_i) begin
        case (y_i)
          11'd599: detected_q <= 3'd2;
          11'd624: detected_q <= family_q;
          11'd734: detected_q <= 3'd3;
          11'd749: detected_q <= 3'd7;
          11'd2047: ;  // no whole frame was seen
          default: detected_q <= 3'd0;
        endcase
`ifdef TV_ASSERTIONS
        begin : there_is_no_mode_1
          if (!(mode_q != 3'd1)) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end
    end
  end

  // The pins move the picture four pixels or lines a frame, and wrap after 16 steps.
  reg signed [3:0] right_q, down_q;
  wire signed [7:0] left, up;  // pairs of pixels; VGA lines
  reg signed [9:0] column_q;
  wire signed [9:0] start;
  reg [9:0] target_q;

  assign left = wrote_hpos_i ? hpos_i - hpos0_i : -(int8(right_q) <<< 1);
  assign up = wrote_vpos_i ? vpos_i - vpos0_i : -(int8(down_q) <<< 2);
  assign start = int10(up) - uint10(lead_i);
  assign column_o = column_q;
  assign target_o = target_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      right_q <= 4'd0;
      down_q  <= 4'd0;
    end else if (frame_start_i) begin
      right_q <= right_q + uint4(posr_i);
      down_q  <= down_q + uint4(posd_i);
    end
  end

  always @(posedge clk_i) begin
    column_q <= (int10(left) << 1) - column_i;
    target_q <= start[9] ? start + lines_i : start;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
endmodule

`default_nettype wire
