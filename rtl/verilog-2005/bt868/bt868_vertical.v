// The four line stores, and the flicker filter and vertical scaler on them (datasheet 1.3.17).
// Model: chips/bt868/vertical.rs.
// Latency: five clocks from the pixels, which come five clocks after `valid_i` to `phase_i`.
// It needs no reset: the wipe follows one, and outlasts all that is in the pipeline.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_vertical.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_vertical (
    input  wire               clk_i,
    input  wire               wiping_i,
    input  wire        [ 9:0] wipe_i,
    // Register fields
    input  wire        [13:0] v_scale_i,
    input  wire               dis_ffilt_i,
    input  wire [10:0] /* flicker_t */ luma_filter_i,
    input  wire [10:0] /* flicker_t */ chroma_filter_i,
    // From bt868_input
    input  wire               valid_i, kept_i,
    input  wire        [ 9:0] index_i,
    input  wire        [ 3:0] phase_i,
    input  wire signed [10:0] luma_i,
    input  wire signed [ 9:0] chroma_i,
    output wire signed [10:0] luma_o,
    output wire signed [ 9:0] chroma_o
);
  wire [9:0] index5, index6;
  wire [3:0] phase6;
  wire valid6, kept6, same, whole;

  tv_delay #(.WIDTH(10), .CLOCKS(5)) u_index5 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(index_i), .x_o(index5));
  tv_delay #(.WIDTH(10), .CLOCKS(1)) u_index6 (.clk_i(clk_i), .rst_ni(1'b1), .x_i(index5), .x_o(index6));
  tv_delay #(.WIDTH(6), .CLOCKS(6)) u_job (
      .clk_i(clk_i), .rst_ni(1'b1), .x_i({valid_i, kept_i, phase_i}), .x_o({valid6, kept6, phase6})
  );

  // A word holds one column of four lines. Each pixel pushes the oldest out.
  wire [4*11-1:0] luma_lines;
  wire [4*10-1:0] chroma_lines;
  wire signed [10:0] luma_linear;
  wire signed [9:0] chroma_linear;
  wire [9:0] address;

  assign address = wiping_i ? wipe_i : index6;

  tv_memory #(.WIDTH(44), .WORDS(1024)) u_luma_store (
      .write_clk_i(clk_i), .write_i(valid6 || wiping_i), .write_address_i(address),
      .data_i(wiping_i ? 44'd0 : {luma_lines[0+:33], luma_linear}),
      .read_clk_i(clk_i), .read_address_i(index5), .data_o(luma_lines)
  );

  tv_memory #(.WIDTH(40), .WORDS(1024)) u_chroma_store (
      .write_clk_i(clk_i), .write_i(valid6 || wiping_i), .write_address_i(address),
      .data_i(wiping_i ? 40'd0 : {chroma_lines[0+:30], chroma_linear}),
      .read_clk_i(clk_i), .read_address_i(index5), .data_o(chroma_lines)
  );

  assign same = v_scale_i == 14'd0;
  assign whole = same || v_scale_i == 14'd4096;

  bt868_vertical_channel #(.WIDTH(11)) u_luma (
      .clk_i(clk_i), .filter_i(luma_filter_i), .dis_ffilt_i(dis_ffilt_i), .whole_i(whole), .same_i(same),
      .x_i(luma_i), .linear_o(luma_linear), .lines_i(luma_lines), .kept_i(kept6), .phase_i(phase6), .result_o(luma_o)
  );

  bt868_vertical_channel #(.WIDTH(10)) u_chroma (
      .clk_i(clk_i), .filter_i(chroma_filter_i), .dis_ffilt_i(dis_ffilt_i), .whole_i(whole), .same_i(same),
      .x_i(chroma_i), .linear_o(chroma_linear), .lines_i(chroma_lines), .kept_i(kept6), .phase_i(phase6),
      .result_o(chroma_o)
  );
endmodule

`default_nettype wire
