// VGA output: the input's R, G and B with setup and composite sync (datasheet 1.3.10). Model: chips/bt868/dacs.rs.
// Latency: one clock.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_vga.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_vga (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        en_out_i, setup_i,
    input  wire [ 7:0] my_i, sync_amp_i,
    // From bt868_input
    input  wire [11:0] x_i,
    input  wire        hs_i, vs_i, open_i, h_lead_i, h_trail_i,
    input  wire [ 7:0] red_i, green_i, blue_i,
    output wire [ 9:0] red_o, green_o, blue_o  // DAC codes
);
  // Codes above blanking. Setup is 43 codes (7.5 IRE).
  function automatic [10:0] scale(input [7:0] colour, input [7:0] gain, input setup);
    scale = uint11((uint16(colour) * uint16(gain) + 16'd32) >> 6) + (setup ? 11'd43 : 11'd0);
  endfunction

  // The sync tip is code 16.
  function automatic [9:0] gun(input [10:0] level, input [7:0] sync_amp, input tip);
    reg [10:0] code;
    begin
      code = 11'd16 + uint11(sync_amp) + level;
      gun = tip ? 10'd16 : code[10] ? 10'd1023 : code[9:0];
    end
  endfunction

  reg [11:0] period_q, width_q;
  reg [10:0] red_q, green_q, blue_q;
  reg gap_q, tip_q;

  assign red_o = gun(red_q, sync_amp_i, tip_q);
  assign green_o = gun(green_q, sync_amp_i, tip_q);
  assign blue_o = gun(blue_q, sync_amp_i, tip_q);

  // A broad pulse ends a sync's width before its line does, going by the previous line.
  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      period_q <= 12'd0;
      width_q  <= 12'd0;
    end else begin
      if (h_lead_i) period_q <= x_i;
      if (h_trail_i) width_q <= x_i + 12'd1;
    end
  end

  always @(posedge clk_i) begin
    gap_q   <= uint13(x_i) + uint13(width_q) > uint13(period_q);
    tip_q   <= hs_i || (vs_i && !gap_q);
    red_q   <= open_i && en_out_i ? scale(red_i, my_i, setup_i) : 11'd0;
    green_q <= open_i && en_out_i ? scale(green_i, my_i, setup_i) : 11'd0;
    blue_q  <= open_i && en_out_i ? scale(blue_i, my_i, setup_i) : 11'd0;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
endmodule

`default_nettype wire
