// VIA VT1621 TV encoder, without its PLL, DACs and load comparators: its register map and test pins around the core
// that it shares with the VT1622. Model: chips/vt1621/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
`default_nettype none

module vt1621 (
`ifdef TV_SCAN
    input  wire logic        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire logic        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire logic        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire logic        reset_n_i,         // asynchronous
    // I2C
    input  wire logic        sbc_i,
    input  wire logic        sbd_i,
    output      logic        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire logic [11:0] pd_i,
    input  wire logic        hsync_i,
    input  wire logic        vsync_i,
    input  wire logic        ds_i,
    output      logic        hsync_o,
    output      logic        vsync_o,
    output      logic        hsync_oe_o,
    output      logic        vsync_oe_o,
    // Asynchronous
    input  wire logic        testmode_i,
    input  wire logic [ 2:0] load_i,            // Y, C and CVBS, from the top: 1 is a terminated output
    // Video and test data, on tvclk_i
    output      logic [ 8:0] y_o,
    output      logic [ 8:0] c_o,
    output      logic [ 8:0] cvbs_o,
    output      logic        csync_o,
    output      logic        csync_oe_o,
    output      logic        bco_oe_o,          // the crystal's clock drives the DS pad
    output      logic [11:0] pd_o,
    output      logic [ 2:0] pd_oe_o,           // by nibble
    // To the analog parts: registers 00 to 1F, one on each line
    output      logic [ 4:0] config_address_o,
    output      logic [ 7:0] config_data_o
);
  localparam logic [vt162x_pkg::FILE-1:0] WRITABLE = {
    128'hff_7f_3b_03_5b_5f_ff_ff_ff_ff_ff_ff_ff_ff_0b_00,  // 00
    128'hff_e8_0f_ff_ff_3f_ff_ff_ff_ff_00_00_0e_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_00_00_00_00_00_00_00_00_00_00_00,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_ff_ff_ff,  // 40
    128'h07_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 50
    64'hff_ff_00_00_00_00_00_00  // 60
  };
  // The PLL's dividers, in registers 13 to 15
  localparam logic [vt162x_pkg::FILE-1:0] RESET = {{'h13{8'h00}}, 24'h05_21_04, {('h68 - 'h16) {8'h00}}};

  logic [vt162x_pkg::FILE-1:0] file, copy;
  logic rst_n, show, halt, testmode, new_line, new_copy;
  logic [2:0] down;
  logic [47:0] chroma_filter;
  logic [8:0] shows;
  vt162x_pkg::capture_t capture;
  vt162x_pkg::input_t port;
  vt162x_pkg::source_t source;
  vt162x_pkg::enhance_t enhance;
  vt162x_pkg::direct_t direct;
  vt162x_pkg::raster_t raster;
  vt162x_pkg::auto_t adjust;
  vt162x_pkg::phase_t phase;
  vt162x_pkg::vertical_t vertical;
  vt162x_pkg::horizontal_t horizontal;
  vt162x_pkg::filters_t filters;
  vt162x_pkg::pulses_t pulses;
  vt162x_pkg::levels_t levels;
  vt162x_pkg::gains_t gains;
  vt162x_pkg::components_t components;
  vt162x_pkg::sync_pins_t sync_pins;
  logic csync_oe, bco_oe, par_read, scaler_out, unused_vso;
  logic [1:0] enc_test;
  logic [2:0] pd_oe;
  logic [7:0] pointed, probe_q;
  logic [8:0] cvbs, y, c;
  logic [11:0] scaled;
  logic [14:0] pads;

  vt1621_settings u_settings (
      .clk_i(tvclk_i), .xclk_i,
      .copy_i(copy), .new_copy_i(new_copy),
      .capture_o(capture), .input_o(port), .source_o(source), .enhance_o(enhance),
      .file_i(file), .halt_i(halt), .testmode_i(testmode), .new_line_i(new_line),
      .direct_o(direct), .down_o(down), .raster_o(raster), .auto_o(adjust), .phase_o(phase), .vertical_o(vertical),
      .horizontal_o(horizontal), .filters_o(filters), .chroma_filter_o(chroma_filter), .pulses_o(pulses),
      .levels_o(levels), .gains_o(gains), .components_o(components), .shows_o(shows),
      .csync_oe_o(csync_oe), .bco_oe_o(bco_oe), .pd_oe_o(pd_oe),
      .par_read_o(par_read), .enc_test_o(enc_test), .scaler_out_o(scaler_out)
  );

  // CSYNC is composite sync, active low.
  assign sync_pins.cso_hso = 1'b1;
  assign sync_pins.cso_hsop = 1'b0;
  assign sync_pins.vsop = 1'b0;

  vt162x #(.VT1622(1'b0), .WRITABLE(WRITABLE), .RESET(RESET), .VERSION(8'h02), .BITS(9), .DACS(3)) u_core (
`ifdef TV_SCAN
      .scan_mode_i,
`endif
      .tvclk_i, .xclk_i, .reset_n_i, .sbc_i, .sbd_i, .addr_i(1'b0), .sbd_pull_o,
      .pd_i(16'(pd_i)), .hsync_i, .vsync_i, .de_i(ds_i), .hsync_o, .vsync_o, .hsync_oe_o, .vsync_oe_o, .testmode_i,
      .load_i, .dacs_o({y_o, c_o, cvbs_o}), .cso_o(csync_o), .vso_o(unused_vso), .config_address_o, .config_data_o,
      .copy_o(copy), .new_copy_o(new_copy),
      .capture_i(capture), .input_i(port), .source_i(source), .enhance_i(enhance),
      .file_o(file), .halt_o(halt), .testmode_o(testmode), .new_line_o(new_line),
      .direct_i(direct), .down_i(down), .raster_i(raster), .auto_i(adjust), .phase_i(phase), .vertical_i(vertical),
      .horizontal_i(horizontal), .filters_i(filters), .chroma_filter_i(chroma_filter), .pulses_i(pulses),
      .levels_i(levels), .gains_i(gains), .components_i(components), .sync_pins_i(sync_pins), .shows_i(shows),
      .progressive_i(1'b0), .single_i(1'b0),
      .rst_no(rst_n), .show_o(show), .pads_i(pads), .pointed_o(pointed), .codes_o({cvbs, y, c}), .scaled_o(scaled)
  );

  // ---- Test pins

  tv_synchroniser #(.WIDTH(15)) u_pads (
      .clk_i(tvclk_i), .rst_ni(1'b1), .x_i({ds_i, vsync_i, hsync_i, pd_i}), .x_o(pads)
  );

  always_ff @(posedge tvclk_i) begin
    if (new_line) probe_q <= pointed;
  end

  always_ff @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) begin
      csync_oe_o <= 1'b0;
      bco_oe_o   <= 1'b0;
      pd_oe_o    <= '0;
      pd_o       <= '0;
    end else if (show) begin
      csync_oe_o <= csync_oe;
      bco_oe_o   <= bco_oe;
      pd_oe_o    <= pd_oe;
      if (par_read) begin
        pd_o <= 12'(probe_q);
      end else begin
        case (3'(enc_test))
          vt162x_pkg::SHOW_C:    pd_o <= 12'(c);
          vt162x_pkg::SHOW_Y:    pd_o <= 12'(y);
          vt162x_pkg::SHOW_CVBS: pd_o <= 12'(cvbs);
          default:               pd_o <= scaler_out ? scaled : '0;
        endcase
      end
    end
  end
endmodule

`default_nettype wire
