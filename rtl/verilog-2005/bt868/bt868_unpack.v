// Samples the pixel pins on both clock edges and sorts them into three bytes (datasheet, tables 1-2 and 1-3).
// Model: chips/bt868/pixels.rs.
// Latency: three clocks from a pixel's rising edge. It needs no reset, as no pixel is shown until the wipe has ended.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_unpack.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_unpack (
    input  wire        clk_i,
    input  wire [23:0] p_i,
    input  wire [ 2:0] in_mode_i,
    input  wire        div2_i, datdly_i, datswp_i,
    output wire [ 2:0] pins_o,         // P[23:21], which can choose an auto-configuration
    output wire        pins_steady_o,
    output wire [ 7:0] a_o,            // R or Y
    output wire [ 7:0] b_o,            // G or Cr
    output wire [ 7:0] c_o             // B or Cb
);
  // ---- From bt868/bt868_pkg.sv

  // IN_MODE. Bit 2 means YCbCr, and all but the two with 24 pins are multiplexed.
  // in_mode_e: its values
  localparam [2:0] IN_RGB24_MUX = 3'd0;
  localparam [2:0] IN_RGB16_MUX = 3'd1;
  localparam [2:0] IN_RGB15_MUX = 3'd2;
  localparam [2:0] IN_RGB24 = 3'd3;
  localparam [2:0] IN_YCC24_MUX = 3'd4;
  localparam [2:0] IN_YCC16_MUX = 3'd5;
  localparam [2:0] IN_RESERVED = 3'd6;  // acts as IN_YCC16_MUX
  localparam [2:0] IN_YCC24 = 3'd7;

  // ---- This module's own

  // Five bits to eight, so that full scale stays full scale.
  function automatic [7:0] widen(input [4:0] five);
    widen = {five, five[4:2]};
  endfunction

  reg [23:0] p_q, p1_q;
  reg [11:0] p_fall, p2_q, fall_q, fall1_q;
  wire [11:0] other, r, f;

  always @(negedge clk_i) p_fall <= p_i[11:0];

  assign pins_o = p_q[23:21];
  assign pins_steady_o = p_q[23:21] == p1_q[23:21];

  // With DIV2 a pixel lasts two clocks, and its other half comes on a rising edge too.
  assign other = div2_i ? (datdly_i ? p2_q : p_q[11:0]) : datdly_i ? fall1_q : fall_q;
  assign r = datswp_i ? other : p1_q[11:0];
  assign f = datswp_i ? p1_q[11:0] : other;

  reg [23:0] abc_q;

  assign {a_o, b_o, c_o} = abc_q;

  always @(posedge clk_i) begin
    p_q     <= p_i;
    p1_q    <= p_q;
    p2_q    <= p1_q[11:0];
    fall_q  <= p_fall;
    fall1_q <= fall_q;
    case (in_mode_i)
      IN_RGB24_MUX: abc_q <= {f[11:7], f[3:1], f[6:4], r[11:9], f[0], r[3], r[8:4], r[2:0]};
      IN_RGB16_MUX: abc_q <= {widen(f[11:7]), f[6:4], r[11:9], f[6:5], widen(r[8:4])};
      IN_RGB15_MUX: abc_q <= {widen(f[11:7]), widen({f[5:4], r[11:9]}), widen(r[8:4])};
      IN_YCC24_MUX: abc_q <= {f[11:4], r[11:4], r[3:0], f[3:0]};
      IN_YCC16_MUX, IN_RESERVED: abc_q <= {f[11:4], r[11:4], r[11:4]};
      default: abc_q <= {p1_q[7:0], p1_q[15:8], p1_q[23:16]};
    endcase
  end
endmodule

`default_nettype wire
