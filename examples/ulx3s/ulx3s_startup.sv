// Sends a ROM of register writes over I2C after reset, one to a transfer, at just under 100 kHz.
`default_nettype none

module ulx3s_startup (
    input  wire logic clk_i,
    input  wire logic rst_ni,
    input  wire logic sda_i,       // asynchronous
    output      logic scl_pull_o,  // 1 pulls the line low
    output      logic sda_pull_o,
    output      logic done_o,
    output      logic refused_o    // some byte had no acknowledge
);
  localparam logic [6:0] ADDRESS = 7'h44;
  localparam logic [2:0] WRITES = 3'd4;
  localparam logic [6:0] QUARTER = 7'd74;  // clocks in a quarter of a bit

  // Register and value (Bt868 datasheet, table 2-1).
  function automatic logic [15:0] rom(input logic [2:0] index);
    case (index)
      3'd0: rom = 16'hb8_01;  // auto-configuration 1: PAL from 640 x 480 in RGB
      3'd1: rom = 16'hc6_83;  // drive BLANK*; a whole pixel on P[23:0] each clock
      3'd2: rom = 16'hc4_01;  // enable the outputs
      default: rom = 16'h6c_80;  // timing reset
    endcase
  endfunction

  // A transfer has 32 slots, each as long as a bit: three idle, a START, three bytes of nine bits, and a STOP.
  localparam logic [4:0] START = 5'd3, STOP = 5'd31;
  localparam logic [31:0] ACKNOWLEDGES = {4'd0, {3{9'd1}}, 1'b0};

  logic [6:0] clocks_q;
  logic [1:0] quarter_q;
  logic [4:0] slot_q;
  logic [2:0] index_q;
  logic [15:0] write;
  logic [31:0] levels;  // of SDA; the first slot is highest
  logic sda;

  tv_synchroniser u_sda (.clk_i, .rst_ni, .x_i(sda_i), .x_o(sda));

  assign write = rom(index_q);
  assign levels = {4'b1110, ADDRESS, 2'b01, write[15:8], 1'b1, write[7:0], 2'b10};
  assign done_o = index_q == WRITES;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      clocks_q   <= '0;
      quarter_q  <= '0;
      slot_q     <= '0;
      index_q    <= '0;
      scl_pull_o <= 1'b0;
      sda_pull_o <= 1'b0;
      refused_o  <= 1'b0;
    end else if (clocks_q != QUARTER - 7'd1) begin
      clocks_q <= clocks_q + 7'd1;
    end else if (done_o) begin
      sda_pull_o <= 1'b0;
    end else begin
      clocks_q <= '0;
      {index_q, slot_q, quarter_q} <= {index_q, slot_q, quarter_q} + 10'd1;
      // SCL is low for the first half of a slot, and SDA moves in the middle of that. It rises for a STOP in the next.
      scl_pull_o <= slot_q > START && !quarter_q[1];
      if (quarter_q == 2'd1) sda_pull_o <= !levels[STOP-slot_q];
      if (quarter_q == 2'd3 && ACKNOWLEDGES[STOP-slot_q] && sda) refused_o <= 1'b1;
    end
  end
endmodule

`default_nettype wire
