// Samples the pixel port on both edges of XCLK, and finds the edges of its syncs and the timing codes in its data
// (docs/arithmetic/vt162x.md, "Capture").
// Latency: the edges, the code and the words describe one moment, which is four or five clocks after the pins.
`default_nettype none

module vt162x_capture (
    input  wire logic                 clk_i,
    input  wire logic                 rst_ni,
    input  wire logic [15:0]          pd_i,
    input  wire logic                 hs_i,
    input  wire logic                 vs_i,
    input  wire logic                 de_i,
    input  wire logic                 mcp_i,       // the falling edge latches
    input  wire vt162x_pkg::capture_t settings_i,  // a clock before they act
    output      logic                 hs_edge_o,
    output      logic                 vs_edge_o,
    output      logic                 de_edge_o,
    output      logic                 code_o,      // the two pixels before this one are a start-of-active-video code
    output      logic                 f_o,         // its field bit
    output      logic                 v_o,         // its vertical blanking bit
    // The pixel that began a clock ago
    output      logic [15:0]          first_o,
    output      logic [11:0]          opposite_o,  // the word on the clock's other edge
    output      logic [11:0]          second_o,    // the words on the next two clocks
    output      logic [ 7:0]          third_o
);
  // ---- The word on the latching edge: {de, vs, hs, pd}

  logic [18:0] falling, rise_q, rise1_q, fall_q, lead_q;
  logic [8:3] syncs_q;  // word k holds {de, vs, hs} of lead_q@k
  logic [63:16] leads_q;  // word k holds the data of lead_q@k

  assign first_o = leads_q[48+:16];
  assign second_o = leads_q[32+:12];
  assign third_o = leads_q[16+:8];

  always_ff @(negedge clk_i) falling <= {de_i, vs_i, hs_i, pd_i};

  always_ff @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {hs_edge_o, vs_edge_o, de_edge_o} <= '0;
      {syncs_q, leads_q} <= '0;
      {lead_q, rise1_q, rise_q} <= '0;
    end else begin
      hs_edge_o <= syncs_q[3] == settings_i.hsp && syncs_q[6] != settings_i.hsp;
      vs_edge_o <= syncs_q[4] == settings_i.vsp && syncs_q[7] != settings_i.vsp;
      de_edge_o <= syncs_q[5] && !syncs_q[8];
      syncs_q   <= {syncs_q[5:3], lead_q[18:16]};
      leads_q   <= {leads_q[47:16], lead_q[15:0]};
      lead_q    <= mcp_i ? fall_q : rise1_q;
      rise1_q   <= rise_q;
      rise_q    <= {de_i, vs_i, hs_i, pd_i};
    end
  end

  // ---- The other edge, and timing codes. These need no reset, as they have filled before the bus can choose them.

  logic [11:0] trail_q;  // no format uses the top four pins on this edge
  logic [47:12] trails_q;
  logic [6:4] high4_q;  // of the high byte of lead_q@4
  // Bit k says so of lead_q@k or trail_q@k.
  logic [7:1] low_ff_q, high_00_q;
  logic [6:1] low_00_q;
  logic trail_00_q;

  assign opposite_o = trails_q[36+:12];

  // FF 00 00 XY are the chroma and luma of the pixels that began 2 m and m clocks before the next clock.
  always_ff @(posedge clk_i) begin : codes
    logic preamble, h;
    if (settings_i.embedded) begin
      case (settings_i.m)
        2'd1: begin
          preamble = low_ff_q[3] && (settings_i.wide ? high_00_q[3] : trail_00_q) && low_00_q[2];
          h = settings_i.wide ? leads_q[32+12] : trails_q[24+4];
          {f_o, v_o} <= settings_i.wide ? leads_q[32+13+:2] : trails_q[24+5+:2];
        end
        2'd2: begin
          preamble = low_ff_q[5] && (settings_i.wide ? high_00_q[5] : low_00_q[4]) && low_00_q[3];
          h = settings_i.wide ? first_o[12] : second_o[4];
          {f_o, v_o} <= settings_i.wide ? first_o[14:13] : second_o[6:5];
        end
        default: begin
          preamble = low_ff_q[7] && (settings_i.wide ? high_00_q[7] : low_00_q[6]) && low_00_q[4];
          h = settings_i.wide ? high4_q[4] : first_o[4];
          {f_o, v_o} <= settings_i.wide ? high4_q[6:5] : first_o[6:5];
        end
      endcase
      code_o <= preamble && !h;
    end else begin
      code_o <= 1'b0;
    end

    trail_00_q <= trails_q[24+:8] == 8'h00;
    high_00_q  <= {high_00_q[6:1], lead_q[15:8] == 8'h00};
    low_00_q   <= {low_00_q[5:1], lead_q[7:0] == 8'h00};
    low_ff_q   <= {low_ff_q[6:1], lead_q[7:0] == 8'hff};
    high4_q    <= first_o[14:12];
    trails_q   <= {trails_q[35:12], trail_q};
    trail_q    <= mcp_i ? rise_q[11:0] : fall_q[11:0];
    fall_q     <= falling;
  end
endmodule

`default_nettype wire
