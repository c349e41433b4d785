// Reads a stored line at half the clock, or puts blue or colour bars in its place (datasheet, "Blanking" and
// "Positioning"). Model: chips/ait1168/reader.rs.
// Latency: two clocks from `h_i`. `sample_o` is Cb when h mod 4 is 2, Cr when it is 0, and luma less 128 between.
// This is Verilog-2005, which tvcosim derives from ait1168/ait1168_reader.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module ait1168_reader (
    input  wire               clk_i,
    input  wire               blue_i, bars_i, cleared_i,
    input  wire        [11:0] h_i,
    input  wire signed [ 9:0] column_i,
    // Constants of the mode
    input  wire        [ 9:0] clocks_i,
    input  wire        [ 6:0] bars_at_i,
    input  wire        [ 5:0] bars_step_i,
    // The line store
    output wire        [ 9:0] address_o,
    input  wire        [15:0] stored_i,  // one clock later
    output wire signed [ 7:0] sample_o
);
  localparam [2:0] BLUE = 3'd6;

  // The input matrix's answers for 100/0/75/0 bars.
  function automatic [15:0] colour(input [2:0] bar, input cr);
    case (bar)
      3'd0: colour = {8'd255, 8'd0};
      3'd1: colour = {8'd169, cr ? 8'sd16 : -8'sd96};
      3'd2: colour = {8'd134, cr ? -8'sd96 : 8'sd32};
      3'd3: colour = {8'd112, cr ? -8'sd80 : -8'sd63};
      3'd4: colour = {8'd79, cr ? 8'sd80 : 8'sd63};
      3'd5: colour = {8'd57, cr ? 8'sd95 : -8'sd32};
      3'd6: colour = {8'd22, cr ? -8'sd16 : 8'sd95};
      default: colour = 16'd0;
    endcase
  endfunction

  function automatic [2:0] bar_at(input [9:0] place, input [6:0] start, input [5:0] step);
    reg [4:0] bar;
    begin
      bar = uint5((uint16(uint10(place - uint10(start))) * uint16(step)) >> 11);
      bar_at = place < uint10(start) ? 3'd0 : bar > 5'd7 ? 3'd7 : bar[2:0];
    end
  endfunction

  wire [11:0] p;  // a negative place wraps to more than any line's length
  reg [15:0] painted_q;
  wire [15:0] word;
  reg [7:0] sample_q;
  reg from_store_q;

  assign p = (h_i >> 1) + int12(column_i);
  assign address_o = p[9:0];
  assign word = from_store_q ? stored_i : painted_q;
  assign sample_o = sample_q;

  // `cleared_i` is low in reset, which makes these black.
  always @(posedge clk_i) begin
    if (blue_i || bars_i) begin
      painted_q    <= colour(blue_i ? BLUE : bar_at(h_i[11:2], bars_at_i, bars_step_i), h_i[1]);
      from_store_q <= 1'b0;
    end else begin
      painted_q    <= 16'd0;
      from_store_q <= p >= 12'd8 && p < uint12(clocks_i) && cleared_i;
    end
    sample_q <= h_i[0] ? word[7:0] : word[15:8] ^ 8'h80;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [11:0] int12(input signed [11:0] operand); int12 = operand; endfunction
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
  function [4:0] uint5(input [4:0] operand); uint5 = operand; endfunction
endmodule

`default_nettype wire
