// HSYNC*, VSYNC*, BLANK* and FIELD as outputs (datasheet 1.3.14 to 1.3.16). Model: chips/bt868/input.rs.
// Latency: one clock from the input counters, and three to FIELD.
`default_nettype none

module bt868_timing_pins (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // Register fields
    input  wire logic        slave_i, div2_i, hsynci_i, vsynci_i, fieldi_i,
    input  wire logic [10:0] vsynoffset_i,  // two's complement
    input  wire logic [ 9:0] hsynoffset_i,  // two's complement
    input  wire logic [ 9:0] h_active_i, v_linesi_i,
    input  wire logic [ 8:0] h_blanki_i,
    input  wire logic [ 5:0] hsynwidth_i,
    input  wire logic [ 2:0] vsynwidth_i,
    // The input raster
    input  wire logic [11:0] x_i,
    input  wire logic [ 9:0] y_i,
    input  wire logic [12:0] length_i,
    input  wire logic        even_field_i, lit_line_i,
    output      logic        hsync_n_o, vsync_n_o, blank_n_o, field_o
);
  // Differences are two's complement, and wide enough that a negative one compares as a large number. An offset can
  // move a pulse into the line before or after.
  logic [13:0] since_h, h_width, since_v;
  logic [12:0] since_blank;
  logic [11:0] v_line;
  logic [1:0] field_q;
  logic hs, vs;

  assign since_h = 14'(x_i) - (14'($signed(hsynoffset_i)) << div2_i);
  assign h_width = 14'(hsynwidth_i) << div2_i;
  assign hs = since_h < h_width || since_h - 14'(length_i) < h_width || since_h + 14'(length_i) < h_width;

  assign since_v = 14'(x_i) - (14'($signed(vsynoffset_i)) << div2_i);
  assign v_line = 12'(y_i) + (since_v[13] ? 12'hfff : 12'(since_v[12:0] >= length_i));
  assign vs = v_line < 12'(vsynwidth_i) || v_line - 12'(v_linesi_i) < 12'(vsynwidth_i);

  // A slave's counter is three clocks behind the pins.
  assign since_blank = 13'(x_i) + (slave_i ? 13'd3 : 13'd0) - (13'(h_blanki_i) << div2_i);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hsync_n_o <= 1'b1;
      vsync_n_o <= 1'b1;
      blank_n_o <= 1'b0;
      field_q   <= '0;
      field_o   <= 1'b0;
    end else begin
      hsync_n_o <= hs == hsynci_i;
      vsync_n_o <= vs == vsynci_i;
      blank_n_o <= lit_line_i && since_blank < 13'(h_active_i) << div2_i;
      field_q   <= {field_q[0], even_field_i};
      field_o   <= field_q[1] ^ fieldi_i;
    end
  end
endmodule

`default_nettype wire
