// Samples the pixel port on both edges of XCLK, and finds the edges of its syncs and the timing codes in its data
// (docs/arithmetic/vt162x.md, "Capture").
// Latency: the edges, the code and the words describe one moment, which is four or five clocks after the pins.
// This is Verilog-2005, which tvcosim derives from vt162x/vt162x_capture.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module vt162x_capture (
    input  wire        clk_i,
    input  wire        rst_ni,
    input  wire [15:0] pd_i,
    input  wire        hs_i,
    input  wire        vs_i,
    input  wire        de_i,
    input  wire        mcp_i,      // the falling edge latches
    // These four come a clock before they act.
    input  wire        hsp_i,      // the syncs' active levels
    input  wire        vsp_i,
    input  wire [ 1:0] m_i,        // clocks in a pixel
    input  wire        wide_i,     // a YCbCr pixel is one word, not two bytes
    output reg         hs_edge_o,
    output reg         vs_edge_o,
    output reg         de_edge_o,
    output reg         sav_o,      // the two pixels before this one are a start-of-active-video code
    output reg         f_o,        // its field bit
    output reg         v_o,        // its vertical blanking bit
    // The pixel that began a clock ago
    output wire [15:0] first_o,
    output wire [11:0] opposite_o, // the word on the clock's other edge
    output wire [11:0] second_o,   // the words on the next two clocks
    output wire [ 7:0] third_o
);
  reg [18:0] falling, rise_q, rise1_q, fall_q, lead_q;
  reg [11:0] trail_q;  // no format uses the top four pins on this edge
  reg [8:3] syncs_q;  // word k holds {de, vs, hs} of lead_q@k
  reg [63:16] leads_q;  // word k holds the data of lead_q@k
  reg [6:4] high4_q;  // of the high byte of lead_q@4
  reg [47:12] trails_q;
  // Bit k says so of lead_q@k or trail_q@k.
  reg [7:1] low_ff_q, high_00_q;
  reg [6:1] low_00_q;
  reg trail_00_q;

  always @(negedge clk_i) falling <= {de_i, vs_i, hs_i, pd_i};

  assign first_o = leads_q[48+:16];
  assign opposite_o = trails_q[36+:12];
  assign second_o = leads_q[32+:12];
  assign third_o = leads_q[16+:8];

  // FF 00 00 XY are the chroma and luma of the pixels that began 2 m and m clocks before the next clock.
  wire preamble;
  wire [6:4] xy;

  assign preamble = m_i == 2'd1 ? low_ff_q[3] && (wide_i ? high_00_q[3] : trail_00_q) && low_00_q[2]
      : m_i == 2'd2 ? low_ff_q[5] && (wide_i ? high_00_q[5] : low_00_q[4]) && low_00_q[3]
      : low_ff_q[7] && (wide_i ? high_00_q[7] : low_00_q[6]) && low_00_q[4];
  assign xy = m_i == 2'd1 ? (wide_i ? leads_q[32+12+:3] : trails_q[24+4+:3])
      : m_i == 2'd2 ? (wide_i ? first_o[14:12] : second_o[6:4]) : wide_i ? high4_q : first_o[6:4];

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      rise_q     <= 19'd0;
      rise1_q    <= 19'd0;
      fall_q     <= 19'd0;
      lead_q     <= 19'd0;
      trail_q    <= 12'd0;
      syncs_q    <= 6'd0;
      leads_q    <= 48'd0;
      high4_q    <= 3'd0;
      trails_q   <= 36'd0;
      low_ff_q   <= 7'd0;
      low_00_q   <= {6{1'b1}};
      high_00_q  <= {7{1'b1}};
      trail_00_q <= 1'b1;
      {hs_edge_o, vs_edge_o, de_edge_o, sav_o, f_o, v_o} <= 6'd0;
    end else begin
      rise_q     <= {de_i, vs_i, hs_i, pd_i};
      rise1_q    <= rise_q;
      fall_q     <= falling;
      lead_q     <= mcp_i ? fall_q : rise1_q;
      trail_q    <= mcp_i ? rise_q[11:0] : fall_q[11:0];
      syncs_q    <= {syncs_q[5:3], lead_q[18:16]};
      leads_q    <= {leads_q[47:16], lead_q[15:0]};
      high4_q    <= first_o[14:12];
      trails_q   <= {trails_q[35:12], trail_q};
      low_ff_q   <= {low_ff_q[6:1], lead_q[7:0] == 8'hff};
      low_00_q   <= {low_00_q[5:1], lead_q[7:0] == 8'h00};
      high_00_q  <= {high_00_q[6:1], lead_q[15:8] == 8'h00};
      trail_00_q <= trails_q[24+:8] == 8'h00;
      hs_edge_o  <= syncs_q[3] == hsp_i && syncs_q[6] != hsp_i;
      vs_edge_o  <= syncs_q[4] == vsp_i && syncs_q[7] != vsp_i;
      de_edge_o  <= syncs_q[5] && !syncs_q[8];
      {f_o, v_o, sav_o} <= {xy[6:5], preamble && !xy[4]};
    end
  end
endmodule

`default_nettype wire
