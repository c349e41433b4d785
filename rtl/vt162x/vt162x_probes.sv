// Registers that only waveforms show, beside the model's values of the same stages (docs/arithmetic/vt162x.md, "Taps").
// They feed nothing, so synthesis drops them. A name's number is the clocks by which its t is behind h.
// Latency: one clock.
`default_nettype none

module vt162x_probes (
    // What goes into the ring
    input wire logic        xclk_i,
    input wire logic        xrst_ni,
    input wire logic        tick_i,
    input wire logic        close_i,      // the line that ends keeps its slot
    input wire logic [10:0] length_i,
    input wire logic        write_i,
    input wire logic [15:0] word_i,
    // The TV side
    input wire logic        clk_i,
    input wire logic        rst_ni,
    input wire logic        show_i,
    input wire logic        odd_i,        // h is odd
    input wire logic        lit_i,        // the line has a picture
    input wire logic        sample_i,     // the horizontal scaler makes a pixel,
    input wire logic [29:0] here_i,       // from this column_t and its neighbours
    input wire logic [32:0] pixel_i,
    input wire logic [ 7:0] picture15_i,
    input wire logic [ 7:0] flag16_i,
    input wire logic [ 7:0] sync18_i,
    input wire logic [13:0] gy20_i,
    input wire logic [13:0] gb16_i,
    input wire logic [13:0] gr16_i,
    input wire logic [14:0] luma20_i,
    input wire logic [15:0] chroma20_i
);
  // verilator lint_off UNUSEDSIGNAL
  // Only waveforms read these.
  logic [15:0] stored_y_q, stored_c_q;
  logic signed [10:0] vy_q, vb_q, vr_q, py_q, pb_q, pr_q;
  logic [7:0] picture_q, flag_q, sync_q;
  logic signed [13:0] gy_q, gb_q, gr_q;
  logic signed [14:0] luma_q;
  logic signed [15:0] chroma_q;
  // verilator lint_on UNUSEDSIGNAL

  logic [15:0] sum_y_q, sum_c_q;

  always_ff @(posedge xclk_i or negedge xrst_ni) begin
    if (!xrst_ni) begin
      {sum_y_q, sum_c_q} <= '0;
      {stored_y_q, stored_c_q} <= '0;
    end else if (tick_i) begin
      {stored_y_q, stored_c_q} <= close_i && length_i != '0 ? {sum_y_q, sum_c_q} : '0;
      {sum_y_q, sum_c_q} <= '0;
    end else if (write_i) begin
      sum_y_q <= sum_y_q + 16'(word_i[15:8]);
      sum_c_q <= sum_c_q + 16'(word_i[7:0]);
    end
  end

  logic [7:0] picture, flag, sync;
  logic [13:0] gb, gr;

  tv_delay #(.WIDTH(8), .CLOCKS(5)) u_picture (.clk_i, .rst_ni, .x_i(picture15_i), .x_o(picture));
  tv_delay #(.WIDTH(8), .CLOCKS(4)) u_flag (.clk_i, .rst_ni, .x_i(flag16_i), .x_o(flag));
  tv_delay #(.WIDTH(8), .CLOCKS(2)) u_sync (.clk_i, .rst_ni, .x_i(sync18_i), .x_o(sync));
  tv_delay #(.WIDTH(14), .CLOCKS(4)) u_gb (.clk_i, .rst_ni, .x_i(gb16_i), .x_o(gb));
  tv_delay #(.WIDTH(14), .CLOCKS(4)) u_gr (.clk_i, .rst_ni, .x_i(gr16_i), .x_o(gr));

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {vy_q, vb_q, vr_q} <= '0;
      {py_q, pb_q, pr_q} <= '0;
      {picture_q, flag_q, sync_q} <= '0;
      {gy_q, gb_q, gr_q} <= '0;
      {luma_q, chroma_q} <= '0;
    end else if (show_i) begin
      if (!odd_i) begin
        vy_q <= lit_i && sample_i ? 11'(here_i[29:20]) - 11'(vt162x_pkg::LUMA_BLACK) : '0;
        vb_q <= lit_i && sample_i ? 11'(here_i[19:10]) - 11'(vt162x_pkg::CHROMA_BLACK) : '0;
        vr_q <= lit_i && sample_i ? 11'(here_i[9:0]) - 11'(vt162x_pkg::CHROMA_BLACK) : '0;
      end
      {py_q, pb_q, pr_q} <= lit_i ? pixel_i : '0;
      {picture_q, flag_q, sync_q} <= {picture, flag, sync};
      {gy_q, gb_q, gr_q} <= {gy20_i, gb, gr};
      {luma_q, chroma_q} <= {luma20_i, chroma20_i};
    end
  end
endmodule

`default_nettype wire
