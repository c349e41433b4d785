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
    input  wire logic        [   3*DACS-1:0] shows_i,       // a vt162x_pkg::show_e each
    input  wire vt162x_pkg::sync_pins_t      settings_i,
    input  wire logic        [          7:0] sync_width_i,
    // From the encoder
    input  wire logic signed [         14:0] luma_i,
    input  wire logic signed [         15:0] chroma_i,
    input  wire logic        [         59:0] components_i,
    input  wire logic                        composite_i,
    input  wire logic                        broad_i,
    // For other pins that move with these
    output      logic                        show_o,        // the registers move on this edge
    output      logic        [   3*BITS-1:0] codes_o,       // CVBS, Y and C
    // Pins
    output      logic        [BITS*DACS-1:0] dacs_o,
    output      logic                        cso_o,
    output      logic                        vso_o
);
  localparam logic signed [19:0] MID = 20'sd1 <<< (BITS + 3);

  logic [11:0] t;
  logic [BITS-1:0] y, c, cvbs;

  assign t = h_i - 12'd20;
  assign show_o = valid_i && h_i >= 12'd12;
  assign codes_o = {cvbs, y, c};

  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_y (.x_i(16'((20'(luma_i) + 20'sd8) >> 4)), .code_o(y));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_c (.x_i(16'((20'(chroma_i) + MID + 20'sd8) >> 4)), .code_o(c));
  tv_saturate #(.WIDTH(16), .BITS(BITS)) u_cvbs (.x_i(16'((20'(luma_i) + 20'(chroma_i) + 20'sd8) >> 4)), .code_o(cvbs));

  for (genvar k = 0; k < DACS; k++) begin : g_dac
    logic [BITS-1:0] component, code_q;

    if (k < 3) begin : g_component
      tv_saturate #(.WIDTH(16), .BITS(BITS)) u_component (
          .x_i(16'((components_i[20*k+:20] + 20'd8) >> 4)), .code_o(component)
      );
    end else begin : g_composite
      assign component = cvbs;
    end

    assign dacs_o[BITS*k+:BITS] = code_q;

    always_ff @(posedge clk_i or negedge rst_ni) begin
      if (!rst_ni) begin
        code_q <= '0;
      end else if (show_o) begin
        case (shows_i[3*k+:3])
          vt162x_pkg::SHOW_CVBS:      code_q <= cvbs;
          vt162x_pkg::SHOW_Y:         code_q <= y;
          vt162x_pkg::SHOW_C:         code_q <= c;
          vt162x_pkg::SHOW_COMPONENT: code_q <= component;
          vt162x_pkg::SHOW_RISING:    code_q <= BITS'(t[8:0]);
          vt162x_pkg::SHOW_FALLING:   code_q <= BITS'(9'(~t[8:0]));
          default:                    code_q <= '0;
        endcase
      end
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      cso_o <= 1'b1;
      vso_o <= 1'b1;
    end else if (show_o) begin
      cso_o <= (settings_i.cso_hso ? composite_i : t < 12'(sync_width_i)) == settings_i.cso_hsop;
      if (h_i >= 12'd20) vso_o <= broad_i == settings_i.vsop;
    end
  end
endmodule

`default_nettype wire
