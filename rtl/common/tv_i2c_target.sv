// I2C target with a sub-address pointer and no clock stretching. Model: blocks/i2c.rs.
// Latency: it acts FILTER + 3 clocks after SCL moves. A register takes `data_o` on the edge at which `write_o` is high;
// `data_i` is taken, and a read has its side effects, on the edge at which `read_o` is high.
`default_nettype none

module tv_i2c_target #(
    parameter logic [6:0] ADDRESS_LOW  = 7'h00,  // the address while select_i is 0
    parameter logic [6:0] ADDRESS_HIGH = 7'h00,  // and while it is 1
    parameter int         FILTER       = 3,      // equal samples that make a level
    parameter int         HOLD         = 9,      // clocks of SCL high after SDA moves that make a START or a STOP
    parameter logic [7:0] STRIDE       = 8'd1,   // what auto-increment adds
    parameter logic [1:0] READS        = tv_pkg::READS_ADDRESSED,
    parameter logic       SINGLE       = 1'b0    // acknowledge only one data byte of a write
) (
    input  wire logic       clk_i,
    input  wire logic       rst_ni,
    input  wire logic       scl_i,       // asynchronous
    input  wire logic       sda_i,       // asynchronous; the bus, with this target's own pull
    input  wire logic       select_i,    // asynchronous; the address pin
    output      logic       sda_pull_o,  // 1 pulls SDA low
    output      logic [7:0] pointer_o,
    output      logic       write_o,
    output      logic [7:0] data_o,
    output      logic       read_o,
    input  wire logic [7:0] data_i
);
  localparam int WAIT_BITS = $clog2(HOLD + 1);

  // What the byte under way is.
  typedef enum logic [2:0] {
    IDLE,
    ADDRESS,
    POINTER,
    WRITE,
    READ
  } state_e;

  logic scl, scl_before, sda, sda_before, select;

  tv_i2c_filter #(.FILTER(FILTER)) u_scl (.clk_i, .rst_ni, .pin_i(scl_i), .level_o(scl), .before_o(scl_before));
  tv_i2c_filter #(.FILTER(FILTER)) u_sda (.clk_i, .rst_ni, .pin_i(sda_i), .level_o(sda), .before_o(sda_before));
  tv_synchroniser u_select (.clk_i, .rst_ni, .x_i(select_i), .x_o(select));

  // SDA may move just before SCL is seen to fall, so a START or STOP counts only once SCL has stayed high.
  logic rise, fall, moved, condition;
  logic [WAIT_BITS-1:0] wait_q;

  assign rise = scl && !scl_before;
  assign fall = scl_before && !scl;
  assign moved = sda != sda_before;
  assign condition = wait_q == WAIT_BITS'(1) && scl && !moved;

  state_e state_q;
  logic [3:0] bits_q;  // rising edges of SCL in this byte; 9 is the acknowledge
  logic [7:0] shift_q, pointer_q;
  logic pull_q, addressed;

  assign addressed = shift_q[7:1] == (select ? ADDRESS_HIGH : ADDRESS_LOW)
      && !(shift_q[0] && READS == tv_pkg::READS_NONE);
  assign pointer_o = pointer_q;
  assign data_o = shift_q;
  assign sda_pull_o = pull_q;

  always_comb begin
    write_o = 1'b0;
    read_o  = 1'b0;
    if (fall) begin
      write_o = bits_q == 4'd8 && state_q == WRITE;
      read_o  = bits_q == 4'd9 && state_q == READ;
    end
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      wait_q    <= '0;
      state_q   <= IDLE;
      bits_q    <= '0;
      shift_q   <= '0;
      pointer_q <= '0;
      pull_q    <= 1'b0;
    end else begin
      if (!scl) wait_q <= '0;
      else if (scl_before && moved) wait_q <= WAIT_BITS'(HOLD);
      else if (wait_q != '0) wait_q <= wait_q - 1'b1;

      if (condition) begin
        state_q <= sda ? IDLE : ADDRESS;
        bits_q  <= '0;
        pull_q  <= 1'b0;
      end else if (state_q == IDLE) begin
        if (fall) pull_q <= 1'b0;
      end else if (rise && bits_q < 4'd8) begin
        bits_q  <= bits_q + 4'd1;
        shift_q <= {shift_q[6:0], sda};
      end else if (rise) begin
        bits_q <= 4'd9;
        // A status is one byte, acknowledged or not. The target still pulls SDA if this byte was the address.
        if (state_q == READ && (sda || (READS == tv_pkg::READS_STATUS && !pull_q))) state_q <= IDLE;
      end else if (fall && bits_q == 4'd8) begin
        case (state_q)
          ADDRESS: begin
            if (addressed) pull_q <= 1'b1;
            state_q <= !addressed ? IDLE : shift_q[0] ? READ : POINTER;
          end
          POINTER: begin
            pointer_q <= shift_q;
            pull_q    <= 1'b1;
            state_q   <= WRITE;
          end
          WRITE: begin
            pointer_q <= pointer_q + STRIDE;
            pull_q    <= 1'b1;
            if (SINGLE) state_q <= IDLE;
          end
          default: pull_q <= 1'b0;
        endcase
      end else if (read_o) begin
        shift_q <= data_i;
        pull_q  <= !data_i[7];
        bits_q  <= '0;
        if (READS != tv_pkg::READS_STATUS) pointer_q <= pointer_q + STRIDE;
      end else if (fall && bits_q == 4'd9) begin
        pull_q <= 1'b0;
        bits_q <= '0;
      end else if (fall && state_q == READ) begin
        pull_q <= !shift_q[7];
      end

`ifdef TV_ASSERTIONS
      the_wait_is_at_most_hold : assert (wait_q <= WAIT_BITS'(HOLD));
      a_byte_has_nine_clocks : assert (bits_q <= 4'd9);
      if (rise && pull_q) begin
        pulls_only_when_addressed : assert (state_q == IDLE ? SINGLE : state_q != ADDRESS);
        only_acknowledges_in_a_write : assert (state_q == READ || bits_q == 4'd8);
      end
`endif
    end
  end
endmodule

`default_nettype wire
