// Blanking, gains, levels, burst and modulation (docs/arithmetic/vt162x.md, "Encoder").
// Latency: five clocks from the samples. A name's number is the clocks by which its t is behind h.
`default_nettype none

module vt162x_encoder (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    // Settings
    input  wire logic               ntsc_i,
    input  wire logic               invert_i,
    input  wire logic        [ 9:0] blank_i,     // DAC codes
    input  wire logic        [ 8:0] black_i,
    input  wire logic        [14:0] burst_i,     // 32nds of a DAC code
    input  wire logic        [ 9:0] ky_i,        // 128ths of a DAC code for each input step
    input  wire logic        [ 9:0] ku_i,
    input  wire logic        [ 9:0] kv_i,
    // Samples, in eighths of an input step, and envelopes, U1.7
    input  wire logic signed [13:0] y15_i,
    input  wire logic signed [13:0] cb15_i,
    input  wire logic signed [13:0] cr15_i,
    input  wire logic        [ 7:0] picture15_i,
    input  wire logic        [ 7:0] flag16_i,
    input  wire logic        [10:0] angle16_i,
    input  wire logic        [ 7:0] sync18_i,
    // The blanked samples
    output      logic signed [13:0] gb16_o,
    output      logic signed [13:0] gr16_o,
    output      logic signed [13:0] gy17_o,
    // Levels, in sixteenths of a DAC code
    output      logic        [13:0] dip19_o,
    output      logic        [12:0] setup19_o,
    output      logic signed [14:0] luma20_o,
    output      logic signed [15:0] chroma20_o
);
  function automatic logic signed [14:0] clamp(input int x, input int low);
    clamp = x < low ? 15'(low) : x > 16383 ? 15'sd16383 : 15'(x);
  endfunction

  logic [7:0] picture18;
  logic [13:0] b17_q;
  logic signed [9:0] unused_sine;
  logic signed [13:0] gy16_q, gy18_q;
  logic signed [14:0] u18_q, v18_q;
  logic signed [17:0] u17_q, v17_q;
  logic signed [17:0] y19_q;

  tv_delay #(.WIDTH(8), .CLOCKS(3)) u_picture (.clk_i, .rst_ni, .x_i(picture15_i), .x_o(picture18));

  always_ff @(posedge clk_i) begin : stages
    logic signed [14:0] v;
    luma20_o <= clamp($signed(32'({blank_i, 4'd0}) - 32'(dip19_o) + 32'(setup19_o)) + 32'(y19_q), -16384);

    y19_q     <= 18'((32'(gy18_q) * $signed(32'(ky_i))) >>> 6);
    dip19_o   <= 14'((17'(blank_i) * 17'(sync18_i)) >> 3);
    setup19_o <= 13'((16'(black_i) * 16'(picture18)) >> 3);

    v = clamp(32'(v17_q) + $signed(ntsc_i ? 32'd0 : 32'(b17_q)), -16383);
    gy18_q <= gy17_o;
    u18_q  <= clamp(32'(u17_q) - $signed(32'(b17_q)), -16383);
    v18_q  <= invert_i ? -v : v;

    gy17_o <= gy16_q;
    u17_q  <= 18'((32'(gb16_o) * $signed(32'(ku_i))) >>> 6);
    v17_q  <= 18'((32'(gr16_o) * $signed(32'(kv_i))) >>> 6);
    b17_q  <= 14'((22'(burst_i) * 22'(flag16_i)) >> 8);

    gy16_q <= 14'((32'(y15_i) * $signed(32'(picture15_i))) >>> 7);
    gb16_o <= 14'((32'(cb15_i) * $signed(32'(picture15_i))) >>> 7);
    gr16_o <= 14'((32'(cr15_i) * $signed(32'(picture15_i))) >>> 7);
  end

  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i, .rst_ni, .angle_i(angle16_i), .u_i(u18_q), .v_i(v18_q), .chroma_o(chroma20_o), .sin_o(unused_sine)
  );
endmodule

`default_nettype wire
