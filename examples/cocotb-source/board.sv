// The board around the VP5313, whose model is in Python: a clock, the I2C bus and the video source.
`timescale 1ns / 1ps

// A testbench: it assigns at once, and Python reads some of its signals.
// verilator lint_off BLKSEQ
// verilator lint_off UNUSEDSIGNAL
// verilator lint_off SYNCASYNCNET
module board;
  logic clk = 0, rst_n = 0;
  always #18.519 clk = !clk;

  // cocotbext-i2c drives the first two, and the model the third.
  logic scl = 1, master_sda = 1, sda_pull = 0;
  wire  sda = master_sda && !sda_pull;

  logic [7:0] data;
  logic       last;
  bt656_source u_source (
      .clk_i (clk),
      .rst_ni(rst_n),
      .data_o(data),
      .last_o(last)
  );

  // Python takes the bytes a line at a time, since an await for each would take minutes.
  logic [8*1716-1:0] line;
  int bytes = 0, lines = 0;
  bit started = 0;
  always @(posedge clk) begin
    line[8*bytes+:8] = data;
    bytes = last || !started ? 0 : bytes + 1;
    started = rst_n;
    if (last) lines = lines + 1;
  end
endmodule
