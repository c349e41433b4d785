// HSYNC*, VSYNC*, BLANK* and FIELD as outputs (datasheet 1.3.14 to 1.3.16). Model: chips/bt868/input.rs.
// Latency: one clock from the input counters, and three to FIELD.
`default_nettype none

module bt868_timing_pins (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    // Register fields
    input  wire bt868_pkg::line_t   line_i,
    input  wire bt868_pkg::pulses_t pulses_i,
    input  wire logic        slave_i,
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
  logic hs, vs, hsync_n_d, vsync_n_d, blank_n_d, field_d;

  assign since_h = 14'(x_i) - (14'($signed(pulses_i.hsynoffset)) << line_i.div2);
  assign h_width = 14'(pulses_i.hsynwidth) << line_i.div2;
  assign hs = since_h < h_width || since_h - 14'(length_i) < h_width || since_h + 14'(length_i) < h_width;

  assign since_v = 14'(x_i) - (14'($signed(pulses_i.vsynoffset)) << line_i.div2);
  assign v_line = 12'(y_i) + (since_v[13] ? 12'hfff : 12'(since_v[12:0] >= length_i));
  assign vs = v_line < 12'(pulses_i.vsynwidth) || v_line - 12'(line_i.v_linesi) < 12'(pulses_i.vsynwidth);

  // A slave's counter is three clocks behind the pins.
  assign since_blank = 13'(x_i) + (slave_i ? 13'd3 : 13'd0) - (13'(line_i.h_blanki) << line_i.div2);

  assign hsync_n_d = hs == line_i.hsynci;
  assign vsync_n_d = vs == line_i.vsynci;
  assign blank_n_d = lit_line_i && since_blank < 13'(line_i.h_active) << line_i.div2;
  assign field_d = field_q[1] ^ pulses_i.fieldi;

  always_ff @(posedge clk_i) field_q <= {field_q[0], even_field_i};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      hsync_n_o <= 1'b1;
      vsync_n_o <= 1'b1;
      blank_n_o <= 1'b0;
      field_o   <= 1'b0;
    end else begin
      hsync_n_o <= hsync_n_d;
      vsync_n_o <= vsync_n_d;
      blank_n_o <= blank_n_d;
      field_o   <= field_d;
    end
  end
endmodule

`default_nettype wire
