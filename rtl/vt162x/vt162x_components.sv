// R, G and B, or Pr, Y and Pb (docs/arithmetic/vt162x.md, "Encoder").
// Latency: four clocks from chroma. A name's number is the clocks by which its t is behind h. It rests unless enabled.
`default_nettype none

module vt162x_components #(
    parameter int BITS = 10
) (
    input  wire logic               clk_i,
    // Settings
    input  wire logic               enable_i,
    input  wire logic               rgb_i,
    input  wire logic        [ 7:0] match_i,    // chroma's gain, in 128ths
    input  wire logic        [ 9:0] blank_i,    // DAC codes
    input  wire logic        [29:0] gains_i,    // as the encoder's; the first component is highest, here and below
    input  wire logic        [ 2:0] syncs_i,
    // From the encoder
    input  wire logic signed [13:0] gb16_i,
    input  wire logic signed [13:0] gr16_i,
    input  wire logic signed [13:0] gy17_i,
    input  wire logic        [13:0] dip19_i,
    input  wire logic        [12:0] setup19_i,
    output      logic        [59:0] levels20_o  // each s20, in sixteenths of a DAC code
);
  localparam logic [19:0] MID = 20'd1 << (BITS + 3);

  function automatic logic [15:0] positive(input int x);
    positive = x < 0 ? '0 : 16'(x);
  endfunction

  logic signed [13:0] mb17_q, mr17_q;
  logic [47:0] mixed18_q;
  logic [59:0] scaled19_q;

  always_ff @(posedge clk_i) begin
    if (enable_i) begin
      for (int k = 0; k < 3; k++) begin
        levels20_o[20*k+:20] <= scaled19_q[20*k+:20] + (rgb_i || k == 1 ? 20'({blank_i, 4'd0}) : MID)
            + (!rgb_i && k == 1 ? 20'(setup19_i) : '0) - (syncs_i[k] ? 20'(dip19_i) : '0);
        scaled19_q[20*k+:20] <= 20'((32'($signed(mixed18_q[16*k+:16])) * $signed(32'(gains_i[10*k+:10]))) >>> 6);
      end

      if (rgb_i) begin  // BT.601's matrix, in 256ths
        mixed18_q <= {positive(32'(gy17_i) + ((351 * 32'(mr17_q)) >>> 8)),
                      positive(32'(gy17_i) - ((86 * 32'(mb17_q) + 179 * 32'(mr17_q)) >>> 8)),
                      positive(32'(gy17_i) + ((444 * 32'(mb17_q)) >>> 8))};
      end else begin
        mixed18_q <= {16'(mr17_q), 16'(gy17_i), 16'(mb17_q)};
      end

      mb17_q <= 14'((32'(gb16_i) * $signed(32'(match_i))) >>> 7);
      mr17_q <= 14'((32'(gr16_i) * $signed(32'(match_i))) >>> 7);
    end
  end
endmodule

`default_nettype wire
