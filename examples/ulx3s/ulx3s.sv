// A PAL test card from a ULX3S: a Bt868, what a PC would have around it, and eight pins for a resistor ladder.
`default_nettype none

module ulx3s (
    input  wire logic       clk_25mhz_i,
    input  wire logic       button_n_i,  // the power button resets
    inout  wire             scl_io,      // open drain, and on the header for a logic analyser
    inout  wire             sda_io,
    output      logic [7:0] dac_o,       // composite video: the top of the Bt868's ten bits
    output      logic [2:0] led_o        // a byte was refused; all writes are sent; the PLL is locked
);
  logic clk, locked, reset_n, rst_n;

  ulx3s_pll u_pll (.clk_25mhz_i, .clk_o(clk), .locked_o(locked));

  assign reset_n = locked && button_n_i;

  tv_reset_sync u_reset (.clk_i(clk), .reset_n_i(reset_n), .rst_no(rst_n));

  // ---- I2C. Nobody drives a line high: the pins have pull-ups.

  logic scl_pull, sda_pull, encoder_pull, done, refused;

  assign scl_io = scl_pull ? 1'b0 : 1'bz;
  assign sda_io = sda_pull || encoder_pull ? 1'b0 : 1'bz;
  assign led_o = {refused, done, locked};

  ulx3s_startup u_startup (
      .clk_i(clk), .rst_ni(rst_n), .sda_i(sda_io), .scl_pull_o(scl_pull), .sda_pull_o(sda_pull),
      .done_o(done), .refused_o(refused)
  );

  // ---- Video. The Bt868 is the timing master, and the card follows its VSYNC* and BLANK*.

  logic vsync_n, blank_n;
  logic [1:0] unused_fraction;
  logic [7:0] red, green, blue;

  ulx3s_card u_card (
      .clk_i(clk), .rst_ni(rst_n), .vsync_n_i(vsync_n), .blank_n_i(blank_n), .rgb_o({red, green, blue})
  );

  // verilator lint_off PINMISSING
  // The other two DACs and the controls of the chip's own PLL go nowhere.
  bt868 u_encoder (
      .clk_i(clk), .reset_n_i(reset_n),
      .scl_i(scl_io), .sda_i(sda_io), .altaddr_i(1'b0), .sda_pull_o(encoder_pull),
      .p_i({blue, green, red}), .hsync_n_i(1'b1), .vsync_n_i(1'b1), .blank_n_i(1'b1),
      .vsync_n_o(vsync_n), .blank_n_o(blank_n),
      .slave_i(1'b0), .pal_i(1'b0), .sleep_i(1'b0), .bt869_i(1'b0), .sense_i(3'b001), .pll_lock_i(1'b1),
      .dac_a_o({dac_o, unused_fraction})
  );
  // verilator lint_on PINMISSING
endmodule

`default_nettype wire
