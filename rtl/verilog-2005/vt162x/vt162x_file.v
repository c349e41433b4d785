// The bits of the registers that a write can change. The register file and the input's copy of it are one each.
// Latency: one clock.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_file.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_file #(
    // Both list the registers in the order of their addresses, so register 00 is the top byte.
    parameter [832 /* FILE */-1:0] WRITABLE = 0,
    parameter [832 /* FILE */-1:0] RESET    = 0
) (
    input  wire                        clk_i,
    input  wire                        rst_ni,
    input  wire                        write_i,
    input  wire [                 7:0] address_i,
    input  wire [                 7:0] data_i,
    output reg  [832 /* FILE */-1:0] file_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // Registers 00 to 67 as one vector: bit b of the register at address a is bit 8 a + b.
  localparam integer REGISTERS = 'h68;
  localparam integer FILE = 8 * REGISTERS;

  // ---- This module's own

  localparam integer LAST = REGISTERS - 1;

  function automatic [FILE-1:0] by_address(input [FILE-1:0] listed);
    integer a;
    for (a = 0; a <= LAST; a = a + 1) by_address[8*a+:8] = listed[8*(LAST-a)+:8];
  endfunction

  localparam [FILE-1:0] MASK = by_address(WRITABLE);
  localparam [FILE-1:0] FIRST = by_address(RESET);

  always @(posedge clk_i or negedge rst_ni) begin : block1
    integer a;
    if (!rst_ni) begin
      file_o <= FIRST;
    end else if (write_i) begin
      for (a = 0; a <= LAST; a = a + 1) begin
        if (address_i == int8(a)) file_o[8*a+:8] <= data_i & MASK[8*a+:8];
      end
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function signed [7:0] int8(input signed [7:0] operand); int8 = operand; endfunction
endmodule

`default_nettype wire
