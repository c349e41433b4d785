// A small NTSC encoder that is none of tvcosim's chips. It runs at four times the subcarrier (14.318 MHz), so that
// modulation is a choice of signs and needs no sine table. Levels are those of SMPTE 244M on an 8-bit DAC.
//
// The picture is 758 x 480. A pixel must be on `rgb` one clock after `x` and `y` name it, which is when `take` is high.
`default_nettype none

module ntsc4fsc #(
    parameter integer SYNC_CLOCKS = 67  // 4.7 us
) (
    input  wire        clk,
    input  wire        rst,
    output wire [ 9:0] x,
    output wire [ 8:0] y,
    output wire        take,
    input  wire [23:0] rgb,
    output reg  [ 7:0] video
);
  localparam [9:0] HALF_LINE = 455, SYNC = SYNC_CLOCKS[9:0], EQUALISING = 33, BURST_START = 76, BURST_END = 112;
  localparam [9:0] FIRST_PIXEL = 132, LAST_PIXEL = 889;
  // In 1/1024 of a DAC code.
  localparam signed [19:0] BLANK = 60 * 1024, SETUP = 10752, SYNC_DEPTH = 56 * 1024, BURST = -20274;

  // ---- The raster

  reg [9:0] h, line;
  reg [1:0] phase;
  always @(posedge clk) begin
    h <= rst || h == 909 ? 0 : h + 1;
    phase <= rst ? 0 : phase + 1;
    if (rst) line <= 1;
    else if (h == 909) line <= line == 525 ? 1 : line + 1;
  end

  // Half lines since the field began: six equalising pulses, six broad ones, and six more equalising.
  function automatic [10:0] in_field(input [9:0] of_line, input second_half);
    begin
      in_field = {of_line - 10'd1, second_half};
      if (in_field >= 525) in_field = in_field - 525;
    end
  endfunction

  wire        late = h >= HALF_LINE;
  wire [10:0] half = in_field(line, late);
  wire [ 9:0] into_half = late ? h - HALF_LINE : h;
  wire        sync = half >= 18 ? h < SYNC : half >= 6 && half < 12 ? into_half < HALF_LINE - SYNC : into_half < EQUALISING;
  wire        burst = in_field(line, 0) >= 18 && h >= BURST_START && h < BURST_END;
  wire        second_field = line >= 264;
  wire [ 9:0] row = line - (second_field ? 10'd285 : 10'd22);
  wire        fetch = row < 240 && h >= FIRST_PIXEL && h <= LAST_PIXEL;
  wire        lit = fetch && h != FIRST_PIXEL && h != LAST_PIXEL;

  assign x = h - FIRST_PIXEL;
  assign y = {row[7:0], second_field};

  // Bit k is the flag of k clocks ago.
  reg [6:1] syncs, lits;
  reg fetched, bursting;
  always @(posedge clk) begin
    syncs <= {syncs[5:1], sync};
    lits <= {lits[5:1], lit};
    fetched <= fetch;
    bursting <= burst;
  end
  assign take = fetched;

  // ---- Colour. The samples fall 45 degrees from the U axis, where chroma is +-(U + V) or +-(U - V), over root 2.

  wire signed [19:0] r = {12'd0, rgb[23:16]}, g = {12'd0, rgb[15:8]}, b = {12'd0, rgb[7:0]};
  reg signed [19:0] luma[0:3], plus[0:6], minus[0:6];
  integer k;
  always @(posedge clk) begin
    luma[0] <= SETUP + 156 * r + 305 * g + 59 * b;
    plus[0] <= bursting ? BURST : lits[1] ? 172 * r - 296 * g + 124 * b : 0;
    minus[0] <= bursting ? BURST : lits[1] ? 83 * g + 197 * b - 280 * r : 0;
    for (k = 1; k < 4; k = k + 1) luma[k] <= luma[k-1];
    for (k = 1; k < 7; k = k + 1) begin
      plus[k] <= plus[k-1];
      minus[k] <= minus[k-1];
    end
  end

  // ---- The output, five clocks behind the raster

  // 1, 2, 1 gives an edge of 140 ns.
  function automatic signed [19:0] shaped(input [2:0] gate, input signed [19:0] level);
    shaped = (gate[2] ? level >>> 2 : 0) + (gate[1] ? level >>> 1 : 0) + (gate[0] ? level >>> 2 : 0);
  endfunction

  // 1, 2, 3, 4, 3, 2, 1 limits chroma to 1.2 MHz, and shapes the burst.
  wire [1:0] quarter = phase - 2'd1;
  reg signed [19:0] chroma;
  integer tap;
  always @* begin
    chroma = 0;
    for (tap = 0; tap < 7; tap = tap + 1)
      chroma = chroma + ((quarter[0] ? minus[tap] : plus[tap]) >>> 4) * $signed(tap < 4 ? tap[19:0] + 20'd1 : 20'd7 - tap[19:0]);
  end

  wire signed [19:0] level = BLANK - shaped(syncs[6:4], SYNC_DEPTH) + shaped(lits[6:4], luma[3]) + (quarter[1] ? -chroma : chroma);
  wire signed [19:0] code = (level + 512) >>> 10;
  always @(posedge clk) video <= code < 0 ? 0 : code > 255 ? 255 : code[7:0];
endmodule

`default_nettype wire
