// Samples TTXDATA at 37 bits to 144 clocks and shapes each bit as a raised-cosine pulse (datasheet, "Teletext").
// Model: chips/vp5313/teletext.rs.
// Latency: a pulse peaks two bits and two clocks after its bit is first on `ttxdata_i`.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_teletext.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_teletext (
    input  wire               clk_i,
    input  wire               ttxpat_i,
    input  wire               ttxdata_i,
    input  wire        [10:0] h_i,
    input  wire               line_i,  // this line carries teletext
    output wire signed [ 8:0] level_o  // DAC codes; a run of ones is 185
);
  reg pin_q;
  wire run, next_bit;
  wire [7:0] phase_d;
  reg [7:0] phase_q;  // 144ths of a bit
  reg [4:0] offset_q;  // eighteenths
  reg [3:0] bits_q;  // bit 0 is the newest
  wire signed [8:0] level_q;

  // After the 360th bit, zeros follow until its pulse has died away.
  assign run = line_i && h_i >= 11'd291 && h_i < 11'd1707;
  assign next_bit = h_i < 11'd1692 && (ttxpat_i ? !bits_q[0] : pin_q);
  assign phase_d = phase_q >= 8'd107 ? phase_q - 8'd107 : phase_q + 8'd37;
  assign level_o = level_q;

  // `run` is low in reset.
  always @(posedge clk_i) begin
    pin_q <= ttxdata_i;
    if (run) begin
      phase_q  <= phase_d;
      offset_q <= phase_q[7:3];
      if (phase_q < 8'd37) bits_q <= {bits_q[2:0], next_bit};
`ifdef TV_ASSERTIONS
      begin : the_phase_is_within_the_rom
        if (!(phase_q < 8'd144)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end else begin
      phase_q  <= 8'd0;
      offset_q <= 5'd0;
      bits_q   <= 4'd0;
    end
  end

  vp5313_teletext_rom u_pulses (.clk_i(clk_i), .index_i({offset_q, bits_q}), .level_o(level_q));
endmodule

`default_nettype wire
