// marlin reads the ports when the crate is compiled, before the harness has written a wrapper.
module top (
    input  wire        tick,
    input  wire [63:0] inputs,
    output wire [63:0] outputs
);
  tvcosim_top u_top (.*);
endmodule
