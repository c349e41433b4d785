// The chroma filter: symmetric taps in transposed form, in which Cb and Cr take turns (docs/arithmetic/vt162x.md,
// "Filters"). The VT1622's 17 taps are constants, so its products are adders. The VT1621's 11 take six multipliers.
// Latency: 19 clocks with 17 taps, and 13 with 11. It has no reset: twice that time empties it.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_chroma_filter.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_chroma_filter #(
    parameter [0:0] FIXED = 1'b1
) (
    input  wire                        clk_i,
    // If FIXED, a vt162x_pkg::chroma_e. Otherwise six taps of s8, in 128ths; the centre's is highest.
    input  wire [(FIXED ? 3 : 48)-1:0] filter_i,
    input  wire signed [10:0]          x_i,
    output reg  signed [12:0]          y_o       // halves of an input step
);
  // ---- From vt162x/vt162x_pkg.sv

  // The VT1622's chroma filters: 0.6 MHz at three pixel rates, the whole band, and none.
  // chroma_e: its values
  localparam [2:0] CHROMA_10M5 = 3'd0;
  localparam [2:0] CHROMA_13M = 3'd1;
  localparam [2:0] CHROMA_16M5 = 3'd2;
  localparam [2:0] CHROMA_WIDE = 3'd3;
  localparam [2:0] CHROMA_PASS = 3'd4;

  // A filter's sum starts from this: the rounding, and half its range, so that it is never negative.
  localparam [22:0] FILTER_START = 23'h400020;

  // The filter's result from that sum's top bits. It keeps within 3968 of 0, so that an interpolator may overshoot.
  function automatic [12:0] filtered(input [16:0] sum);
    filtered = sum < 17'h10000 - 17'd3968 ? -13'd3968 : sum < 17'h10000 + 17'd3968 ? sum[12:0] : 13'd3968;
  endfunction

  // ---- This module's own

  genvar k;
  localparam integer REACH = FIXED ? 8 : 5;  // taps on each side of the centre

  // The bandwidths of VT1622 datasheet table 6, by the recipe in the arithmetic. The centre's tap is last.
  localparam [71:0] TAPS_10M5 = {8'd0, 8'd0, 8'd1, 8'd2, 8'd5, 8'd10, 8'd15, 8'd20, 8'd22};
  localparam [71:0] TAPS_13M = {8'd0, 8'd1, 8'd2, 8'd4, 8'd7, 8'd10, 8'd14, 8'd17, 8'd18};
  localparam [71:0] TAPS_16M5 = {8'd2, 8'd3, 8'd4, 8'd6, 8'd8, 8'd10, 8'd12, 8'd13, 8'd12};
  localparam [71:0] TAPS_WIDE = {8'd0, 8'd0, 8'd2, -8'd3, 8'd2, 8'd6, -8'd18, 8'd30, 8'd90};

  // Product k is that of the taps k from the centre.
  generate for (k = 0; k <= REACH; k = k + 1) begin : g_tap
    reg [22:0] product_q;

    if (FIXED) begin : g_fixed
      always @(posedge clk_i) begin
        case (filter_i)
          CHROMA_10M5: product_q <= int23(int32($signed(TAPS_10M5[8*k+:8])) * int32(x_i));
          CHROMA_13M:  product_q <= int23(int32($signed(TAPS_13M[8*k+:8])) * int32(x_i));
          CHROMA_16M5: product_q <= int23(int32($signed(TAPS_16M5[8*k+:8])) * int32(x_i));
          CHROMA_WIDE: product_q <= int23(int32($signed(TAPS_WIDE[8*k+:8])) * int32(x_i));
          default: product_q <= k == 0 ? int23(x_i) << 7 : 1'b0;
        endcase
      end
    end else begin : g_multiplier
      always @(posedge clk_i) product_q <= int23(int32($signed(filter_i[8*(REACH-k)+:8])) * int32(x_i));
    end
  end endgenerate

  // Each stage adds a product to what the stage before it made of the same channel's last pixel, two clocks ago.
  generate for (k = 0; k <= 2 * REACH; k = k + 1) begin : g_stage
    localparam integer TAP = k < REACH ? REACH - k : k - REACH;

    wire [22:0] earlier;
    reg [22:0] sum_q;

    if (k == 0) begin : g_first
      assign earlier = FILTER_START;
    end else begin : g_other
      reg [22:0] waiting_q;

      always @(posedge clk_i) waiting_q <= g_stage[k-1].sum_q;

      assign earlier = waiting_q;
    end

    always @(posedge clk_i) sum_q <= earlier + g_tap[TAP].product_q;
  end endgenerate

  wire [16:0] total;
  wire [5:0] unused_fraction;

  assign {total, unused_fraction} = g_stage[2*REACH].sum_q;

  always @(posedge clk_i) y_o <= filtered(total);

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [22:0] int23(input signed [22:0] operand); int23 = operand; endfunction
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
endmodule

`default_nettype wire
