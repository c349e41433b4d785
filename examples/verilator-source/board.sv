// A board with the Bt868's model, the graphics, and a host that sets the chip up. It leaves source.wav.
`timescale 1ns / 1ps

module board;
  import tvcosim_pkg::*;

  logic clk = 0, reset_n = 0;
  realtime half_period = 18ns;
  initial forever #(half_period) clk = !clk;

  logic scl = 1, host_sda = 1, sda_pull;
  wire  sda = host_sda && !sda_pull;

  logic [11:0] pixels;
  logic vsync_n, blank_n;
  graphics u_graphics (
      .clk_i    (clk),
      .vsync_n_i(vsync_n),
      .blank_n_i(blank_n),
      .p_o      (pixels)
  );

  /* verilator lint_off PINMISSING */  // the outputs that this board leaves open
  tvcosim_bt868 #(
      .MODE("ntsc")
  ) u_chip (
      .clk_i     (clk),
      .reset_n_i (reset_n),
      .scl_i     (scl),
      .sda_i     (sda),
      .sda_pull_o(sda_pull),
      .altaddr_i (1'b0),
      .p_i       ({12'b0, pixels}),
      .hsync_n_i (1'b1),
      .vsync_n_i (1'b1),
      .blank_n_i (1'b0),
      .vsync_n_o (vsync_n),
      .blank_n_o (blank_n),
      .slave_i   (1'b0),
      .pal_i     (1'b0),
      .sleep_i   (1'b0),
      .pll_lock_i(1'b1),
      .bt869_i   (1'b0),
      .sense_i   (3'b111)
  );
  /* verilator lint_on PINMISSING */

  // One pulse of SCL, which stays high.
  task automatic i2c_bit(logic level);
    #1000 scl = 0;
    #500 host_sda = level;
    #1000 scl = 1;
  endtask

  task automatic i2c_byte(logic [7:0] value);
    for (int i = 7; i >= 0; i--) i2c_bit(value[i]);
    i2c_bit(1);
    if (sda) $fatal(1, "the chip did not acknowledge %h", value);
  endtask

  // tvcosim_configure(u_chip.handle) would do the same in no time, for a board without a host.
  task automatic send_mode();
    byte unsigned bytes[257];
    int length = tvcosim_mode_write(u_chip.handle, 0, bytes);
    for (int index = 1; length > 0; index++) begin
      #1500 host_sda = 0;
      i2c_byte(8'(2 * tvcosim_address(u_chip.handle)));
      for (int i = 0; i < length; i++) i2c_byte(bytes[i]);
      i2c_bit(0);
      #1000 host_sda = 1;
      length = tvcosim_mode_write(u_chip.handle, index, bytes);
    end
    tvcosim_check(length);
  endtask

  initial begin
    #1000 reset_n = 1;
    send_mode();
    // The PLL is outside the model, so the board makes its clock.
    half_period = 0.5s / tvcosim_clock_hz(u_chip.handle, "clk_i");
    $display("the clock is %.6f MHz", tvcosim_clock_hz(u_chip.handle, "clk_i") / 1e6);
    tvcosim_check(tvcosim_record(u_chip.handle, "source.wav"));
    repeat (2) @(negedge vsync_n);
    $finish;
  end
endmodule
