// The chroma filter: symmetric taps in transposed form, in which Cb and Cr take turns (docs/arithmetic/vt162x.md,
// "Filters"). The VT1622's 17 taps are constants, so its products are adders. The VT1621's 11 take six multipliers.
// Latency: 19 clocks with 17 taps, and 13 with 11. It has no reset: twice that time empties it.
`default_nettype none

module vt162x_chroma_filter #(
    parameter logic FIXED = 1'b1
) (
    input  wire logic                        clk_i,
    // If FIXED, a vt162x_pkg::chroma_e. Otherwise six taps of s8, in 128ths; the centre's is highest.
    input  wire logic [(FIXED ? 3 : 48)-1:0] filter_i,
    input  wire logic signed [10:0]          x_i,
    output      logic signed [12:0]          y_o       // halves of an input step
);
  localparam int REACH = FIXED ? 8 : 5;  // taps on each side of the centre

  // The bandwidths of VT1622 datasheet table 6, by the recipe in the arithmetic. The centre's tap is last.
  localparam logic [71:0] TAPS_10M5 = {8'd0, 8'd0, 8'd1, 8'd2, 8'd5, 8'd10, 8'd15, 8'd20, 8'd22};
  localparam logic [71:0] TAPS_13M = {8'd0, 8'd1, 8'd2, 8'd4, 8'd7, 8'd10, 8'd14, 8'd17, 8'd18};
  localparam logic [71:0] TAPS_16M5 = {8'd2, 8'd3, 8'd4, 8'd6, 8'd8, 8'd10, 8'd12, 8'd13, 8'd12};
  localparam logic [71:0] TAPS_WIDE = {8'd0, 8'd0, 8'd2, -8'd3, 8'd2, 8'd6, -8'd18, 8'd30, 8'd90};

  // Product k is that of the taps k from the centre.
  for (genvar k = 0; k <= REACH; k++) begin : g_tap
    logic [22:0] product_q;

    if (FIXED) begin : g_fixed
      always_ff @(posedge clk_i) begin
        case (filter_i)
          vt162x_pkg::CHROMA_10M5: product_q <= 23'(32'($signed(TAPS_10M5[8*k+:8])) * 32'(x_i));
          vt162x_pkg::CHROMA_13M:  product_q <= 23'(32'($signed(TAPS_13M[8*k+:8])) * 32'(x_i));
          vt162x_pkg::CHROMA_16M5: product_q <= 23'(32'($signed(TAPS_16M5[8*k+:8])) * 32'(x_i));
          vt162x_pkg::CHROMA_WIDE: product_q <= 23'(32'($signed(TAPS_WIDE[8*k+:8])) * 32'(x_i));
          default: product_q <= k == 0 ? 23'(x_i) << 7 : '0;
        endcase
      end
    end else begin : g_multiplier
      always_ff @(posedge clk_i) product_q <= 23'(32'($signed(filter_i[8*(REACH-k)+:8])) * 32'(x_i));
    end
  end

  // Each stage adds a product to what the stage before it made of the same channel's last pixel, two clocks ago.
  for (genvar k = 0; k <= 2 * REACH; k++) begin : g_stage
    localparam int TAP = k < REACH ? REACH - k : k - REACH;

    logic [22:0] earlier, sum_q;

    if (k == 0) begin : g_first
      assign earlier = vt162x_pkg::FILTER_START;
    end else begin : g_other
      logic [22:0] waiting_q;

      always_ff @(posedge clk_i) waiting_q <= g_stage[k-1].sum_q;

      assign earlier = waiting_q;
    end

    always_ff @(posedge clk_i) sum_q <= earlier + g_tap[TAP].product_q;
  end

  logic [16:0] total;
  logic [5:0] unused_fraction;

  assign {total, unused_fraction} = g_stage[2*REACH].sum_q;

  always_ff @(posedge clk_i) y_o <= vt162x_pkg::filtered(total);
endmodule

`default_nettype wire
