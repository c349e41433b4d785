// The golden model of the vp5313 through DPI-C, with the ports of the RTL's `vp5313`. See docs/video-source.md.
// Made from the pin table by capi/tests/wrappers.rs.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays

module tvcosim_vp5313 #(
    parameter string MODE = "",     // whose writes and clocks the package's functions give; "" is the first
    parameter string DAC_FILE = ""  // records the whole simulation
) (
    input  wire logic        pxck_i,           // 27 MHz clock
    input  wire logic        reset_n_i,        // master reset
    input  wire logic        scl_i,            // I2C clock
    input  wire logic        sda_i,            // I2C data
    input  wire logic        sa_i,             // low bit of the I2C address
    input  wire logic [7:0]  pd_i,             // BT.656 pixel data
    input  wire logic        ttxdata_i,        // serial teletext data
    input  wire logic        vsync_n_i,        // vertical sync in H/V slave mode; port bit 0
    input  wire logic        hsync_n_i,        // horizontal sync in H/V slave mode; port bit 1
    input  wire logic [2:0]  fc_i,             // port bits 4 to 2
    input  wire logic        refsq_i,          // genlock reference square wave; port bit 5
    input  wire logic        scsync_i,         // marks phase 0 of a 4 x reference; port bit 6
    input  wire logic        palid_i,          // high for a -135 degree burst; port bit 7
    output      logic [8:0]  cvbs1_o,          // composite
    output      logic [8:0]  red_c_o,          // red, or chroma
    output      logic [8:0]  green_y_o,        // green, or luma
    output      logic [8:0]  blue_cvbs2_o,     // blue, or a second composite
    output      logic        sda_pull_o,       // pulls I2C data low
    output      logic        compsync_n_o,     // composite sync
    output      logic        clamp_o,          // high during the burst
    output      logic        ttxreq_o,         // asks for a line of teletext
    output      logic        vsync_n_o,        // vertical sync in master mode; port bit 0
    output      logic        hsync_n_o,        // horizontal sync in master mode; port bit 1
    output      logic [2:0]  fc_o,             // field number less 1 in master mode; port bits 4 to 2
    output      logic        refsq_o,          // port bit 5
    output      logic        scsync_o,         // port bit 6
    output      logic        palid_o,          // port bit 7
    output      logic        vsync_n_oe_o,     // the chip drives VSYNC
    output      logic        hsync_n_oe_o,     // the chip drives HSYNC
    output      logic [2:0]  fc_oe_o,          // the chip drives these FC pins
    output      logic        refsq_oe_o,       // the chip drives REFSQ
    output      logic        scsync_oe_o,      // the chip drives SCSYNC
    output      logic        palid_oe_o        // the chip drives PALID
);
  import tvcosim_pkg::*;

  function automatic int open();
    int opened = tvcosim_open("vp5313", MODE);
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
  longint unsigned inputs = 0, outputs = 0, outputs_q = 0;
  bit [0:0] clocks, clocks_were = '0, rose;
  bit was_running = 1'b1;

  // Clocks that rise together are one step. Reset acts at once, so its fall is a step too.
  always @(posedge pxck_i or negedge pxck_i or posedge reset_n_i or negedge reset_n_i) begin
    clocks = {pxck_i};
    rose = clocks & ~clocks_were;
    if (rose == 0 && was_running && !reset_n_i) rose[0] = 1'b1;
    clocks_were = clocks;
    was_running = reset_n_i;
    if (rose != 0) begin
      inputs[17] = rose[0];
      inputs[18] = reset_n_i;
      inputs[19] = scl_i;
      inputs[20] = sda_i;
      inputs[21] = sa_i;
      inputs[7:0] = pd_i;
      inputs[16] = ttxdata_i;
      inputs[8] = vsync_n_i;
      inputs[9] = hsync_n_i;
      inputs[12:10] = fc_i;
      inputs[13] = refsq_i;
      inputs[14] = scsync_i;
      inputs[15] = palid_i;
      tvcosim_check(tvcosim_dpi_step(handle, inputs, outputs));
      outputs_q <= outputs;
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  assign cvbs1_o = outputs_q[8:0];
  assign red_c_o = outputs_q[17:9];
  assign green_y_o = outputs_q[26:18];
  assign blue_cvbs2_o = outputs_q[35:27];
  assign sda_pull_o = outputs_q[36];
  assign compsync_n_o = outputs_q[37];
  assign clamp_o = outputs_q[38];
  assign ttxreq_o = outputs_q[39];
  assign vsync_n_o = outputs_q[40];
  assign hsync_n_o = outputs_q[41];
  assign fc_o = outputs_q[44:42];
  assign refsq_o = outputs_q[45];
  assign scsync_o = outputs_q[46];
  assign palid_o = outputs_q[47];
  assign vsync_n_oe_o = outputs_q[48];
  assign hsync_n_oe_o = outputs_q[49];
  assign fc_oe_o = outputs_q[52:50];
  assign refsq_oe_o = outputs_q[53];
  assign scsync_oe_o = outputs_q[54];
  assign palid_oe_o = outputs_q[55];
endmodule

`default_nettype wire
