// Coring, blur, aperture correction, text enhancement and the underflow check (docs/arithmetic/vt162x.md, "Storing a
// line"). A line keeps the settings that its tick found, and a tick abandons what is left of the line before.
// Latency: two clocks. It has no reset, as the slot that it fills before the first tick has no length.
`default_nettype none

module vt162x_enhance #(
    parameter logic TEXT = 1'b1  // it has text enhancement
) (
    input  wire logic                 clk_i,
    input  wire logic                 tick_i,
    input  wire vt162x_pkg::enhance_t settings_i,
    // A pixel, with the luma of its neighbours
    input  wire logic                 valid_i,
    input  wire logic [ 7:0]          left_i,
    input  wire logic [ 7:0]          right_i,
    input  wire logic [ 7:0]          y_i,
    input  wire logic [ 7:0]          c_i,
    // To the ring
    output      logic                 write_o,
    output      logic [ 9:0]          column_o,
    output      logic [15:0]          word_o      // luma, then chroma
);
  vt162x_pkg::enhance_t line_q;
  logic valid_q, bright, dark;

  assign bright = y_i > line_q.apr_hi && (y_i > left_i || y_i > right_i);
  assign dark = y_i < line_q.apr_lo && (y_i < left_i || y_i < right_i);

  // The first clock makes every comparison, and the second the sum. `d` is twice the pixel less its neighbours, and
  // has 512 added so that it is never negative.
  logic cored_q;
  logic [7:0] c_q;
  logic signed [9:1] d_q;  // without the 512
  logic [10:0] sharp_q, text_q;  // two's complement

  always_ff @(posedge clk_i) begin : stages
    logic [9:0] d;
    logic [11:0] softened;  // a quarter of d or an eighth, in halves
    logic [10:0] luma, text;
    softened = cored_q ? 12'(d_q) : line_q.blur ? 12'(d_q) >>> 1 : 12'sd0;
    luma = text_q - softened[11:1] - 11'(softened[0]) + sharp_q;
    word_o[15:8] <= luma[10] || line_q.uf_chk && luma[9:4] == '0 ? {3'd0, line_q.uf_chk, 4'd0}
        : luma[7:0] | {8{luma[9:8] != '0}};
    word_o[7:0] <= line_q.uf_chk && c_q[7:4] == '0 ? 8'd16 : c_q;

    if (valid_i) begin
      d = {1'b1, y_i, 1'b0} - 10'(left_i) - 10'(right_i);
      d_q     <= {!d[9], d[8:1]};
      cored_q <= d < {1'b1, line_q.coring, 2'b00} && d > 10'd512 - 10'({line_q.coring, 2'b00});
      sharp_q <= d > {2'b10, line_q.in_apr_th} ? 11'(line_q.aperture)
          : d < 10'd512 - 10'(line_q.in_apr_th) ? -(11'(line_q.aperture)) : '0;
      text = !bright && !dark ? 11'(y_i)
          : bright != line_q.apr_inv ? 11'(y_i) + 11'(line_q.apr_dlt) : 11'(y_i) - 11'(line_q.apr_dlt);
      text_q  <= TEXT ? text : 11'(y_i);
      c_q     <= c_i;
    end

    column_o <= tick_i ? '0 : column_o + 10'(write_o);
    write_o  <= valid_q && !tick_i;
    valid_q  <= valid_i && !tick_i;
    if (tick_i) line_q <= settings_i;
  end
endmodule

`default_nettype wire
