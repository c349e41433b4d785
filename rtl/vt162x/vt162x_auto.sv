// FSCI auto adjust: FSCI times a ratio, a bit at a time (docs/arithmetic/vt162x.md, "Subcarrier").
// Latency: it works through the first 128 clocks of each line, and has the result after clock 255.
`default_nettype none

module vt162x_auto (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [11:0] h_i,
    input  wire logic        valid_i,
    input  wire logic        enable_i,
    input  wire logic [31:0] fsci_i,
    input  wire logic        by_line_i,   // take the TV clock from the line's length, not from the PLL's dividers
    input  wire logic        line_sel_i,
    input  wire logic [11:0] half_i,
    input  wire logic [ 5:0] d_i,
    input  wire logic [ 4:0] p2_i,
    input  wire logic [ 9:0] n_i,
    output      logic [31:0] auto_o       // turns per clock, U0.32
);
  logic [12:0] above_q;
  logic [14:0] below_q, remainder_q;
  logic [44:0] number_q;  // the product, which the quotient then pushes out
  logic [15:0] partial;
  logic fits;

  assign partial = {remainder_q, number_q[44]};
  assign fits = partial >= 16'(below_q);

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      if (h_i == '0) begin
        above_q     <= !by_line_i ? 13'(d_i) * 13'(p2_i) : line_sel_i ? 13'd455 : 13'd5040;
        below_q     <= !by_line_i ? 15'({n_i, 1'b0}) : line_sel_i ? 15'(half_i) : 15'd11 * 15'(half_i);
        number_q    <= '0;
        remainder_q <= '0;
      end else if (h_i <= 12'd13) begin
        number_q <= (number_q << 1) + (above_q[12] ? 45'(fsci_i) : '0);
        above_q  <= above_q << 1;
      end else if (h_i >= 12'd64 && h_i < 12'd64 + 12'd45) begin
        remainder_q <= 15'(fits ? partial - 16'(below_q) : partial);
        number_q    <= {number_q[43:0], fits};
      end
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) auto_o <= '0;
    else if (valid_i && h_i == 12'd255) auto_o <= enable_i && below_q != '0 ? number_q[31:0] : '0;
  end
endmodule

`default_nettype wire
