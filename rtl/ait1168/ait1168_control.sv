// Chooses the mode, the filter and the position, from the syncs, the pins or the registers (datasheet, tables 4 and 5,
// and "Encoder controls"). Model: chips/ait1168/control.rs.
// Latency: the mode changes two clocks after `frame_start_i`.
`default_nettype none

module ait1168_control (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    // Pins, synchronised
    input  wire logic               fil_i, vscom_i, posr_i, posd_i,
    // Register fields
    input  wire logic               wrote_hpos_i, wrote_vpos_i, wrote_input_i,
    input  wire logic        [ 7:0] hpos_i, vpos_i,
    input  wire logic        [ 2:0] mode_i,
    // Syncs
    input  wire logic        [10:0] y_i,
    input  wire logic               frame_start_i, pulse_end_i,
    input  wire logic        [ 4:0] width_i,
    // Constants of the mode
    input  wire logic        [ 9:0] lines_i,
    input  wire logic        [ 2:0] lead_i,
    input  wire logic        [ 7:0] hpos0_i, vpos0_i,
    input  wire logic signed [ 9:0] column_i,
    // What was chosen
    output      logic        [ 2:0] wanted_o,    // the mode after this clock
    output      logic               change_o,    // it is not the present one
    output      logic               pal_o,
    output      logic        [ 1:0] filter_o,    // an ait1168_pkg::filter_e, from FIL or VSYNC
    output      logic               vs_blank_o,  // VSYNC's width asks for a blue screen
    output      logic signed [ 9:0] column_o,    // the address that is read when a TV line starts
    output      logic        [ 9:0] target_o     // the VGA line on which a field starts
);
  logic [2:0] family_q, detected_q, mode_q;  // family_q: which of the three modes with 625 lines
  logic [1:0] filter_q;
  logic fil1_q, vs_blank_q;

  assign wanted_o = !wrote_input_i ? detected_q : mode_i == 3'd1 ? 3'd0 : mode_i;
  assign change_o = wanted_o != mode_q;
  assign pal_o = mode_q[2];
  assign filter_o = filter_q;
  assign vs_blank_o = vs_blank_q;

  // What the width of a VSYNC pulse asks for, if anything: a family and a filter.
  logic command;
  logic [2:0] family;
  logic [1:0] filter;

  always_comb begin
    {command, family, filter} = '0;
    if (pulse_end_i) begin
      case (width_i)
        5'd2: {command, family, filter} = {1'b1, 3'd4, ait1168_pkg::FILTER_3_LINE};
        5'd4: {command, family, filter} = {1'b1, 3'd4, ait1168_pkg::FILTER_2_LINE};
        5'd5: {command, family, filter} = {1'b1, 3'd4, ait1168_pkg::FILTER_NONE};
        5'd6: {command, family, filter} = {1'b1, 3'd6, ait1168_pkg::FILTER_3_LINE};
        5'd7: {command, family, filter} = {1'b1, 3'd6, ait1168_pkg::FILTER_2_LINE};
        5'd9: {command, family, filter} = {1'b1, 3'd6, ait1168_pkg::FILTER_NONE};
        5'd10: {command, family, filter} = {1'b1, 3'd5, ait1168_pkg::FILTER_3_LINE};
        5'd11: {command, family, filter} = {1'b1, 3'd5, ait1168_pkg::FILTER_2_LINE};
        5'd12: {command, family, filter} = {1'b1, 3'd5, ait1168_pkg::FILTER_NONE};
        default: ;
      endcase
    end
  end

  // Reset reaches these through `wanted_o` and the pins' synchroniser, which then gives VSCOM low.
  always_ff @(posedge clk_i) begin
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

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      filter_q   <= ait1168_pkg::FILTER_3_LINE;
      detected_q <= '0;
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
        there_is_no_mode_1 : assert (mode_q != 3'd1);
`endif
      end
    end
  end

  // The pins move the picture four pixels or lines a frame, and wrap after 16 steps.
  logic signed [3:0] right_q, down_q;
  logic signed [7:0] left, up;  // pairs of pixels; VGA lines
  logic signed [9:0] column_q, start;
  logic [9:0] target_q;

  assign left = wrote_hpos_i ? hpos_i - hpos0_i : -(8'(right_q) <<< 1);
  assign up = wrote_vpos_i ? vpos_i - vpos0_i : -(8'(down_q) <<< 2);
  assign start = 10'(up) - 10'(lead_i);
  assign column_o = column_q;
  assign target_o = target_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      right_q <= '0;
      down_q  <= '0;
    end else if (frame_start_i) begin
      right_q <= right_q + 4'(posr_i);
      down_q  <= down_q + 4'(posd_i);
    end
  end

  always_ff @(posedge clk_i) begin
    column_q <= (10'(left) << 1) - column_i;
    target_q <= start[9] ? start + lines_i : start;
  end
endmodule

`default_nettype wire
