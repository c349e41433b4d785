// The syncs that the chip can send to its source (docs/arithmetic/vt162x.md, "Sync generator").
// Latency: one clock from the counters to the pins.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_syncs.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_syncs (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        hs_edge_i,
    input  wire        hsyo_i,        // the chip drives HSYNC
    input  wire        vsyo_i,
    input  wire        hsp_i,         // the syncs' active levels
    input  wire        vsp_i,
    input  wire        interlaced_i,
    input  wire [ 1:0] m_i,
    input  wire [13:0] total_i,       // clocks in a line
    input  wire [11:0] vtotal_i,
    output reg         hsync_o,
    output reg         vsync_o,
    output reg         hsync_oe_o,
    output reg         vsync_oe_o
);
  wire wrap;
  reg [12:0] column_q;
  reg [10:0] row_q;
  wire [11:0] place;  // half lines

  assign wrap = hsyo_i ? uint14(column_q) >= total_i - 14'd1 : hs_edge_i;
  assign place = {row_q, uint14(column_q) >= total_i >> 1};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      column_q   <= 13'd0;
      row_q      <= 11'd0;
      hsync_o    <= 1'b1;
      vsync_o    <= 1'b1;
      hsync_oe_o <= 1'b0;
      vsync_oe_o <= 1'b0;
    end else begin
      column_q <= wrap ? 13'd0 : column_q + uint13(column_q != {13{1'b1}});
      if (wrap) row_q <= uint12(row_q) >= vtotal_i - 12'd1 ? 11'd0 : row_q + 11'd1;
      hsync_o    <= (column_q[12:5] < uint8(m_i)) == hsp_i;
      vsync_o    <= (place < 12'd6 || interlaced_i && uint12(place - vtotal_i) < 12'd6) == vsp_i;
      hsync_oe_o <= hsyo_i;
      vsync_oe_o <= vsyo_i;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
