// The registers of the DACs and of the TV's sync pins (docs/arithmetic/vt162x.md, "Output").
// Latency: one clock. They take the values of t = h - 20, and hold while the pipeline fills and after a jump.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_output.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_output #(
    parameter integer BITS = 10,
    parameter integer DACS = 4
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,
    input  wire        [         11:0] h_i,
    input  wire                        valid_i,
    // Settings. The first DAC is highest, and the components are those of the last three.
    input  wire        [   2*DACS-1:0] shows_i,        // vt162x_pkg::SHOW_*
    input  wire        [   2*DACS-1:0] forces_i,       // vt162x_pkg::FORCE_*
    input  wire        [          1:0] enc_test_i,
    input  wire                        progressive_i,
    input  wire        [          7:0] sync_width_i,
    input  wire                        cso_hso_i,      // composite sync, not horizontal
    input  wire                        cso_hsop_i,     // the pins' active levels
    input  wire                        vsop_i,
    // From the encoder
    input  wire signed [         14:0] luma_i,
    input  wire signed [         15:0] chroma_i,
    input  wire        [         59:0] components_i,
    input  wire                        composite_i,
    input  wire                        broad_i,
    // For other pins that move with these
    output wire                        show_o,         // the registers move on this edge
    output wire        [     BITS-1:0] tested_o,
    // Pins
    output reg         [BITS*DACS-1:0] dacs_o,
    output reg                         cso_o,
    output reg                         vso_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // What a DAC shows.
  localparam [1:0] SHOW_COMPONENT = 2'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam [1:0] SHOW_C = 2'd1;  // these three are numbered as ENC_TEST numbers them
  localparam [1:0] SHOW_Y = 2'd2;
  // What replaces that, numbered as the VT1621's register 1F does. The fourth is a falling ramp.
  localparam [1:0] FORCE_NONE = 2'd0;
  localparam [1:0] FORCE_ZERO = 2'd1;
  localparam [1:0] FORCE_RISING = 2'd2;

  // ---- This module's own

  genvar k;
  localparam signed [19:0] MID = 20'sd1 <<< (BITS + 3);

  wire [11:0] t;
  wire [BITS*DACS-1:0] dacs_d;
  wire [BITS-1:0] y, c, cvbs;

  assign t = h_i - 12'd20;
  assign show_o = valid_i && h_i >= 12'd12;

  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_y (.x_i(int16((int20(luma_i) + 20'sd8) >> 4)), .code_o(y));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_c (.x_i(int16((int20(chroma_i) + MID + 20'sd8) >> 4)), .code_o(c));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_cvbs (.x_i(int16((int20(luma_i) + int20(chroma_i) + 20'sd8) >> 4)),
      .code_o(cvbs));

  assign tested_o = progressive_i ? 1'b0
      : enc_test_i == SHOW_C ? c : enc_test_i == SHOW_Y ? y : cvbs;

  generate for (k = 0; k < DACS; k = k + 1) begin : g_dac
    wire [1:0] show, forced;
    wire [BITS-1:0] component;

    tv_saturate #(.WIDTH(16), .BITS(BITS)) u_component (
        .x_i(uint16((components_i[20*(k%3)+:20] + 20'd8) >> 4)), .code_o(component)
    );

    assign show = enc_test_i != 1'b0 ? enc_test_i : shows_i[2*k+:2];
    assign forced = forces_i[2*k+:2];
    assign dacs_d[BITS*k+:BITS] = forced == FORCE_ZERO ? 1'b0
        : forced != FORCE_NONE ? uint_BITS(uint9(t[8:0] ^ {9{forced != FORCE_RISING}}))
        : show == SHOW_COMPONENT ? (k < 3 ? component : 1'b0)
        : progressive_i ? 1'b0 : show == SHOW_C ? c : show == SHOW_Y ? y : cvbs;
  end endgenerate

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      dacs_o <= 0;
      cso_o  <= 1'b1;
      vso_o  <= 1'b1;
    end else if (show_o) begin
      dacs_o <= dacs_d;
      cso_o  <= (cso_hso_i ? composite_i : t < uint12(sync_width_i)) == cso_hsop_i;
      if (h_i >= 12'd20) vso_o <= broad_i == vsop_i;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [15:0] int16(input signed [15:0] operand); int16 = operand; endfunction
  function signed [19:0] int20(input signed [19:0] operand); int20 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
  function [BITS-1:0] uint_BITS(input [BITS-1:0] operand); uint_BITS = operand; endfunction
endmodule

`default_nettype wire
