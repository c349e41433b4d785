// When the subcarrier restarts, its step, and the modulator's angle (docs/arithmetic/vt162x.md, "Subcarrier" and
// "Encoder").
// Latency: `angle_o` is that of t = h - 16.
`default_nettype none

module vt162x_phase (
    input  wire logic               clk_i,
    input  wire logic               rst_ni,
    input  wire logic [11:0]        h_i,
    input  wire logic               end_i,
    input  wire logic [ 9:0]        next_line_i,
    input  wire logic [ 1:0]        next_frame_i,
    // From the register file itself
    input  wire logic               adjust_i,
    input  wire logic [31:0]        fsci_i,
    input  wire logic [31:0]        auto_i,
    // Settings
    input  wire vt162x_pkg::phase_t settings_i,
    input  wire logic               ntsc_i,
    input  wire logic               single_i,
    input  wire logic [11:0]        open_i,        // where the picture starts
    // The oscillator
    output      logic               load_o,
    output      logic [31:0]        step_o,
    input  wire logic [31:0]        phase_i,
    output      logic [10:0]        angle_o        // turns, U0.11
);
  logic [31:0] offset_q;  // SC_PHASE, less the turns by which the oscillator is ahead of the angle

  assign load_o = end_i && (settings_i.dot_crawl ? next_line_i == 10'd1
      : ntsc_i ? next_line_i[0] != (next_frame_i[0] && !single_i) : next_line_i == 10'd1 && next_frame_i == '0);

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) step_o <= '0;
    else if (end_i) step_o <= adjust_i ? auto_i : fsci_i;
  end

  always_ff @(posedge clk_i) begin
    angle_o  <= 11'((phase_i + offset_q) >> 21) + (h_i >= open_i + 12'd7 ? settings_i.hue_adj : '0);
    offset_q <= {settings_i.sc_phase, 21'd0} + step_o - (step_o << 4);
  end
endmodule

`default_nettype wire
