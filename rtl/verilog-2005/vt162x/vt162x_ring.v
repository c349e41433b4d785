// Sixteen lines between the two clocks, in eight banks, and their lengths (docs/arithmetic/vt162x.md, "Storing a line"
// and "Picture"). It gives one column of three pairs of neighbouring lines, black wherever a line has no word.
// Latency: the lengths are fetched while h is below 16. After that, advance k puts column k - 6 on `pairs_o`.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_ring.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_ring (
    // The writer
    input  wire        xclk_i,
    input  wire [ 3:0] slot_i,
    input  wire        write_i,
    input  wire [ 9:0] column_i,
    input  wire [15:0] word_i,
    input  wire        close_i,
    input  wire [10:0] length_i,
    // The reader
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [11:0] h_i,
    input  wire [ 3:0] seen_i,     // only the eight slots before this one may be read
    input  wire [11:0] slots_i,    // the earlier slot of each pair, from h = 8
    input  wire        advance_i,
    output wire        odd_o,      // the column on pairs_o is even, and the next one odd
    output reg  [95:0] pairs_o     // in each pair, the earlier line's word is the lower
);
  genvar bank, k;
  localparam [15:0] BLACK = {8'd16, 8'd128};

  wire fetching;
  wire [11:0] column_d;
  reg [11:0] column_q;  // of the words that the banks put out; five columns of black come first
  wire [15:0] stored[0:7];

  assign fetching = h_i < 12'd16;
  assign column_d = fetching ? -12'd5 : column_q + uint12(advance_i);
  assign odd_o = column_q[0];

  generate for (bank = 0; bank < 8; bank = bank + 1) begin : g_bank
    reg upper_q;  // which of this bank's two slots may be read

    always @(posedge clk_i) begin
      if (fetching) upper_q <= uint4(seen_i - int4(bank + 1)) >= 4'd8;
    end

    tv_memory #(.WIDTH(16), .WORDS(2048)) u_words (
        .write_clk_i(xclk_i), .write_i(write_i && slot_i[2:0] == int3(bank)), .write_address_i({slot_i[3], column_i}),
        .data_i(word_i), .read_clk_i(clk_i), .read_address_i({upper_q, column_d[9:0]}), .data_o(stored[bank])
    );
  end endgenerate

  // Line k of the six is asked for when h is 8 + k. The memory has no reset, so until the count has been round once,
  // the slots that it has not passed are empty.
  reg lapped_q, readable_q;
  wire [3:0] asked;
  wire [10:0] length;

  assign asked = (h_i[2] ? slots_i[11:8] : h_i[1] ? slots_i[7:4] : slots_i[3:0]) + uint4(h_i[0]);

  tv_memory #(.WIDTH(11), .WORDS(16)) u_lengths (
      .write_clk_i(xclk_i), .write_i(close_i), .write_address_i(slot_i), .data_i(length_i),
      .read_clk_i(clk_i), .read_address_i(asked), .data_o(length)
  );

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) lapped_q <= 1'b0;
    else if (seen_i[3]) lapped_q <= 1'b1;
  end

  always @(posedge clk_i) begin
    column_q <= column_d;
    if (fetching) readable_q <= uint4(seen_i - 4'd1 - asked) < 4'd8 && (lapped_q || !asked[3]);
  end

  generate for (k = 0; k < 6; k = k + 1) begin : g_line
    reg [2:0] bank_q;
    reg [10:0] length_q;

    always @(posedge clk_i) begin
      if (advance_i) pairs_o[16*k+:16] <= column_q < uint12(length_q) ? stored[bank_q] : BLACK;
      if (h_i == int12(9 + k)) begin
        bank_q   <= slots_i[4*(k/2)+:3] + int3(k % 2);
        length_q <= readable_q ? length : 11'd0;
      end
    end
  end endgenerate

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function signed [2:0] int3(input signed [2:0] operand); int3 = operand; endfunction
  function signed [3:0] int4(input signed [3:0] operand); int4 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
endmodule

`default_nettype wire
