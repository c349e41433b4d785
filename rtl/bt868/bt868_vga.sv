// VGA output: the input's R, G and B with setup and composite sync (datasheet 1.3.10). Model: chips/bt868/dacs.rs.
// Latency: one clock.
`default_nettype none

module bt868_vga (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        en_out_i, setup_i,
    input  wire logic [ 7:0] my_i, sync_amp_i,
    // From bt868_input
    input  wire logic [11:0] x_i,
    input  wire logic        hs_i, vs_i, open_i, h_lead_i, h_trail_i,
    input  wire logic [ 7:0] red_i, green_i, blue_i,
    output      logic [ 9:0] red_o, green_o, blue_o  // DAC codes
);
  // Codes above blanking. Setup is 43 codes (7.5 IRE).
  function automatic logic [10:0] scale(input logic [7:0] colour, input logic [7:0] gain, input logic setup);
    scale = 11'((16'(colour) * 16'(gain) + 16'd32) >> 6) + (setup ? 11'd43 : 11'd0);
  endfunction

  // The sync tip is code 16.
  function automatic logic [9:0] gun(input logic [10:0] level, input logic [7:0] sync_amp, input logic tip);
    logic [10:0] code;
    code = 11'd16 + 11'(sync_amp) + level;
    gun = tip ? 10'd16 : code[10] ? 10'd1023 : code[9:0];
  endfunction

  logic [11:0] period_q, width_q;
  logic [10:0] red_q, green_q, blue_q;
  logic gap_q, tip_q;

  assign red_o = gun(red_q, sync_amp_i, tip_q);
  assign green_o = gun(green_q, sync_amp_i, tip_q);
  assign blue_o = gun(blue_q, sync_amp_i, tip_q);

  // A broad pulse ends a sync's width before its line does, going by the previous line.
  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      period_q <= '0;
      width_q  <= '0;
    end else begin
      if (h_lead_i) period_q <= x_i;
      if (h_trail_i) width_q <= x_i + 12'd1;
    end
  end

  always_ff @(posedge clk_i) begin
    gap_q   <= 13'(x_i) + 13'(width_q) > 13'(period_q);
    tip_q   <= hs_i || (vs_i && !gap_q);
    red_q   <= open_i && en_out_i ? scale(red_i, my_i, setup_i) : '0;
    green_q <= open_i && en_out_i ? scale(green_i, my_i, setup_i) : '0;
    blue_q  <= open_i && en_out_i ? scale(blue_i, my_i, setup_i) : '0;
  end
endmodule

`default_nettype wire
