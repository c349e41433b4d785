// The register file, its two copies, DAC sense and the configuration port (docs/arithmetic/vt162x.md, "Registers").
// Latency: a write reaches the line's copy at the line's end, and the input's copy three clocks of XCLK later.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_registers.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_registers #(
    parameter [832 /* FILE */-1:0] WRITABLE   = 0,  // as for vt162x_file
    parameter [832 /* FILE */-1:0] RESET      = 0,
    parameter [                 7:0] VERSION    = 0,
    parameter [0:0]                        SHOWS_AUTO = 1'b0,  // the adjusted subcarrier step can be read
    parameter integer                          DACS       = 4
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,
    input  wire                        xclk_i,
    input  wire                        xrst_ni,
    // The bus
    input  wire                        write_i,
    input  wire [                 7:0] pointer_i,
    input  wire [                 7:0] data_i,
    output wire [                 7:0] pointed_o,        // what a read at the pointer gives
    // Pins
    input  wire                        testmode_i,       // asynchronous
    input  wire [            DACS-1:0] load_i,           // asynchronous
    input  wire                        parallel_i,       // the test mode takes a write from the pads every line
    input  wire [                14:0] pads_i,           // its address and data
    output reg  [                 4:0] config_address_o,
    output reg  [                 7:0] config_data_o,
    // Fields of the file itself
    input  wire                        sense_i,
    input  wire                        autosense_i,
    input  wire [            DACS-1:0] down_i,           // these DACs are powered down
    // From the raster and the subcarrier
    input  wire                        end_i,
    input  wire [                 9:0] next_line_i,
    input  wire [                31:0] auto_i,
    // The registers
    output wire [832 /* FILE */-1:0] file_o,
    output wire [832 /* FILE */-1:0] line_copy_o,
    output reg                         halted_o,         // the line's copy of the soft reset
    output reg                         testing_o,        // and of TESTMODE
    output wire [832 /* FILE */-1:0] input_copy_o      // on XCLK
);
  // ---- From vt162x/vt162x_pkg.sv

  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam integer REGISTERS = 'h68;
  localparam integer FILE = 8 * REGISTERS;

  // ---- This module's own

  wire testmode, write, arrives;
  reg halt_q, posted_q;
  wire [DACS-1:0] load;
  reg [DACS-1:0] status_q;
  wire [4:0] next_address;
  wire [7:0] address, data;
  reg [15:0] post_q;
  wire [15:0] post;
  wire [FILE-1:0] unused_copy;

  tv_synchroniser #(.WIDTH(DACS + 1)) u_pins (.clk_i(clk_i), .rst_ni(rst_ni), .x_i({testmode_i, load_i}),
      .x_o({testmode, load}));

  assign write = write_i || end_i && testmode && parallel_i;
  assign address = write_i ? pointer_i : uint8(pads_i[14:8]);
  assign data = write_i ? data_i : pads_i[7:0];

  vt162x_file #(.WRITABLE(WRITABLE), .RESET(RESET)) u_file (
      .clk_i(clk_i), .rst_ni(rst_ni), .write_i(write), .address_i(address), .data_i(data), .copy_i(end_i),
      .file_o(file_o), .copy_o(line_copy_o)
  );

  tv_handover #(.WIDTH(16)) u_post (
      .clk_i(xclk_i), .rst_ni(xrst_ni), .toggle_i(posted_q), .data_i(post_q), .arrives_o(arrives), .data_o(post)
  );

  vt162x_file #(.WRITABLE(WRITABLE), .RESET(RESET)) u_input_copy (
      .clk_i(xclk_i), .rst_ni(xrst_ni), .write_i(arrives), .address_i(post[15:8]), .data_i(post[7:0]),
      .copy_i(1'b0), .file_o(input_copy_o), .copy_o(unused_copy)
  );

  assign pointed_o = pointer_i == 8'h0f ? uint8(status_q)
      : pointer_i == 8'h1b ? VERSION
      : pointer_i < int8(REGISTERS) ? file_o[{pointer_i[6:0], 3'b000}+:8]
      : pointer_i < 8'h6c && SHOWS_AUTO ? auto_i[{pointer_i[1:0], 3'b000}+:8] : 8'd0;
  assign next_address = config_address_o + 5'd1;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      halt_q           <= 1'b0;
      status_q         <= 0;
      post_q           <= 0;
      posted_q         <= 1'b0;
      halted_o         <= 1'b0;
      testing_o        <= 1'b0;
      config_address_o <= 0;
      config_data_o    <= 0;
    end else begin
      if (end_i) begin
        halted_o <= halt_q;
        testing_o <= testmode;
        config_address_o <= next_address;
        config_data_o <= next_address == 5'h0f ? uint8(status_q)
            : next_address == 5'h1b ? VERSION : file_o[{2'b00, next_address, 3'b000}+:8];
        if (autosense_i && next_line_i == 10'd10) status_q <= ~load | down_i;
      end
      if (write) begin
        if (address == 8'h1d) halt_q <= !data[7];
        if (address == 8'h0e && sense_i) status_q <= ~load | down_i;
        post_q   <= {address, data};
        posted_q <= !posted_q;
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
