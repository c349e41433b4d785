// Luma or chroma through the flicker filter: gamma out, filter, gamma back, coring and attenuation
// (datasheet, registers C8 to CC). Model: chips/bt868/vertical.rs.
// Latency: one clock to `linear_o`, and five to `result_o`.
`default_nettype none

module bt868_vertical_channel #(
    parameter int WIDTH = 11  // 11 for luma, 10 for chroma
) (
    input  wire logic                      clk_i,
    // Register fields
    input  wire bt868_pkg::flicker_t       filter_i,
    input  wire logic                      dis_ffilt_i,
    input  wire logic                      whole_i,   // V_SCALE is 0 or 4096
    input  wire logic                      same_i,    // V_SCALE is 0
    input  wire logic signed [  WIDTH-1:0] x_i,
    // A clock later: the pixel for the line stores, and those above it from them, newest lowest
    output      logic signed [  WIDTH-1:0] linear_o,
    input  wire logic        [4*WIDTH-1:0] lines_i,
    input  wire logic                      kept_i,
    input  wire logic        [        3:0] phase_i,
    output      logic signed [  WIDTH-1:0] result_o
);
  localparam logic LUMA = WIDTH == 11;
  localparam int TOP = 1 << (WIDTH - 1);
  localparam int KNEE = 3 * TOP / 16;

  // Two curves of three straight pieces, each the inverse of the other.
  function automatic logic signed [WIDTH-1:0] remove(input logic signed [WIDTH-1:0] v);
    remove = WIDTH'(32'(v) < 2 * KNEE ? 32'(v) >> 1 : 32'(v) < TOP - KNEE ? 32'(v) - KNEE : 2 * 32'(v) - TOP);
  endfunction

  function automatic logic signed [WIDTH-1:0] restore(input logic signed [WIDTH-1:0] v);
    restore = WIDTH'(32'(v) < KNEE ? 2 * 32'(v) : 32'(v) < TOP - 2 * KNEE ? 32'(v) + KNEE : (32'(v) + TOP) >> 1);
  endfunction

  // The curves act on the magnitude of chroma, so this takes its sign off and puts it back.
  function automatic logic signed [WIDTH-1:0] mirror(input logic signed [WIDTH-1:0] v, input logic negative);
    mirror = LUMA ? v : (v ^ {WIDTH{negative}}) + WIDTH'(negative);
  endfunction

  logic signed [WIDTH-1:0] linear_q, mixed, restored_q, result_q;

  tv_vertical_filter #(.WIDTH(WIDTH), .LOW(LUMA ? -64 : -511), .HIGH(TOP - 1)) u_filter (
      .clk_i, .rst_ni(1'b1), .enable_i(kept_i), .lines_i({lines_i, linear_q}), .select_i(filter_i.select), .whole_i,
      .phase_i, .bypass_i(dis_ffilt_i), .newest_i(same_i), .mixed_o(mixed)
  );

  // The gain is 16, 15, 14, 12, 8, 4, 2 or 0 sixteenths.
  logic [2:0] attenuate;
  logic signed [WIDTH-1:0] core;
  logic signed [WIDTH+3:0] wide, product;

  assign attenuate = filter_i.attenuate;
  assign core = WIDTH'(LUMA ? 4 : 1) << filter_i.coring;
  assign wide = (WIDTH + 4)'(restored_q);
  assign product = attenuate[2] ? wide << ~attenuate[1:0]
      : (wide << 4) - (wide << (attenuate[1:0] - 2'd1));

  assign linear_o = linear_q;
  assign result_o = result_q;

  always_ff @(posedge clk_i) begin
    if (filter_i.dis_gmsh) linear_q <= x_i;
    else linear_q <= mirror(remove(mirror(x_i, x_i[WIDTH-1])), x_i[WIDTH-1]);
    if (filter_i.dis_gmush) restored_q <= mixed;
    else restored_q <= mirror(restore(mirror(mixed, mixed[WIDTH-1])), mixed[WIDTH-1]);

    if (attenuate == 3'd0) result_q <= restored_q;
    else result_q <= attenuate == 3'd7 ? '0 : WIDTH'((product + (WIDTH + 4)'(8)) >> 4);
    if (filter_i.coring != 3'd0 && filter_i.coring != 3'd7) begin
      if (restored_q < core && restored_q > -core) result_q <= '0;
    end
  end
endmodule

`default_nettype wire
