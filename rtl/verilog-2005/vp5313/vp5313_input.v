// Blanks, clips or replaces the pixel bytes (datasheet, VOCR and TSTPAT). Model: chips/vp5313/input.rs.
// Latency: two clocks from `pd_i`. Luma and chroma stay interleaved.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_input.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_input (
    input  wire               clk_i,
    input  wire               ntsc_i, lumdis_i, chrdis_i, chrmclip_i, rampen_i,
    input  wire        [10:0] h_i,
    input  wire               full_i,   // a whole line of picture
    input  wire        [ 7:0] pd_i,     // the byte after the one at h_i
    output wire signed [ 7:0] sample_o  // the byte less 128
);
  // ---- From vp5313/vp5313_pkg.sv

  localparam [10:0] FIRST_CB_NTSC = 11'd244, FIRST_CB_PAL = 11'd264;

  // ---- This module's own

  localparam [7:0] BLACK = 8'd16, WHITE = 8'd235, GREY = 8'd128;  // BT.601
  localparam [7:0] RAMP_CB = 8'd73;  // Chosen: chroma as large as the burst

  reg [7:0] byte_q, previous_q;
  wire [7:0] mate, ramp, y, c;
  wire [10:0] place;
  wire active, is_cb;
  wire signed [7:0] sample_d;
  reg signed [7:0] sample_q;

  assign place = h_i - (ntsc_i ? FIRST_CB_NTSC : FIRST_CB_PAL);
  assign active = place < 11'd1440;
  assign is_cb = h_i[1:0] == 2'd0;
  assign mate = is_cb ? pd_i : previous_q;  // the luma at the same site
  assign ramp = BLACK + uint8((39 * place) >> 8);

  assign y = !active || lumdis_i ? BLACK
      : rampen_i ? (full_i ? ramp : BLACK)
      : chrmclip_i ? (byte_q < BLACK ? BLACK : byte_q > WHITE ? WHITE : byte_q)
      : byte_q;
  assign c = !active || chrdis_i ? GREY
      : rampen_i ? (full_i && is_cb ? RAMP_CB : GREY)
      : chrmclip_i && (mate < BLACK || mate > WHITE) ? GREY
      : byte_q;
  assign sample_d = (h_i[0] ? y : c) ^ 8'h80;
  assign sample_o = sample_q;

  // Reset holds `h_i` outside the picture.
  always @(posedge clk_i) begin
    byte_q     <= pd_i;
    previous_q <= byte_q;
    sample_q   <= sample_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
