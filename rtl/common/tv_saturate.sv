// Limits a signed value to the codes of a DAC. Model: blocks/fixed.rs.
// Latency: none. WIDTH is at least BITS + 2.
`default_nettype none

module tv_saturate #(
    parameter int WIDTH = 12,
    parameter int BITS  = 9
) (
    input  wire logic signed [WIDTH-1:0] x_i,
    output      logic        [ BITS-1:0] code_o
);
  assign code_o = x_i[WIDTH-1:BITS] == '0 ? x_i[BITS-1:0] : {BITS{!x_i[WIDTH-1]}};
endmodule

`default_nettype wire
