// The syncs that the chip can send to its source (docs/arithmetic/vt162x.md, "Sync generator").
// Latency: one clock from the counters to the pins.
`default_nettype none

module vt162x_syncs (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        hs_edge_i,
    input  wire logic        hsyo_i,        // the chip drives HSYNC
    input  wire logic        vsyo_i,
    input  wire logic        hsp_i,         // the syncs' active levels
    input  wire logic        vsp_i,
    input  wire logic        interlaced_i,
    input  wire logic [ 1:0] m_i,
    input  wire logic [13:0] total_i,       // clocks in a line
    input  wire logic [11:0] vtotal_i,
    output      logic        hsync_o,
    output      logic        vsync_o,
    output      logic        hsync_oe_o,
    output      logic        vsync_oe_o
);
  logic wrap;
  logic [12:0] column_q;
  logic [10:0] row_q;
  logic [11:0] place;  // half lines

  assign wrap = hsyo_i ? 14'(column_q) >= total_i - 14'd1 : hs_edge_i;
  assign place = {row_q, 14'(column_q) >= total_i >> 1};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      column_q   <= '0;
      row_q      <= '0;
      hsync_o    <= 1'b1;
      vsync_o    <= 1'b1;
      hsync_oe_o <= 1'b0;
      vsync_oe_o <= 1'b0;
    end else begin
      column_q <= wrap ? '0 : column_q + 13'(column_q != '1);
      if (wrap) row_q <= 12'(row_q) >= vtotal_i - 12'd1 ? '0 : row_q + 11'd1;
      hsync_o    <= (column_q[12:5] < 8'(m_i)) == hsp_i;
      vsync_o    <= (place < 12'd6 || interlaced_i && 12'(place - vtotal_i) < 12'd6) == vsp_i;
      hsync_oe_o <= hsyo_i;
      vsync_oe_o <= vsyo_i;
    end
  end
endmodule

`default_nettype wire
