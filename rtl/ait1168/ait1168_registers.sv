// The write-only registers (datasheet, "I2C register definition"). Model: chips/ait1168/registers.rs.
// Latency: a field changes on the edge at which `write_i` is high.
`default_nettype none

module ait1168_registers (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [ 7:0] address_i,
    input  wire logic        write_i,
    input  wire logic [ 7:0] data_i,
    output      logic [13:3] wrote_o,  // by address: written since reset, so it overrides its pins
    // These have no reset, as each counts only once it has been written.
    output ait1168_pkg::overrides_t overrides_o,
    output      logic [ 7:0] hpos_o, vpos_o,
    output      logic [ 2:0] mode_o,
    // These count from reset.
    output      logic [ 5:0] pll_setup_o,
    output      logic        enc_bars_o, sc_out_o, bars_o,
    output      logic        swap_o    // from 08 or 0D, whichever was written last
);
  always_ff @(posedge clk_i) begin
    if (write_i) begin
      case (address_i)
        8'h03: overrides_o.t[23:16] <= data_i;
        8'h04: overrides_o.t[15:8] <= data_i;
        8'h05: overrides_o.t[7:0] <= data_i;
        8'h06: hpos_o <= data_i;
        8'h07: vpos_o <= data_i;
        8'h08: begin
          overrides_o.blank <= data_i[6];
          overrides_o.eia   <= data_i[4];
        end
        8'h09: begin
          mode_o             <= data_i[7:5];
          overrides_o.filter <= data_i[4:3];
          overrides_o.pwrdn  <= data_i[2];
        end
        8'h0b: overrides_o.pll_f[9:8] <= data_i[1:0];
        8'h0c: overrides_o.pll_f[7:0] <= data_i;
        8'h0d: begin
          overrides_o.phase <= data_i[3];
          overrides_o.eia   <= !data_i[1];
        end
        default: ;
      endcase
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      wrote_o     <= '0;
      pll_setup_o <= '0;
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
