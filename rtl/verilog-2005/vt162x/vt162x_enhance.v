// Coring, blur, aperture correction, text enhancement and the underflow check (docs/arithmetic/vt162x.md, "Storing a
// line"). A line keeps the settings that its tick found, and a tick abandons what is left of the line before.
// Latency: two clocks.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_enhance.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_enhance (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        tick_i,
    // A pixel, with the luma of its neighbours
    input  wire        valid_i,
    input  wire [ 7:0] left_i,
    input  wire [ 7:0] right_i,
    input  wire [ 7:0] y_i,
    input  wire [ 7:0] c_i,
    // Settings
    input  wire        cor_en_i,
    input  wire [ 6:0] cor_th_i,
    input  wire        blur_i,
    input  wire [ 7:0] in_apr_th_i,
    input  wire [ 4:0] aperture_i,   // IN_APR_DLT >> 3
    input  wire [ 7:0] apr_hi_i,
    input  wire [ 7:0] apr_lo_i,
    input  wire        apr_inv_i,
    input  wire [ 6:0] apr_dlt_i,
    input  wire        uf_chk_i,
    // To the ring
    output reg         write_o,
    output reg  [ 9:0] column_o,
    output reg  [15:0] word_o        // luma, then chroma
);
  reg blur_q, apr_inv_q, uf_chk_q, valid_q;
  reg [4:0] aperture_q;
  reg [6:0] core_q, apr_dlt_q;
  reg [7:0] in_apr_th_q, apr_hi_q, apr_lo_q;

  // The first clock makes every comparison, and the second the sum.
  wire bright, dark, rounding;
  reg cored_q;
  reg [7:0] c_q;
  reg signed [5:0] sharp_q;
  wire signed [9:0] d;  // twice the pixel, less its neighbours
  reg signed [9:1] d_q;
  reg signed [10:0] text_q;
  wire signed [10:0] softened, luma;

  assign bright = y_i > apr_hi_q && (y_i > left_i || y_i > right_i);
  assign dark = y_i < apr_lo_q && (y_i < left_i || y_i < right_i);
  assign d = uint10({y_i, 1'b0}) - uint10(left_i) - uint10(right_i);

  // A quarter of d, or an eighth, and the bit below it.
  assign {softened, rounding} = cored_q ? int12(d_q) : blur_q ? int12(d_q) >>> 1 : 12'sd0;
  assign luma = text_q - softened - uint11(rounding) + int11(sharp_q);

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q  <= 1'b0;
      write_o  <= 1'b0;
      column_o <= 10'd0;
    end else begin
      column_o <= tick_i ? 10'd0 : column_o + uint10(write_o);
      write_o  <= valid_q && !tick_i;
      valid_q  <= valid_i && !tick_i;
    end
  end

  always @(posedge clk_i) begin
    if (valid_q) begin
      word_o[15:8] <= luma[10] || uf_chk_q && luma[9:4] == 6'd0 ? {3'd0, uf_chk_q, 4'd0} : luma[7:0] | {8{luma[9:8] != 2'd0}};
      word_o[7:0]  <= uf_chk_q && c_q[7:4] == 4'd0 ? 8'd16 : c_q;
    end
    if (valid_i) begin
      d_q     <= d[9:1];
      cored_q <= d < $signed(uint10({core_q, 2'b00})) && -$signed(uint10({core_q, 2'b00})) < d;
      sharp_q <= $signed(uint10(in_apr_th_q)) < d ? uint6(aperture_q) : d < -$signed(uint10(in_apr_th_q)) ? -(uint6(aperture_q)) : 6'd0;
      text_q  <= !bright && !dark ? uint11(y_i)
          : bright != apr_inv_q ? uint11(y_i) + uint11(apr_dlt_q) : uint11(y_i) - uint11(apr_dlt_q);
      c_q     <= c_i;
    end
    if (tick_i) begin
      core_q      <= cor_en_i ? cor_th_i : 7'd0;
      blur_q      <= blur_i;
      in_apr_th_q <= in_apr_th_i;
      aperture_q  <= aperture_i;
      apr_hi_q    <= apr_hi_i;
      apr_lo_q    <= apr_lo_i;
      apr_inv_q   <= apr_inv_i;
      apr_dlt_q   <= apr_dlt_i;
      uf_chk_q    <= uf_chk_i;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [10:0] int11(input signed [10:0] operand); int11 = operand; endfunction
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [5:0] uint6(input [5:0] operand); uint6 = operand; endfunction
endmodule

`default_nettype wire
