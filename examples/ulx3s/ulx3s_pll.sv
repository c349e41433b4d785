// 29.5 MHz, the clock of the Bt868's auto-configuration 1, exactly: 25 MHz / 5 x 59 x 2 is 590 MHz, and that / 20.
`default_nettype none

module ulx3s_pll (
    input  wire logic clk_25mhz_i,
    output      logic clk_o,
    output      logic locked_o
);
  logic feedback;

  (* ICP_CURRENT = "12", LPF_RESISTOR = "8", MFG_ENABLE_FILTEROPAMP = "1", MFG_GMCREF_SEL = "2" *)
  EHXPLLL #(
      .CLKI_DIV(5), .CLKFB_DIV(59), .FEEDBK_PATH("CLKOP"),
      .CLKOP_ENABLE("ENABLED"), .CLKOP_DIV(2), .CLKOP_CPHASE(1),
      .CLKOS_ENABLE("ENABLED"), .CLKOS_DIV(20), .CLKOS_CPHASE(19)
  ) u_pll (
      .CLKI(clk_25mhz_i), .CLKFB(feedback), .CLKOP(feedback), .CLKOS(clk_o), .LOCK(locked_o),
      .RST(1'b0), .STDBY(1'b0), .PLLWAKESYNC(1'b0), .ENCLKOP(1'b0), .ENCLKOS(1'b0),
      .PHASESEL0(1'b0), .PHASESEL1(1'b0), .PHASEDIR(1'b1), .PHASESTEP(1'b1), .PHASELOADREG(1'b1)
  );
endmodule

`default_nettype wire
