// The register file (datasheet, "Registers map" and "Register details"). Model: chips/vp5313/registers.rs.
// Latency: a field has its new value just after the edge at which `write_i` is high. Reads take no clock.
// This is Verilog-2005, which tvcosim derives from vp5313/vp5313_registers.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vp5313_registers (
    input  wire        clk_i,
    input  wire        rst_ni,
    // From and to the I2C target
    input  wire [ 7:0] address_i,
    input  wire        write_i,
    input  wire [ 7:0] data_i,
    input  wire        read_i,
    output reg  [ 7:0] data_o,           // 0 unless read_i
    // What other blocks hold, and the accesses that clear it
    input  wire        nolock_i,
    input  wire [ 1:0] sent_i,
    input  wire [ 7:0] port_i,
    output wire        nolock_read_o,
    output reg  [ 1:0] caption_write_o,  // by field
    // MODE, decoded. Chosen: reserved codes act as 0.
    output reg         daccfg_o,
    output wire        ntsc_o,
    output wire        nc_o,             // PAL-Nc, which only its subcarrier frequency tells from PAL
    output wire        slave_o,
    output wire        master_o,
    // The other fields, by their names in the datasheet
    output reg  [6:0] /* gcr_t */ gcr_o,
    output reg  [7:0] /* vocr_t */ vocr_o,
    output reg  [15:0] /* follow_t */ follow_o,
    output reg  [35:0] /* teletext_t */ teletext_o,
    output reg         tsurst_o,
    output reg  [ 7:0] sc_o,
    output reg  [23:0] fr_o,
    output reg  [ 8:0] sch_o,
    output reg  [ 9:0] hsoff_o,
    output reg         ttxpat_o, rampen_o,
    output reg  [ 7:0] ttxdd_o,
    output reg  [13:0] caption1_o,       // second byte, first byte
    output reg  [13:0] caption2_o,
    output reg  [ 1:0] caption_en_o,     // F2EN, F1EN
    output reg  [ 7:0] ctl_o,
    output reg  [ 7:0] wr_o
);
  // ---- From vp5313/vp5313_pkg.sv

  // MODE's field SYNCM: where the timing comes from. Chosen: the reserved code acts as 0.
  // sync_e: its values
  localparam [1:0] SYNC_CODES = 2'd0;
  localparam [1:0] SYNC_SLAVE = 2'd1;
  localparam [1:0] SYNC_MASTER = 2'd2;

  // TTXCTL, TTXLE and TTXLO
  // teletext_t: the lowest bit of each field
  localparam TELETEXT_ENABLE = 35;
  localparam TELETEXT_EVEN = 17;  // lines 318 to 335, the first lowest
  localparam TELETEXT_ODD = 0;  // lines 6 to 22

  // ---- This module's own

  // The printed map is one row out below 0x40: it gives an address to BAR, which is the I2C pointer.
  localparam [7:0] PART_ID2 = 8'h00, PART_ID1 = 8'h01, PART_ID0 = 8'h02, REV_ID = 8'h03;
  localparam [7:0] MODE = 8'h04, GCR = 8'h05, VOCR = 8'h06, RSTCTL = 8'h07;
  localparam [7:0] SC_ADJ = 8'h08, FREQ2 = 8'h09, FREQ1 = 8'h0a, FREQ0 = 8'h0b, SCHPHM = 8'h0c, SCHPHL = 8'h0d;
  localparam [7:0] HSOFFL = 8'h0e, HSOFFM = 8'h0f, SLAVE1 = 8'h10, SLAVE2 = 8'h11, TSTPAT = 8'h12;
  localparam [7:0] TTXLO2 = 8'h40, TTXLO1 = 8'h41, TTXLO0 = 8'h42, TTXLE2 = 8'h43, TTXLE1 = 8'h44, TTXLE0 = 8'h45;
  localparam [7:0] TTXDD = 8'h46, TTXCTL = 8'h47;
  localparam [7:0] CCREG1 = 8'h50, CCREG2 = 8'h51, CCREG3 = 8'h52, CCREG4 = 8'h53, CC_CTL = 8'h54;
  localparam [7:0] IICEXCTL = 8'h60, IICEXWR = 8'h61;

  reg [1:0] vfs_q, syncm_q;

  assign ntsc_o = vfs_q == 2'd1;
  assign nc_o = !ntsc_o && fr_o[23:19] < 5'h13;  // FREQ2 is below 0x98
  assign slave_o = syncm_q == SYNC_SLAVE;
  assign master_o = syncm_q == SYNC_MASTER;

  always @* begin
    caption_write_o = 2'd0;
    if (write_i)
      caption_write_o = {address_i == CCREG3 || address_i == CCREG4, address_i == CCREG1 || address_i == CCREG2};
  end

  assign nolock_read_o = read_i && address_i == GCR;

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {daccfg_o, vfs_q, syncm_q, gcr_o, tsurst_o, sch_o, follow_o, ttxpat_o, rampen_o} <= 40'd0;
      {teletext_o, caption1_o, caption2_o, caption_en_o, wr_o} <= 74'd0;
      vocr_o <= 8'h20;
      sc_o <= 8'h9c;
      fr_o <= 24'ha8_262b;
      hsoff_o <= 10'h07e;
      ttxdd_o <= 8'h01;
      ctl_o <= 8'hff;
    end else if (write_i) begin
      case (address_i)
        MODE: {daccfg_o, vfs_q, syncm_q} <= data_i[4:0];
        GCR: gcr_o <= {data_i[7:5], data_i[3:0]};
        VOCR: vocr_o <= data_i;
        RSTCTL: tsurst_o <= data_i[0];
        SC_ADJ: sc_o <= data_i;
        FREQ2: fr_o[23:16] <= data_i;
        FREQ1: fr_o[15:8] <= data_i;
        FREQ0: fr_o[7:0] <= data_i;
        SCHPHM: sch_o[8] <= data_i[0];
        SCHPHL: sch_o[7:0] <= data_i;
        HSOFFL: hsoff_o[7:0] <= data_i;
        HSOFFM: hsoff_o[9:8] <= data_i[1:0];
        SLAVE1: follow_o[15:8] <= data_i;
        SLAVE2: follow_o[7:0] <= data_i;
        TSTPAT: {ttxpat_o, rampen_o} <= data_i[1:0];
        TTXLO2: teletext_o[TELETEXT_ODD+0] <= data_i[0];
        TTXLO1: teletext_o[TELETEXT_ODD+8:TELETEXT_ODD+1] <= data_i;
        TTXLO0: teletext_o[TELETEXT_ODD+16:TELETEXT_ODD+9] <= data_i;
        TTXLE2: teletext_o[TELETEXT_EVEN+1:TELETEXT_EVEN+0] <= data_i[1:0];
        TTXLE1: teletext_o[TELETEXT_EVEN+9:TELETEXT_EVEN+2] <= data_i;
        TTXLE0: teletext_o[TELETEXT_EVEN+17:TELETEXT_EVEN+10] <= data_i;
        TTXDD: ttxdd_o <= data_i;
        TTXCTL: teletext_o[TELETEXT_ENABLE] <= data_i[0];
        CCREG1: caption1_o[6:0] <= data_i[6:0];
        CCREG2: caption1_o[13:7] <= data_i[6:0];
        CCREG3: caption2_o[6:0] <= data_i[6:0];
        CCREG4: caption2_o[13:7] <= data_i[6:0];
        CC_CTL: caption_en_o <= data_i[1:0];
        IICEXCTL: ctl_o <= data_i;
        IICEXWR: wr_o <= data_i;
        default: ;
      endcase
    end
  end

  wire [17:0] ttx_even;
  wire [16:0] ttx_odd;
  wire ttxen;

  assign {ttxen, ttx_even, ttx_odd} = teletext_o;

  always @* begin
    data_o = 8'd0;
    if (read_i) begin
      case (address_i)
        PART_ID2: data_o = 8'h00;
        PART_ID1: data_o = 8'h53;
        PART_ID0: data_o = 8'h13;
        REV_ID: data_o = 8'h01;
        MODE: data_o = uint8({daccfg_o, vfs_q, syncm_q});
        GCR: data_o = {uint3(gcr_o >> 4), nolock_i, uint4(gcr_o)};
        VOCR: data_o = vocr_o;
        RSTCTL: data_o = uint8(tsurst_o);
        SC_ADJ: data_o = sc_o;
        FREQ2: data_o = uint8(fr_o >> 16);
        FREQ1: data_o = uint8(fr_o >> 8);
        FREQ0: data_o = uint8(fr_o);
        SCHPHM: data_o = uint8(sch_o >> 8);
        SCHPHL: data_o = uint8(sch_o);
        HSOFFL: data_o = uint8(hsoff_o);
        HSOFFM: data_o = uint8(hsoff_o >> 8);
        SLAVE1: data_o = uint8(follow_o >> 8);
        SLAVE2: data_o = uint8(follow_o);
        TSTPAT: data_o = uint8({ttxpat_o, rampen_o});
        TTXLO2: data_o = {7'b0, uint1(ttx_odd)};
        TTXLO1: data_o = uint8(ttx_odd >> 1);
        TTXLO0: data_o = uint8(ttx_odd >> 9);
        TTXLE2: data_o = {6'b0, uint2(ttx_even)};
        TTXLE1: data_o = uint8(ttx_even >> 2);
        TTXLE0: data_o = uint8(ttx_even >> 10);
        TTXDD: data_o = ttxdd_o;
        TTXCTL: data_o = uint8(ttxen);
        CCREG1: data_o = {1'b0, uint7(caption1_o)};
        CCREG2: data_o = uint8(caption1_o >> 7);
        CCREG3: data_o = {1'b0, uint7(caption2_o)};
        CCREG4: data_o = uint8(caption2_o >> 7);
        CC_CTL: data_o = uint8({sent_i, caption_en_o});
        IICEXWR: data_o = port_i;
        default: ;
      endcase
    end
  end

  // In place of SystemVerilog's own. intN and uintN are casts: they work in N bits or more, and keep N.
  function [0:0] uint1(input [0:0] operand); uint1 = operand; endfunction
  function [1:0] uint2(input [1:0] operand); uint2 = operand; endfunction
  function [2:0] uint3(input [2:0] operand); uint3 = operand; endfunction
  function [3:0] uint4(input [3:0] operand); uint4 = operand; endfunction
  function [6:0] uint7(input [6:0] operand); uint7 = operand; endfunction
  function [7:0] uint8(input [7:0] operand); uint8 = operand; endfunction
endmodule

`default_nettype wire
