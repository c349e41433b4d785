// Hands each caption line its two bytes, or nulls (datasheet 1.3.29). Model: chips/bt868/video.rs.
// Latency: the bytes are taken a quarter of a line after the waveform starts, just after the run-in.
`default_nettype none

module bt868_caption_data (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        eccgate_i,
    input  wire logic [ 8:0] ccr_start_i,
    input  wire logic [ 9:0] quarter_i,  // of H_CLKO
    input  wire logic [15:0] ccf1_i, ccf2_i,
    input  wire logic [11:0] h_i,
    input  wire logic [ 1:0] line_i,     // by field: this is its caption line, and it is enabled
    input  wire logic [ 1:0] waiting_i,  // by field: it has bytes that are not yet sent
    output      logic [ 1:0] taken_o,
    output      logic        run_o,
    output      logic [15:0] word_o
);
  logic [15:0] word_d, word_q;
  logic [11:0] start;

  assign start = 12'(ccr_start_i) + 12'd15;
  assign run_o = line_i != 2'b00 && h_i >= start;
  assign taken_o = h_i == start + 12'(quarter_i) ? line_i : 2'b00;
  // A null has odd parity.
  assign word_d = eccgate_i && (waiting_i & line_i) == 2'b00 ? 16'h8080 : line_i[1] ? ccf2_i : ccf1_i;
  assign word_o = word_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) word_q <= '0;
    else if (taken_o != 2'b00) word_q <= word_d;
  end
endmodule

`default_nettype wire
