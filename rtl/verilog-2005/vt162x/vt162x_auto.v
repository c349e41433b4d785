// FSCI auto adjust: FSCI times a ratio, a bit at a time (docs/arithmetic/vt162x.md, "Subcarrier").
// Latency: it works through the first 59 clocks of each line, and has the result after clock 255.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_auto.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_auto (
    input  wire              clk_i,
    input  wire              rst_ni,
    input  wire [11:0]       h_i,
    input  wire              valid_i,
    // Settings
    input  wire [54:0] /* auto_t */ settings_i,
    input  wire              line_sel_i,
    input  wire [11:0]       half_i,
    output reg  [31:0]       auto_o       // turns per clock, U0.32
);
  // ---- From vt162x/vt162x_pkg.sv

  // auto_t: the lowest bit of each field
  localparam AUTO_FSCI = 23;
  localparam AUTO_D = 17;
  localparam AUTO_P2 = 12;
  localparam AUTO_N = 2;
  localparam AUTO_BY_LINE = 1;  // take the TV clock from the line's length, not from the PLL's dividers
  localparam AUTO_ENABLE = 0;

  // x times k, by shifts and adders. A product with a narrow factor is not worth one of an FPGA's few multipliers.
  function automatic [21:0] by_adders(input [21:0] x, input [7:0] k);
    integer i;
    begin
      by_adders = 22'd0;
      for (i = 0; i < 8; i = i + 1) by_adders = by_adders + ((x << i) & {22{k[i]}});
    end
  endfunction

  // ---- This module's own

  // state_e: its values
  localparam [1:0] REST = 2'd0;
  localparam [1:0] MULTIPLY = 2'd1;  // for the 13 bits of `above`
  localparam [1:0] DIVIDE = 2'd2;  // for the 45 bits of the product

  reg [1:0] /* state_e */ state_q;
  reg [12:0] above_q;
  reg [14:0] below_q, remainder_q;
  reg [44:0] number_q;  // the product, which the quotient then pushes out

  always @(posedge clk_i) begin : work
    reg [15:0] less;
    if (h_i == 12'd0) begin
      state_q <= MULTIPLY;
      if (!settings_i[AUTO_BY_LINE]) begin
        above_q <= uint13({by_adders(uint22(settings_i[AUTO_D+:6]), uint8(settings_i[AUTO_P2+:5]))});
        below_q <= uint15({settings_i[AUTO_N+:10], 1'b0});
      end else begin
        above_q <= line_sel_i ? 13'd455 : 13'd5040;
        below_q <= line_sel_i ? uint15(half_i) : 15'd11 * uint15(half_i);
      end
      number_q    <= 45'd0;
      remainder_q <= 15'd0;
    end else if (state_q == MULTIPLY) begin
      if (h_i == 12'd13) state_q <= DIVIDE;
      number_q <= (number_q << 1) + (above_q[12] ? uint45(settings_i[AUTO_FSCI+:32]) : 45'd0);
      above_q  <= above_q << 1;
    end else if (state_q == DIVIDE) begin
      if (h_i == 12'd58) state_q <= REST;
      less = {remainder_q, number_q[44]} - uint16(below_q);
      remainder_q <= less[15] ? {remainder_q[13:0], number_q[44]} : less[14:0];
      number_q    <= {number_q[43:0], !less[15]};
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      auto_o <= 32'd0;
    end else if (h_i == 12'd255 && valid_i) begin
      auto_o <= settings_i[AUTO_ENABLE] && below_q != 15'd0 ? number_q[31:0] : 32'd0;
`ifdef TV_ASSERTIONS
      begin : the_division_is_complete
        if (!(state_q == REST && (below_q == 15'd0 || remainder_q < below_q))) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [21:0] uint22(input [21:0] operand); uint22 = operand; endfunction
  function [44:0] uint45(input [44:0] operand); uint45 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
