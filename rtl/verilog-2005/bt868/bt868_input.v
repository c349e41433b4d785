// The input side's timing: its counters, which input lines make a TV line, and where a line's pixels start
// (datasheet 1.3.14 to 1.3.17). Model: chips/bt868/input.rs.
// Latency: `active_o` to `phase_o` describe the pixel that was on the pins three clocks ago.
// This is Verilog-2005, which tvcosim derives from bt868/bt868_input.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868_input (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire        hsync_n_i, vsync_n_i, blank_n_i,
    input  wire        restart_i, wiping_i,
    // From bt868_raster
    input  wire        ni_i, near_i,
    input  wire [ 2:0] coming_i,
    // Register fields
    input  wire [31:0] /* line_t */ line_i,
    input  wire [39:0] /* input_t */ input_i,
    input  wire [17:0] /* window_t */ window_i,
    input  wire        slave_i,
    input  wire [13:0] v_scale_i,
    // The input raster
    output wire [11:0] x_o,
    output wire [ 9:0] y_o,
    output wire [ 2:0] field_o,
    output wire [12:0] length_o,    // clocks in this line, as master
    output wire        lit_line_o,  // this line has picture
    output wire [1:0] /* cue_e */ lock_o,      // for one clock
    // The pins, active high: syncs three clocks late, and BLANK* likewise
    output wire        hs_o, vs_o, open_o,
    output wire        h_lead_o, h_trail_o,
    // A pixel
    output wire        active_o,    // it is picture, and not black
    output wire        valid_o,     // it goes into the line stores,
    output wire [ 9:0] index_o,     // here
    output wire        kept_o,      // its filtered value goes into the FIFO,
    output wire [11:0] slot_o,      // here
    output wire [ 3:0] phase_o      // sixteenths of a line from the input line to the TV line
);
  // ---- From bt868/bt868_pkg.sv

  // What the raster is to do 96 clocks into the input line.
  // cue_e: its values
  localparam [1:0] CUE_NONE = 2'd0;
  localparam [1:0] CUE_RESET = 2'd1;  // start the colour sequence
  localparam [1:0] CUE_FRAME = 2'd2;  // start the field that the input has started
  localparam [1:0] CUE_LATE = 2'd3;  // the same, for the second field of an interlaced input

  // The input's line, which its counters and its timing pins share.
  // line_t: the lowest bit of each field
  localparam LINE_DIV2 = 31;
  localparam LINE_HSYNCI = 30;
  localparam LINE_VSYNCI = 29;
  localparam LINE_H_BLANKI = 20;
  localparam LINE_V_LINESI = 10;
  localparam LINE_H_ACTIVE = 0;

  // The rest of the input's timing.
  // input_t: the lowest bit of each field
  localparam INPUT_EN_BLANKO = 39;
  localparam INPUT_EN_DOT = 38;
  localparam INPUT_VBLANKDLY = 37;
  localparam INPUT_V_ACTIVEI = 27;
  localparam INPUT_H_CLKI = 16;
  localparam INPUT_V_BLANKI = 8;
  localparam INPUT_H_FRACT = 0;

  // The TV lines that show the picture.
  // window_t: the lowest bit of each field
  localparam WINDOW_LINES_625 = 17;
  localparam WINDOW_V_ACTIVEO = 8;
  localparam WINDOW_V_BLANKO = 0;

  // Whether a TV line, counted from 0 at its field's vertical sync, is in the output window (datasheet 1.3.21).
  function automatic shown(input [9:0] row, input [7:0] v_blanko, input [8:0] v_activeo,
                                 input lines_625);
    shown = uint11(row) + 11'd1 - uint11(v_blanko) < uint11(v_activeo) && row >= 10'd3 && row < (lines_625 ? 10'd310 : 10'd260);
  endfunction

  // ---- This module's own

  // ---- The pins. Bit k is k clocks older than bit 0.

  reg [2:0] hs_q, vs_q, open_q;
  wire hs, vs, v_lead;

  assign hs = hsync_n_i == line_i[LINE_HSYNCI];
  assign vs = vsync_n_i == line_i[LINE_VSYNCI];
  assign h_lead_o = slave_i && hs_q[1:0] == 2'b01;
  assign h_trail_o = slave_i && hs_q[1:0] == 2'b10;
  assign v_lead = slave_i && vs_q[1:0] == 2'b01;
  assign {hs_o, vs_o, open_o} = {hs_q[2], vs_q[2], open_q[2]};

  // ---- Counters

  reg [11:0] x_q;
  reg [9:0] y_q;
  wire [8:0] fraction;
  reg [7:0] fraction_q;
  reg [2:0] field_d, field_q;
  reg [1:0] /* cue_e */ cue_q;
  reg pending_q, new_frame, woven, late;
  wire recall, last_line, new_line;

  assign fraction = uint9(fraction_q) + uint9(input_i[INPUT_H_FRACT+:8]);
  assign length_o = (uint13(input_i[INPUT_H_CLKI+:11]) + uint13(fraction[8])) << line_i[LINE_DIV2];
  // As master, an input frame starts 96 clocks before each of the raster's fields, whatever came before.
  assign recall = near_i && !slave_i && cue_q == CUE_NONE;
  assign last_line = uint11(y_q) + 11'd1 >= uint11(line_i[LINE_V_LINESI+:10]);
  assign new_line = restart_i || recall || (slave_i ? h_lead_o : uint13(x_q) + 13'd1 >= length_o);

  always @* begin
    {new_frame, woven, late} = 3'd0;
    field_d = field_q;
    if (new_line) begin
      new_frame = restart_i || recall || (slave_i ? v_lead || pending_q : last_line);
      // An interlaced input, whose second field has VSYNC* in the middle of a line.
      woven = slave_i && v_scale_i == 14'd0 && !ni_i;
      late = woven && !v_lead && !restart_i;
      field_d = restart_i ? (slave_i ? 3'd6 : 3'd0) : recall ? coming_i
          : late ? field_q | 3'd1 : (woven ? field_q | 3'd1 : field_q) + 3'd1;
    end
  end

  assign {x_o, y_o, field_o} = {x_q, y_q, field_q};
  assign lit_line_o = uint11(y_q) - uint11(input_i[INPUT_V_BLANKI+:8]) - uint11(input_i[INPUT_VBLANKDLY] && field_q[0] && !ni_i)
      < uint11(input_i[INPUT_V_ACTIVEI+:10]);
  assign lock_o = x_q == 12'd95 ? cue_q : CUE_NONE;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      field_q <= 3'd0;
    end else if (new_frame) begin
      field_q <= field_d;
