// The write-only registers (datasheet, "I2C register definition"). Model: chips/ait1168/registers.rs.
// Latency: a field changes on the edge at which `write_i` is high.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_registers.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_registers (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [ 7:0] address_i,
    input  wire        write_i,
    input  wire [ 7:0] data_i,
    output reg  [13:3] wrote_o,  // by address: written since reset, so it overrides its pins
    // These have no reset, as each counts only once it has been written.
    output reg  [39:0] /* overrides_t */ overrides_o,
    output reg  [ 7:0] hpos_o, vpos_o,
    output reg  [ 2:0] mode_o,
    // These count from reset.
    output reg  [ 5:0] pll_setup_o,
    output reg         enc_bars_o, sc_out_o, bars_o,
    output reg         swap_o    // from 08 or 0D, whichever was written last
);
  // ---- From ait1168/ait1168_pkg.sv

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

  always @(posedge clk_i) begin
    if (write_i) begin
      case (address_i)
        8'h03: overrides_o[OVERRIDES_T+23:OVERRIDES_T+16] <= data_i;
        8'h04: overrides_o[OVERRIDES_T+15:OVERRIDES_T+8] <= data_i;
        8'h05: overrides_o[OVERRIDES_T+7:OVERRIDES_T+0] <= data_i;
        8'h06: hpos_o <= data_i;
        8'h07: vpos_o <= data_i;
        8'h08: begin
          overrides_o[OVERRIDES_BLANK] <= data_i[6];
          overrides_o[OVERRIDES_EIA]   <= data_i[4];
        end
        8'h09: begin
          mode_o             <= data_i[7:5];
          overrides_o[OVERRIDES_FILTER+:2] <= data_i[4:3];
          overrides_o[OVERRIDES_PWRDN]  <= data_i[2];
        end
        8'h0b: overrides_o[OVERRIDES_PLL_F+9:OVERRIDES_PLL_F+8] <= data_i[1:0];
        8'h0c: overrides_o[OVERRIDES_PLL_F+7:OVERRIDES_PLL_F+0] <= data_i;
        8'h0d: begin
          overrides_o[OVERRIDES_PHASE] <= data_i[3];
          overrides_o[OVERRIDES_EIA]   <= !data_i[1];
        end
        default: ;
      endcase
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      wrote_o     <= 11'd0;
      pll_setup_o <= 6'd0;
      enc_bars_o  <= 1'b0;
      sc_out_o    <= 1'b0;
      bars_o      <= 1'b0;
      swap_o      <= 1'b0;
    end else if (write_i) begin
      wrote_o <= wrote_o | (11'd1 << (address_i - 8'd3));
      case (address_i)
        8'h08: begin
          enc_bars_o <= data_i[7];
          swap_o     <= !data_i[3];
          sc_out_o   <= data_i[2];
        end
        8'h09: bars_o <= data_i[1];
        8'h0b: pll_setup_o <= data_i[7:2];
        8'h0d: swap_o <= !data_i[2];
        default: ;
      endcase
    end
  end
endmodule

`default_nettype wire
