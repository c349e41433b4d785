// I2C target with a sub-address pointer and no clock stretching. Model: blocks/i2c.rs.
// Latency: it acts FILTER + 3 clocks after SCL moves. A register takes `data_o` on the edge at which `write_o` is high;
// `data_i` is taken, and a read has its side effects, on the edge at which `read_o` is high.
// This is Verilog-2005, which tvcosim derives from common/tv_i2c_target.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_i2c_target #(
    parameter [6:0] ADDRESS_LOW  = 7'h00,  // the address while select_i is 0
    parameter [6:0] ADDRESS_HIGH = 7'h00,  // and while it is 1
    parameter integer         FILTER       = 3,      // equal samples that make a level
    parameter integer         HOLD         = 9,      // clocks of SCL high after SDA moves that make a START or a STOP
    parameter [7:0] STRIDE       = 8'd1,   // what auto-increment adds
    parameter [1:0] READS        = 2'd2 /* READS_ADDRESSED */,
    parameter [0:0]       SINGLE       = 1'b0    // acknowledge only one data byte of a write
) (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire       scl_i,       // asynchronous
    input  wire       sda_i,       // asynchronous; the bus, with this target's own pull
    input  wire       select_i,    // asynchronous; the address pin
    output wire       sda_pull_o,  // 1 pulls SDA low
    output wire [7:0] pointer_o,
    output reg        write_o,
    output wire [7:0] data_o,
    output reg        read_o,
    input  wire [7:0] data_i
);
  // ---- From common/tv_pkg.sv

  // What an I2C target does with a read.
  // reads_e: its values
  localparam [1:0] READS_NONE = 2'd0;  // does not acknowledge it
  localparam [1:0] READS_STATUS = 2'd1;  // answers with one byte, and the pointer stays
  localparam [1:0] READS_ADDRESSED = 2'd2;  // answers from the pointer, which moves on

  // ---- This module's own

  localparam integer WAIT_BITS = $clog2(HOLD + 1);

  // What the byte under way is.
  // state_e: its values
  localparam [2:0] IDLE = 3'd0;
  localparam [2:0] ADDRESS = 3'd1;
  localparam [2:0] POINTER = 3'd2;
  localparam [2:0] WRITE = 3'd3;
  localparam [2:0] READ = 3'd4;

  wire scl, scl_before, sda, sda_before, select;

  tv_i2c_filter #(.FILTER(FILTER)) u_scl (.clk_i(clk_i), .rst_ni(rst_ni), .pin_i(scl_i), .level_o(scl),
      .before_o(scl_before));
  tv_i2c_filter #(.FILTER(FILTER)) u_sda (.clk_i(clk_i), .rst_ni(rst_ni), .pin_i(sda_i), .level_o(sda),
      .before_o(sda_before));
  tv_synchroniser u_select (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(select_i), .x_o(select));

  // SDA may move just before SCL is seen to fall, so a START or STOP counts only once SCL has stayed high.
  wire rise, fall, moved, condition;
  reg [WAIT_BITS-1:0] wait_q;

  assign rise = scl && !scl_before;
  assign fall = scl_before && !scl;
  assign moved = sda != sda_before;
  assign condition = wait_q == int_WAIT_BITS(1) && scl && !moved;

  reg [2:0] /* state_e */ state_q;
  reg [3:0] bits_q;  // rising edges of SCL in this byte; 9 is the acknowledge
  reg [7:0] shift_q, pointer_q;
  reg pull_q;
  wire addressed;

  assign addressed = shift_q[7:1] == (select ? ADDRESS_HIGH : ADDRESS_LOW)
      && !(shift_q[0] && READS == READS_NONE);
  assign pointer_o = pointer_q;
  assign data_o = shift_q;
  assign sda_pull_o = pull_q;

  always @* begin
    write_o = 1'b0;
    read_o  = 1'b0;
    if (fall) begin
      write_o = bits_q == 4'd8 && state_q == WRITE;
      read_o  = bits_q == 4'd9 && state_q == READ;
    end
  end

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      wait_q    <= 0;
      state_q   <= IDLE;
      bits_q    <= 0;
      shift_q   <= 0;
      pointer_q <= 0;
      pull_q    <= 1'b0;
    end else begin
      if (!scl) wait_q <= 0;
      else if (scl_before && moved) wait_q <= int_WAIT_BITS(HOLD);
      else if (wait_q != 1'b0) wait_q <= wait_q - 1'b1;

      if (condition) begin
        state_q <= sda ? IDLE : ADDRESS;
        bits_q  <= 0;
        pull_q  <= 1'b0;
      end else if (state_q == IDLE) begin
        if (fall) pull_q <= 1'b0;
      end else if (rise && bits_q < 4'd8) begin
        bits_q  <= bits_q + 4'd1;
        shift_q <= {shift_q[6:0], sda};
      end else if (rise) begin
        bits_q <= 4'd9;
        // A status is one byte, acknowledged or not. The target still pulls SDA if this byte was the address.
        if (state_q == READ && (sda || (READS == READS_STATUS && !pull_q))) state_q <= IDLE;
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
        bits_q  <= 0;
        if (READS != READS_STATUS) pointer_q <= pointer_q + STRIDE;
      end else if (fall && bits_q == 4'd9) begin
        pull_q <= 1'b0;
        bits_q <= 0;
      end else if (fall && state_q == READ) begin
        pull_q <= !shift_q[7];
      end

`ifdef TV_ASSERTIONS
      begin : the_wait_is_at_most_hold
        if (!(wait_q <= int_WAIT_BITS(HOLD))) begin $display("assertion %m fails"); $stop; end
      end
      begin : a_byte_has_nine_clocks
        if (!(bits_q <= 4'd9)) begin $display("assertion %m fails"); $stop; end
      end
      if (rise && pull_q) begin
        begin : pulls_only_when_addressed
          if (!(state_q == IDLE ? SINGLE : state_q != ADDRESS)) begin $display("assertion %m fails"); $stop; end
        end
        begin : only_acknowledges_in_a_write
          if (!(state_q == READ || bits_q == 4'd8)) begin $display("assertion %m fails"); $stop; end
        end
      end
`endif
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [WAIT_BITS-1:0] int_WAIT_BITS(input signed [WAIT_BITS-1:0] operand); int_WAIT_BITS = operand; endfunction
endmodule

`default_nettype wire
