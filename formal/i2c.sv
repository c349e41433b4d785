// The I2C target against a bus monitor, with no assumption about the pins: they may glitch, and break any rule.
// I2C_PARAMETERS is the parameter list of one chip's target.
`default_nettype none

module i2c #(
    parameter logic [6:0] ADDRESS_LOW  = 7'h00,
    parameter logic [6:0] ADDRESS_HIGH = 7'h00,
    parameter int         FILTER       = 3,
    parameter int         HOLD         = 9,
    parameter logic [7:0] STRIDE       = 8'd1,
    parameter logic [1:0] READS        = tv_pkg::READS_ADDRESSED,
    parameter logic       SINGLE       = 1'b0
) (
    input wire logic clk, rst_n, scl_pin, sda_pin, select_pin
);
  localparam logic [2:0] IDLE = 3'd0, ADDRESS = 3'd1, POINTER = 3'd2, WRITE = 3'd3, READ = 3'd4;

  logic pull, write, read;

  tv_i2c_target #(
      .ADDRESS_LOW(ADDRESS_LOW), .ADDRESS_HIGH(ADDRESS_HIGH), .FILTER(FILTER), .HOLD(HOLD), .STRIDE(STRIDE),
      .READS(READS), .SINGLE(SINGLE)
  ) dut (
      .clk_i(clk), .rst_ni(rst_n), .scl_i(scl_pin), .sda_i(sda_pin), .select_i(select_pin),
      .sda_pull_o(pull), .write_o(write), .read_o(read)
  );

  (* hierconn *) wire [2:0] \dut.state_q ;
  (* hierconn *) wire [3:0] \dut.bits_q ;
  (* hierconn *) wire [7:0] \dut.shift_q ;
  (* hierconn *) wire [$clog2(HOLD+1)-1:0] \dut.wait_q ;
  (* hierconn *) wire \dut.scl , \dut.sda , \dut.scl_before , \dut.sda_before ;

  initial assume (!rst_n);

  // ---- The monitor. A line has a level once FILTER samples agree, and SDA moving under a high SCL is a START or a
  // STOP once nothing more has moved for HOLD clocks.

  logic [FILTER:0] scls, sdas;  // the newest is lowest
  logic [1:0] selects;
  logic [7:0] still;  // clocks since such a move, or 0
  logic scl, sda, was_scl, was_sda, was_pull, rise, fall, condition;

  assign rise = scl && !was_scl;
  assign fall = was_scl && !scl;
  assign condition = still == 8'(HOLD) && scl && sda == was_sda;

  logic naming;  // the first byte after a START is under way
  logic addressed;  // it named this target, and no START or STOP has followed
  logic acknowledge;  // SCL has just fallen at the end of that byte
  logic released;  // a START or STOP has just come
  logic [3:0] clocks;  // of SCL in this byte
  logic [7:0] first;
  logic ours;

  assign ours = first[7:1] == (selects[1] ? ADDRESS_HIGH : ADDRESS_LOW) && !(first[0] && READS == tv_pkg::READS_NONE);

  always_ff @(posedge clk or negedge rst_n) begin
    if (!rst_n) begin
      {scls, sdas, scl, sda, was_scl, was_sda} <= '1;
      {selects, still, was_pull, naming, addressed, acknowledge, released, clocks, first} <= '0;
    end else begin
      scls <= {scls, scl_pin};
      sdas <= {sdas, sda_pin};
      selects <= {selects[0], select_pin};
      if (scls[FILTER:1] == {FILTER{!scl}}) scl <= !scl;
      if (sdas[FILTER:1] == {FILTER{!sda}}) sda <= !sda;
      {was_scl, was_sda, was_pull} <= {scl, sda, pull};
      still <= !scl || !was_scl ? 8'd0 : sda != was_sda ? 8'd1 : still == 0 || condition ? 8'd0 : still + 8'd1;

      acknowledge <= 1'b0;
      released <= condition;
      if (condition) begin
        {naming, addressed, clocks} <= {!sda, 1'b0, 4'd0};
      end else if (rise) begin
        clocks <= clocks + 4'd1;
        if (naming) first <= {first[6:0], sda};
      end else if (fall && clocks == 4'd9) begin
        clocks <= '0;
      end else if (fall && clocks == 4'd8 && naming) begin
        {naming, addressed, acknowledge} <= {1'b0, ours, ours};
      end
    end
  end

  // The ninth clock of a byte, from the fall before it to its own.
  logic ninth;

  assign ninth = clocks == 4'd8 ? !was_scl : clocks == 4'd9;

  always_comb begin
    if (pull) pulls_only_when_addressed : assert (addressed);
    if (pull && !first[0]) only_acknowledges_in_a_write : assert (ninth);
    if (pull != was_pull) moves_sda_only_under_a_low_scl : assert (!was_scl || released);
    if (acknowledge) acknowledges_its_address : assert (pull);
    if (write) writes_only_in_a_write : assert (addressed && !first[0]);
    if (read) reads_only_in_a_read : assert (addressed && first[0]);
    // Whatever came before, and however far a byte had got. With the claims above, the next transfer is then answered.
    if (released) recovers_at_any_start_or_stop : assert (!pull && \dut.state_q == (naming ? ADDRESS : IDLE));

    an_acknowledge : cover (acknowledge && pull);
  end

  if (READS != tv_pkg::READS_NONE) begin : g_reads
    always_comb a_bit_of_a_read : cover (pull && first[0] && clocks == '0);
  end

`ifdef SEARCH
  // A trace is found much sooner if SCL is steady: high for a START, then as fast as the filter allows, until it stays
  // high for a STOP. The proof itself assumes none of this.
  logic [7:0] left = 8'(HOLD + 2);
  logic steady = 1'b1, begun = 1'b0, stopped = 1'b0;

  always_ff @(posedge clk) begin
    {left, steady} <= left == '0 ? {8'(FILTER - 1), !steady} : {left - 8'd1, steady};
    {begun, stopped} <= {1'b1, stopped || scl_pin != steady};
  end

  always_comb assume (rst_n == begun && !select_pin && (scl_pin || !steady && !stopped));

`ifdef COVERS
  // The covers need no search at all: a START, the target's address, and a read if it has reads.
  logic [8:0] bits = {1'b0, ADDRESS_LOW, READS != tv_pkg::READS_NONE};

  always_ff @(posedge clk) if (left == '0 && steady) bits <= {bits[7:0], 1'b0};

  always_comb assume (scl_pin == steady && sda_pin == bits[8]);
`endif
`else
  always_comb begin
    assert ({scl, sda} == {\dut.scl , \dut.sda });
    // The target's earlier levels have no reset, and follow in one clock.
    if (rst_n) assert ({was_scl, was_sda} == {\dut.scl_before , \dut.sda_before });
    assert (still <= HOLD && \dut.wait_q == (still == 0 ? 0 : HOLD + 1 - still) && (still == 0 || was_scl));
    assert (naming == (\dut.state_q == ADDRESS) && !(naming && addressed) && \dut.state_q <= READ);
    if (\dut.state_q != IDLE) assert (\dut.bits_q == clocks);
    if (addressed) assert (clocks < 4'd9 || clocks == 4'd9 && was_scl);
    if (naming) assert (clocks < 4'd8 || clocks == 4'd8 && was_scl);
    if (naming) assert (8'((\dut.shift_q ^ first) << (8 - clocks)) == '0);
    if (\dut.state_q > ADDRESS) assert (addressed && first[0] == (\dut.state_q == READ));
  end
`endif
endmodule

// The target as one chip has it.
module i2c_of_chip (
    input wire logic clk, rst_n, scl_pin, sda_pin, select_pin
);
  i2c #(`I2C_PARAMETERS) u_proof (.*);
endmodule

`default_nettype wire
