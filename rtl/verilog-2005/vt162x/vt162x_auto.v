// FSCI auto adjust: FSCI times a ratio, a bit at a time (docs/arithmetic/vt162x.md, "Subcarrier").
// Latency: it works through the first 128 clocks of each line, and has the result after clock 255.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_auto.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_auto (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [11:0] h_i,
    input  wire        valid_i,
    input  wire        enable_i,
    input  wire [31:0] fsci_i,
    input  wire        by_line_i,   // take the TV clock from the line's length, not from the PLL's dividers
    input  wire        line_sel_i,
    input  wire [11:0] half_i,
    input  wire [ 5:0] d_i,
    input  wire [ 4:0] p2_i,
    input  wire [ 9:0] n_i,
    output reg  [31:0] auto_o       // turns per clock, U0.32
);
  reg [12:0] above_q;
  reg [14:0] below_q, remainder_q;
  reg [44:0] number_q;  // the product, which the quotient then pushes out
  wire [15:0] partial;
  wire fits;

  assign partial = {remainder_q, number_q[44]};
  assign fits = partial >= uint16(below_q);

  always @(posedge clk_i) begin
    if (enable_i) begin
      if (h_i == 12'd0) begin
        above_q     <= !by_line_i ? uint13(d_i) * uint13(p2_i) : line_sel_i ? 13'd455 : 13'd5040;
        below_q     <= !by_line_i ? uint15({n_i, 1'b0}) : line_sel_i ? uint15(half_i) : 15'd11 * uint15(half_i);
        number_q    <= 45'd0;
        remainder_q <= 15'd0;
      end else if (h_i <= 12'd13) begin
        number_q <= (number_q << 1) + (above_q[12] ? uint45(fsci_i) : 45'd0);
        above_q  <= above_q << 1;
      end else if (h_i >= 12'd64 && h_i < 12'd64 + 12'd45) begin
        remainder_q <= uint15(fits ? partial - uint16(below_q) : partial);
        number_q    <= {number_q[43:0], fits};
      end
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) auto_o <= 32'd0;
    else if (valid_i && h_i == 12'd255) auto_o <= enable_i && below_q != 15'd0 ? number_q[31:0] : 32'd0;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [44:0] uint45(input [44:0] operand); uint45 = operand; endfunction
endmodule

`default_nettype wire
