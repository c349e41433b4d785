// A line of closed captions: seven cycles of run-in, the start bits and 16 data bits (CEA-608).
// Model: blocks/caption.rs.
// Latency: the run-in first passes 50% a quarter of a bit and two clocks after `run_i` rises.
`default_nettype none

module tv_caption_waveform (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        run_i,        // high for a little over 26 bit periods
    input  wire logic [12:0] increment_i,  // bits per clock, in units of 2^-17
    input  wire logic [ 8:0] rate_i,       // as for tv_edge_shaper
    input  wire logic [15:0] word_i,       // two bytes with parity; bit 0 goes first
    output      logic [ 7:0] level_o       // U1.7, 0 to 128
);
  // 11/32 of a bit: the quarter by which the data cells lead the run-in, and the delay of an edge.
  localparam logic [22:0] LEAD = 23'd45056;

  logic [21:0] time_q;  // bits, U5.17
  logic [8:0] position_q, run_in;
  logic [7:0] level_q;
  logic [63:0] cells;
  logic [5:0] current;

  assign cells = 64'({word_i, 1'b1}) << 9;
  assign current = 6'((23'(time_q) + LEAD) >> 17);
  assign run_in = time_q[15:7] ^ {9{time_q[16]}};
  assign level_o = level_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      time_q     <= '0;
      position_q <= '0;
    end else begin
      time_q <= run_i ? time_q + 22'(increment_i) : '0;
      if (time_q[21:17] < 5'd7) position_q <= run_in;
      else position_q <= tv_pkg::edge_step(position_q, cells[current], rate_i);
    end
  end

  tv_edge_table u_table (.clk_i, .index_i(position_q[8:2]), .level_o(level_q));
endmodule

`default_nettype wire
