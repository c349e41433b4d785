// Measures the crystal against PXCK, and scales the subcarrier's word by that ratio (datasheet, "Encoder timing").
// Model: chips/ait1168/tracker.rs.
// Latency: `increment_o` changes once in 1024 clocks, 64 clocks after `tick_o`.
`default_nettype none

module ait1168_tracker (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [11:0] gray_i,      // the crystal's count, on the crystal's clock
    input  wire logic        retuned_i,   // PXCK is about to change
    input  wire logic [23:0] word_i,      // turns per crystal cycle, U0.24
    output      logic        tick_o,      // once in 1024 clocks
    output      logic [31:0] increment_o  // turns per clock, U0.32
);
  logic [11:0] gray;

  tv_synchroniser #(.WIDTH(12)) u_crossing (.clk_i, .rst_ni, .x_i(gray_i), .x_o(gray));

  function automatic logic [11:0] binary(input logic [11:0] code);
    for (int i = 0; i < 12; i++) binary[i] = ^(code >> i);
  endfunction

  // One step of a low-pass stage: a sixteenth of the way to `goal`, or a sixty-fourth.
  function automatic logic [31:0] approach(input logic [31:0] value, goal, input logic slow);
    logic signed [32:0] gap;
    gap = 33'(goal) - 33'(value);
    approach = value + 32'(slow ? gap >>> 6 : gap >>> 4);
  endfunction

  logic [9:0] tick_q;
  logic [8:0] age_q;  // measurements since PXCK changed, up to 256
  logic [11:0] last_q, advance_q;
  logic [31:0] first_q, second_q;  // crystal cycles in 1024 clocks, U12.20
  logic [23:0] word_q;
  logic [33:0] product_q;  // the top of word_q x second_q, made a bit at a time while tick_q is 32 to 55
  logic [31:0] increment_q;

  assign tick_o = tick_q == '0;
  assign increment_o = increment_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      tick_q      <= '0;
      age_q       <= '0;
      last_q      <= '0;
      increment_q <= '0;
    end else begin
      tick_q <= tick_q + 10'd1;
      if (tick_q[9:6] == '0) begin
        if (tick_o) last_q <= binary(gray);
        if (tick_q[5:0] == 6'd1) age_q <= age_q + 9'(!age_q[8]);
        if (tick_q[5:0] == 6'd63) increment_q <= product_q[31:0];
`ifdef TV_ASSERTIONS
        the_age_stops_at_256 : assert (age_q <= 9'd256);
`endif
      end
      if (retuned_i) age_q <= '0;
    end
  end

  // The first measurement after a reset loads all of these.
  always_ff @(posedge clk_i) begin
    if (tick_q[9:6] == '0) begin
      if (tick_o) advance_q <= binary(gray) - last_q;
      if (tick_q[5:0] == 6'd1) begin
        word_q    <= word_i;
        product_q <= '0;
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
        product_q <= {33'(product_q[33:2]) + (word_q[tick_q[4:0]] ? 33'(second_q) : 33'd0), product_q[1]};
      end
    end
  end
endmodule

`default_nettype wire
