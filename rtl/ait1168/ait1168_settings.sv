// Lets each register override its pins once it has been written, and works out the power state (datasheet,
// "I2C-interface operation" and table 2). Model: chips/ait1168/control.rs.
// Latency: none to the rest of the chip; one clock to the pins.
`default_nettype none

module ait1168_settings (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // Pins, synchronised
    input  wire logic        tvstd0_i, pwrdn_n_i, phase_pin_i, blank_pin_i, cviden_i, sviden_i,
    // Register fields
    input  wire logic [ 2:0] wrote_t_i,    // bit 0 is address 03
    input  wire logic [ 1:0] wrote_pll_i,  // bit 0 is address 0B
    input  wire logic        wrote_encoder_i, wrote_input_i, wrote_setup_i,
    input  wire ait1168_pkg::overrides_t overrides_i,
    input  wire logic        enc_bars_i, bars_i,
    input  wire logic [ 5:0] pll_setup_i,
    // What the chip has found out
    input  wire logic        pal_i, vs_blank_i, hs_lost_i, vs_lost_i,
    input  wire logic [ 1:0] chosen_filter_i,
    input  wire logic [ 9:0] clocks_i,
    // To the rest of the chip
    output      logic [ 1:0] filter_o,
    output      logic        setup_o, bars_o, blue_o, off_o, cvid_o, svid_o,
    output      logic [23:0] word_o,
    output      logic        retuned_o,    // pll_f_o changes on this clock
    // To the pins
    output      logic [ 9:0] pll_f_o,
    output      logic [ 5:0] pll_setup_o,
    output      logic        adc_phase_o, adc_on_o, cvid_on_o, svid_on_o
);
  logic [23:0] fsc;
  logic [9:0] usual, pll;
  logic eia, blank;

  assign filter_o = wrote_input_i ? overrides_i.filter : chosen_filter_i;
  assign eia = wrote_encoder_i || wrote_setup_i ? overrides_i.eia : !tvstd0_i;
  assign setup_o = !pal_i && !eia;
  assign bars_o = enc_bars_i || bars_i
      || (chosen_filter_i == ait1168_pkg::FILTER_BARS && !wrote_encoder_i && !wrote_input_i);
  assign blank = wrote_encoder_i ? overrides_i.blank : blank_pin_i || vs_blank_i;
  assign blue_o = blank || ((hs_lost_i || vs_lost_i) && !bars_o);
  assign off_o = (wrote_input_i ? overrides_i.pwrdn : !pwrdn_n_i) || (hs_lost_i && vs_lost_i);
  assign cvid_o = cviden_i && !off_o;
  assign svid_o = sviden_i && !off_o;

  // For a 27 MHz crystal (datasheet, "Fsc freq. control registers").
  assign fsc = pal_i ? 24'h2a098a : 24'h21f07b;
  assign word_o = {
    wrote_t_i[0] ? overrides_i.t[23:16] : fsc[23:16],
    wrote_t_i[1] ? overrides_i.t[15:8] : fsc[15:8],
    wrote_t_i[2] ? overrides_i.t[7:0] : fsc[7:0]
  };

  assign usual = clocks_i - 10'd2;
  assign pll = {
    wrote_pll_i[0] ? overrides_i.pll_f[9:8] : usual[9:8], wrote_pll_i[1] ? overrides_i.pll_f[7:0] : usual[7:0]
  };
  assign retuned_o = pll != pll_f_o;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pll_f_o     <= 10'd798;  // mode 0
      pll_setup_o <= '0;
      adc_phase_o <= 1'b0;
      adc_on_o    <= 1'b0;
      cvid_on_o   <= 1'b0;
      svid_on_o   <= 1'b0;
    end else begin
      pll_f_o     <= pll;
      pll_setup_o <= pll_setup_i;
      adc_phase_o <= wrote_setup_i ? overrides_i.phase : phase_pin_i;
      adc_on_o    <= !off_o && !vs_lost_i;
      cvid_on_o   <= cvid_o;
      svid_on_o   <= svid_o;
    end
  end
endmodule

`default_nettype wire
