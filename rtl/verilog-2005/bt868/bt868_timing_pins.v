// HSYNC*, VSYNC*, BLANK* and FIELD as outputs (datasheet 1.3.14 to 1.3.16). Model: chips/bt868/input.rs.
// Latency: one clock from the input counters, and three to FIELD.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_timing_pins.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_timing_pins (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Register fields
    input  wire        slave_i, div2_i, hsynci_i, vsynci_i, fieldi_i,
    input  wire [10:0] vsynoffset_i,  // two's complement
    input  wire [ 9:0] hsynoffset_i,  // two's complement
    input  wire [ 9:0] h_active_i, v_linesi_i,
    input  wire [ 8:0] h_blanki_i,
    input  wire [ 5:0] hsynwidth_i,
    input  wire [ 2:0] vsynwidth_i,
    // The input raster
    input  wire [11:0] x_i,
    input  wire [ 9:0] y_i,
    input  wire [12:0] length_i,
    input  wire        even_field_i, lit_line_i,
    output reg         hsync_n_o, vsync_n_o, blank_n_o, field_o
);
  // Differences are two's complement, and wide enough that a negative one compares as a large number. An offset can
  // move a pulse into the line before or after.
  wire [13:0] since_h, h_width, since_v;
  wire [12:0] since_blank;
  wire [11:0] v_line;
  reg [1:0] field_q;
  wire hs, vs;

  assign since_h = uint14(x_i) - (int14($signed(hsynoffset_i)) << div2_i);
  assign h_width = uint14(hsynwidth_i) << div2_i;
  assign hs = since_h < h_width || since_h - uint14(length_i) < h_width || since_h + uint14(length_i) < h_width;

  assign since_v = uint14(x_i) - (int14($signed(vsynoffset_i)) << div2_i);
  assign v_line = uint12(y_i) + (since_v[13] ? 12'hfff : uint12(since_v[12:0] >= length_i));
  assign vs = v_line < uint12(vsynwidth_i) || v_line - uint12(v_linesi_i) < uint12(vsynwidth_i);

  // A slave's counter is three clocks behind the pins.
  assign since_blank = uint13(x_i) + (slave_i ? 13'd3 : 13'd0) - (uint13(h_blanki_i) << div2_i);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hsync_n_o <= 1'b1;
      vsync_n_o <= 1'b1;
      blank_n_o <= 1'b0;
      field_q   <= 2'd0;
      field_o   <= 1'b0;
    end else begin
      hsync_n_o <= hs == hsynci_i;
      vsync_n_o <= vs == vsynci_i;
      blank_n_o <= lit_line_i && since_blank < uint13(h_active_i) << div2_i;
      field_q   <= {field_q[0], even_field_i};
      field_o   <= field_q[1] ^ fieldi_i;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [13:0] int14(input signed [13:0] operand); int14 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [13:0] uint14(input [13:0] operand); uint14 = operand; endfunction
endmodule

`default_nettype wire
