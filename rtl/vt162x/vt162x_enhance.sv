// Coring, blur, aperture correction, text enhancement and the underflow check (docs/arithmetic/vt162x.md, "Storing a
// line"). A line keeps the settings that its tick found, and a tick abandons what is left of the line before.
// Latency: two clocks.
`default_nettype none

module vt162x_enhance (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        tick_i,
    // A pixel, with the luma of its neighbours
    input  wire logic        valid_i,
    input  wire logic [ 7:0] left_i,
    input  wire logic [ 7:0] right_i,
    input  wire logic [ 7:0] y_i,
    input  wire logic [ 7:0] c_i,
    // Settings
    input  wire logic        cor_en_i,
    input  wire logic [ 6:0] cor_th_i,
    input  wire logic        blur_i,
    input  wire logic [ 7:0] in_apr_th_i,
    input  wire logic [ 4:0] aperture_i,   // IN_APR_DLT >> 3
    input  wire logic [ 7:0] apr_hi_i,
    input  wire logic [ 7:0] apr_lo_i,
    input  wire logic        apr_inv_i,
    input  wire logic [ 6:0] apr_dlt_i,
    input  wire logic        uf_chk_i,
    // To the ring
    output      logic        write_o,
    output      logic [ 9:0] column_o,
    output      logic [15:0] word_o        // luma, then chroma
);
  logic blur_q, apr_inv_q, uf_chk_q, valid_q;
  logic [4:0] aperture_q;
  logic [6:0] core_q, apr_dlt_q;
  logic [7:0] in_apr_th_q, apr_hi_q, apr_lo_q;

  // The first clock makes every comparison, and the second the sum.
  logic bright, dark, cored_q, rounding;
  logic [7:0] c_q;
  logic signed [5:0] sharp_q;
  logic signed [9:0] d;  // twice the pixel, less its neighbours
  logic signed [9:1] d_q;
  logic signed [10:0] text_q, softened, luma;

  assign bright = y_i > apr_hi_q && (y_i > left_i || y_i > right_i);
  assign dark = y_i < apr_lo_q && (y_i < left_i || y_i < right_i);
  assign d = 10'({y_i, 1'b0}) - 10'(left_i) - 10'(right_i);

  // A quarter of d, or an eighth, and the bit below it.
  assign {softened, rounding} = cored_q ? 12'(d_q) : blur_q ? 12'(d_q) >>> 1 : 12'sd0;
  assign luma = text_q - softened - 11'(rounding) + 11'(sharp_q);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      valid_q  <= 1'b0;
      write_o  <= 1'b0;
      column_o <= '0;
    end else begin
      column_o <= tick_i ? '0 : column_o + 10'(write_o);
      write_o  <= valid_q && !tick_i;
      valid_q  <= valid_i && !tick_i;
    end
  end

  always_ff @(posedge clk_i) begin
    if (valid_q) begin
      word_o[15:8] <= luma[10] || uf_chk_q && luma[9:4] == '0 ? {3'd0, uf_chk_q, 4'd0} : luma[7:0] | {8{luma[9:8] != '0}};
      word_o[7:0]  <= uf_chk_q && c_q[7:4] == '0 ? 8'd16 : c_q;
    end
    if (valid_i) begin
      d_q     <= d[9:1];
      cored_q <= d < $signed(10'({core_q, 2'b00})) && -$signed(10'({core_q, 2'b00})) < d;
      sharp_q <= $signed(10'(in_apr_th_q)) < d ? 6'(aperture_q) : d < -$signed(10'(in_apr_th_q)) ? -(6'(aperture_q)) : '0;
      text_q  <= !bright && !dark ? 11'(y_i)
          : bright != apr_inv_q ? 11'(y_i) + 11'(apr_dlt_q) : 11'(y_i) - 11'(apr_dlt_q);
      c_q     <= c_i;
    end
    if (tick_i) begin
      core_q      <= cor_en_i ? cor_th_i : '0;
      blur_q      <= blur_i;
      in_apr_th_q <= in_apr_th_i;
      aperture_q  <= aperture_i;
      apr_hi_q    <= apr_hi_i;
      apr_lo_q    <= apr_lo_i;
      apr_inv_q   <= apr_inv_i;
      apr_dlt_q   <= apr_dlt_i;
      uf_chk_q    <= uf_chk_i;
    end
  end
endmodule

`default_nettype wire
