// The raster counters, which run free or follow BT.656 codes or HSYNC and VSYNC (datasheet, "Video timing").
// Model: chips/vp5313/timing.rs.
// Latency: `h_o` is the place, in clocks from 0H, of the byte that was on `pd_i` two clocks ago.
`default_nettype none

module vp5313_timing (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [ 7:0] pd_i,
    output      logic [ 7:0] pd_o,          // one clock later
    // Register fields
    input  wire logic        ntsc_i, slave_i, master_i, vsmode_i, f_swap_i, vbitdis_i, paliden_i,
    input  wire logic [ 9:0] hcnt_i,
    // From the extension port
    input  wire logic        hs_fell_i, vs_i, vs_moved_i, palid_i,
    // The raster
    output      logic [10:0] h_o,
    output      logic [ 9:0] line_o,        // from 1
    output      logic [ 1:0] frame_o,       // in the colour sequence
    output      logic        invert_o,      // PAL: V is inverted
    output      logic        vblank_o,      // the V bit blanks this line
    output      logic        end_o,         // the line ends on this clock
    output      logic [ 9:0] next_line_o,   // what the line and the frame are after this clock
    output      logic [ 1:0] next_frame_o
);
  logic [7:0] pd_q;
  logic [10:0] h_q;
  logic [9:0] line_q;
  logic [8:0] jump, jump_q;  // the line that comes next, or 0 to count on
  logic [1:0] frame_q;
  logic f_q, v_q, vblank_q, invert_q;

  // Horizontal. A falling HSYNC that takes the counter back by half a line or more also ends the line.
  logic codes, code_is_eav, eav, f, v, hs_fall;
  logic [10:0] restart, line_clocks, half_line, after_eav;

  // `pd_q` is 0 for the three clocks that a reset lasts, which empties it.
  tv_bt656_codes u_codes (.clk_i, .rst_ni(1'b1), .byte_i(pd_q), .eav_o(code_is_eav), .f_o(f), .v_o(v));

  assign codes = !slave_i && !master_i;
  assign eav = code_is_eav && codes;
  assign hs_fall = slave_i && hs_fell_i;
  assign restart = {hcnt_i, 1'b0};
  assign line_clocks = ntsc_i ? vp5313_pkg::LINE_NTSC : vp5313_pkg::LINE_PAL;
  assign half_line = line_clocks >> 1;
  assign after_eav = (ntsc_i ? vp5313_pkg::FIRST_CB_NTSC : vp5313_pkg::FIRST_CB_PAL) + 11'd1443;
  assign end_o = hs_fall ? 12'(h_q) >= 12'(restart) + 12'(half_line) : h_q >= line_clocks - 11'd1 && !eav;

  // Vertical. VSYNC more than a quarter of a line from HSYNC marks the second field.

  // The line on which F changes (BT.656).
  function automatic logic [8:0] base(input logic ntsc, input logic second);
    base = ntsc ? (second ? 9'd266 : 9'd4) : (second ? 9'd313 : 9'd1);
  endfunction

  logic far, field, late;
  logic [10:0] distance;

  always_comb begin
    {distance, far, field, late} = '0;
    jump = jump_q;
    if (slave_i) begin
      distance = h_q >= restart ? h_q - restart : restart - h_q;
      far = distance >= 11'd432 && distance < 11'd1296;
      field = (vsmode_i ? vs_i : far) ^ f_swap_i;
      late = h_q < half_line || (far && !vsmode_i);
      if (vs_moved_i && (vsmode_i || !vs_i)) jump = base(ntsc_i, field) + 9'(late);
    end else if (eav && f != f_q) begin
      jump = base(ntsc_i, f);
    end

    next_line_o  = line_q;
    next_frame_o = frame_q;
    if (end_o) begin
      next_line_o  = jump != '0 ? 10'(jump) : line_q >= (ntsc_i ? 10'd525 : 10'd625) ? 10'd1 : line_q + 10'd1;
      next_frame_o = frame_q + 2'(next_line_o == 10'd1);
    end
  end

  assign pd_o = pd_q;
  assign h_o = h_q;
  assign line_o = line_q;
  assign frame_o = frame_q;
  assign invert_o = invert_q;
  assign vblank_o = vblank_q && codes && !vbitdis_i;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pd_q     <= '0;
      h_q      <= '0;
      line_q   <= 10'd64;  // datasheet, "Master reset"
      frame_q  <= 2'd3;
      jump_q   <= '0;
      f_q      <= 1'b0;
      v_q      <= 1'b0;
      vblank_q <= 1'b0;
    end else begin
      pd_q   <= pd_i;
      h_q    <= hs_fall ? restart : eav ? after_eav : end_o ? '0 : h_q + 11'd1;
      jump_q <= end_o ? '0 : jump;
      if (eav) begin
        f_q <= f;
        v_q <= v;
      end else if (end_o) begin
        v_q      <= 1'b0;
        vblank_q <= v_q;
        line_q   <= next_line_o;
        frame_q  <= next_frame_o;
`ifdef TV_ASSERTIONS
        lines_run_from_1_to_625 : assert (next_line_o != '0 && next_line_o <= 10'd625);
`endif
      end
    end
  end

  // This comes before the first burst or picture after a reset.
  always_ff @(posedge clk_i) begin
    if (h_q == 11'd128) invert_q <= !ntsc_i && (paliden_i ? palid_i : line_q[0] == frame_q[0]);
  end
endmodule

`default_nettype wire
