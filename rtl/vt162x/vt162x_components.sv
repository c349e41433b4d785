// R, G and B, or Pr, Y and Pb (docs/arithmetic/vt162x.md, "Encoder").
// Latency: four clocks from chroma. A name's number is the clocks by which its t is behind h. It rests unless enabled.
`default_nettype none

module vt162x_components #(
    parameter int   BITS     = 10,
    parameter logic RGB_ONLY = 1'b0  // and `match` is 128
) (
    input  wire logic                    clk_i,
    input  wire vt162x_pkg::components_t settings_i,
    input  wire logic        [ 9:0]      blank_i,    // DAC codes
    // From the encoder
    input  wire logic signed [13:0]      gb16_i,
    input  wire logic signed [13:0]      gr16_i,
    input  wire logic signed [13:0]      gy18_i,
    input  wire logic        [13:0]      dip19_i,
    input  wire logic        [12:0]      setup19_i,
    output      logic        [59:0]      levels20_o  // each s20, in sixteenths of a DAC code; the first is highest
);
  localparam logic [19:0] MID = 20'd1 << (BITS + 3);

  logic rgb;
  logic [2:0] syncs;
  logic [29:0] gains;
  logic signed [13:0] mb17_q, mr17_q;
  logic [47:0] colours18_q;  // what each component has besides luma
  logic [59:0] scaled19_q;

  assign rgb = RGB_ONLY || settings_i.rgb;
  assign syncs = settings_i.syncs;
  assign gains = settings_i.gains;

  always_ff @(posedge clk_i) begin : stages
    logic signed [15:0] mixed;
    if (settings_i.enable) begin
      for (int k = 0; k < 3; k++) begin
        levels20_o[20*k+:20] <= scaled19_q[20*k+:20] + (rgb || k == 1 ? 20'({blank_i, 4'd0}) : MID)
            + (!rgb && k == 1 ? 20'(setup19_i) : '0) - (syncs[k] ? 20'(dip19_i) : '0);

        mixed = $signed(colours18_q[16*k+:16]) + (rgb || k == 1 ? 16'(gy18_i) : 16'sd0);
        mixed = rgb && mixed[15] ? 16'sd0 : mixed;
        scaled19_q[20*k+:20] <= 20'((32'(mixed) * $signed(32'(gains[10*k+:10]))) >> 6);
      end

      // BT.601's matrix, in 256ths. Green's part is rounded down before it is subtracted, so here it is rounded up.
      colours18_q <= !rgb ? {16'(mr17_q), 16'd0, 16'(mb17_q)}
          : {16'((351 * 32'(mr17_q)) >> 8), 16'((255 - 86 * 32'(mb17_q) - 179 * 32'(mr17_q)) >> 8),
             16'((444 * 32'(mb17_q)) >> 8)};

      mb17_q <= RGB_ONLY ? gb16_i : 14'((32'(gb16_i) * $signed(32'(settings_i.match))) >> 7);
      mr17_q <= RGB_ONLY ? gr16_i : 14'((32'(gr16_i) * $signed(32'(settings_i.match))) >> 7);
    end
  end
endmodule

`default_nettype wire
