// Simulates the board from power-up. It writes the ladder's codes to dac.u8 once the writes are sent, and one frame of
// the pixels that the Bt868 was given to card.ppm.
`default_nettype none

// A testbench: it assigns at once, watches the reset on the clock, and holds a stand-in.
// verilator lint_off BLKSEQ
// verilator lint_off SYNCASYNCNET
// verilator lint_off DECLFILENAME

// Stands in for the PLL, which has no model. Time is in half clocks.
module ulx3s_pll (
    input  wire logic clk_25mhz_i,
    output      logic clk_o,
    output      logic locked_o
);
  wire unused = clk_25mhz_i;

  initial begin
    {clk_o, locked_o} = '0;
    #21 locked_o = 1'b1;
  end

  always #1 clk_o = !clk_o;
endmodule

module ulx3s_bench;
  localparam int FIELD = 1888 * 625 / 2, FIELDS = 5, PATIENCE = 100_000;  // clocks

  wire scl, sda;
  logic [7:0] dac;
  logic refused, done, locked;
  int dac_file, card_file, clocks = 0, samples = 0;
  logic [31:0] word;

  pullup (scl);
  pullup (sda);

  ulx3s u_board (
      .clk_25mhz_i(1'b0), .button_n_i(1'b1), .scl_io(scl), .sda_io(sda), .dac_o(dac), .led_o({refused, done, locked})
  );

  initial begin
    dac_file  = $fopen("dac.u8", "wb");
    card_file = $fopen("card.ppm", "w");
    $fwrite(card_file, "P3 640 480 255\n");
  end

  always @(posedge u_board.clk) begin
    clocks++;
    if (locked && refused) $fatal(1, "the Bt868 refused a byte");
    if (clocks > PATIENCE && !done) $fatal(1, "the start-up writes do not end");
    if (locked && done) begin
      word = {dac, word[31:8]};
      samples++;
      if (samples % 4 == 0) $fwrite(dac_file, "%u", word);
      if (samples / FIELD == 1 && u_board.blank_n) begin
        $fwrite(card_file, "%0d %0d %0d\n", u_board.red, u_board.green, u_board.blue);
      end
      if (samples == FIELDS * FIELD) begin
        $fclose(dac_file);
        $fclose(card_file);
        $finish;
      end
    end
  end
endmodule

`default_nettype wire
