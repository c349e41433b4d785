// The input side's timing: its counters, which input lines make a TV line, and where a line's pixels start
// (datasheet 1.3.14 to 1.3.17). Model: chips/bt868/input.rs.
// Latency: `active_o` to `phase_o` describe the pixel that was on the pins three clocks ago.
`default_nettype none

module bt868_input (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic        hsync_n_i, vsync_n_i, blank_n_i,
    input  wire logic        restart_i, wiping_i,
    // From bt868_raster
    input  wire logic        ni_i, near_i,
    input  wire logic [ 2:0] coming_i,
    // Register fields
    input  wire bt868_pkg::line_t   line_i,
    input  wire bt868_pkg::input_t  input_i,
    input  wire bt868_pkg::window_t window_i,
    input  wire logic        slave_i,
    input  wire logic [13:0] v_scale_i,
    // The input raster
    output      logic [11:0] x_o,
    output      logic [ 9:0] y_o,
    output      logic [ 2:0] field_o,
    output      logic [12:0] length_o,    // clocks in this line, as master
    output      logic        lit_line_o,  // this line has picture
    output bt868_pkg::cue_e  lock_o,      // for one clock
    // The pins, active high: syncs three clocks late, and BLANK* likewise
    output      logic        hs_o, vs_o, open_o,
    output      logic        h_lead_o, h_trail_o,
    // A pixel
    output      logic        active_o,    // it is picture, and not black
    output      logic        valid_o,     // it goes into the line stores,
    output      logic [ 9:0] index_o,     // here
    output      logic        kept_o,      // its filtered value goes into the FIFO,
    output      logic [11:0] slot_o,      // here
    output      logic [ 3:0] phase_o      // sixteenths of a line from the input line to the TV line
);
  // ---- The pins. Bit k is k clocks older than bit 0.

  logic [2:0] hs_q, vs_q, open_q;
  logic hs, vs, v_lead;

  assign hs = hsync_n_i == line_i.hsynci;
  assign vs = vsync_n_i == line_i.vsynci;
  assign h_lead_o = slave_i && hs_q[1:0] == 2'b01;
  assign h_trail_o = slave_i && hs_q[1:0] == 2'b10;
  assign v_lead = slave_i && vs_q[1:0] == 2'b01;
  assign {hs_o, vs_o, open_o} = {hs_q[2], vs_q[2], open_q[2]};

  // ---- Counters

  logic [11:0] x_q;
  logic [9:0] y_q;
  logic [8:0] fraction;
  logic [7:0] fraction_q;
  logic [2:0] field_d, field_q;
  bt868_pkg::cue_e cue_q;
  logic pending_q, recall, last_line, new_line, new_frame, woven, late;

  assign fraction = 9'(fraction_q) + 9'(input_i.h_fract);
  assign length_o = (13'(input_i.h_clki) + 13'(fraction[8])) << line_i.div2;
  // As master, an input frame starts 96 clocks before each of the raster's fields, whatever came before.
  assign recall = near_i && !slave_i && cue_q == bt868_pkg::CUE_NONE;
  assign last_line = 11'(y_q) + 11'd1 >= 11'(line_i.v_linesi);
  assign new_line = restart_i || recall || (slave_i ? h_lead_o : 13'(x_q) + 13'd1 >= length_o);

  always_comb begin
    {new_frame, woven, late} = '0;
    field_d = field_q;
    if (new_line) begin
      new_frame = restart_i || recall || (slave_i ? v_lead || pending_q : last_line);
      // An interlaced input, whose second field has VSYNC* in the middle of a line.
      woven = slave_i && v_scale_i == '0 && !ni_i;
      late = woven && !v_lead && !restart_i;
      field_d = restart_i ? (slave_i ? 3'd6 : 3'd0) : recall ? coming_i
          : late ? field_q | 3'd1 : (woven ? field_q | 3'd1 : field_q) + 3'd1;
    end
  end

  assign {x_o, y_o, field_o} = {x_q, y_q, field_q};
  assign lit_line_o = 11'(y_q) - 11'(input_i.v_blanki) - 11'(input_i.vblankdly && field_q[0] && !ni_i)
      < 11'(input_i.v_activei);
  assign lock_o = x_q == 12'd95 ? cue_q : bt868_pkg::CUE_NONE;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      field_q <= '0;
    end else if (new_frame) begin
      field_q <= field_d;
`ifdef TV_ASSERTIONS
    end else if (new_line) begin
      a_cue_is_not_missed : assert (cue_q == bt868_pkg::CUE_NONE || x_q <= 12'd95);
`endif
    end
  end

  // In reset the chip is master, and has a timing reset.
  always_ff @(posedge clk_i) begin
    x_q <= new_line ? '0 : x_q + 12'd1;
    if (new_frame) begin
      y_q        <= 10'(late);
      fraction_q <= '0;
    end else if (new_line) begin
      y_q        <= y_q + 10'd1;
      fraction_q <= fraction[7:0];
    end
    open_q    <= {open_q[1:0], blank_n_i};
    hs_q      <= {hs_q[1:0], hs};
    vs_q      <= {vs_q[1:0], vs};
    pending_q <= slave_i && !new_line && (v_lead || pending_q);
    if (restart_i) cue_q <= bt868_pkg::CUE_RESET;
    else if (new_frame && slave_i) cue_q <= late ? bt868_pkg::CUE_LATE : bt868_pkg::CUE_FRAME;
    else if (x_q == 12'd95) cue_q <= bt868_pkg::CUE_NONE;
  end

  // ---- Which lines make a TV line. The second field starts half a TV line down.

  logic [14:0] ahead, ahead_q;  // input lines to the next TV line, U3.12
  logic [11:0] next_base, base_q;  // the FIFO slot of the line's first pixel
  logic [8:0] row, row_q;
  logic [3:0] phase_q;
  logic wanted, keep_q;

  assign ahead = !new_frame ? ahead_q : field_d[0] && !ni_i ? (15'd4096 + 15'(v_scale_i)) >> 1 : '0;
  assign row = new_frame ? '0 : row_q;
  assign next_base = base_q + 12'(line_i.h_active);
  assign wanted = ahead < 15'd4096;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) ahead_q <= '0;
    else if (new_line) ahead_q <= wanted ? ahead + 15'(v_scale_i) : ahead - 15'd4096;
  end

  always_ff @(posedge clk_i) begin
    if (new_line) begin
      row_q   <= row + 9'(wanted && row != 9'd511);
      phase_q <= ahead[11:8];
      keep_q  <= wanted && bt868_pkg::shown(10'(row), window_i.v_blanko, window_i.v_activeo, window_i.lines_625);
      if (new_frame) base_q <= '0;
      else if (keep_q) base_q <= next_base;
    end
  end

  // ---- The pixels of a line. A line without picture goes through the filter too, as black.

  logic [11:0] place_q, job_base_q;
  logic [10:0] count_q;
  logic [3:0] job_phase_q;
  logic [2:0] hit_q;
  logic hit, mark, rise, pinned, start, due_d, due_q, lit_q, job_keep_q, in_line;

  assign hit = x_q == 12'(line_i.h_blanki) << line_i.div2;
  assign mark = slave_i ? hit : hit_q[2];
  assign rise = open_q[2:1] == 2'b01;
  assign due_d = input_i.en_dot && (mark || due_q) && !rise;
  assign pinned = !input_i.en_blanko && !input_i.en_dot;
  assign start = !wiping_i && (input_i.en_dot ? rise && (mark || due_q) : pinned ? rise || x_q == place_q : mark);

  assign in_line = count_q < 11'(line_i.h_active) << line_i.div2;
  assign active_o = in_line && lit_q;
  assign valid_o = in_line && !(line_i.div2 && count_q[0]);
  assign index_o = line_i.div2 ? count_q[10:1] : count_q[9:0];
  assign kept_o = valid_o && job_keep_q;
  assign slot_o = job_base_q + 12'(index_o);
  assign phase_o = job_phase_q;

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      place_q <= '0;
      count_q <= '1;
    end else begin
      if (pinned && rise) place_q <= x_q;
      if (start) count_q <= '0;
      else if (count_q != '1) count_q <= count_q + 11'd1;
    end
  end

  // No line starts until the wipe has ended.
  always_ff @(posedge clk_i) begin
    hit_q <= {hit_q[1:0], hit};
    due_q <= due_d;
    if (start) begin
      lit_q       <= pinned ? rise : lit_line_o;
      job_keep_q  <= keep_q;
      job_phase_q <= phase_q;
      job_base_q  <= base_q;
    end
  end
endmodule

`default_nettype wire
