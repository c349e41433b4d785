// The raster counters, which run free or follow BT.656 codes or HSYNC and VSYNC (datasheet, "Video timing").
// Model: chips/vp5313/timing.rs.
// Latency: `h_o` is the place, in clocks from 0H, of the byte that was on `pd_i` two clocks ago.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_timing.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_timing (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [ 7:0] pd_i,
    output wire [ 7:0] pd_o,          // one clock later
    // Register fields
    input  wire        ntsc_i, slave_i, master_i, vsmode_i, f_swap_i, vbitdis_i, paliden_i,
    input  wire [ 9:0] hcnt_i,
    // From the extension port
    input  wire        hs_fell_i, vs_i, vs_moved_i, palid_i,
    // The raster
    output wire [10:0] h_o,
    output wire [ 9:0] line_o,        // from 1
    output wire [ 1:0] frame_o,       // in the colour sequence
    output wire        invert_o,      // PAL: V is inverted
    output wire        vblank_o,      // the V bit blanks this line
    output wire        end_o,         // the line ends on this clock
    output reg  [ 9:0] next_line_o,   // what the line and the frame are after this clock
    output reg  [ 1:0] next_frame_o
);
  // ---- From vp5313/vp5313_pkg.sv

  // Clocks in a line (datasheet, table 2), and from 0H to the first Cb (BT.656).
  localparam [10:0] LINE_NTSC = 11'd1716, LINE_PAL = 11'd1728;
  localparam [10:0] FIRST_CB_NTSC = 11'd244, FIRST_CB_PAL = 11'd264;

  // ---- This module's own

  reg [7:0] pd_q;
  reg [10:0] h_q;
  reg [9:0] line_q;
  reg [8:0] jump, jump_q;  // the line that comes next, or 0 to count on
  reg [1:0] frame_q;
  reg f_q, v_q, vblank_q, invert_q;

  // Horizontal. A falling HSYNC that takes the counter back by half a line or more also ends the line.
  wire codes, code_is_eav, eav, f, v, hs_fall;
  wire [10:0] restart, line_clocks, half_line, after_eav;

  // `pd_q` is 0 for the three clocks that a reset lasts, which empties it.
  tv_bt656_codes u_codes (.clk_i(clk_i), .rst_ni(1'b1), .byte_i(pd_q), .eav_o(code_is_eav), .f_o(f), .v_o(v));

  assign codes = !slave_i && !master_i;
  assign eav = code_is_eav && codes;
  assign hs_fall = slave_i && hs_fell_i;
  assign restart = {hcnt_i, 1'b0};
  assign line_clocks = ntsc_i ? LINE_NTSC : LINE_PAL;
  assign half_line = line_clocks >> 1;
  assign after_eav = (ntsc_i ? FIRST_CB_NTSC : FIRST_CB_PAL) + 11'd1443;
  assign end_o = hs_fall ? uint12(h_q) >= uint12(restart) + uint12(half_line) : h_q >= line_clocks - 11'd1 && !eav;

  // Vertical. VSYNC more than a quarter of a line from HSYNC marks the second field.

  // The line on which F changes (BT.656).
  function automatic [8:0] base(input ntsc, input second);
    base = ntsc ? (second ? 9'd266 : 9'd4) : (second ? 9'd313 : 9'd1);
  endfunction

  reg far, field, late;
  reg [10:0] distance;

  always @* begin
    {distance, far, field, late} = 14'd0;
    jump = jump_q;
    if (slave_i) begin
      distance = h_q >= restart ? h_q - restart : restart - h_q;
      far = distance >= 11'd432 && distance < 11'd1296;
      field = (vsmode_i ? vs_i : far) ^ f_swap_i;
      late = h_q < half_line || (far && !vsmode_i);
      if (vs_moved_i && (vsmode_i || !vs_i)) jump = base(ntsc_i, field) + uint9(late);
    end else if (eav && f != f_q) begin
      jump = base(ntsc_i, f);
    end

    next_line_o  = line_q;
    next_frame_o = frame_q;
    if (end_o) begin
      next_line_o  = jump != 9'd0 ? uint10(jump) : line_q >= (ntsc_i ? 10'd525 : 10'd625) ? 10'd1 : line_q + 10'd1;
      next_frame_o = frame_q + uint2(next_line_o == 10'd1);
    end
  end

  assign pd_o = pd_q;
  assign h_o = h_q;
  assign line_o = line_q;
  assign frame_o = frame_q;
  assign invert_o = invert_q;
  assign vblank_o = vblank_q && codes && !vbitdis_i;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pd_q     <= 8'd0;
      h_q      <= 11'd0;
      line_q   <= 10'd64;  // datasheet, "Master reset"
      frame_q  <= 2'd3;
      jump_q   <= 9'd0;
      f_q      <= 1'b0;
      v_q      <= 1'b0;
      vblank_q <= 1'b0;
    end else begin
      pd_q   <= pd_i;
      h_q    <= hs_fall ? restart : eav ? after_eav : end_o ? 11'd0 : h_q + 11'd1;
      jump_q <= end_o ? 9'd0 : jump;
      if (eav) begin
        f_q <= f;
        v_q <= v;
      end else if (end_o) begin
        v_q      <= 1'b0;
        vblank_q <= v_q;
        line_q   <= next_line_o;
        frame_q  <= next_frame_o;
`ifdef TV_ASSERTIONS
        begin : lines_run_from_1_to_625
          if (!(next_line_o != 10'd0 && next_line_o <= 10'd625)) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end
    end
  end

  // This comes before the first burst or picture after a reset.
  always @(posedge clk_i) begin
    if (h_q == 11'd128) invert_q <= !ntsc_i && (paliden_i ? palid_i : line_q[0] == frame_q[0]);
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
