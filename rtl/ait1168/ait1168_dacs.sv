// Forms the three DAC codes (datasheet, "D/A converters" and "Sub-carrier out"). Model: chips/ait1168/dacs.rs.
// Latency: one clock.
`default_nettype none

module ait1168_dacs (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               cvid_on_i, svid_on_i, sc_out_i,
    input  wire logic signed [15:0] luma_i,    // sixteenths of a code; already has its half code for rounding
    input  wire logic signed [15:0] chroma_i,  // sixteenths of a code
    input  wire logic signed [ 9:0] sin_i,     // S0.9
    output      logic        [ 9:0] composite_o, luma_o, chroma_o
);
  localparam int CHROMA_ZERO = 8200;  // code 512, with half a code for rounding

  logic signed [12:0] composite, luma, chroma;
  logic [9:0] composite_code, luma_code, chroma_code;

  assign composite = 13'((32'(luma_i) + 32'(chroma_i)) >> 4);
  assign luma = 13'(32'(luma_i) >> 4);
  assign chroma = 13'((32'(chroma_i) + CHROMA_ZERO) >> 4);

  tv_saturate #(.WIDTH(13), .BITS(10)) u_composite (.x_i(composite), .code_o(composite_code));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_luma (.x_i(luma), .code_o(luma_code));
  tv_saturate #(.WIDTH(13), .BITS(10)) u_chroma (.x_i(chroma), .code_o(chroma_code));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      composite_o <= '0;
      luma_o      <= '0;
      chroma_o    <= '0;
    end else begin
      composite_o <= cvid_on_i ? composite_code : '0;
      luma_o      <= svid_on_i ? luma_code : '0;
      chroma_o    <= !svid_on_i ? '0 : sc_out_i ? 10'(512 + (32'(sin_i) >> 2)) : chroma_code;
    end
  end
endmodule

`default_nettype wire
