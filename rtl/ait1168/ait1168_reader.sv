// Reads a stored line at half the clock, or puts blue or colour bars in its place (datasheet, "Blanking" and
// "Positioning"). Model: chips/ait1168/reader.rs.
// Latency: two clocks from `h_i`. `sample_o` is Cb when h mod 4 is 2, Cr when it is 0, and luma less 128 between.
`default_nettype none

module ait1168_reader (
    input  wire logic               clk_i,
    input  wire logic               blue_i, bars_i, cleared_i,
    input  wire logic        [11:0] h_i,
    input  wire logic signed [ 9:0] column_i,
    // Constants of the mode
    input  wire logic        [ 9:0] clocks_i,
    input  wire logic        [ 6:0] bars_at_i,
    input  wire logic        [ 5:0] bars_step_i,
    // The line store
    output      logic        [ 9:0] address_o,
    input  wire logic        [15:0] stored_i,  // one clock later
    output      logic signed [ 7:0] sample_o
);
  localparam logic [2:0] BLUE = 3'd6;

  // The input matrix's answers for 100/0/75/0 bars.
  function automatic logic [15:0] colour(input logic [2:0] bar, input logic cr);
    case (bar)
      3'd0: colour = {8'd255, 8'd0};
      3'd1: colour = {8'd169, cr ? 8'sd16 : -8'sd96};
      3'd2: colour = {8'd134, cr ? -8'sd96 : 8'sd32};
      3'd3: colour = {8'd112, cr ? -8'sd80 : -8'sd63};
      3'd4: colour = {8'd79, cr ? 8'sd80 : 8'sd63};
      3'd5: colour = {8'd57, cr ? 8'sd95 : -8'sd32};
      3'd6: colour = {8'd22, cr ? -8'sd16 : 8'sd95};
      default: colour = '0;
    endcase
  endfunction

  function automatic logic [2:0] bar_at(input logic [9:0] place, input logic [6:0] start, input logic [5:0] step);
    logic [4:0] bar;
    bar = 5'((16'(10'(place - 10'(start))) * 16'(step)) >> 11);
    bar_at = place < 10'(start) ? 3'd0 : bar > 5'd7 ? 3'd7 : bar[2:0];
  endfunction

  logic [11:0] p;  // a negative place wraps to more than any line's length
  logic [15:0] painted_q, word;
  logic [7:0] sample_q;
  logic from_store_q;

  assign p = (h_i >> 1) + 12'(column_i);
  assign address_o = p[9:0];
  assign word = from_store_q ? stored_i : painted_q;
  assign sample_o = sample_q;

  // `cleared_i` is low in reset, which makes these black.
  always_ff @(posedge clk_i) begin
    if (blue_i || bars_i) begin
      painted_q    <= colour(blue_i ? BLUE : bar_at(h_i[11:2], bars_at_i, bars_step_i), h_i[1]);
      from_store_q <= 1'b0;
    end else begin
      painted_q    <= '0;
      from_store_q <= p >= 12'd8 && p < 12'(clocks_i) && cleared_i;
    end
    sample_q <= h_i[0] ? word[7:0] : word[15:8] ^ 8'h80;
  end
endmodule

`default_nettype wire
