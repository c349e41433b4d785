// Forms the three DAC codes (datasheet, "D/A converters" and "Sub-carrier out"). Model: chips/ait1168/dacs.rs.
// Latency: one clock.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_dacs.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_dacs (
    input  wire               clk_i,
    input  wire               rst_ni,
    input  wire               cvid_on_i, svid_on_i, sc_out_i,
    input  wire signed [15:0] luma_i,    // sixteenths of a code; already has its half code for rounding
    input  wire signed [15:0] chroma_i,  // sixteenths of a code
    input  wire signed [ 9:0] sin_i,     // S0.9
    output reg         [ 9:0] composite_o, luma_o, chroma_o
);
  localparam integer CHROMA_ZERO = 8200;  // code 512, with half a code for rounding

  wire signed [12:0] composite, luma, chroma;
  wire [9:0] composite_code, luma_code, chroma_code;

  assign composite = int13((int32(luma_i) + int32(chroma_i)) >> 4);
  assign luma = int13(int32(luma_i) >> 4);
  assign chroma = int13((int32(chroma_i) + CHROMA_ZERO) >> 4);

  tv_saturate #(.WIDTH(13), .BITS(10)) u_composite (.x_i(composite), .code_o(composite_code));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_luma (.x_i(luma), .code_o(luma_code));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_chroma (.x_i(chroma), .code_o(chroma_code));

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      composite_o <= 10'd0;
      luma_o      <= 10'd0;
      chroma_o    <= 10'd0;
    end else begin
      composite_o <= cvid_on_i ? composite_code : 10'd0;
      luma_o      <= svid_on_i ? luma_code : 10'd0;
      chroma_o    <= !svid_on_i ? 10'd0 : sc_out_i ? int10(512 + (int32(sin_i) >> 2)) : chroma_code;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [12:0] int13(input signed [12:0] operand); int13 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
endmodule

`default_nettype wire
