// The four line stores, and the flicker filter and vertical scaler on them (datasheet 1.3.17).
// Model: chips/bt868/vertical.rs.
// Latency: five clocks from the pixels, which come five clocks after `valid_i` to `phase_i`.
// It needs no reset: the wipe follows one, and outlasts all that is in the pipeline.
`default_nettype none

module bt868_vertical (
    input  wire logic               clk_i,
    input  wire logic               wiping_i,
    input  wire logic        [ 9:0] wipe_i,
    // Register fields
    input  wire logic        [13:0] v_scale_i,
    input  wire logic               dis_ffilt_i,
    input  wire bt868_pkg::flicker_t luma_filter_i,
    input  wire bt868_pkg::flicker_t chroma_filter_i,
    // From bt868_input
    input  wire logic               valid_i, kept_i,
    input  wire logic        [ 9:0] index_i,
    input  wire logic        [ 3:0] phase_i,
    input  wire logic signed [10:0] luma_i,
    input  wire logic signed [ 9:0] chroma_i,
    output      logic signed [10:0] luma_o,
    output      logic signed [ 9:0] chroma_o
);
  logic [9:0] index5, index6;
  logic [3:0] phase6;
  logic valid6, kept6, same, whole;

  tv_delay #(.WIDTH(10), .CLOCKS(5)) u_index5 (.clk_i, .rst_ni(1'b1), .x_i(index_i), .x_o(index5));
  tv_delay #(.WIDTH(10), .CLOCKS(1)) u_index6 (.clk_i, .rst_ni(1'b1), .x_i(index5), .x_o(index6));
  tv_delay #(.WIDTH(6), .CLOCKS(6)) u_job (
      .clk_i, .rst_ni(1'b1), .x_i({valid_i, kept_i, phase_i}), .x_o({valid6, kept6, phase6})
  );

  // A word holds one column of four lines. Each pixel pushes the oldest out.
  logic [4*11-1:0] luma_lines;
  logic [4*10-1:0] chroma_lines;
  logic signed [10:0] luma_linear;
  logic signed [9:0] chroma_linear;
  logic [9:0] address;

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

  assign same = v_scale_i == '0;
  assign whole = same || v_scale_i == 14'd4096;

  bt868_vertical_channel #(.WIDTH(11)) u_luma (
      .clk_i, .filter_i(luma_filter_i), .dis_ffilt_i, .whole_i(whole), .same_i(same),
      .x_i(luma_i), .linear_o(luma_linear), .lines_i(luma_lines), .kept_i(kept6), .phase_i(phase6), .result_o(luma_o)
  );

  bt868_vertical_channel #(.WIDTH(10)) u_chroma (
      .clk_i, .filter_i(chroma_filter_i), .dis_ffilt_i, .whole_i(whole), .same_i(same),
      .x_i(chroma_i), .linear_o(chroma_linear), .lines_i(chroma_lines), .kept_i(kept6), .phase_i(phase6),
      .result_o(chroma_o)
  );
endmodule

`default_nettype wire
