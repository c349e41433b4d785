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
    input  wire                clk_i,
    input  wire                rst_ni,
    // From the line timing, on XCLK
    input  wire [ 3:0]         gray_i,
    input  wire                framed_i,
    input  wire [ 3:0]         origin_i,
    // Settings
    input  wire [36:0] /* raster_t */ settings_i,
    input  wire                progressive_i,
    input  wire                single_i,
    // The raster
    output wire [11:0]         h_o,
    output wire [ 9:0]         line_o,
    output wire                odd_frame_o,
    output wire                valid_o,       // this line has run from its start
    output wire                end_o,         // its last clock
    output reg  [ 9:0]         next_line_o,   // these two from the middle of the line
    output reg  [ 1:0]         next_frame_o,
    // The ring
    output wire [14:0]         centre_o,      // the line's place, in 2048ths of a slot
    output wire [ 3:0]         seen_o,        // the writer's slot when the line started
    output wire                shown_o        // toggles with it
);
  // ---- From vt162x/vt162x_pkg.sv

  // raster_t: the lowest bit of each field
  localparam RASTER_VP = 28;
  localparam RASTER_VSTEP = 15;  // 2048ths of an input line
  localparam RASTER_LINE_SEL = 14;
  localparam RASTER_INTERLACED = 13;
  localparam RASTER_STOPPED = 12;
  localparam RASTER_HALF = 0;  // 256 or more

  // ---- This module's own

  wire framed, middle;
  reg valid_q, shown_q, last_q;
  reg [1:0] frame_q;
  wire [3:0] gray, origin, count;
  reg [3:0] seen_q;
  reg [9:0] line_q;
  reg [10:0] goal_q, other_q;
  reg [11:0] h_q;
  reg [14:0] next_q, centre_q;

  tv_synchroniser #(.WIDTH(4)) u_count (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(gray_i), .x_o(gray));

  tv_handover #(.WIDTH(4)) u_frame (
      .clk_i(clk_i), .rst_ni(rst_ni), .toggle_i(framed_i), .data_i(origin_i), .arrives_o(framed), .data_o(origin)
  );

  // Half lines in a field
  function automatic [9:0] halves(input line_sel, input single);
    halves = (line_sel ? 10'd525 : 10'd625) - uint10(single);
  endfunction

  // The place at which the input's frame should find the raster.
  function automatic [10:0] goal(input [8:0] vp, input interlaced, input line_sel,
                                       input progressive, input single);
    reg [11:0] field, offset, once;
    begin
      field = {2'b00, halves(line_sel, single)};
      offset = (interlaced && line_sel ? 12'd6 : 12'd0) - {{2{interlaced && vp[8]}}, vp, 1'b0};
      once = offset + field;
      goal = uint11(!offset[11] ? offset : (progressive || single) && !once[11] ? once : offset + (field << 1));
    end
  endfunction

  // Whether a frame that arrives now leaves the raster alone.
  function automatic on_time(input [11:0] h, input [11:0] half, input [9:0] line,
                                   input progressive, input [10:0] first, input [10:0] other);
    reg upper;
    reg [10:0] place;
    reg [11:0] into;
    begin
      upper = !progressive && h >= half;
      place = progressive ? uint11(line) - 11'd1 : {line - 10'd1, upper};
      into = upper ? h - half : h;
      on_time = (place == first || place == other) && into >= 12'd16 && into < 12'd48;
    end
  endfunction

  assign count = gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
  assign middle = h_q == settings_i[RASTER_HALF+:12] - 12'd1;

  assign h_o = h_q;
  assign line_o = line_q;
  assign odd_frame_o = frame_q[0];
  assign valid_o = valid_q;
  assign end_o = last_q && !framed;  // no frame is on time so late in a line
  assign centre_o = centre_q;
  assign seen_o = seen_q;
  assign shown_o = shown_q;

  // What is worked out ahead needs no reset. A jump goes to clock 33, so every line passes its middle before it ends.
  always @(posedge clk_i) begin : ahead
    reg wraps;
    reg [10:0] first, field;
    last_q <= !framed && h_q == (settings_i[RASTER_HALF+:12] << 1) - 12'd2;
    if (h_q == 12'd0) begin
      first = goal(settings_i[RASTER_VP+:9], settings_i[RASTER_INTERLACED], settings_i[RASTER_LINE_SEL], progressive_i, single_i);
      field = {1'b0, halves(settings_i[RASTER_LINE_SEL], single_i)};
      goal_q <= first;
      // A progressive input may start either field.
      if (progressive_i || single_i || settings_i[RASTER_INTERLACED]) other_q <= first;
      else other_q <= first < field ? first + field : first - field;
    end else if (middle) begin
      wraps = line_q >= halves(settings_i[RASTER_LINE_SEL], single_i) >> single_i;
      next_line_o  <= settings_i[RASTER_STOPPED] || wraps ? 10'd1 : line_q + 10'd1;
      next_frame_o <= settings_i[RASTER_STOPPED] ? 2'd0 : frame_q + uint2(wraps);
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q     <= 12'd0;
      line_q  <= 10'd1;
      frame_q <= 2'd0;
      valid_q <= 1'b0;
      shown_q <= 1'b0;
      {next_q, centre_q, seen_q} <= 34'd0;
    end else if (end_o) begin
      h_q      <= 12'd0;
      line_q   <= next_line_o;
      frame_q  <= next_frame_o;
      valid_q  <= 1'b1;
      centre_q <= next_q;
      next_q   <= next_q + uint15(settings_i[RASTER_VSTEP+:13]);
      seen_q   <= count;
      shown_q  <= !shown_q;
`ifdef TV_ASSERTIONS
      begin : a_line_ends_on_its_last_clock
        if (!(uint13(h_q) + 13'd1 == uint13(settings_i[RASTER_HALF+:12]) << 1)) begin $display("assertion %m fails"); $stop; end
      end
      begin : the_next_line_is_in_the_frame
        if (!(next_line_o != 10'd0 && next_line_o <= 10'd625)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end else if (framed) begin
      next_q <= {origin, 11'd0} + uint15(settings_i[RASTER_VSTEP+:13]);
      if (on_time(h_q, settings_i[RASTER_HALF+:12], line_q, progressive_i, goal_q, other_q)) begin
        h_q <= h_q + 12'd1;
      end else begin
        h_q <= 12'd33;
        line_q <= 10'd1 + uint10(goal(settings_i[RASTER_VP+:9], settings_i[RASTER_INTERLACED], settings_i[RASTER_LINE_SEL], progressive_i, single_i)
            >> !progressive_i);
        frame_q <= 2'd3;
        valid_q <= 1'b0;
      end
    end else begin
      h_q <= h_q + 12'd1;
      if (middle && !progressive_i) next_q <= next_q + uint15(settings_i[RASTER_VSTEP+:13]);
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
endmodule

`default_nettype wire
