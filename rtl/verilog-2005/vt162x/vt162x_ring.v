// Sixteen lines between the two clocks, in eight banks, and their lengths (docs/arithmetic/vt162x.md, "Storing a line"
// and "Picture"). For each of three rows it gives one column of three lines, black where a line has no word.
// Latency: the lengths are fetched while h is below 16. After that, advance k puts column k - 6 on the outputs.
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
    input  wire [ 3:0] nearest_i,  // the middle slot of each row in turn, from h = 4, 8 and 12
    input  wire        advance_i,
    output wire        odd_o,      // the column on the outputs is even, and the next one odd
    output wire [47:0] above_o,    // in each row, the earliest line's word is lowest
    output wire [47:0] middle_o,
    output wire [47:0] below_o
);
  genvar bank, row;
  localparam [15:0] BLACK = {8'd16, 8'd128};

  wire fetching;
  wire [11:0] column_d;
  reg [11:0] column_q;  // of the words that the banks put out; five columns of black come first
  wire [15:0] stored[0:7];

  assign fetching = h_i[11:4] == 8'd0;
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

`ifdef TV_ASSERTIONS
  always @(posedge xclk_i) begin
    if (close_i) begin
      begin : the_writer_keeps_out_of_the_readers_slots
        if (!(uint4(slot_i + 4'd1 - seen_i) < 4'd8)) begin $display("assertion %m fails"); $stop; end
      end
      begin : a_line_with_a_length_is_wholly_written
        if (!(length_i == 11'd0 || column_i == length_i[9:0] && !write_i)) begin $display("assertion %m fails"); $stop; end
      end
      begin : a_line_is_pairs_of_words_that_fit_a_slot
        if (!(!length_i[0] && length_i <= 11'd1024)) begin $display("assertion %m fails"); $stop; end
      end
    end
  end
`endif

  // A row's three lines are asked for in its first three clocks. The memory has no reset, so until the count has been
  // round once, the slots that it has not passed are empty.
  reg lapped_q, readable_q;
  reg [2:0] bank_q;
  wire [3:0] asked;
  wire [10:0] length;

  assign asked = nearest_i + uint4(h_i[1:0]) - 4'd1;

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
    if (fetching) begin
      bank_q     <= asked[2:0];
      readable_q <= uint4(seen_i - 4'd1 - asked) < 4'd8 && (lapped_q || !asked[3]);
    end
  end

  // Each row's lines shift in from the top, so the last three of its four clocks remain.
  generate for (row = 0; row < 3; row = row + 1) begin : g_row
    reg [8:0] banks_q;
    reg [32:0] lengths_q;
    reg [47:0] words_q;

    always @(posedge clk_i) begin
      if (advance_i) begin
        words_q <= {column_q < uint12(lengths_q[32:22]) ? stored[banks_q[8:6]] : BLACK,
                    column_q < uint12(lengths_q[21:11]) ? stored[banks_q[5:3]] : BLACK,
                    column_q < uint12(lengths_q[10:0]) ? stored[banks_q[2:0]] : BLACK};
      end
      if (h_i[11:2] == int10(row + 1)) begin
        banks_q   <= {bank_q, banks_q[8:3]};
        lengths_q <= {readable_q ? length : 11'd0, lengths_q[32:11]};
      end
    end
  end endgenerate

  assign above_o = g_row[0].words_q;
  assign middle_o = g_row[1].words_q;
  assign below_o = g_row[2].words_q;

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [9:0] int10(input signed [9:0] operand); int10 = operand; endfunction
  function signed [2:0] int3(input signed [2:0] operand); int3 = operand; endfunction
  function signed [3:0] int4(input signed [3:0] operand); int4 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
endmodule

`default_nettype wire
