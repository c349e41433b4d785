// The TV's raster, locked to the input's frames, and where each of its lines lies in the ring
// (docs/arithmetic/vt162x.md, "Raster").
// Latency: none. The settings are the line's copy, which changes on the edge with `end_o`.
`default_nettype none

module vt162x_raster (
    input  wire logic                clk_i,
    input  wire logic                rst_ni,
    // From the line timing, on XCLK
    input  wire logic [ 3:0]         gray_i,
    input  wire logic                framed_i,
    input  wire logic [ 3:0]         origin_i,
    // Settings
    input  wire vt162x_pkg::raster_t settings_i,
    input  wire logic                progressive_i,
    input  wire logic                single_i,
    // The raster
    output      logic [11:0]         h_o,
    output      logic [ 9:0]         line_o,
    output      logic                odd_frame_o,
    output      logic                valid_o,       // this line has run from its start
    output      logic                end_o,         // its last clock
    output      logic [ 9:0]         next_line_o,   // these two from the middle of the line
    output      logic [ 1:0]         next_frame_o,
    // The ring
    output      logic [14:0]         centre_o,      // the line's place, in 2048ths of a slot
    output      logic [ 3:0]         seen_o,        // the writer's slot when the line started
    output      logic                shown_o        // toggles with it
);
  logic framed, valid_q, shown_q, last_q, middle;
  logic [1:0] frame_q;
  logic [3:0] gray, origin, count, seen_q;
  logic [9:0] line_q;
  logic [10:0] goal_q, other_q;
  logic [11:0] h_q;
  logic [14:0] next_q, centre_q;

  tv_synchroniser #(.WIDTH(4)) u_count (.clk_i, .rst_ni, .x_i(gray_i), .x_o(gray));

  tv_handover #(.WIDTH(4)) u_frame (
      .clk_i, .rst_ni, .toggle_i(framed_i), .data_i(origin_i), .arrives_o(framed), .data_o(origin)
  );

  // Half lines in a field
  function automatic logic [9:0] halves(input logic line_sel, input logic single);
    halves = (line_sel ? 10'd525 : 10'd625) - 10'(single);
  endfunction

  // The place at which the input's frame should find the raster.
  function automatic logic [10:0] goal(input logic [8:0] vp, input logic interlaced, input logic line_sel,
                                       input logic progressive, input logic single);
    logic [11:0] field, offset, once;
    field = {2'b00, halves(line_sel, single)};
    offset = (interlaced && line_sel ? 12'd6 : 12'd0) - {{2{interlaced && vp[8]}}, vp, 1'b0};
    once = offset + field;
    goal = 11'(!offset[11] ? offset : (progressive || single) && !once[11] ? once : offset + (field << 1));
  endfunction

  // Whether a frame that arrives now leaves the raster alone.
  function automatic logic on_time(input logic [11:0] h, input logic [11:0] half, input logic [9:0] line,
                                   input logic progressive, input logic [10:0] first, input logic [10:0] other);
    logic upper;
    logic [10:0] place;
    logic [11:0] into;
    upper = !progressive && h >= half;
    place = progressive ? 11'(line) - 11'd1 : {line - 10'd1, upper};
    into = upper ? h - half : h;
    on_time = (place == first || place == other) && into >= 12'd16 && into < 12'd48;
  endfunction

  assign count = gray ^ (gray >> 1) ^ (gray >> 2) ^ (gray >> 3);
  assign middle = h_q == settings_i.half - 12'd1;

  assign h_o = h_q;
  assign line_o = line_q;
  assign odd_frame_o = frame_q[0];
  assign valid_o = valid_q;
  assign end_o = last_q && !framed;  // no frame is on time so late in a line
  assign centre_o = centre_q;
  assign seen_o = seen_q;
  assign shown_o = shown_q;

  // What is worked out ahead needs no reset. A jump goes to clock 33, so every line passes its middle before it ends.
  always_ff @(posedge clk_i) begin : ahead
    logic wraps;
    logic [10:0] first, field;
    last_q <= !framed && h_q == (settings_i.half << 1) - 12'd2;
    if (h_q == '0) begin
      first = goal(settings_i.vp, settings_i.interlaced, settings_i.line_sel, progressive_i, single_i);
      field = {1'b0, halves(settings_i.line_sel, single_i)};
      goal_q <= first;
      // A progressive input may start either field.
      if (progressive_i || single_i || settings_i.interlaced) other_q <= first;
      else other_q <= first < field ? first + field : first - field;
    end else if (middle) begin
      wraps = line_q >= halves(settings_i.line_sel, single_i) >> single_i;
      next_line_o  <= settings_i.stopped || wraps ? 10'd1 : line_q + 10'd1;
      next_frame_o <= settings_i.stopped ? '0 : frame_q + 2'(wraps);
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q     <= '0;
      line_q  <= 10'd1;
      frame_q <= '0;
      valid_q <= 1'b0;
      shown_q <= 1'b0;
      {next_q, centre_q, seen_q} <= '0;
    end else if (end_o) begin
      h_q      <= '0;
      line_q   <= next_line_o;
      frame_q  <= next_frame_o;
      valid_q  <= 1'b1;
      centre_q <= next_q;
      next_q   <= next_q + 15'(settings_i.vstep);
      seen_q   <= count;
      shown_q  <= !shown_q;
`ifdef TV_ASSERTIONS
      a_line_ends_on_its_last_clock : assert (13'(h_q) + 13'd1 == 13'(settings_i.half) << 1);
      the_next_line_is_in_the_frame : assert (next_line_o != '0 && next_line_o <= 10'd625);
`endif
    end else if (framed) begin
      next_q <= {origin, 11'd0} + 15'(settings_i.vstep);
      if (on_time(h_q, settings_i.half, line_q, progressive_i, goal_q, other_q)) begin
        h_q <= h_q + 12'd1;
      end else begin
        h_q <= 12'd33;
        line_q <= 10'd1 + 10'(goal(settings_i.vp, settings_i.interlaced, settings_i.line_sel, progressive_i, single_i)
            >> !progressive_i);
        frame_q <= 2'd3;
        valid_q <= 1'b0;
      end
    end else begin
      h_q <= h_q + 12'd1;
      if (middle && !progressive_i) next_q <= next_q + 15'(settings_i.vstep);
    end
  end
endmodule

`default_nettype wire
