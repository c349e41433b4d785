// AITech AIT1168 VGA to NTSC/PAL converter (datasheet rev. 1.2), without its ADCs, PLL and DACs.
// Model: chips/ait1168/model.rs. The arithmetic is in docs/arithmetic/ait1168.md.
// Every output comes straight from a register on `pxck_i`. One Gray code crosses from `xtal_i`, in `u_tracker`.
// tvcosim model revision 2
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168 (
`ifdef TV_SCAN
    input  wire       scan_mode_i,  // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire       pxck_i,       // 25 to 39 MHz: pll_f_o + 2 clocks to a VGA line
    input  wire       xtal_i,       // 27 MHz, or another rate with a new subcarrier word
    input  wire       reset_n_i,    // asynchronous
    // I2C
    input  wire       scl_i,
    input  wire       sda_i,
    input  wire       i2c_adr_i,
    input  wire       i2c_en_n_i,   // the chip has one pad for this and pwrdn_n_i
    output wire       sda_pull_o,   // 1 pulls SDA low
    // VGA: ADC codes on pxck_i, and syncs of either polarity
    input  wire [7:0] r_i,
    input  wire [7:0] g_i,
    input  wire [7:0] b_i,
    input  wire       vgahs_i,
    input  wire       vgavs_i,
    // Controls, all asynchronous
    input  wire       tvstd0_i,
    input  wire       fil_i,
    input  wire       vscom_i,
    input  wire       pwrdn_n_i,
    input  wire       phase_i,
    input  wire       blank_i,
    input  wire       cviden_i,
    input  wire       sviden_i,
    input  wire       posr_i,
    input  wire       posd_i,
    // Video
    output wire [9:0] composite_o,
    output wire [9:0] luma_o,
    output wire [9:0] chroma_o,
    output wire       csync_n_o,
    output wire       hsout_n_o,
    output wire       vsout_n_o,
    // To the analog parts
    output wire       cvid_on_o,
    output wire       svid_on_o,
    output wire       adc_on_o,
    output wire       adc_phase_o,
    output wire [9:0] pll_f_o,
    output wire [5:0] pll_setup_o
);
  // ---- From common/tv_pkg.sv

  // What an I2C target does with a read.
  // reads_e: its values
  localparam [1:0] READS_NONE = 2'd0;  // does not acknowledge it
  localparam [1:0] READS_STATUS = 2'd1;  // answers with one byte, and the pointer stays
  localparam [1:0] READS_ADDRESSED = 2'd2;  // answers from the pointer, which moves on

  // ---- This module's own

  // Constants of the mode
  wire [98:0] /* times_t */ tv_times;
  wire [9:0] clocks, lines;
  wire signed [9:0] first_column;
  wire [8:0] rate, burst_rate;
  wire [7:0] hpos0, vpos0;
  wire [6:0] bars_at;
  wire [5:0] bars_step;
  wire [4:0] reciprocal;
  wire [2:0] lead, k1, k2;

  // ---- Resets and pins

  wire rst_n, xtal_rst_n, i2c_enabled, i2c_rst_n;
  wire hs, vs, fil, tvstd0, vscom, pwrdn_n, phase_pin, blank_pin, cviden, sviden, posr, posd;

  tv_reset_sync u_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(pxck_i), .reset_n_i(reset_n_i), .rst_no(rst_n)
  );
  tv_reset_sync u_xtal_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(xtal_i), .reset_n_i(reset_n_i), .rst_no(xtal_rst_n)
  );
  tv_synchroniser u_enable (.clk_i(pxck_i), .rst_ni(rst_n), .x_i(!i2c_en_n_i), .x_o(i2c_enabled));
  tv_reset_bypass u_i2c_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i), .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(i2c_enabled), .rst_no(i2c_rst_n)
  );

  tv_synchroniser #(.WIDTH(12), .RESET(12'he00)) u_pins (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .x_i({vgahs_i, vgavs_i, fil_i, tvstd0_i, vscom_i, pwrdn_n_i,
            phase_i, blank_i, cviden_i, sviden_i, posr_i, posd_i}),
      .x_o({hs, vs, fil, tvstd0, vscom, pwrdn_n,
            phase_pin, blank_pin, cviden, sviden, posr, posd})
  );

  // ---- Registers

  wire write, unused_read, unused_wrote, enc_bars, sc_out, input_bars, swap;
  wire [2:0] mode;
  wire [5:0] pll_setup;
  wire [7:0] address, data, hpos, vpos;
  wire [13:3] wrote;
  wire [39:0] /* overrides_t */ overrides;

  tv_i2c_target #(
      .ADDRESS_LOW(7'h44), .ADDRESS_HIGH(7'h45), .FILTER(4), .HOLD(12), .READS(READS_NONE), .SINGLE(1'b1)
  ) u_i2c (
      .clk_i(pxck_i), .rst_ni(i2c_rst_n), .scl_i(scl_i), .sda_i(sda_i), .select_i(i2c_adr_i), .sda_pull_o(sda_pull_o),
      .pointer_o(address), .write_o(write), .data_o(data), .read_o(unused_read), .data_i(8'd0)
  );

  ait1168_registers u_registers (
      .clk_i(pxck_i), .rst_ni(rst_n), .address_i(address), .write_i(write), .data_i(data), .wrote_o(wrote),
      .overrides_o(overrides), .hpos_o(hpos), .vpos_o(vpos), .mode_o(mode), .pll_setup_o(pll_setup),
      .enc_bars_o(enc_bars), .sc_out_o(sc_out), .bars_o(input_bars), .swap_o(swap)
  );

  assign unused_wrote = wrote['ha];  // there is no such register

  // ---- Syncs and control

  wire tick, line_start, frame_start, pulse_end, cleared, hs_lost, vs_lost;
  wire change, pal, vs_blank, setup, bars, blue, off, cvid, svid, retuned;
  wire [1:0] chosen_filter, filter;
  wire [2:0] wanted;
  wire [4:0] width;
  wire [9:0] x, target;
  wire signed [9:0] column;
  wire [10:0] y;
  wire [11:0] count;
  wire [23:0] word;

  ait1168_syncs u_syncs (
      .clk_i(pxck_i), .rst_ni(rst_n), .hs_i(hs), .vs_i(vs), .tick_i(tick), .x_o(x), .y_o(y), .count_o(count),
      .line_start_o(line_start), .frame_start_o(frame_start), .pulse_end_o(pulse_end), .width_o(width),
      .cleared_o(cleared), .hs_lost_o(hs_lost), .vs_lost_o(vs_lost), .hsout_n_o(hsout_n_o), .vsout_n_o(vsout_n_o)
  );

  ait1168_control u_control (
      .clk_i(pxck_i), .rst_ni(rst_n), .fil_i(fil), .vscom_i(vscom), .posr_i(posr), .posd_i(posd),
      .wrote_hpos_i(wrote[6]), .wrote_vpos_i(wrote[7]), .wrote_input_i(wrote[9]),
      .hpos_i(hpos), .vpos_i(vpos), .mode_i(mode),
      .y_i(y), .frame_start_i(frame_start), .pulse_end_i(pulse_end), .width_i(width),
      .lines_i(lines), .lead_i(lead), .hpos0_i(hpos0), .vpos0_i(vpos0), .column_i(first_column),
      .wanted_o(wanted), .change_o(change), .pal_o(pal), .filter_o(chosen_filter), .vs_blank_o(vs_blank),
      .column_o(column), .target_o(target)
  );

  ait1168_modes u_modes (
      .clk_i(pxck_i), .rst_ni(rst_n), .wanted_i(wanted), .change_i(change),
      .clocks_o(clocks), .lines_o(lines), .lead_o(lead), .hpos0_o(hpos0), .vpos0_o(vpos0), .reciprocal_o(reciprocal),
      .times_o(tv_times), .rate_o(rate), .burst_rate_o(burst_rate),
      .column_o(first_column), .bars_at_o(bars_at), .bars_step_o(bars_step), .k1_o(k1), .k2_o(k2)
  );

  ait1168_settings u_settings (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .tvstd0_i(tvstd0), .pwrdn_n_i(pwrdn_n), .phase_pin_i(phase_pin), .blank_pin_i(blank_pin),
      .cviden_i(cviden), .sviden_i(sviden),
      .wrote_t_i(wrote[5:3]), .wrote_pll_i(wrote['hc:'hb]),
      .wrote_encoder_i(wrote[8]), .wrote_input_i(wrote[9]), .wrote_setup_i(wrote['hd]),
      .overrides_i(overrides), .enc_bars_i(enc_bars), .bars_i(input_bars), .pll_setup_i(pll_setup),
      .pal_i(pal), .vs_blank_i(vs_blank), .hs_lost_i(hs_lost), .vs_lost_i(vs_lost),
      .chosen_filter_i(chosen_filter), .clocks_i(clocks),
      .filter_o(filter), .setup_o(setup), .bars_o(bars), .blue_o(blue), .off_o(off), .cvid_o(cvid), .svid_o(svid),
      .word_o(word), .retuned_o(retuned),
      .pll_f_o(pll_f_o), .pll_setup_o(pll_setup_o), .adc_phase_o(adc_phase_o), .adc_on_o(adc_on_o),
      .cvid_on_o(cvid_on_o), .svid_on_o(svid_on_o)
  );

  // ---- TV timing

  wire turn, invert, sync_gate, burst_gate, picture_gate;
  wire [7:0] sync, burst, picture;
  wire [11:0] h;

  ait1168_raster u_raster (
      .clk_i(pxck_i), .rst_ni(rst_n), .pal_i(pal), .change_i(change), .off_i(off), .target_i(target),
      .line_start_i(line_start), .y_i(y), .count_i(count), .lines_i(lines), .lead_i(lead), .times_i(tv_times),
      .h_o(h), .turn_o(turn), .invert_o(invert),
      .sync_gate_o(sync_gate), .burst_gate_o(burst_gate), .picture_gate_o(picture_gate), .csync_n_o(csync_n_o)
  );

  tv_edge_shaper u_sync_edge (.clk_i(pxck_i), .rst_ni(rst_n), .gate_i(sync_gate), .rate_i(rate), .level_o(sync));
  tv_edge_shaper u_burst_edge (
      .clk_i(pxck_i), .rst_ni(rst_n), .gate_i(burst_gate), .rate_i(burst_rate), .level_o(burst)
  );
  tv_edge_shaper u_picture_edge (
      .clk_i(pxck_i), .rst_ni(rst_n), .gate_i(picture_gate), .rate_i(rate), .level_o(picture)
  );

  // ---- Subcarrier

  wire [11:0] gray;
  wire [31:0] increment, phase;
  wire [10:0] angle;

  ait1168_crystal u_crystal (.clk_i(xtal_i), .rst_ni(xtal_rst_n), .gray_o(gray));

  ait1168_tracker u_tracker (
      .clk_i(pxck_i), .rst_ni(rst_n), .gray_i(gray), .retuned_i(retuned), .word_i(word),
      .tick_o(tick), .increment_o(increment)
  );

  tv_subcarrier #(.WIDTH(32)) u_subcarrier (
      .clk_i(pxck_i), .rst_ni(rst_n),
      .load_i(1'b0), .value_i(32'd0), .increment_i(increment), .nudge_i(32'd0), .phase_o(phase)
  );

  assign angle = uint11(phase >> 21);

  // ---- Scan conversion

  wire [15:0] pixel, stored;
  wire [9:0] place;
  wire signed [7:0] sample;

  ait1168_input u_input (.clk_i(pxck_i), .rst_ni(rst_n), .r_i(r_i), .g_i(g_i), .b_i(b_i), .odd_i(x[0]),
      .pixel_o(pixel));

  ait1168_store u_store (
      .clk_i(pxck_i), .rst_ni(rst_n), .filter_i(filter), .reciprocal_i(reciprocal), .cleared_i(cleared),
      .line_start_i(line_start), .x_i(x), .pixel_i(pixel), .turn_i(turn), .address_i(place), .stored_o(stored)
  );

  ait1168_reader u_reader (
      .clk_i(pxck_i), .blue_i(blue), .bars_i(bars), .cleared_i(cleared), .h_i(h), .column_i(column),
      .clocks_i(clocks), .bars_at_i(bars_at), .bars_step_i(bars_step),
      .address_o(place), .stored_i(stored), .sample_o(sample)
  );

  // ---- Encoder

  wire signed [9:0] sine;
  wire signed [14:0] u, v;
  wire signed [15:0] luma, chroma;

  ait1168_luma u_luma (
      .clk_i(pxck_i), .rst_ni(rst_n), .pal_i(pal), .setup_i(setup),
      .odd_i(h[0]), .x_i(sample), .picture_i(picture), .sync_i(sync), .level_o(luma)
  );

  ait1168_chroma u_chroma (
      .clk_i(pxck_i), .rst_ni(rst_n), .pal_i(pal), .setup_i(setup), .swap_i(swap), .k1_i(k1), .k2_i(k2),
      .take_i(h[1:0] == 2'd1), .invert_i(invert), .x_i(sample), .picture_i(picture), .burst_i(burst), .u_o(u), .v_o(v)
  );

  // U and V are 0 in reset, which empties it.
  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i(pxck_i), .rst_ni(1'b1), .angle_i(angle), .u_i(u), .v_i(v), .chroma_o(chroma), .sin_o(sine)
  );

  ait1168_dacs u_dacs (
      .clk_i(pxck_i), .rst_ni(rst_n), .cvid_on_i(cvid), .svid_on_i(svid), .sc_out_i(sc_out),
      .luma_i(luma), .chroma_i(chroma), .sin_i(sine), .composite_o(composite_o), .luma_o(luma_o), .chroma_o(chroma_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
endmodule

`default_nettype wire
