// Blanking, gains, levels, burst and modulation (docs/arithmetic/vt162x.md, "Encoder").
// Latency: five clocks from chroma. A name's number is the clocks by which its t is behind h.
`default_nettype none

module vt162x_encoder (
    input  wire logic                clk_i,
    // Settings
    input  wire logic                ntsc_i,
    input  wire logic                invert_i,
    input  wire vt162x_pkg::levels_t levels_i,
    input  wire vt162x_pkg::gains_t  gains_i,
    // Samples, in eighths of an input step, and envelopes, U1.7
    input  wire logic signed [13:0]  y16_i,
    input  wire logic signed [13:0]  cb15_i,
    input  wire logic signed [13:0]  cr15_i,
    input  wire logic        [ 7:0]  picture15_i,
    input  wire logic        [ 7:0]  flag16_i,
    input  wire logic        [10:0]  angle16_i,
    input  wire logic        [ 7:0]  sync18_i,
    // The blanked samples
    output      logic signed [13:0]  gb16_o,
    output      logic signed [13:0]  gr16_o,
    output      logic signed [13:0]  gy18_o,
    output      logic signed [13:0]  gy20_o,
    // Levels, in sixteenths of a DAC code
    output      logic        [13:0]  dip19_o,
    output      logic        [12:0]  setup19_o,
    output      logic signed [14:0]  luma20_o,
    output      logic signed [15:0]  chroma20_o
);
  // x times an envelope, which is 0 or 128 except on an edge
  function automatic logic [21:0] shaped(input logic [21:0] x, input logic [7:0] envelope);
    if (envelope[7]) shaped = x << 7;
    else if (envelope == '0) shaped = '0;
    else shaped = vt162x_pkg::by_adders(x, 8'(envelope[6:0]));
  endfunction

  // A signed sum, kept from `low` to 16383. `low` is -16384 or -16383.
  function automatic logic [14:0] clamp(input logic [18:0] x, input logic [14:0] low);
    clamp = !x[18] ? (x[17:14] == '0 ? x[14:0] : 15'd16383) : x[17:14] == '1 && x[13:0] != '0 ? x[14:0] : low;
  endfunction

  logic [23:0] pictures_q;  // the envelope for 18, 17 and 16
  logic [13:0] b17_q;
  logic signed [9:0] unused_sine;
  logic signed [13:0] gy17_q, gy19_q;
  logic signed [14:0] u18_q, v18_q;
  logic [18:0] u17_q, v17_q, y19_q;  // two's complement

  always_ff @(posedge clk_i) begin : stages
    logic [14:0] v;
    luma20_o <= clamp(19'({levels_i.blank, 4'd0}) - 19'(dip19_o) + 19'(setup19_o) + y19_q, -15'd16384);
    gy20_o   <= gy19_q;

    y19_q     <= 19'((32'(gy18_o) * $signed(32'(gains_i.ky))) >> 6);
    dip19_o   <= 14'(shaped(22'(levels_i.blank), sync18_i) >> 3);
    setup19_o <= 13'(shaped(22'(levels_i.black), pictures_q[23:16]) >> 3);
    gy19_q    <= gy18_o;

    v = clamp(v17_q + (ntsc_i ? '0 : 19'(b17_q)), -15'd16383);
    u18_q  <= clamp(u17_q - 19'(b17_q), -15'd16383);
    v18_q  <= invert_i ? -v : v;
    gy18_o <= gy17_q;

    u17_q  <= 19'((32'(gb16_o) * $signed(32'(gains_i.ku))) >> 6);
    v17_q  <= 19'((32'(gr16_o) * $signed(32'(gains_i.kv))) >> 6);
    b17_q  <= 14'(shaped(22'(levels_i.burst), flag16_i) >> 8);
    gy17_q <= 14'(shaped(22'(y16_i), pictures_q[7:0]) >> 7);

    gb16_o     <= 14'(shaped(22'(cb15_i), picture15_i) >> 7);
    gr16_o     <= 14'(shaped(22'(cr15_i), picture15_i) >> 7);
    pictures_q <= {pictures_q[15:0], picture15_i};
  end

  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i, .rst_ni(1'b1), .angle_i(angle16_i), .u_i(u18_q), .v_i(v18_q), .chroma_o(chroma20_o), .sin_o(unused_sine)
  );
endmodule

`default_nettype wire
