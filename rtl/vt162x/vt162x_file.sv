// The bits of the registers that a write can change. The register file and the input's copy of it are one each.
// Latency: one clock.
`default_nettype none

module vt162x_file #(
    // Both list the registers in the order of their addresses, so register 00 is the top byte.
    parameter logic [vt162x_pkg::FILE-1:0] WRITABLE = '0,
    parameter logic [vt162x_pkg::FILE-1:0] RESET    = '0
) (
    input  wire logic                        clk_i,
    input  wire logic                        rst_ni,
    input  wire logic                        write_i,
    input  wire logic [                 7:0] address_i,
    input  wire logic [                 7:0] data_i,
    output      logic [vt162x_pkg::FILE-1:0] file_o
);
  localparam int LAST = vt162x_pkg::REGISTERS - 1;

  function automatic logic [vt162x_pkg::FILE-1:0] by_address(input logic [vt162x_pkg::FILE-1:0] listed);
    int a;
    for (a = 0; a <= LAST; a = a + 1) by_address[8*a+:8] = listed[8*(LAST-a)+:8];
  endfunction

  localparam logic [vt162x_pkg::FILE-1:0] MASK = by_address(WRITABLE);
  localparam logic [vt162x_pkg::FILE-1:0] FIRST = by_address(RESET);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      file_o <= FIRST;
    end else if (write_i) begin
      for (int a = 0; a <= LAST; a++) begin
        if (address_i == 8'(a)) file_o[8*a+:8] <= data_i & MASK[8*a+:8];
      end
    end
  end
endmodule

`default_nettype wire
