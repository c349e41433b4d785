// The golden model of the vt1622 through DPI-C, with the ports of the RTL's `vt1622`. See docs/video-source.md.
// Made from the pin table by capi/tests/wrappers.rs.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays

module tvcosim_vt1622 #(
    parameter string MODE = "",     // whose writes and clocks the package's functions give; "" is the first
    parameter string DAC_FILE = ""  // records the whole simulation
) (
    input  wire logic        tvclk_i,          // the TV clock, from the PLL
    input  wire logic        xclk_i,           // the source's clock: 1, 2 or 3 times the pixel rate
    input  wire logic        reset_n_i,        // power-on reset
    input  wire logic        sbc_i,            // I2C clock
    input  wire logic        sbd_i,            // I2C data
    input  wire logic        addr_i,           // low bit of the I2C address
    input  wire logic        testmode_i,       // lets the test registers act
    input  wire logic [3:0]  load_i,           // load comparators, first DAC in the top bit: 1 is a terminated output
    input  wire logic [15:0] pd_i,             // pixel data
    input  wire logic        hsync_i,          // the source's horizontal sync
    input  wire logic        vsync_i,          // the source's vertical sync
    input  wire logic        de_i,             // rises with the first pixel of a line
    output      logic [9:0]  daca_o,           // composite or luma
    output      logic [9:0]  dacb_o,           // chroma, red or Pr
    output      logic [9:0]  dacc_o,           // luma or green
    output      logic [9:0]  dacd_o,           // composite, chroma, blue or Pb
    output      logic        cso_o,            // the TV's composite or horizontal sync
    output      logic        cso_oe_o,         // the chip drives CSO
    output      logic        vso_o,            // the TV's vertical sync
    output      logic        sbd_pull_o,       // pulls I2C data low
    output      logic        hsync_o,          // horizontal sync for the source
    output      logic        vsync_o,          // vertical sync for the source
    output      logic        hsync_oe_o,       // the chip drives HSYNC
    output      logic        vsync_oe_o,       // the chip drives VSYNC
    output      logic [4:0]  config_address_o, // for the PLL, DACs and pads: steps through 00 to 1F, once a line
    output      logic [7:0]  config_data_o     // the register at that address
);
  import tvcosim_pkg::*;

  function automatic int open();
    int opened = tvcosim_open("vt1622", MODE);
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
  logic [15:0] pd_fall_q = '0;
  always @(negedge xclk_i) pd_fall_q <= 16'(pd_i);

  logic hsync_fall_q = '0;
  always @(negedge xclk_i) hsync_fall_q <= 1'(hsync_i);

  logic vsync_fall_q = '0;
  always @(negedge xclk_i) vsync_fall_q <= 1'(vsync_i);

  logic de_fall_q = '0;
  always @(negedge xclk_i) de_fall_q <= 1'(de_i);

  longint unsigned inputs = 0, outputs = 0, outputs_q = 0;
  bit [1:0] clocks, clocks_were = '0, rose;
  bit was_running = 1'b1;

  // Clocks that rise together are one step. Reset acts at once, so its fall is a step too.
  always @(posedge tvclk_i or negedge tvclk_i or posedge xclk_i or negedge xclk_i or posedge reset_n_i or negedge reset_n_i) begin
    clocks = {xclk_i, tvclk_i};
    rose = clocks & ~clocks_were;
    if (rose == 0 && was_running && !reset_n_i) rose[1] = 1'b1;
    clocks_were = clocks;
    was_running = reset_n_i;
    if (rose != 0) begin
      inputs[19] = rose[0];
      inputs[20] = rose[1];
      inputs[21] = reset_n_i;
      inputs[22] = sbc_i;
      inputs[23] = sbd_i;
      inputs[24] = addr_i;
      inputs[25] = testmode_i;
      inputs[29:26] = load_i;
      inputs[15:0] = pd_i;
      inputs[16] = hsync_i;
      inputs[17] = vsync_i;
      inputs[18] = de_i;
      inputs[47:32] = pd_fall_q;
      inputs[48] = hsync_fall_q;
      inputs[49] = vsync_fall_q;
      inputs[50] = de_fall_q;
      tvcosim_check(tvcosim_dpi_step(handle, inputs, outputs));
      outputs_q <= outputs;
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  assign daca_o = outputs_q[9:0];
  assign dacb_o = outputs_q[19:10];
  assign dacc_o = outputs_q[29:20];
  assign dacd_o = outputs_q[39:30];
  assign cso_o = outputs_q[40];
  assign cso_oe_o = outputs_q[41];
  assign vso_o = outputs_q[42];
  assign sbd_pull_o = outputs_q[44];
  assign hsync_o = outputs_q[45];
  assign vsync_o = outputs_q[46];
  assign hsync_oe_o = outputs_q[47];
  assign vsync_oe_o = outputs_q[48];
  assign config_address_o = outputs_q[53:49];
  assign config_data_o = outputs_q[61:54];
endmodule

`default_nettype wire
