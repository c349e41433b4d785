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
    input  wire                 clk_i,
    input  wire                 rst_ni,
    input  wire [15:0]          pd_i,
    input  wire                 hs_i,
    input  wire                 vs_i,
    input  wire                 de_i,
    input  wire                 mcp_i,       // the falling edge latches
    input  wire [5:0] /* capture_t */ settings_i,  // a clock before they act
    output reg                  hs_edge_o,
    output reg                  vs_edge_o,
    output reg                  de_edge_o,
    output reg                  code_o,      // the two pixels before this one are a start-of-active-video code
    output reg                  f_o,         // its field bit
    output reg                  v_o,         // its vertical blanking bit
    // The pixel that began a clock ago
    output wire [15:0]          first_o,
    output wire [11:0]          opposite_o,  // the word on the clock's other edge
    output wire [11:0]          second_o,    // the words on the next two clocks
    output wire [ 7:0]          third_o
);
  // ---- From vt162x/vt162x_pkg.sv

  // capture_t: the lowest bit of each field
  localparam CAPTURE_HSP = 5;
  localparam CAPTURE_VSP = 4;
  localparam CAPTURE_EMBEDDED = 3;  // the timing is in codes among the pixels
  localparam CAPTURE_WIDE = 2;  // a YCbCr pixel is one word, not two bytes
  localparam CAPTURE_M = 0;  // clocks in a pixel

  // ---- This module's own

  // ---- The word on the latching edge: {de, vs, hs, pd}

  reg [18:0] falling, rise_q, rise1_q, fall_q, lead_q;
  reg [8:3] syncs_q;  // word k holds {de, vs, hs} of lead_q@k
  reg [63:16] leads_q;  // word k holds the data of lead_q@k

  assign first_o = leads_q[48+:16];
  assign second_o = leads_q[32+:12];
  assign third_o = leads_q[16+:8];

  always @(negedge clk_i) falling <= {de_i, vs_i, hs_i, pd_i};

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) begin
      {hs_edge_o, vs_edge_o, de_edge_o} <= 3'd0;
      {syncs_q, leads_q} <= 54'd0;
      {lead_q, rise1_q, rise_q} <= 57'd0;
    end else begin
      hs_edge_o <= syncs_q[3] == settings_i[CAPTURE_HSP] && syncs_q[6] != settings_i[CAPTURE_HSP];
      vs_edge_o <= syncs_q[4] == settings_i[CAPTURE_VSP] && syncs_q[7] != settings_i[CAPTURE_VSP];
      de_edge_o <= syncs_q[5] && !syncs_q[8];
      syncs_q   <= {syncs_q[5:3], lead_q[18:16]};
      leads_q   <= {leads_q[47:16], lead_q[15:0]};
      lead_q    <= mcp_i ? fall_q : rise1_q;
      rise1_q   <= rise_q;
      rise_q    <= {de_i, vs_i, hs_i, pd_i};
    end
  end

  // ---- The other edge, and timing codes. These need no reset, as they have filled before the bus can choose them.

  reg [11:0] trail_q;  // no format uses the top four pins on this edge
  reg [47:12] trails_q;
  reg [6:4] high4_q;  // of the high byte of lead_q@4
  // Bit k says so of lead_q@k or trail_q@k.
  reg [7:1] low_ff_q, high_00_q;
  reg [6:1] low_00_q;
  reg trail_00_q;

  assign opposite_o = trails_q[36+:12];

  // FF 00 00 XY are the chroma and luma of the pixels that began 2 m and m clocks before the next clock.
  always @(posedge clk_i) begin : codes
    reg preamble, h;
    if (settings_i[CAPTURE_EMBEDDED]) begin
      case (settings_i[CAPTURE_M+:2])
        2'd1: begin
          preamble = low_ff_q[3] && (settings_i[CAPTURE_WIDE] ? high_00_q[3] : trail_00_q) && low_00_q[2];
          h = settings_i[CAPTURE_WIDE] ? leads_q[32+12] : trails_q[24+4];
          {f_o, v_o} <= settings_i[CAPTURE_WIDE] ? leads_q[32+13+:2] : trails_q[24+5+:2];
        end
        2'd2: begin
          preamble = low_ff_q[5] && (settings_i[CAPTURE_WIDE] ? high_00_q[5] : low_00_q[4]) && low_00_q[3];
          h = settings_i[CAPTURE_WIDE] ? first_o[12] : second_o[4];
          {f_o, v_o} <= settings_i[CAPTURE_WIDE] ? first_o[14:13] : second_o[6:5];
        end
        default: begin
          preamble = low_ff_q[7] && (settings_i[CAPTURE_WIDE] ? high_00_q[7] : low_00_q[6]) && low_00_q[4];
          h = settings_i[CAPTURE_WIDE] ? high4_q[4] : first_o[4];
          {f_o, v_o} <= settings_i[CAPTURE_WIDE] ? high4_q[6:5] : first_o[6:5];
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
