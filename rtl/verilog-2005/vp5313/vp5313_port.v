// The extension port, which the sync and genlock pins share (datasheet, IICEXCTL and "Video timing").
// Model: chips/vp5313/port.rs. Bit 0 is VSYNC, 1 HSYNC, 4:2 FC, 5 REFSQ, 6 SCSYNC and 7 PALID.
// Latency: one clock to the pins; one from VSYNC and HSYNC, and two from the other pins.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_port.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_port (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [ 7:0] pins_i,
    output wire [ 7:0] pins_o,
    output wire [ 7:0] pins_oe_o,
    // Register fields
    input  wire        ntsc_i, slave_i, master_i, genlken_i, paliden_i,
    input  wire [ 1:0] sl_hs_i,
    input  wire [ 9:0] hsoff_i,
    input  wire [ 7:0] ctl_i,
    input  wire [ 7:0] wr_i,
    output wire [ 7:0] read_o,
    // The raster, for master mode
    input  wire        run_i,
    input  wire [10:0] h_i,
    input  wire [ 1:0] frame_i,
    input  wire        second_field_i,
    input  wire        broad_i,
    // What the pins say
    output wire        hs_fell_o,  // SL_HS clocks ago
    output wire        vs_o,
    output wire        vs_moved_o,
    output wire        refsq_o,
    output wire        scsync_rose_o,
    output wire        palid_o
);
  // ---- From vp5313/vp5313_pkg.sv

  // Clocks in a line (datasheet, table 2), and from 0H to the first Cb (BT.656).
  localparam [10:0] LINE_NTSC = 11'd1716, LINE_PAL = 11'd1728;

  // ---- This module's own

  // VSYNC and HSYNC go by the clock. FC and REFSQ need not, and the pins beside them keep in step.
  wire [7:2] settled;
  reg [4:0] hs_q;  // bit k is k clocks older than bit 0
  reg [1:0] vs_q;
  reg scsync2_q;

  tv_synchroniser #(.WIDTH(6)) u_pins (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(pins_i[7:2]), .x_o(settled));

  assign hs_fell_o = uint2(hs_q >> sl_hs_i) == 2'b10;
  assign vs_o = vs_q[0];
  assign vs_moved_o = vs_q[0] != vs_q[1];
  assign refsq_o = settled[5];
  assign scsync_rose_o = settled[6] && !scsync2_q;
  assign palid_o = settled[7];

  // HSYNC is low for 128 clocks from a place that HSOFF can move into the line before or after.
  wire [12:0] since, line_clocks;  // two's complement
  wire hs_n;
  wire [2:0] fc;

  assign line_clocks = {2'b00, ntsc_i ? LINE_NTSC : LINE_PAL};
  assign since = uint13(h_i) + (ntsc_i ? 13'd11 : 13'd13) - uint13({hsoff_i, 1'b0});
  assign hs_n = !(since < 13'd128 || since - line_clocks < 13'd128 || since + line_clocks < 13'd128);
  assign fc = {frame_i[1] && !ntsc_i, frame_i[0], second_field_i};

  wire [7:0] out_d, oe_d;
  reg [7:0] out_q, oe_q;

  assign out_d = master_i ? {wr_i[7:5], run_i ? {fc, hs_n, !broad_i} : 5'b00011} : wr_i;
  assign oe_d = (~ctl_i | (master_i ? 8'h1f : 8'h00)) & ~{paliden_i, 1'b0, genlken_i, 3'b000, {2{slave_i}}};
  assign pins_o = out_q;
  assign pins_oe_o = oe_q;
  assign read_o = out_q & oe_q | {settled, hs_q[1], vs_q[1]} & ~oe_q;

  // The pins refill these long before the bus can choose a mode that uses them, so they need no reset.
  always @(posedge clk_i) begin
    hs_q      <= {hs_q[3:0], pins_i[1]};
    vs_q      <= {vs_q[0], pins_i[0]};
    scsync2_q <= settled[6];
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      out_q <= 8'd0;
      oe_q  <= 8'd0;
    end else begin
      out_q <= out_d;
      oe_q  <= oe_d;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
endmodule

`default_nettype wire
