// VIA VT1622 TV encoder, without its PLL, DACs and load comparators: its register map around the core that it shares
// with the VT1621. Model: chips/vt1622/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
`default_nettype none

module vt1622 (
`ifdef TV_SCAN
    input  wire logic        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire logic        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire logic        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire logic        reset_n_i,         // asynchronous
    // I2C
    input  wire logic        sbc_i,
    input  wire logic        sbd_i,
    input  wire logic        addr_i,
    output      logic        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire logic [15:0] pd_i,
    input  wire logic        hsync_i,
    input  wire logic        vsync_i,
    input  wire logic        de_i,
    output      logic        hsync_o,
    output      logic        vsync_o,
    output      logic        hsync_oe_o,
    output      logic        vsync_oe_o,
    // Asynchronous
    input  wire logic        testmode_i,
    input  wire logic [ 3:0] load_i,            // DACs A to D, from the top: 1 is a terminated output
    // Video, on tvclk_i
    output      logic [ 9:0] daca_o,
    output      logic [ 9:0] dacb_o,
    output      logic [ 9:0] dacc_o,
    output      logic [ 9:0] dacd_o,
    output      logic        cso_o,
    output      logic        cso_oe_o,
    output      logic        vso_o,
    // To the analog parts: registers 00 to 1F, one on each line
    output      logic [ 4:0] config_address_o,
    output      logic [ 7:0] config_data_o
);
  localparam logic [vt162x_pkg::FILE-1:0] WRITABLE = {
    128'hff_7f_ff_ff_ff_5f_ff_ff_ff_ff_ff_ff_ff_ff_df_00,  // 00
    128'hff_ff_ff_3f_ff_7f_ff_ff_ff_ff_ff_00_0f_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_07_ff_ff,  // 40
    128'hff_ff_37_ff_07_ff_ff_ff_37_ff_ff_ff_ff_5f_ff_ff,  // 50
    64'h7f_ff_03_ff_0f_ff_ff_ff  // 60
  };

  logic [vt162x_pkg::FILE-1:0] file, copy;
  logic rst_n, show, halt, testmode, new_line, new_copy;
  logic [3:0] down;
  logic [2:0] chroma_filter;
  logic [11:0] shows;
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
  logic progressive, single, cso_oe;
  logic [7:0] unused_pointed;
  logic [11:0] unused_scaled;
  logic [29:0] unused_codes;

  vt1622_settings u_settings (
      .clk_i(tvclk_i), .xclk_i,
      .copy_i(copy), .new_copy_i(new_copy),
      .capture_o(capture), .input_o(port), .source_o(source), .enhance_o(enhance),
      .file_i(file), .halt_i(halt), .testmode_i(testmode), .new_line_i(new_line),
      .direct_o(direct), .down_o(down), .raster_o(raster), .auto_o(adjust), .phase_o(phase), .vertical_o(vertical),
      .horizontal_o(horizontal), .filters_o(filters), .chroma_filter_o(chroma_filter), .pulses_o(pulses),
      .levels_o(levels), .gains_o(gains), .components_o(components), .sync_pins_o(sync_pins), .shows_o(shows),
      .progressive_o(progressive), .single_o(single), .cso_oe_o(cso_oe)
  );

  vt162x #(.VT1622(1'b1), .WRITABLE(WRITABLE), .VERSION(8'h03), .BITS(10), .DACS(4)) u_core (
`ifdef TV_SCAN
      .scan_mode_i,
`endif
      .tvclk_i, .xclk_i, .reset_n_i, .sbc_i, .sbd_i, .addr_i, .sbd_pull_o,
      .pd_i, .hsync_i, .vsync_i, .de_i, .hsync_o, .vsync_o, .hsync_oe_o, .vsync_oe_o, .testmode_i, .load_i,
      .dacs_o({daca_o, dacb_o, dacc_o, dacd_o}), .cso_o, .vso_o, .config_address_o, .config_data_o,
      .copy_o(copy), .new_copy_o(new_copy),
      .capture_i(capture), .input_i(port), .source_i(source), .enhance_i(enhance),
      .file_o(file), .halt_o(halt), .testmode_o(testmode), .new_line_o(new_line),
      .direct_i(direct), .down_i(down), .raster_i(raster), .auto_i(adjust), .phase_i(phase), .vertical_i(vertical),
      .horizontal_i(horizontal), .filters_i(filters), .chroma_filter_i(chroma_filter), .pulses_i(pulses),
      .levels_i(levels), .gains_i(gains), .components_i(components), .sync_pins_i(sync_pins), .shows_i(shows),
      .progressive_i(progressive), .single_i(single), .rst_no(rst_n), .show_o(show), .pads_i(15'd0),
      .pointed_o(unused_pointed), .codes_o(unused_codes), .scaled_o(unused_scaled)
  );

  always_ff @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) cso_oe_o <= 1'b0;
    else if (show) cso_oe_o <= cso_oe;
  end
endmodule

`default_nettype wire
