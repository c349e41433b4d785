// Finds the end-of-active-video code, FF 00 00 XY, in a BT.656 stream. Model: blocks/bt656.rs.
// Latency: none from XY. The protection bits are ignored.
// This is Verilog-2005, which tvcosim derives from common/tv_bt656_codes.sv.
// Calls of functions stand for the casts that made widths agree, and a module may use only part of what it borrows.
// verilator lint_off WIDTH
// verilator lint_off VARHIDDEN
// verilator lint_off UNUSEDPARAM
`default_nettype none

module tv_bt656_codes (
    input  wire       clk_i,
    input  wire       rst_ni,
    input  wire [7:0] byte_i,
    output wire       eav_o,   // byte_i is the XY of an EAV
    output wire       f_o,     // its field bit
    output wire       v_o      // its vertical blanking bit
);
  // Bit k: the last k + 1 bytes were the first k + 1 of a code.
  wire [2:0] seen_d;
  reg [2:0] seen_q;

  assign seen_d = byte_i == 8'hff ? 3'b001 : byte_i == 8'h00 ? {seen_q[1:0], 1'b0} : 3'b000;
  assign eav_o = seen_q[2] && byte_i[4];
  assign f_o = byte_i[6];
  assign v_o = byte_i[5];

  always @(posedge clk_i or negedge rst_ni) begin
    if (!rst_ni) seen_q <= 3'd0;
    else seen_q <= seen_d;
  end
endmodule

`default_nettype wire
