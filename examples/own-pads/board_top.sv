// A VP5313 as a board's top module might hold it: other names, an active-high reset, a 10-bit video port, an 8-bit DAC,
// and real two-way pads.
`default_nettype none

module board_top (
    input  wire logic       clk27,
    input  wire logic       rst,
    input  wire logic [9:0] video,
    input  wire logic       i2c_scl,
    inout  wire logic       i2c_sda,
    inout  wire logic       hs_n,
    inout  wire logic       vs_n,
    output      logic [7:0] dac,
    output      logic       csync
);
  logic sda_pull, hsync_n, hsync_oe, vsync_n, vsync_oe, compsync_n;
  logic [8:0] cvbs;
  logic unused;

  assign i2c_sda = sda_pull ? 1'b0 : 1'bz;
  assign hs_n = hsync_oe ? hsync_n : 1'bz;
  assign vs_n = vsync_oe ? vsync_n : 1'bz;
  assign dac = cvbs[8:1];
  assign csync = !compsync_n;
  assign unused = &{video[1:0], cvbs[0]};

  /* verilator lint_off PINMISSING */  // this board has no use for the other outputs
  vp5313 u_encoder (
      .pxck_i(clk27), .reset_n_i(!rst), .pd_i(video[9:2]),
      .scl_i(i2c_scl), .sda_i(i2c_sda), .sda_pull_o(sda_pull), .sa_i(1'b0),
      .hsync_n_i(hs_n), .hsync_n_o(hsync_n), .hsync_n_oe_o(hsync_oe),
      .vsync_n_i(vs_n), .vsync_n_o(vsync_n), .vsync_n_oe_o(vsync_oe),
      .ttxdata_i(1'b0), .fc_i(3'd0), .refsq_i(1'b0), .scsync_i(1'b0), .palid_i(1'b0),
      .cvbs1_o(cvbs), .compsync_n_o(compsync_n)
  );
  /* verilator lint_on PINMISSING */
endmodule

`default_nettype wire
