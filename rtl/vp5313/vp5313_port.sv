// The extension port, which the sync and genlock pins share (datasheet, IICEXCTL and "Video timing").
// Model: chips/vp5313/port.rs. Bit 0 is VSYNC, 1 HSYNC, 4:2 FC, 5 REFSQ, 6 SCSYNC and 7 PALID.
// Latency: one clock to the pins; one from VSYNC and HSYNC, and two from the other pins.
`default_nettype none

module vp5313_port (
    input  wire logic        clk_i,
    input  wire logic        rst_ni,
    input  wire logic [ 7:0] pins_i,
    output      logic [ 7:0] pins_o,
    output      logic [ 7:0] pins_oe_o,
    // Register fields
    input  wire logic        ntsc_i, slave_i, master_i, genlken_i, paliden_i,
    input  wire logic [ 1:0] sl_hs_i,
    input  wire logic [ 9:0] hsoff_i,
    input  wire logic [ 7:0] ctl_i,
    input  wire logic [ 7:0] wr_i,
    output      logic [ 7:0] read_o,
    // The raster, for master mode
    input  wire logic        run_i,
    input  wire logic [10:0] h_i,
    input  wire logic [ 1:0] frame_i,
    input  wire logic        second_field_i,
    input  wire logic        broad_i,
    // What the pins say
    output      logic        hs_fell_o,  // SL_HS clocks ago
    output      logic        vs_o,
    output      logic        vs_moved_o,
    output      logic        refsq_o,
    output      logic        scsync_rose_o,
    output      logic        palid_o
);
  // VSYNC and HSYNC go by the clock. FC and REFSQ need not, and the pins beside them keep in step.
  logic [7:2] settled;
  logic [4:0] hs_q;  // bit k is k clocks older than bit 0
  logic [1:0] vs_q;
  logic scsync2_q;

  tv_synchroniser #(.WIDTH(6)) u_pins (.clk_i, .rst_ni, .x_i(pins_i[7:2]), .x_o(settled));

  assign hs_fell_o = 2'(hs_q >> sl_hs_i) == 2'b10;
  assign vs_o = vs_q[0];
  assign vs_moved_o = vs_q[0] != vs_q[1];
  assign refsq_o = settled[5];
  assign scsync_rose_o = settled[6] && !scsync2_q;
  assign palid_o = settled[7];

  // HSYNC is low for 128 clocks from a place that HSOFF can move into the line before or after.
  logic [12:0] since, line_clocks;  // two's complement
  logic hs_n;
  logic [2:0] fc;

  assign line_clocks = {2'b00, ntsc_i ? vp5313_pkg::LINE_NTSC : vp5313_pkg::LINE_PAL};
  assign since = 13'(h_i) + (ntsc_i ? 13'd11 : 13'd13) - 13'({hsoff_i, 1'b0});
  assign hs_n = !(since < 13'd128 || since - line_clocks < 13'd128 || since + line_clocks < 13'd128);
  assign fc = {frame_i[1] && !ntsc_i, frame_i[0], second_field_i};

  logic [7:0] out_d, out_q, oe_d, oe_q;

  assign out_d = master_i ? {wr_i[7:5], run_i ? {fc, hs_n, !broad_i} : 5'b00011} : wr_i;
  assign oe_d = (~ctl_i | (master_i ? 8'h1f : 8'h00)) & ~{paliden_i, 1'b0, genlken_i, 3'b000, {2{slave_i}}};
  assign pins_o = out_q;
  assign pins_oe_o = oe_q;
  assign read_o = out_q & oe_q | {settled, hs_q[1], vs_q[1]} & ~oe_q;

  // The pins refill these long before the bus can choose a mode that uses them, so they need no reset.
  always_ff @(posedge clk_i) begin
    hs_q      <= {hs_q[3:0], pins_i[1]};
    vs_q      <= {vs_q[0], pins_i[0]};
    scsync2_q <= settled[6];
  end

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      out_q <= '0;
      oe_q  <= '0;
    end else begin
      out_q <= out_d;
      oe_q  <= oe_d;
    end
  end
endmodule

`default_nettype wire
