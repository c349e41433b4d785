// Conexant Bt868/Bt869 flicker-free video encoder, without Macrovision. Model: chips/bt868/model.rs.
// The arithmetic is in docs/arithmetic/bt868.md. The PLL, the clock switch, the DACs and their load comparators lie
// outside. Every output comes straight from a register. A pin that works both ways has `_i`, `_o` and an enable.
// tvcosim model revision 2
// This is Verilog-2005, which tvcosim derives from bt868/bt868.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module bt868 (
`ifdef TV_SCAN
    input  wire        scan_mode_i,   // 1 puts every asynchronous reset on reset_n_i
`endif
    input  wire        clk_i,         // the encoder clock, up to 40 MHz
    input  wire        reset_n_i,     // asynchronous
    // I2C
    input  wire        scl_i,
    input  wire        sda_i,
    input  wire        altaddr_i,
    output wire        sda_pull_o,    // 1 pulls SDA low
    // Pixels and their timing. P[11:0] is sampled on both edges.
    input  wire [23:0] p_i,
    input  wire        hsync_n_i,
    input  wire        vsync_n_i,
    input  wire        blank_n_i,
    output wire        hsync_n_o,
    output wire        vsync_n_o,
    output wire        field_o,
    output reg         sync_oe_o,     // 1 drives those three
    output wire        blank_n_o,
    output reg         blank_n_oe_o,
    // Straps, asynchronous
    input  wire        slave_i,
    input  wire        pal_i,
    input  wire        sleep_i,
    input  wire        bt869_i,       // 1 gives the ID of a Bt869
    // Video
    output wire [ 9:0] dac_a_o,
    output wire [ 9:0] dac_b_o,
    output wire [ 9:0] dac_c_o,
    input  wire [ 2:0] sense_i,       // asynchronous: DAC C, B, A has a load
    // The PLL and the clock switch
    input  wire        pll_lock_i,    // asynchronous
    output wire [21:0] pll_o,         // PLL_INT and PLL_FRACT, U6.16
    output wire        by_pll_o,
    output wire        en_xclk_o,
    output wire        mode2x_o,
    output wire        en_async_o,
    output reg         clko_oe_o
);
  // ---- From common/tv_pkg.sv

  // What an I2C target does with a read.
  // reads_e: its values
  localparam [1:0] READS_NONE = 2'd0;  // does not acknowledge it
  localparam [1:0] READS_STATUS = 2'd1;  // answers with one byte, and the pointer stays
  localparam [1:0] READS_ADDRESSED = 2'd2;  // answers from the pointer, which moves on

  // ---- From bt868/bt868_pkg.sv

  // OUT_MODE. Bit 1 means three components.
  // out_mode_e: its values
  localparam [1:0] OUT_NORMAL = 2'd0;
  localparam [1:0] OUT_DELAYED = 2'd1;  // composite has the delayed luma
  localparam [1:0] OUT_YUV = 2'd2;
  localparam [1:0] OUT_VGA = 2'd3;

  // The input's line, which its counters and its timing pins share.
  // line_t: the lowest bit of each field
  localparam LINE_DIV2 = 31;
  localparam LINE_H_ACTIVE = 0;

  // The rest of the input's timing.
  // input_t: the lowest bit of each field
  localparam INPUT_EN_BLANKO = 39;
  localparam INPUT_EN_DOT = 38;

  // The TV raster.
  // raster_t: the lowest bit of each field
  localparam RASTER_H_CLKO = 24;

  // The TV lines that show the picture.
  // window_t: the lowest bit of each field
  localparam WINDOW_LINES_625 = 17;

  // Registers AC down to A4.
  // levels_t: the lowest bit of each field
  localparam LEVELS_MY = 32;
  localparam LEVELS_MCB = 24;
  localparam LEVELS_MCR = 16;
  localparam LEVELS_BST_AMP = 8;
  localparam LEVELS_SYNC_AMP = 0;

  // What each DAC shows.
  // dacs_t: the lowest bit of each field
  localparam DACS_OUT_MODE = 2;  // an out_mode_e

  // ---- This module's own

  // Register fields
  wire [31:0] /* line_t */ line;
  wire [39:0] /* input_t */ timing;
  wire [30:0] /* pulses_t */ pulses;
  wire [39:0] /* raster_t */ raster;
  wire [17:0] /* window_t */ window;
  wire [10:0] /* flicker_t */ luma_filter, chroma_filter;
  wire [39:0] /* levels_t */ levels;
  wire [14:0] /* dacs_t */ dacs;
  wire [31:0] msc;
  wire [15:0] ccf1, ccf2;
  wire [13:0] v_scale;
  wire [11:0] cc_add;
  wire [9:0] h_blanko;
  wire [8:0] ccr_start;
  wire [7:0] phase_off;
  wire [2:0] in_mode;
  wire [1:0] clpf, ylpf;
  wire datdly, datswp, pal_md, dis_screset, setup, slaver, eccgate, ecbar, dchroma, en_out, dis_yflpf, dis_ffilt;

  // ---- Reset and sleep. After a reset the memories are filled with black, a word a clock.

  wire rst_n, asleep, wiping, slave_pin, pal_pin, pll_lock, bt869;
  reg started_q;
  wire [2:0] sense;
  reg [10:0] wipe_q;
  // Sleep holds the I2C target in reset, and the rest reads `awake` as data. That is safe: it moves only on this
  // clock, or with rst_n.
  /* verilator lint_off SYNCASYNCNET */
  wire awake, i2c_rst_n;
  /* verilator lint_on SYNCASYNCNET */

  tv_reset_sync u_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i),