`ifdef TV_ASSERTIONS
    end else if (new_line) begin
      begin : a_cue_is_not_missed
        if (!(cue_q == CUE_NONE || x_q <= 12'd95)) begin $display("assertion %m fails"); $stop; end
      end
`endif
    end
  end

  // In reset the chip is master, and has a timing reset.
  always @(posedge clk_i) begin
    x_q <= new_line ? 12'd0 : x_q + 12'd1;
    if (new_frame) begin
      y_q        <= uint10(late);
      fraction_q <= 8'd0;
    end else if (new_line) begin
      y_q        <= y_q + 10'd1;
      fraction_q <= fraction[7:0];
    end
    open_q    <= {open_q[1:0], blank_n_i};
    hs_q      <= {hs_q[1:0], hs};
    vs_q      <= {vs_q[1:0], vs};
    pending_q <= slave_i && !new_line && (v_lead || pending_q);
    if (restart_i) cue_q <= CUE_RESET;
    else if (new_frame && slave_i) cue_q <= late ? CUE_LATE : CUE_FRAME;
    else if (x_q == 12'd95) cue_q <= CUE_NONE;
  end

  // ---- Which lines make a TV line. The second field starts half a TV line down.

  wire [14:0] ahead;
  reg [14:0] ahead_q;  // input lines to the next TV line, U3.12
  wire [11:0] next_base;
  reg [11:0] base_q;  // the FIFO slot of the line's first pixel
  wire [8:0] row;
  reg [8:0] row_q;
  reg [3:0] phase_q;
  wire wanted;
  reg keep_q;

  assign ahead = !new_frame ? ahead_q : field_d[0] && !ni_i ? (15'd4096 + uint15(v_scale_i)) >> 1 : 15'd0;
  assign row = new_frame ? 9'd0 : row_q;
  assign next_base = base_q + uint12(line_i[LINE_H_ACTIVE+:10]);
  assign wanted = ahead < 15'd4096;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) ahead_q <= 15'd0;
    else if (new_line) ahead_q <= wanted ? ahead + uint15(v_scale_i) : ahead - 15'd4096;
  end

  always @(posedge clk_i) begin
    if (new_line) begin
      row_q   <= row + uint9(wanted && row != 9'd511);
      phase_q <= ahead[11:8];
      keep_q  <= wanted && shown(uint10(row), window_i[WINDOW_V_BLANKO+:8], window_i[WINDOW_V_ACTIVEO+:9], window_i[WINDOW_LINES_625]);
      if (new_frame) base_q <= 12'd0;
      else if (keep_q) base_q <= next_base;
    end
  end

  // ---- The pixels of a line. A line without picture goes through the filter too, as black.

  reg [11:0] place_q, job_base_q;
  reg [10:0] count_q;
  reg [3:0] job_phase_q;
  reg [2:0] hit_q;
  wire hit, mark, rise, pinned, start, due_d, in_line;
  reg due_q, lit_q, job_keep_q;

  assign hit = x_q == uint12(line_i[LINE_H_BLANKI+:9]) << line_i[LINE_DIV2];
  assign mark = slave_i ? hit : hit_q[2];
  assign rise = open_q[2:1] == 2'b01;
  assign due_d = input_i[INPUT_EN_DOT] && (mark || due_q) && !rise;
  assign pinned = !input_i[INPUT_EN_BLANKO] && !input_i[INPUT_EN_DOT];
  assign start = !wiping_i && (input_i[INPUT_EN_DOT] ? rise && (mark || due_q) : pinned ? rise || x_q == place_q : mark);

  assign in_line = count_q < uint11(line_i[LINE_H_ACTIVE+:10]) << line_i[LINE_DIV2];
  assign active_o = in_line && lit_q;
  assign valid_o = in_line && !(line_i[LINE_DIV2] && count_q[0]);
  assign index_o = line_i[LINE_DIV2] ? count_q[10:1] : count_q[9:0];
  assign kept_o = valid_o && job_keep_q;
  assign slot_o = job_base_q + uint12(index_o);
  assign phase_o = job_phase_q;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      place_q <= 12'd0;
      count_q <= {11{1'b1}};
    end else begin
      if (pinned && rise) place_q <= x_q;
      if (start) count_q <= 11'd0;
      else if (count_q != {11{1'b1}}) count_q <= count_q + 11'd1;
    end
  end

  // No line starts until the wipe has ended.
  always @(posedge clk_i) begin
    hit_q <= {hit_q[1:0], hit};
    due_q <= due_d;
    if (start) begin
      lit_q       <= pinned ? rise : lit_line_o;
      job_keep_q  <= keep_q;
      job_phase_q <= phase_q;
      job_base_q  <= base_q;
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [9:0] uint10(input [9:0] operand); uint10 = operand; endfunction
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [11:0] uint12(input [11:0] operand); uint12 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [14:0] uint15(input [14:0] operand); uint15 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
