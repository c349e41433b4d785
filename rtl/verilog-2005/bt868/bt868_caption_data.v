// Hands each caption line its two bytes, or nulls (datasheet 1.3.29). Model: chips/bt868/video.rs.
// Latency: the bytes are taken a quarter of a line after the waveform starts, just after the run-in.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_caption_data.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_caption_data (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        eccgate_i,
    input  wire [ 8:0] ccr_start_i,
    input  wire [ 9:0] quarter_i,  // of H_CLKO
    input  wire [15:0] ccf1_i, ccf2_i,
    input  wire [11:0] h_i,
    input  wire [ 1:0] line_i,     // by field: this is its caption line, and it is enabled
    input  wire [ 1:0] waiting_i,  // by field: it has bytes that are not yet sent
    output wire [ 1:0] taken_o,
    output wire        run_o,
    output wire [15:0] word_o
);
  wire [15:0] word_d;
  reg [15:0] word_q;
  wire [11:0] start;

  assign start = uint12(ccr_start_i) + 12'd15;
  assign run_o = line_i != 2'b00 && h_i >= start;
  assign taken_o = h_i == start + uint12(quarter_i) ? line_i : 2'b00;
  // A null has odd parity.
  assign word_d = eccgate_i && (waiting_i & line_i) == 2'b00 ? 16'h8080 : line_i[1] ? ccf2_i : ccf1_i;
  assign word_o = word_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) word_q <= 16'd0;
    else if (taken_o != 2'b00) word_q <= word_d;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
endmodule

`default_nettype wire
