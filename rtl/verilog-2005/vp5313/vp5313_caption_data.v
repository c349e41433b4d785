// Hands each caption line its two bytes, or nulls if none are waiting (datasheet, "Line 21 coding" and CCCTL).
// Model: chips/vp5313/captions.rs.
// Latency: the bytes are taken 36 clocks before the waveform starts.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_caption_data.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_caption_data (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [10:0] h_i,
    input  wire [ 1:0] line_i,      // by field: this is its caption line, and it is enabled
    input  wire [13:0] caption1_i,  // second byte, first byte
    input  wire [13:0] caption2_i,
    input  wire [ 1:0] write_i,     // by field: one of its bytes is being written
    output wire [ 1:0] sent_o,      // F2ST, F1ST
    output wire        run_o,
    output wire [15:0] word_o
);
  wire [1:0] take, sent_d;
  reg [1:0] sent_q;
  wire [13:0] text;
  wire [15:0] word_d;
  reg [15:0] word_q;

  assign take = h_i == 11'd256 ? line_i : 2'b00;
  assign text = (sent_q & line_i) != 2'b00 ? 14'd0 : line_i[1] ? caption2_i : caption1_i;
  assign word_d = {~^text[13:7], text[13:7], ~^text[6:0], text[6:0]};
  assign sent_d = (sent_q | take) & ~write_i;

  assign sent_o = sent_q;
  assign run_o = line_i != 2'b00 && h_i >= 11'd292 && h_i < 11'd1700;
  assign word_o = word_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      sent_q <= 2'd0;
      word_q <= 16'd0;
    end else begin
      sent_q <= sent_d;
      if (take != 2'b00) word_q <= word_d;
    end
  end
endmodule

`default_nettype wire
