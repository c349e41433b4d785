// VIA VT1622 TV encoder, without its PLL, DACs and load comparators: its register map around the core that it shares
// with the VT1621. Model: chips/vt1622/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
// This is Verilog-2005, which tvcosim derives from vt1622/vt1622.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1622 (
`ifdef TV_SCAN
    input  wire        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire        reset_n_i,         // asynchronous
    // I2C
    input  wire        sbc_i,
    input  wire        sbd_i,
    input  wire        addr_i,
    output wire        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire [15:0] pd_i,
    input  wire        hsync_i,
    input  wire        vsync_i,
    input  wire        de_i,
    output wire        hsync_o,
    output wire        vsync_o,
    output wire        hsync_oe_o,
    output wire        vsync_oe_o,
    // Asynchronous
    input  wire        testmode_i,
    input  wire [ 3:0] load_i,            // DACs A to D, from the top: 1 is a terminated output
    // Video, on tvclk_i
    output wire [ 9:0] daca_o,
    output wire [ 9:0] dacb_o,
    output wire [ 9:0] dacc_o,
    output wire [ 9:0] dacd_o,
    output wire        cso_o,
    output reg         cso_oe_o,
    output wire        vso_o,
    // To the analog parts: registers 00 to 1F, one on each line
    output wire [ 4:0] config_address_o,
    output wire [ 7:0] config_data_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam integer REGISTERS = 'h68;
  localparam integer FILE = 8 * REGISTERS;

  // ---- This module's own

  localparam [FILE-1:0] WRITABLE = {
    128'hff_7f_ff_ff_ff_5f_ff_ff_ff_ff_ff_ff_ff_ff_df_00,  // 00
    128'hff_ff_ff_3f_ff_7f_ff_ff_ff_ff_ff_00_0f_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_07_ff_ff,  // 40
    128'hff_ff_37_ff_07_ff_ff_ff_37_ff_ff_ff_ff_5f_ff_ff,  // 50
    64'h7f_ff_03_ff_0f_ff_ff_ff  // 60
  };

  wire [FILE-1:0] file, copy;
  wire rst_n, show, halt, testmode, new_line, new_copy;
  wire [3:0] down;
  wire [2:0] chroma_filter;
  wire [11:0] shows;
  wire [5:0] /* capture_t */ capture;
  wire [40:0] /* input_t */ port;
  wire [51:0] /* source_t */ source;
  wire [45:0] /* enhance_t */ enhance;
  wire [35:0] /* direct_t */ direct;
  wire [36:0] /* raster_t */ raster;
  wire [54:0] /* auto_t */ adjust;
  wire [22:0] /* phase_t */ phase;
  wire [19:0] /* vertical_t */ vertical;
  wire [38:0] /* horizontal_t */ horizontal;
  wire [89:0] /* filters_t */ filters;
  wire [68:0] /* pulses_t */ pulses;
  wire [33:0] /* levels_t */ levels;
  wire [31:0] /* gains_t */ gains;
  wire [42:0] /* components_t */ components;
  wire [2:0] /* sync_pins_t */ sync_pins;
  wire progressive, single, cso_oe;
  wire [7:0] unused_pointed;
  wire [11:0] unused_scaled;
  wire [29:0] unused_codes;

  vt1622_settings u_settings (
      .clk_i(tvclk_i), .xclk_i(xclk_i),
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
      .scan_mode_i(scan_mode_i),
`endif
      .tvclk_i(tvclk_i), .xclk_i(xclk_i), .reset_n_i(reset_n_i), .sbc_i(sbc_i), .sbd_i(sbd_i), .addr_i(addr_i),
      .sbd_pull_o(sbd_pull_o),
      .pd_i(pd_i), .hsync_i(hsync_i), .vsync_i(vsync_i), .de_i(de_i), .hsync_o(hsync_o), .vsync_o(vsync_o),
      .hsync_oe_o(hsync_oe_o), .vsync_oe_o(vsync_oe_o), .testmode_i(testmode_i), .load_i(load_i),
      .dacs_o({daca_o, dacb_o, dacc_o, dacd_o}), .cso_o(cso_o), .vso_o(vso_o), .config_address_o(config_address_o),
      .config_data_o(config_data_o),
      .copy_o(copy), .new_copy_o(new_copy),
      .capture_i(capture), .input_i(port), .source_i(source), .enhance_i(enhance),
      .file_o(file), .halt_o(halt), .testmode_o(testmode), .new_line_o(new_line),
      .direct_i(direct), .down_i(down), .raster_i(raster), .auto_i(adjust), .phase_i(phase), .vertical_i(vertical),
      .horizontal_i(horizontal), .filters_i(filters), .chroma_filter_i(chroma_filter), .pulses_i(pulses),
      .levels_i(levels), .gains_i(gains), .components_i(components), .sync_pins_i(sync_pins), .shows_i(shows),
      .progressive_i(progressive), .single_i(single), .rst_no(rst_n), .show_o(show), .pads_i(15'd0),
      .pointed_o(unused_pointed), .codes_o(unused_codes), .scaled_o(unused_scaled)
  );

  always @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) cso_oe_o <= 1'b0;
    else if (show) cso_oe_o <= cso_oe;
  end
endmodule

`default_nettype wire
