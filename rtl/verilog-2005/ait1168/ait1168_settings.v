// Lets each register override its pins once it has been written, and works out the power state (datasheet,
// "I2C-interface operation" and table 2). Model: chips/ait1168/control.rs.
// Latency: none to the rest of the chip; one clock to the pins.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_settings.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_settings (
    input  wire        clk_i,
    input  wire        rst_ni,
    // Pins, synchronised
    input  wire        tvstd0_i, pwrdn_n_i, phase_pin_i, blank_pin_i, cviden_i, sviden_i,
    // Register fields
    input  wire [ 2:0] wrote_t_i,    // bit 0 is address 03
    input  wire [ 1:0] wrote_pll_i,  // bit 0 is address 0B
    input  wire        wrote_encoder_i, wrote_input_i, wrote_setup_i,
    input  wire [39:0] /* overrides_t */ overrides_i,
    input  wire        enc_bars_i, bars_i,
    input  wire [ 5:0] pll_setup_i,
    // What the chip has found out
    input  wire        pal_i, vs_blank_i, hs_lost_i, vs_lost_i,
    input  wire [ 1:0] chosen_filter_i,
    input  wire [ 9:0] clocks_i,
    // To the rest of the chip
    output wire [ 1:0] filter_o,
    output wire        setup_o, bars_o, blue_o, off_o, cvid_o, svid_o,
    output wire [23:0] word_o,
    output wire        retuned_o,    // pll_f_o changes on this clock
    // To the pins
    output reg  [ 9:0] pll_f_o,
    output reg  [ 5:0] pll_setup_o,
    output reg         adc_phase_o, adc_on_o, cvid_on_o, svid_on_o
);
  // ---- From ait1168/ait1168_pkg.sv

  // The flicker filter. The FIL pin steps through these.
  // filter_e: its values
  localparam [1:0] FILTER_3_LINE = 2'd0;
  localparam [1:0] FILTER_2_LINE = 2'd1;
  localparam [1:0] FILTER_NONE = 2'd2;
  localparam [1:0] FILTER_BARS = 2'd3;  // none, and from the pin also colour bars

  // Register fields that take the place of a pin or of a default, once their register has been written.
  // overrides_t: the lowest bit of each field
  localparam OVERRIDES_PWRDN = 39;
  localparam OVERRIDES_BLANK = 38;
  localparam OVERRIDES_PHASE = 37;
  localparam OVERRIDES_EIA = 36;  // from 08 or 0D, whichever was written last
  localparam OVERRIDES_FILTER = 34;  // a filter_e
  localparam OVERRIDES_PLL_F = 24;
  localparam OVERRIDES_T = 0;

  // ---- This module's own

  wire [23:0] fsc;
  wire [9:0] usual, pll;
  wire eia, blank;

  assign filter_o = wrote_input_i ? overrides_i[OVERRIDES_FILTER+:2] : chosen_filter_i;
  assign eia = wrote_encoder_i || wrote_setup_i ? overrides_i[OVERRIDES_EIA] : !tvstd0_i;
  assign setup_o = !pal_i && !eia;
  assign bars_o = enc_bars_i || bars_i
      || (chosen_filter_i == FILTER_BARS && !wrote_encoder_i && !wrote_input_i);
  assign blank = wrote_encoder_i ? overrides_i[OVERRIDES_BLANK] : blank_pin_i || vs_blank_i;
  assign blue_o = blank || ((hs_lost_i || vs_lost_i) && !bars_o);
  assign off_o = (wrote_input_i ? overrides_i[OVERRIDES_PWRDN] : !pwrdn_n_i) || (hs_lost_i && vs_lost_i);
  assign cvid_o = cviden_i && !off_o;
  assign svid_o = sviden_i && !off_o;

  // For a 27 MHz crystal (datasheet, "Fsc freq. control registers").
  assign fsc = pal_i ? 24'h2a098a : 24'h21f07b;
  assign word_o = {
    wrote_t_i[0] ? overrides_i[OVERRIDES_T+23:OVERRIDES_T+16] : fsc[23:16],
    wrote_t_i[1] ? overrides_i[OVERRIDES_T+15:OVERRIDES_T+8] : fsc[15:8],
    wrote_t_i[2] ? overrides_i[OVERRIDES_T+7:OVERRIDES_T+0] : fsc[7:0]
  };

  assign usual = clocks_i - 10'd2;
  assign pll = {
    wrote_pll_i[0] ? overrides_i[OVERRIDES_PLL_F+9:OVERRIDES_PLL_F+8] : usual[9:8], wrote_pll_i[1] ? overrides_i[OVERRIDES_PLL_F+7:OVERRIDES_PLL_F+0] : usual[7:0]
  };
  assign retuned_o = pll != pll_f_o;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pll_f_o     <= 10'd798;  // mode 0
      pll_setup_o <= 6'd0;
      adc_phase_o <= 1'b0;
      adc_on_o    <= 1'b0;
      cvid_on_o   <= 1'b0;
      svid_on_o   <= 1'b0;
    end else begin
      pll_f_o     <= pll;
      pll_setup_o <= pll_setup_i;
      adc_phase_o <= wrote_setup_i ? overrides_i[OVERRIDES_PHASE] : phase_pin_i;
      adc_on_o    <= !off_o && !vs_lost_i;
      cvid_on_o   <= cvid_o;
      svid_on_o   <= svid_o;
    end
  end
endmodule

`default_nettype wire
