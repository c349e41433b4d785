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
    output wire [ 9:0] next_line_o,   // what follows it
    output wire [ 1:0] next_frame_o
);
  // ---- From common/tv_pkg.sv

  // Whether start <= h < stop.
  function automatic in_clocks(input [11:0] h, input [11:0] start, input [11:0] stop);
    in_clocks = h >= start && h < stop;
  endfunction

  // ---- From vp5313/vp5313_pkg.sv

  // Clocks in a line (datasheet, table 2).
  function automatic [10:0] line_clocks(input ntsc);
    line_clocks = ntsc ? 11'd1716 : 11'd1728;
  endfunction
  function automatic [10:0] half_line_clocks(input ntsc);
    half_line_clocks = ntsc ? 11'd858 : 11'd864;
  endfunction
  // Clocks from 0H to the first Cb (BT.656).
  function automatic [10:0] first_cb(input ntsc);
    first_cb = ntsc ? 11'd244 : 11'd264;
  endfunction
  // Whether start <= h < stop.
  function automatic during(input [10:0] h, input [10:0] start, input [10:0] stop);
    during = in_clocks(uint12(h), uint12(start), uint12(stop));
  endfunction

  // ---- This module's own

  reg [7:0] pd_q;
  wire [10:0] h_d;
  reg [10:0] h_q;
  reg [9:0] line_q;
  wire [8:0] jump;
  reg [8:0] jump_q;  // the line that comes next, or 0 to count on
  reg [1:0] frame_q;
  reg f_q, v_q, vblank_q, invert_q;

  // Horizontal. A falling HSYNC that takes the counter back by half a line or more also ends the line.
  wire codes, code_is_eav, eav, f, v, hs_fall;
  wire [10:0] restart, half_line;

  tv_bt656_codes u_codes (.clk_i(clk_i), .rst_ni(rst_ni), .byte_i(pd_q), .eav_o(code_is_eav), .f_o(f), .v_o(v));

  assign codes = !slave_i && !master_i;
  assign eav = code_is_eav && codes;
  assign hs_fall = slave_i && hs_fell_i;
  assign restart = {hcnt_i, 1'b0};
  assign half_line = half_line_clocks(ntsc_i);
  assign end_o = hs_fall ? uint12(h_q) >= uint12(restart) + uint12(half_line)
      : h_q >= line_clocks(ntsc_i) - 11'd1 && !eav;
  assign h_d = hs_fall ? restart : eav ? first_cb(ntsc_i) + 11'd1443 : end_o ? 11'd0 : h_q + 11'd1;

  // Vertical. VSYNC more than a quarter of a line from HSYNC marks the second field.
  wire vs_event, far, field, late;
  wire [10:0] distance;

  // The line on which F changes (BT.656).
  function automatic [8:0] base(input ntsc, input second);
    base = ntsc ? (second ? 9'd266 : 9'd4) : (second ? 9'd313 : 9'd1);
  endfunction

  assign vs_event = slave_i && vs_moved_i && (vsmode_i || !vs_i);
  assign distance = h_q >= restart ? h_q - restart : restart - h_q;
  assign far = during(distance, 432, 1296);
  assign field = (vsmode_i ? vs_i : far) ^ f_swap_i;
  assign late = h_q < half_line || (far && !vsmode_i);
  assign jump = vs_event ? base(ntsc_i, field) + uint9(late) : eav && f != f_q ? base(ntsc_i, f) : jump_q;
  assign next_line_o = jump != 9'd0 ? uint10(jump) : line_q >= (ntsc_i ? 10'd525 : 10'd625) ? 10'd1 : line_q + 10'd1;
  assign next_frame_o = frame_q + uint2(next_line_o == 10'd1);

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
      invert_q <= 1'b0;
    end else begin
      pd_q   <= pd_i;
      h_q    <= h_d;
      jump_q <= end_o ? 9'd0 : jump;
      if (eav) begin
        f_q <= f;
        v_q <= v;
      end else if (end_o) begin
        v_q      <= 1'b0;
        vblank_q <= v_q;
        line_q   <= next_line_o;
        frame_q  <= next_frame_o;
      end
      if (h_q == 11'd128) invert_q <= !ntsc_i && (paliden_i ? palid_i : line_q[0] == frame_q[0]);
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
