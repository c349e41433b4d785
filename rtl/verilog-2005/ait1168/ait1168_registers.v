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
    output reg  [23:0] t_o,
    output reg  [ 7:0] hpos_o, vpos_o,
    output reg         enc_bars_o, blank_o, sc_out_o,
    output reg  [ 2:0] mode_o,
    output reg  [ 1:0] filter_o,
    output reg         pwrdn_o, bars_o,
    output reg  [ 5:0] pll_setup_o,
    output reg  [ 9:0] pll_f_o,
    output reg         phase_o,
    output reg         eia_o, swap_o  // from 08 or 0D, whichever was written last
);
  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      wrote_o     <= 11'd0;
      t_o         <= 24'd0;
      hpos_o      <= 8'd0;
      vpos_o      <= 8'd0;
      enc_bars_o  <= 1'b0;
      blank_o     <= 1'b0;
      sc_out_o    <= 1'b0;
      mode_o      <= 3'd0;
      filter_o    <= 2'd0;
      pwrdn_o     <= 1'b0;
      bars_o      <= 1'b0;
      pll_setup_o <= 6'd0;
      pll_f_o     <= 10'd0;
      phase_o     <= 1'b0;
      eia_o       <= 1'b0;
      swap_o      <= 1'b0;
    end else if (write_i) begin
      wrote_o <= wrote_o | (11'd1 << (address_i - 8'd3));
      case (address_i)
        8'h03: t_o[23:16] <= data_i;
        8'h04: t_o[15:8] <= data_i;
        8'h05: t_o[7:0] <= data_i;
        8'h06: hpos_o <= data_i;
        8'h07: vpos_o <= data_i;
        8'h08: begin
          enc_bars_o <= data_i[7];
          blank_o    <= data_i[6];
          eia_o      <= data_i[4];
          swap_o     <= !data_i[3];
          sc_out_o   <= data_i[2];
        end
        8'h09: begin
          mode_o   <= data_i[7:5];
          filter_o <= data_i[4:3];
          pwrdn_o  <= data_i[2];
          bars_o   <= data_i[1];
        end
        8'h0b: begin
          pll_setup_o  <= data_i[7:2];
          pll_f_o[9:8] <= data_i[1:0];
        end
        8'h0c: pll_f_o[7:0] <= data_i;
        8'h0d: begin
          phase_o <= data_i[3];
          swap_o  <= !data_i[2];
          eia_o   <= !data_i[1];
        end
        default: ;
      endcase
    end
  end
endmodule

`default_nettype wire
