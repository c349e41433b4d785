// Samples TTXDATA at 37 bits to 144 clocks and shapes each bit as a raised-cosine pulse (datasheet, "Teletext").
// Model: chips/vp5313/teletext.rs.
// Latency: a pulse peaks two bits and two clocks after its bit is first on `ttxdata_i`.
`default_nettype none

module vp5313_teletext (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic               ttxpat_i,
    input  wire logic               ttxdata_i,
    input  wire logic        [10:0] h_i,
    input  wire logic               line_i,  // this line carries teletext
    output      logic signed [ 8:0] level_o  // DAC codes; a run of ones is 185
);
  // A row for each eighteenth of a bit, with the weights of the last four bits, newest first.
  // The recipe is in docs/arithmetic/vp5313.md.
  localparam int OFFSETS = 18;
  localparam logic [9*4*OFFSETS-1:0] PULSE = {
    9'sd0, 9'sd3, 9'sd185, -9'sd3,
    -9'sd2, 9'sd12, 9'sd184, -9'sd9,
    -9'sd3, 9'sd22, 9'sd180, -9'sd14,
    -9'sd5, 9'sd33, 9'sd174, -9'sd17,
    -9'sd7, 9'sd45, 9'sd165, -9'sd19,
    -9'sd9, 9'sd59, 9'sd155, -9'sd20,
    -9'sd11, 9'sd73, 9'sd144, -9'sd20,
    -9'sd14, 9'sd87, 9'sd131, -9'sd19,
    -9'sd16, 9'sd101, 9'sd117, -9'sd18,
    -9'sd18, 9'sd116, 9'sd103, -9'sd16,
    -9'sd19, 9'sd129, 9'sd89, -9'sd14,
    -9'sd20, 9'sd142, 9'sd74, -9'sd12,
    -9'sd20, 9'sd154, 9'sd60, -9'sd9,
    -9'sd19, 9'sd164, 9'sd47, -9'sd7,
    -9'sd17, 9'sd173, 9'sd35, -9'sd5,
    -9'sd14, 9'sd179, 9'sd23, -9'sd3,
    -9'sd10, 9'sd183, 9'sd13, -9'sd2,
    -9'sd4, 9'sd185, 9'sd4, -9'sd1
  };

  function automatic logic [8:0] shaped(input int offset, input int ones);
    shaped = '0;
    for (int k = 0; k < 4; k++) begin
      if (ones[k]) shaped = shaped + PULSE[9*(4*(OFFSETS-offset)-1-k)+:9];
    end
  endfunction

  (* rom_style = "block" *) logic [8:0] rom[0:16*OFFSETS-1];

  initial begin
    for (int i = 0; i < 16 * OFFSETS; i++) rom[i] = shaped(i / 16, i % 16);
  end

  logic pin_q, run, next_bit;
  logic [7:0] phase_d, phase_q;  // 144ths of a bit
  logic [4:0] offset_q;
  logic [3:0] bits_q;  // bit 0 is the newest
  logic signed [8:0] level_q;

  // After the 360th bit, zeros follow until its pulse has died away.
  assign run = line_i && vp5313_pkg::during(h_i, 291, 1707);
  assign next_bit = h_i < 11'd1692 && (ttxpat_i ? !bits_q[0] : pin_q);
  assign phase_d = phase_q >= 8'd107 ? phase_q - 8'd107 : phase_q + 8'd37;
  assign level_o = level_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      pin_q    <= 1'b0;
      phase_q  <= '0;
      offset_q <= '0;
      bits_q   <= '0;
    end else begin
      pin_q <= ttxdata_i;
      if (run) begin
        phase_q  <= phase_d;
        offset_q <= phase_q[7:3];
        if (phase_q < 8'd37) bits_q <= {bits_q[2:0], next_bit};
      end else begin
        phase_q  <= '0;
        offset_q <= '0;
        bits_q   <= '0;
      end
    end
  end

  always_ff @(posedge clk_i) level_q <= rom[{offset_q, bits_q}];
endmodule

`default_nettype wire