`endif
      .clk_i(clk_i), .reset_n_i(reset_n_i), .rst_no(rst_n)
  );

  tv_synchroniser #(.WIDTH(8)) u_straps (
      .clk_i(clk_i), .rst_ni(rst_n), .x_i({sleep_i, slave_i, pal_i, pll_lock_i, bt869_i, sense_i}),
      .x_o({asleep, slave_pin, pal_pin, pll_lock, bt869, sense})
  );

  // This cannot glitch: started_q rises once, a clock before `asleep` can move.
  assign awake = started_q && !asleep;

  tv_reset_bypass u_i2c_reset (
`ifdef TV_SCAN
      .scan_mode_i(scan_mode_i), .scan_reset_n_i(reset_n_i),
`endif
      .generated_n_i(awake), .rst_no(i2c_rst_n)
  );

  assign wiping = !wipe_q[10];

  always @(posedge clk_i or negedge rst_n) begin
    if (!rst_n) begin
      started_q <= 1'b0;
      wipe_q    <= 11'd0;
    end else begin
      started_q <= 1'b1;
      if (wiping) wipe_q <= wipe_q + 11'd1;
    end
  end

  // ---- Control

  wire write, read, pins_steady, over, under, restart, checking, flags_read, vga, slave, pal, on;
  wire [7:0] address, write_data, read_data;
  wire [2:0] pins, field;
  wire [1:0] taken, waiting;
  wire [9:0] left;

  tv_i2c_target #(
      .ADDRESS_LOW(7'h44), .ADDRESS_HIGH(7'h45), .FILTER(4), .HOLD(13), .STRIDE(8'd2), .READS(READS_STATUS)
  ) u_i2c (
      .clk_i(clk_i), .rst_ni(i2c_rst_n), .scl_i(scl_i), .sda_i(sda_i), .select_i(altaddr_i), .sda_pull_o(sda_pull_o),
      .pointer_o(address), .write_o(write), .data_o(write_data), .read_o(read), .data_i(read_data)
  );

  bt868_registers u_registers (
      .clk_i(clk_i), .rst_ni(rst_n), .awake_i(awake),
      .address_i(address), .write_i(write), .data_i(write_data), .read_i(read), .data_o(read_data),
      .pal_pin_i(pal_pin), .pll_lock_i(pll_lock), .bt869_i(bt869), .sense_i(sense), .pins_i(pins),
      .pins_steady_i(pins_steady), .field_i(field), .over_i(over), .under_i(under), .taken_i(taken),
      .waiting_o(waiting), .restart_o(restart), .checking_o(checking), .flags_read_o(flags_read),
      .line_o(line), .input_o(timing), .pulses_o(pulses), .raster_o(raster), .window_o(window),
      .luma_filter_o(luma_filter), .chroma_filter_o(chroma_filter), .levels_o(levels), .dacs_o(dacs),
      .msc_o(msc), .ccf1_o(ccf1), .ccf2_o(ccf2), .v_scale_o(v_scale), .cc_add_o(cc_add), .h_blanko_o(h_blanko),
      .ccr_start_o(ccr_start), .phase_off_o(phase_off), .in_mode_o(in_mode), .clpf_o(clpf), .ylpf_o(ylpf),
      .datdly_o(datdly), .datswp_o(datswp), .pal_md_o(pal_md), .dis_screset_o(dis_screset), .setup_o(setup),
      .slaver_o(slaver), .eccgate_o(eccgate), .ecbar_o(ecbar), .dchroma_o(dchroma), .en_out_o(en_out),
      .dis_yflpf_o(dis_yflpf), .dis_ffilt_o(dis_ffilt),
      .pll_o(pll_o), .by_pll_o(by_pll_o), .en_xclk_o(en_xclk_o), .mode2x_o(mode2x_o), .en_async_o(en_async_o)
  );

  assign vga = dacs[DACS_OUT_MODE+:2] == OUT_VGA;
  assign slave = slaver || slave_pin || vga;
  assign pal = pal_md || pal_pin;
  assign on = en_out && awake;
  assign left = h_blanko & ~10'd1;

  always @(posedge clk_i or negedge rst_n) begin
    if (!rst_n) begin
      sync_oe_o    <= 1'b0;
      blank_n_oe_o <= 1'b0;
      clko_oe_o    <= 1'b0;
    end else begin
      sync_oe_o    <= on && !slave;
      blank_n_oe_o <= on && timing[INPUT_EN_BLANKO] && !timing[INPUT_EN_DOT] && !vga;
      clko_oe_o    <= on && (by_pll_o || !en_xclk_o);
    end
  end

  // ---- The input side

  wire [12:0] length;
  wire [11:0] x, slot;
  wire [9:0] y, index;
  wire [3:0] line_phase;
  wire [2:0] input_field, coming;
  wire [1:0] /* cue_e */ lock;
  wire ni, near, lit_line, hs, vs, open, h_lead, h_trail, active, valid, kept;

  bt868_input u_input (
      .clk_i(clk_i), .rst_ni(rst_n), .hsync_n_i(hsync_n_i), .vsync_n_i(vsync_n_i), .blank_n_i(blank_n_i),
      .restart_i(restart), .wiping_i(wiping), .ni_i(ni), .near_i(near), .coming_i(coming),
      .line_i(line), .input_i(timing), .window_i(window), .slave_i(slave), .v_scale_i(v_scale),
      .x_o(x), .y_o(y), .length_o(length), .lit_line_o(lit_line), .lock_o(lock), .hs_o(hs), .vs_o(vs), .open_o(open),
      .h_lead_o(h_lead), .h_trail_o(h_trail), .active_o(active), .valid_o(valid), .index_o(index), .kept_o(kept),
      .slot_o(slot), .field_o(input_field), .phase_o(line_phase)
  );

  bt868_timing_pins u_timing_pins (
      .clk_i(clk_i), .rst_ni(rst_n),
      .line_i(line), .pulses_i(pulses), .slave_i(slave), .x_i(x), .y_i(y), .length_i(length), .lit_line_i(lit_line),
      .even_field_i(input_field[0]), .hsync_n_o(hsync_n_o), .vsync_n_o(vsync_n_o), .blank_n_o(blank_n_o),
      .field_o(field_o)
  );

  wire [7:0] a, b, c;
  wire signed [10:0] pixel_luma, vertical_luma;
  wire signed [9:0] pixel_chroma, vertical_chroma;

  bt868_unpack u_unpack (
      .clk_i(clk_i), .p_i(p_i), .in_mode_i(in_mode), .div2_i(line[LINE_DIV2]), .datdly_i(datdly), .datswp_i(datswp),
      .pins_o(pins), .pins_steady_o(pins_steady), .a_o(a), .b_o(b), .c_o(c)
  );

  bt868_pixels u_pixels (
      .clk_i(clk_i), .in_mode_i(in_mode), .div2_i(line[LINE_DIV2]), .dis_yflpf_i(dis_yflpf),
      .a_i(a), .b_i(b), .c_i(c), .active_i(active), .odd_i(index[0]), .luma_o(pixel_luma), .chroma_o(pixel_chroma)
  );

  bt868_vertical u_vertical (
      .clk_i(clk_i), .wiping_i(wiping), .wipe_i(wipe_q[9:0]),
      .v_scale_i(v_scale), .dis_ffilt_i(dis_ffilt), .luma_filter_i(luma_filter), .chroma_filter_i(chroma_filter),
      .valid_i(valid), .kept_i(kept), .index_i(index),
      .phase_i(line_phase), .luma_i(pixel_luma), .chroma_i(pixel_chroma),
      .luma_o(vertical_luma), .chroma_o(vertical_chroma)
  );

  // ---- The TV raster and its envelopes

  wire [11:0] h;
  wire [7:0] fast_rate, medium_rate, slow_rate, sync, burst, picture;
  wire [1:0] caption_line;
  wire first_line, top, shown, invert, sync_gate, burst_gate, picture_gate;

  bt868_raster u_raster (
      .clk_i(clk_i), .rst_ni(rst_n),
      .raster_i(raster), .window_i(window), .pal_i(pal), .slave_i(slave), .restart_i(restart),
      .h_active_i(line[LINE_H_ACTIVE+:10]), .left_i(left),
      .lock_i(lock), .input_field_i(input_field), .ni_o(ni), .near_o(near), .coming_o(coming),
      .h_o(h), .field_o(field), .first_line_o(first_line), .top_o(top), .shown_o(shown), .invert_o(invert),
      .sync_gate_o(sync_gate), .burst_gate_o(burst_gate), .picture_gate_o(picture_gate), .caption_o(caption_line)
  );

  tv_edge_rate #(.NANOSECONDS(140)) u_fast (.line_i(raster[RASTER_H_CLKO+11:RASTER_H_CLKO+7]), .rate_o(fast_rate));
  tv_edge_rate #(.NANOSECONDS(235)) u_medium (.line_i(raster[RASTER_H_CLKO+11:RASTER_H_CLKO+7]), .rate_o(medium_rate));
  tv_edge_rate #(.NANOSECONDS(300)) u_slow (.line_i(raster[RASTER_H_CLKO+11:RASTER_H_CLKO+7]), .rate_o(slow_rate));

  tv_centred_edge u_sync_edge (
      .clk_i(clk_i), .rst_ni(rst_n), .gate_i(sync_gate), .rate_i(window[WINDOW_LINES_625] ? medium_rate : fast_rate),
      .level_o(sync)
  );
  tv_centred_edge u_picture_edge (
      .clk_i(clk_i), .rst_ni(rst_n), .gate_i(picture_gate), .rate_i(window[WINDOW_LINES_625] ? slow_rate : fast_rate),
      .level_o(picture)
  );
  tv_centred_edge u_burst_edge (.clk_i(clk_i), .rst_ni(rst_n), .gate_i(burst_gate), .rate_i(slow_rate),
      .level_o(burst));

  // ---- Captions

  wire caption_run;
  wire [15:0] caption_word;
  wire [7:0] caption;

  bt868_caption_data u_caption_data (
      .clk_i(clk_i), .rst_ni(rst_n), .eccgate_i(eccgate), .ccr_start_i(ccr_start),
      .quarter_i(raster[RASTER_H_CLKO+11:RASTER_H_CLKO+2]),
      .ccf1_i(ccf1), .ccf2_i(ccf2), .h_i(h), .line_i(caption_line), .waiting_i(waiting),
      .taken_o(taken), .run_o(caption_run), .word_o(caption_word)
  );

  tv_caption_waveform u_caption (
      .clk_i(clk_i), .rst_ni(rst_n), .run_i(caption_run), .increment_i(uint13(cc_add)), .rate_i(uint9(medium_rate)),
      .word_i(caption_word), .level_o(caption)
  );

  // ---- Subcarrier. NTSC's starts at half a turn, as its burst is what is in phase with sync.

  wire load;
  wire [31:0] phase;
  wire [10:0] angle;

  tv_subcarrier #(.WIDTH(32)) u_subcarrier (
      .clk_i(clk_i), .rst_ni(rst_n), .load_i(load), .value_i({!pal, 31'd0}), .increment_i(msc), .nudge_i(32'd0),
      .phase_o(phase)
  );

  bt868_phase u_phase (
      .clk_i(clk_i), .dis_screset_i(dis_screset), .phase_off_i(phase_off), .lock_i(lock), .h_i(h),
      .first_line_i(first_line), .frame_i(field[2:1]), .load_o(load), .phase_i(uint11(phase >> 21)), .angle_o(angle)
  );

  // ---- The encoder

  wire [1:0] tick;
  wire [9:0] red, green, blue;
  wire signed [10:0] fifo_luma;
  wire signed [9:0] fifo_chroma, unused_sin;
  wire signed [14:0] cb, cr, u, v;
  wire signed [15:0] luma, chroma;

  bt868_fifo u_fifo (
      .clk_i(clk_i), .rst_ni(rst_n), .wiping_i(wiping), .wipe_i(wipe_q[9:0]),
      .en_out_i(en_out), .ecbar_i(ecbar), .h_active_i(line[LINE_H_ACTIVE+:10]), .left_i(left), .restart_i(restart),
      .flags_read_i(flags_read), .kept_i(kept), .slot_i(slot), .h_i(h), .top_i(top), .shown_i(shown),
      .over_o(over), .under_o(under), .luma_i(vertical_luma), .chroma_i(vertical_chroma),
      .tick_o(tick), .luma_o(fifo_luma), .chroma_o(fifo_chroma)
  );

  bt868_luma u_luma (
      .clk_i(clk_i), .rst_ni(rst_n), .setup_i(setup), .ylpf_i(ylpf), .my_i(levels[LEVELS_MY+:8]),
      .sync_amp_i(levels[LEVELS_SYNC_AMP+:8]),
      .odd_i(tick[0]), .x_i(fifo_luma), .picture_i(picture), .sync_i(sync), .caption_i(caption), .level_o(luma)
  );

  bt868_chroma u_chroma (
      .clk_i(clk_i), .rst_ni(rst_n), .pal_i(pal), .dchroma_i(dchroma), .clpf_i(clpf), .mcb_i(levels[LEVELS_MCB+:8]),
      .mcr_i(levels[LEVELS_MCR+:8]),
      .bst_amp_i(levels[LEVELS_BST_AMP+:8]), .odd_i(tick[1]), .invert_i(invert), .x_i(fifo_chroma),
      .picture_i(picture), .burst_i(burst), .cb_o(cb), .cr_o(cr), .u_o(u), .v_o(v)
  );

  // U and V are 0 in reset, which empties it.
  tv_modulator #(.WIDTH(15)) u_modulator (
      .clk_i(clk_i), .rst_ni(1'b1), .angle_i(angle), .u_i(u), .v_i(v), .chroma_o(chroma), .sin_o(unused_sin)
  );

  bt868_vga u_vga (
      .clk_i(clk_i), .rst_ni(rst_n),
      .en_out_i(en_out), .setup_i(setup), .my_i(levels[LEVELS_MY+:8]), .sync_amp_i(levels[LEVELS_SYNC_AMP+:8]),
      .x_i(x), .hs_i(hs), .vs_i(vs),
      .open_i(open), .h_lead_i(h_lead), .h_trail_i(h_trail),
      .red_i(a), .green_i(b), .blue_i(c), .red_o(red), .green_o(green), .blue_o(blue)
  );

  bt868_dacs u_dacs (
      .clk_i(clk_i), .rst_ni(rst_n), .awake_i(awake),
      .checking_i(checking), .dacs_i(dacs),
      .luma_i(luma), .chroma_i(chroma), .cb_i(cb), .cr_i(cr), .red_i(red), .green_i(green), .blue_i(blue),
      .dac_a_o(dac_a_o), .dac_b_o(dac_b_o), .dac_c_o(dac_c_o)
  );

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [10:0] uint11(input [10:0] operand); uint11 = operand; endfunction
  function [12:0] uint13(input [12:0] operand); uint13 = operand; endfunction
  function [8:0] uint9(input [8:0] operand); uint9 = operand; endfunction
endmodule

`default_nettype wire
