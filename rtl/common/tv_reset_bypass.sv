// Every reset that a register drives passes through here, so that a scan test can take it over (docs/asic.md).
// Latency: none. Without TV_SCAN it is a wire.
`default_nettype none

module tv_reset_bypass (
`ifdef TV_SCAN
    input  wire logic scan_mode_i,     // static: 1 for the whole of a scan test
    input  wire logic scan_reset_n_i,  // from a pin, through no register
`endif
    input  wire logic generated_n_i,
    output      logic rst_no
);
`ifdef TV_SCAN
  assign rst_no = scan_mode_i ? scan_reset_n_i : generated_n_i;
`else
  assign rst_no = generated_n_i;
`endif
endmodule

`default_nettype wire
