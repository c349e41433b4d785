// Finds lines and frames in VGA syncs of either polarity, and notices when one stops (datasheet, "Operation" and
// table 2). Model: chips/ait1168/syncs.rs.
// Latency: `x_o` is 0 twenty clocks after `hs_i` becomes active.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_syncs.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_syncs (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        hs_i, vs_i,     // synchronised
    input  wire        tick_i,         // once in 1024 clocks
    output wire [ 9:0] x_o,            // clock in the line
    output wire [10:0] y_o,            // line in the frame, or 2047 if that is not known
    output wire [11:0] count_o,        // lines in the last frame
    output wire        line_start_o,
    output wire        frame_start_o,
    output wire        pulse_end_o,    // of VSYNC
    output wire [ 4:0] width_o,        // of that pulse, in lines
    output wire        cleared_o,      // x_o has been through every address since reset
    output wire        hs_lost_o, vs_lost_o,
    output reg         hsout_n_o, vsout_n_o
);
  // Chosen: HSYNC counts after 19 clocks, which rejects spikes and lets VSYNC settle. No pulse lasts 384 clocks, and
  // no VSYNC pulse 31 lines, so a level that does is the idle one.
  localparam [11:0] SETTLED = 12'd18, HS_IDLE = 12'd383;
  localparam [4:0] VS_IDLE = 5'd31;

  reg [11:0] run_q, count_q;  // run_q: clocks since HSYNC moved
  reg [10:0] y_q;
  reg [9:0] x_q, quiet_q;  // quiet_q: ticks since VSYNC moved
  reg [4:0] held_q;  // lines since VSYNC moved
  reg hs1_q, vs1_q, vs_q, hs_idle_q, vs_idle_q, cleared_q;
  wire moved;

  assign line_start_o = run_q == SETTLED && hs1_q != hs_idle_q && cleared_q;
  assign moved = line_start_o && vs_i != vs_q;
  assign frame_start_o = moved && held_q == VS_IDLE;
  assign pulse_end_o = moved && held_q != VS_IDLE;
  assign hs_lost_o = run_q == {12{1'b1}};
  assign vs_lost_o = quiet_q == {10{1'b1}};
  assign x_o = x_q;
  assign y_o = y_q;
  assign count_o = count_q;
  assign width_o = held_q;
  assign cleared_o = cleared_q;

  // The syncs are high in reset, and the count is not used before a frame has started.
  always @(posedge clk_i) begin
    hs1_q <= hs_i;
    vs1_q <= vs_i;
    if (frame_start_o) count_q <= uint12(y_q) + 12'd1;
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      vs_q      <= 1'b1;
      hs_idle_q <= 1'b1;
      vs_idle_q <= 1'b1;
      hsout_n_o <= 1'b1;
      vsout_n_o <= 1'b1;
      run_q     <= 12'd0;
      x_q       <= 10'd0;
      cleared_q <= 1'b0;
      held_q    <= 5'd0;
      quiet_q   <= 10'd0;
      y_q       <= {11{1'b1}};
    end else begin
      hsout_n_o <= hs1_q == hs_idle_q;
      vsout_n_o <= vs_i == vs_idle_q;

      run_q <= hs_i != hs1_q ? 12'd0 : run_q + uint12(!hs_lost_o);
      if (run_q == HS_IDLE) hs_idle_q <= hs1_q;
      x_q <= line_start_o ? 10'd0 : x_q + 10'd1;
      if (x_q == {10{1'b1}}) cleared_q <= 1'b1;

      if (line_start_o) begin
        vs_q   <= vs_i;
        held_q <= moved ? 5'd1 : held_q + uint5(held_q != VS_IDLE);
      end
      if (held_q == VS_IDLE) vs_idle_q <= vs_q;
      if (vs_i != vs1_q) quiet_q <= 10'd0;
      else if (tick_i && !vs_lost_o) quiet_q <= quiet_q + 10'd1;

      if (hs_lost_o) y_q <= {11{1'b1}};
      else if (line_start_o) y_q <= frame_start_o ? 11'd0 : y_q + uint11(y_q != {11{1'b1}});
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
endmodule

`default_nettype wire
