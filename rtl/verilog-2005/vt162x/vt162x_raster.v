// The TV's raster, locked to the input's frames, and where each of its lines lies in the ring
// (docs/arithmetic/vt162x.md, "Raster").
// Latency: none. The settings are the line's copy, which changes on the edge with `end_o`.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_raster.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_raster (
    input  wire        clk_i,
    input  wire        rst_ni,
    // From the line timing, on XCLK
    input  wire [ 3:0] gray_i,
    input  wire        framed_i,
    input  wire [ 3:0] origin_i,
    // Settings
    input  wire        line_sel_i,
    input  wire        progressive_i,
    input  wire        single_i,
    input  wire        interlaced_i,
    input  wire        stopped_i,
    input  wire [11:0] half_i,         // 256 or more
    input  wire [ 8:0] vp_i,
    input  wire [12:0] vstep_i,        // 2048ths of an input line
    // The raster
    output wire [11:0] h_o,
    output wire [ 9:0] line_o,
    output wire        odd_frame_o,
    output wire        valid_o,        // this line has run from its start
    output wire        end_o,          // its last clock
    output wire [ 9:0] next_line_o,
    output wire [ 1:0] next_frame_o,
    // The ring
    output wire [14:0] centre_o,       // the line's place, in 2048ths of a slot
    output wire [ 3:0] seen_o,         // the writer's slot when the line started
    output wire        shown_o         // toggles with it
);
  wire framed, upper, jump;
  reg valid_q, shown_q;
  reg [1:0] frame_q;
  wire [3:0] gray, origin;
  reg [3:0] seen_q;
  wire [9:0] halves, lines;
  reg [9:0] line_q;
  wire [10:0] place;
  reg [10:0] goal_q, other_q;
  reg [11:0] h_q, half_q;
  wire [11:0] into;
  reg [14:0] next_q, centre_q;

  tv_synchroniser #(.WIDTH(4)) u_count (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(gray_i), .x_o(gray));

  tv_handover #(.WIDTH(4)) u_frame (
      .clk_i(clk_i), .rst_ni(rst_ni), .toggle_i(framed_i), .data_i(origin_i), .arrives_o(framed), .data_o(origin)
  );

  // The place at which the input's frame should find the raster.
  function automatic [10:0] goal(input [8:0] vp, input interlaced, input line_sel,
                                       input one_field, input [9:0] field);
    reg [11:0] offset, once;
    begin
      offset = (interlaced && line_sel ? 12'd6 : 12'd0) - {{2{interlaced && vp[8]}}, vp, 1'b0};
      once = offset + uint12(field);
      goal = uint11(!offset[11] ? offset : one_field && !once[11] ? once : offset + uint12({field, 1'b0}));
    end
  endfunction

  assign halves = (line_sel_i ? 10'd525 : 10'd625) - uint10(single_i);
  assign lines = single_i ? halves >> 1 : halves;
  assign upper = !progressive_i && h_q >= half_q;
  assign place = progressive_i ? uint11(line_q) - 11'd1 : {line_q - 10'd1, upper};
  assign into = upper ? h_q - half_q : h_q;
  assign jump = framed && !((place == goal_q || place == other_q) && into >= 12'd16 && into < 12'd48);

  assign h_o = h_q;
  assign line_o = line_q;
  assign odd_frame_o = frame_q[0];
  assign valid_o = valid_q;
  assign end_o = uint13(h_q) + 13'd1 >= {half_q, 1'b0} && !jump;
  assign next_line_o = stopped_i || line_q >= lines ? 10'd1 : line_q + 10'd1;
  assign next_frame_o = stopped_i ? 2'd0 : frame_q + uint2(next_line_o == 10'd1);
  assign centre_o = centre_q;
  assign seen_o = seen_q;
  assign shown_o = shown_q;

  // None of these matters before h is 16. A progressive input may start either field.
  always @(posedge clk_i) begin : goals
    reg [10:0] first;
    half_q <= half_i;
    if (h_q == 12'd0) begin
      first = goal(vp_i, interlaced_i, line_sel_i, progressive_i || single_i, halves);
      goal_q <= first;
      if (progressive_i || single_i || interlaced_i) other_q <= first;
      else other_q <= first < uint11(halves) ? first + uint11(halves) : first - uint11(halves);
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q      <= 12'd0;
      line_q   <= 10'd1;
      frame_q  <= 2'd0;
      valid_q  <= 1'b0;
      next_q   <= 15'd0;
      centre_q <= 15'd0;
      seen_q   <= 4'd0;
      shown_q  <= 1'b0;
    end else begin
      if (framed) next_q <= {origin, 11'd0} + uint15(vstep_i);
      else if (end_o || !progressive_i && h_q == half_q - 12'd1) next_q <= next_q + uint15(vstep_i);

      if (jump) begin
        h_q     <= 12'd33;
        line_q  <= 10'd1
            + uint10(goal(vp_i, interlaced_i, line_sel_i, progressive_i || single_i, halves) >> !progressive_i);
        frame_q <= 2'd3;
        valid_q <= 1'b0;
      end else if (end_o) begin
        h_q      <= 12'd0;
        line_q   <= next_line_o;
        frame_q  <= next_frame_o;
        valid_q  <= 1'b1;
        centre_q <= next_q;
        seen_q   <= gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
        shown_q  <= !shown_q;
      end else begin
        h_q <= h_q + 12'd1;
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
endmodule

`default_nettype wire
