// The registers of the DACs and of the TV's sync pins (docs/arithmetic/vt162x.md, "Output").
// Latency: one clock. They take the values of t = h - 20, and hold while the pipeline fills and after a jump.
`default_nettype none

module vt162x_output #(
    parameter int BITS = 10,
    parameter int DACS = 4
) (
    input  wire logic                        clk_i,
    input  wire logic                        rst_ni,
    input  wire logic        [         11:0] h_i,
    input  wire logic                        valid_i,
    // Settings. The first DAC is highest, and the components are those of the last three.
    input  wire logic        [   2*DACS-1:0] shows_i,        // vt162x_pkg::SHOW_*
    input  wire logic        [   2*DACS-1:0] forces_i,       // vt162x_pkg::FORCE_*
    input  wire logic        [          1:0] enc_test_i,
    input  wire logic                        progressive_i,
    input  wire logic        [          7:0] sync_width_i,
    input  wire logic                        cso_hso_i,      // composite sync, not horizontal
    input  wire logic                        cso_hsop_i,     // the pins' active levels
    input  wire logic                        vsop_i,
    // From the encoder
    input  wire logic signed [         14:0] luma_i,
    input  wire logic signed [         15:0] chroma_i,
    input  wire logic        [         59:0] components_i,
    input  wire logic                        composite_i,
    input  wire logic                        broad_i,
    // For other pins that move with these
    output      logic                        show_o,         // the registers move on this edge
    output      logic        [     BITS-1:0] tested_o,
    // Pins
    output      logic        [BITS*DACS-1:0] dacs_o,
    output      logic                        cso_o,
    output      logic                        vso_o
);
  localparam logic signed [19:0] MID = 20'sd1 <<< (BITS + 3);

  logic [11:0] t;
  logic [BITS*DACS-1:0] dacs_d;
  logic [BITS-1:0] y, c, cvbs;

  assign t = h_i - 12'd20;
  assign show_o = valid_i && h_i >= 12'd12;

  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_y (.x_i(16'((20'(luma_i) + 20'sd8) >> 4)), .code_o(y));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_c (.x_i(16'((20'(chroma_i) + MID + 20'sd8) >> 4)), .code_o(c));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_cvbs (.x_i(16'((20'(luma_i) + 20'(chroma_i) + 20'sd8) >> 4)), .code_o(cvbs));

  assign tested_o = progressive_i ? '0
      : enc_test_i == vt162x_pkg::SHOW_C ? c : enc_test_i == vt162x_pkg::SHOW_Y ? y : cvbs;

  for (genvar k = 0; k < DACS; k++) begin : g_dac
    logic [1:0] show, forced;
    logic [BITS-1:0] component;

    tv_saturate #(.WIDTH(16), .BITS(BITS)) u_component (
        .x_i(16'((components_i[20*(k%3)+:20] + 20'd8) >> 4)), .code_o(component)
    );

    assign show = enc_test_i != '0 ? enc_test_i : shows_i[2*k+:2];
    assign forced = forces_i[2*k+:2];
    assign dacs_d[BITS*k+:BITS] = forced == vt162x_pkg::FORCE_ZERO ? '0
        : forced != vt162x_pkg::FORCE_NONE ? BITS'(9'(t[8:0] ^ {9{forced != vt162x_pkg::FORCE_RISING}}))
        : show == vt162x_pkg::SHOW_COMPONENT ? (k < 3 ? component : '0)
        : progressive_i ? '0 : show == vt162x_pkg::SHOW_C ? c : show == vt162x_pkg::SHOW_Y ? y : cvbs;
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      dacs_o <= '0;
      cso_o  <= 1'b1;
      vso_o  <= 1'b1;
    end else if (show_o) begin
      dacs_o <= dacs_d;
      cso_o  <= (cso_hso_i ? composite_i : t < 12'(sync_width_i)) == cso_hsop_i;
      if (h_i >= 12'd20) vso_o <= broad_i == vsop_i;
    end
  end
endmodule

`default_nettype wire
