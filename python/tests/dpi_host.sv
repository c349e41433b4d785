// For test_dpi.py: if the plusarg CHIP is given, sets a chip up over I2C, feeds it noise, and compares two sets of outputs.
module dpi_host #(
    parameter string CHIP = ""
) (
    input  int          handle,
    input  logic [63:0] model, rtl,
    input  logic        pull,
    input  logic [ 9:0] dac,
    output logic        clk = 0, other_clk = 0, reset_n = 1, scl = 1, hsync_n = 1, vsync_n = 1,
    output logic        sda,
    output logic [23:0] noise = 0
);
  import tvcosim_pkg::*;

  logic host_sda = 1, compared = 0;
  bit [1023:0] seen = 0;
  int clocks = 0, ticks = 0;
  assign sda = host_sda && !pull;

  // Each edge has a time of its own, but for some of the two clocks', which coincide.
  task automatic tick();
    #1 ticks++;
    if (compared && model != (rtl ^ 64'($test$plusargs("spoil")))) $fatal(1, "%h and %h differ", model, rtl);
    seen[dac] = 1;
    noise   = 24'($urandom);
    hsync_n = clocks % 784 >= 64;
    vsync_n = clocks / 784 % 600 >= 2;
    #1 if (ticks % 5 != 0) clk = !clk;
    if (ticks % 3 != 0) other_clk = !other_clk;
    if (ticks % 5 != 0 && clk) clocks++;
  endtask

  task automatic idle(int count);
    int last = clocks + count;
    while (clocks < last) tick();
    #1;
  endtask

  task automatic i2c_bit(logic level);
    scl = 0;
    idle(12);
    host_sda = level;
    idle(12);
    scl = 1;
    idle(24);
  endtask

  task automatic i2c_write(byte unsigned bytes[257], int length);
    host_sda = 0;
    idle(24);
    for (int i = -1; i < length; i++) begin
      logic [8:0] bits = {i < 0 ? 8'(2 * tvcosim_address(handle)) : bytes[i], 1'b1};
      for (int place = 8; place >= 0; place--) i2c_bit(bits[place]);
      if (sda) $fatal(1, "no acknowledge");
    end
    i2c_bit(0);
    host_sda = 1;
    idle(24);
  endtask

  initial begin
    byte unsigned bytes[257];
    int length;
    if ($test$plusargs(CHIP)) begin
      #1 reset_n = 0;
      idle(16);
      {reset_n, compared} = 2'b11;
      idle(2000);
      if ($test$plusargs("misname")) tvcosim_check(int'(tvcosim_clock_hz(handle, "clock")));
      length = tvcosim_mode_write(handle, 0, bytes);
      for (int index = 1; length > 0; index++) begin
        i2c_write(bytes, length);
        length = tvcosim_mode_write(handle, index, bytes);
      end
      clocks = 784 * 598;
      idle(784 * 130);
      // Reset acts without a clock.
      reset_n = 0;
      idle(4);
      $display("agreed on %0d codes", $countones(seen));
      $finish;
    end
  end
endmodule
