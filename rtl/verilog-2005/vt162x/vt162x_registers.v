// The register file, the input's copy of it, DAC sense and the configuration port (docs/arithmetic/vt162x.md,
// "Registers"). A top keeps the line's copy, as settings.
// Latency: one clock to the file, and three clocks of XCLK more to the input's copy.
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
    input  wire [                14:0] pads_i,           // a parallel write's address and data
    output reg  [                 4:0] config_address_o,
    output reg  [                 7:0] config_data_o,
    // Fields of the file itself
    input  wire                        sense_i,
    input  wire                        autosense_i,
    input  wire                        par_write_i,      // the test mode takes a write from the pads every line
    input  wire [            DACS-1:0] down_i,           // these DACs are powered down
    // From the raster and the subcarrier
    input  wire                        end_i,
    input  wire [                 9:0] next_line_i,
    input  wire [                31:0] auto_i,
    // What the settings come from. They need no reset, as both `new` outputs are high while a reset is released.
    output wire [832 /* FILE */-1:0] file_o,
    output reg                         halt_o,           // the soft reset
    output wire                        testmode_o,
    output wire                        new_line_o,
    output wire [832 /* FILE */-1:0] copy_o,           // these two on XCLK
    output reg                         new_copy_o
);
  // The registers that do more than store a byte
  localparam [7:0] POWER = 8'h0e, STATUS = 8'h0f, VID = 8'h1b, TEST = 8'h1d, A_FSCI = 8'h68;

  wire write, arrives;
  reg in_reset_q, posted_q;
  wire [DACS-1:0] load;
  reg [DACS-1:0] status_q;
  wire [4:0] next_address;
  wire [7:0] address, data;
  reg [15:0] post_q;
  wire [15:0] post;

  tv_synchroniser #(.WIDTH(DACS + 1)) u_pins (.clk_i(clk_i), .rst_ni(rst_ni), .x_i({testmode_i, load_i}),
      .x_o({testmode_o, load}));

  assign write = write_i || end_i && testmode_o && par_write_i;
  assign address = write_i ? pointer_i : uint8(pads_i[14:8]);
  assign data = write_i ? data_i : pads_i[7:0];
  assign new_line_o = end_i || in_reset_q;

  vt162x_file #(.WRITABLE(WRITABLE), .RESET(RESET)) u_file (
      .clk_i(clk_i), .rst_ni(rst_ni), .write_i(write), .address_i(address), .data_i(data), .file_o(file_o)
  );

  assign pointed_o = pointer_i == STATUS ? uint8(status_q)
      : pointer_i == VID ? VERSION
      : pointer_i < A_FSCI ? file_o[{pointer_i[6:0], 3'b000}+:8]
      : pointer_i < A_FSCI + 8'd4 && SHOWS_AUTO ? auto_i[{pointer_i[1:0], 3'b000}+:8] : 8'd0;
  assign next_address = config_address_o + 5'd1;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      in_reset_q       <= 1'b1;
      halt_o           <= 1'b0;
      status_q         <= 0;
      posted_q         <= 1'b0;
      config_address_o <= 0;
      config_data_o    <= 0;
    end else begin
      in_reset_q <= 1'b0;
      if (end_i) begin
        config_address_o <= next_address;
        config_data_o <= uint8(next_address) == STATUS ? uint8(status_q)
            : uint8(next_address) == VID ? VERSION : file_o[{2'b00, next_address, 3'b000}+:8];
        if (autosense_i && next_line_i == 10'd10) status_q <= ~load | down_i;
      end
      if (write) begin
        if (address == TEST) halt_o <= !data[7];
        if (address == POWER && sense_i) status_q <= ~load | down_i;
        posted_q <= !posted_q;
      end
    end
  end

  // ---- The input's copy

  always @(posedge clk_i) begin
    if (write) post_q <= {address, data};
  end

  tv_handover #(.WIDTH(16)) u_post (
      .clk_i(xclk_i), .rst_ni(xrst_ni), .toggle_i(posted_q), .data_i(post_q), .arrives_o(arrives), .data_o(post)
  );

  vt162x_file #(.WRITABLE(WRITABLE), .RESET(RESET)) u_input_copy (
      .clk_i(xclk_i), .rst_ni(xrst_ni), .write_i(arrives), .address_i(post[15:8]), .data_i(post[7:0]), .file_o(copy_o)
  );

  always @(posedge xclk_i or negedge xrst_ni) begin
    if (!xrst_ni) new_copy_o <= 1'b1;
    else new_copy_o <= arrives;
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
