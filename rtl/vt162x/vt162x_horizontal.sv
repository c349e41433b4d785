// The horizontal scaler, the colour bars and the test ramp (docs/arithmetic/vt162x.md, "Picture"). A pixel takes three
// clocks: its weights are found while h is even, then its columns are taken, and then they are mixed.
// Latency: pixel x is on the outputs for two clocks from h = 2 (left + x) - 17. Outside the picture they are 0.
`default_nettype none

module vt162x_horizontal #(
    parameter logic SCALES = 1'b1  // otherwise a pixel is a column, and no advance follows another at once
) (
    input  wire logic                    clk_i,
    input  wire logic        [11:0]      h_i,
    input  wire vt162x_pkg::horizontal_t settings_i,
    // The vertical stage
    output      logic                    advance_o,
    input  wire vt162x_pkg::column_t     column_i,
    // A pixel, in quarters of an input step
    output      logic signed [10:0]      y_o,
    output      logic signed [10:0]      cb_o,
    output      logic signed [10:0]      cr_o,
    // For the probes: a pixel is being mixed, from this column and its neighbours
    output      logic                    sample_o,
    output      vt162x_pkg::column_t     here_o
);
  typedef enum logic [1:0] {
    WAIT,
    LEAD,  // pixel 0 gets its weights
    RUN    // pixel x is mixed, and the next gets its weights
  } state_e;

  // floor(8 x / width), for x below the width
  function automatic logic [2:0] eighth(input logic [9:0] x, input logic [10:0] width);
    logic [10:0] rest;
    logic [11:0] less;
    int k;
    rest = 11'(x);
    for (k = 2; k >= 0; k = k - 1) begin
      rest = rest << 1;
      less = 12'(rest) - 12'(width);
      eighth[k] = !less[11];
      if (!less[11]) rest = less[10:0];
    end
  endfunction

  // 75% bars, four times BT.601's codes less black's
  function automatic logic [32:0] bar(input logic [2:0] number);
    case (number)
      3'd0: bar = {11'd656, 11'd0, 11'd0};
      3'd1: bar = {11'd584, -11'd336, 11'd56};
      3'd2: bar = {11'd460, 11'd112, -11'd336};
      3'd3: bar = {11'd384, -11'd224, -11'd280};
      3'd4: bar = {11'd272, 11'd224, 11'd280};
      3'd5: bar = {11'd196, -11'd112, 11'd336};
      3'd6: bar = {11'd76, 11'd336, -11'd56};
      default: bar = '0;
    endcase
  endfunction

  // A column that leans towards its neighbours by some 32nds of a step, less black
  function automatic logic [10:0] mix(input logic [9:0] nearest, input logic [15:0] lean, input logic [9:0] black);
    mix = 11'((16'({nearest, 5'd16}) + (SCALES ? lean : '0) - 16'({black, 5'd0})) >> 5);
  endfunction

  // ---- Which pixel is next, and where it lies among the columns

  state_e state_q;
  logic again_q;
  logic [9:0] x_q, fraction_q;
  logic [4:0] place_q, earlier_q, later_q;

  always_ff @(posedge clk_i) begin : control
    logic [11:0] moved;  // by up to two columns: one on the next clock and one on the clock after
    if (h_i[0]) begin
      advance_o <= SCALES && again_q;
    end else if (h_i == '0 || state_q == WAIT) begin
      if (h_i == 12'({settings_i.left, 1'b0}) - 12'd22) state_q <= LEAD;
      else state_q <= WAIT;
      // The first 15 advances of a line bring column 0 to here_q.
      advance_o  <= h_i >= 12'd16 && h_i < 12'd46;
      again_q    <= 1'b0;
      x_q        <= '0;
      fraction_q <= 10'd512;
`ifdef TV_ASSERTIONS
      if (h_i == 12'd44) the_columns_are_ready_before_the_picture : assert (settings_i.left >= 10'd48);
`endif
    end else begin
      if (state_q == RUN && 11'(x_q) + 11'd1 == settings_i.width) state_q <= WAIT;
      else state_q <= RUN;
      x_q <= x_q + 10'(state_q == RUN);

      moved = 12'(fraction_q) + 12'(settings_i.hstep);
      advance_o  <= !SCALES || moved[11:10] != '0;
      again_q    <= moved[11];
      fraction_q <= moved[9:0];
      place_q    <= fraction_q[9:5];
      {earlier_q, later_q} <= vt162x_pkg::weights(settings_i.share, fraction_q[9:5]);
    end
  end

  // ---- The columns and their mix. Chroma never shrinks, so it leans only to one side.

  vt162x_pkg::column_t left_q, here_q;  // column_i is the next
  logic [2:0] bar_q;
  logic [15:0] y_left_q, y_right_q, cb_slope_q, cr_slope_q;  // differences, in two's complement

  assign sample_o = state_q == RUN;

  always_ff @(posedge clk_i) begin
    if (h_i[0]) begin
      if (settings_i.bars) bar_q <= eighth(x_q, settings_i.width);
      here_o     <= here_q;
      y_left_q   <= 16'(left_q.y) - 16'(here_q.y);
      y_right_q  <= 16'(column_i.y) - 16'(here_q.y);
      cb_slope_q <= place_q[4] ? 16'(column_i.cb) - 16'(here_q.cb) : 16'(here_q.cb) - 16'(left_q.cb);
      cr_slope_q <= place_q[4] ? 16'(column_i.cr) - 16'(here_q.cr) : 16'(here_q.cr) - 16'(left_q.cr);
    end else if (state_q != RUN) begin
      {y_o, cb_o, cr_o} <= '0;
    end else if (settings_i.bars) begin
      {y_o, cb_o, cr_o} <= bar(bar_q);
    end else if (settings_i.ramp) begin
      {y_o, cb_o, cr_o} <= {11'(x_q[8:0]), 22'd0};
    end else begin
      y_o  <= mix(here_o.y, 16'(earlier_q) * y_left_q + 16'(later_q) * y_right_q, vt162x_pkg::LUMA_BLACK);
      cb_o <= mix(here_o.cb, (16'(place_q) - 16'd16) * cb_slope_q, vt162x_pkg::CHROMA_BLACK);
      cr_o <= mix(here_o.cr, (16'(place_q) - 16'd16) * cr_slope_q, vt162x_pkg::CHROMA_BLACK);
    end

    if (advance_o) begin
      left_q <= here_q;
      here_q <= column_i;
    end
  end
endmodule

`default_nettype wire
