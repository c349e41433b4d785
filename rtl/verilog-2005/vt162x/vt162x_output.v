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
    input  wire        [   3*DACS-1:0] shows_i,       // a vt162x_pkg::show_e each
    input  wire [2:0] /* sync_pins_t */ settings_i,
    input  wire        [          7:0] sync_width_i,
    // From the encoder
    input  wire signed [         14:0] luma_i,
    input  wire signed [         15:0] chroma_i,
    input  wire        [         59:0] components_i,
    input  wire                        composite_i,
    input  wire                        broad_i,
    // For other pins that move with these
    output wire                        show_o,        // the registers move on this edge
    output wire        [   3*BITS-1:0] codes_o,       // CVBS, Y and C
    // Pins
    output wire        [BITS*DACS-1:0] dacs_o,
    output reg                         cso_o,
    output reg                         vso_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // What a DAC shows. The low bits of C, Y and CVBS are ENC_TEST's, and those of the last three are Y_DAC's.
  // show_e: its values
  localparam [2:0] SHOW_COMPONENT = 3'd0;  // its own one of R, G, B or Pr, Y, Pb
  localparam [2:0] SHOW_C = 3'd1;
  localparam [2:0] SHOW_Y = 3'd2;
  localparam [2:0] SHOW_CVBS = 3'd3;
  localparam [2:0] SHOW_ZERO = 3'd5;
  localparam [2:0] SHOW_RISING = 3'd6;
  localparam [2:0] SHOW_FALLING = 3'd7;

  // sync_pins_t: the lowest bit of each field
  localparam SYNC_PINS_CSO_HSO = 2;  // composite sync, not horizontal
  localparam SYNC_PINS_CSO_HSOP = 1;  // the pins' active levels
  localparam SYNC_PINS_VSOP = 0;

  // ---- This module's own

  genvar k;
  localparam signed [19:0] MID = 20'sd1 <<< (BITS + 3);

  wire [11:0] t;
  wire [BITS-1:0] y, c, cvbs;

  assign t = h_i - 12'd20;
  assign show_o = valid_i && h_i >= 12'd12;
  assign codes_o = {cvbs, y, c};

  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_y (.x_i(int16((int20(luma_i) + 20'sd8) >> 4)), .code_o(y));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_c (.x_i(int16((int20(chroma_i) + MID + 20'sd8) >> 4)), .code_o(c));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_cvbs (.x_i(int16((int20(luma_i) + int20(chroma_i) + 20'sd8) >> 4)),
      .code_o(cvbs));

  generate for (k = 0; k < DACS; k = k + 1) begin : g_dac
    wire [BITS-1:0] component;
    reg [BITS-1:0] code_q;

    if (k < 3) begin : g_component
      tv_saturate #(.WIDTH(16), .BITS(BITS)) u_component (
          .x_i(uint16((components_i[20*k+:20] + 20'd8) >> 4)), .code_o(component)
      );
    end else begin : g_composite
      assign component = cvbs;
    end

    assign dacs_o[BITS*k+:BITS] = code_q;

    always @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        code_q <= 0;
      end else if (show_o) begin
        case (shows_i[3*k+:3])
          SHOW_CVBS:      code_q <= cvbs;
          SHOW_Y:         code_q <= y;
          SHOW_C:         code_q <= c;
          SHOW_COMPONENT: code_q <= component;
          SHOW_RISING:    code_q <= uint_BITS(t[8:0]);
          SHOW_FALLING:   code_q <= uint_BITS(uint9(~t[8:0]));
          default:                    code_q <= 0;
        endcase
      end
    end
  end endgenerate

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cso_o <= 1'b1;
      vso_o <= 1'b1;
    end else if (show_o) begin
      cso_o <= (settings_i[SYNC_PINS_CSO_HSO] ? composite_i : t < uint12(sync_width_i)) == settings_i[SYNC_PINS_CSO_HSOP];
      if (h_i >= 12'd20) vso_o <= broad_i == settings_i[SYNC_PINS_VSOP];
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
