// The golden model of the bt868 through DPI-C, with the ports of the RTL's `bt868`. See docs/video-source.md.
// Made from the pin table by capi/tests/wrappers.rs.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays

module tvcosim_bt868 #(
    parameter string MODE = "",     // whose writes and clocks the package's functions give; "" is the first
    parameter string DAC_FILE = ""  // records the whole simulation
) (
    input  wire logic        clk_i,            // the encoder clock
    input  wire logic        reset_n_i,        // master reset
    input  wire logic        scl_i,            // I2C clock (SIC)
    input  wire logic        sda_i,            // I2C data (SID)
    input  wire logic        altaddr_i,        // low bit of the I2C address
    input  wire logic [23:0] p_i,              // pixel data
    input  wire logic        hsync_n_i,        // horizontal sync in slave mode
    input  wire logic        vsync_n_i,        // vertical sync in slave mode
    input  wire logic        blank_n_i,        // rises with the first pixel, or each character
    input  wire logic        slave_i,          // selects slave timing
    input  wire logic        pal_i,            // selects PAL, and mode 1 after a reset
    input  wire logic        sleep_i,          // powers the chip down
    input  wire logic        pll_lock_i,       // from the PLL: it is locked
    input  wire logic        bt869_i,          // makes the ID that of a Bt869
    input  wire logic [2:0]  sense_i,          // from the comparators: DAC C, B, A has a load
    output      logic [9:0]  dac_a_o,          // DAC A
    output      logic [9:0]  dac_b_o,          // DAC B
    output      logic [9:0]  dac_c_o,          // DAC C
    output      logic        sda_pull_o,       // pulls I2C data low
    output      logic        hsync_n_o,        // horizontal sync in master mode
    output      logic        vsync_n_o,        // vertical sync in master mode
    output      logic        blank_n_o,        // high while the chip takes pixels
    output      logic        field_o,          // high in even fields
    output      logic        sync_oe_o,        // the chip drives HSYNC*, VSYNC* and FIELD
    output      logic        blank_n_oe_o,     // the chip drives BLANK*
    output      logic        clko_oe_o,        // the chip drives CLKO
    output      logic [21:0] pll_o,            // to the PLL: PLL_INT and PLL_FRACT
    output      logic        by_pll_o,         // to the clock switch: take the crystal
    output      logic        en_xclk_o,        // to the clock switch: take CLKI
    output      logic        mode2x_o,         // to the clock switch: divide by two
    output      logic        en_async_o        // to the clock switch: input side on CLKI
);
  import tvcosim_pkg::*;

  function automatic int open();
    int opened = tvcosim_open("bt868", MODE);
    tvcosim_check(opened);
    tvcosim_check(tvcosim_record(opened, DAC_FILE, 0.0));
    return opened;
  endfunction

  // For the package's functions.
  int handle = open();
  final tvcosim_check(tvcosim_close(handle));

  // This is a model and not logic: it reads clocks and reset as data, and not every bit of a word is a pin.
  /* verilator lint_off BLKSEQ */
  /* verilator lint_off SYNCASYNCNET */
  /* verilator lint_off UNUSEDSIGNAL */
  logic [11:0] p_fall_q = '0;
  always @(negedge clk_i) p_fall_q <= 12'(p_i);

  longint unsigned inputs = 0, outputs = 0, outputs_q = 0;
  bit [0:0] clocks, clocks_were = '0, rose;
  bit was_running = 1'b1;

  // Clocks that rise together are one step. Reset acts at once, so its fall is a step too.
  always @(posedge clk_i or negedge clk_i or posedge reset_n_i or negedge reset_n_i) begin
    clocks = {clk_i};
    rose = clocks & ~clocks_were;
    if (rose == 0 && was_running && !reset_n_i) rose[0] = 1'b1;
    clocks_were = clocks;
    was_running = reset_n_i;
    if (rose != 0) begin
      inputs[47] = rose[0];
      inputs[48] = reset_n_i;
      inputs[49] = scl_i;
      inputs[50] = sda_i;
      inputs[51] = altaddr_i;
      inputs[23:0] = p_i;
      inputs[35:24] = p_fall_q;
      inputs[36] = hsync_n_i;
      inputs[37] = vsync_n_i;
      inputs[38] = blank_n_i;
      inputs[39] = slave_i;
      inputs[40] = pal_i;
      inputs[41] = sleep_i;
      inputs[42] = pll_lock_i;
      inputs[43] = bt869_i;
      inputs[46:44] = sense_i;
      tvcosim_check(tvcosim_dpi_step(handle, inputs, outputs));
      outputs_q <= outputs;
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  assign dac_a_o = outputs_q[9:0];
  assign dac_b_o = outputs_q[19:10];
  assign dac_c_o = outputs_q[29:20];
  assign sda_pull_o = outputs_q[30];
  assign hsync_n_o = outputs_q[31];
  assign vsync_n_o = outputs_q[32];
  assign blank_n_o = outputs_q[33];
  assign field_o = outputs_q[34];
  assign sync_oe_o = outputs_q[35];
  assign blank_n_oe_o = outputs_q[36];
  assign clko_oe_o = outputs_q[37];
  assign pll_o = outputs_q[59:38];
  assign by_pll_o = outputs_q[60];
  assign en_xclk_o = outputs_q[61];
  assign mode2x_o = outputs_q[62];
  assign en_async_o = outputs_q[63];
endmodule

`default_nettype wire
