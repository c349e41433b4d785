// The golden model of the ait1168 through DPI-C, with the ports of the RTL's `ait1168`. See docs/video-source.md.
// Made from the pin table by capi/tests/wrappers.rs.
`default_nettype none
/* verilator lint_off TIMESCALEMOD */  // it has no delays

module tvcosim_ait1168 #(
    parameter string MODE = "",     // whose writes and clocks the package's functions give; "" is the first
    parameter string DAC_FILE = ""  // records the whole simulation
) (
    input  wire logic        pxck_i,           // the PLL's clock, pll_f + 2 to a VGA line
    input  wire logic        xtal_i,           // the subcarrier's reference clock
    input  wire logic        reset_n_i,        // reset
    input  wire logic        scl_i,            // I2C clock
    input  wire logic        sda_i,            // I2C data
    input  wire logic        i2c_adr_i,        // low bit of the I2C address
    input  wire logic        i2c_en_n_i,       // enables I2C; one pad with pwrdn_n
    input  wire logic [7:0]  r_i,              // red ADC code
    input  wire logic [7:0]  g_i,              // green ADC code
    input  wire logic [7:0]  b_i,              // blue ADC code
    input  wire logic        vgahs_i,          // VGA horizontal sync, of either polarity
    input  wire logic        vgavs_i,          // VGA vertical sync, of either polarity
    input  wire logic        tvstd0_i,         // 1 for NTSC-M, 0 for NTSC-J
    input  wire logic        fil_i,            // a rise steps 3-line, 2-line, no filter, bars
    input  wire logic        vscom_i,          // 1 takes commands from VGAVS's width, not FIL
    input  wire logic        pwrdn_n_i,        // power down
    input  wire logic        phase_i,          // 1 samples on PXCK's falling edge
    input  wire logic        blank_i,          // shows a blue screen
    input  wire logic        cviden_i,         // powers the composite DAC
    input  wire logic        sviden_i,         // powers the luma and chroma DACs
    input  wire logic        posr_i,           // moves the picture 4 pixels right each frame
    input  wire logic        posd_i,           // moves the picture 4 lines down each frame
    output      logic [9:0]  composite_o,      // composite
    output      logic [9:0]  luma_o,           // S-video luma
    output      logic [9:0]  chroma_o,         // S-video chroma
    output      logic        sda_pull_o,       // pulls I2C data low
    output      logic        csync_n_o,        // composite sync
    output      logic        hsout_n_o,        // VGAHS, made active low
    output      logic        vsout_n_o,        // VGAVS, made active low
    output      logic        cvid_on_o,        // the composite DAC has power
    output      logic        svid_on_o,        // the luma and chroma DACs have power
    output      logic        adc_on_o,         // the ADCs have power
    output      logic        adc_phase_o,      // the ADCs sample on the falling edge
    output      logic [9:0]  pll_f_o,          // the PLL's divider, less 2
    output      logic [5:0]  pll_setup_o       // the PLL's analog settings
);
  import tvcosim_pkg::*;

  function automatic int open();
    int opened = tvcosim_open("ait1168", MODE);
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
  bit [1:0] clocks, clocks_were = '0, rose;
  bit was_running = 1'b1;

  // Clocks that rise together are one step. Reset acts at once, so its fall is a step too.
  always @(posedge pxck_i or negedge pxck_i or posedge xtal_i or negedge xtal_i or posedge reset_n_i or negedge reset_n_i) begin
    clocks = {xtal_i, pxck_i};
    rose = clocks & ~clocks_were;
    if (rose == 0 && was_running && !reset_n_i) rose[1] = 1'b1;
    clocks_were = clocks;
    was_running = reset_n_i;
    if (rose != 0) begin
      inputs[41] = rose[0];
      inputs[42] = rose[1];
      inputs[40] = reset_n_i;
      inputs[37] = scl_i;
      inputs[38] = sda_i;
      inputs[39] = i2c_adr_i;
      inputs[36] = i2c_en_n_i;
      inputs[7:0] = r_i;
      inputs[15:8] = g_i;
      inputs[23:16] = b_i;
      inputs[24] = vgahs_i;
      inputs[25] = vgavs_i;
      inputs[26] = tvstd0_i;
      inputs[27] = fil_i;
      inputs[28] = vscom_i;
      inputs[29] = pwrdn_n_i;
      inputs[30] = phase_i;
      inputs[31] = blank_i;
      inputs[32] = cviden_i;
      inputs[33] = sviden_i;
      inputs[34] = posr_i;
      inputs[35] = posd_i;
      tvcosim_check(tvcosim_dpi_step(handle, inputs, outputs));
      outputs_q <= outputs;
    end
  end
  /* verilator lint_on UNUSEDSIGNAL */
  /* verilator lint_on SYNCASYNCNET */
  /* verilator lint_on BLKSEQ */

  assign composite_o = outputs_q[9:0];
  assign luma_o = outputs_q[19:10];
  assign chroma_o = outputs_q[29:20];
  assign sda_pull_o = outputs_q[30];
  assign csync_n_o = outputs_q[31];
  assign hsout_n_o = outputs_q[32];
  assign vsout_n_o = outputs_q[33];
  assign cvid_on_o = outputs_q[34];
  assign svid_on_o = outputs_q[35];
  assign adc_on_o = outputs_q[36];
  assign adc_phase_o = outputs_q[37];
  assign pll_f_o = outputs_q[47:38];
  assign pll_setup_o = outputs_q[53:48];
endmodule

`default_nettype wire
