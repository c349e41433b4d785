// VIA VT1621 TV encoder, without its PLL, DACs and load comparators: its register map and test pins around the core
// that it shares with the VT1622. Model: chips/vt1621/. The arithmetic is in docs/arithmetic/vt162x.md.
// Every output comes straight from a register.
// tvcosim model revision 2
// This is Verilog-2005, which tvcosim derives from vt1621/vt1621.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt1621 (
`ifdef TV_SCAN
    input  wire        scan_mode_i,       // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire        tvclk_i,           // from the PLL: two clocks to a TV pixel
    input  wire        xclk_i,            // from the source: 1, 2 or 3 clocks to a pixel
    input  wire        reset_n_i,         // asynchronous
    // I2C
    input  wire        sbc_i,
    input  wire        sbd_i,
    output wire        sbd_pull_o,        // 1 pulls SBD low
    // The pixel port, on both edges of xclk_i
    input  wire [11:0] pd_i,
    input  wire        hsync_i,
    input  wire        vsync_i,
    input  wire        ds_i,
    output wire        hsync_o,
    output wire        vsync_o,
    output wire        hsync_oe_o,
    output wire        vsync_oe_o,
    // Asynchronous
    input  wire        testmode_i,
    input  wire [ 2:0] load_i,            // Y, C and CVBS, from the top: 1 is a terminated output
    // Video and test data, on tvclk_i
    output wire [ 8:0] y_o,
    output wire [ 8:0] c_o,
    output wire [ 8:0] cvbs_o,
    output wire        csync_o,
    output reg         csync_oe_o,
    output reg         bco_oe_o,          // the crystal's clock drives the DS pad
    output reg  [11:0] pd_o,
    output reg  [ 2:0] pd_oe_o,           // by nibble
    // To the analog parts: registers 00 to 1F, one on each line
    output wire [ 4:0] config_address_o,
    output wire [ 7:0] config_data_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam integer REGISTERS = 'h68;
  localparam integer FILE = 8 * REGISTERS;

  // What a DAC shows. The low bits of C, Y and CVBS are ENC_TEST's, and those of the last three are Y_DAC's.
  // show_e: its values
  localparam [2:0] SHOW_COMPONENT = 3'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam [2:0] SHOW_C = 3'd1;
  localparam [2:0] SHOW_Y = 3'd2;
  localparam [2:0] SHOW_CVBS = 3'd3;
  localparam [2:0] SHOW_ZERO = 3'd5;
  localparam [2:0] SHOW_RISING = 3'd6;
  localparam [2:0] SHOW_FALLING = 3'd7;

  // sync_pins_t: the lowest bit of each field
  localparam SYNC_PINS_CSO_HSO = 2;  // composite sync, not horizontal
  localparam SYNC_PINS_CSO_HSOP = 1;  // the pins' active levels
  localparam SYNC_PINS_VSOP = 0;

  // ---- This module's own

  localparam [FILE-1:0] WRITABLE = {
    128'hff_7f_3b_03_5b_5f_ff_ff_ff_ff_ff_ff_ff_ff_0b_00,  // 00
    128'hff_e8_0f_ff_ff_3f_ff_ff_ff_ff_00_00_0e_ff_ff_ff,  // 10
    128'hff_ff_ff_ff_3f_00_00_00_00_00_00_00_00_00_00_00,  // 20
    128'h00_00_00_00_00_00_00_00_00_00_00_00_00_00_00_00,  // 30
    128'h00_00_00_00_00_00_00_00_00_00_ff_ff_ff_ff_ff_ff,  // 40
    128'h07_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff_ff,  // 50
    64'hff_ff_00_00_00_00_00_00  // 60
  };
  // The PLL's dividers, in registers 13 to 15
  localparam [FILE-1:0] RESET = {{'h13{8'h00}}, 24'h05_21_04, {('h68 - 'h16) {8'h00}}};

  wire [FILE-1:0] file, copy;
  wire rst_n, show, halt, testmode, new_line, new_copy;
  wire [2:0] down;
  wire [47:0] chroma_filter;
  wire [8:0] shows;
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
  wire csync_oe, bco_oe, par_read, scaler_out, unused_vso;
  wire [1:0] enc_test;
  wire [2:0] pd_oe;
  wire [7:0] pointed;
  reg [7:0] probe_q;
  wire [8:0] cvbs, y, c;
  wire [11:0] scaled;
  wire [14:0] pads;

  vt1621_settings u_settings (
      .clk_i(tvclk_i), .xclk_i(xclk_i),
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
  assign sync_pins[SYNC_PINS_CSO_HSO] = 1'b1;
  assign sync_pins[SYNC_PINS_CSO_HSOP] = 1'b0;
  assign sync_pins[SYNC_PINS_VSOP] = 1'b0;

  vt162x #(.VT1622(1'b0), .WRITABLE(WRITABLE), .RESET(RESET), .VERSION(8'h02), .BITS(9), .DACS(3)) u_core (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .tvclk_i(tvclk_i), .xclk_i(xclk_i), .reset_n_i(reset_n_i), .sbc_i(sbc_i), .sbd_i(sbd_i), .addr_i(1'b0),
      .sbd_pull_o(sbd_pull_o),
      .pd_i(uint16(pd_i)), .hsync_i(hsync_i), .vsync_i(vsync_i), .de_i(ds_i), .hsync_o(hsync_o), .vsync_o(vsync_o),
      .hsync_oe_o(hsync_oe_o), .vsync_oe_o(vsync_oe_o), .testmode_i(testmode_i),
      .load_i(load_i), .dacs_o({y_o, c_o, cvbs_o}), .cso_o(csync_o), .vso_o(unused_vso),
      .config_address_o(config_address_o), .config_data_o(config_data_o),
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

  always @(posedge tvclk_i) begin
    if (new_line) probe_q <= pointed;
  end

  always @(posedge tvclk_i or negedge rst_n) begin
    if (!rst_n) begin
      csync_oe_o <= 1'b0;
      bco_oe_o   <= 1'b0;
      pd_oe_o    <= 3'd0;
      pd_o       <= 12'd0;
    end else if (show) begin
      csync_oe_o <= csync_oe;
      bco_oe_o   <= bco_oe;
      pd_oe_o    <= pd_oe;
      if (par_read) begin
        pd_o <= uint12(probe_q);
      end else begin
        case (uint3(enc_test))
          SHOW_C:    pd_o <= uint12(c);
          SHOW_Y:    pd_o <= uint12(y);
          SHOW_CVBS: pd_o <= uint12(cvbs);
          default:               pd_o <= scaler_out ? scaled : 12'd0;
        endcase
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [2:0] uint3(input [2:0] operand); uint3 = operand; endfunction
endmodule

`default_nettype wire
