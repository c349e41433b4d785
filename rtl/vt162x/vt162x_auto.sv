// FSCI auto adjust: FSCI times a ratio, a bit at a time (docs/arithmetic/vt162x.md, "Subcarrier").
// Latency: it works through the first 59 clocks of each line, and has the result after clock 255.
`default_nettype none

module vt162x_auto (
    input  wire logic              clk_i,
    input  wire logic              rst_ni,
    input  wire logic [11:0]       h_i,
    input  wire logic              valid_i,
    // Settings
    input  wire vt162x_pkg::auto_t settings_i,
    input  wire logic              line_sel_i,
    input  wire logic [11:0]       half_i,
    output      logic [31:0]       auto_o       // turns per clock, U0.32
);
  typedef enum logic [1:0] {
    REST,
    MULTIPLY,  // for the 13 bits of `above`
    DIVIDE     // for the 45 bits of the product
  } state_e;

  state_e state_q;
  logic [12:0] above_q;
  logic [14:0] below_q, remainder_q;
  logic [44:0] number_q;  // the product, which the quotient then pushes out

  always_ff @(posedge clk_i) begin : work
    logic [15:0] less;
    if (h_i == '0) begin
      state_q <= MULTIPLY;
      if (!settings_i.by_line) begin
        above_q <= 13'({vt162x_pkg::by_adders(22'(settings_i.d), 8'(settings_i.p2))});
        below_q <= 15'({settings_i.n, 1'b0});
      end else begin
        above_q <= line_sel_i ? 13'd455 : 13'd5040;
        below_q <= line_sel_i ? 15'(half_i) : 15'd11 * 15'(half_i);
      end
      number_q    <= '0;
      remainder_q <= '0;
    end else if (state_q == MULTIPLY) begin
      if (h_i == 12'd13) state_q <= DIVIDE;
      number_q <= (number_q << 1) + (above_q[12] ? 45'(settings_i.fsci) : '0);
      above_q  <= above_q << 1;
    end else if (state_q == DIVIDE) begin
      if (h_i == 12'd58) state_q <= REST;
      less = {remainder_q, number_q[44]} - 16'(below_q);
      remainder_q <= less[15] ? {remainder_q[13:0], number_q[44]} : less[14:0];
      number_q    <= {number_q[43:0], !less[15]};
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      auto_o <= '0;
    end else if (h_i == 12'd255 && valid_i) begin
      auto_o <= settings_i.enable && below_q != '0 ? number_q[31:0] : '0;
`ifdef TV_ASSERTIONS
      the_division_is_complete : assert (state_q == REST && (below_q == '0 || remainder_q < below_q));
`endif
    end
  end
endmodule

`default_nettype wire
