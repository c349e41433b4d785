// Blanks, clips or replaces the pixel bytes (datasheet, VOCR and TSTPAT). Model: chips/vp5313/input.rs.
// Latency: two clocks from `pd_i`. Luma and chroma stay interleaved.
`default_nettype none

module vp5313_input (
    input  wire logic               clk_i,
    input  wire logic               ntsc_i, lumdis_i, chrdis_i, chrmclip_i, rampen_i,
    input  wire logic        [10:0] h_i,
    input  wire logic               full_i,   // a whole line of picture
    input  wire logic        [ 7:0] pd_i,     // the byte after the one at h_i
    output      logic signed [ 7:0] sample_o  // the byte less 128
);
  localparam logic [7:0] BLACK = 8'd16, WHITE = 8'd235, GREY = 8'd128;  // BT.601
  localparam logic [7:0] RAMP_CB = 8'd73;  // Chosen: chroma as large as the burst

  logic [7:0] byte_q, previous_q, mate, ramp, y, c;
  logic [10:0] place;
  logic active, is_cb;
  logic signed [7:0] sample_d, sample_q;

  assign place = h_i - (ntsc_i ? vp5313_pkg::FIRST_CB_NTSC : vp5313_pkg::FIRST_CB_PAL);
  assign active = place < 11'd1440;
  assign is_cb = h_i[1:0] == 2'd0;
  assign mate = is_cb ? pd_i : previous_q;  // the luma at the same site
  assign ramp = BLACK + 8'((39 * place) >> 8);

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
  always_ff @(posedge clk_i) begin
    byte_q     <= pd_i;
    previous_q <= byte_q;
    sample_q   <= sample_d;
  end
endmodule

`default_nettype wire
