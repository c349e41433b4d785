// Measures the crystal against PXCK, and scales the subcarrier's word by that ratio (datasheet, "Encoder timing").
// Model: chips/ait1168/tracker.rs.
// Latency: `increment_o` changes once in 1024 clocks, 64 clocks after `tick_o`.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_tracker.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_tracker (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [11:0] gray_i,      // the crystal's count, on the crystal's clock
    input  wire        retuned_i,   // PXCK is about to change
    input  wire [23:0] word_i,      // turns per crystal cycle, U0.24
    output wire        tick_o,      // once in 1024 clocks
    output wire [31:0] increment_o  // turns per clock, U0.32
);
  wire [11:0] gray;

  tv_synchroniser #(.WIDTH(12)) u_crossing (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(gray_i), .x_o(gray));

  function automatic [11:0] binary(input [11:0] code);
    integer i;
    for (i = 0; i < 12; i = i + 1) binary[i] = ^(code >> i);
  endfunction

  // One step of a low-pass stage: a sixteenth of the way to `goal`, or a sixty-fourth.
  function automatic [31:0] approach(input [31:0] value, goal, input slow);
    reg signed [32:0] gap;
    begin
      gap = uint33(goal) - uint33(value);
      approach = value + int32(slow ? gap >>> 6 : gap >>> 4);
    end
  endfunction

  reg [9:0] tick_q;
  reg [8:0] age_q;  // measurements since PXCK changed, up to 256
  reg [11:0] last_q, advance_q;
  reg [31:0] first_q, second_q;  // crystal cycles in 1024 clocks, U12.20
  reg [23:0] word_q;
  reg [33:0] product_q;  // the top of word_q x second_q, made a bit at a time while tick_q is 32 to 55
  reg [31:0] increment_q;

  assign tick_o = tick_q == 10'd0;
  assign increment_o = increment_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      tick_q      <= 10'd0;
      age_q       <= 9'd0;
      last_q      <= 12'd0;
      increment_q <= 32'd0;
    end else begin
      tick_q <= tick_q + 10'd1;
      if (tick_q[9:6] == 4'd0) begin
        if (tick_o) last_q <= binary(gray);
        if (tick_q[5:0] == 6'd1) age_q <= age_q + uint9(!age_q[8]);
        if (tick_q[5:0] == 6'd63) increment_q <= product_q[31:0];
`ifdef TV_ASSERTIONS
        begin : the_age_stops_at_256
          if (!(age_q <= 9'd256)) begin $display("assertion %m fails"); $stop; end
        end
`endif
      end
      if (retuned_i) age_q <= 9'd0;
    end
  end

  // The first measurement after a reset loads all of these.
  always @(posedge clk_i) begin
    if (tick_q[9:6] == 4'd0) begin
      if (tick_o) advance_q <= binary(gray) - last_q;
      if (tick_q[5:0] == 6'd1) begin
        word_q    <= word_i;
        product_q <= 34'd0;
        if (age_q < 9'd4) begin
          first_q  <= {advance_q, 20'd0};
          second_q <= {advance_q, 20'd0};
        end else if (age_q == 9'd255) begin
          first_q <= second_q;
        end else begin
          first_q  <= approach(first_q, {advance_q, 20'd0}, age_q[8]);
          second_q <= approach(second_q, first_q, age_q[8]);
        end
      end
      if (tick_q[5] && tick_q[4:3] != 2'd3) begin
        product_q <= {uint33(product_q[33:2]) + (word_q[tick_q[4:0]] ? uint33(second_q) : 33'd0), product_q[1]};
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [31:0] int32(input signed [31:0] operand); int32 = operand; endfunction
  function [32:0] uint33(input [32:0] operand); uint33 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
