// Samples TTXDATA at 37 bits to 144 clocks and shapes each bit as a raised-cosine pulse (datasheet, "Teletext").
// Model: chips/vp5313/teletext.rs.
// Latency: a pulse peaks two bits and two clocks after its bit is first on `ttxdata_i`.
`default_nettype none

module vp5313_teletext (
    input  wire logic               clk_i,
    input  wire logic               ttxpat_i,
    input  wire logic               ttxdata_i,
    input  wire logic        [10:0] h_i,
    input  wire logic               line_i,  // this line carries teletext
    output      logic signed [ 8:0] level_o  // DAC codes; a run of ones is 185
);
  logic pin_q, run, next_bit;
  logic [7:0] phase_d, phase_q;  // 144ths of a bit
  logic [4:0] offset_q;  // eighteenths
  logic [3:0] bits_q;  // bit 0 is the newest
  logic signed [8:0] level_q;

  // After the 360th bit, zeros follow until its pulse has died away.
  assign run = line_i && h_i >= 11'd291 && h_i < 11'd1707;
  assign next_bit = h_i < 11'd1692 && (ttxpat_i ? !bits_q[0] : pin_q);
  assign phase_d = phase_q >= 8'd107 ? phase_q - 8'd107 : phase_q + 8'd37;
  assign level_o = level_q;

  // `run` is low in reset.
  always_ff @(posedge clk_i) begin
    pin_q <= ttxdata_i;
    if (run) begin
      phase_q  <= phase_d;
      offset_q <= phase_q[7:3];
      if (phase_q < 8'd37) bits_q <= {bits_q[2:0], next_bit};
`ifdef TV_ASSERTIONS
      the_phase_is_within_the_rom : assert (phase_q < 8'd144);
`endif
    end else begin
      phase_q  <= '0;
      offset_q <= '0;
      bits_q   <= '0;
    end
  end

  vp5313_teletext_rom u_pulses (.clk_i, .index_i({offset_q, bits_q}), .level_o(level_q));
endmodule

`default_nettype wire
