// Three line delays, the flicker filter, and two banks that take turns to hold a TV line (datasheet, "Scan conversion
// operation"). The first whole VGA line inside each TV line makes the next TV line. Model: chips/ait1168/store.rs.
// Latency: two clocks from `pixel_i` to a bank, and one from `address_i` to `stored_o`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_store.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_store (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [ 1:0] filter_i,
    input  wire [ 4:0] reciprocal_i,  // 16384 / clocks in a VGA line
    input  wire        cleared_i,     // until then, every memory takes black at x_i
    // VGA
    input  wire        line_start_i,
    input  wire [ 9:0] x_i,
    input  wire [15:0] pixel_i,
    // TV
    input  wire        turn_i,        // a line starts
    input  wire [ 9:0] address_i,
    output wire [15:0] stored_o
);
  wire [15:0] a_q, b_q, c_q, mixed_d;
  reg [15:0] mixed_q;
  reg [3:0] fraction_q;
  reg front_q, was_front_q, armed_q, writing_q;

  tv_memory #(.WIDTH(48), .WORDS(1024)) u_delays (
      .write_clk_i(clk_i), .write_i(1'b1), .write_address_i(x_i), .data_i(cleared_i ? {b_q, a_q, pixel_i} : 48'd0),
      .read_clk_i(clk_i), .read_address_i(x_i + 10'd1), .data_o({c_q, b_q, a_q})
  );

  ait1168_vertical #(.SIGNED(1'b0)) u_luma (
      .clk_i(clk_i), .enable_i(writing_q), .filter_i(filter_i), .fraction_i(fraction_q),
      .pixel_i(pixel_i[15:8]), .a_i(a_q[15:8]), .b_i(b_q[15:8]), .c_i(c_q[15:8]), .mixed_o(mixed_d[15:8])
  );
  ait1168_vertical #(.SIGNED(1'b1)) u_chroma (
      .clk_i(clk_i), .enable_i(writing_q), .filter_i(filter_i), .fraction_i(fraction_q),
      .pixel_i(pixel_i[7:0]), .a_i(a_q[7:0]), .b_i(b_q[7:0]), .c_i(c_q[7:0]), .mixed_o(mixed_d[7:0])
  );

  // Nothing is being written before `cleared_i`, so mixed_q is black then.
  wire [15:0] bank0, bank1;

  tv_memory #(.WIDTH(16), .WORDS(1024)) u_bank0 (
      .write_clk_i(clk_i), .write_i(!cleared_i || (writing_q && front_q)), .write_address_i(x_i), .data_i(mixed_q),
      .read_clk_i(clk_i), .read_address_i(address_i), .data_o(bank0)
  );
  tv_memory #(.WIDTH(16), .WORDS(1024)) u_bank1 (
      .write_clk_i(clk_i), .write_i(!cleared_i || (writing_q && !front_q)), .write_address_i(x_i), .data_i(mixed_q),
      .read_clk_i(clk_i), .read_address_i(address_i), .data_o(bank1)
  );

  assign stored_o = was_front_q ? bank1 : bank0;

  // How far through its line the source is, in sixteenths.
  function automatic [3:0] sixteenths(input [9:0] x, input [4:0] reciprocal);
    reg [4:0] whole;
    begin
      whole = uint5((uint15(x) * uint15(reciprocal)) >> 10);
      sixteenths = whole[4] ? 4'd15 : whole[3:0];
    end
  endfunction

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      front_q <= 1'b0;
    end else if (turn_i) begin
      front_q <= !front_q;
`ifdef TV_ASSERTIONS
      begin : one_line_is_written_for_each_turn
        if (!(!(armed_q && writing_q))) begin $display("assertion %m fails"); $stop; end
      end
      begin : writes_only_after_the_clearing
        if (!(cleared_i || !writing_q)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // `turn_i` is high in reset.
  always @(posedge clk_i) begin
    mixed_q     <= mixed_d;
    was_front_q <= front_q;
    if (turn_i) begin
      fraction_q <= sixteenths(x_i, reciprocal_i);
      armed_q    <= 1'b1;
      writing_q  <= 1'b0;
    end else if (line_start_i) begin
      armed_q   <= 1'b0;
      writing_q <= armed_q;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
endmodule

`default_nettype wire
