// The TV's raster, locked to the input's frames, and where each of its lines lies in the ring
// (docs/arithmetic/vt162x.md, "Raster").
// Latency: none. The settings are the line's copy, which changes on the edge with `end_o`.
`default_nettype none

module vt162x_raster (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // From the line timing, on XCLK
    input  wire logic [ 3:0] gray_i,
    input  wire logic        framed_i,
    input  wire logic [ 3:0] origin_i,
    // Settings
    input  wire logic        line_sel_i,
    input  wire logic        progressive_i,
    input  wire logic        single_i,
    input  wire logic        interlaced_i,
    input  wire logic        stopped_i,
    input  wire logic [11:0] half_i,         // 256 or more
    input  wire logic [ 8:0] vp_i,
    input  wire logic [12:0] vstep_i,        // 2048ths of an input line
    // The raster
    output      logic [11:0] h_o,
    output      logic [ 9:0] line_o,
    output      logic        odd_frame_o,
    output      logic        valid_o,        // this line has run from its start
    output      logic        end_o,          // its last clock
    output      logic [ 9:0] next_line_o,
    output      logic [ 1:0] next_frame_o,
    // The ring
    output      logic [14:0] centre_o,       // the line's place, in 2048ths of a slot
    output      logic [ 3:0] seen_o,         // the writer's slot when the line started
    output      logic        shown_o         // toggles with it
);
  logic framed, valid_q, shown_q, upper, jump;
  logic [1:0] frame_q;
  logic [3:0] gray, origin, seen_q;
  logic [9:0] halves, lines, line_q;
  logic [10:0] place, goal_q, other_q;
  logic [11:0] h_q, half_q, into;
  logic [14:0] next_q, centre_q;

  tv_synchroniser #(.WIDTH(4)) u_count (.clk_i, .rst_ni, .x_i(gray_i), .x_o(gray));

  tv_handover #(.WIDTH(4)) u_frame (
      .clk_i, .rst_ni, .toggle_i(framed_i), .data_i(origin_i), .arrives_o(framed), .data_o(origin)
  );

  // The place at which the input's frame should find the raster.
  function automatic logic [10:0] goal(input logic [8:0] vp, input logic interlaced, input logic line_sel,
                                       input logic one_field, input logic [9:0] field);
    logic [11:0] offset, once;
    offset = (interlaced && line_sel ? 12'd6 : 12'd0) - {{2{interlaced && vp[8]}}, vp, 1'b0};
    once = offset + 12'(field);
    goal = 11'(!offset[11] ? offset : one_field && !once[11] ? once : offset + 12'({field, 1'b0}));
  endfunction

  assign halves = (line_sel_i ? 10'd525 : 10'd625) - 10'(single_i);
  assign lines = single_i ? halves >> 1 : halves;
  assign upper = !progressive_i && h_q >= half_q;
  assign place = progressive_i ? 11'(line_q) - 11'd1 : {line_q - 10'd1, upper};
  assign into = upper ? h_q - half_q : h_q;
  assign jump = framed && !((place == goal_q || place == other_q) && into >= 12'd16 && into < 12'd48);

  assign h_o = h_q;
  assign line_o = line_q;
  assign odd_frame_o = frame_q[0];
  assign valid_o = valid_q;
  assign end_o = 13'(h_q) + 13'd1 >= {half_q, 1'b0} && !jump;
  assign next_line_o = stopped_i || line_q >= lines ? 10'd1 : line_q + 10'd1;
  assign next_frame_o = stopped_i ? '0 : frame_q + 2'(next_line_o == 10'd1);
  assign centre_o = centre_q;
  assign seen_o = seen_q;
  assign shown_o = shown_q;

  // None of these matters before h is 16. A progressive input may start either field.
  always_ff @(posedge clk_i) begin : goals
    logic [10:0] first;
    half_q <= half_i;
    if (h_q == '0) begin
      first = goal(vp_i, interlaced_i, line_sel_i, progressive_i || single_i, halves);
      goal_q <= first;
      if (progressive_i || single_i || interlaced_i) other_q <= first;
      else other_q <= first < 11'(halves) ? first + 11'(halves) : first - 11'(halves);
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      h_q      <= '0;
      line_q   <= 10'd1;
      frame_q  <= '0;
      valid_q  <= 1'b0;
      next_q   <= '0;
      centre_q <= '0;
      seen_q   <= '0;
      shown_q  <= 1'b0;
    end else begin
      if (framed) next_q <= {origin, 11'd0} + 15'(vstep_i);
      else if (end_o || !progressive_i && h_q == half_q - 12'd1) next_q <= next_q + 15'(vstep_i);

      if (jump) begin
        h_q     <= 12'd33;
        line_q  <= 10'd1
            + 10'(goal(vp_i, interlaced_i, line_sel_i, progressive_i || single_i, halves) >> !progressive_i);
        frame_q <= 2'd3;
        valid_q <= 1'b0;
      end else if (end_o) begin
        h_q      <= '0;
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
endmodule

`default_nettype wire
