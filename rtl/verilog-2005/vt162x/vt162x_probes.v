// Registers that only waveforms show, beside the model's values of the same stages (docs/arithmetic/vt162x.md, "Taps").
// They feed nothing, so synthesis drops them. A name's number is the clocks by which its t is behind h.
// Latency: one clock.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_probes.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_probes (
    // What goes into the ring
    input  wire        xclk_i,
    input  wire        xrst_ni,
    input  wire        tick_i,
    input  wire        close_i,      // the line that ends keeps its slot
    input  wire [10:0] length_i,
    input  wire        write_i,
    input  wire [15:0] word_i,
    // The TV side
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        show_i,
    input  wire        odd_i,        // h is odd
    input  wire        lit_i,        // the line has a picture
    input  wire        sample_i,     // the horizontal scaler makes a pixel,
    input  wire [29:0] here_i,       // from this column_t and its neighbours
    input  wire [32:0] pixel_i,
    input  wire [ 7:0] picture15_i,
    input  wire [ 7:0] flag16_i,
    input  wire [ 7:0] sync18_i,
    input  wire [13:0] gy20_i,
    input  wire [13:0] gb16_i,
    input  wire [13:0] gr16_i,
    input  wire [14:0] luma20_i,
    input  wire [15:0] chroma20_i
);
  // ---- From vt162x/vt162x_pkg.sv

  localparam [9:0] LUMA_BLACK = 10'd64;
  localparam [9:0] CHROMA_BLACK = 10'd512;

  // ---- This module's own

  // verilator lint_off UNUSEDSIGNAL
  // Only waveforms read these.
  reg [15:0] stored_y_q, stored_c_q;
  reg signed [10:0] vy_q, vb_q, vr_q, py_q, pb_q, pr_q;
  reg [7:0] picture_q, flag_q, sync_q;
  reg signed [13:0] gy_q, gb_q, gr_q;
  reg signed [14:0] luma_q;
  reg signed [15:0] chroma_q;
  // verilator lint_on UNUSEDSIGNAL

  reg [15:0] sum_y_q, sum_c_q;

  always @(posedge xclk_i or negedge xrst_ni) begin
    if (!xrst_ni) begin
      {sum_y_q, sum_c_q} <= 32'd0;
      {stored_y_q, stored_c_q} <= 32'd0;
    end else if (tick_i) begin
      {stored_y_q, stored_c_q} <= close_i && length_i != 11'd0 ? {sum_y_q, sum_c_q} : 32'd0;
      {sum_y_q, sum_c_q} <= 32'd0;
    end else if (write_i) begin
      sum_y_q <= sum_y_q + uint16(word_i[15:8]);
      sum_c_q <= sum_c_q + uint16(word_i[7:0]);
    end
  end

  wire [7:0] picture, flag, sync;
  wire [13:0] gb, gr;

  tv_delay #(.WIDTH(8), .CLOCKS(5)) u_picture (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(picture15_i), .x_o(picture));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_flag (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(flag16_i), .x_o(flag));
  tv_delay #(.WIDTH(8), .CLOCKS(2)) u_sync (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(sync18_i), .x_o(sync));
  tv_delay #(.WIDTH(14), .CLOCKS(4)) u_gb (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(gb16_i), .x_o(gb));
  tv_delay #(.WIDTH(14), .CLOCKS(4)) u_gr (.clk_i(clk_i), .rst_ni(rst_ni), .x_i(gr16_i), .x_o(gr));

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {vy_q, vb_q, vr_q} <= 33'd0;
      {py_q, pb_q, pr_q} <= 33'd0;
      {picture_q, flag_q, sync_q} <= 24'd0;
      {gy_q, gb_q, gr_q} <= 42'd0;
      {luma_q, chroma_q} <= 31'd0;
    end else if (show_i) begin
      if (!odd_i) begin
        vy_q <= lit_i && sample_i ? uint11(here_i[29:20]) - uint11(LUMA_BLACK) : 11'd0;
        vb_q <= lit_i && sample_i ? uint11(here_i[19:10]) - uint11(CHROMA_BLACK) : 11'd0;
        vr_q <= lit_i && sample_i ? uint11(here_i[9:0]) - uint11(CHROMA_BLACK) : 11'd0;
      end
      {py_q, pb_q, pr_q} <= lit_i ? pixel_i : 33'd0;
      {picture_q, flag_q, sync_q} <= {picture, flag, sync};
      {gy_q, gb_q, gr_q} <= {gy20_i, gb, gr};
      {luma_q, chroma_q} <= {luma20_i, chroma20_i};
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [15:0] uint16(input [15:0] operand); uint16 = operand; endfunction
endmodule

`default_nettype wire
