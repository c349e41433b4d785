// Saturating arithmetic never wraps. Each module below gives a block any inputs and register values, works out the same
// sum in 32 bits, where it cannot overflow, and claims that the block's result is that sum, limited.
// A module that uses a chip's types is read only with that chip's files.
`default_nettype none

package limits;
  function automatic int clamp(input int x, input int low, input int high);
    clamp = x < low ? low : x > high ? high : x;
  endfunction
endpackage

// A register that has `exact`, limited, LATENCY clocks after a clock with `valid`.
module limited #(
    parameter int LOW     = 0,
    parameter int HIGH    = 1023,
    parameter int LATENCY = 1,
    parameter int ENDS    = 3  // the limits that the sum can pass: 1 is LOW, 2 is HIGH
) (
    input wire logic               clk, valid,
    input wire logic signed [31:0] exact, result
);
  logic [32*LATENCY-1:0] sums;
  logic [LATENCY-1:0] valids = '0;
  logic signed [31:0] sum;

  always_ff @(posedge clk) begin
    sums   <= {sums, exact};
    valids <= {valids, valid};
  end

  assign sum = sums[32*LATENCY-1-:32];

  always_comb if (valids[LATENCY-1]) never_wraps : assert (result == limits::clamp(sum, LOW, HIGH));

  if (ENDS[0]) begin : g_low
    always_comb below : cover (valids[LATENCY-1] && sum < LOW);
  end
  if (ENDS[1]) begin : g_high
    always_comb above : cover (valids[LATENCY-1] && sum > HIGH);
  end
endmodule

// ---- The DAC codes. The inputs are sixteenths of a code.

module vp5313_codes (
    input wire logic               clk, daccfg,
    input wire logic signed [14:0] luma, chroma, red, green, blue
);
  logic [8:0] a, b, c, d;

  // Without CVBSCLAMP the composite wraps, as the datasheet says that it does.
  vp5313_dacs dut (
      .clk_i(clk), .rst_ni(1'b1), .daccfg_i(daccfg), .cvbsclmp_i(1'b1), .luma_i(luma), .chroma_i(chroma), .red_i(red),
      .green_i(green), .blue_i(blue), .cvbs1_o(a), .red_c_o(b), .green_y_o(c), .blue_cvbs2_o(d)
  );

  int cvbs, red_c, green_y, blue_cvbs;

  assign cvbs = (luma + chroma) >>> 4;
  assign red_c = (daccfg ? chroma + 16 * 256 + 8 : red + 16 * 20 + 8) >>> 4;
  assign green_y = (daccfg ? luma : green + 16 * 20 + 8) >>> 4;
  assign blue_cvbs = daccfg ? cvbs : (blue + 16 * 20 + 8) >>> 4;

  limited #(.HIGH(511)) u_a (.clk, .valid(1'b1), .exact(cvbs), .result(32'(a)));
  limited #(.HIGH(511)) u_b (.clk, .valid(1'b1), .exact(red_c), .result(32'(b)));
  limited #(.HIGH(511)) u_c (.clk, .valid(1'b1), .exact(green_y), .result(32'(c)));
  limited #(.HIGH(511)) u_d (.clk, .valid(1'b1), .exact(blue_cvbs), .result(32'(d)));
endmodule

module ait1168_codes (
    input wire logic               clk,
    input wire logic signed [15:0] luma, chroma
);
  logic [9:0] a, b, c;

  ait1168_dacs dut (
      .clk_i(clk), .rst_ni(1'b1), .cvid_on_i(1'b1), .svid_on_i(1'b1), .sc_out_i(1'b0), .luma_i(luma), .chroma_i(chroma),
      .composite_o(a), .luma_o(b), .chroma_o(c)
  );

  int cvbs, y, centred;

  assign cvbs = (luma + chroma) >>> 4;
  assign y = luma >>> 4;
  assign centred = (chroma + 16 * 512 + 8) >>> 4;

  limited u_a (.clk, .valid(1'b1), .exact(cvbs), .result(32'(a)));
  limited u_b (.clk, .valid(1'b1), .exact(y), .result(32'(b)));
  limited u_c (.clk, .valid(1'b1), .exact(centred), .result(32'(c)));
endmodule

module bt868_codes (
    input wire logic               clk, yuv,
    input wire logic        [ 1:0] lumadly,
    input wire logic signed [15:0] luma, chroma
);
  logic [9:0] a, b, c;

  // Every DAC is on, unclipped, and shows its own signal; LUMADLY may be anything.
  bt868_dacs dut (
      .clk_i(clk), .rst_ni(1'b1), .awake_i(1'b1), .checking_i(1'b0),
      .dacs_i({5'd0, 6'b10_01_00, yuv, 1'b0, lumadly}), .luma_i(luma), .chroma_i(chroma),
      .dac_a_o(a), .dac_b_o(b), .dac_c_o(c)
  );

  (* hierconn *) wire signed [14:0] \dut.cb3 , \dut.cr3 ;

  int cvbs_v, y, c_u;

  assign cvbs_v = (yuv ? \dut.cr3 + 16 * 512 + 8 : luma + chroma) >>> 4;
  assign y = luma >>> 4;
  assign c_u = ((yuv ? \dut.cb3 : chroma) + 16 * 512 + 8) >>> 4;

  limited #(.LATENCY(2)) u_a (.clk, .valid(1'b1), .exact(cvbs_v), .result(32'(a)));
  limited #(.LATENCY(2)) u_b (.clk, .valid(1'b1), .exact(y), .result(32'(b)));
  limited #(.LATENCY(2)) u_c (.clk, .valid(1'b1), .exact(c_u), .result(32'(c)));
endmodule

module vt162x_codes_of #(
    parameter int BITS = 10
) (
    input wire logic               clk,
    input wire logic signed [14:0] luma,
    input wire logic signed [15:0] chroma,
    input wire logic signed [18:0] level  // a component
);
  logic [BITS-1:0] a, b, c, d;
  logic show;

  vt162x_output #(.BITS(BITS), .DACS(4)) dut (
      .clk_i(clk), .rst_ni(1'b1),
      .shows_i({vt162x_pkg::SHOW_CVBS, vt162x_pkg::SHOW_Y, vt162x_pkg::SHOW_C, vt162x_pkg::SHOW_COMPONENT}),
      .luma_i(luma), .chroma_i(chroma), .components_i({3{20'(level)}}), .show_o(show), .dacs_o({a, b, c, d})
  );

  localparam int HIGH = 2 ** BITS - 1;

  int cvbs, y, centred, component;

  assign cvbs = (luma + chroma + 8) >>> 4;
  assign y = (luma + 8) >>> 4;
  assign centred = ((chroma + 8) >>> 4) + (HIGH + 1) / 2;
  assign component = (level + 8) >>> 4;

  limited #(.HIGH(HIGH)) u_a (.clk, .valid(show), .exact(cvbs), .result(32'(a)));
  limited #(.HIGH(HIGH)) u_b (.clk, .valid(show), .exact(y), .result(32'(b)));
  limited #(.HIGH(HIGH)) u_c (.clk, .valid(show), .exact(centred), .result(32'(c)));
  limited #(.HIGH(HIGH)) u_d (.clk, .valid(show), .exact(component), .result(32'(d)));
endmodule

module vt162x_codes (
    input wire logic               clk,
    input wire logic signed [14:0] luma,
    input wire logic signed [15:0] chroma,
    input wire logic signed [18:0] level
);
  vt162x_codes_of #(.BITS(9)) u_vt1621 (.*);
  vt162x_codes_of #(.BITS(10)) u_vt1622 (.*);
endmodule

// ---- Limits on the way there. A register that the proof starts at may hold anything.

module edges (
    input wire logic       clk, gate,
    input wire logic [8:0] rate
);
  tv_edge_shaper dut (.clk_i(clk), .rst_ni(1'b1), .gate_i(gate), .rate_i(rate));

  (* hierconn *) wire [8:0] \dut.position_q ;

  int moved;

  assign moved = gate ? 32'(\dut.position_q ) + 32'(rate) : 32'(\dut.position_q ) - 32'(rate);

  limited #(.HIGH(511)) u_position (.clk, .valid(1'b1), .exact(moved), .result(32'(\dut.position_q )));
endmodule

module genlock_trim (
    input wire logic clk, line_ends
);
  logic signed [11:0] trim;

  vp5313_genlock dut (.clk_i(clk), .rst_ni(1'b1), .genlken_i(1'b1), .end_i(line_ends), .trim_o(trim));

  (* hierconn *) wire signed [19:0] \dut.error ;

  int trimmed;

  assign trimmed = trim + ((\dut.error + 128) >>> 8);

  limited #(.LOW(-2048), .HIGH(2047)) u_trim (.clk, .valid(line_ends), .exact(trimmed), .result(32'(trim)));
endmodule

module bt868_vga_codes (
    input wire logic       clk, setup,
    input wire logic [7:0] red, gain
);
  (* anyconst *) logic [7:0] sync_amp;
  logic [9:0] code;

  bt868_vga dut (
      .clk_i(clk), .rst_ni(1'b1), .en_out_i(1'b1), .open_i(1'b1), .hs_i(1'b0), .vs_i(1'b0), .setup_i(setup),
      .my_i(gain), .sync_amp_i(sync_amp), .red_i(red), .red_o(code)
  );

  int level;

  assign level = 16 + 32'(sync_amp) + ((32'(red) * 32'(gain) + 32) >> 6) + (setup ? 43 : 0);

  limited #(.ENDS(2)) u_red (.clk, .valid(1'b1), .exact(level), .result(32'(code)));
endmodule

module bt868_chroma_gain (
    input wire logic       clk,
    input wire logic [7:0] gain
);
  logic signed [14:0] scaled;

  bt868_chroma_channel dut (.clk_i(clk), .rst_ni(1'b1), .dchroma_i(1'b0), .gain_i(gain), .scaled_o(scaled));

  (* hierconn *) wire signed [14:0] \dut.gated_q ;

  int product;

  assign product = (32'(\dut.gated_q ) * $signed(32'(gain))) >>> 7;

  limited #(.LOW(-12287), .HIGH(12287)) u_scaled (.clk, .valid(1'b1), .exact(product), .result(32'(scaled)));
endmodule

// Each product is of a 14-bit sample and a gain of at most 1100 64ths.
`ifdef CHIP_vt1622
module vt162x_levels (
    input wire logic                clk, ntsc, invert,
    input wire vt162x_pkg::levels_t levels
);
  localparam int MOST = 8192 * 1100 / 64;

  logic [13:0] dip;
  logic [12:0] setup;
  logic signed [14:0] luma;

  vt162x_encoder dut (
      .clk_i(clk), .ntsc_i(ntsc), .invert_i(invert), .levels_i(levels), .dip19_o(dip), .setup19_o(setup),
      .luma20_o(luma)
  );

  (* hierconn *) wire signed [18:0] \dut.y19_q , \dut.u17_q , \dut.v17_q ;
  (* hierconn *) wire signed [14:0] \dut.u18_q , \dut.v18_q ;
  (* hierconn *) wire [13:0] \dut.b17_q ;

  function automatic logic possible(input int product);
    possible = product >= -MOST && product <= MOST;
  endfunction

  int burst, y, u, v;

  assign burst = 32'(\dut.b17_q );
  assign y = \dut.y19_q + $signed(16 * 32'(levels.blank) - 32'(dip) + 32'(setup));
  assign u = \dut.u17_q - burst;
  assign v = invert ? -(\dut.v17_q + (ntsc ? 0 : burst)) : \dut.v17_q + (ntsc ? 0 : burst);

  limited #(.LOW(-16384), .HIGH(16383)) u_y (.clk, .valid(possible(32'(\dut.y19_q ))), .exact(y), .result(32'(luma)));
  limited #(.LOW(-16383), .HIGH(16383)) u_u (
      .clk, .valid(possible(32'(\dut.u17_q ))), .exact(u), .result(32'(\dut.u18_q ))
  );
  limited #(.LOW(-16383), .HIGH(16383)) u_v (
      .clk, .valid(possible(32'(\dut.v17_q ))), .exact(v), .result(32'(\dut.v18_q ))
  );
endmodule
`endif

module bt868_luma_limit (
    input wire logic clk, odd
);
  bt868_luma dut (.clk_i(clk), .rst_ni(1'b1), .odd_i(odd));

  (* hierconn *) wire signed [14:0] \dut.centre , \dut.between ;
  (* hierconn *) wire signed [12:0] \dut.filtered_q ;

  int sample;

  assign sample = odd ? \dut.between : \dut.centre ;

  limited #(.LOW(-512), .HIGH(2559)) u_luma (.clk, .valid(1'b1), .exact(sample), .result(32'(\dut.filtered_q )));
endmodule

// Whatever the two kernels give, short of the last code below twice the range, which the rounding would carry over.
module bt868_flicker (
    input wire logic clk
);
  logic signed [10:0] luma;

  tv_vertical_filter dut (.clk_i(clk), .rst_ni(1'b1), .mixed_o(luma));

  (* hierconn *) wire signed [14:0] \dut.older_q ;
  (* hierconn *) wire signed [15:0] \dut.step ;
  (* hierconn *) wire [3:0] \dut.mix_q ;

  int mixed;

  assign mixed = ((32'(\dut.older_q ) <<< 4) + 32'(\dut.step ) * $signed(32'(\dut.mix_q )) + 64) >>> 7;

  limited #(.LOW(-64), .HIGH(1023)) u_luma (.clk, .valid(mixed < 2048), .exact(mixed), .result(32'(luma)));
endmodule

// The sum starts from half its range, and 17 samples of 11 bits with taps of at most 128 cannot take it out of that.
module vt162x_filter (
    input wire logic clk
);
  logic signed [12:0] y;

  vt162x_luma_filter dut (.clk_i(clk), .odd_i(1'b1), .y_o(y));

  (* hierconn *) wire [16:0] \dut.total ;

  limited #(.LOW(-3968), .HIGH(3968)) u_y (.clk, .valid(1'b1), .exact(32'(\dut.total ) - 65536), .result(32'(y)));
endmodule

// From the pixels to the stored word, with the settings of a line that is under way.
`ifdef CHIP_vt1622
module vt162x_enhancer (
    input wire logic       clk,
    input wire logic [7:0] left, y, right
);
  logic [15:0] word;

  vt162x_enhance dut (
      .clk_i(clk), .tick_i(1'b0), .valid_i(1'b1), .left_i(left), .y_i(y), .right_i(right), .word_o(word)
  );

  (* hierconn *) wire \dut.bright , \dut.dark ;
  (* hierconn *) wire [45:0] \dut.line_q ;

  vt162x_pkg::enhance_t line;
  int d, size, step, aperture, text, softened, sharp, luma;

  assign line = \dut.line_q ;
  assign d = 2 * y - left - right;
  assign size = d < 0 ? -d : d;
  assign step = line.apr_dlt;
  assign aperture = line.aperture;
  assign text = !\dut.bright && !\dut.dark ? 0 : \dut.bright != line.apr_inv ? step : -step;
  assign softened = size < 4 * line.coring ? (d + 2) >>> 2 : line.blur ? (d + 4) >>> 3 : 0;
  assign sharp = size <= line.in_apr_th ? 0 : d < 0 ? -aperture : aperture;
  assign luma = y + text - softened + sharp;

  limited #(.HIGH(255), .LATENCY(2)) u_full (.clk, .valid(!line.uf_chk), .exact(luma), .result(32'(word[15:8])));
  limited #(.LOW(16), .HIGH(255), .LATENCY(2)) u_checked (
      .clk, .valid(line.uf_chk), .exact(luma), .result(32'(word[15:8]))
  );
endmodule
`endif

module centred_edges (
    input wire logic       clk, gate,
    input wire logic [7:0] rate
);
  tv_centred_edge dut (.clk_i(clk), .rst_ni(1'b1), .gate_i(gate), .rate_i(rate));

  (* hierconn *) wire [12:0] \dut.position_q ;

  int up, down;
  logic [7:0] was_rate;

  // The upper limit is 32 times the rate, so the way up is measured from there.
  assign up = 32'(\dut.position_q ) + 32'(rate) - 32 * 32'(rate);
  assign down = 32'(\dut.position_q ) - 32'(rate);

  always_ff @(posedge clk) was_rate <= rate;

  limited #(.LOW(-8192), .HIGH(0), .ENDS(2)) u_up (
      .clk, .valid(gate), .exact(up), .result(32'(\dut.position_q ) - 32 * 32'(was_rate))
  );
  limited #(.HIGH(8191), .ENDS(1)) u_down (.clk, .valid(!gate), .exact(down), .result(32'(\dut.position_q )));
endmodule

`default_nettype wire
